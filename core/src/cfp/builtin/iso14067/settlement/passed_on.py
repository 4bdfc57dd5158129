"""Energy and goods that are passed on to others (外供), and so are not the plant's own use."""

import collections
from collections.abc import Hashable, Iterable, Sequence

from cfp.base.names import name_key
from cfp.base.text import first_few
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.flow_rows import (
    columns_of_other_kinds,
    plain_name,
    stage_of,
)
from cfp.builtin.iso14067.inventory.fuels import fuel_of_row
from cfp.builtin.iso14067.settlement.deductions import Account, Round, accounts_where, in_rounds
from cfp.builtin.iso14067.settlement.wholes import Wholes, supply_of
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.columns import columns_of, columns_with
from cfp.model.roles import Role
from cfp.model.stages import after_gate

_KINDS = ("electricity", "heat", "water", "fuel", "material")
_UNUSED = "settling.unused_passed_on"
_PICKING = ("stage", "supply")
"""The cells that choose among the rows, beside those that say whose the row is."""


class PassedOn:
    """Deducts what is passed on from the accounts that gave it up."""

    def __init__(self, ledger: CoreLedger, accounts: Iterable[Account]) -> None:
        self._ledger = ledger
        self._accounts = list(accounts)
        self._wholes = Wholes(
            ledger, (source for source in self._accounts if not _is_named_as_whole(source))
        )
        self._of_thing: dict[Hashable, dict[Account, None]] = collections.defaultdict(dict)
        self._pools: dict[Hashable, list[Account]] = {}
        for account in self._accounts:
            for row in (account.row, account.stated):
                self._of_thing[self._what_is_passed_on(row)][account] = None

    def settle(self, rows: Sequence[Flow]) -> None:
        for rows_together in in_rounds(rows, _rank):
            self._deduct(rows_together)

    def _deduct(self, rows: Sequence[Flow]) -> None:
        together = Round(self._ledger)
        self._ledger.each(rows, lambda _, row: self._take(row, together))
        together.close()

    def _take(self, row: Flow, together: Round) -> None:
        if row.kind not in _KINDS:
            raise words.refusal("sums.cannot_pass_on", "counting", name=row.name)
        if row.part_of is None:
            accounts = self._implied_sources(row)
        else:
            accounts = self._named_sources(row, row.part_of)
        if accounts:
            together.take(row, accounts)
            self._review_cells(row, accounts)

    def _named_sources(self, row: Flow, name: str) -> list[Account]:
        accounts = self._wholes.of(row, name)
        first = accounts[0].row
        if first.kind != row.kind:
            raise words.refusal("sums.other_kind", "part_of", name=row.name, whole=first.name)
        if stage_of(first) != stage_of(row):
            self._ledger.flag_unused(row, ("stage",), why=_UNUSED)
        if row.kind == "electricity" and supply_of(self._ledger, first) != row.supply:
            self._ledger.flag_unused(row, ("supply",), why=_UNUSED)
        if name_key(first.product or "") != name_key(row.product or ""):
            self._ledger.flag_unused(row, ("product",), why=_UNUSED)
        return accounts

    def _implied_sources(self, row: Flow) -> list[Account]:
        supply = row.supply if row.kind == "electricity" else None
        key = self._what_is_passed_on(row), name_key(row.product or ""), row.stage, supply
        if key not in self._pools:
            self._pools[key] = self._choose_sources(row, supply)
        accounts = self._pools[key]
        if not accounts:
            column = "stage" if supply is None else "supply"
            self._ledger.flag("sum.once", "error", "settling.no_source", row, column)
        return accounts

    def _choose_sources(self, row: Flow, supply: str | None) -> list[Account]:
        """The accounts of the same thing that match the row's product, stage and supply."""
        accounts = list(self._of_thing[self._what_is_passed_on(row)])
        if row.product is not None:
            product = name_key(row.product)
            accounts = accounts_where(
                accounts, lambda source: name_key(source.product or "") == product
            )
        if not accounts:
            raise words.refusal("sums.nothing_to_pass_on", "counting", name=row.name)
        in_stage = accounts_where(accounts, lambda source: stage_of(source) == stage_of(row))
        if not in_stage and row.stage is None:
            in_stage = accounts_where(accounts, lambda source: not after_gate(stage_of(source)))
        if supply is not None:
            return accounts_where(
                in_stage, lambda source: supply_of(self._ledger, source) == supply
            )
        names = {name_key(account.stated.name): account.stated.name for account in in_stage}
        if len(names) > 1 and name_key(row.name) in names:
            among = first_few(names.values())
            self._ledger.flag("sum.once", "note", "settling.shared", row, "part_of", among=among)
        return in_stage

    def _what_is_passed_on(self, row: Flow) -> Hashable:
        """All of a process's power is one thing; its fuels and materials are one each."""
        fuel = fuel_of_row(self._ledger.library, row)
        if fuel is not None:
            name = fuel.id
        elif row.kind in ("fuel", "material"):
            name = name_key(plain_name(row.name))
        else:
            name = ""
        return name_key(row.process), row.kind, name

    def _review_cells(self, row: Flow, accounts: Sequence[Account]) -> None:
        """What leaves is counted on the terms of the rows that it leaves."""
        columns = columns_of(type(row))
        terms = columns_with(type(row), Role.FACTOR, Role.CIRCUMSTANCE)
        names = [name for name in terms if name not in _PICKING]
        # Of a thing's analysis, only the calorific value enters the amount that is deducted.
        analysis = columns_with(type(row), Role.SUBSTANCE)
        names += [name for name in analysis if columns[name].kinds and name != "ncv"]
        differing = [
            name
            for name in dict.fromkeys(names)
            if getattr(row, name) is not None
            and any(getattr(account.row, name) != getattr(row, name) for account in accounts)
        ]
        misplaced = [name for name in columns_of_other_kinds(row) if name not in differing]
        self._ledger.flag_unused(row, differing, why=_UNUSED)
        self._ledger.flag_unused(row, misplaced)


def _rank(row: Flow) -> tuple[bool, ...]:
    """A row that can come from fewer others goes first."""
    is_named = row.part_of is not None
    return not is_named, is_named or row.supply is None, row.product is None


def _is_named_as_whole(account: Account) -> bool:
    """A part that has its whole's name is not what that name means in `part_of`."""
    whole = account.whole
    return whole is not None and name_key(whole.name) == name_key(account.stated.name)
