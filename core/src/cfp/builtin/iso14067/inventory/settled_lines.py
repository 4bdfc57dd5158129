"""The lines, links and findings of settled rows, told in the terms of the rows that were stated."""

from collections.abc import Iterable

import attrs

from cfp.base.figures import formula_figure
from cfp.base.problems import Finding, Place, Problem
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.multipliers import step
from cfp.builtin.iso14067.settlement.settled_values import RELEASING, Settlement, Use
from cfp.model.inventory import Inventory, Line


def trace_lines(ledger: CoreLedger, settlement: Settlement) -> None:
    """Give each line its part's name and its netting, and leave out what a stack has measured."""
    if not settlement.uses:
        return
    ledger.lines[:] = _traced_lines(ledger.lines, settlement)
    for index, link in enumerate(ledger.links):
        use = settlement.use_of(link.row)
        if use is not None:
            ledger.links[index] = attrs.evolve(link, netting=use.netting)


def _traced_lines(lines: Iterable[Line], settlement: Settlement) -> list[Line]:
    traced = []
    for line in lines:
        use = settlement.use_of(line.row)
        if use is None:
            traced.append(line)
            continue
        share = _unmeasured_share(line, use)
        if not share:
            continue
        steps = line.steps
        if share < 1:
            steps = (*steps, step("unmeasured", share, formula_figure(share)))
        detail = line.detail if use.burnt is None else use.burnt.name
        name = use.stated.name
        traced.append(
            attrs.evolve(line, name=name, detail=detail, steps=steps, netting=use.netting)
        )
    return traced


def _unmeasured_share(line: Line, use: Use) -> float:
    """A stack measures what is released, and not what a factor takes up."""
    if line.category not in RELEASING or line.factor.quantity.value < 0:
        return 1.0
    return use.unmeasured.get(line.factor.gas, 1.0)


def placed_as_stated(inventory: Inventory, settlement: Settlement) -> Inventory:
    """What is wrong with a cell that a part has from its whole is to be mended in the whole."""
    if not (settlement.uses or settlement.findings or settlement.problems):
        return inventory
    parts = {use.stated.at: use for use in settlement.uses if use.whole is not None}
    findings = list(settlement.findings)
    for finding in inventory.findings:
        # A cell that a part has no use for may well serve its whole.
        if finding.rule != "input.unused" or not _cell_in_whole(finding.at, parts):
            findings.append(_placed_finding(finding, parts))
    problems = (*settlement.problems, *inventory.problems)
    distinct = {(finding, finding.via): finding for finding in findings}
    return attrs.evolve(
        inventory,
        findings=tuple(distinct.values()),
        problems=tuple(_placed_problem(problem, parts) for problem in problems),
    )


def _placed_finding(finding: Finding, parts: dict[Place, Use]) -> Finding:
    at = _cell_in_whole(finding.at, parts)
    if at is None:
        return finding
    return attrs.evolve(finding, at=at, via=finding.row)


def _placed_problem(problem: Problem, parts: dict[Place, Use]) -> Problem:
    at = _cell_in_whole(problem.at, parts)
    if at is None:
        return problem
    return attrs.evolve(problem, at=at)


def _cell_in_whole(at: Place | None, parts: dict[Place, Use]) -> Place | None:
    """The whole's cell, if `at` is one that a part has borrowed."""
    if at is None:
        return None
    use = parts.get(at.in_column(""))
    if use is None or use.whole is None or at.column not in use.borrowed:
        return None
    # A part that follows its whole only because it left a cell blank may fill it in itself.
    if getattr(use.whole, at.column) is None and "factor" not in use.borrowed:
        return None
    return use.whole.at.in_column(at.column)
