"""A rule is declared once, and nothing speaks of a rule that is not. All data are made up."""

import ast
from pathlib import Path

import pytest

import cfp
from cfp.base.problems import LEVELS
from cfp.base.usage_errors import MisuseError
from cfp.builtin.iso14067.checks.declaration import CoreRule, OfResult, OfRows
from cfp.builtin.iso14067.checks.plant_data import PlantData
from cfp.builtin.iso14067.checks.running import CheckRunner
from cfp.builtin.iso14067.rules import CORE_RULES
from cfp.extension import library_of
from cfp.sector import Assessment, Finding, Inventory

RESIN = {"kind": "material", "name": "resin", "amount": 1, "unit": "t", "factor": "2 kgCO2e/kg"}
OF_SECTORS = {"process.complete", "route.recycled"}
"""The core has helpers that speak of these, for the sectors that declare them."""
OF_FILES = {"pack.intact"}
"""It is about an evidence pack, and no standard's. Its error is an obstacle all the same."""
TAKE_A_RULE = {
    "finding",
    "flag",
    "Finding",
    "Assessment",
    "on_evidence",
    "on_count",
    "not_applicable",
    "not_checked",
    "left_open",
}


def yielding(*outcomes):
    def check(_):
        return outcomes

    return check


def rules_named_in(source):
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Call(func=function, args=[ast.Constant(value=str(rule)), *_]):
                name = ast.unparse(function)
                if name == "Assessment.of" or name.rpartition(".")[2] in TAKE_A_RULE:
                    yield rule
            case ast.Assign(
                targets=[ast.Name(id="rule" | "_RULE")], value=ast.Constant(value=str(rule))
            ):
                yield rule


def test_each_rule_that_the_core_names_is_declared_once():
    declared = [rule.id for rule in CORE_RULES]
    assert len(declared) == len(set(declared))
    named = set()
    for file in Path(cfp.__file__).parent.rglob("*.py"):
        # Comparisons and measures have findings of their own, outside any checklist.
        if {"analysis", "measures"}.isdisjoint(file.parts[-3:]):
            named.update(rules_named_in(file.read_text("utf-8")))
    assert {"balance.mass", "fuel.complete", "boundary.outside"} <= named
    # A local helper that knows its rule may be called with a level first.
    assert named - set(declared) - OF_SECTORS - OF_FILES - set(LEVELS) == set()


@pytest.mark.parametrize(
    "outcome", [Finding("kiln.fule", "note", "x"), Assessment("kiln.fule", "not_met")]
)
def test_a_check_may_speak_only_of_its_own_rule(footprint_of, outcome):
    footprint = footprint_of(RESIN)
    study = footprint.study
    plant = PlantData(study, library_of(study.standard, study.edition), Inventory())
    check = yielding(outcome)
    runner = CheckRunner([CoreRule("kiln.fuel", "1", OfRows(check), OfResult(check))])
    with pytest.raises(MisuseError, match=r"speaks of 'kiln\.fule'"):
        runner.check_rows(plant)
    with pytest.raises(MisuseError, match=r"speaks of 'kiln\.fule'"):
        list(runner.check_result(footprint))


def test_an_error_that_a_catalogue_would_not_count_is_refused(footprint_of):
    footprint = footprint_of(RESIN)
    error = Finding("kiln.fuel", "error", "x")
    check = yielding(error)
    uncounted = CheckRunner([CoreRule("kiln.fuel", "1", OfResult(check))])
    with pytest.raises(MisuseError, match="needs `errors`"):
        list(uncounted.check_result(footprint))
    counted = CheckRunner([CoreRule("kiln.fuel", "1", OfResult(check, errors=check))])
    assert tuple(counted.check_result(footprint)) == counted.find_errors(footprint) == (error,)


def test_checks_run_in_turn_and_those_without_one_last(footprint_of):
    def rule(name, **turn):
        return CoreRule(name, "1", OfResult(yielding(Finding(name, "note", "x")), **turn))

    runner = CheckRunner([rule("a"), rule("b", turn=2), rule("c"), rule("d", turn=1)])
    findings = runner.check_result(footprint_of(RESIN))
    assert [finding.rule for finding in findings] == ["d", "b", "a", "c"]


def test_a_whole_life_study_needs_a_functional_unit(footprint_of, flags):
    stages = ["raw_materials", "production", "use", "end_of_life"]
    footprint = footprint_of(RESIN, study={"stages": stages})
    assert flags(footprint, "unit.declared") == {"warning at functional_unit"}
