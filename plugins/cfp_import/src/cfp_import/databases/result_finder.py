"""Finding the results in a sheet, whether its products run down or across."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import PurePath
from typing import NamedTuple, TypeAlias

import attrs

from cfp.extension import RawSheet
from cfp_import.databases.headers import HeaderRole, are_translations, is_about_a_result, role_of
from cfp_import.databases.indicators import is_climate, result_unit
from cfp_import.databases.result_tables import (
    ProductFacts,
    ProductResults,
    ResultCell,
    ResultTable,
    is_number,
    split_result,
    text_of,
)
from cfp_import.databases.terms import term

_HEADER_WITHIN = 60
_TALLEST_HEADER = 4
_HEADING_COLUMNS = 8
_ROWS_SEARCHED_FOR_UNITS = 200
_CATEGORY = term("results.category")
_NAMING_ROLES: tuple[HeaderRole, ...] = ("product", "name", "level")

_Roles: TypeAlias = dict[HeaderRole, list[int]]
"""The columns in each role, the one that counts first."""


class _IndicatorRow(NamedTuple):
    number: int
    label: str
    unit: str


class ResultFinder:
    """Searches one sheet. A `position` counts the rows that are not blank, unlike a `number`."""

    def __init__(self, sheet: RawSheet, settings: Mapping[str, str]) -> None:
        self._sheet = sheet
        self._settings = settings
        self._rows: dict[int, Sequence[object]] = dict(sheet.rows)
        self._numbers = list(sheet.rows)
        self._fill_merges()

    def find_table(self) -> ResultTable | None:
        """The table under the first row that heads one. None if there are no climate results."""
        for position in range(min(len(self._numbers), _HEADER_WITHIN + len(self._settings))):
            roles = self._roles_in(self._numbers[position])
            if "indicator" not in roles and self._names_are_categories(position, roles):
                roles["indicator"] = roles.pop("name")
            elif "region" in roles and not roles.keys() & {*_NAMING_ROLES, "indicator"}:
                roles["name"] = roles["region"]
            table = None
            if any(role in roles for role in _NAMING_ROLES):
                table = self._products_down(position, roles)
            elif "indicator" in roles:
                table = self._products_across(position, roles)
            if table and table.cells():
                return table
        return None

    def _fill_merges(self) -> None:
        width = max(map(len, self._rows.values()), default=0)
        for top, left, bottom, right in self._sheet.merges:
            value = self._cell(top, left)
            # A figure merged over several products would be guessed at; a title is no header.
            if not isinstance(value, str) or is_number(value) or right - left >= width - 1:
                continue
            for number in range(top, min(bottom, self._numbers[-1]) + 1):
                if number in self._rows:
                    row = [self._cell(number, column) for column in range(width)]
                    for column in range(left, min(right + 1, width)):
                        row[column] = value
                    self._rows[number] = row

    def _cell(self, number: int, column: int) -> object:
        row = self._rows.get(number, ())
        return row[column] if column < len(row) else ""

    def _text(self, number: int, column: int) -> str:
        return text_of(self._cell(number, column))

    def _has_numbers(self, column: int, rows: Iterable[int]) -> bool:
        return any(is_number(self._cell(number, column)) for number in rows)

    def _roles_in(self, number: int) -> _Roles:
        headers = []
        for column, cell in enumerate(self._rows[number]):
            ranked = isinstance(cell, str) and role_of(cell)
            if ranked:
                headers.append((ranked, column))
        roles: _Roles = {}
        for ranked, column in sorted(headers):
            roles.setdefault(ranked.role, []).append(column)
        return roles

    def _names_are_categories(self, position: int, roles: _Roles) -> bool:
        """In a table copied from openLCA's window, "Name" heads the impact categories."""
        if "name" not in roles:
            return False
        below = self._numbers[position + 1 : position + _HEADER_WITHIN]
        return any(_CATEGORY.find(self._text(number, roles["name"][0])) for number in below)

    def _heading_above(self, position: int) -> str:
        lines = []
        for number in self._numbers[: min(position, _HEADER_WITHIN)]:
            cells = self._sheet.rows[number][:_HEADING_COLUMNS]
            lines.append(" ".join(text_of(cell) for cell in cells if cell != ""))
        return "\n".join(lines)

    def _products_down(self, position: int, roles: _Roles) -> ResultTable | None:
        """A table with a row for each product, whose header may take several rows."""
        header_row = self._numbers[position]
        name_column = min(roles[role][0] for role in _NAMING_ROLES if role in roles)
        above = self._header_rows_above(position, name_column)
        below = self._header_rows_below(position, name_column)
        body = self._numbers[position + 1 + len(below) :]
        for number in below:
            for role, columns in self._roles_in(number).items():
                for column in columns:
                    # "Unit" in the column of names labels its row, and is no column of units.
                    if column != name_column and column not in roles.get(role, ()):
                        roles.setdefault(role, []).append(column)
        if "indicator" in roles and "value" not in roles and "amount" in roles:
            roles["value"] = roles.pop("amount")

        heading = self._heading_above(position)
        labels = self._result_columns([*above, header_row, *below], body, roles, heading)
        if not labels:
            return None
        name_columns = self._in_each_language(header_row, roles.get("name", []))
        products = (self._product_in_row(number, roles, labels, name_columns) for number in body)
        return ResultTable(
            list(filter(None, products)),
            heading=f"{heading}\n{' '.join(labels.values())}",
            is_long="indicator" in roles,
        )

    def _may_be_header_row(self, number: int, name_column: int) -> bool:
        """Whether it has words over the results, as a row of methods or of units does."""
        row = self._rows[number]
        return not any(map(is_number, row)) and any(cell != "" for cell in row[name_column + 1 :])

    def _header_rows_above(self, position: int, name_column: int) -> list[int]:
        rows: list[int] = []
        for number in reversed(self._numbers[max(0, position - _TALLEST_HEADER) : position]):
            if not self._may_be_header_row(number, name_column):
                break
            first = text_of(next(cell for cell in self._rows[number] if cell != ""))
            if first.endswith((":", "：")) or term("results.about_units").find(first):
                break
            rows.insert(0, number)
        return rows

    def _header_rows_below(self, position: int, name_column: int) -> list[int]:
        rows = []
        for number in self._numbers[position + 1 : position + _TALLEST_HEADER]:
            name = self._text(number, name_column)
            names_a_product = name and role_of(name) is None
            if names_a_product or not self._may_be_header_row(number, name_column):
                break
            rows.append(number)
        return rows

    def _result_columns(
        self, header_rows: list[int], body: list[int], roles: _Roles, heading: str
    ) -> dict[int, str]:
        """The label of each column that holds climate results."""
        width = max(len(self._rows[number]) for number in header_rows)
        units = (
            self._text(number, column)
            for number in body[:_ROWS_SEARCHED_FOR_UNITS]
            for column in roles.get("unit", ())
        )
        # A column that is only headed "Value" is a climate result if something else says so.
        values_are_results = "indicator" in roles or any(map(result_unit, (heading, *units)))
        labels = {}
        for column in sorted(set(range(width)) - _columns_of_facts(roles)):
            texts = dict.fromkeys(self._text(number, column) for number in header_rows)
            label = " | ".join(filter(None, texts))
            is_value = values_are_results and column in roles.get("value", ())
            is_result = (is_climate(label) or is_value) and not is_about_a_result(label)
            if is_result and self._has_numbers(column, body):
                labels[column] = label
        return labels

    def _in_each_language(self, header_row: int, columns: list[int]) -> list[int]:
        """The first of these columns, and those that give the same in other languages."""
        texts = {column: self._text(header_row, column) for column in columns}
        return [column for column in columns if are_translations(texts[column], texts[columns[0]])]

    def _product_in_row(
        self, number: int, roles: _Roles, labels: dict[int, str], name_columns: list[int]
    ) -> ProductResults | None:
        """None for a note, and for the header again."""
        texts = {role: self._text(number, columns[0]) for role, columns in roles.items()}
        names = list(filter(None, (self._text(number, column) for column in name_columns)))
        if names:
            texts["name"] = names[0]
            texts["alias"] = "|".join([*names[1:], texts.get("alias", "")])
        units = {column: self._text(number, column) for column in roles.get("unit", ())}
        if not texts.get("per"):
            texts["per"] = next((unit for unit in units.values() if not result_unit(unit)), "")
        facts = ProductFacts.by_role(texts)

        cells = self._cells_in_row(number, labels, units)
        if "indicator" in roles:
            indicator = " | ".join(filter(None, (texts.get("method"), texts["indicator"])))
            cells = _as_results_of(indicator, cells, units.values())
        is_note = sum(cell != "" for cell in self._sheet.rows[number]) < 2
        has_numbers = any(is_number(cell.value) for cell in cells)
        if is_note or (role_of(facts.product or facts.name) and not has_numbers):
            return None
        levels = tuple(self._text(number, column) for column in roles.get("level", ()))
        return ProductResults(attrs.evolve(self._sheet.at, row=number), facts, cells, levels)

    def _cells_in_row(
        self, number: int, labels: dict[int, str], units: dict[int, str]
    ) -> list[ResultCell]:
        """A result's unit is in its own cell, in the next, or in the row's first such cell."""
        gas_units = {column: unit for column, unit in units.items() if result_unit(unit)}
        first_unit = next(iter(gas_units.values()), "")
        cells = []
        for column, label in labels.items():
            value = self._cell(number, column)
            unit = gas_units.get(column + 1, first_unit)
            if isinstance(value, str):
                value, unit = split_result(value) or (value, unit)
            cells.append(ResultCell(label, value, column, unit))
        return cells

    def _products_across(self, position: int, roles: _Roles) -> ResultTable:
        """A table with a row for each indicator. Where it has a total, that is its only product."""
        header_row = self._numbers[position]
        indicators = self._climate_rows(position, roles)
        numbers = [indicator.number for indicator in indicators]
        width = max(len(self._rows[number]) for number in (header_row, *numbers))
        of_facts = _columns_of_facts(roles)
        columns = [
            column
            for column in range(roles["indicator"][0] + 1, width)
            if column not in of_facts and self._has_numbers(column, numbers)
        ]
        totals = [column for column in roles.get("value", ()) if column in columns][:1]
        product_columns = totals or columns
        fact_rows = self._fact_rows(position, first_column=min(product_columns, default=0))
        products = []
        for column in product_columns:
            header = self._text(header_row, column)
            texts = {role: self._text(number, column) for role, number in fact_rows.items()}
            texts["per"] = texts.get("per") or texts.get("unit", "")
            if not totals:
                texts.setdefault("name", header)
            elif not texts.get("name"):
                texts |= self._facts_in_settings()
            cells = [
                ResultCell(label, self._cell(number, column), column, unit)
                for number, label, unit in indicators
            ]
            at = self._sheet.place(header_row, column, header)
            products.append(ProductResults(at, ProductFacts.by_role(texts), cells))
        return ResultTable(
            products,
            heading=self._heading_above(position),
            has_contributions=bool(totals) and len(columns) > 1,
        )

    def _climate_rows(self, position: int, roles: _Roles) -> list[_IndicatorRow]:
        method = self._settings.get("method") or self._settings.get("impact method")
        rows = []
        for number in self._numbers[position + 1 :]:
            indicator = self._text(number, roles["indicator"][0])
            unit = self._text(number, roles["unit"][0]) if "unit" in roles else ""
            if is_climate(f"{indicator} {unit}"):
                label = " | ".join(filter(None, (method, indicator)))
                rows.append(_IndicatorRow(number, label, unit))
        return rows

    def _fact_rows(self, position: int, first_column: int) -> dict[HeaderRole, int]:
        """The rows near the header that describe the products, each by its label on the left."""
        rows: dict[HeaderRole, int] = {}
        start = max(0, position - 2 * _TALLEST_HEADER)
        for number in self._numbers[start : position + _TALLEST_HEADER]:
            label = next((text_of(cell) for cell in self._rows[number][:first_column] if cell), "")
            ranked = role_of(label)
            if ranked and number != self._numbers[position]:
                role: HeaderRole = "name" if ranked.role == "product" else ranked.role
                rows[role] = number
        return rows

    def _facts_in_settings(self) -> dict[HeaderRole, str]:
        settings = self._settings
        name = settings.get("reference process") or settings.get("product system")
        return {
            "name": name or PurePath(self._sheet.at.file).stem,
            "per": settings.get("amount", ""),
            "region": settings.get("reference process location", ""),
        }


def _columns_of_facts(roles: _Roles) -> set[int]:
    """The columns that hold anything but results."""
    return set().union(*(columns for role, columns in roles.items() if role != "value"))


def _as_results_of(
    indicator: str, cells: list[ResultCell], units: Iterable[str]
) -> list[ResultCell]:
    """A row's cells under the indicator that the row names. None if that is not of the climate."""
    if not is_climate(f"{indicator} {' '.join(units)}"):
        return []
    if len(cells) == 1:
        return [attrs.evolve(cells[0], label=indicator)]
    return [attrs.evolve(cell, label=f"{indicator} | {cell.label}") for cell in cells]
