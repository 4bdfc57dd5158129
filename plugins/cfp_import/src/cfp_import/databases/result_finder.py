"""Finding the results in a sheet, whether its products run down or across."""

import functools
import itertools
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import PurePath

import attrs

from cfp.extension import RawSheet
from cfp.sector import Place
from cfp_import.databases.headers import are_translations, is_about_a_result, role_of
from cfp_import.databases.indicators import is_climate, result_unit
from cfp_import.databases.terms import term

_HEADER_WITHIN, _TALLEST_HEADER = 60, 4
_NUMBER = re.compile(r"[-+−]?[\d.,\s]*\d(?:[eE][-+]?\d+)?")
_CATEGORY = term("results.category")
_NAMING = ("product", "name", "level")


@attrs.frozen
class Cell:
    """A result as it stands in a sheet, with the words that may give its unit."""

    label: str
    value: object
    column: int
    unit: str = ""


@attrs.frozen
class Line:
    """A product's row or column. `about` is by role."""

    at: Place
    about: Mapping[str, str]
    cells: Sequence[Cell]
    levels: tuple[str, ...] = ()


@attrs.frozen
class Table:
    """The results of one sheet, and the words above them."""

    lines: Sequence[Line]
    heading: str
    is_long: bool = False
    """Whether a product has a row for each indicator."""
    has_contributions: bool = False


