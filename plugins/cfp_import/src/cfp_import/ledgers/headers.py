"""What a header says, from the words that ledgers use."""

import functools
import re
import unicodedata
from collections.abc import Sequence

import attrs

from cfp_import.ledgers.dates import Span, months_span, span_of
from cfp_import.ledgers.units import is_money, is_unit
from cfp_import.ledgers.vocabulary import patterns

_ROLES = patterns("headers", "columns")
_MONEY = patterns("headers", "others")["money"]
_QUANTITIES = patterns("headers", "quantities")
_FILLER = patterns("headers", "others")["filler"]
_OUT = ("issued", "used", "sold", "returned")
_NO_UNIT = re.compile(r"(?i)[a-d]|(unit|item|set|piece|meter|day|year|month|box|sheet|roll)s?")
_BRACKETS = re.compile(r"[(\[【]([^()\[\]【】]*)[)\]】]")
_MULTIPLIER = re.compile(r"(?:倍率|multiplier)[:= ]*[x×]?(\d+(?:\.\d+)?)|^[x×*](\d+)$", re.I)
_BETWEEN_HANZI = re.compile(r"(?<=[一-鿿])\s+(?=[一-鿿])")
_LEADING_TIME = re.compile(
    r"((?:20\d\d年)?(?:\d\d?|[一二三四五六七八九十]{1,2})月份?|20\d\d年度?)(.+)"
)
_SIMPLIFIED = str.maketrans(
    "數單稱領庫編號碼額價規產發結計類別門車間電氣讀總噸備註業務據",
    "数单称领库编号码额价规产发结计类别门车间电气读总吨备注业务据",
)
DAY = re.compile(r"(\d\d?)[日号]")
"""A header that is a day of whatever month its table is of."""
KEYS = frozenset(("name", "product", "date", "month", "department", "meter", "code"))
"""The columns that say what a row is about."""


@attrs.frozen
class Heading:
    """A column's header, taken apart."""

    text: str
    role: str
    """Blank where no known word is in it."""
    label: str = ""
    """What remains of it: the thing or the meter that it names."""
    unit: str = ""
    span: Span | None = None
    multiplier: float | None = None


@functools.lru_cache(maxsize=16384, typed=True)
def tidy(cell: object) -> str:
    """A cell as text, with full-width forms folded and single spaces."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    text = re.sub("[⁰¹⁴⁵⁶⁷⁸⁹]+|(?<=10)[²³]", lambda power: f"^{power[0]}", str(cell))
    return " ".join(unicodedata.normalize("NFKC", text).split())


@functools.lru_cache(maxsize=4096)
def heading_of(*cells: object) -> Heading:
    """From the cells of a header of one or more rows, top first."""
    unit, span, multiplier = "", None, None
    names: list[str] = []
    for cell in cells:
        text = _BETWEEN_HANZI.sub("", tidy(cell)).strip("* ").translate(_SIMPLIFIED)
        if found := _MULTIPLIER.search(text):
            multiplier, text = float(found[1] or found[2]), _MULTIPLIER.sub("", text)
        text, own_unit = split_unit(text, alone=bool(names))
        own_span, text = _split_time(cell, text)
        unit = own_unit or unit
        span = own_span.within(span) if own_span and span else own_span or span
        names += [text] if text and text not in names else []
    role, label = _meaning(names, unit)
    shown = " ".join(dict.fromkeys(tidy(cell).removesuffix(" 00:00:00") for cell in cells))
    return Heading(
        shown, role or ("amount" if span and not label else ""), label, unit, span, multiplier
    )


def split_unit(text: str, *, alone: bool = False) -> tuple[str, str]:
    """`电` and `万kWh` from `电（万kWh）`, `电/万kWh` or `电 万kWh`."""
    for found in reversed(list(_BRACKETS.finditer(text))):
        inside = re.sub(r"(?i)^(单位|unit|in)[: ]+", "", found[1].strip())
        if is_unit(inside) or inside in ("万", "千", "%"):
            return (text[: found.start()] + text[found.end() :]).replace("()", "").strip(), inside
    if alone and is_unit(text) and text not in ("度数", "本"):
        return "", text
    for found in re.finditer(r" in |[/, ]", text):
        rest = text[found.end() :].strip()
        if is_unit(rest) and not _NO_UNIT.fullmatch(rest):
            return text[: found.start()].strip(" ,"), rest
    if joined := re.fullmatch(r"(.*[一-鿿])((?i:kg|t|kwh|mwh|gj|n?m3))", text):
        stem = joined[1].removesuffix("万")
        return stem, text[len(stem) :]
    return text.replace("()", "").strip(), ""


def _split_time(cell: object, text: str) -> tuple[Span | None, str]:
    if text == "全年":
        return None, text
    if (day := DAY.fullmatch(text)) and (span := span_of(f"1月{day[1]}日")):
        return span, ""
    if span := span_of(text):
        # A spreadsheet keeps a typed month as its first day.
        is_month = span.days == 1 and span.first.day == 1
        return months_span(span.first.year, *[span.first.month] * 2) if is_month else span, ""
    if (found := _LEADING_TIME.fullmatch(text)) and (span := span_of(found[1])):
        return span, found[2].strip()
    first, _, rest = text.partition(" ")
    return (
        (span, rest)
        if rest and not first.isdecimal() and (span := span_of(first))
        else (None, text)
    )


def _meaning(names: Sequence[str], unit: str) -> tuple[str, str]:
    if len(names) > 1 and _ROLES["remark"].fullmatch(names[-1]):
        # In a CSV file, the merged header at its left seems to run on above it.
        return "remark", ""
    text = " ".join(names)
    key = re.sub(r"[\s/\\_.()-]", "", text).lower()
    is_reading = _QUANTITIES["reading"].search(text) and "类型" not in text
    whole = next((role for role, pattern in _ROLES.items() if pattern.fullmatch(key)), "")
    if not whole and (both := re.fullmatch(r"([一-鿿]+)[a-z]+", key)):
        # 物料名称 Material says one thing twice.
        whole = next((role for role, pattern in _ROLES.items() if pattern.fullmatch(both[1])), "")
    if (whole == "department" and len(names) > 1) or (whole == "meter" and unit):
        whole = ""
    if whole and not is_reading and not (whole == "department" and _names_a_department(key)):
        return whole, ""
    if is_money(unit) or _MONEY.search(text):
        return "money", ""
    if unit == "%":
        return "unused", ""
    for role, pattern in _QUANTITIES.items():
        if pattern.search(text):
            rest = _QUANTITIES["amount"].sub(" ", pattern.sub(" ", text))
            rest = _QUANTITIES["issued"].sub(" ", rest) if role in _OUT else rest
            return role, "" if role in _OUT and _trimmed(rest) == "生产" else _trimmed(rest)
    if len(names) > 1 and (last := _meaning(names[-1:], unit)[0]) in (
        "name",
        "code",
        "spec",
        "unit",
    ):
        return last, ""
    return "", text


def _names_a_department(key: str) -> bool:
    """纸板车间 heads a column of that workshop's figures, and 领用车间 a column of workshops."""
    return bool(
        re.fullmatch(r"(?!领用|领料|使用|生产|所属|用[能电水]|入库|交货|耗用|申请).+车间", key)
    )


def _trimmed(label: str) -> str:
    label = re.sub(r"\(\s*\)", "", _FILLER.sub(" ", label.strip()))
    # 用汽量 is steam, whereas 用气量 may be any gas.
    label = re.sub(r"(?<!\S)汽(?!\S)", "" if "蒸汽" in label else "蒸汽", label)
    return " ".join(label.split()).strip(" -_/:,.")
