"""The dated figures of the rules: cfp's own tables, under any updates in the study."""

import collections
import functools
import re
from collections.abc import Sequence

import attrs

from cfp.sector import Phrase, read_data
from cfp_cbam.cells import Update
from cfp_cbam.codes import spaced
from cfp_cbam.origins import OTHER, origin_of
from cfp_cbam.texts import HERE, words

AS_OF = "2026-12"
"""When the shipped tables were last brought up to date."""
FIRST_YEAR = 2026
LAST_BENCHMARK_YEAR = 2030

_SPAN = re.compile(r"(\d{4})(?:[-–/](\d{4}))?")
_PRICE_PERIOD = re.compile(r"(\d{4})(?:-?([QW])(\d\d?))?", re.IGNORECASE)
_WEEKS_IN_QUARTER = 13
_HIGHEST = {"default": 30, "benchmark_a": 10, "benchmark_b": 10, "price": 10_000}
"""A fraction's is 1."""


@attrs.frozen
class Figure:
    value: float
    source: Phrase
    route: str = ""
    """The letter of a production route. A default value may have two, as C/F."""


@attrs.frozen
class Price:
    euros: float
    period: str
    published: str
    source: Phrase

    @property
    def week(self) -> tuple[int, int]:
        """The year and the last week that it is for."""
        found = _PRICE_PERIOD.fullmatch(self.period)
        assert found is not None
        weeks = _WEEKS_IN_QUARTER if (found[2] or "").upper() == "Q" else 1
        return int(found[1]), int(found[3] or 53) * weeks


@functools.cache
def table(name: str) -> list[dict[str, str]]:
    return read_data(HERE / "data" / f"{name}.csv")


def constant(name: str) -> Figure:
    row = next(row for row in table("constants") if row["id"] == name)
    return Figure(float(row["value"]), row["source"])


@functools.cache
def _defaults() -> dict[str, dict[str, dict[str, str]]]:
    by_origin: dict[str, dict[str, dict[str, str]]] = collections.defaultdict(dict)
    for row in table("default_values"):
        by_origin[row["origin"]][row["cn"]] = row
    return dict(by_origin)


@functools.cache
def _benchmarks() -> dict[tuple[str, str], list[dict[str, str]]]:
    by_code = collections.defaultdict(list)
    for row in table("benchmarks"):
        by_code[row["cn"], row["column"]].append(row)
    return dict(by_code)


def check_update(row: Update) -> None:
    """Refuse a row that could not be applied, or would apply to more than was meant."""
    needed = {
        "default": ("country", "cn_code"),
        "benchmark_a": ("cn_code", "value"),
        "benchmark_b": ("cn_code", "value"),
    }.get(row.item, ("applies", "value"))
    for name in needed:
        if getattr(row, name) is None:
            raise words.refusal("law.update_blank", name)
    pattern = _PRICE_PERIOD if row.item == "price" else _SPAN
    if row.applies and not pattern.fullmatch(row.applies):
        raise words.refusal("law.update_period", "applies", typed=row.applies)
    if (row.value or 0) > (highest := _HIGHEST.get(row.item, 1)):
        raise words.refusal("law.update_size", "value", highest=highest)


def _covers(span: str | None, year: int) -> bool:
    found = _SPAN.fullmatch(span or "")
    return found is None or int(found[1]) <= year <= int(found[2] or found[1])


def _cited(row: Update) -> Phrase:
    return words("law.updated", source=row.source, published=row.published)


@attrs.frozen
class Law:
    updates: Sequence[Update]

    def _updated(self, item: str, year: int) -> list[Update]:
        """The last row wins, so it comes first."""
        return [u for u in reversed(self.updates) if u.item == item and _covers(u.applies, year)]

    def yearly(self, item: str, year: int) -> float:
        """`cbam_factor`, `cscf` or `markup`. The last year of the table holds from then on."""
        for update in self._updated(item, year):
            return update.value or 0.0
        return float(self._year_row(year)[item])

    def allowance_factor(self, year: int) -> float:
        """k, by which a benchmark becomes free allocation."""
        return self.yearly("cbam_factor", year) * self.yearly("cscf", year)

    def is_provisional(self, year: int) -> bool:
        is_final = self._year_row(year)["cscf_status"] == "final" or self._updated("cscf", year)
        return not is_final and self.allowance_factor(year) > 0

    def _year_row(self, year: int) -> dict[str, str]:
        return [row for row in table("years") if int(row["year"]) <= year][-1]

    def default(self, origin: str, code: str, year: int) -> Figure:
        """The default value before its mark-up (Regulation 2025/2621, art. 1)."""
        added = [u for u in self._updated("default", year) if origin_of(u.country or "") == origin]
        fitting = [u for u in added if code.startswith(u.cn_code or "")]
        if fitting:
            update = max(fitting, key=lambda u: len(u.cn_code or ""))
            if update.value is None and origin != OTHER:
                return self.default(OTHER, code, year)
            if update.value is not None:
                return Figure(update.value, _cited(update), (update.route or "").upper())
        if origin not in _defaults():
            # A table that was typed in part says nothing about the codes that it lacks.
            raise words.refusal("law.no_table", "country", country=origin, code=spaced(code))
        rows = _defaults()[origin]
        row = next(rows[code[:digits]] for digits in (8, 6, 4) if code[:digits] in rows)
        if not row["total_tco2e_per_t"]:
            return self.default(OTHER, code, year)
        source = words("law.default_source", origin=origin, code=spaced(row["cn"]))
        return Figure(float(row["total_tco2e_per_t"]), source, row["route"])

    def marked_up(self, default: Figure, year: int) -> float:
        return default.value * (1 + self.yearly("markup", year))

    def benchmark(self, column: str, code: str, route: str, year: int) -> Figure:
        """Where two routes fit, the higher. A benchmark with no route ignores the one given."""
        by_route: dict[str, Figure] = {}
        for row in _benchmarks()[code, column]:
            if _covers(row["years"], min(year, LAST_BENCHMARK_YEAR)):
                source = words("law.benchmark_source", column=column)
                by_route[row["route"]] = Figure(float(row["tco2e_per_t"]), source, row["route"])
        for update in reversed(self._updated(f"benchmark_{column.lower()}", year)):
            if code.startswith(update.cn_code or ""):
                letter = (update.route or "").upper()
                for replaced in [letter] if letter and "" not in by_route else list(by_route):
                    by_route[replaced] = Figure(update.value or 0.0, _cited(update), replaced)
        fitting = [by_route[letter] for letter in ("", *route.split("/")) if letter in by_route]
        if not fitting:
            raise words.refusal("law.no_route", "cn_code", code=spaced(code), routes=list(by_route))
        return max(fitting, key=lambda figure: figure.value)

    def has_routes(self, column: str, code: str) -> bool:
        return any(row["route"] for row in _benchmarks()[code, column])

    def prices(self) -> list[Price]:
        """From the earliest to the latest."""
        found = [
            Price(
                float(row["eur_per_certificate"]), row["quarter"], row["published"], row["source"]
            )
            for row in table("prices")
        ]
        found += [
            Price(u.value or 0.0, (u.applies or "").upper(), u.published, u.source)
            for u in self.updates
            if u.item == "price"
        ]
        by_week = {price.week: price for price in found}
        return [by_week[week] for week in sorted(by_week)]
