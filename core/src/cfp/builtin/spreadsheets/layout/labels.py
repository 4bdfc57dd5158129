"""The words that mark a row as a sum of others."""

import enum
import functools
import itertools
import re
from collections.abc import Iterable

from cfp.base.names import name_key

LABELLED_COLUMNS = ("process", "kind", "name", "product", "month")


class Label(enum.Enum):
    """Each value is the pattern of its words. Of several in a row, the first here counts."""

    TOTAL = r"(全年|年度?)?(合计|总计|共计|累计|汇总|合計|總計)|(grand)?totals?|sum"
    SUBTOTAL = r"小计|小計|sub-?totals?"
    AVERAGE = r"月?平均值?|月均|average|mean"
    # The next two could as well name a row of data.
    SEASON = r".{1,2}季度|[上下]半年|q[1-4]"
    PERHAPS = r".*(合计|总计|小计|汇总|total).*|总量|全年|annual|year"
    BARE_FIGURE = ""
    """A number alone in its row, which is what AutoSum leaves."""

    @property
    def is_certain(self) -> bool:
        return self in (Label.TOTAL, Label.SUBTOTAL)


_CODE = re.compile(r"\d{3,}")
_ANY = re.compile("|".join(f"(?P<{label.name}>{label.value})" for label in Label if label.value))


def label_of(cells: Iterable[object]) -> Label | None:
    found = [label for cell in cells if type(cell) is str and (label := _label(cell))]
    return min(found, key=list(Label).index) if found else None


def labelled(cells: Iterable[object]) -> set[object]:
    """The texts among these cells that are labels."""
    texts = [cell for cell in dict.fromkeys(cells) if type(cell) is str and not cell.isdigit()]
    # Texts that differ only in a code are judged once.
    plain = _CODE.sub("000", "\0".join(texts)).split("\0")
    if len(plain) != len(texts):  # A workbook's cell may hold a zero byte itself.
        plain = texts
    labels = set(filter(_label, set(plain)))
    return set(itertools.compress(texts, map(labels.__contains__, plain))) if labels else set()


@functools.lru_cache(maxsize=65536)
def _label(text: str) -> Label | None:
    found = _ANY.fullmatch(name_key(text[:80]).partition("(")[0].strip(":"))
    return Label[found.lastgroup] if found and found.lastgroup else None
