"""What a header suggests by itself, from the words that ledgers use."""

import functools
import re
from collections.abc import Sequence

from cfp_import.ledgers.recipes.recipe import LedgerColumn
from cfp_import.ledgers.recipes.roles import ColumnRole
from cfp_import.ledgers.text.cells import tidy
from cfp_import.ledgers.text.dates import Span, span_of, whole_month
from cfp_import.ledgers.text.units import NameAndUnit, is_money, is_unit_like, split_unit
from cfp_import.ledgers.text.vocabulary import (
    mentions,
    spelling,
    spells,
    syntax,
    to_simplified,
    without,
)

KEYS = frozenset(
    (
        ColumnRole.NAME,
        ColumnRole.PRODUCT,
        ColumnRole.DATE,
        ColumnRole.MONTH,
        ColumnRole.DEPARTMENT,
        ColumnRole.METER,
        ColumnRole.CODE,
    )
)
"""The columns that say what a row is about."""

# Of two roles that fit a header, the earlier holds.
_BY_WHOLE_HEADER = (
    ColumnRole.DISTANCE,
    ColumnRole.TARIFF,
    ColumnRole.MULTIPLIER,
    ColumnRole.LEVEL,
    ColumnRole.STATUS,
    ColumnRole.PLANT,
    ColumnRole.GROSS,
    ColumnRole.TARE,
    ColumnRole.FROM_STORE,
    ColumnRole.TO_STORE,
    ColumnRole.UNUSED,
    ColumnRole.PRODUCT,
    ColumnRole.NAME,
    ColumnRole.PRODUCT_CODE,
    ColumnRole.CODE,
    ColumnRole.SPEC,
    ColumnRole.UNIT,
    ColumnRole.YEAR,
    ColumnRole.MONTH,
    ColumnRole.DATE,
    ColumnRole.DEPARTMENT,
    ColumnRole.METER,
    ColumnRole.MOVEMENT,
    ColumnRole.WAREHOUSE,
    ColumnRole.CATEGORY,
    ColumnRole.PURCHASE_ORDER,
    ColumnRole.WORK_ORDER,
    ColumnRole.DOCUMENT,
    ColumnRole.UNIT_MASS,
    ColumnRole.GRAMMAGE,
    ColumnRole.WIDTH,
    ColumnRole.SUPPLIER,
    ColumnRole.SOURCE,
    ColumnRole.ORIGIN,
    ColumnRole.DESTINATION,
    ColumnRole.MODE,
    ColumnRole.TREATMENT,
    ColumnRole.FACTOR,
    ColumnRole.REMARK,
    ColumnRole.WEIGHT,
    ColumnRole.TOTAL,
)
_BY_A_WORD = (
    ColumnRole.PREVIOUS,
    ColumnRole.CURRENT,
    ColumnRole.READING,
    ColumnRole.MULTIPLIER,
    ColumnRole.RATE,
    ColumnRole.OPENING,
    ColumnRole.CLOSING,
    ColumnRole.RETURNED,
    ColumnRole.PRODUCED,
    ColumnRole.RECEIVED,
    ColumnRole.SOLD,
    ColumnRole.USED,
    ColumnRole.ISSUED,
    ColumnRole.AMOUNT,
)
_OUTWARD = (ColumnRole.ISSUED, ColumnRole.USED, ColumnRole.SOLD, ColumnRole.RETURNED)


@functools.lru_cache(maxsize=4096)
def heading_of(*cells: object) -> LedgerColumn:
    """Read one column's header, from its cells in one or more rows, top first."""
    unit = ""
    span = None
    multiplier = None
    names: list[str] = []
    for cell in cells:
        text = to_simplified(syntax("space_in_chinese").sub("", tidy(cell)).strip("* "))
        if match := syntax("multiplier_in_header").search(text):
            multiplier = float(match[1] or match[2])
            text = syntax("multiplier_in_header").sub("", text)
        text, unit_in_cell = _split_off_unit(text, is_lower_row=bool(names))
        unit = unit_in_cell or unit
        span_in_cell, text = _split_off_time(text)
        if span_in_cell:
            # A month stands under its year.
            span = span_in_cell.within(span) if span else span_in_cell
        if text and text not in names:
            names.append(text)

    role, item = _meaning(names, unit)
    if role is ColumnRole.UNKNOWN and not item and (span or spells("headers.bare_unit", unit)):
        role = ColumnRole.AMOUNT
    header = " ".join(dict.fromkeys(tidy(cell).removesuffix(" 00:00:00") for cell in cells))
    return LedgerColumn(header, role, item=item, unit=unit, span=span, multiplier=multiplier)


