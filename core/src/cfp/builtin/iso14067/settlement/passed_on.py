"""Energy and goods that are passed on to others (外供), and so are not the plant's own use."""

import collections
from collections.abc import Hashable, Iterable, Sequence

from cfp.base.names import name_key
from cfp.base.text import first_few
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.flow_rows import (
    columns_of_other_kinds,
    plain_name,
    report_unused,
    stage_of,
)
from cfp.builtin.iso14067.inventory.fuels import fuel_of
from cfp.builtin.iso14067.inventory.ledger import Ledger, flag
from cfp.builtin.iso14067.settlement.deductions import Account, Round, in_rounds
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

    def __init__(self, ledger: Ledger, accounts: Iterable[Account]) -> None:
        self._ledger = ledger
        self._accounts = list(accounts)
        self._wholes = Wholes(ledger, (a for a in self._accounts if not _is_named_as_whole(a)))
        self._of_thing: dict[Hashable, dict[Account, None]] = collections.defaultdict(dict)
        self._pools: dict[Hashable, list[Account]] = {}
        for account in self._accounts:
            for row in (account.row, account.stated):
                self._of_thing[self._thing(row)][account] = None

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
        accounts = self._unnamed(row) if row.part_of is None else self._named(row, row.part_of)
        if accounts:
            together.take(row, accounts)
            self._review_cells(row, accounts)

    def _named(self, row: Flow, name: str) -> list[Account]:
        accounts = self._wholes.of(row, name)
        first = accounts[0].row
        if first.kind != row.kind:
            raise words.refusal("sums.other_kind", "part_of", name=row.name, whole=first.name)
        if stage_of(first) != stage_of(row):
            report_unused(self._ledger, row, ("stage",), why=_UNUSED)
        if row.kind == "electricity" and supply_of(self._ledger, first) != row.supply:
            report_unused(self._ledger, row, ("supply",), why=_UNUSED)
        if name_key(first.product or "") != name_key(row.product or ""):
            report_unused(self._ledger, row, ("product",), why=_UNUSED)
        return accounts

    def _unnamed(self, row: Flow) -> list[Account]:
        supply = row.supply if row.kind == "electricity" else None
        key = self._thing(row), name_key(row.product or ""), row.stage, supply
        if key not in self._pools:
            self._pools[key] = self._chosen(row, supply)
        accounts = self._pools[key]
        if not accounts:
            column = "stage" if supply is None else "supply"
            flag(self._ledger, "sum.once", "error", "settling.no_source", row, column)
        return accounts

    def _chosen(self, row: Flow, supply: str | None) -> list[Account]:
        found = list(self._of_thing[self._thing(row)])
        if row.product is not None:
            found = [
                one for one in found if name_key(one.row.product or "") == name_key(row.product)
            ]
        if not found:
            raise words.refusal("sums.nothing_to_pass_on", "counting", name=row.name)
        in_stage = [one for one in found if stage_of(one.row) == stage_of(row)]
        if not in_stage and row.stage is None:
            in_stage = [one for one in found if not after_gate(stage_of(one.row))]
        if supply is not None:
            return [one for one in in_stage if supply_of(self._ledger, one.row) == supply]
        names = {name_key(one.stated.name): one.stated.name for one in in_stage}
        if len(names) > 1 and name_key(row.name) in names:
            among = first_few(names.values())
            flag(self._ledger, "sum.once", "note", "settling.shared", row, "part_of", among=among)
        return in_stage

    def _thing(self, row: Flow) -> Hashable:
        """All of a process's power is one thing; its fuels and materials are one each."""
        fuel = fuel_of(self._ledger.library, row.name) if row.kind == "fuel" else None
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
            and any(getattr(one.row, name) != getattr(row, name) for one in accounts)
        ]
        misplaced = [name for name in columns_of_other_kinds(row) if name not in differing]
        report_unused(self._ledger, row, differing, why=_UNUSED)
        report_unused(self._ledger, row, misplaced)


def _rank(row: Flow) -> tuple[bool, ...]:
    """A row that can come from fewer others goes first."""
    is_named = row.part_of is not None
    return not is_named, is_named or row.supply is None, row.product is None


def _is_named_as_whole(account: Account) -> bool:
    """A part that has its whole's name is not what that name means in `part_of`."""
    whole = account.whole
    return whole is not None and name_key(whole.name) == name_key(account.stated.name)
