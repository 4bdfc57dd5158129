"""Finding a table's arithmetic from its figures alone, whatever its headers say.

A few full lines suggest relations, and each is then tried on all the lines of the sample.
"""

import bisect
import itertools
import math
from collections.abc import Iterator, Mapping, Sequence

import attrs

from cfp_import.ledgers.proof.relations import (
    NumberColumns,
    Relation,
    RelationForm,
    RelationTrial,
    try_out,
)

_MOST_COLUMNS = 40
_MOST_SEEDS = 6
_MOST_CANDIDATES = 500
_SCALES = (1.0, 1e-3, 1e3, 1e-4, 1e4)
"""A price may be per tonne where the quantity is in kg, and money may be in 万元."""
_NEAR = 2e-3
_NEAR_PRODUCT = 0.01
"""A price is rounded more coarsely than an amount."""
_MOST_PAIRS_ALIKE = 20
_LONGEST_BALANCE = 9
_FARTHEST_PROPORTION = 3
"""A column that mirrors another, as standard coal does a fuel, stands close to it."""
_CHANGES_TRIED = 8

_Seed = dict[int, float]
"""One line's figures, by position."""


def find_relations(
    numbers: NumberColumns, positions: Sequence[int], account_keys: Sequence[tuple[int, ...]]
) -> list[Relation]:
    """Find the relations that hold among the columns at `positions`.

    `account_keys` are the sets of columns by which a running balance may be kept.
    """
    filled = [position for position in positions if any(numbers.values(position))][:_MOST_COLUMNS]
    if len(filled) < 2:
        return []
    seeds = _seeds(numbers, filled)
    relations = []
    for suggest in (_sums, _balances, _runs, _products, _readings, _proportions):
        candidates = dict.fromkeys(relation for seed in seeds for relation in suggest(seed))
        for relation in itertools.islice(candidates, _MOST_CANDIDATES):
            if _is_real(try_out(relation, numbers), numbers):
                relations.append(relation)
    return _without_joined_balances(relations) + _running_balances(numbers, filled, account_keys)


def _without_joined_balances(relations: Sequence[Relation]) -> list[Relation]:
    """Two balances side by side, of quantities and of money, also add up to one long one."""
    balances = [
        set(relation.positions) for relation in relations if relation.form is RelationForm.BALANCE
    ]
    return [
        relation
        for relation in relations
        if not any(balance < set(relation.positions) for balance in balances)
    ]


def _seeds(numbers: NumberColumns, positions: Sequence[int]) -> list[_Seed]:
    """The fullest lines, and others that fill a column which those leave empty."""
    columns = map(numbers.values, positions)
    lines = [dict(zip(positions, line, strict=True)) for line in zip(*columns, strict=True)]
    lines.sort(key=lambda line: -len(_filled_positions(line)))
    seeds = lines[:2]
    covered = {position for seed in seeds for position in _filled_positions(seed)}
    for line in lines[2:]:
        if len(seeds) < _MOST_SEEDS and not covered.issuperset(_filled_positions(line)):
            seeds.append(line)
            covered.update(_filled_positions(line))
    return seeds


def _filled_positions(line: _Seed) -> list[int]:
    return [position for position, value in line.items() if value]


def _is_real(trial: RelationTrial, numbers: NumberColumns) -> bool:
    """Whether a relation holds by design, and not by chance."""
    relation = trial.relation
    # One line of a balance proves nothing, but is enough to suggest which column is which.
    is_suggestive = relation.is_plain_balance and trial.digits and not trial.broken
    if not trial.is_telling and not is_suggestive:
        return False
    # Each column must matter: one that is mostly 0 would else fit into any sum.
    for position in relation.operands:
        values = numbers.values(position)
        held = sum(bool(values[index]) for index in trial.held)
        broken = sum(bool(values[line.index]) for line in trial.broken)
        if held < max(1, broken):
            return False
    if relation.form is RelationForm.PROPORTION:
        # Its scale was taken from a line, so it needs more lines to bear it out.
        values = numbers.values(relation.result)
        distinct = {values[index] for index in trial.held}
        return len(distinct) >= 3 and len(trial.held) >= 4 * len(trial.broken)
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
    return itertools.combinations(_filled_positions(seed), 2)


def _sums(seed: _Seed) -> Iterator[Relation]:
    lookup = _Lookup(seed)
    for first, second in _pairs(seed):
        for result in lookup.near(seed[first] + seed[second]):
            if result not in (first, second):
                yield Relation(RelationForm.SUM, result, (first, second))


def _balances(seed: _Seed) -> Iterator[Relation]:
    """Two pairs with one sum. As books are laid out, the first column is the opening stock."""
    sums = sorted((seed[a] + seed[b], (a, b)) for a, b in itertools.combinations(seed, 2))
    for index, (total, pair) in enumerate(sums):
        for other_total, other in itertools.islice(sums, index + 1, index + _MOST_PAIRS_ALIKE):
            if not total or not _is_near(total, other_total):
                break
            if len({*pair, *other}) == 4:
                plus, (minus, result) = sorted((pair, other))
                yield Relation(RelationForm.BALANCE, result, plus, (minus,))


