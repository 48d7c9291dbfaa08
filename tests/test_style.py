"""Rules of the code's style that no linter has."""

import ast
from collections import defaultdict

import pytest

from tests.support.docs import ROOT

TYPE_VARIABLES = {"P", "R", "T"}


@pytest.fixture(scope="module")
def modules():
    return {
        file.relative_to(ROOT).as_posix(): ast.parse(file.read_text(encoding="utf-8"))
        for package in ("simulator", "components")
        for file in (ROOT / package).rglob("*.py")
    }


def public_names(module):
    for node in module.body:
        if isinstance(node, ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            for target in getattr(node, "targets", None) or [node.target]:
                names = (each.id for each in ast.walk(target) if isinstance(each, ast.Name))
                yield from (name for name in names if name[0].isupper())


def test_no_two_classes_or_constants_share_a_name(modules):
    homes = defaultdict(set)
    for path, module in modules.items():
        for name in set(public_names(module)) - TYPE_VARIABLES:
            if not name.startswith("_"):
                homes[name].add(path)
    assert {name: paths for name, paths in homes.items() if len(paths) > 1} == {}


def is_condition(node):
    if isinstance(node, ast.Call):
        return getattr(node.func, "id", "") in ("bool", "any", "all", "isinstance")
    return isinstance(node, ast.BoolOp) or isinstance(getattr(node, "op", None), ast.Not)


def is_text(node):
    return isinstance(node, ast.JoinedStr) or isinstance(getattr(node, "value", None), str)


def is_a_condition_in_disguise(product):
    left, right = product.left, product.right
    repeats_by_truth = isinstance(left, ast.List | ast.Tuple) and isinstance(right, ast.Compare)
    return is_text(left) or repeats_by_truth or is_condition(left) or is_condition(right)


def test_conditions_are_not_written_as_multiplication(modules):
    found = [
        f"{path}:{node.lineno}"
        for path, module in modules.items()
        for node in ast.walk(module)
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult)
        if is_a_condition_in_disguise(node)
    ]
    assert found == []
