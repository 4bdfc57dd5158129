"""Which rows a `part_of` means."""

import collections
import contextlib
from collections.abc import Callable, Hashable, Iterable

from cfp.base.names import name_key
from cfp.base.problems import StudyError
from cfp.base.text import Phrase
from cfp.base.translations import suggestion, words
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.electricity import is_cleaner_source
from cfp.builtin.iso14067.inventory.flow_rows import named_output, stage_of
from cfp.builtin.iso14067.settlement.deductions import Account, accounts_where
from cfp.builtin.iso14067.tables.flows import Flow


class Wholes:
    """Accounts by the names under which the study lists them."""

    def __init__(self, ledger: CoreLedger, accounts: Iterable[Account]) -> None:
        self._ledger = ledger
        self._named: dict[str, list[Account]] = collections.defaultdict(list)
        self._in_process: dict[tuple[str, str], list[Account]] = collections.defaultdict(list)
        self._lookups: dict[Hashable, list[Account]] = {}
        self._lists: dict[tuple[Account, ...], list[Account]] = {}
        for account in accounts:
            name = name_key(account.stated.name)
            self._named[name].append(account)
            self._in_process[name, name_key(account.row.process)].append(account)

    def is_in_process(self, row: Flow) -> bool:
        """Whether a row's own process has a row of the name in its `part_of`."""
        return (name_key(row.part_of or ""), name_key(row.process)) in self._in_process

    def of(self, row: Flow, name: str) -> list[Account]:
        """The accounts of that name that match the row best. The same accounts are one list."""
        supply = row.supply if row.factor is None or row.counting == "passed_on" else None
        place = name_key(name), name_key(row.process)
        product = name_key(row.product or "")
        if row.derivation:
            # A product that a sector has worked out for the row says nothing of where it came from.
            product = ""
        key = place, row.kind, stage_of(row), product, supply
        if key not in self._lookups:
            accounts = self._in_process.get(place) or self._named.get(name_key(name))
            if not accounts:
                raise self._no_such_whole(row, name)
            accounts = self._best_matches(accounts, row, product, supply)
            self._lookups[key] = self._lists.setdefault(tuple(accounts), accounts)
        return self._lookups[key]

    def _best_matches(
        self, accounts: list[Account], row: Flow, product: str, supply: str | None
    ) -> list[Account]:
        accounts = _prefer(accounts, lambda other: other.kind == row.kind)
        accounts = _prefer(accounts, lambda other: stage_of(other) == stage_of(row))
        if product:
            accounts = _prefer(
                accounts, lambda other: name_key(other.product or "") in (product, "")
            )
            accounts = _prefer(accounts, lambda other: other.product is not None)
        if supply is not None:
            accounts = _prefer(accounts, lambda other: supply_of(self._ledger, other) == supply)
        return accounts

    def _no_such_whole(self, row: Flow, name: str) -> StudyError:
        others = [other for other in self._ledger.study.rows(Flow) if other is not row]
        if any(name_key(other.name) == name_key(name) and other.part_of for other in others):
            return words.refusal("sums.part_of_part", "part_of", whole=name)
        known = [other.name for other in others if other.sign > 0]
        hint: Phrase = ""
        if self._ledger.factor_book.may_suggest():
            hint = suggestion(name, known)
        return words.refusal("sums.no_whole", "part_of", whole=name, hint=hint)


def _prefer(accounts: list[Account], test: Callable[[Flow], bool]) -> list[Account]:
    """The accounts whose rows pass the test, or all of them if none does."""
    return accounts_where(accounts, test) or accounts


def supply_of(ledger: CoreLedger, row: Flow) -> str:
    """How a row of electricity is supplied, whether or not it says so."""
    if row.supply is not None:
        return row.supply
    if row.factor is None:
        return "own" if named_output(ledger.study, row) else "grid"
    factors = None
    if isinstance(row.factor, str):
        # A factor that cannot be used is refused when its row is counted.
        with contextlib.suppress(StudyError):
            factors = ledger.factor_book.find(row.factor)
    if factors and is_cleaner_source(factors[0]):
        return "contract"
    return "grid"
