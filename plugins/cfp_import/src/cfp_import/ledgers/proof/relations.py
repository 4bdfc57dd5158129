"""The arithmetic that may bind a table's columns, and how it fares on the table's lines."""

import enum
import functools
from collections.abc import Callable, Iterator, Mapping, Sequence

import attrs

from cfp_import.ledgers.recipes.recipe import LedgerColumn
from cfp_import.ledgers.text.cells import format_number, last_digit, significant_digits

_ROWS_FOR_DIGITS = 100
_TELLING_DIGITS = 5
"""Results with fewer significant digits than this, between them, may fit by chance."""
_HALF_A_STEP = 0.51
"""How far rounding moves a figure, in units of its last digit, with a margin."""
_MOST_ERROR_OF_SUM = 2e-3
_MOST_ERROR_OF_PRODUCT = 0.01
"""However coarsely a table rounds, a line may be off by no more than these shares."""
_MOST_TERMS_SHOWN = 4


class RelationForm(enum.Enum):
    """The forms that a table's arithmetic takes, each with an example."""

    SUM = enum.auto()  # gross = tare + net
    BALANCE = enum.auto()  # closing = opening + in − out
    RUNNING = enum.auto()  # balance = the item's last balance + in − out
    PRODUCT = enum.auto()  # money = quantity × price
    READINGS = enum.auto()  # use = (this reading − the last) × multiplier
    PROPORTION = enum.auto()  # standard coal = amount × 1.229


@attrs.frozen
class Relation:
    """`result` = (Σ `plus` − Σ `minus`) × `factor` × `scale`. All but the scale are columns."""

    form: RelationForm
    result: int
    plus: tuple[int, ...]
    minus: tuple[int, ...] = ()
    factor: int | None = None
    scale: float = 1.0
    keys: tuple[int, ...] = ()
    """Of a running balance: the columns that tell one account from another."""
    is_newest_first: bool = False

    @property
    def operands(self) -> tuple[int, ...]:
        if self.factor is None:
            return (*self.plus, *self.minus)
        return (*self.plus, *self.minus, self.factor)

    @property
    def positions(self) -> tuple[int, ...]:
        return (self.result, *self.operands)

    @property
    def is_plain_balance(self) -> bool:
        """Whether it is opening + in − out = closing, with no further term."""
        return self.form is RelationForm.BALANCE and len(self.operands) == 3

    def in_order_of_time(self, numbers: "NumberColumns") -> Sequence[int]:
        """The indices of the lines, in the order in which a running balance takes them."""
        indices = range(len(numbers.rows))
        return indices[::-1] if self.is_newest_first else indices

    def formula(self, columns: Mapping[int, LedgerColumn]) -> str:
        """Write it in the table's own headers."""
        result = columns[self.result].header
        plus = [columns[position].header for position in self.plus]
        minus = [columns[position].header for position in self.minus]
        if len(plus) > _MOST_TERMS_SHOWN:
            plus = [plus[0], "…", plus[-1]]
        text = " − ".join([" + ".join(plus), *minus])
        if self.form is RelationForm.RUNNING:
            sign = "+" if minus else "±"
            text = f"{result}↑ {sign} {text}"
        if self.factor is not None:
            if minus:
                text = f"({text})"
            text += f" × {columns[self.factor].header}"
        if self.scale != 1:
            rounded_scale = float(f"{self.scale:.4g}")
            text += f" × {format_number(rounded_scale)}"
        return f"{text} = {result}"


class NumberColumns:
    """Some rows of a table, as columns of numbers. A column is read when it is first asked for.

    Each of these takes the position of a column: `cells` gives its cells, `stated` its numbers with
    None for a blank, `values` its numbers as they enter a relation, and `step` its last digit.
    """

    def __init__(
        self,
        rows: Sequence[int],
        cells: Callable[[int], Sequence[object]],
        read: Callable[[Sequence[object]], list[float | None]],
        accounts: Sequence[object] = (),
    ) -> None:
        """`accounts` has for each row its table or heading, across which no balance runs."""
        self.rows = rows
        self.cells = cells
        self.accounts = accounts or [None] * len(rows)
        self.stated = functools.cache(lambda position: read(cells(position)))
        self.values = functools.cache(self._values)
        self.step = functools.cache(self._step)

    def accounts_by(self, keys: Sequence[int]) -> list[object]:
        """Each row's account, where the columns at `keys` tell one from another."""
        return list(zip(self.accounts, *map(self.cells, keys), strict=True))

    def _values(self, position: int) -> list[float]:
        """A blank is 0. A column such as SAP's issues, which is all negative, loses its sign."""
        values = [value or 0.0 for value in self.stated(position)]
        if max(values, default=0) <= 0:
            return [-value for value in values]
        return values

    def _step(self, position: int) -> float:
        """What the column is rounded to."""
        return min(map(last_digit, self.values(position)[:_ROWS_FOR_DIGITS]), default=1)


