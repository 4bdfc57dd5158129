"""Headers of columns that each hold one month, and of the column that adds them up."""

import datetime
import re

from cfp.base.names import name_key
from cfp.base.vocabulary import vocabulary
from cfp.builtin.spreadsheets.study_sheets.headers import clean_header, split_unit

YEAR_TOTAL = vocabulary.term("sheets.year_total")

_ENGLISH = "january february march april may june july august september october november december"
_ENGLISH_NAME = "|".join(f"{name[:3]}({name[3:]})?" for name in _ENGLISH.split())
_MONTH = re.compile(
    r"(20\d\d年)?(0?[1-9]|1[0-2]|十[一二]?|[一二三四五六七八九])月份?"
    r"|20\d\d[-/.](0?[1-9]|1[0-2])"
    rf"|(sept|{_ENGLISH_NAME})\.?(-?(20)?\d\d)?"
)


def month_of(raw: object) -> str | None:
    """The label of a header that names a month: `1月`, `2025-01`, `Jan` or a date."""
    if isinstance(raw, datetime.date):
        return f"{raw:%Y-%m}"
    if not isinstance(raw, str):
        return None
    name, _ = split_unit(clean_header(raw))
    return name if _MONTH.fullmatch(name_key(name)) else None
