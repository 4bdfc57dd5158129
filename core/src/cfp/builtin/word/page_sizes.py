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


class StyleSizes(NamedTuple):
    """In points. Line heights are exact, since multiples vary with the Chinese font at hand."""

    size: float
    line: float
    before: float = 0
    after: float = 0
    indent: int = 0
    first_line: float = 0


_COMMON = {
    "TOCHeading": StyleSizes(15, 21, after=8),
    "Headline": StyleSizes(12, 18, before=8, after=10, indent=8),
    "CoverText": StyleSizes(11, 16, before=4, after=4),
    "FactText": StyleSizes(9, 12, before=1.5, after=1.5),
    "TableText": StyleSizes(9, 12, before=1, after=1),
    "TableSmall": StyleSizes(7.5, 10, before=1, after=1),
    "ShapeText": StyleSizes(9, 12),
    "Footer": StyleSizes(7.5, 10),
}
_SMALL_TYPE = {
    "Title": StyleSizes(15, 20, after=2),
    "Subtitle": StyleSizes(11, 14, after=4),
    "Notice": StyleSizes(8, 10.5, before=4, after=6, indent=8),
    "Headline": StyleSizes(11, 15, before=6, after=8, indent=8),
    "Small": StyleSizes(7, 9, after=1),
    "FactText": StyleSizes(8, 10, before=0.5, after=0.5),
    "TableText": StyleSizes(8, 10, before=1, after=1),
}


def styles(lang: Language, *, report: bool, small_type: bool) -> dict[str, StyleSizes]:
    """The sizes of each style. A document that is no `report` is set tighter, to fit one page."""
    sizes = dict(_COMMON)
    if report:
        sizes |= _report_styles(lang)
    else:
        sizes |= _one_page_styles()
    if small_type:
        sizes |= _SMALL_TYPE
    return sizes


def _report_styles(lang: Language) -> dict[str, StyleSizes]:
    size: float = 10
    first_line: float = 0
    if lang == "zh":  # Chinese is set in 五号, and a paragraph is indented by two characters.
        size = 10.5
        first_line = 2 * size
    return {
        **_text_styles(size, after=4, first_line=first_line),
        **_heading_styles((15, 12, 10.5, 10.5), ems_before=0.9),
        "Title": StyleSizes(26, 36, before=48, after=8),
        "Subtitle": StyleSizes(15, 22, after=20),
        "Caption": StyleSizes(9, 13, before=4, after=8),
        "Small": StyleSizes(8.5, 12, after=4),
        "AfterTable": StyleSizes(4, 8),
    }


def _one_page_styles() -> dict[str, StyleSizes]:
    return {
        **_text_styles(9, after=3, first_line=0),
        **_heading_styles((11, 10, 9, 9), ems_before=0.6),
        "Title": StyleSizes(18, 24, after=2),
        "Subtitle": StyleSizes(11, 15, after=8),
        "Caption": StyleSizes(9, 13, before=4, after=4),
        "Small": StyleSizes(8, 11, after=2),
        "AfterTable": StyleSizes(4, 5),
    }


def _text_styles(size: float, *, after: float, first_line: float) -> dict[str, StyleSizes]:
    line = round(size * 1.4, 1)
    set_apart = StyleSizes(size, line, before=6, after=8, indent=8)
    return {
        "BodyText": StyleSizes(size, line, after=after, first_line=first_line),
        "ListBullet": StyleSizes(size, line, after=2, indent=10),
        "Warning": set_apart,
        "Notice": set_apart,
        "Formula": set_apart,
    }


def _heading_styles(sizes: tuple[float, ...], *, ems_before: float) -> dict[str, StyleSizes]:
    return {
        f"Heading{level}": StyleSizes(size, size * 1.4, before=size * ems_before, after=size / 3)
        for level, size in enumerate(sizes, 1)
    }
