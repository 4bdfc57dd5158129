"""Finding a table's arithmetic from its figures alone, whatever its headers say.

A few full lines suggest relations, and each is then tried on all the lines of the sample.
"""

import bisect
import itertools
import math
from collections.abc import Iterator, Sequence

from cfp_import.ledgers.proof.relations import Form, Numbers, Outcome, Relation, try_out

_MOST_COLUMNS = 40
_MOST_SEEDS = 6
_MOST_CANDIDATES = 500
_SCALES = (1.0, 1e-3, 1e3, 1e-4, 1e4)
"""A price may be per tonne where the quantity is in kg, and money may be in 万元."""
_NEAR = 2e-3

_Seed = dict[int, float]
"""One line's figures, by position."""


def find_relations(
    numbers: Numbers, positions: Sequence[int], account_keys: Sequence[tuple[int, ...]]
) -> list[Relation]:
    """`account_keys` are the sets of columns by which a running balance may be kept."""
    filled = [position for position in positions if any(numbers.values(position))][:_MOST_COLUMNS]
    if len(filled) < 2:
        return []
    seeds = _seeds(numbers, filled)
    found = []
    for suggest in (_sums, _balances, _runs, _products, _readings, _proportions):
        suggested = (relation for seed in seeds for relation in suggest(seed))
        for relation in itertools.islice(dict.fromkeys(suggested), _MOST_CANDIDATES):
            if _is_real(try_out(relation, numbers), numbers):
                found.append(relation)
    # Two balances side by side, of quantities and of money, also add up to one long one.
    balances = [set(one.positions) for one in found if one.form is Form.BALANCE]
    found = [one for one in found if not any(short < set(one.positions) for short in balances)]
    return found + _running_balances(numbers, filled, account_keys)


def _seeds(numbers: Numbers, positions: Sequence[int]) -> list[_Seed]:
    """The fullest lines, and others that fill a column which those leave empty."""
    columns = map(numbers.values, positions)
    lines = [dict(zip(positions, line, strict=True)) for line in zip(*columns, strict=True)]
    lines.sort(key=lambda line: -sum(map(bool, line.values())))
    seeds = lines[:2]
    for line in lines[2:]:
        is_new = any(line[p] and not any(seed[p] for seed in seeds) for p in positions)
        if is_new and len(seeds) < _MOST_SEEDS:
            seeds.append(line)
    return seeds


def _is_real(outcome: Outcome, numbers: Numbers) -> bool:
    """Each column must matter: one that is mostly 0 would else fit into any sum."""
    # One line of a balance proves nothing, but is enough to suggest which column is which.
    is_suggestive = outcome.relation.form is Form.BALANCE and outcome.digits and not outcome.broken
    if not outcome.is_telling and not (is_suggestive and len(outcome.relation.operands) == 3):
        return False
    for position in outcome.relation.operands:
        values = numbers.values(position)
        held = sum(bool(values[index]) for index in outcome.held)
        if held < max(1, sum(bool(values[fault.index]) for fault in outcome.broken)):
            return False
    if outcome.relation.form is Form.PROPORTION:
        values = numbers.values(outcome.relation.result)
        distinct = {values[index] for index in outcome.held}
        return len(distinct) >= 3 and len(outcome.held) >= 4 * len(outcome.broken)
    return True


def _is_near(one: float, other: float) -> bool:
    return abs(one - other) <= _NEAR * max(abs(one), abs(other))


class _Lookup:
    """The columns of a line whose figure is near a given one."""

    def __init__(self, seed: _Seed) -> None:
        self._sorted = sorted((abs(value), position) for position, value in seed.items() if value)

    def near(self, value: float, share: float = _NEAR) -> list[int]:
        start = bisect.bisect_left(self._sorted, (abs(value) * (1 - share),))
        end = bisect.bisect_left(self._sorted, (abs(value) * (1 + share),))
        return [position for _, position in self._sorted[start:end]]


def _pairs(seed: _Seed) -> Iterator[tuple[int, int]]:
    return itertools.combinations((position for position in seed if seed[position]), 2)


def _sums(seed: _Seed) -> Iterator[Relation]:
    lookup = _Lookup(seed)
    for pair in _pairs(seed):
        for result in lookup.near(seed[pair[0]] + seed[pair[1]]):
            if result not in pair:
                yield Relation(Form.SUM, result, pair)


