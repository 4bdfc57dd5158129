"""The dated figures of the rules: cfp's own tables, under any updates in the study."""

import collections
import functools
import re
from collections.abc import Sequence

import attrs

from cfp.sector import Phrase, read_data
from cfp_cbam.codes import format_code
from cfp_cbam.origins import OTHER, origin_of
from cfp_cbam.texts import HERE, words
from cfp_cbam.updates import Update

# When the shipped tables were last brought up to date.
AS_OF = "2026-12"
FIRST_YEAR = 2026
LAST_BENCHMARK_YEAR = 2030

_SPAN = re.compile(r"(?P<first>\d{4})(?:[-–/](?P<last>\d{4}))?")
_PRICE_PERIOD = re.compile(r"(?P<year>\d{4})(?:-?(?P<unit>[QW])(?P<number>\d\d?))?", re.IGNORECASE)
_WEEKS_IN_QUARTER = 13
_LAST_WEEK = 53
# The columns that an update must fill in. Any other item needs a period and a value.
_NEEDED_COLUMNS = {
    "default": ("country", "cn_code"),
    "benchmark_a": ("cn_code", "value"),
    "benchmark_b": ("cn_code", "value"),
}
# The highest value that an update may have. Any other item is a fraction.
_HIGHEST = {"default": 30, "benchmark_a": 10, "benchmark_b": 10, "price": 10_000}


@attrs.frozen
class LegalFigure:
    """A figure of the rules, with the act that it comes from."""

    value: float
    source: Phrase
    route: str = ""
    """The letter of a production route. A default value may have two, as C/F."""


@attrs.frozen
class CertificatePrice:
    """The price of a certificate for a `period` such as 2026-Q4 or 2027-W05."""

    euros: float
    period: str
    published: str
    source: Phrase

    @property
    def year(self) -> int:
        return int(self._period_parts["year"])

    @property
    def last_week(self) -> int:
        """The last week of its year that it is for."""
        parts = self._period_parts
        if parts["number"] is None:
            return _LAST_WEEK
        if parts["unit"].upper() == "Q":
            return int(parts["number"]) * _WEEKS_IN_QUARTER
        return int(parts["number"])

    @property
    def _period_parts(self) -> re.Match[str]:
        parts = _PRICE_PERIOD.fullmatch(self.period)
        assert parts is not None
        return parts


@functools.cache
def read_table(name: str) -> list[dict[str, str]]:
    """The rows of one of the tables in the folder `data`."""
    return read_data(HERE / "data" / f"{name}.csv")


def constant(name: str) -> LegalFigure:
    """A figure of data/constants.csv."""
    row = next(row for row in read_table("constants") if row["id"] == name)
    return LegalFigure(float(row["value"]), row["source"])


@functools.cache
def _defaults_by_origin() -> dict[str, dict[str, dict[str, str]]]:
    by_origin: dict[str, dict[str, dict[str, str]]] = collections.defaultdict(dict)
    for row in read_table("default_values"):
        by_origin[row["origin"]][row["cn"]] = row
    return dict(by_origin)


@functools.cache
def _benchmarks_by_code() -> dict[tuple[str, str], list[dict[str, str]]]:
    by_code = collections.defaultdict(list)
    for row in read_table("benchmarks"):
        by_code[row["cn"], row["column"]].append(row)
    return dict(by_code)


def check_update(row: Update) -> None:
    """Refuse a row that could not be applied, or would apply to more than was meant."""
    for column in _NEEDED_COLUMNS.get(row.item, ("applies", "value")):
        if getattr(row, column) is None:
            raise words.refusal("law.update_blank", column)
    pattern = _PRICE_PERIOD if row.item == "price" else _SPAN
    if row.applies and not pattern.fullmatch(row.applies):
        raise words.refusal("law.update_period", "applies", typed=row.applies)
    highest = _HIGHEST.get(row.item, 1)
    if row.value is not None and row.value > highest:
        raise words.refusal("law.update_size", "value", highest=highest)


def _covers(span: str | None, year: int) -> bool:
    """Whether a span such as 2028-2030 holds the year. A blank one holds every year."""
    years = _SPAN.fullmatch(span or "")
    if years is None:
        return True
    return int(years["first"]) <= year <= int(years["last"] or years["first"])


def _source_of(row: Update) -> Phrase:
    return words("law.updated", source=row.source, published=row.published)


