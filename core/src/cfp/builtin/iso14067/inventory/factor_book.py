"""Finding the factor that a cell names: in the study, in the company's files, in the library."""

from collections.abc import Iterator, Sequence

import attrs

from cfp.base.names import name_key
from cfp.base.problems import Finding
from cfp.base.text import Phrase, joined
from cfp.base.translations import suggestion, words
from cfp.builtin.iso14067.inventory.factor_rows import (
    doubts_about_sum,
    each_year_is_whole,
    rows_by_supplier,
    shares_add_up,
    weight_by_shares,
)
from cfp.builtin.iso14067.inventory.user_factors import factor_of_row
from cfp.builtin.iso14067.settlement.years import (
    FactorFigure,
    is_ambiguous,
    may_be_lost,
    nearest_year,
    series_of,
)
from cfp.builtin.library.freight_words import may_mean
from cfp.model.factor import Factor
from cfp.model.formats import Edition
from cfp.model.inventory import Line
from cfp.model.library import Library
from cfp.model.library_entries import Entry
from cfp.model.study import Study
from cfp.model.tables.factors import FactorRow

_MOST_SUGGESTIONS = 100


class FactorBook:
    """The factors that a study can name, and what was noticed about those that it used."""

    def __init__(self, study: Study, library: Library) -> None:
        self._library = library
        self._period = study.settings.period
        self._period_cell = study.settings.at.in_column("period")
        self._in_study = _by_name(study.rows(FactorRow))
        # For one name, a later file wins over an earlier one, and the study over all.
        self._users_rows: dict[str, list[FactorRow]] = {}
        for rows in study.outside_factors:
            self._users_rows.update(_by_name(rows))
        self._users_rows.update(self._in_study)
        self._row_of_key: dict[str, FactorRow] = {}
        self.has_summed = False
        """Whether any factor that was used has several rows."""
        self._lookups: dict[tuple[str, tuple[str, ...]], tuple[Factor, ...] | None] = {}
        self._suggestions = 0
        self._findings: list[Finding] = []
        self._doubts: dict[str, dict[str, Finding]] = {}
        """By a factor's key, and then by rule."""

    def has(self, name: str) -> bool:
        """Whether the study or the company's files have a factor of this name."""
        return name_key(name) in self._users_rows

    def is_in_study(self, factor: Factor) -> bool:
        """Whether one of the user's factors is in the study's own table, and not in a file."""
        return name_key(str(factor.name)) in self._in_study

    def own(self, name: str, unfit: tuple[str, ...] = ()) -> tuple[Factor, ...] | None:
        """The factor of this name in the study or the company's files."""
        if not self.has(name):
            return None
        return self.find(name, unfit)

    def find(self, name: str, unfit: tuple[str, ...] = ()) -> tuple[Factor, ...] | None:
        """The user's factor of this name, else the library's. `name@2023` picks a year.

        Rows that cover something `unfit` are passed over before a year is chosen, if others fit.
        """
        key = name_key(name), unfit
        if key not in self._lookups:
            self._lookups[key] = self._look_up(*key)
        return self._lookups[key]

    def findings_on(self, lines: Sequence[Line]) -> Iterator[Finding]:
        """What was noticed about the factors, each doubt at the rows that use its factor."""
        yield from dict.fromkeys(self._findings)
        if not self._doubts:
            return
        for line in lines:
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
        entries = list(self._library.entries.values())
        if groups:
            entries = [entry for entry in entries if entry.group in groups]
        if "freight" in groups:
            modes = [entry.name for entry in entries if may_mean(name, entry.id)]
            if modes:
                quoted = [joined("“", mode, "”", between="") for mode in modes]
                return words("cells.did_you_mean", names=quoted)
        known = [text for entry in entries for text in _spellings(entry)]
        return suggestion(name, [*(rows[0].name for rows in self._users_rows.values()), *known])

    def _look_up(self, key: str, unfit: tuple[str, ...]) -> tuple[Factor, ...] | None:
        name, at_sign, pinned = key.rpartition("@")
        if at_sign and key not in self._users_rows:
            factors = [factor for factor in self._candidates(name) if _is_of(factor, pinned)]
        else:
            factors = self._candidates(key)
        fitting = [factor for factor in factors if factor.covers not in unfit] or factors
        if any(map(self._has_share, fitting)):
            # A supplier whose figure does not fit still has its share.
            if len(fitting) < len(factors):
                factors = [
                    factor
                    for factor in factors
                    if factor.covers not in unfit or self._has_share(factor)
                ]
            return self._of_suppliers(factors, key)
        chosen = self._of_the_period(fitting, key)
        self._review(chosen)
        return tuple(chosen) or None

    def _has_share(self, factor: Factor) -> bool:
        row = self._row_of_key.get(factor.key)
        return row is not None and row.share is not None

    def _of_suppliers(self, factors: list[Factor], key: str) -> tuple[Factor, ...]:
        """Each supplier takes its own year, unless the suppliers themselves changed."""
        of_row = self._by_row_id(factors)
        rows = [self._row_of_key[factor.key] for factor in of_row.values()]
        suppliers = []
        for supplier in rows_by_supplier(rows):
            chosen = self._of_the_period([of_row[id(row)] for row in supplier], key)
            suppliers.append([self._row_of_key[factor.key] for factor in chosen])
        if not shares_add_up(suppliers) and each_year_is_whole(rows):
            year = self._choose_year({row.year for row in rows if row.year}, factors[0].name, key)
            rows = [row for row in rows if row.year == year]
            if all(row.share is None for row in rows):
                return self._look_up(f"{key}@{year}", ()) or ()
            suppliers = rows_by_supplier(rows)
        for supplier in suppliers:
            self._review([of_row[id(row)] for row in supplier])
        return tuple(weight_by_shares(suppliers, of_row))

    def _by_row_id(self, factors: list[Factor]) -> dict[int, Factor]:
        """The user's own among these factors, each by the id of its row."""
        return {
            id(self._row_of_key[factor.key]): factor
            for factor in factors
            if factor.key in self._row_of_key
        }

    def _review(self, factors: list[Factor]) -> None:
        """Keep what is doubtful about the user's factors, for the rows that come to use them."""
        of_row = self._by_row_id(factors)
        rows = [self._row_of_key[factor.key] for factor in of_row.values()]
        doubts: list[tuple[FactorRow, Finding]] = []
        if len(rows) > 1:
            self.has_summed = True
            doubts += doubts_about_sum(rows)
        for row in rows:
            if row.incomplete:
                key = "kinds.incomplete"
                doubts.append(
                    (row, words.finding("factor.incomplete", "warning", key, name=row.name))
                )
        for row, doubt in doubts:
            self._doubts.setdefault(of_row[id(row)].key, {})[doubt.rule] = doubt

    def _candidates(self, key: str) -> list[Factor]:
        """The factors of every year that a name stands for."""
        entry = self._library.entry(key)
        names = [key]
        if entry and entry.group in ("electricity", "generation", "heat"):
            # The user's figure for a grid serves under any of the library's names for that grid.
            names += map(name_key, _spellings(entry))
        rows = next((self._users_rows[name] for name in names if name in self._users_rows), [])
        if not rows:
            entry = entry or self._pack_entry(key)
            if entry is None:
                return []
            return list(entry.factors)
        users = [factor_of_row(row, index) for index, row in enumerate(rows)]
        self._row_of_key.update((factor.key, row) for row, factor in zip(rows, users, strict=True))
        # Dated figures extend a published series; any other replaces the library's.
        if entry is None or len(entry.factors) <= 1:
            return users
        if not all(factor.year and factor.gas == entry.factors[0].gas for factor in users):
            return users
        years = {factor.year for factor in users}
        return users + [factor for factor in entry.factors if factor.year not in years]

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
        figures = [FactorFigure(factor, self._component(factor)) for factor in factors]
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
        row = self._row_of_key.get(factor.key)
        if row is None or not row.component:
            return ""
        return name_key(row.component)

    def _of_one_year(self, series: list[FactorFigure], key: str) -> list[FactorFigure]:
        name = series[0].factor.name
        years = {figure.factor.year for figure in series if figure.factor.year}
        year = self._choose_year(years, name, key)
        chosen = [figure for figure in series if figure.factor.year == year]
        for figure in series:
            row = self._row_of_key.get(figure.factor.key)
            if row and row.year != year and may_be_lost(figure, chosen):
                values = {"name": name, "year": str(year), "other": str(row.year)}
                lost = words.finding(
                    "factor.sum", "warning", "settling.year_lost", row.at, **values
                )
                self._findings.append(lost)
        return chosen

    def _choose_year(self, years: set[int], name: Phrase, key: str) -> int:
        if len(years) == 1:
            return min(years)
        if self._period is None:
            raise words.refusal("inventory.needs_period", self._period_cell, name=name)
        year = nearest_year(years, self._period.year)
        if key in self._users_rows and self._library.entry(key) is None:
            at = self._users_rows[key][0].at
            values = {"name": name, "year": year}
            note = words.finding("input.unused", "note", "inventory.year_chosen", at, **values)
            self._findings.append(note)
        return year


def _by_name(rows: Sequence[FactorRow]) -> dict[str, list[FactorRow]]:
    named: dict[str, list[FactorRow]] = {}
    for row in rows:
        named.setdefault(name_key(row.name), []).append(row)
    return named


def _spellings(entry: Entry) -> tuple[str, ...]:
    return entry.id, entry.name.en, entry.name.zh


def _refuse_several_regions(figures: Sequence[FactorFigure]) -> None:
    """Figures for one thing in different regions are a choice that the user must make."""
    regions: dict[object, set[str]] = {}
    for figure in figures:
        if figure.factor.region:
            regions.setdefault(figure.subject, set()).add(figure.factor.region)
    for of_subject in regions.values():
        if len(of_subject) > 1:
            values = {"name": figures[0].factor.name, "regions": sorted(of_subject)}
            raise words.refusal("inventory.factor_regions", "factor", **values)


def _is_of(factor: Factor, year: str) -> bool:
    """A library's entry also answers to the year in its key, by which studies have pinned it."""
    is_keyed = factor.provenance == "library" and factor.key.endswith(f"@{year}")
    return str(factor.year) == year or (is_keyed and year.isdigit())