@attrs.frozen
class BrokenLine:
    """A line on which a relation does not hold."""

    index: int
    stated: float
    expected: float


@attrs.frozen
class RelationTrial:
    """How a relation fared. Lines that say nothing about it are in neither list."""

    relation: Relation
    held: Sequence[int]
    """Indices into the rows of the `NumberColumns`."""
    broken: Sequence[BrokenLine]
    digits: int
    """The significant digits of the results that held, between them."""

    @property
    def is_telling(self) -> bool:
        """Whether it holds too often, and in too many digits, to be chance."""
        if self.broken and len(self.held) < max(2, 1.5 * len(self.broken)):
            return False
        return self.digits >= _TELLING_DIGITS


def try_out(relation: Relation, numbers: NumberColumns, *, slack: float = 0.0) -> RelationTrial:
    """Try a relation on each line.

    `slack` is a share of the result by which a line may be off, beyond its rounding.
    """
    is_sum = relation.factor is None and relation.form is not RelationForm.PROPORTION
    rounding_of_sum = _HALF_A_STEP * sum(map(numbers.step, relation.positions))
    held = []
    broken = []
    for index, stated, expected in _lines(relation, numbers):
        error = abs(stated - expected)
        if error <= 1e-6:
            held.append(index)
            continue
        size = max(abs(stated), abs(expected))
        if is_sum:
            allowed = min(rounding_of_sum, _MOST_ERROR_OF_SUM * size)
        else:
            rounding = _rounding_of_product(relation, numbers, index, size)
            allowed = min(rounding, _MOST_ERROR_OF_PRODUCT * size)
        if error > max(allowed, slack * size):
            broken.append(BrokenLine(index, stated, expected))
        else:
            held.append(index)

    results = numbers.values(relation.result)
    distinct = {results[index] for index in held[:_ROWS_FOR_DIGITS]}
    return RelationTrial(relation, held, broken, digits=sum(map(significant_digits, distinct)))


def _rounding_of_product(
    relation: Relation, numbers: NumberColumns, index: int, size: float
) -> float:
    """The relative errors of the factors add up."""
    share = 0.0
    for position in relation.operands:
        value = numbers.values(position)[index]
        if value:
            share += numbers.step(position) / abs(value)
    return _HALF_A_STEP * (numbers.step(relation.result) + share * size)


def _lines(relation: Relation, numbers: NumberColumns) -> Iterator[tuple[int, float, float]]:
    """Each line that puts the relation to the test: what it states, and what it should."""
    net: list[float] = list(map(sum, zip(*map(numbers.values, relation.plus), strict=True)))
    for position in relation.minus:
        net = [value - less for value, less in zip(net, numbers.values(position), strict=True)]
    if relation.form is RelationForm.RUNNING:
        yield from _running_lines(relation, numbers, net)
        return

    results = numbers.values(relation.result)
    if relation.form in (RelationForm.SUM, RelationForm.BALANCE):
        first = numbers.values(relation.plus[0])
        for index, stated in enumerate(numbers.stated(relation.result)):
            if stated is not None and (stated or net[index] or first[index]):
                yield index, results[index], net[index]
        return

    factors = [1.0] * len(net)
    if relation.factor is not None:
        factors = numbers.values(relation.factor)
    for index, (stated, value, factor) in enumerate(zip(results, net, factors, strict=True)):
        # A return may have its minus sign on the quantity or on the money alone.
        if stated and value and factor:
            yield index, abs(stated), abs(value * factor * relation.scale)


def _running_lines(
    relation: Relation, numbers: NumberColumns, net: Sequence[float]
) -> Iterator[tuple[int, float, float]]:
    accounts = numbers.accounts_by(relation.keys)
    stated = numbers.stated(relation.result)
    balances: dict[object, float] = {}
    for index in relation.in_order_of_time(numbers):
        before = balances.get(accounts[index])
        balance = stated[index]
        if balance is None:
            # Some books strike the balance only at the end of a day.
            if before is not None:
                balances[accounts[index]] = before + net[index]
            continue
        balances[accounts[index]] = balance
        if before is None or not net[index]:
            continue
        # A single column of quantities may leave the direction to another column.
        is_outward = not relation.minus and (balance - before) * net[index] < 0
        change = -net[index] if is_outward else net[index]
        yield index, balance, before + change