@attrs.frozen
class Law:
    """The figures of the rules for any year. A study's `updates` go before cfp's own tables."""

    updates: Sequence[Update]

    def _updates_of(self, item: str, year: int) -> list[Update]:
        """The updates of an item that hold in a year. Where several fit, the last one wins."""
        return [row for row in self.updates if row.item == item and _covers(row.applies, year)]

    def yearly(self, item: str, year: int) -> float:
        """`cbam_factor`, `cscf` or `markup`. The last year of the table holds from then on."""
        updates = self._updates_of(item, year)
        if updates:
            return updates[-1].value or 0.0
        return float(self._year_row(year)[item])

    def allowance_factor(self, year: int) -> float:
        """k = CBAM factor × CSCF, by which a benchmark becomes free allocation (2025/2620)."""
        return self.yearly("cbam_factor", year) * self.yearly("cscf", year)

    def is_provisional(self, year: int) -> bool:
        """Whether the year's free allocation rests on a CSCF that has not been fixed yet."""
        is_final = self._year_row(year)["cscf_status"] == "final" or self._updates_of("cscf", year)
        return not is_final and self.allowance_factor(year) > 0

    def _year_row(self, year: int) -> dict[str, str]:
        return [row for row in read_table("years") if int(row["year"]) <= year][-1]

    def default(self, origin: str, code: str, year: int) -> LegalFigure:
        """The default value before its mark-up (Regulation 2025/2621, art. 1).

        The row with the most digits that begin the code applies. Where it has no value, that of
        "other countries" does.
        """
        update = self._find_default_update(origin, code, year)
        if update:
            if update.value is not None:
                return LegalFigure(update.value, _source_of(update), (update.route or "").upper())
            if origin != OTHER:
                return self.default(OTHER, code, year)
        if origin not in _defaults_by_origin():
            # A table that was typed in part says nothing about the codes that it lacks.
            raise words.refusal("law.no_table", "country", country=origin, code=format_code(code))
        rows = _defaults_by_origin()[origin]
        row = next(rows[code[:digits]] for digits in (8, 6, 4) if code[:digits] in rows)
        if not row["total_tco2e_per_t"]:
            return self.default(OTHER, code, year)
        source = words("law.default_source", origin=origin, code=format_code(row["cn"]))
        return LegalFigure(float(row["total_tco2e_per_t"]), source, row["route"])

    def _find_default_update(self, origin: str, code: str, year: int) -> Update | None:
        fitting = [
            row
            for row in reversed(self._updates_of("default", year))
            if origin_of(row.country or "") == origin and code.startswith(row.cn_code or "")
        ]
        return max(fitting, key=lambda row: len(row.cn_code or ""), default=None)

    def with_markup(self, default: LegalFigure, year: int) -> float:
        """A default value as it counts in a year."""
        return default.value * (1 + self.yearly("markup", year))

    def benchmark(self, column: str, code: str, route: str, year: int) -> LegalFigure:
        """The benchmark in column A (one step) or B (the whole chain) of Regulation 2025/2620.

        Where two routes fit, it is the higher. A benchmark with no route ignores the one given.
        """
        by_route = self._benchmarks_by_route(column, code, year)
        fitting = [by_route[letter] for letter in ("", *route.split("/")) if letter in by_route]
        if not fitting:
            routes = list(by_route)
            raise words.refusal("law.no_route", "cn_code", code=format_code(code), routes=routes)
        return max(fitting, key=lambda figure: figure.value)

    def _benchmarks_by_route(self, column: str, code: str, year: int) -> dict[str, LegalFigure]:
        by_route = {}
        source = words("law.benchmark_source", column=column)
        for row in _benchmarks_by_code()[code, column]:
            if _covers(row["years"], min(year, LAST_BENCHMARK_YEAR)):
                by_route[row["route"]] = LegalFigure(
                    float(row["tco2e_per_t"]), source, row["route"]
                )
        for update in self._updates_of(f"benchmark_{column.lower()}", year):
            if not code.startswith(update.cn_code or ""):
                continue
            # An update replaces them all, unless it names a route and the code has routes.
            letters = list(by_route)
            if update.route and "" not in by_route:
                letters = [update.route.upper()]
            for letter in letters:
                by_route[letter] = LegalFigure(update.value or 0.0, _source_of(update), letter)
        return by_route

    def has_routes(self, column: str, code: str) -> bool:
        """Whether a code's benchmark depends on the production route."""
        return any(row["route"] for row in _benchmarks_by_code()[code, column])

    def prices(self) -> list[CertificatePrice]:
        """From the earliest to the latest. An update replaces cfp's price for the same time."""
        prices = [
            CertificatePrice(
                euros=float(row["eur_per_certificate"]),
                period=row["quarter"],
                published=row["published"],
                source=row["source"],
            )
            for row in read_table("prices")
        ]
        prices += [
            CertificatePrice(
                euros=update.value or 0.0,
                period=(update.applies or "").upper(),
                published=update.published,
                source=update.source,
            )
            for update in self.updates
            if update.item == "price"
        ]
        by_week = {(price.year, price.last_week): price for price in prices}
        return [by_week[week] for week in sorted(by_week)]
