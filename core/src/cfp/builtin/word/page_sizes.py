"""The sizes of the page and of each style."""

from typing import NamedTuple

from cfp.base.text import Language

# In twentieths of a point. The page is A4, with margins of 20 mm at the sides and 17 mm
# above and below.
TEXT_WIDTH = 9638
LABEL_WIDTH = 2700
PAGE_MARGIN = 964
CELL_INDENT = 120
SHORT_FACTS = 7
"""So many facts are kept on one page."""
TALLEST_DRAWING = 860
"""Pixels: a page, less a caption. A taller drawing is scaled down."""


class Style(NamedTuple):
    """In points. Line heights are exact, since multiples vary with the Chinese font at hand."""

    size: float
    line: float
    before: float = 0
    after: float = 0
    indent: int = 0
    first_line: float = 0


_SMALL_TYPE = {
    "Title": Style(15, 20, 0, 2),
    "Subtitle": Style(11, 14, 0, 4),
    "Notice": Style(8, 10.5, 4, 6, 8),
    "Headline": Style(11, 15, 6, 8, 8),
    "Small": Style(7, 9, 0, 1),
    "FactText": Style(8, 10, 0.5, 0.5),
    "TableText": Style(8, 10, 1, 1),
}


def styles(lang: Language, *, report: bool, small_type: bool) -> dict[str, Style]:
    """A document without a cover is set tighter, to fit one page."""
    size = {"en": 10, "zh": 10.5}[lang] if report else 9
    line = round(size * 1.4, 1)
    headings = (15, 12, 10.5, 10.5) if report else (11, 10, 9, 9)
    first_line = 2 * size if report and lang == "zh" else 0
    usual = {
        "BodyText": Style(size, line, 0, 4 if report else 3, first_line=first_line),
        "ListBullet": Style(size, line, 0, 2, indent=10),
        "Title": Style(26, 36, 48, 8) if report else Style(18, 24, 0, 2),
        "Subtitle": Style(15, 22, 0, 20) if report else Style(11, 15, 0, 8),
        **{
            f"Heading{level}": Style(at, at * 1.4, at * (0.9 if report else 0.6), at / 3)
            for level, at in enumerate(headings, 1)
        },
        "TOCHeading": Style(15, 21, 0, 8),
        "Caption": Style(9, 13, 4, 8 if report else 4),
        "Headline": Style(12, 18, 8, 10, 8),
        **dict.fromkeys(("Warning", "Notice", "Formula"), Style(size, line, 6, 8, 8)),
        "Small": Style(8.5, 12, 0, 4) if report else Style(8, 11, 0, 2),
        "CoverText": Style(11, 16, 4, 4),
        "FactText": Style(9, 12, 1.5, 1.5),
        "TableText": Style(9, 12, 1, 1),
        "TableSmall": Style(7.5, 10, 1, 1),
        "AfterTable": Style(4, 8 if report else 5),
        "ShapeText": Style(9, 12),
        "Footer": Style(7.5, 10),
    }
    return usual | _SMALL_TYPE if small_type else usual
