"""A row that was entered twice, and a month that is out of line with the others."""

import collections
import itertools
import math
from collections.abc import Iterator, Sequence

import attrs

from cfp.base.columnar import cells, without
from cfp.base.figures import exact, figure
from cfp.base.problems import Finding
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.norms import Outcome, stated
from cfp.builtin.iso14067.tables.flows import Flow, Transport
from cfp.builtin.iso14067.tables.treatment import Recycling, Wastewater
from cfp.model.study import Study
from cfp.model.tables.activity import Activity

_MOST_OF_A_NAME = 12
"""More rows of one name are a list of deliveries, in which like loads are usual."""
_LEAST_MONTHS = 4
_LEAST_SUMMED, _CLOSE = 3, 0.001
_WHOLE_YEAR = vocabulary.term("sums.year_as_month")
_ABOVE, _BELOW = 8.0, 500.0

_Named = Flow | Transport | Recycling


def repeat_checks(study: Study) -> Iterator[Outcome]:
    # A sector may derive rows of flows from a table in which like rows are meant.
    others = {rows[0].at.table for name, rows in study.tables.items() if rows and name != "flows"}
    every = study.rows(Flow)
    derived = itertools.compress(every, cells(every, "derivation"))
    flows = without(every, (row for row in derived if row.at.table in others))
    tables: list[Sequence[_Named]] = [flows, study.rows(Transport), study.rows(Recycling)]
    for rows in tables:
        for like in _namesakes(rows):
            yield from _twins(like, like[0].name)
            monthly = [row for row in like if row.month and row.amount]
            yield from list(_year_beside_months(like, monthly)) or _odd_month(monthly)
    water = study.rows(Wastewater)
    yield from _twins(water, words("checks.wastewater"))
    yield stated("row.repeated", "met", "repeats", count=sum(map(len, (*tables, water))))


def _namesakes(rows: Sequence[_Named]) -> list[list[_Named]]:
    """The rows that share their process, product and name. Hashes rule most out at once."""
    columns = (cells(rows, name) for name in ("process", "product", "name"))
    hashes = list(map(hash, zip(*columns, strict=True)))
    repeated = {key for key, count in collections.Counter(hashes).items() if count > 1}
    named: dict[tuple[object, ...], list[_Named]] = collections.defaultdict(list)
    for row in itertools.compress(rows, map(repeated.__contains__, hashes)):
        named[row.process, row.product, row.name].append(row)
    return [like for like in named.values() if len(like) > 1]


def _twins(rows: Sequence[Activity], name: object) -> Iterator[Finding]:
    """Three or more equal rows are a series. So may two be, if they are round and cite nothing."""
    dated = any(row.month for row in rows)
    if len(rows) > _MOST_OF_A_NAME and not dated:
        return
    equal: dict[object, list[Activity]] = collections.defaultdict(list)
    for row in rows:
        equal[row.month, getattr(row, "amount", None), row.note].append(row)
    for first, *same in equal.values():
        if len(same) == 1 and first == same[0] and _is_telling(first):
            yield words.finding(
                "row.repeated", "warning", "checks.twin", same[0].at, name=name, other=first.at
            )


def _is_telling(row: Activity) -> bool:
    digits = exact(getattr(row, "amount", 11.0)).replace(".", "").strip("0")
    is_meant = isinstance(row, Flow) and row.counting is not None
    return bool(digits) and not is_meant and bool(row.source or row.month or len(digits) > 1)


def _year_beside_months(rows: list[_Named], monthly: list[_Named]) -> Iterator[Finding]:
    """A row whose month says that it is a sum, or whose amount is that of the months together."""
    if len(monthly) < _LEAST_SUMMED or len({row.unit.dimension for row in rows}) > 1:
        return
    sizes = [(r.amount * r.unit.scale, r) for r in rows if not _is_settled(r)]
    whole = sum(size for size, _ in sizes)
    for size, row in sizes if len(sizes) > _LEAST_SUMMED else ():
        # Among a few months, one may equal the others by chance.
        may_be_sum = not row.month or len(monthly) > _MOST_OF_A_NAME
        is_sum = may_be_sum and math.isclose(size, whole - size, rel_tol=_CLOSE)
        if size and (is_sum or (row.month and _WHOLE_YEAR.find(row.month))):
            at = row.at.in_column("month")
            yield words.finding("sum.once", "warning", "unusual.year", at, name=row.name)


def _is_settled(row: _Named) -> bool:
    return isinstance(row, Flow) and bool(row.counting or row.part_of)


def _odd_month(rows: list[_Named]) -> Iterator[Finding]:
    if len(rows) < _LEAST_MONTHS or len({row.unit.dimension for row in rows}) > 1:
        return
    ranked = sorted(((row.amount * row.unit.scale, row) for row in rows), key=lambda pair: pair[0])
    ends = {"above": (ranked[-1], ranked[-2]), "below": (ranked[0], ranked[1])}
    for key, ((size, row), (nearest, _)) in ends.items():
        times = max(size / nearest, nearest / size)
        if times >= (_ABOVE if key == "above" else _BELOW):
            found = words.finding(
                "plausibility",
                "warning",
                f"checks.month_{key}",
                row.at,
                name=row.name,
                month=row.month,
                times=figure(times, 2),
            )
            yield attrs.evolve(found, scale=1.0 if key == "above" else times)
