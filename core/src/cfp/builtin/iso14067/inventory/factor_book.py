"""Finding the factor that a cell names: in the study, in the company's files, in the library."""

from collections.abc import Iterator, Sequence

import attrs

from cfp.base.names import name_key
from cfp.base.problems import Finding, Problem
from cfp.base.text import Phrase, joined
from cfp.base.translations import suggestion, words
from cfp.builtin.iso14067.inventory.factor_rows import (
    by_supplier,
    doubts_about_sum,
    each_year_is_whole,
    shares_add_up,
    weighted,
)
from cfp.builtin.iso14067.settlement.years import (
    Figure,
    is_ambiguous,
    may_be_lost,
    nearest_year,
    series_of,
)
from cfp.builtin.library.freight_words import may_mean
from cfp.model.factor import Factor, Tier
from cfp.model.formats import Edition
from cfp.model.inventory import Line
from cfp.model.library import Library
from cfp.model.library_entries import Entry
from cfp.model.study import Study
from cfp.model.tables.factors import FactorRow
from cfp.units.quantity import GasQuantity

_MOST_SUGGESTIONS = 100


class FactorBook:
    def __init__(self, study: Study, library: Library) -> None:
        self._library = library
        self._year = study.settings.period.year if study.settings.period else None
        self._period_cell = study.settings.at.in_column("period")
        self._own: dict[str, list[FactorRow]] = {}
        for rows in (*study.outside_factors, study.rows(FactorRow)):
            named: dict[str, list[FactorRow]] = {}
            for row in rows:
                named.setdefault(name_key(row.name), []).append(row)
            self._own.update(named)
        self._in_study = named.keys()
        self._rows: dict[str, FactorRow] = {}
        self.has_summed = False
        """Whether any factor that was used has several rows."""
        self._found: dict[tuple[str, tuple[str, ...]], tuple[Factor, ...] | None] = {}
        self._suggestions = 0
        self._findings: list[Finding] = []
        self._doubts: dict[str, dict[str, Finding]] = {}

    def has(self, name: str) -> bool:
        """Whether the study or the company's files have a factor of this name."""
        return name_key(name) in self._own

    def is_in_study(self, factor: Factor) -> bool:
        """Whether one of the user's factors is in the study's own table, and not in a file."""
        return name_key(str(factor.name)) in self._in_study

    def own(self, name: str, unfit: tuple[str, ...] = ()) -> tuple[Factor, ...] | None:
        """The factor of this name in the study or the company's files."""
        return self.find(name, unfit) if self.has(name) else None

    def find(self, name: str, unfit: tuple[str, ...] = ()) -> tuple[Factor, ...] | None:
        """The user's factor of this name, else the library's. `name@2023` picks a year.

        Rows that cover something `unfit` are passed over before a year is chosen, if others fit.
        """
        key = name_key(name), unfit
        if key not in self._found:
            self._found[key] = self._look_up(*key)
        return self._found[key]

    def findings_on(self, lines: Sequence[Line]) -> Iterator[Finding]:
        """What was noticed about the factors, each doubt at the rows that use its factor."""
        yield from dict.fromkeys(self._findings)
        for line in lines if self._doubts else ():
            for doubt in self._doubts.get(line.factor.key, {}).values():
                yield attrs.evolve(doubt, at=line.row.at.in_column("factor"))

    def may_suggest(self) -> bool:
        """Searching is slow, and nobody reads more than the first few suggestions."""
        self._suggestions += 1
        return self._suggestions <= _MOST_SUGGESTIONS

    def hint(self, name: str, groups: Sequence[str] = ()) -> Phrase:
        """Near matches among the user's factors and the library's, or those of some groups."""
        if not self.may_suggest():
            return ""
        entries = [e for e in self._library.entries.values() if not groups or e.group in groups]
        if "freight" in groups and (modes := [e.name for e in entries if may_mean(name, e.id)]):
            return words(
                "cells.did_you_mean", names=[joined("“", m, "”", between="") for m in modes]
            )
        known = [text for e in entries for text in (e.id, e.name.en, e.name.zh)]
        return suggestion(name, [*(rows[0].name for rows in self._own.values()), *known])

    def _look_up(self, key: str, unfit: tuple[str, ...]) -> tuple[Factor, ...] | None:
        name, at_sign, pinned = key.rpartition("@")
        if at_sign and key not in self._own:
            factors = [factor for factor in self._candidates(name) if _is_of(factor, pinned)]
        else:
            factors = self._candidates(key)
        fitting = [factor for factor in factors if factor.covers not in unfit] or factors
        if any(map(self._has_share, fitting)):
            # A supplier whose figure does not fit still has its share.
            kept = [f for f in factors if f.covers not in unfit or self._has_share(f)]
            return self._of_suppliers(kept if len(fitting) < len(factors) else factors, key)
        chosen = self._of_the_period(fitting, key)
        self._review(chosen)
        return tuple(chosen) or None

    def _has_share(self, factor: Factor) -> bool:
        row = self._rows.get(factor.key)
        return row is not None and row.share is not None

    def _of_suppliers(self, factors: list[Factor], key: str) -> tuple[Factor, ...]:
        """Each supplier takes its own year, unless the suppliers themselves changed."""
        of_row = {id(self._rows[f.key]): f for f in factors if f.key in self._rows}
        rows = [self._rows[factor.key] for factor in of_row.values()]
        suppliers = []
        for own in by_supplier(rows):
            chosen = self._of_the_period([of_row[id(row)] for row in own], key)
            suppliers.append([self._rows[factor.key] for factor in chosen])
        if not shares_add_up(suppliers) and each_year_is_whole(rows):
            year = self._nearest({row.year for row in rows if row.year}, factors[0].name, key)
            rows = [row for row in rows if row.year == year]
            if all(row.share is None for row in rows):
                return self._look_up(f"{key}@{year}", ()) or ()
            suppliers = by_supplier(rows)
        for own in suppliers:
            self._review([of_row[id(row)] for row in own])
        return tuple(weighted(suppliers, of_row))

    def _review(self, factors: list[Factor]) -> None:
        """Keep what is doubtful about the user's factors, for the rows that come to use them."""
        keys = {id(self._rows[f.key]): f.key for f in factors if f.key in self._rows}
        rows = [self._rows[key] for key in keys.values()]
        self.has_summed |= len(rows) > 1
        doubts = list(doubts_about_sum(rows)) if len(rows) > 1 else []
        doubts += [
            (row, words.finding("factor.incomplete", "warning", "kinds.incomplete", name=row.name))
            for row in rows
            if row.incomplete
        ]
        for row, doubt in doubts:
            self._doubts.setdefault(keys[id(row)], {})[doubt.rule] = doubt

    def _candidates(self, key: str) -> list[Factor]:
        entry = self._library.entry(key)
        names = [key, *map(name_key, (entry.id, entry.name.en, entry.name.zh))] if entry else [key]
        if entry and entry.group not in ("electricity", "generation", "heat"):
            names = [key]
        rows = next((self._own[name] for name in names if name in self._own), [])
        own = [_factor_of(row, index) for index, row in enumerate(rows)]
        self._rows.update((factor.key, row) for row, factor in zip(rows, own, strict=True))
        if entry is None and not own:
            entry = self._pack_entry(key)
        if entry is None or not own:
            return own or list(entry.factors if entry else ())
        # Dated figures extend a published series; any other replaces the library's.
        series = len(entry.factors) > 1 and all(
            f.year and f.gas == entry.factors[0].gas for f in own
        )
        years = {factor.year for factor in own}
        return own + [f for f in entry.factors if series and f.year not in years]

    def _pack_entry(self, key: str) -> Entry | None:
        """Rival figures widen the uncertainty, which in the first edition must stay as it was."""
        entry = self._library.pack_entry(key)
        if entry is None or self._library.edition is not Edition.V1_1:
            return entry
        factors = tuple(attrs.evolve(factor, rivals=()) for factor in entry.factors)
        return attrs.evolve(entry, factors=factors)

    def _of_the_period(self, factors: list[Factor], key: str) -> list[Factor]:
        """The rows that add up to one figure: those of one year, and those of none."""
        if len(factors) < 2:
            return factors
        name = factors[0].name
        figures = [Figure(factor, self._component(factor)) for factor in factors]
        dated = [figure for figure in figures if figure.factor.year is not None]
        chosen = [figure for figure in figures if figure.factor.year is None]
        if any(is_ambiguous(figure, dated) for figure in chosen):
            raise words.refusal("inventory.factor_years", "factor", name=name)
        for series in series_of(dated):
            chosen += self._of_one_year(series, key)
        _refuse_several_regions(chosen)
        kept = set(map(id, chosen))
        return [figure.factor for figure in figures if id(figure) in kept]

    def _component(self, factor: Factor) -> str:
        row = self._rows.get(factor.key)
        return name_key(row.component) if row and row.component else ""

    def _of_one_year(self, series: list[Figure], key: str) -> list[Figure]:
        name = series[0].factor.name
        year = self._nearest({one.factor.year for one in series if one.factor.year}, name, key)
        chosen = [figure for figure in series if figure.factor.year == year]
        for figure in series:
            row = self._rows.get(figure.factor.key)
            if row and row.year != year and may_be_lost(figure, chosen):
                values = {"name": name, "year": str(year), "other": str(row.year)}
                lost = words.finding(
                    "factor.sum", "warning", "settling.year_lost", row.at, **values
                )
                self._findings.append(lost)
        return chosen

    def _nearest(self, years: set[int], name: Phrase, key: str) -> int:
        if len(years) == 1:
            return min(years)
        if self._year is None:
            raise words.refusal("inventory.needs_period", self._period_cell, name=name)
        year = nearest_year(years, self._year)
        if key in self._own and self._library.entry(key) is None:
            at = self._own[key][0].at
            values = {"name": name, "year": year}
            note = words.finding("input.unused", "note", "inventory.year_chosen", at, **values)
            self._findings.append(note)
        return year