def text_of(cell: object) -> str:
    """A cell as one reads it."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return " ".join(str(cell).split())


class Layout:
    """One sheet, with each merged cell's value in all its places."""

    def __init__(self, sheet: RawSheet, settings: Mapping[str, str]) -> None:
        self._sheet, self._settings = sheet, settings
        self._rows: dict[int, Sequence[object]] = dict(sheet.rows)
        self._numbers = list(sheet.rows)
        width = max(map(len, sheet.rows.values()), default=0)
        for top, left, bottom, right in sheet.merges:
            value = self._cell(top, left)
            # A figure merged over several products would be guessed at; a title is no header.
            if isinstance(value, str) and not _is_number(value) and right - left < width - 1:
                for number in range(top, min(bottom, self._numbers[-1]) + 1):
                    if number in self._rows:
                        row = [*self._rows[number], *[""] * (width - len(self._rows[number]))]
                        row[left : right + 1] = [value] * len(row[left : right + 1])
                        self._rows[number] = row

    def table(self) -> Table | None:
        """None where the sheet has no climate results."""
        for place in range(min(len(self._numbers), _HEADER_WITHIN + len(self._settings))):
            roles = self._roles(self._numbers[place])
            found = None
            if "indicator" not in roles and self._names_categories(place, roles):
                roles["indicator"] = roles.pop("name")
            elif "region" in roles and not roles.keys() & {*_NAMING, "indicator"}:
                roles["name"] = roles["region"]
            if any(role in roles for role in _NAMING):
                found = self._down(place, roles)
            elif "indicator" in roles:
                found = self._across(place, roles)
            if found and any(line.cells for line in found.lines):
                return found
        return None

    def _names_categories(self, place: int, roles: dict[str, list[int]]) -> bool:
        """As in a table copied from openLCA's window, where "Name" heads the impact categories."""
        later = self._numbers[place + 1 : place + _HEADER_WITHIN] if "name" in roles else ()
        return any(_CATEGORY.find(self._text(number, roles["name"][0])) for number in later)

    def _cell(self, number: int, column: int) -> object:
        row = self._rows.get(number, ())
        return row[column] if column < len(row) else ""

    def _text(self, number: int, column: int) -> str:
        return text_of(self._cell(number, column))

    def _roles(self, number: int) -> dict[str, list[int]]:
        cells = enumerate(self._rows[number])
        found = [(r, n) for n, cell in cells if isinstance(cell, str) and (r := role_of(cell))]
        roles: dict[str, list[int]] = {}
        for (role, _), column in sorted(found):
            roles.setdefault(role, []).append(column)
        return roles

    def _heading(self, place: int) -> str:
        rows = (self._sheet.rows[number] for number in self._numbers[: min(place, _HEADER_WITHIN)])
        return "\n".join(" ".join(text_of(c) for c in row[:8] if c != "") for row in rows)

    def _is_header_row(self, number: int, named: int, *, above: bool) -> bool:
        """A row of methods or of units: words over the results, and no product's name."""
        filled = [(n, cell) for n, cell in enumerate(self._rows[number]) if cell != ""]
        if any(_is_number(cell) for _, cell in filled) or filled[-1][0] <= named:
            return False
        first = text_of(filled[0][1])
        if above:
            return not first.endswith((":", "：")) and not term("results.about_units").find(first)
        return not self._text(number, named) or role_of(self._text(number, named)) is not None

    def _down(self, place: int, roles: dict[str, list[int]]) -> Table | None:
        named = min(roles[role][0] for role in _NAMING if role in roles)
        earlier = reversed(self._numbers[max(0, place - _TALLEST_HEADER) : place])
        later = self._numbers[place + 1 : place + _TALLEST_HEADER]
        is_header = functools.partial(self._is_header_row, named=named)
        above = list(itertools.takewhile(functools.partial(is_header, above=True), earlier))[::-1]
        below = list(itertools.takewhile(functools.partial(is_header, above=False), later))
        header, body = (
            [*above, self._numbers[place], *below],
            self._numbers[place + 1 + len(below) :],
        )
        for number in below:
            for role, columns in self._roles(number).items():
                # "Unit" under each result labels the row, and is no column of units.
                known = roles.setdefault(role, [])
                known += [column for column in columns if column not in (named, *known)]
        roles = {role: columns for role, columns in roles.items() if columns}
        heading = self._heading(place)
        labels = self._result_columns(header, body, roles, heading)
        if not labels:
            return None
        names = self._in_each_language(self._numbers[place], roles.get("name", []))
        rows = (self._row(number, roles, labels, names) for number in body)
        lines = [line for line in rows if line]
        return Table(lines, f"{heading}\n{' '.join(labels.values())}", "indicator" in roles)

    def _result_columns(
        self, header: list[int], body: list[int], roles: dict[str, list[int]], heading: str
    ) -> dict[int, str]:
        width = max(len(self._rows[number]) for number in header)
        if "indicator" in roles and "value" not in roles and "amount" in roles:
            roles["value"] = roles.pop("amount")
        taken = {column for role, columns in roles.items() if role != "value" for column in columns}
        units = (self._text(n, column) for n in body[:200] for column in roles.get("unit", ()))
        # A column that is only headed "Value" is a climate result if something else says so.
        is_told = "indicator" in roles or any(map(result_unit, (heading, *units)))
        labels = {}
        for column in sorted(set(range(width)) - taken):
            texts = dict.fromkeys(filter(None, (self._text(number, column) for number in header)))
            label = " | ".join(texts)
            is_result = is_climate(label) or (is_told and column in roles.get("value", ()))
            has_numbers = (_is_number(self._cell(number, column)) for number in body)
            if is_result and not is_about_a_result(label) and any(has_numbers):
                labels[column] = label
        return labels

    def _in_each_language(self, header: int, columns: list[int]) -> list[int]:
        """The first of these columns, and those that give the same in other languages."""
        texts = {column: self._text(header, column) for column in columns}
        return [n for n, text in texts.items() if are_translations(text, texts[columns[0]])]

    def _row(
        self, number: int, roles: dict[str, list[int]], labels: dict[int, str], names: list[int]
    ) -> Line | None:
        about = {role: self._text(number, columns[0]) for role, columns in roles.items()}
        if named := [text for column in names if (text := self._text(number, column))]:
            about["name"] = named[0]
            about["alias"] = "|".join([*named[1:], about.get("alias", "")])
        units = [self._text(number, column) for column in roles.get("unit", ())]
        of_gas = next(filter(result_unit, units), "")
        about["per"] = about.get("per") or next((u for u in units if not result_unit(u)), "")
        beside = {n - 1: unit for n, unit in zip(roles.get("unit", ()), units, strict=True)}
        beside = {n: unit for n, unit in beside.items() if result_unit(unit)}
        cells = [
            _result(label, self._cell(number, n), n, beside.get(n, of_gas))
            for n, label in labels.items()
        ]
        if "indicator" in roles:
            said = " | ".join(filter(None, (about.get("method"), about["indicator"])))
            many = len(cells) > 1
            cells = [attrs.evolve(c, label=f"{said} | {c.label}" if many else said) for c in cells]
            cells = [cell for cell in cells if is_climate(f"{said} {' '.join(units)}")]
        levels = tuple(self._text(number, column) for column in roles.get("level", ()))
        name = about.get("product") or about.get("name", "")
        is_note = sum(cell != "" for cell in self._sheet.rows[number]) < 2
        if is_note or (role_of(name) and not any(_is_number(cell.value) for cell in cells)):
            return None
        return Line(attrs.evolve(self._sheet.at, row=number), about, cells, levels)

    def _across(self, place: int, roles: dict[str, list[int]]) -> Table | None:
        number, labelled = self._numbers[place], roles["indicator"][0]
        method = self._settings.get("method") or self._settings.get("impact method")
        results = []
        for row in self._numbers[place + 1 :]:
            unit = self._text(row, roles["unit"][0]) if "unit" in roles else ""
            if is_climate(f"{self._text(row, labelled)} {unit}"):
                results.append(
                    (row, " | ".join(filter(None, (method, self._text(row, labelled)))), unit)
                )
        taken = {column for role, columns in roles.items() if role != "value" for column in columns}
        width = max(len(self._rows[n]) for n in (number, *(row for row, _, _ in results)))
        columns = [n for n in range(labelled + 1, width) if n not in taken]
        columns = [n for n in columns if any(_is_number(self._cell(r, n)) for r, _, _ in results)]
        totals = [column for column in roles.get("value", ()) if column in columns][:1]
        lines = [
            Line(
                self._sheet.place(number, column, self._text(number, column)),
                about,
                [
                    Cell(label, self._cell(row, column), column, unit)
                    for row, label, unit in results
                ],
            )
            for column, about in self._products(place, totals or columns, is_total=bool(totals))
        ]
        return Table(lines, self._heading(place), has_contributions=0 < len(totals) < len(columns))

    def _products(
        self, place: int, columns: list[int], *, is_total: bool
    ) -> Iterator[tuple[int, dict[str, str]]]:
        """Each column's product, from its header, the rows above that, and the settings."""
        settings = self._settings
        above: dict[str, int] = {}
        for number in self._numbers[max(0, place - 2 * _TALLEST_HEADER) : place + _TALLEST_HEADER]:
            key = next(
                (text_of(cell) for cell in self._rows[number][: min(columns, default=0)] if cell),
                "",
            )
            if (role := role_of(key)) and number != self._numbers[place]:
                above["name" if role[0] == "product" else role[0]] = number
        for column in columns:
            about = {role: self._text(number, column) for role, number in above.items()}
            about.setdefault("name", "" if is_total else self._text(self._numbers[place], column))
            about["per"] = about.get("per") or about.get("unit", "")
            if is_total and not about["name"]:
                about["name"] = settings.get("reference process") or settings.get(
                    "product system", ""
                )
                about["name"] = about["name"] or PurePath(self._sheet.at.file).stem
                about["per"] = settings.get("amount", "")
                about["region"] = settings.get("reference process location", "")
            yield column, about


def _result(label: str, value: object, column: int, unit: str) -> Cell:
    if isinstance(value, str) and (parts := _with_unit(value)):
        value, unit = parts
    return Cell(label, value, column, unit)


def _with_unit(cell: str) -> tuple[str, str] | None:
    """A figure such as "735 kg CO2e/t", as its number and its unit."""
    number = _NUMBER.match(cell)
    unit = cell[number.end() :].strip() if number else ""
    return (number[0], unit) if number and unit[:1].isalpha() and result_unit(unit) else None


def _is_number(cell: object) -> bool:
    if isinstance(cell, str):
        return bool(_NUMBER.fullmatch(cell) or _with_unit(cell))
    return isinstance(cell, int | float) and not isinstance(cell, bool)