def _balances(seed: _Seed) -> Iterator[Relation]:
    """Two pairs with one sum. As books are laid out, the first column is the opening stock."""
    sums = sorted((seed[a] + seed[b], (a, b)) for a, b in itertools.combinations(seed, 2))
    for index, (total, pair) in enumerate(sums):
        for other_total, other in itertools.islice(sums, index + 1, index + 20):
            if not total or not _is_near(total, other_total):
                break
            if len({*pair, *other}) == 4:
                plus, (minus, result) = sorted((pair, other))
                yield Relation(Form.BALANCE, result, plus, (minus,))


def _runs(seed: _Seed) -> Iterator[Relation]:
    """Longer sums and balances, of neighbouring columns or of every second or third."""
    positions = list(seed)
    for stride in (1, 2, 3):
        for start in range(len(positions)):
            run = positions[start::stride]
            sums = [0.0, *itertools.accumulate(seed[position] for position in run)]
            for last in range(3, len(run)):
                if not seed[run[0]] or not seed[run[last]]:
                    continue
                whole = sums[last + 1]
                if _is_near(2 * sums[1], whole):
                    yield Relation(Form.SUM, run[0], tuple(run[1 : last + 1]))
                if _is_near(2 * sums[last], whole):
                    yield Relation(Form.SUM, run[last], tuple(run[:last]))
                for split in range(2, last) if 3 < last < 9 else ():
                    if _is_near(2 * sums[split], whole):
                        plus = tuple(run[:split])
                        yield Relation(Form.BALANCE, run[last], plus, tuple(run[split:last]))


def _products(seed: _Seed) -> Iterator[Relation]:
    lookup = _Lookup(seed)
    for first, second in _pairs(seed):
        for scale in _SCALES:
            for result in lookup.near(seed[first] * seed[second] * scale, 0.01):
                if result not in (first, second):
                    yield Relation(Form.PRODUCT, result, (first,), factor=second, scale=scale)


def _readings(seed: _Seed) -> Iterator[Relation]:
    lookup = _Lookup(seed)
    multipliers = [p for p, value in seed.items() if value > 1 and value.is_integer()]
    for pair in _pairs(seed):
        low, high = sorted(pair, key=seed.__getitem__)
        for factor in multipliers:
            for result in lookup.near((seed[high] - seed[low]) * seed[factor]):
                if len({low, high, factor, result}) == 4:
                    yield Relation(Form.READINGS, result, (high,), (low,), factor)


def _proportions(seed: _Seed) -> Iterator[Relation]:
    for first, second in _pairs(seed):
        scale = abs(seed[second] / seed[first])
        if math.isfinite(scale) and second - first < 4:
            yield Relation(Form.PROPORTION, second, (first,), scale=scale)


def _running_balances(
    numbers: Numbers, positions: Sequence[int], account_keys: Sequence[tuple[int, ...]]
) -> list[Relation]:
    found = []
    for result in positions:
        outcomes = [
            try_out(relation, numbers)
            for keys in account_keys
            for is_newest_first in (False, True)
            for relation in _runnings(numbers, positions, result, keys, is_newest_first)
        ]
        real = [outcome for outcome in outcomes if _is_real(outcome, numbers)]
        if real:
            best = max(real, key=lambda one: (len(one.held), -len(one.broken)))
            found.append(best.relation)
    return found


def _runnings(
    numbers: Numbers,
    positions: Sequence[int],
    result: int,
    keys: tuple[int, ...],
    is_newest_first: bool,
) -> Iterator[Relation]:
    """The columns that have the figures by which `result` rises and falls."""
    accounts = list(zip(numbers.accounts, *map(numbers.cells, keys), strict=True))
    stated = numbers.stated(result)
    indices = range(len(accounts))
    last: dict[object, float] = {}
    rises: list[tuple[int, float]] = []
    falls: list[tuple[int, float]] = []
    for index in reversed(indices) if is_newest_first else indices:
        balance = stated[index]
        if balance is not None:
            change = balance - last.get(accounts[index], balance)
            last[accounts[index]] = balance
            if change:
                (rises if change > 0 else falls).append((index, abs(change)))

    def explaining(changes: list[tuple[int, float]]) -> list[int]:
        tried = changes[:8]
        return [
            position
            for position in positions
            if position != result
            and 2 * sum(_is_near(abs(numbers.values(position)[i]), size) for i, size in tried)
            >= max(1, len(tried))
        ]

    inward = explaining(rises)
    outward = explaining(falls)
    terms = [((plus,), (minus,)) for plus in inward for minus in outward if plus != minus]
    singles = [((one,), ()) for one in (*inward, *outward)]
    for plus, minus in [*terms, *singles]:
        yield Relation(
            Form.RUNNING, result, plus, minus, keys=keys, is_newest_first=is_newest_first
        )
