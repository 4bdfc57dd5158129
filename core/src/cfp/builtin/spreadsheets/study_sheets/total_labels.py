"""The words that mark a row as a sum of others."""

import enum
import re
from collections.abc import Iterable

from cfp.base.names import name_key
from cfp.base.vocabulary import cached_by_name, vocabulary

LABELLED_COLUMNS = ("process", "kind", "name", "product", "month")
"""The columns in which a label may stand."""


class TotalLabel(enum.Enum):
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
        return self in (TotalLabel.TOTAL, TotalLabel.SUBTOTAL)


_CODE = re.compile(r"\d{3,}")
_LONGEST_LABEL = 80
_ANY_LABEL = vocabulary.term("sheets.any_label")
_TERMS = {
    label: vocabulary.term(f"sheets.label.{label.value}") for label in TotalLabel if label.value
}


def find_label(cells: Iterable[object]) -> TotalLabel | None:
    """The label of a row that has these cells."""
    labels = [_read_label(cell) for cell in cells if type(cell) is str]
    return next((label for label in _TERMS if label in labels), None)


def texts_that_are_labels(cells: Iterable[object]) -> set[object]:
    """The labels among the cells of a whole column."""
    texts = [cell for cell in dict.fromkeys(cells) if type(cell) is str and not cell.isdigit()]
    # Texts that differ only in a code are judged once. One substitution serves them all.
    without_codes = _CODE.sub("000", "\0".join(texts)).split("\0")
    if len(without_codes) != len(texts):  # A workbook's cell may hold a zero byte itself.
        without_codes = texts
    labels = set(filter(_read_label, set(without_codes)))
    if not labels:
        return set()
    return {text for text, judged in zip(texts, without_codes, strict=True) if judged in labels}


@cached_by_name
def _read_label(text: str) -> TotalLabel | None:
    before_brackets, _, _ = name_key(text[:_LONGEST_LABEL]).partition("(")
    key = before_brackets.strip(":")
    if not _ANY_LABEL.whole(key):
        return None
    return next((label for label, term in _TERMS.items() if term.whole(key)), None)
