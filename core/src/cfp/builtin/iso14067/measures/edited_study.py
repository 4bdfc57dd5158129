"""The study that a user would have written after taking some measures."""

import collections
import math
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

import attrs

from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.ledger import Ledger
from cfp.builtin.iso14067.inventory.stacks import with_stacks_stated
from cfp.builtin.iso14067.measures.applying import Shortfall, taken
from cfp.builtin.iso14067.measures.targets import WIND, Edit
from cfp.builtin.iso14067.settlement.inheritance import name_with_own_factor
from cfp.builtin.iso14067.settlement.settle import Books, billed_parts, needs_settling, settle
from cfp.builtin.iso14067.settlement.settled_values import Use, origin_key
from cfp.builtin.iso14067.settlement.stacks import Stack
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.engine.system import System, completed, prepare, prepare_completed
from cfp.model.library import Library
from cfp.model.study import Study

_ROUNDING = 1e-9


class _Change(NamedTuple):
    """What a settled row takes of an edit."""

    is_scaled: bool
    columns: tuple[str, ...]
    name: str | None = None


def system_with(
    study: Study, library: Library, edits: Sequence[Edit]
) -> tuple[System, list[Shortfall]]:
    """`study` is as it was loaded, and the edits' targets are its rows.

    Where some flows do not simply add up, they are first written out as they are settled. So a
    measure meets only what the plant itself uses, and no deduction shifts because of it.
    """
    if not needs_settling(with_stacks_stated(study, library)):
        changed, shortfalls = taken(study, library, edits)
        return prepare(changed), shortfalls
    of_flows = [_only(edit, flows=True) for edit in edits]
    changed, shortfalls = taken(study, library, [_only(edit, flows=False) for edit in edits])
    named = {origin_key(row) for edit in of_flows for row in edit.targets}
    before, uses = _written_out(with_stacks_stated(completed(changed), library), library, named)
    ledger = Ledger(before, library)
    moved = [one for edit in of_flows for one in _on_settled_rows(ledger, edit, uses)]
    after, more = taken(before, library, moved)
    _refuse_overdrawn(after)
    return prepare_completed(_with_stacks_following(before, after, library)), shortfalls + more


def with_bills_fixed(study: Study, system: System) -> Study:
    """What only the bills give, as plain rows with today's amounts, which a measure can change."""
    settlement = settle(system.study, system.plugin.library_for(study))
    billed = [row for row in settlement.flows if row.from_bills and row.division]
    if not billed:
        return study
    replaced = set(map(origin_key, billed))
    for use in filter(None, map(settlement.use_of, billed)):
        taken_out = (row for one in use.netting.deductions for row, _ in one.rows)
        replaced.update(map(origin_key, (use.stated, *taken_out)))
    kept = (row for row in study.rows(Flow) if origin_key(row) not in replaced)
    return study.with_rows(Flow, (*kept, *(attrs.evolve(row, from_bills=None) for row in billed)))


def _only(edit: Edit, *, flows: bool) -> Edit:
    targets = [row for row in edit.targets if isinstance(row, Flow) == flows]
    return attrs.evolve(edit, targets=targets)


def _written_out(
    study: Study, library: Library, named: set[Hashable]
) -> tuple[Study, dict[int, Use]]:
    """With net amounts and parts as rows, and fuels that still name their stacks."""
    books = Books(study, library, apart=named | billed_parts(study))
    for number, stack in enumerate(books.stacks()):
        for account in (*stack.gas, *stack.fuels):
            account.row = attrs.evolve(account.row, stack_number=number)
    settlement = books.closed({})
    flows = []
    uses = {}
    for row in settlement.flows:
        use = settlement.use_of(row)
        if use is not None and use.whole is not None:
            row = attrs.evolve(row, wholes_names=(use.stated.name, use.whole.name))
        if use is not None and use.stack is not None:
            flows.append(attrs.evolve(row, part_of=use.stack, counting=None))
        else:
            flows.append(row)
        if use is not None:
            uses[id(flows[-1])] = use
    return study.with_rows(Flow, flows), uses


def _on_settled_rows(ledger: Ledger, edit: Edit, uses: dict[int, Use]) -> Iterator[Edit]:
    """The edit for the rows that it names, and what their parts share of it."""
    named = {origin_key(row) for row in edit.targets}
    switched = {origin_key(row) for row in edit.targets if id(row) in edit.switched}
    rows: dict[_Change, list[Flow]] = collections.defaultdict(list)
    for row in ledger.study.rows(Flow) if named else ():
        use = uses.get(id(row))
        key = origin_key(use.stated if use else row)
        if key in switched:
            rows[_Change(True, tuple(edit.cells), _own_name(ledger, edit, use))].append(row)
        elif key in named:
            rows[_Change(True, ())].append(row)
        elif use and use.whole and origin_key(use.whole) in named and edit.reaches(use):
            is_scaled = edit.parameter == "amount" or edit.parameter in use.borrowed
            columns = edit.cells if origin_key(use.whole) in switched else ()
            borrowed = tuple(name for name in columns if name in use.borrowed)
            rows[_Change(is_scaled, borrowed)].append(row)
    for change, targets in rows.items():
        cells = {name: edit.cells[name] for name in change.columns}
        if change.name is not None:
            cells["name"] = change.name
        yield attrs.evolve(
            edit,
            targets=targets,
            times=edit.times if change.is_scaled else 1.0,
            cells=cells,
            switched=frozenset(map(id, targets)),
        )


def _own_name(ledger: Ledger, edit: Edit, use: Use | None) -> str | None:
    """A part that gets a factor of its own is no longer so much of its whole, nor its sample."""
    if use is None or use.whole is None or "factor" not in edit.cells:
        return None
    return name_with_own_factor(ledger, use.stated, use.whole, edit.row.factor or WIND)


def _refuse_overdrawn(study: Study) -> None:
    """Sub-meters that cut across other parts leave their whole below zero, but not with them."""
    short = {(row.process, row.name): row for row in study.rows(Flow) if row.amount < 0}
    for key, row in short.items():
        alike = [one for one in study.rows(Flow) if (one.process, one.name) == key]
        amounts = [one.amount_in(row.unit) or 0.0 for one in alike]
        if math.fsum(amounts) < -_ROUNDING * max(map(abs, amounts)):
            raise words.refusal("settling.more_than_left", row.at, name=row.name)


def _with_stacks_following(before: Study, after: Study, library: Library) -> Study:
    """Each measured stack rises or falls by as much as its fuels' portions do."""
    if not needs_settling(after):
        return after
    old = {_number(stack): stack for stack in Books(before, library).stacks()}
    times: dict[int, float] = {}
    for stack in Books(after, library).stacks():
        was = old.get(_number(stack))
        if was is not None and was.calculated and was.measured:
            change = was.explained * (stack.calculated / was.calculated - 1)
            times |= {id(gas.stated): 1 + change / was.measured for gas in stack.gas}
    flows = (
        attrs.evolve(row, amount=row.amount * times[id(row)]) if id(row) in times else row
        for row in after.rows(Flow)
    )
    return after.with_rows(Flow, flows)


def _number(stack: Stack) -> int | None:
    return stack.gas[0].row.stack_number
