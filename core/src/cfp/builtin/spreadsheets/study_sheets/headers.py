"""What a header, or a key of the study sheet, stands for, and the unit that it gives its cells."""

import re
from collections.abc import Iterator
from typing import TypeAlias

import attrs

from cfp.base.figures import exact
from cfp.base.names import name_key
from cfp.base.problems import StudyError
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.studies.amounts import amount_column
from cfp.builtin.studies.name_lookup import find_column
from cfp.model.cells import EmissionCell, FactorCell, NumberCell, QuantityCell, RateCell
from cfp.model.columns import Column, Row, columns_of
from cfp.model.tables.prices import PriceCell
from cfp.units.numbers import split_number, tidy

_NUMERIC_CELLS = (NumberCell, QuantityCell, EmissionCell, FactorCell, RateCell, PriceCell)
_REMARK = vocabulary.term("sheets.header_remark")
_BRACKETED = re.compile(r"([^(\[【]+)[(\[【](?:单位:|unit:)?(.*)[)\]】]")
_SEPARATORS = " /_,"
_CURRENCY = re.compile(r"(?i)万?元|美元|cny|rmb|usd|eur|[¥$€]")
_LONGEST_HEADER = 80

Addresses: TypeAlias = dict[str, tuple[str, str]]
"""Each column's header as typed and its letter, by the column's name, as `Place.headers` has it."""


@attrs.frozen
class Header:
    """A header as it was typed, the column that it stands for if any, and the unit in it."""

    typed: str
    column: Column | None = None
    unit: str = ""

    @property
    def column_name(self) -> str:
        return self.column.name if self.column else ""

    def with_unit(self, raw: object) -> object:
        """A cell with this header's unit after it, unless it has its own."""
        is_price = self.column and isinstance(self.column.cell, PriceCell)
        if is_price and _CURRENCY.fullmatch(self.unit):
            # Prices count as ratios, so a currency alone changes nothing.
            return raw
        if isinstance(raw, int | float) and not isinstance(raw, bool):
            raw = exact(raw)
        elif not isinstance(raw, str) or not _is_bare_number(raw.lstrip("±")):
            return raw
        if self.unit[0].isdigit():
            # A unit such as 10^4 kWh must not run into the number.
            return f"{raw} ({self.unit})"
        return f"{raw} {self.unit}"


def with_absent_columns(row_class: type[Row], addresses: Addresses) -> Addresses:
    """Where the headers are Chinese, a message names a column that the sheet lacks in Chinese."""
    english_count = sum(typed.isascii() for typed, _ in addresses.values())
    if 2 * english_count >= len(addresses):
        return addresses
    return {name: (column.zh, "") for name, column in columns_of(row_class).items()} | addresses


def clean_header(raw: object) -> str:
    """A header without the marks that only tell people to fill it in."""
    return _REMARK.removed_from(tidy(str(raw)[:_LONGEST_HEADER])).strip(" *:★")


def split_unit(text: str) -> tuple[str, str]:
    """`重量(kg)` as its name and what is in its brackets."""
    parts = _BRACKETED.fullmatch(text)
    if parts is None:
        return text, ""
    name, bracketed = parts.groups()
    return name.strip(" *"), bracketed.strip()


def read_header(row_class: type[Row], raw: object) -> Header:
    """Read `数量`, `数量 *`, `重量（kg）`, `重量/kg` or `数量 amount`."""
    typed = " ".join(str(raw).split())[:_LONGEST_HEADER]
    text = clean_header(raw)
    if not isinstance(raw, str) or text.startswith("_"):
        return Header(typed)
    columns = columns_of(row_class)
    name = find_column(row_class, text)
    if name:
        return Header(typed, columns[name])
    stem, bracketed = split_unit(text)
    for head, tail in _ways_to_cut(stem):
        name = find_column(row_class, head)
        if name is None:
            continue
        # What else the header says, leaving aside the same name in another language.
        extras = [
            part for part in (tail, bracketed) if part and find_column(row_class, part) != name
        ]
        is_numeric = isinstance(columns[name].cell, _NUMERIC_CELLS)
        unit = extras[0] if extras and is_numeric else ""
        header = Header(typed, columns[name], unit)
        if tail not in extras:
            return header
        # Outside brackets, only a unit that suits the column may follow its name.
        if len(extras) == 1 and is_numeric and _takes_unit(row_class, header):
            return header
    return Header(typed)


def check_unit(row_class: type[Row], header: Header) -> None:
    """Refuse a unit that the column cannot have. To pass over one could change every number."""
    column = header.column
    unit = header.unit
    if column is None or not unit:
        return
    if column.name == amount_column(row_class):
        columns_of(row_class)["unit"].cell.parse(unit)
        return
    if isinstance(column.cell, NumberCell):
        fits = _is_own_unit(column, unit)
    elif isinstance(column.cell, RateCell):
        fits = unit == "%"
    else:
        # A factor that cannot be read as a quantity is taken for a name.
        fits = not isinstance(column.cell.parse(header.with_unit(1)), str)
    if not fits:
        raise words.refusal("sheets.header_unit", unit=unit, help=column.help)


def _is_own_unit(column: Column, unit: str) -> bool:
    """A column of plain numbers may repeat the unit that its help names."""
    return name_key(unit) in re.findall(r"[a-z]+|[^\x00-\x7f]", name_key(column.help.zh))


def _is_bare_number(text: str) -> bool:
    parts = split_number(text)
    if parts is None:
        return False
    _, rest = parts
    return rest in ("", "万", "亿")


def _ways_to_cut(text: str) -> Iterator[tuple[str, str]]:
    """The whole text, then each way to cut it at a separator or where Chinese starts or ends."""
    yield text, ""
    for cut in reversed(range(1, len(text))):
        if text[cut] in _SEPARATORS or text[cut - 1].isascii() != text[cut].isascii():
            yield text[:cut], text[cut:].lstrip(_SEPARATORS)


def _takes_unit(row_class: type[Row], header: Header) -> bool:
    try:
        check_unit(row_class, header)
    except StudyError:
        return False
    return True
