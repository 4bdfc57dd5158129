"""The accounts from which a study's parts, what it passes on and its stacks are settled."""

import collections
from collections.abc import Collection, Hashable, Iterator, Mapping

import attrs

from cfp.base.columnar import having
from cfp.base.names import name_key
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.settlement.deductions import Account, Round
from cfp.builtin.iso14067.settlement.parts import Parts
from cfp.builtin.iso14067.settlement.passed_on import PassedOn
from cfp.builtin.iso14067.settlement.settled_values import Settlement, Use, origin_key
from cfp.builtin.iso14067.settlement.stacks import Stack, find_stacks
from cfp.builtin.iso14067.settlement.wholes import Wholes
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.library import Library
from cfp.model.study import Study

_IN_STACKS = ("fuel", "carbonate")


class FlowAccounts:
    """A study's flows, once parts are split off and what is passed on is deducted.

    Only rows that another may draw on get an account, so a large study pays for those alone.
    `apart` are the `origin_key`s of parts that need rows of their own in any case.
    """

    def __init__(self, study: Study, library: Library, apart: Collection[Hashable] = ()) -> None:
        self.ledger = CoreLedger(study, library)
        self._flows = study.rows(Flow)
        special = [row for row in having(self._flows, "part_of", "counting") if row.sign < 1]
        passed_on = [row for row in special if row.counting == "passed_on"]
        linked = [row for row in special if row.counting not in ("passed_on", "memo")]
        # A measure writes out what only the bills give. Nothing was ever taken out of that.
        accounts = _open_accounts(self._flows, special)
        self._accounts = [account for account in accounts if account.row.division is None]
        parts = self._open_stacks(linked)
        self._parts = Parts(self.ledger, Wholes(self.ledger, self._accounts))
        self._parts.settle(parts)
        PassedOn(self.ledger, self.accounts).settle(passed_on)
        wanted = [row for row in self._parts.inside if origin_key(row) in apart]
        self._parts.split_inside(wanted, Round(self.ledger, may_overdraw=True))

    @property
    def accounts(self) -> list[Account]:
        return [*self._accounts, *self._parts.slices]

    def _open_stacks(self, linked: list[Flow]) -> list[Flow]:
        """A fuel in a stack is a whole like any other. The rest of `linked` are true parts."""
        kinds: dict[tuple[str, str], set[str]] = collections.defaultdict(set)
        for account in self._accounts:
            name = name_key(account.row.name)
            for process in (name_key(account.row.process), ""):
                kinds[name, process].add(account.row.kind)
        parts = []
        for row in linked:
            name = name_key(row.part_of or "")
            kinds_named = kinds.get((name, name_key(row.process))) or kinds.get((name, ""), set())
            names_gas = "emission" in kinds_named and row.kind not in kinds_named
            if row.kind in _IN_STACKS and (names_gas or row.stack_number is not None):
                alone = attrs.evolve(row, part_of=None, counting="additional")
                self._accounts.append(Account(row=alone, stated=row, stack=row.part_of))
            else:
                parts.append(row)
        return parts

    def stacks(self) -> list[Stack]:
        return find_stacks(self.ledger, self.accounts)

    def closed(self, portions: Mapping[Account, list[Account]]) -> Settlement:
        """`portions` take the place of the accounts under which they are listed."""
        uses: dict[int, list[Use]] = collections.defaultdict(list)
        for account in self.accounts:
            for portion in portions.get(account, [account]):
                if portion.row is not portion.stated or portion.workings:
                    uses[id(portion.stated)].append(portion.as_use())
        return Settlement(
            flows=tuple(self._in_order(uses)),
            uses=tuple(use for of_row in uses.values() for use in of_row),
            inside=tuple(self._parts.inside),
            findings=tuple(self.ledger.findings),
            problems=tuple(self.ledger.problems),
        )

    def _in_order(self, uses: Mapping[int, list[Use]]) -> Iterator[Flow]:
        for row in self._flows:
            if id(row) in uses:
                yield from (use.row for use in uses[id(row)])
            elif row.sign > 0:
                yield row


def _open_accounts(flows: Collection[Flow], special: list[Flow]) -> list[Account]:
    """An account for each plain row that one of the special rows may mean."""
    names = {name_key(row.part_of) for row in special if row.part_of}
    sources = {(name_key(row.process), row.kind) for row in special if row.sign < 0}

    def may_be_meant(row: Flow) -> bool:
        return (
            name_key(row.name) in names
            or (name_key(row.process), row.kind) in sources
            or row.stack_number is not None
        )

    return [Account.of(row) for row in flows if may_be_meant(row) and row.sign > 0]
