"""A measured stack is divided among the fuels and carbonates that are said to be in it."""

import collections
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import attrs

from cfp.base.figures import formula_figure
from cfp.base.frozen import frozen
from cfp.base.text import first_few
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.direct import emission_of
from cfp.builtin.iso14067.inventory.flow_rows import stage_of
from cfp.builtin.iso14067.settlement.deductions import Account
from cfp.builtin.iso14067.settlement.held_gases import lines_of
from cfp.builtin.iso14067.settlement.releases import Release, release_of
from cfp.builtin.iso14067.settlement.wholes import Wholes
from cfp.builtin.iso14067.tables.flows import Flow

MEASURING_ERROR = 0.1
"""A stack may hold this much more than its fuels explain, and still be theirs alone."""
_LEAST_MEASURED = 0.6
"""A stack over its fuels' calculated gas. Other calorific values do not explain less."""
_RULE = "sum.once"
_ROUNDING = 1e-9


@attrs.frozen(eq=False)
class Stack:
    """Rows of measured gas, and what their fuels would release by calculation."""

    gas: Sequence[Account]
    fuels: Mapping[Account, Release]
    measured: float
    """In kg, as the other amounts are."""

    @property
    def calculated(self) -> float:
        return math.fsum(
            kg for release in self.fuels.values() for kg in release.kg_by_origin.values()
        )

    @property
    def explained(self) -> float:
        """How much of the measured gas is the fuels'."""
        calculated = self.calculated
        if self.measured <= calculated * (1 + MEASURING_ERROR + _ROUNDING):
            return self.measured
        return calculated


class _Members(NamedTuple):
    gas: list[Account]
    fuels: list[Account]


def find_stacks(ledger: CoreLedger, accounts: Sequence[Account]) -> list[Stack]:
    """The measured stacks among these accounts, by number if a measure has numbered them."""
    numbered: dict[int, list[Account]] = collections.defaultdict(list)
    for account in accounts:
        if account.row.stack_number is not None:
            numbered[account.row.stack_number].append(account)
    if numbered:
        return [_make_stack(ledger, members) for members in numbered.values()]
    return [_make_stack(ledger, members) for members in _members_by_name(ledger, accounts)]


def _members_by_name(ledger: CoreLedger, accounts: Sequence[Account]) -> Iterator[list[Account]]:
    """Each stack's rows of gas, with their parts, and its fuels."""
    emissions = [account for account in accounts if account.row.kind == "emission"]
    wholes = Wholes(ledger, (account for account in emissions if account.whole is None))
    parts: dict[int, list[Account]] = collections.defaultdict(list)
    for account in emissions:
        if account.whole is not None:
            parts[id(account.whole)].append(account)
    members_by_gas: dict[int, _Members] = {}
    for fuel in accounts:
        if fuel.stack is not None:
            gas = wholes.of(fuel.whole or fuel.stated, fuel.stack)
            members_by_gas.setdefault(id(gas), _Members(gas, [])).fuels.append(fuel)
    for gas, fuels in _merge_sharing_gas(members_by_gas.values()):
        yield [*gas, *(part for whole in gas for part in parts[id(whole.stated)]), *fuels]


def _merge_sharing_gas(stacks: Iterable[_Members]) -> Iterable[_Members]:
    """The stacks, with those joined that have a row of gas in common."""
    stack_of: dict[Account, _Members] = {}
    for stack in stacks:
        earlier = _each_once(stack_of[gas] for gas in stack.gas if gas in stack_of)
        joining = [*earlier, stack]
        merged = _Members(
            gas=list(dict.fromkeys(gas for members in joining for gas in members.gas)),
            fuels=[fuel for members in joining for fuel in members.fuels],
        )
        stack_of |= dict.fromkeys(merged.gas, merged)
    return _each_once(stack_of.values())


def _each_once(stacks: Iterable[_Members]) -> Iterable[_Members]:
    return {id(stack): stack for stack in stacks}.values()


