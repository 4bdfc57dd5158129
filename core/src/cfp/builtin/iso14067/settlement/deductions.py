"""Taking amounts out of rows, while a study is being settled."""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence

import attrs

from cfp.base.figures import formula_figure
from cfp.base.problems import StudyError
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.ledger import Ledger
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
        """So much of it, as an account of its own."""
        row = self.row
        how = row.derivation or str(row.quantity)
        if share != 1:
            row = attrs.evolve(row, amount=row.amount * share, derivation=f"{how} × {shown}")
        scaled = tuple(attrs.evolve(one, amount=one.amount * share) for one in self.deductions)
        return attrs.evolve(self, row=row, deductions=scaled)

    def net_row(self) -> Flow:
        if not self.workings:
            return self.row
        how = " × ".join([self.row.derivation or str(self.row.quantity), *self.workings])
        return attrs.evolve(self.row, amount=self.amount, derivation=how)

    def closed(self) -> Use:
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
class Draw:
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

    def __init__(self, ledger: Ledger, *, may_overdraw: bool = False) -> None:
        self._ledger = ledger
        self._may_overdraw = may_overdraw
        self._pools: dict[int, Pool] = {}
        self._draws: dict[Hashable, Draw] = {}

    def take(self, row: Flow, accounts: Sequence[Account], like: Flow | None = None) -> Draw:
        """Each account loses the same fraction. Give the same list for the same accounts.

        `like` is measured in the row's place.
        """
        if id(accounts) not in self._pools:
            self._pools[id(accounts)] = Pool(self._ledger, [account.row for account in accounts])
        pool = self._pools[id(accounts)]
        yardstick, size = pool.compare(like or row)
        key = id(accounts), yardstick
        if key not in self._draws:
            each = pool.sizes(yardstick)
            sizes = [size * account.left for size, account in zip(each, accounts, strict=True)]
            self._draws[key] = Draw(accounts, yardstick, sizes, math.fsum(sizes))
        draw = self._draws[key]
        if draw.taken + size > draw.held * (1 + _ROUNDING) and not self._may_overdraw:
            raise _too_much(draw, draw.taken + size, row)
        draw.takers.append((row, size))
        draw.taken += size
        return draw

    def close(self, *, deduct: bool = True) -> None:
        """Without `deduct`, it only makes sure that the accounts hold what was asked for."""
        draws: dict[Account, list[Draw]] = {}
        for draw in self._draws.values():
            for account in draw.accounts if draw.taken and draw.held else ():
                draws.setdefault(account, []).append(draw)
        takers = {draw: _shares(draw) for draw in self._draws.values() if draw.taken}
        for account, own in draws.items():
            fraction = math.fsum(draw.taken / draw.held for draw in own)
            if fraction > 1 + _ROUNDING and not self._may_overdraw:
                last = own[-1]
                error = _too_much(last, fraction * last.held, last.takers[-1][0])
                self._ledger.append(error.problems[0])
            elif deduct:
                account.deductions += tuple(
                    Deduction(account.amount * draw.taken / draw.held, takers[draw]) for draw in own
                )
                account.workings += (f"(1 − {' − '.join(map(str, own))})",)
                account.left *= 0.0 if abs(1 - fraction) <= _ROUNDING else 1 - fraction


def _shares(draw: Draw) -> tuple[tuple[Flow, float], ...]:
    return tuple((row, size / draw.taken) for row, size in draw.takers if size)


def _too_much(draw: Draw, taken: float, row: Flow) -> StudyError:
    return words.refusal(
        "sums.more_than_whole",
        row.at.in_column("amount"),
        taken=taken,
        held=draw.held,
        unit=draw.yardstick.unit.text,
        whole=draw.accounts[0].stated.name,
    )


def in_rounds(rows: Iterable[Flow], rank: Callable[[Flow], tuple[bool, ...]]) -> list[list[Flow]]:
    """The rows of each rank, lowest first."""
    rounds: dict[tuple[bool, ...], list[Flow]] = {}
    for row in rows:
        rounds.setdefault(rank(row), []).append(row)
    return [rounds[key] for key in sorted(rounds)]
