"""Bills of materials. Their lines go to the study's `bills`, where they divide real use."""

import collections
from collections.abc import Sequence

from cfp.sector import first_few, name_key
from cfp_import.ledgers.interpreter.tallies import (
    Fate,
    SourceTable,
    Tally,
    TargetTable,
    counted_in,
    leave_out,
    tallies_in,
)
from cfp_import.ledgers.recipes.decisions import MOST_NAMED, Decisions
from cfp_import.ledgers.recipes.recipe import FlowKind
from cfp_import.ledgers.text.units import is_unit_like, unit_of

_LEAST_BASES = ("kg", "L", "m", "m2")
"""No bill is for less than one of these, such as one gram."""


def gives_bills(source: SourceTable) -> bool:
    """Whether it is a bill, or any table whose amounts are for one of a product that it names."""
    return source.recipe.is_bill or any(tally.per and tally.product for tally in source.counted)


def take_bills(sources: Sequence[SourceTable], decisions: Decisions) -> None:
    """Take the lines that lead to a product of the period, directly or through sub-assemblies."""
    bills = [source for source in sources if gives_bills(source) and _has_materials(source)]
    lines = list(filter(_may_be_a_line, tallies_in(bills)))
    _name_parents(lines)
    made = {output.key for output in counted_in(sources, TargetTable.OUTPUTS)}
    reached = _take_lines_under(made, lines)
    unmade = [line for line in lines if line.product and name_key(line.product) not in reached]
    if reached and unmade:
        leave_out(unmade, Fate.NOT_MADE)
        decisions.notice("not_made", names=first_few(line.product for line in unmade))
    _name_as_recorded(sources)


def _take_lines_under(products: set[str], lines: Sequence[Tally]) -> set[str]:
    """Go down from the products through their sub-assemblies. Return every parent that was met."""
    by_parent = collections.defaultdict(list)
    for line in lines:
        by_parent[name_key(line.product)].append(line)
    waiting = collections.deque(parent for parent in by_parent if parent and parent in products)
    reached = set(waiting)
    while waiting:
        for line in by_parent[waiting.popleft()]:
            child = line.key
            if child in by_parent:
                # What is made here is otherwise left out, but a bill passes through it.
                line.left_out = None
                line.kind = FlowKind.MATERIAL
                if child not in products:
                    _give_basis(by_parent[child], line)
                if child not in reached:
                    reached.add(child)
                    waiting.append(child)
            if not line.left_out:
                line.target = TargetTable.BILLS
    return reached


def _has_materials(source: SourceTable) -> bool:
    return any(tally.kind is FlowKind.MATERIAL for tally in source.counted)


def _may_be_a_line(tally: Tally) -> bool:
    is_open = tally.left_out in (None, Fate.INTERMEDIATE)
    return is_open and tally.target in (TargetTable.FLOWS, TargetTable.BILLS) and not tally.months


def _name_parents(lines: Sequence[Tally]) -> None:
    """A parent that is given by its code has the name under which another line uses it."""
    names = {line.line.code: line.name for line in lines if line.line.code}
    for line in lines:
        if line.target is TargetTable.FLOWS:
            code = line.line.product_code
            line.product = line.product or names.get(code, code)


def _give_basis(lines: Sequence[Tally], use: Tally) -> None:
    """A sub-assembly's lines are for one of the unit in which it is used."""
    for line in lines:
        if not line.per:
            line.lacks_basis = False
            line.per = "pcs" if is_unit_like(use.unit, "pcs") else use.unit
            line.is_per_unknown = _is_small(use.unit)


def _is_small(text: str) -> bool:
    unit = unit_of(text)
    bases = filter(None, map(unit_of, _LEAST_BASES))
    return unit is None or any(unit.is_like(base) and unit.scale < base.scale for base in bases)


def _name_as_recorded(sources: Sequence[SourceTable]) -> None:
    """One code is one material, which goes by the name that the record of its use has."""
    names: dict[str, set[str]] = collections.defaultdict(set)
    for tally in counted_in(sources, TargetTable.FLOWS):
        if tally.line.code:
            names[tally.line.code].add(tally.name)
    lines = counted_in(sources, TargetTable.BILLS)
    new_names = {}
    for line in lines:
        if len(names[line.line.code]) == 1:
            (name,) = names[line.line.code]
            new_names[line.key] = name
            line.name = name
    # A sub-assembly's own lines must follow it, or they would lose their parent.
    products = {output.key for output in counted_in(sources, TargetTable.OUTPUTS)}
    for line in lines:
        if name_key(line.product) not in products:
            line.product = new_names.get(name_key(line.product), line.product)


def release_period_totals(sources: Sequence[SourceTable]) -> None:
    """Once each table's basis is known, a line that is for the whole period is no bill's."""
    for tally in counted_in(sources, TargetTable.BILLS):
        if not tally.per:
            tally.target = TargetTable.FLOWS


def drop_recorded_bill_lines(sources: Sequence[SourceTable], decisions: Decisions) -> None:
    """A bill that cannot go to `bills` is still never added to a record of what was used."""
    bills = list(filter(gives_bills, sources))
    recorded = counted_in(source for source in sources if source not in bills)
    has_ledger = any(
        tally.kind is FlowKind.MATERIAL and not (tally.per or tally.lacks_basis)
        for tally in recorded
    )
    names = {tally.key for tally in recorded if tally.target is TargetTable.FLOWS}
    codes = {tally.line.code for tally in recorded} - {""}
    for bill in bills:
        unrecorded = []
        for tally in counted_in([bill], TargetTable.FLOWS):
            if tally.key in names or tally.line.code in codes:
                tally.left_out = Fate.BILL
            elif has_ledger and not tally.is_metered:
                tally.left_out = Fate.BILL
                unrecorded.append(tally.name)
        if any(tally.left_out is Fate.BILL for tally in bill.tallies):
            decisions.notice("bill", bill.table.at)
        if unrecorded:
            decisions.notice("only_in_bill", bill.table.at, names=first_few(unrecorded, MOST_NAMED))


def bill_lines(sources: Sequence[SourceTable], decisions: Decisions) -> list[Tally]:
    """List the lines for the study's `bills`.

    A line for a step of the plant's own that has no bill is left out, since its inputs are counted.
    """
    lines = counted_in(sources, TargetTable.BILLS)
    steps = {tally.key for tally in tallies_in(sources) if tally.left_out is Fate.INTERMEDIATE}
    steps -= {name_key(line.product) for line in lines}
    for line in lines:
        if line.key in steps:
            line.left_out = Fate.INTERMEDIATE
            decisions.notice("intermediate", name=line.name)
    return [line for line in lines if not line.left_out]