def _runs(seed: _Seed) -> Iterator[Relation]:
    """Longer sums and balances, of neighbouring columns or of every second or third."""
    positions = tuple(seed)
    # A summary may have a price and money beside each quantity.
    for stride in (1, 2, 3):
        for start in range(len(positions)):
            if seed[positions[start]]:
                yield from _runs_from_first(seed, positions[start::stride])


def _runs_from_first(seed: _Seed, run: tuple[int, ...]) -> Iterator[Relation]:
    """Where the columns up to some point make half of the whole, they equal the others."""
    sums = [0.0, *itertools.accumulate(seed[position] for position in run)]
    for last in range(3, len(run)):
        if not seed[run[last]]:
            continue
        whole = sums[last + 1]
        if _is_near(2 * sums[1], whole):
            yield Relation(RelationForm.SUM, run[0], run[1 : last + 1])
        if _is_near(2 * sums[last], whole):
            yield Relation(RelationForm.SUM, run[last], run[:last])
        if not 3 < last < _LONGEST_BALANCE:
            continue
        for split in range(2, last):
            if _is_near(2 * sums[split], whole):
                yield Relation(
                    RelationForm.BALANCE, run[last], plus=run[:split], minus=run[split:last]
                )


def _products(seed: _Seed) -> Iterator[Relation]:
    lookup = _Lookup(seed)
    for first, second in _pairs(seed):
        for scale in _SCALES:
            for result in lookup.near(seed[first] * seed[second] * scale, share=_NEAR_PRODUCT):
                if result not in (first, second):
                    yield Relation(
                        RelationForm.PRODUCT, result, (first,), factor=second, scale=scale
                    )


def _readings(seed: _Seed) -> Iterator[Relation]:
    lookup = _Lookup(seed)
    multipliers = [p for p, value in seed.items() if value > 1 and value.is_integer()]
    for pair in _pairs(seed):
        low, high = sorted(pair, key=seed.__getitem__)
        for factor in multipliers:
            for result in lookup.near((seed[high] - seed[low]) * seed[factor]):
                if len({low, high, factor, result}) == 4:
                    yield Relation(
                        RelationForm.READINGS, result, plus=(high,), minus=(low,), factor=factor
                    )


def _proportions(seed: _Seed) -> Iterator[Relation]:
    for first, second in _pairs(seed):
        scale = abs(seed[second] / seed[first])
        if math.isfinite(scale) and second - first <= _FARTHEST_PROPORTION:
            yield Relation(RelationForm.PROPORTION, second, (first,), scale=scale)


def _running_balances(
    numbers: NumberColumns, positions: Sequence[int], account_keys: Sequence[tuple[int, ...]]
) -> list[Relation]:
    """For each column, the running balance that explains most of its lines, if any does."""
    relations = []
    for result in positions:
        others = [position for position in positions if position != result]
        candidates: list[Relation] = []
        for keys, is_newest_first in itertools.product(account_keys, (False, True)):
            bare = Relation(
                RelationForm.RUNNING, result, (), keys=keys, is_newest_first=is_newest_first
            )
            candidates += _with_running_terms(bare, numbers, others)
        trials = (try_out(relation, numbers) for relation in candidates)
        real = [trial for trial in trials if _is_real(trial, numbers)]
        if real:
            best = max(real, key=lambda trial: (len(trial.held), -len(trial.broken)))
            relations.append(best.relation)
    return relations


def _with_running_terms(
    bare: Relation, numbers: NumberColumns, positions: Sequence[int]
) -> Iterator[Relation]:
    """Complete a running balance with the columns by whose figures it rises and falls."""
    accounts = numbers.accounts_by(bare.keys)
    balances = numbers.stated(bare.result)
    last: dict[object, float] = {}
    rises: dict[int, float] = {}
    falls: dict[int, float] = {}
    for index in bare.in_order_of_time(numbers):
        balance = balances[index]
        if balance is None:
            continue
        change = balance - last.get(accounts[index], balance)
        last[accounts[index]] = balance
        if change > 0:
            rises[index] = change
        elif change < 0:
            falls[index] = -change

    inward = [position for position in positions if _explains(numbers.values(position), rises)]
    outward = [position for position in positions if _explains(numbers.values(position), falls)]
    for plus, minus in itertools.product(inward, outward):
        if plus != minus:
            yield attrs.evolve(bare, plus=(plus,), minus=(minus,))
    for position in (*inward, *outward):
        yield attrs.evolve(bare, plus=(position,))


def _explains(values: Sequence[float], changes: Mapping[int, float]) -> bool:
    """Whether a column has at least half of the first few changes, which are by index."""
    tried = list(itertools.islice(changes.items(), _CHANGES_TRIED))
    matches = sum(_is_near(abs(values[index]), change) for index, change in tried)
    return matches > 0 and 2 * matches >= len(tried)
