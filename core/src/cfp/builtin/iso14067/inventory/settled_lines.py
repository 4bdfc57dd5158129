"""The lines, links and findings of settled rows, told in the terms of the rows that were stated."""

from collections.abc import Iterable

import attrs

from cfp.base.figures import formula_figure
from cfp.base.problems import Finding, Place, Problem
from cfp.builtin.iso14067.inventory.ledger import Ledger, entries_of
from cfp.builtin.iso14067.inventory.multipliers import step
from cfp.builtin.iso14067.settlement.releases import RELEASING
from cfp.builtin.iso14067.settlement.settled_values import Settlement, Use
from cfp.model.inventory import Inventory, Line


def trace_lines(ledger: Ledger, settlement: Settlement) -> None:
    """Give each line its part's name and its netting, and leave out what a stack has measured."""
    if not settlement.uses:
        return
    lines, links, _ = entries_of(ledger)
    lines[:] = _traced(lines, settlement)
    for index, link in enumerate(links):
        use = settlement.use_of(link.row)
        if use is not None:
            links[index] = attrs.evolve(link, netting=use.netting)


def _traced(lines: Iterable[Line], settlement: Settlement) -> list[Line]:
    traced = []
    for line in lines:
        use = settlement.use_of(line.row)
        if use is None:
            traced.append(line)
            continue
        share = _unmeasured(line, use)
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


def _unmeasured(line: Line, use: Use) -> float:
    """A stack measures what is released, and not what a factor takes up."""
    if line.category not in RELEASING or line.factor.quantity.value < 0:
        return 1.0
    return use.unmeasured.get(line.factor.gas, 1.0)


def placed_as_stated(inventory: Inventory, settlement: Settlement) -> Inventory:
    """What is wrong with a cell that a part has from its whole is to be mended in the whole."""
    if not (settlement.uses or settlement.findings or settlement.problems):
        return inventory
    parts = {use.stated.at: use for use in settlement.uses if use.whole is not None}
    # A cell that a part has no use for may well serve its whole.
    counted = (
        f for f in inventory.findings if f.rule != "input.unused" or not _in_whole(f.at, parts)
    )
    findings = tuple(_placed_finding(finding, parts) for finding in counted)
    problems = (*settlement.problems, *inventory.problems)
    distinct = {(finding, finding.via): finding for finding in (*settlement.findings, *findings)}
    return attrs.evolve(
        inventory,
        findings=tuple(distinct.values()),
        problems=tuple(_placed_problem(problem, parts) for problem in problems),
    )


def _placed_finding(finding: Finding, parts: dict[Place, Use]) -> Finding:
    at = _in_whole(finding.at, parts)
    return finding if at is None else attrs.evolve(finding, at=at, via=finding.row)


def _placed_problem(problem: Problem, parts: dict[Place, Use]) -> Problem:
    at = _in_whole(problem.at, parts)
    return problem if at is None else attrs.evolve(problem, at=at)


def _in_whole(at: Place | None, parts: dict[Place, Use]) -> Place | None:
    """The whole's cell, if `at` is one that a part has borrowed."""
    if at is None:
        return None
    use = parts.get(at.in_column(""))
    if use is None or use.whole is None or at.column not in use.borrowed:
        return None
    # A part that follows its whole only because it left a cell blank may fill it in itself.
    is_blank = getattr(use.whole, at.column) is None and "factor" not in use.borrowed
    return None if is_blank else use.whole.at.in_column(at.column)
