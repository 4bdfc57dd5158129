"""Bills of materials. Their lines go to the study's `bills`, where they divide real use."""

import collections
from collections.abc import Sequence

from cfp.sector import first_few, name_key
from cfp_import.ledgers.interpreter.tallies import Fate, Source, Tally, Target
from cfp_import.ledgers.recipes.choices import Decisions
from cfp_import.ledgers.recipes.recipe import Kind
from cfp_import.ledgers.text.units import measures, unit_of

_LEAST_BASES = ("kg", "L", "m", "m2")
"""No bill is for less than one of these, such as one gram."""


def is_bill(source: Source) -> bool:
    """So is any table that gives its amounts for one of a product that it names."""
    return source.recipe.is_bill or any(tally.per and tally.product for tally in source.counted)


def take_bills(sources: Sequence[Source], decisions: Decisions) -> None:
    """Take the lines that lead to a product of the period, directly or through sub-assemblies."""
    bills = [s for s in sources if is_bill(s) and any(t.kind is Kind.MATERIAL for t in s.counted)]
    lines = [tally for source in bills for tally in source.tallies if _may_be_a_line(tally)]
    _name_parents(lines)
    of_parent = collections.defaultdict(list)
    for line in lines:
        of_parent[name_key(line.product)].append(line)
    made = {name_key(t.name) for s in sources for t in s.counted if t.target is Target.OUTPUTS}
    reached = [product for product in of_parent if product in made and product]
    seen = set(reached)
    for parent in reached:
        for line in of_parent[parent]:
            child = name_key(line.name)
            if child in of_parent:
                # What is made here is otherwise left out, but a bill passes through it.
                line.left_out = None
                line.kind = Kind.MATERIAL
                if child not in made:
                    _give_basis(of_parent[child], line)
                if child not in seen:
                    seen.add(child)
                    reached.append(child)
            if not line.left_out:
                line.target = Target.BILLS
    unmade = [line for line in lines if line.product and name_key(line.product) not in seen]
    if reached and unmade:
        for line in unmade:
            line.left_out = Fate.NOT_MADE
        decisions.notice("not_made", names=first_few(line.product for line in unmade))
    _name_as_recorded(sources)


def _may_be_a_line(tally: Tally) -> bool:
    is_open = tally.left_out in (None, Fate.INTERMEDIATE)
    return is_open and tally.target in (Target.FLOWS, Target.BILLS) and not tally.months


def _name_parents(lines: Sequence[Tally]) -> None:
    """A parent that is given by its code has the name under which another line uses it."""
    names = {line.line.code: line.name for line in lines if line.line.code}
    for line in lines:
        if line.target is Target.FLOWS:
            code = line.line.product_code
            line.product = line.product or names.get(code, code)


def _give_basis(lines: Sequence[Tally], use: Tally) -> None:
    """A sub-assembly's lines are for one of the unit in which it is used."""
    for line in lines:
        if not line.per:
            line.lacks_basis = False
            line.per = "pcs" if measures(use.unit, "pcs") else use.unit
            line.is_per_unknown = _is_small(use.unit)


def _is_small(text: str) -> bool:
    unit = unit_of(text)
    bases = filter(None, map(unit_of, _LEAST_BASES))
    return unit is None or any(unit.is_like(base) and unit.scale < base.scale for base in bases)


def _name_as_recorded(sources: Sequence[Source]) -> None:
    """One code is one material, which goes by the name that the record of its use has."""
    counted = [tally for source in sources for tally in source.counted]
    names: dict[str, set[str]] = collections.defaultdict(set)
    for tally in counted:
        if tally.target is Target.FLOWS and tally.line.code:
            names[tally.line.code].add(tally.name)
    for tally in counted:
        if tally.target is Target.BILLS and len(names.get(tally.line.code, ())) == 1:
            (tally.name,) = names[tally.line.code]


def settle_bills(sources: Sequence[Source], decisions: Decisions, *, is_last: bool) -> None:
    """A bill that cannot go to `bills` is still never added to a record of what was used.

    `is_last` once each table's basis is known: a line that is for the period is no bill's.
    """
    take_bills(sources, decisions)
    for source in sources if is_last else ():
        for tally in source.counted:
            if tally.target is Target.BILLS and not tally.per:
                tally.target = Target.FLOWS
    bills = list(filter(is_bill, sources))
    recorded = [tally for source in sources if source not in bills for tally in source.counted]
    has_ledger = any(t.kind is Kind.MATERIAL and not (t.per or t.lacks_basis) for t in recorded)
    names = {name_key(tally.name) for tally in recorded if tally.target is Target.FLOWS}
    codes = {tally.line.code for tally in recorded} - {""}
    for bill in bills:
        unrecorded = []
        for tally in bill.counted:
            is_recorded = name_key(tally.name) in names or tally.line.code in codes
            is_covered = is_recorded or (has_ledger and not tally.is_metered)
            if tally.target is Target.FLOWS and is_covered:
                tally.left_out = Fate.BILL
                unrecorded += [] if is_recorded else [tally.name]
        if any(tally.left_out is Fate.BILL for tally in bill.tallies):
            decisions.notice("bill", bill.table.at)
        if unrecorded:
            decisions.notice("only_in_bill", bill.table.at, names=first_few(unrecorded, 20))


def bill_lines(sources: Sequence[Source], decisions: Decisions) -> list[Tally]:
    """Without lines for a step of the plant's own that has no bill: its inputs are counted."""
    tallies = [tally for source in sources for tally in source.tallies]
    lines = [tally for tally in tallies if tally.target is Target.BILLS and not tally.left_out]
    steps = {name_key(tally.name) for tally in tallies if tally.left_out is Fate.INTERMEDIATE}
    steps -= {name_key(line.product) for line in lines}
    for line in lines:
        if name_key(line.name) in steps:
            line.left_out = Fate.INTERMEDIATE
            decisions.notice("intermediate", name=line.name)
    return [line for line in lines if not line.left_out]
