import os
import pickle
import subprocess
import sys

import numpy as np
import pytest

from simulator.errors import InputError
from simulator.network.population import store
from simulator.network.population.store import MAX_KEPT, PopulationSpec, open_population
from simulator.network.population.synthesis import synthesise

SPEC = PopulationSpec(people=10_000)
EXPECTED = synthesise(SPEC.people, SPEC.seed, SPEC.margins)
BUILD_ON_CUE = """
import sys
from simulator.network.population.store import PopulationSpec, open_population

def wait_to_save(stage):
    if stage.startswith("Saving"):
        input(stage + "\\n")

print(open_population(PopulationSpec(people=10_000), sys.argv[1], wait_to_save).groups.sum())
"""


def is_expected(population):
    return all(
        np.array_equal(each, vars(population)[name]) for name, each in vars(EXPECTED).items()
    )


def open_afresh(spec, folder):
    """As a new process would. Gives the population and the stages of building it."""
    store._opened.clear()
    stages = []
    return open_population(spec, folder, stages.append), stages


def entries(folder):
    return set((folder / "populations").iterdir())


def test_a_population_is_built_once_with_progress(tmp_path):
    built, stages = open_afresh(SPEC, tmp_path)
    assert (stages[0], stages[-1]) == ("Filling dwellings", "Saving the population")
    assert open_population(PopulationSpec(people=10_000), tmp_path) is built
    reopened, stages = open_afresh(SPEC, tmp_path)
    assert not stages
    assert is_expected(built)
    assert is_expected(reopened)


def test_arrays_are_read_only_views_that_memoryview_can_index(tmp_path):
    for array in vars(open_population(SPEC, tmp_path)).values():
        view = memoryview(array)
        assert view.readonly
        assert view.c_contiguous
        assert not array.flags.owndata
        assert view[-1] == array[-1]


def test_the_environment_names_the_default_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("TAKE_CONTROL_CACHE_DIR", str(tmp_path))
    open_population(SPEC)
    assert len(entries(tmp_path)) == 1


@pytest.mark.parametrize("change", [{"people": 10_001}, {"seed": 2}, {"margins": {"team_size": 6}}])
def test_each_part_of_the_spec_gets_its_own_network(tmp_path, change):
    open_population(SPEC, tmp_path)
    assert not is_expected(open_population(SPEC.replace(**change), tmp_path))


def test_a_new_builder_does_not_reuse_old_networks(tmp_path, monkeypatch):
    open_population(SPEC, tmp_path)
    monkeypatch.setattr(store, "BUILDER_VERSION", store.BUILDER_VERSION + 1)
    assert open_afresh(SPEC, tmp_path)[1]


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: b"",
        lambda content: content[:3],
        lambda content: content[:-1000],
        lambda content: bytes(len(content)),
        lambda content: content[:5000] + bytes([content[5000] ^ 1]) + content[5001:],
    ],
)
def test_a_damaged_entry_is_rebuilt(tmp_path, damage):
    open_population(SPEC, tmp_path)
    store._opened.clear()
    (path,) = entries(tmp_path)
    sound = path.read_bytes()
    path.write_bytes(damage(sound))
    assert is_expected(open_population(SPEC, tmp_path))
    assert path.read_bytes() == sound


def test_a_cache_that_cannot_be_written_is_done_without(tmp_path):
    (tmp_path / "populations").write_text("A file is in the way.")
    population, stages = open_afresh(SPEC, tmp_path)
    assert is_expected(population)
    assert "cannot be saved" in stages[-1]


def test_only_the_most_recently_used_are_kept(tmp_path):
    paths = []
    for seed in range(MAX_KEPT):
        open_afresh(SPEC.replace(seed=seed), tmp_path)
        paths += entries(tmp_path) - set(paths)
        os.utime(paths[-1], (seed, seed))
    abandoned, in_progress = (paths[0].with_name(name) for name in ("old.draft", "new.draft"))
    abandoned.touch()
    in_progress.touch()
    os.utime(abandoned, (0, 0))

    open_afresh(SPEC.replace(seed=0), tmp_path)
    open_afresh(SPEC.replace(seed=MAX_KEPT), tmp_path)
    assert {*paths, abandoned, in_progress} - entries(tmp_path) == {paths[1], abandoned}


def test_two_processes_can_build_at_once(tmp_path):
    command = [sys.executable, "-c", BUILD_ON_CUE, tmp_path]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, **pipes) as first, subprocess.Popen(command, **pipes) as second:
        for builder in first, second:
            assert builder.stdout.readline() == "Saving the population\n"
        for builder in first, second:
            print(file=builder.stdin, flush=True)
        for builder in first, second:
            assert int(builder.stdout.read()) == EXPECTED.groups.sum()
    assert len(entries(tmp_path)) == 1
    assert not open_afresh(SPEC, tmp_path)[1]


def test_a_spec_is_small_hashable_and_bounded():
    packed = pickle.dumps(PopulationSpec())
    assert len(packed) < 10_000
    assert {pickle.loads(packed)} == {PopulationSpec.parse(PopulationSpec().to_dict())}
    with pytest.raises(InputError, match="people must be a whole number from 10,000 to 10,000,000"):
        SPEC.replace(people=9999)
