"""The user's rows of one name: parts that add up, or suppliers that have shares."""

import collections
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import attrs

from cfp.base.figures import percent
from cfp.base.names import name_key
from cfp.base.problems import Finding, Level, StudyError
from cfp.base.translations import words
from cfp.builtin.library.gwp import ipcc_characterization
from cfp.model.factor import Factor
from cfp.model.tables.factors import FactorRow
from cfp.units.gases import CO2E

_SHARES_MAY_MISS = 0.0005
_MOST_FIGURES_SHOWN = 5
_LEAST_AS_TOTAL = 0.8
_MOST_AS_TOTAL = 1.25
"""The range of a CO2e figure over that of the gases beside it, where it is their total."""


def rows_by_supplier(rows: Sequence[FactorRow]) -> list[list[FactorRow]]:
    """Rows with shares, by `supplier`, else by source. A repeated part begins another supplier."""
    groups: dict[tuple[str, int], list[FactorRow]] = collections.defaultdict(list)
    seen: collections.Counter[object] = collections.Counter()
    for row in rows:
        who = name_key(row.supplier or row.source)
        part = who, row.unit.gas, row.origin or "fossil", row.covers, row.component, row.year
        repeat = 0 if row.supplier else seen[part]
        groups[who, repeat].append(row)
        seen[part] += 1
    return list(groups.values())


def shares_add_up(suppliers: Sequence[Sequence[FactorRow]]) -> bool:
    """Whether each supplier has one share, and together they have the whole."""
    if any(len(_shares(rows)) != 1 for rows in suppliers):
        return False
    return abs(_sum_of_shares(suppliers) - 1) <= _SHARES_MAY_MISS


def each_year_is_whole(rows: Sequence[FactorRow]) -> bool:
    """Whether there are several years, and each has one figure or shares that add up."""
    years: dict[int | None, list[FactorRow]] = collections.defaultdict(list)
    for row in rows:
        years[row.year].append(row)
    if None in years or len(years) < 2:
        return False
    return all(
        not _shares(of_year) or shares_add_up(rows_by_supplier(of_year))
        for of_year in years.values()
    )


def _shares(rows: Sequence[FactorRow]) -> set[float]:
    return {row.share for row in rows if row.share is not None}


def _sum_of_shares(suppliers: Sequence[Sequence[FactorRow]]) -> float:
    return math.fsum(max(_shares(rows), default=0.0) for rows in suppliers)


def weight_by_shares(
    suppliers: Sequence[Sequence[FactorRow]], factor_of: Mapping[int, Factor]
) -> Iterator[Factor]:
    """Each supplier's factors at its share. `factor_of` has each row's, by the row's `id`."""
    whole = _sum_of_shares(suppliers)
    if not shares_add_up(suppliers):
        first = suppliers[0][0]
        at = first.at.in_column("share")
        raise StudyError([words.problem("sums.shares", at, name=first.name, sum=percent(whole, 6))])
    for number, rows in enumerate(suppliers):
        share = max(_shares(rows)) / whole
        for row in rows:
            factor = factor_of[id(row)]
            yield attrs.evolve(
                factor,
                quantity=attrs.evolve(factor.quantity, value=factor.quantity.value * share),
                derivation=f"{factor.quantity} × {percent(share, 8)}",
                share=share,
                supplier=number,
            )


def doubts_about_sum(rows: Sequence[FactorRow]) -> Iterator[tuple[FactorRow, Finding]]:
    """Findings, each with its row, where rows that are added up look like figures for one thing."""
    in_tables = [row for row in rows if row.at.table]
    rows = [row for row in in_tables if row.covers != "treatment"] or in_tables
    parts: dict[object, list[FactorRow]] = collections.defaultdict(list)
    for row in rows:
        parts[row.origin or "fossil", row.value < 0, row.covers, row.component].append(row)
    repeats_a_gas = any(len({row.unit.gas for row in part}) < len(part) for part in parts.values())
    suppliers = {name_key(row.supplier) for row in rows if row.supplier and not row.component}
    if repeats_a_gas or len(suppliers) > 1 or _has_life_cycle_beside_step(rows):
        figures = [f"{row.value:g} {row.unit}" for row in rows[:_MOST_FIGURES_SHOWN]]
        if len(rows) > _MOST_FIGURES_SHOWN:
            figures.append("…")
        yield _doubt(rows[0], "error", "sums.two_factors", figures=figures)
        return
    if _has_total_beside_parts(rows):
        yield _doubt(rows[0], "warning", "settling.factor_overlap")
    for part in parts.values():
        ratio = _total_over_gases(part)
        if ratio >= _LEAST_AS_TOTAL:
            level: Level = "error" if ratio <= _MOST_AS_TOTAL else "warning"
            yield _doubt(part[0], level, "sums.factor_total")


def _doubt(row: FactorRow, level: Level, key: str, **values: Any) -> tuple[FactorRow, Finding]:
    return row, words.finding("factor.sum", level, key, name=row.name, **values)


def _has_life_cycle_beside_step(rows: Sequence[FactorRow]) -> bool:
    """Whether a figure for the whole life cycle stands beside another for the very same gas."""
    covers = {row.covers for row in rows}
    gases = {(row.unit.gas, row.origin) for row in rows}
    return "life_cycle" in covers and len(covers) > 1 and len(gases) == 1


def _has_total_beside_parts(rows: Sequence[FactorRow]) -> bool:
    """Whether a row that does not say which part it is stands beside one of its gas that does."""
    is_labelled: dict[object, set[bool]] = collections.defaultdict(set)
    for row in rows:
        subject = row.unit.gas, row.origin or "fossil", row.value < 0
        is_labelled[subject].add(bool(row.covers or row.component))
    return any(len(answers) > 1 for answers in is_labelled.values())


def _total_over_gases(rows: Sequence[FactorRow]) -> float:
    """The rows in CO2e over the rows of single gases. Zero where they cannot be compared."""
    dimensions = {row.unit.per and row.unit.per.dimension for row in rows}
    if len(rows) < 2 or len(dimensions) > 1:
        return 0.0
    table = ipcc_characterization("AR6").gwp100
    total = 0.0
    gases = 0.0
    for row in rows:
        kg = row.value * row.unit.mass.scale
        if row.unit.per:
            kg /= row.unit.per.scale
        kg_co2e = kg * (table.of(row.unit.gas, row.origin or "fossil") or 0)
        if row.unit.gas == CO2E:
            total += kg_co2e
        else:
            gases += kg_co2e
    if not gases:
        return 0.0
    return total / gases
