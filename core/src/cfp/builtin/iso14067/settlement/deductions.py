"""Taking amounts out of rows, while a study is being settled."""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence

import attrs

from cfp.base.figures import formula_figure
from cfp.base.problems import StudyError
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.settlement.comparable_amounts import Pool, Yardstick
from cfp.builtin.iso14067.settlement.settled_values import Use
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.netting import Deduction, Netting

_ROUNDING = 1e-9


@attrs.define(eq=False, kw_only=True)
class Account:
    """A row out of which others may be taken. Its fields are those of the `Use` that it becomes."""

    row: Flow
    """With the amount that it had before anything was taken."""
    stated: Flow
    whole: Flow | None = None
    borrowed: frozenset[str] = frozenset()
    stack: str | None = None
    unmeasured: Mapping[str, float] = attrs.Factory(dict)
    burnt: Flow | None = None
    left: float = 1.0
    """The share of the row's amount that is still its own."""
    deductions: tuple[Deduction, ...] = ()
    workings: tuple[str, ...] = ()
    """The multipliers that give `left`, as a formula shows them."""

    @classmethod
    def of(cls, row: Flow) -> "Account":
        return cls(row=row, stated=row)

    @property
    def amount(self) -> float:
        return self.row.amount * self.left

    def portion(self, share: float, shown: str) -> "Account":
        """So much of it, as an account of its own. `shown` is the share as a formula shows it."""
        row = self.row
        how = row.derivation or str(row.quantity)
        if share != 1:
            row = attrs.evolve(row, amount=row.amount * share, derivation=f"{how} × {shown}")
        scaled = tuple(
            attrs.evolve(deduction, amount=deduction.amount * share)
            for deduction in self.deductions
        )
        return attrs.evolve(self, row=row, deductions=scaled)

    def net_row(self) -> Flow:
        """The row with what is left of its amount, and the arithmetic that gives it."""
        if not self.workings:
            return self.row
        how = " × ".join([self.row.derivation or str(self.row.quantity), *self.workings])
        return attrs.evolve(self.row, amount=self.amount, derivation=how)

    def as_use(self) -> Use:
        return Use(
            row=self.net_row(),
            netting=Netting(self.stated, self.row.amount, self.deductions),
            stated=self.stated,
            whole=self.whole,
            borrowed=self.borrowed,
            stack=self.stack,
            unmeasured=self.unmeasured,
            burnt=self.burnt,
        )


@attrs.define(eq=False)
class Withdrawal:
    """Rows that are taken out of the same accounts, and compared with them in the same way."""

    accounts: Sequence[Account]
    yardstick: Yardstick
    sizes: list[float]
    """What each account held when the round began, in the yardstick's unit."""
    held: float
    takers: list[tuple[Flow, float]] = attrs.Factory(list)
    taken: float = 0.0

    def __str__(self) -> str:
        unit = self.yardstick.unit
        return f"{formula_figure(self.taken)} {unit} / {formula_figure(self.held)} {unit}"


class Round:
    """Deductions that are made together, so that the order of their rows does not matter."""

    def __init__(self, ledger: CoreLedger, *, may_overdraw: bool = False) -> None:
        self._ledger = ledger
        self._may_overdraw = may_overdraw
        self._pools: dict[int, Pool] = {}
        self._withdrawals: dict[Hashable, Withdrawal] = {}

    def take(self, row: Flow, accounts: Sequence[Account], like: Flow | None = None) -> Withdrawal:
        """Each account loses the same fraction. Give the same list for the same accounts.

        `like` is measured in the row's place.
        """
        if id(accounts) not in self._pools:
            self._pools[id(accounts)] = Pool(self._ledger, [account.row for account in accounts])
        pool = self._pools[id(accounts)]
        yardstick, size = pool.compare(like or row)
        key = id(accounts), yardstick
        if key not in self._withdrawals:
            gross_sizes = pool.sizes(yardstick)
            sizes = [
                size * account.left for size, account in zip(gross_sizes, accounts, strict=True)
            ]
            self._withdrawals[key] = Withdrawal(accounts, yardstick, sizes, math.fsum(sizes))
        withdrawal = self._withdrawals[key]
        if withdrawal.taken + size > withdrawal.held * (1 + _ROUNDING) and not self._may_overdraw:
            raise _too_much(withdrawal, withdrawal.taken + size, row)
        withdrawal.takers.append((row, size))
        withdrawal.taken += size
        return withdrawal

    def close(self, *, deduct: bool = True) -> None:
        """Make the deductions. Without `deduct`, only make sure that the accounts hold enough."""
        made = [withdrawal for withdrawal in self._withdrawals.values() if withdrawal.taken]
        takers = {withdrawal: _shares_of_takers(withdrawal) for withdrawal in made}
        by_account: dict[Account, list[Withdrawal]] = {}
        for withdrawal in made:
            if withdrawal.held:
                for account in withdrawal.accounts:
                    by_account.setdefault(account, []).append(withdrawal)
        for account, withdrawals in by_account.items():
            fraction = math.fsum(withdrawal.taken / withdrawal.held for withdrawal in withdrawals)
            if fraction > 1 + _ROUNDING and not self._may_overdraw:
                last = withdrawals[-1]
                last_row, _ = last.takers[-1]
                self._ledger.problems.extend(
                    _too_much(last, fraction * last.held, last_row).problems
                )
            elif deduct:
                for withdrawal in withdrawals:
                    amount = account.amount * withdrawal.taken / withdrawal.held
                    account.deductions += (Deduction(amount, takers[withdrawal]),)
                account.workings += (f"(1 − {' − '.join(map(str, withdrawals))})",)
                if abs(1 - fraction) <= _ROUNDING:
                    fraction = 1.0
                account.left *= 1 - fraction


def _shares_of_takers(withdrawal: Withdrawal) -> tuple[tuple[Flow, float], ...]:
    return tuple((row, size / withdrawal.taken) for row, size in withdrawal.takers if size)


def _too_much(withdrawal: Withdrawal, taken: float, row: Flow) -> StudyError:
    return words.refusal(
        "sums.more_than_whole",
        row.at.in_column("amount"),
        taken=taken,
        held=withdrawal.held,
        unit=withdrawal.yardstick.unit.text,
        whole=withdrawal.accounts[0].stated.name,
    )


def in_rounds(rows: Iterable[Flow], rank: Callable[[Flow], tuple[bool, ...]]) -> list[list[Flow]]:
    """The rows of each rank, lowest first."""
    rounds: dict[tuple[bool, ...], list[Flow]] = {}
    for row in rows:
        rounds.setdefault(rank(row), []).append(row)
    return [rounds[key] for key in sorted(rounds)]


def accounts_where(accounts: Iterable[Account], test: Callable[[Flow], bool]) -> list[Account]:
    """The accounts whose rows pass the test."""
    return [account for account in accounts if test(account.row)]
