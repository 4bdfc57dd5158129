"""Running the checks that `rules.py` declares."""

import collections
from collections.abc import Iterable, Iterator

import attrs

from cfp.base.problems import Finding
from cfp.base.usage_errors import MisuseError
from cfp.builtin.iso14067.checks.declaration import CoreRule, OfResult, OfRows
from cfp.builtin.iso14067.checks.norms import sorted_out
from cfp.builtin.iso14067.checks.plant_data import PlantData
from cfp.builtin.iso14067.checks.verdict_evidence import Outcome
from cfp.model.balance import Balance
from cfp.model.footprint import Footprint
from cfp.model.inventory import Inventory
from cfp.model.study import Study
from cfp.model.tables.outputs import Output

_MOST_SPREAD = 3
"""Only so many findings of a process reach its co-products, or they would grow as a square."""


class CheckRunner:
    """Runs the checks of some rules, each in its turn."""

    def __init__(self, rules: Iterable[CoreRule]) -> None:
        self._of_rows: list[tuple[str, OfRows]] = []
        self._of_result: list[tuple[str, OfResult]] = []
        for rule in rules:
            for check in rule.checks:
                if isinstance(check, OfRows):
                    self._of_rows.append((rule.id, check))
                else:
                    self._of_result.append((rule.id, check))
        self._of_rows.sort(key=_turn)
        self._of_result.sort(key=_turn)
        self._of_errors = [check.errors for _, check in self._of_result if check.errors]

    def check_rows(self, plant: PlantData) -> Inventory:
        """Findings, assessments and balances alone. The plant's inventory must have no problems."""
        is_footprint = plant.study.standard.is_footprint
        co_products = _CoProducts(plant.study)
        outcomes: list[Outcome] = []
        balances: list[Balance] = []
        for rule, check in self._of_rows:
            if not (is_footprint or check.under_any_standard):
                continue
            for outcome in check.run(plant):
                if isinstance(outcome, Balance):
                    balances.append(outcome)
                    continue
                _require_rule(rule, check, outcome)
                if isinstance(outcome, Finding) and is_footprint and check.tells_co_products:
                    outcomes += co_products.spread(outcome)
                else:
                    outcomes.append(outcome)
        return Inventory(**sorted_out(outcomes), balances=tuple(balances))

    def check_result(self, footprint: Footprint) -> Iterator[Outcome]:
        """All that the checks make of one product."""
        for rule, check in self._of_result:
            for outcome in check.run(footprint):
                _require_rule(rule, check, outcome)
                if check.errors is None and _is_error(outcome):
                    raise MisuseError(f"{check.run.__name__} gave an error, so it needs `errors`")
                yield outcome

    def find_errors(self, footprint: Footprint) -> tuple[Finding, ...]:
        """The errors alone, found without reading the product's lines."""
        errors: list[Finding] = []
        for find in self._of_errors:
            errors += find(footprint)
        return tuple(errors)


def _turn(entry: tuple[str, OfRows | OfResult]) -> float:
    _, check = entry
    return check.turn


def _is_error(outcome: Outcome) -> bool:
    return isinstance(outcome, Finding) and outcome.level == "error"


def _require_rule(rule: str, check: OfRows | OfResult, outcome: Outcome) -> None:
    """Under a misspelt or undeclared rule it would have no clause, and no line in the checklist."""
    if outcome.rule != rule:
        name = check.run.__name__
        raise MisuseError(f"{name} is declared under {rule!r}, but speaks of {outcome.rule!r}")


class _CoProducts:
    """A wrong output moves the shares of all that its process makes, so each of them is told."""

    def __init__(self, study: Study) -> None:
        self._study = study
        self._processes = {(row.at.table, row.at.row): row.process for row in study.rows(Output)}
        self._times_spread: collections.Counter[str] = collections.Counter()

    def spread(self, finding: Finding) -> list[Finding]:
        """A copy for each product of the process, if it stands at an output; else just itself."""
        at = finding.via or finding.at
        process = at and self._processes.get((at.table, at.row))
        if not process or self._times_spread[process] >= _MOST_SPREAD:
            return [finding]
        self._times_spread[process] += 1
        outputs = self._study.outputs_of(process)
        if len(outputs) == 1 and outputs[0].at == at:
            return [finding]
        return [attrs.evolve(finding, via=output.at) for output in outputs]
