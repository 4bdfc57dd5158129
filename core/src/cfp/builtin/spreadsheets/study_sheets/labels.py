"""The words that mark a row as a sum of others."""

import enum
import itertools
import re
from collections.abc import Iterable

from cfp.base.names import name_key
from cfp.base.vocabulary import remembered, vocabulary

LABELLED_COLUMNS = ("process", "kind", "name", "product", "month")


class Label(enum.Enum):
    """Each value names its term in the vocabulary. Of several in a row, the first here counts."""

    TOTAL = "total"
    SUBTOTAL = "subtotal"
    AVERAGE = "average"
    # The next two could as well name a row of data.
    SEASON = "season"
    PERHAPS = "perhaps"
    BARE_FIGURE = ""
    """A number alone in its row, which is what AutoSum leaves."""

    @property
    def is_certain(self) -> bool:
        return self in (Label.TOTAL, Label.SUBTOTAL)


_CODE = re.compile(r"\d{3,}")
_ANY = vocabulary.term("sheets.any_label")
_TERMS = {label: vocabulary.term(f"sheets.label.{label.value}") for label in Label if label.value}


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


@remembered
def _label(text: str) -> Label | None:
    key = name_key(text[:80]).partition("(")[0].strip(":")
    if not _ANY.whole(key):
        return None
    return next((label for label, term in _TERMS.items() if term.whole(key)), None)