def _refuse_several_regions(figures: Sequence[Figure]) -> None:
    """Figures for one thing in different regions are a choice that the user must make."""
    regions: dict[object, set[str]] = {}
    for figure in figures:
        if figure.factor.region:
            regions.setdefault(figure.subject, set()).add(figure.factor.region)
    for found in regions.values():
        if len(found) > 1:
            values = {"name": figures[0].factor.name, "regions": sorted(found)}
            raise words.refusal("inventory.factor_regions", "factor", **values)


def _is_of(factor: Factor, year: str) -> bool:
    """A library's entry also answers to the year in its key, by which studies have pinned it."""
    is_keyed = factor.provenance == "library" and factor.key.endswith(f"@{year}")
    return str(factor.year) == year or (is_keyed and year.isdigit())


def _factor_of(row: FactorRow, index: int) -> Factor:
    quantity = GasQuantity(row.value, row.unit)
    return Factor(
        quantity=quantity,
        source=(row.supplied and row.supplied.account) or row.source,
        key=f"own:{name_key(row.name)}:{index}:{_size(quantity)}",
        name=row.name,
        origin=row.origin,
        year=row.year,
        region=row.region or "",
        uncertainty=row.uncertainty,
        basis="proxy" if row.proxy else row.data,
        tier=row.tier or _tier_of(quantity),
        provenance="table" if row.at.table else "supplier",
        covers=row.covers,
        concentration=row.concentration,
        caveat=row.caveat or "",
        leaves_out=row.leaves_out or (words("readiness.some_inputs") if row.incomplete else ""),
        credit=row.licence or "",
        supplied=row.supplied,
    )