def _split_off_unit(text: str, *, is_lower_row: bool) -> NameAndUnit:
    unit = ""
    if not spells("columns.unit", text.replace("/", "")):
        text, unit = split_unit(text, alone=is_lower_row or spells("headers.bare_unit", text))
    # 吨数 and 用了多少公斤.
    in_words = syntax("unit_in_words").fullmatch(text)
    if in_words and not unit:
        return NameAndUnit(in_words[1], in_words[2])
    return NameAndUnit(text, unit)


def _split_off_time(text: str) -> tuple[Span | None, str]:
    if spells("headers.whole_year", text):
        return None, text
    if day := syntax("day").fullmatch(text):
        # Any month of 31 days will do, since the table's own month takes its place.
        return span_of(spelling("day_of_january").format(day[1])), ""
    span = span_of(text)
    if span and span.days == 1 and span.first.day == 1:
        # A spreadsheet keeps a typed month as its first day.
        return whole_month(span.first), ""
    if span:
        return span, ""
    leading = syntax("leading_time").fullmatch(text)
    if leading and span_of(leading[1]):
        return span_of(leading[1]), leading[2].strip()
    first_word, _, rest = text.partition(" ")
    if rest and not first_word.isdecimal() and span_of(first_word):
        return span_of(first_word), rest
    return None, text


def _meaning(names: Sequence[str], unit: str) -> tuple[ColumnRole, str]:
    """The role, and what remains of the header."""
    is_tall = len(names) > 1
    if is_tall and spells("columns.remark", names[-1]):
        # In a CSV file, the merged header at its left seems to run on above it.
        return ColumnRole.REMARK, ""
    text = " ".join(names)
    by_whole_text = _whole_role(text, unit, is_tall=is_tall)
    if by_whole_text:
        return by_whole_text, ""
    if is_money(unit) or mentions("headers.money", text):
        return ColumnRole.MONEY, ""
    is_of_no_amount = spells("headers.unit_of_no_amount", unit or text) and len(unit + text) > 1
    if is_of_no_amount or mentions("headers.in_no_amount", text):
        return ColumnRole.UNUSED, ""

    by_last_row = None
    if is_tall:
        by_last_row = _whole_role(names[-1], unit, is_tall=False)
    if by_last_row in (ColumnRole.UNIT, ColumnRole.UNUSED):
        return by_last_row, ""
    for role in _BY_A_WORD:
        if mentions(f"amounts.{role}", text):
            return role, _remainder(text, role)
    if by_last_row in (ColumnRole.NAME, ColumnRole.CODE, ColumnRole.SPEC, ColumnRole.WAREHOUSE):
        return by_last_row, ""
    return ColumnRole.UNKNOWN, text


def _whole_role(text: str, unit: str, *, is_tall: bool) -> ColumnRole | None:
    """The role of a header that is one known word and nothing else."""
    if mentions("amounts.reading", text) and not mentions("headers.kind_of_reading", text):
        return None
    key = re.sub(r"[\s/\\_.()-]", "", text).lower()
    role = _role_spelt(key)
    bilingual = syntax("two_languages").fullmatch(key)
    if role is None and bilingual:
        # 物料名称 Material says one thing twice.
        role = _role_spelt(bilingual[1])
    is_of_amount = any(is_unit_like(unit, like) for like in ("kg", "m3", "MJ", "pcs", "m", "m2"))
    if role is None and not is_of_amount and spells("columns.describes", key):
        return ColumnRole.UNUSED
    # 纸板车间 heads a column of that workshop's figures, and 领用车间 a column of workshops.
    if role is ColumnRole.DEPARTMENT and (is_tall or unit or spells("headers.one_workshop", key)):
        return None
    if role is ColumnRole.METER and unit:
        return None
    return role


def _role_spelt(key: str) -> ColumnRole | None:
    return next((role for role in _BY_WHOLE_HEADER if spells(f"columns.{role}", key)), None)


def _remainder(text: str, role: ColumnRole) -> str:
    """What a header says beyond its role, which may be an item, a meter or a department."""
    rest = without(f"amounts.{role}", text, leaving=" ")
    rest = without("amounts.amount", rest, leaving=" ")
    if role in _OUTWARD:
        rest = without("amounts.issued", rest, leaving=" ")
    rest = without("headers.filler", rest.strip(), leaving=" ")
    rest = re.sub(r"\(\s*\)", "", rest)
    # 用汽量 is steam, whereas 用气量 may be any gas.
    steam = spelling("steam")
    in_full = "" if steam in rest else steam
    rest = syntax("bare_steam").sub(in_full, rest)
    rest = " ".join(rest.split()).strip(" -_/:,.")
    if role in _OUTWARD and spells("headers.production", rest):
        return ""
    return rest
