"""A row that was entered twice, and a month that is out of line with the others."""

import collections
import itertools
import math
from collections.abc import Iterator, Sequence
from typing import TypeAlias

import attrs

from cfp.base.caching import cache_per_object
from cfp.base.columnar import cells, without
from cfp.base.figures import exact, figure
from cfp.base.problems import Finding
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.plant_data import PlantData
from cfp.builtin.iso14067.checks.verdict_evidence import Outcome, on_count
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.transport import Transport
from cfp.builtin.iso14067.tables.treatment import Recycling, Wastewater
from cfp.model.study import Study
from cfp.model.tables.activity import Activity

_MONTHS_IN_A_YEAR = 12
_FEWEST_COMPARED = 4
_FEWEST_SUMMED = 3
_SAME_SUM = 0.001
_TIMES_ABOVE = 8.0
_TIMES_BELOW = 500.0
_WHOLE_YEAR = vocabulary.term("sums.year_as_month")

_NamedRow: TypeAlias = Flow | Transport | Recycling


def check_twins(plant: PlantData) -> Iterator[Outcome]:
    study = plant.study
    for rows in _namesakes(study):
        yield from _find_twins(rows, rows[0].name)
    wastewater = study.rows(Wastewater)
    yield from _find_twins(wastewater, words("rules.wastewater"))
    count = sum(map(len, _named_tables(study))) + len(wastewater)
    yield on_count("row.repeated", "repeats", count=count)


def check_year_beside_months(plant: PlantData) -> Iterator[Finding]:
    for rows in _namesakes(plant.study):
        for row in _sums_of_months(rows):
            at = row.at.in_column("month")
            yield words.finding("sum.once", "warning", "unusual.year", at, name=row.name)


def check_odd_months(plant: PlantData) -> Iterator[Finding]:
    for rows in _namesakes(plant.study):
        months = _monthly(rows)
        # A year's sum among the months would stand out too, and has a finding of its own.
        if len(months) < _FEWEST_COMPARED or not _are_comparable(months) or _sums_of_months(rows):
            continue
        months.sort(key=_size)
        times_above = _size(months[-1]) / _size(months[-2])
        if times_above >= _TIMES_ABOVE:
            yield _odd_month("rules.month_above", months[-1], times_above)
        times_below = _size(months[1]) / _size(months[0])
        if times_below >= _TIMES_BELOW:
            finding = _odd_month("rules.month_below", months[0], times_below)
            yield attrs.evolve(finding, scale=times_below)


def _named_tables(study: Study) -> list[Sequence[_NamedRow]]:
    # A sector may derive rows of flows from a table in which like rows are meant.
    others = {rows[0].at.table for name, rows in study.tables.items() if rows and name != "flows"}
    flows = study.rows(Flow)
    derived = itertools.compress(flows, cells(flows, "derivation"))
    typed = without(flows, (row for row in derived if row.at.table in others))
    return [typed, study.rows(Transport), study.rows(Recycling)]


@cache_per_object
def _namesakes(study: Study) -> list[list[_NamedRow]]:
    """The groups of two or more rows of one table that share their process, product and name."""
    groups: list[list[_NamedRow]] = []
    for rows in _named_tables(study):
        # In a long table, hashes rule most rows out without a list for each.
        columns = [cells(rows, column) for column in ("process", "product", "name")]
        hashes = list(map(hash, zip(*columns, strict=True)))
        repeated = {key for key, count in collections.Counter(hashes).items() if count > 1}
        by_name: dict[object, list[_NamedRow]] = collections.defaultdict(list)
        for row in itertools.compress(rows, map(repeated.__contains__, hashes)):
            by_name[row.process, row.product, row.name].append(row)
        groups += [group for group in by_name.values() if len(group) > 1]
    return groups


def _find_twins(rows: Sequence[Activity], name: Phrase) -> Iterator[Finding]:
    """Exactly two equal rows. Three or more are a series."""
    # So many rows without months are a list of deliveries, in which like loads are usual.
    if len(rows) > _MONTHS_IN_A_YEAR and not any(row.month for row in rows):
        return
    alike: dict[object, list[Activity]] = collections.defaultdict(list)
    for row in rows:
        alike[row.month, getattr(row, "amount", None), row.note].append(row)
    for group in alike.values():
        if len(group) != 2:
            continue
        first, second = group
        if first == second and not _may_rightly_repeat(first):
            yield words.finding(
                "row.repeated", "warning", "rules.twin", second.at, name=name, other=first.at
            )


def _may_rightly_repeat(row: Activity) -> bool:
    """Whether the row says how it counts, is zero, or is a round figure that cites nothing."""
    if isinstance(row, Flow) and row.counting is not None:
        return True
    amount = getattr(row, "amount", None)
    if amount is None:
        return False
    digits = exact(amount).replace(".", "").strip("0")
    is_round = len(digits) == 1
    return not digits or (is_round and not row.source and not row.month)


def _sums_of_months(rows: list[_NamedRow]) -> list[_NamedRow]:
    """The rows whose month says that they are a sum, or whose amount is that of all the others."""
    months = _monthly(rows)
    if len(months) < _FEWEST_SUMMED or not _are_comparable(rows):
        return []
    additional = [row for row in rows if not _says_how_it_counts(row)]
    if len(additional) <= _FEWEST_SUMMED:
        return []
    whole = sum(map(_size, additional))

    def is_sum(row: _NamedRow) -> bool:
        if row.month and _WHOLE_YEAR.find(row.month):
            return True
        # Among a few months, one may equal the others by chance.
        if row.month and len(months) <= _MONTHS_IN_A_YEAR:
            return False
        return math.isclose(_size(row), whole - _size(row), rel_tol=_SAME_SUM)

    return [row for row in additional if row.amount and is_sum(row)]


def _odd_month(key: str, row: _NamedRow, times: float) -> Finding:
    return words.finding(
        "plausibility",
        "warning",
        key,
        row.at,
        name=row.name,
        month=row.month,
        times=figure(times, 2),
    )


def _monthly(rows: list[_NamedRow]) -> list[_NamedRow]:
    return [row for row in rows if row.month and row.amount]


def _are_comparable(rows: list[_NamedRow]) -> bool:
    return len({row.unit.dimension for row in rows}) == 1


def _size(row: _NamedRow) -> float:
    return row.amount * row.unit.scale


def _says_how_it_counts(row: _NamedRow) -> bool:
    return isinstance(row, Flow) and bool(row.counting or row.part_of)
