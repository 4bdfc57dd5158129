"""The study that a user would have written after taking some measures."""

import collections
import math
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

import attrs

from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.stacks import with_stacks_stated
from cfp.builtin.iso14067.measures.applying import Shortfall, apply_edits
from cfp.builtin.iso14067.measures.targets import WIND, Edit
from cfp.builtin.iso14067.settlement.flow_accounts import FlowAccounts
from cfp.builtin.iso14067.settlement.inheritance import name_with_own_factor
from cfp.builtin.iso14067.settlement.settle import billed_parts, needs_settling, settle
from cfp.builtin.iso14067.settlement.settled_values import Use, origin_key
from cfp.builtin.iso14067.settlement.stacks import Stack
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.engine.system import System, complete_study, prepare, prepare_completed
from cfp.model.library import Library
from cfp.model.study import Study

_ROUNDING = 1e-9


class _EditEffect(NamedTuple):
    """What a settled row takes of an edit."""

    is_scaled: bool
    columns: tuple[str, ...] = ()
    """The switched cells that it takes."""
    name: str | None = None
    """Its new name, where it needs one."""


def system_with(
    study: Study, library: Library, edits: Sequence[Edit]
) -> tuple[System, list[Shortfall]]:
    """The system with these edits made, and the switches that fell short.

    `study` is as it was loaded, and the edits' targets are its rows.

    Where some flows do not simply add up, they are first written out as they are settled. So a
    measure meets only what the plant itself uses, and no deduction shifts because of it.
    """
    if not needs_settling(with_stacks_stated(study, library)):
        changed, shortfalls = apply_edits(study, library, edits)
        return prepare(changed), shortfalls
    # The other tables come first, since a sector derives flows from them.
    changed, shortfalls = apply_edits(study, library, [_only(edit, flows=False) for edit in edits])
    flow_edits = [_only(edit, flows=True) for edit in edits]
    named = {origin_key(row) for edit in flow_edits for row in edit.targets}
    before, uses = _write_out(with_stacks_stated(complete_study(changed), library), library, named)
    ledger = CoreLedger(before, library)
    settled_edits: list[Edit] = []
    for edit in flow_edits:
        settled_edits += _on_settled_rows(ledger, edit, uses)
    after, flow_shortfalls = apply_edits(before, library, settled_edits)
    _refuse_overdrawn(after)
    system = prepare_completed(_with_stacks_following(before, after, library))
    return system, shortfalls + flow_shortfalls


def with_bills_fixed(study: Study, system: System) -> Study:
    """What only the bills give, as plain rows with today's amounts, which a measure can change."""
    settlement = settle(system.study, system.plugin.library_for(study))
    billed = [row for row in settlement.flows if row.from_bills and row.division]
    if not billed:
        return study
    replaced = set(map(origin_key, billed))
    for use in filter(None, map(settlement.use_of, billed)):
        replaced.add(origin_key(use.stated))
        for deduction in use.netting.deductions:
            replaced.update(origin_key(row) for row, _ in deduction.rows)
    kept = [row for row in study.rows(Flow) if origin_key(row) not in replaced]
    fixed = [attrs.evolve(row, from_bills=None) for row in billed]
    return study.with_rows(Flow, kept + fixed)


def _only(edit: Edit, *, flows: bool) -> Edit:
    """The edit for its rows of flows alone, or for its other rows alone."""
    targets = [row for row in edit.targets if isinstance(row, Flow) == flows]
    return attrs.evolve(edit, targets=targets)


def _write_out(
    study: Study, library: Library, named: set[Hashable]
) -> tuple[Study, dict[int, Use]]:
    """The study with net amounts and parts as rows, and each such row's use by the row's `id`.

    Its fuels still name their stacks.
    """
    books = FlowAccounts(study, library, apart=named | billed_parts(study))
    for number, stack in enumerate(books.stacks()):
        for account in (*stack.gas, *stack.fuels):
            account.row = attrs.evolve(account.row, stack_number=number)
    settlement = books.closed({})
    flows = []
    uses = {}
    for row in settlement.flows:
        use = settlement.use_of(row)
        if use is not None:
            if use.whole is not None:
                row = attrs.evolve(row, wholes_names=(use.stated.name, use.whole.name))
            if use.stack is not None:
                row = attrs.evolve(row, part_of=use.stack, counting=None)
            uses[id(row)] = use
        flows.append(row)
    return study.with_rows(Flow, flows), uses