def written_factor(quantity: GasQuantity, name: str, source: str | None) -> Factor:
    """A factor typed into a row. The same figure for the same name is the same factor."""
    if quantity.value < 0:
        raise words.refusal("inventory.negative_factor", "factor", value=str(quantity))
    cited = words("inventory.typed_with_source", source=source) if source else _UNSOURCED
    key = f"written:{name_key(name)}:{_size(quantity)}"
    tier = _tier_of(quantity)
    return Factor(
        quantity=quantity, source=cited, key=key, name=name, tier=tier, provenance="typed"
    )


def _tier_of(quantity: GasQuantity) -> Tier:
    per = quantity.unit.per
    return "screening" if per is not None and per.is_like("CNY") else "own"


_UNSOURCED = words("inventory.typed_in_row")


def is_unsourced(factor: Factor) -> bool:
    return factor.source is _UNSOURCED


def _size(quantity: GasQuantity) -> str:
    per = quantity.unit.per
    return f"{quantity.unit.gas}:{quantity.kg / (per.scale if per else 1):.12g}"


def negative_factor_rows(study: Study) -> list[Problem]:
    """A stray minus would turn an emission into a credit; only uptake of carbon is negative.

    A supplier's result, which is in no table, may be negative for its own credits.
    """
    return [
        words.problem("inventory.negative_factor", row.at.in_column("value"), value=row.value)
        for rows in (study.rows(FactorRow), *study.outside_factors)
        for row in rows
        if row.value < 0 and row.at.table and row.origin in (None, "fossil")
    ]
