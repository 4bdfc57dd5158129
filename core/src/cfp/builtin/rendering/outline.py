"""Each block's place in a document: the numbers of sections, tables and figures."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

import attrs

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


@attrs.frozen
class PlacedBlock:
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
        return "figure" if isinstance(self.block, Figure) else type(self.block).__name__.lower()


def outline(document: Document, lang: Language) -> tuple[PlacedBlock, ...]:
    return _Numberer(lang, numbered=document.cover is not None).parts(document.blocks, ())


def summary_parts(document: Document, lang: Language) -> tuple[PlacedBlock, ...]:
    """The blocks of the page before the contents, whose tables and figures have no numbers."""
    blocks = document.summary.blocks if document.summary else ()
    return _Numberer(lang, numbered=False).parts(blocks, ())


def contents(parts: Sequence[PlacedBlock]) -> Iterator[PlacedBlock]:
    """The numbered sections, in reading order."""
    for part in parts:
        if part.level and part.number:
            yield part
            yield from contents(part.parts)


def count_tables(parts: Sequence[PlacedBlock]) -> int:
    return sum(1 if part.table else count_tables(part.parts) for part in parts)


def caption_of(figure: Figure | Drilldown, lang: Language) -> str:
    """With the unit, which the figure itself does not repeat."""
    caption = text_of(figure.caption, lang)
    unit = "" if isinstance(figure, Diagram | Picture) else text_of(figure.unit, lang)
    if caption and unit:
        return words("rendering.with_unit", caption=caption, unit=unit).render(lang)
    return caption or unit


def is_empty(figure: Figure) -> bool:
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
    def __init__(self, lang: Language, *, numbered: bool) -> None:
        self._lang, self._numbered = lang, numbered
        self._captions: Counter[bool] = Counter()
        self._anchors: set[str] = set()

    def parts(
        self, blocks: Sequence[Block], path: tuple[int, ...], then: Block | None = None
    ) -> tuple[PlacedBlock, ...]:
        """`then` is what follows the last of the blocks."""
        parts, sections = [], 0
        for block, following in zip(blocks, (*blocks[1:], then), strict=False):
            if isinstance(block, Section):
                sections += 1
                parts.append(self._section(block, (*path, sections), following))
            else:
                table = fit_to_page(block, self._lang) if isinstance(block, Grid) else None
                number = self._caption_number(block)
                parts.append(
                    PlacedBlock(
                        block,
                        number,
                        table=table,
                        leads_in=self._leads_in(block, following),
                        before_heading=isinstance(following, Section),
                    )
                )
        return tuple(parts)

    def _leads_in(self, block: Block, following: Block | None) -> bool:
        """A longer paragraph can end a page without its table, and would else leave a gap."""
        if isinstance(block, Paragraph) and isinstance(following, Grid):
            return ems(text_of(block.text, self._lang)) <= _LEAD_IN_EMS
        is_formula = isinstance(following, Paragraph) and following.style == "formula"
        return isinstance(block, Paragraph) and is_formula

    def _section(self, section: Section, path: tuple[int, ...], then: Block | None) -> PlacedBlock:
        number, anchor = self._heading_number(path), self._anchor(section.key)
        serial = len(self._anchors)
        return PlacedBlock(
            section, number, len(path), anchor, serial, self.parts(section.blocks, path, then)
        )

    def _heading_number(self, path: tuple[int, ...]) -> str:
        if not self._numbered or len(path) > _NUMBERED_LEVELS:
            return ""
        if len(path) > 1:
            return ".".join(map(str, path))
        chapter = words("rendering.chapter", number=Text(str(path[0]), _in_chinese(path[0])))
        return chapter.render(self._lang)

    def _caption_number(self, block: Block) -> str:
        if self._numbered and isinstance(block, Grid | Figure):
            is_table = isinstance(block, Grid)
            if text_of(block.caption, self._lang).strip():
                self._captions[is_table] += 1
                return str(self._captions[is_table])
        return ""

    def _anchor(self, key: str) -> str:
        anchor = stem = re.sub(r"[^\w.-]", "-", key) or "section"
        repeat = 1
        while anchor in self._anchors:
            repeat += 1
            anchor = f"{stem}-{repeat}"
        self._anchors.add(anchor)
        return anchor


def _in_chinese(number: int) -> str:
    if number >= 100:
        return str(number)
    tens, ones = divmod(number, 10)
    return (_CHINESE_DIGITS[tens] if tens > 1 else "") + "十" * (tens > 0) + _CHINESE_DIGITS[ones]
