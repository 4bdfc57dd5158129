"""Each block's place in a document: the numbers of sections, tables and figures."""

import re
from collections.abc import Iterator, Sequence
from itertools import count

from cfp.base.frozen import frozen
from cfp.base.text import Language, Text
from cfp.base.translations import words
from cfp.builtin.rendering.columns import FittedTable, fit_to_page
from cfp.builtin.rendering.wording import ems, text_of
from cfp.model.document import (
    BarChart,
    Block,
    Diagram,
    Document,
    Drilldown,
    Grid,
    Histogram,
    Paragraph,
    Picture,
    Sankey,
    Section,
    Tornado,
    Waterfall,
)

_NUMBERED_LEVELS = 3
_LEAD_IN_EMS = 50
Chart = BarChart | Tornado | Histogram
Figure = Chart | Sankey | Diagram | Waterfall | Picture
_CHINESE_DIGITS: list[str] = ["", *"一二三四五六七八九"]


@frozen
class PlacedBlock:
    """A block with what its place in the document gives it. The templates call it a part."""

    block: Block
    number: str = ""
    """As it is printed before a heading, or after "Table" or "Figure"."""
    level: int = 0
    anchor: str = ""
    """A section's key, made unique in the document."""
    serial: int = 0
    """A section's place among all the sections, from 1."""
    parts: tuple["PlacedBlock", ...] = ()
    table: FittedTable | None = None
    """A grid, fitted to the page."""
    before_heading: bool = False
    leads_in: bool = False
    """Whether it is a paragraph that stays on the page of the table or formula after it."""

    @property
    def kind(self) -> str:
        """The name of the template macro that sets this part."""
        if isinstance(self.block, Figure):
            return "figure"
        return type(self.block).__name__.lower()


def outline(document: Document, lang: Language) -> tuple[PlacedBlock, ...]:
    """Place every block of a document. Only one with a cover has numbers."""
    return _Numberer(lang, numbered=document.cover is not None).place(document.blocks)


def summary_parts(document: Document, lang: Language) -> tuple[PlacedBlock, ...]:
    """The blocks of the page before the contents, whose tables and figures have no numbers."""
    if document.summary is None:
        return ()
    return _Numberer(lang, numbered=False).place(document.summary.blocks)


def contents(parts: Sequence[PlacedBlock]) -> Iterator[PlacedBlock]:
    """The numbered sections, in reading order."""
    for part in parts:
        if part.level and part.number:
            yield part
            yield from contents(part.parts)


def count_tables(parts: Sequence[PlacedBlock]) -> int:
    """How many grids there are, at any depth."""
    tables = [part for part in parts if part.table]
    return len(tables) + sum(count_tables(part.parts) for part in parts)


def caption_of(figure: Figure | Drilldown, lang: Language) -> str:
    """A figure's caption with its unit, which the figure itself does not repeat."""
    caption = text_of(figure.caption, lang)
    if isinstance(figure, Diagram | Picture):
        return caption
    unit = text_of(figure.unit, lang)
    if caption and unit:
        return words("rendering.with_unit", caption=caption, unit=unit).render(lang)
    return caption or unit


def is_empty(figure: Figure) -> bool:
    """Whether a figure has nothing to draw."""
    match figure:
        case Diagram():
            return not figure.stages
        case Waterfall() | Picture():
            return False
        case Sankey():
            return not any(value for _, _, value in figure.flows)
        case Histogram():
            return not any(figure.counts)
    return not figure.bars


class _Numberer:
    """Counts sections, tables and figures while it walks through a document."""

    def __init__(self, lang: Language, *, numbered: bool) -> None:
        self._lang = lang
        self._numbered = numbered
        self._tables = count(1)
        self._figures = count(1)
        self._anchors: set[str] = set()

    def place(
        self, blocks: Sequence[Block], path: tuple[int, ...] = (), then: Block | None = None
    ) -> tuple[PlacedBlock, ...]:
        """`path` numbers the section that holds the blocks, and `then` follows the last of them."""
        parts = []
        sections = count(1)
        for block, following in zip(blocks, (*blocks[1:], then), strict=False):
            if isinstance(block, Section):
                parts.append(self._place_section(block, (*path, next(sections)), following))
            else:
                parts.append(self._place_content(block, following))
        return tuple(parts)

    def _place_section(
        self, section: Section, path: tuple[int, ...], then: Block | None
    ) -> PlacedBlock:
        anchor = self._new_anchor(section.key)
        serial = len(self._anchors)  # Taken before the sections within it add theirs.
        return PlacedBlock(
            section,
            number=self._heading_number(path),
            level=len(path),
            anchor=anchor,
            serial=serial,
            parts=self.place(section.blocks, path, then),
        )

    def _place_content(self, block: Block, following: Block | None) -> PlacedBlock:
        table = None
        if isinstance(block, Grid):
            table = fit_to_page(block, self._lang)
        return PlacedBlock(
            block,
            number=self._caption_number(block),
            table=table,
            leads_in=self._leads_in(block, following),
            before_heading=isinstance(following, Section),
        )

    def _leads_in(self, block: Block, following: Block | None) -> bool:
        if not isinstance(block, Paragraph):
            return False
        if isinstance(following, Grid):
            # A longer paragraph may end a page without its table, or it would leave a gap.
            return ems(text_of(block.text, self._lang)) <= _LEAD_IN_EMS
        return isinstance(following, Paragraph) and following.style == "formula"

    def _heading_number(self, path: tuple[int, ...]) -> str:
        if not self._numbered or len(path) > _NUMBERED_LEVELS:
            return ""
        if len(path) > 1:
            return ".".join(map(str, path))
        (chapter,) = path
        number = Text(str(chapter), _in_chinese(chapter))
        return words("rendering.chapter", number=number).render(self._lang)

    def _caption_number(self, block: Block) -> str:
        if not self._numbered or not isinstance(block, Grid | Figure):
            return ""
        if not text_of(block.caption, self._lang).strip():
            return ""
        if isinstance(block, Grid):
            return str(next(self._tables))
        return str(next(self._figures))

    def _new_anchor(self, key: str) -> str:
        anchor = stem = re.sub(r"[^\w.-]", "-", key) or "section"
        repeat = 1
        while anchor in self._anchors:
            repeat += 1
            anchor = f"{stem}-{repeat}"
        self._anchors.add(anchor)
        return anchor


def _in_chinese(number: int) -> str:
    """A chapter's number, such as 十二 or 二十一."""
    if number >= 100:
        return str(number)
    tens, ones = divmod(number, 10)
    if tens == 0:
        return _CHINESE_DIGITS[ones]
    if tens == 1:
        return f"十{_CHINESE_DIGITS[ones]}"
    return f"{_CHINESE_DIGITS[tens]}十{_CHINESE_DIGITS[ones]}"
