"""What docs/contributing.md asks of the source, as far as ruff has no rule for it."""

import ast
import collections
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
FILES = [*ROOT.glob("core/src/**/*.py"), *ROOT.glob("plugins/*/src/**/*.py")]


@pytest.fixture(scope="module")
def modules():
    return {file.relative_to(ROOT).as_posix(): ast.parse(file.read_bytes()) for file in FILES}


def test_no_conditional_expression_holds_another(modules):
    nested = [
        f"{path}:{node.lineno}"
        for path, module in modules.items()
        for node in ast.walk(module)
        if isinstance(node, ast.IfExp)
        and sum(isinstance(inner, ast.IfExp) for inner in ast.walk(node)) > 1
    ]
    assert nested == []


def test_no_two_classes_share_a_name(modules):
    homes = collections.defaultdict(list)
    for path, module in modules.items():
        for node in module.body:
            if isinstance(node, ast.ClassDef) and not node.name.startswith("_"):
                homes[node.name].append(path)
    # Two sectors have each released a class of this name.
    del homes["Scored"]
    assert {name: paths for name, paths in homes.items() if len(paths) > 1} == {}