def _make_stack(ledger: CoreLedger, members: list[Account]) -> Stack:
    gas = [account for account in members if account.stack is None]
    fuels = [account for account in members if account.stack is not None]
    lines = [line for account in gas for line in lines_of(ledger, account.net_row())]
    lines = [line for line in lines if line.category == "process" and line.factor.quantity.value]
    gases = {line.factor.gas for line in lines}
    releases = {fuel: release_of(ledger, fuel.net_row(), gases) for fuel in fuels}
    return Stack(gas, releases, math.fsum(line.kg for line in lines))


def divide_stack(ledger: CoreLedger, stack: Stack) -> dict[Account, list[Account]]:
    """The portions that take the place of each row of gas. The fuels give up their own gas."""
    for fuel, release in stack.fuels.items():
        fuel.unmeasured = release.unmeasured
        if release.doubt:
            ledger.flag(_RULE, "warning", release.doubt, fuel.stated, "part_of", stack=fuel.stack)
    _review(ledger, stack)
    if not stack.explained:
        return {}
    owners = _kg_by_owner(stack)
    return {account: list(_portions(stack, account, owners)) for account in stack.gas}


@frozen
class _Owner:
    """Fuels whose gas is counted alike."""

    name: str
    process: str
    product: str | None
    stage: str
    origin: str
    fuel: Account = attrs.field(eq=False)


def _kg_by_owner(stack: Stack) -> dict[_Owner, float]:
    """The calculated kg. A fuel's twelve months are one portion of the stack."""
    owners: dict[_Owner, float] = collections.defaultdict(float)
    for fuel, release in stack.fuels.items():
        row = fuel.row
        for origin, kg in release.kg_by_origin.items():
            if kg:
                name = fuel.stated.name
                owners[_Owner(name, row.process, row.product, stage_of(row), origin, fuel)] += kg
    return owners


def _portions(stack: Stack, gas: Account, owners: Mapping[_Owner, float]) -> Iterator[Account]:
    whole = stack.calculated if stack.explained == stack.measured else stack.measured
    stated_origin = _stated_origin(gas.row)
    for owner, kg in owners.items():
        portion = gas.portion(kg / whole, _fraction(kg, whole))
        row = portion.row
        if row.product is None:
            row = attrs.evolve(row, process=owner.process, product=owner.product)
        if stated_origin is None:
            row = attrs.evolve(row, origin=owner.origin)
        portion.row = attrs.evolve(row, stage=row.stage or owner.stage, counting="additional")
        if stated_origin is None or _has_origin(stack, stated_origin):
            portion.burnt = owner.fuel.stated
        yield portion
    if stack.explained < stack.measured:
        rest = stack.measured - stack.explained
        yield gas.portion(rest / whole, _fraction(rest, whole))


def _fraction(kg: float, whole: float) -> str:
    return f"{formula_figure(kg)} kg / {formula_figure(whole)} kg"


def _stated_origin(row: Flow) -> str | None:
    if row.origin:
        return row.origin
    emission = emission_of(row.name)
    return emission.origin if emission else None


def _has_origin(stack: Stack, origin: str) -> bool:
    return any(release.kg_by_origin.get(origin) for release in stack.fuels.values())


def _review(ledger: CoreLedger, stack: Stack) -> None:
    row = stack.gas[0].stated
    names = first_few(fuel.stated.name for fuel in stack.fuels)
    tonnes = {"measured": stack.measured / 1000, "calculated": stack.calculated / 1000}
    if stack.explained < stack.measured:
        ledger.flag(_RULE, "note", "settling.unexplained", row, "amount", fuels=names, **tonnes)
    elif stack.measured < stack.calculated * _LEAST_MEASURED:
        ledger.flag(_RULE, "warning", "settling.too_little", row, "amount", fuels=names, **tonnes)
    stated = {_stated_origin(account.row) for account in stack.gas}
    origins = {origin for release in stack.fuels.values() for origin in release.kg_by_origin}
    if None not in stated and not origins <= stated:
        ledger.flag(_RULE, "warning", "settling.other_origin", row, "origin", fuels=names)
