"""Keeps `make mutations` and `make fuzz` in working order."""

import pytest

from tests.stress.fuzz import READERS, attempt
from tests.stress.mutations import MUTATIONS, ROOT
from tests.support.scenarios import with_rough_chances


@pytest.mark.parametrize("mutation", MUTATIONS, ids=lambda each: each.name)
def test_each_mutation_still_finds_its_place(mutation):
    assert (ROOT / "simulator" / mutation.file).read_text().count(mutation.right) == 1


@with_rough_chances
@pytest.mark.parametrize("reader", READERS)
def test_damaged_input_is_sometimes_accepted_and_otherwise_refused(reader):
    assert 0 < sum(attempt(reader, seed) for seed in range(150)) < 150
