"""What a name suggests, where no column states it."""

import functools
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING

import attrs

from cfp.base.problems import Finding
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.library.patterns import Pattern
from cfp.model.cells import ChoiceCell
from cfp.model.checklist import Assessment
from cfp.model.columns import Row, columns_of
from cfp.model.tables.outputs import Output

if TYPE_CHECKING:
    from cfp.builtin.iso14067.checks.norms import Range

_ASIDE = re.compile(r"\(.*?\)|\[.*?\]|\b(for|with|from|in)\b.*|,.*")
_MOST_NAMED = 8


def _pattern(text: str) -> re.Pattern[str]:
    return re.compile(text, re.IGNORECASE | re.ASCII)


WATER = _pattern(
    r"water(?![- ]?(based|borne|proof))|sewage|effluent|brine|\bice\b"
    r"|(?<![胶墨防])水(?![泥性墨玻晶])|污|冰(?![晶醋])"
)
SEWAGE = _pattern(r"^(?!.*(sludge|泥)).*(water(?![- ]?based)|sewage|effluent|[废污排]水|纳管|排污)")
GAS = _pattern(
    r"\b(gas|air|steam|nitrogen|oxygen|argon|hydrogen|helium|methane|ethylene|acetylene|propane"
    r"|ammonia|chlorine|dioxide|co2|n2|o2|h2|cng)\b"
    r"|(?<![电透加])气(?![泡缸垫门管])|蒸汽|^液?[氮氧氩氢氦氨氯]$|^[甲乙丙丁][烷烯炔]$|二氧化碳"
)
PRECIOUS = Pattern(
    r"(?a)\b(gold|silver|platinum|palladium|rhodium|iridium|ruthenium|diamonds?|catalysts?|ics?|wafers?"
    r"|leds?|pcba?|api|enzymes?|tantalum|gallium|indium|germanium|scandium|sf6|nf3|displays?"
    r"|sensors?|jewell?e?ry|(essential|rose) oil|dor[eé]|cpus?|mcus?|ssds?|(solar|pv) cells?)\b"
    r"|(micro|memory |logic |silicon |^)chips?\b|circuit|capacitor|semiconductor|electronic|module"
    "|[黄足纯亚化千K]金|金[丝线盐粉锭条箔靶]|^金$|银(?![卡灰色])|[铂钯铑铱钌钽镓铟锗钪]|钻石|金刚石"
    "|首饰|戒指|项链|催化剂|原料药|酶|精油|芯片|晶圆|硅片|电池片|电路|电容|半导体|电子|模[组块]|屏"
    "|[镝铽镥铕]|dysprosium|terbium|主板|传感器|处理器|存储器"
)
"""Things that take far more ore, energy or chemicals for a kilogram than ordinary goods do."""
_STORE = Pattern(r"batter|\b(cells?|packs?|modules?)$|电[池芯]|储能(柜|系统|模组)")


def is_store(output: Output) -> bool:
    """Whether a product in kWh is a battery, which is sold by its capacity and is no energy."""
    return bool(_STORE.search(output.product))


class Types:
    """Tells what a row is: by its `column` where that is filled in, else by its name.

    `patterns` has a regular expression for each of the column's values. The one that matches
    nearest the name's end wins, since a name's last word says what the thing is: core-spun yarn
    is yarn, and a yarn tube is a tube. A remark in brackets counts only if the rest tells nothing.
    """

    def __init__(self, column: str, patterns: Mapping[str, str], *, named_by: str = "name") -> None:
        self._column, self._named_by = column, named_by
        self._patterns = {key: _pattern(text) for key, text in patterns.items()}
        self._told = functools.lru_cache(maxsize=16384)(self._tell)

    def of(self, row: Row) -> str | None:
        """The type, or None where neither the column nor the name tells."""
        return self.stated(row) or self.of_name(getattr(row, self._named_by, ""))

    def stated(self, row: Row) -> str | None:
        """The type that the row's column states."""
        return getattr(row, self._column, None)

    def of_name(self, name: str) -> str | None:
        """The type that a name suggests."""
        return self._told(name)

    def described(self, row: Row, label: Phrase) -> Phrase:
        """A label for the row's type, which says so where the name gave it."""
        return label if self.stated(row) else words("sizes.by_name", what=label)

    def usual(self, row: Row, ranges: Mapping[str, "Range"]) -> "Range | None":
        """The range for the row's type, whose `what` says so where the name gave the type."""
        found = ranges.get(self.of(row) or "")
        return found and attrs.evolve(found, what=self.described(row, found.what))

    def review(self, rule: str, rows: Iterable[Row]) -> Iterator[Finding | Assessment]:
        """The rule's verdict, and a note of what was made of the rows that state no type."""
        every = list(rows)
        unstated = {getattr(row, self._named_by): row for row in every if not self.stated(row)}
        if not unstated:
            key, is_any = ("stated", True) if every else ("none", False)
            yield Assessment(
                rule, "met" if is_any else "not_applicable", words(f"bases.types_{key}")
            )
            return
        first = next(iter(unstated.values()))
        column = columns_of(type(first)).get(self._column)
        cell = column.cell if column else None

        def told(name: str) -> Phrase:
            kind = self.of_name(name)
            label = cell.label(kind) if kind and isinstance(cell, ChoiceCell) else None
            return joined(name, label or words("checks.type_unknown"), between=" → ")

        names = [*map(told, list(unstated)[:_MOST_NAMED]), *("…",)[: len(unstated) > _MOST_NAMED]]
        title = column.title if column else self._column
        yield words.finding(rule, "note", "checks.type_by_name", names=names, column=title)

    def _tell(self, name: str) -> str | None:
        whole = unicodedata.normalize("NFKC", name).casefold().strip()
        for text in (_ASIDE.sub("", whole).strip(), whole):
            found = [
                (match.end(), len(match[0]), key)
                for key, pattern in self._patterns.items()
                for match in pattern.finditer(text)
            ]
            if found:
                return max(found, key=lambda one: one[:2])[2]
        return None