def _on_settled_rows(ledger: CoreLedger, edit: Edit, uses: dict[int, Use]) -> Iterator[Edit]:
    """The edit for the rows that it names, and what their parts share of it."""
    if not edit.targets:
        return
    named = {origin_key(row) for row in edit.targets}
    switched = {origin_key(row) for row in edit.switched_targets}
    rows: dict[_EditEffect, list[Flow]] = collections.defaultdict(list)
    for row in ledger.study.rows(Flow):
        use = uses.get(id(row))
        stated = use.stated if use else row
        key = origin_key(stated)
        if key in switched:
            name = _own_name(ledger, edit, use)
            rows[_EditEffect(is_scaled=True, columns=tuple(edit.cells), name=name)].append(row)
        elif key in named:
            rows[_EditEffect(is_scaled=True)].append(row)
        elif use and use.whole and origin_key(use.whole) in named and edit.reaches(use):
            is_switched = origin_key(use.whole) in switched
            rows[_effect_on_part(edit, use, is_whole_switched=is_switched)].append(row)
    for effect, targets in rows.items():
        cells = {name: edit.cells[name] for name in effect.columns}
        if effect.name is not None:
            cells["name"] = effect.name
        times = edit.times if effect.is_scaled else 1.0
        yield attrs.evolve(
            edit, targets=targets, times=times, cells=cells, switched=frozenset(map(id, targets))
        )


def _effect_on_part(edit: Edit, part: Use, *, is_whole_switched: bool) -> _EditEffect:
    """A part follows its whole in its amount, and in the cells that it has from that whole."""
    is_scaled = edit.parameter == "amount" or edit.parameter in part.borrowed
    if not is_whole_switched:
        return _EditEffect(is_scaled)
    return _EditEffect(
        is_scaled, columns=tuple(name for name in edit.cells if name in part.borrowed)
    )


def _own_name(ledger: CoreLedger, edit: Edit, use: Use | None) -> str | None:
    """A part that gets a factor of its own is no longer so much of its whole, nor its sample."""
    if use is None or use.whole is None or "factor" not in edit.cells:
        return None
    return name_with_own_factor(ledger, use.stated, use.whole, edit.row.factor or WIND)


def _refuse_overdrawn(study: Study) -> None:
    """Sub-meters that cut across other parts leave their whole below zero, but not with them."""
    negative = {(row.process, row.name): row for row in study.rows(Flow) if row.amount < 0}
    for key, row in negative.items():
        alike = [flow for flow in study.rows(Flow) if (flow.process, flow.name) == key]
        amounts = [flow.amount_in(row.unit) or 0.0 for flow in alike]
        if math.fsum(amounts) < -_ROUNDING * max(map(abs, amounts)):
            raise words.refusal("settling.more_than_left", row.at, name=row.name)


def _with_stacks_following(before: Study, after: Study, library: Library) -> Study:
    """Each measured stack rises or falls by as much as its fuels' portions do."""
    if not needs_settling(after):
        return after
    old_stacks = {_stack_number(stack): stack for stack in FlowAccounts(before, library).stacks()}
    times: dict[int, float] = {}
    for stack in FlowAccounts(after, library).stacks():
        old_stack = old_stacks.get(_stack_number(stack))
        if old_stack is not None and old_stack.calculated and old_stack.measured:
            change = old_stack.explained * (stack.calculated / old_stack.calculated - 1)
            times |= {id(gas.stated): 1 + change / old_stack.measured for gas in stack.gas}
    flows = list(after.rows(Flow))
    for index, row in enumerate(flows):
        if id(row) in times:
            flows[index] = attrs.evolve(row, amount=row.amount * times[id(row)])
    return after.with_rows(Flow, flows)


def _stack_number(stack: Stack) -> int | None:
    return stack.gas[0].row.stack_number
