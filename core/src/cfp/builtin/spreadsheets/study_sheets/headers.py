"""What a header, or a key of the study sheet, stands for, and the unit that it gives its cells."""

import re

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
from cfp.model.tables.outputs import PriceCell
from cfp.units.numbers import split_number, tidy

_NUMERIC = (NumberCell, QuantityCell, EmissionCell, FactorCell, RateCell, PriceCell)
_REMARK = vocabulary.term("sheets.header_remark")
_BRACKETED = re.compile(r"([^(\[【]+)[(\[【](?:单位:|unit:)?(.*)[)\]】]")
_SEPARATORS = " /_,"
_CURRENCY = re.compile(r"(?i)万?元|美元|cny|rmb|usd|eur|[¥$€]")
_LONGEST_HEADER = 80


@attrs.frozen
class Header:
    typed: str
    column: Column | None = None
    unit: str = ""

    def applied(self, raw: object) -> object:
        """A cell with this header's unit after it, unless it has its own."""
        if (
            self.column
            and isinstance(self.column.cell, PriceCell)
            and _CURRENCY.fullmatch(self.unit)
        ):
            # Prices count as ratios, so a currency alone changes nothing.
            return raw
        if isinstance(raw, int | float) and not isinstance(raw, bool):
            raw = exact(raw)
        elif not isinstance(raw, str) or not is_bare_number(raw.lstrip("±")):
            return raw
        return f"{raw} ({self.unit})" if self.unit[0].isdigit() else f"{raw} {self.unit}"


def with_absent(
    row_class: type[Row], addresses: dict[str, tuple[str, str]]
) -> dict[str, tuple[str, str]]:
    """Where the headers are Chinese, a message names a column that the sheet lacks in Chinese."""
    if 2 * sum(typed.isascii() for typed, _ in addresses.values()) >= len(addresses):
        return addresses
    return {name: (column.zh, "") for name, column in columns_of(row_class).items()} | addresses


def is_bare_number(text: str) -> bool:
    parts = split_number(text)
    return parts is not None and parts[1] in ("", "万", "亿")


def plain(raw: object) -> str:
    """A header without the marks that only tell people to fill it in."""
    return _REMARK.removed_from(tidy(str(raw)[:_LONGEST_HEADER])).strip(" *:★")


def split_unit(text: str) -> tuple[str, str]:
    """`重量(kg)` as its name and what is in its brackets."""
    found = _BRACKETED.fullmatch(text)
    return (found[1].strip(" *"), found[2].strip()) if found else (text, "")


def read_header(row_class: type[Row], raw: object) -> Header:
    """Read `数量`, `数量 *`, `重量（kg）`, `重量/kg` or `数量 amount`."""
    typed, text = " ".join(str(raw).split())[:_LONGEST_HEADER], plain(raw)
    if not isinstance(raw, str) or text.startswith("_"):
        return Header(typed)
    columns = columns_of(row_class)
    if name := find_column(row_class, text):
        return Header(typed, columns[name])
    stem, bracketed = split_unit(text)
    for head, tail in _divisions(stem):
        if (name := find_column(row_class, head)) is None:
            continue
        others = [
            part for part in (tail, bracketed) if part and find_column(row_class, part) != name
        ]
        numeric = isinstance(columns[name].cell, _NUMERIC)
        header = Header(typed, columns[name], others[0] if others and numeric else "")
        if tail not in others or (len(others) == 1 and numeric and takes_unit(row_class, header)):
            return header
    return Header(typed)


def _divisions(text: str) -> list[tuple[str, str]]:
    """The whole text, then each way to cut it at a separator or where Chinese starts or ends."""
    cuts = [
        cut
        for cut in range(len(text) - 1, 0, -1)
        if text[cut] in _SEPARATORS or text[cut - 1].isascii() != text[cut].isascii()
    ]
    return [(text, ""), *((text[:cut], text[cut:].lstrip(_SEPARATORS)) for cut in cuts)]


def takes_unit(row_class: type[Row], header: Header) -> bool:
    try:
        check_unit(row_class, header)
    except StudyError:
        return False
    return True


def check_unit(row_class: type[Row], header: Header) -> None:
    """Refuse a unit that the column cannot have. To pass over one could change every number."""
    column, unit = header.column, header.unit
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
        fits = not isinstance(column.cell.parse(header.applied(1)), str)
    if not fits:
        raise words.refusal("sheets.header_unit", unit=unit, help=column.help)


def _is_own_unit(column: Column, unit: str) -> bool:
    """A column of plain numbers may repeat the unit that its help names."""
    return name_key(unit) in re.findall(r"[a-z]+|[^\x00-\x7f]", name_key(column.help.zh))
