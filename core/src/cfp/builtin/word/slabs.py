"""The heights, in points, of the lines, rows and figures that Word will set."""

import collections
import functools
import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cfp.base.text import Language
from cfp.builtin.layout.outline import Chart, Figure, Part, caption_of, is_empty
from cfp.builtin.layout.photos import size_on_page
from cfp.builtin.layout.wording import text_of
from cfp.builtin.word import measures
from cfp.builtin.word.charts import drawing_of, plot_of
from cfp.model.document import Bullets, Facts, Grid, Paragraph, Picture, Section

_WIDTH = measures.TEXT_WIDTH / 20
_POINTS_PER_PIXEL, _RULE, _PANEL = 0.75, 0.5, 9.0
_CAUTION = 0.99
"""Text that wraps is given a little less room: a page that is too empty moves no number."""
_MEASURED_ROWS = 150
"""So many at most, spread over a table. Any other is taken to be like the last that was."""
# Ems in the Latin face of each language: Arial, and Times New Roman.
_NARROW = {
    "en": {"ijl'": 0.22, " .,:;/ftI[]·": 0.28, "r()-": 0.33, "cksvxyzJ": 0.5, "mM%w": 0.82},
    "zh": {" .,": 0.25, "ijlt:;/": 0.28, "fr()-I[]·": 0.33, "acesz": 0.44, "mM%w": 0.78},
}  # fmt: skip
_PER_EM = {True: 1.3, False: 1.0}
"""So many characters surely fit an em, by whether they are all ASCII."""
_WORD = re.compile(r"[（“]?(?:[^\s\u2e80-\uffff]+|.)[，。、；：）”]* *")
_USUAL = {"en": 0.556, "zh": 0.5}


class Slab(NamedTuple):
    """Something that is not divided between pages: a line, a row or a figure."""

    height: float
    before: float = 0
    after: float = 0
    keep: bool = False
    """Whether it stays with the next."""
    opens: Part | None = None
    """The part whose first paragraph it is."""
    repeated: float = 0
    """The header that comes above it, should it start a page."""
    begins: Part | None = None
    """The part whose first slab it is."""
    alike: int = 0
    """How many rows follow it that are taken to be of its height."""

    @property
    def can_start_page(self) -> bool:
        return self.opens is not None and self.keep


class _Ems(collections.defaultdict[str, float]):
    def __init__(self, lang: Language) -> None:
        super().__init__(None, {c: ems for group, ems in _NARROW[lang].items() for c in group})
        self._usual, self._wide = _USUAL[lang], "WFA" if lang == "zh" else "WF"

    def __missing__(self, character: str) -> float:
        if unicodedata.category(character) == "No" or character == "⁻":
            ems = 0.36
        elif character > "ÿ" and unicodedata.east_asian_width(character) in self._wide:
            ems = 1.0
        else:
            ems = 0.69 if character.isupper() else self._usual
        self[character] = ems
        return ems


class Setter:
    def __init__(self, lang: Language) -> None:
        self._lang, self._styles = lang, measures.styles(lang, report=True)
        self._ems = _Ems(lang).__getitem__
        self._cell_lines = functools.lru_cache(maxsize=4096)(self._lines)

    def slabs(self, part: Part) -> Iterator[Slab]:
        block = part.block
        if isinstance(block, Section):
            style = self._styles[f"Heading{min(part.level, 4)}"]
            yield Slab(style.line, style.before, style.after, True, part)
        elif isinstance(block, Paragraph):
            name = "BodyText" if block.style == "body" else block.style.capitalize()
            yield from self._paragraph(block.text, name, part)
        elif isinstance(block, Bullets):
            for item in block.items:
                yield from self._paragraph(item, "ListBullet")
        elif isinstance(block, Facts):
            yield from self._facts(block)
        elif isinstance(block, Grid):
            yield from self._grid(part, block)
        elif isinstance(block, Figure):
            yield Slab(self._figure_height(block) * _POINTS_PER_PIXEL + 2, 6, 0, True, part)
            yield from self._paragraph(caption_of(block, self._lang), "Caption")
        if isinstance(block, Facts | Grid) and not part.before_heading:
            yield Slab(self._styles["AfterTable"].line)

    def _paragraph(self, text: object, name: str, part: Part | None = None) -> Iterator[Slab]:
        style = self._styles[name]
        keep = part is not None and part.leads_in
        opens = part if keep else None
        room = (_WIDTH - 2 * style.indent) / style.size
        indent = "　" * round(style.first_line / style.size)
        count = self._lines(indent + text_of(text, self._lang), room)
        if name in ("Headline", "Warning", "Formula"):
            yield Slab(count * style.line + _PANEL, style.before, style.after, keep, opens)
            return
        for line in range(count):
            is_last = line == count - 1
            lonely = not is_last and line in (0, count - 2)  # No line is left alone on a page.
            yield Slab(
                style.line,
                style.before * (line == 0),
                style.after * is_last,
                keep or lonely,
                None if line else opens,
            )

    def _facts(self, facts: Facts) -> Iterator[Slab]:
        widths = measures.LABEL_WIDTH, measures.TEXT_WIDTH - measures.LABEL_WIDTH
        style, count = self._styles["FactText"], len(facts.items)
        rooms = [(width - measures.CELL_PADDING) / 20 / style.size for width in widths]
        for number, cells in enumerate(facts.items, 1):
            height = self._row([text_of(cell, self._lang) for cell in cells], rooms, style)
            yield Slab(height, keep=number < count <= measures.SHORT_FACTS)

    def _grid(self, part: Part, grid: Grid) -> Iterator[Slab]:
        table = part.table
        assert table is not None
        style = self._styles["TableSmall" if table.small else "TableText"]
        padding = measures.CELL_PADDING
        rooms = [
            (width - padding - measures.CELL_INDENT * (index in table.indented)) / 20 / style.size
            for index, width in enumerate(table.widths(measures.TEXT_WIDTH))
        ]
        if grid.caption:
            yield Slab(self._styles["Caption"].line, 8, 4, True, part)
        header = self._row(table.headers, rooms, style) if table.headers else 0.0
        yield Slab(header, keep=bool(table.rows))
        for rows, keep in table.runs:
            step = 1 + len(rows) // _MEASURED_ROWS
            for first in range(0, len(rows), step):
                height, count = self._row(rows[first], rooms, style), min(step, len(rows) - first)
                yield Slab(height, keep=keep, repeated=header, alike=count - 1)
        if table.total:
            yield Slab(self._row(table.total, rooms, style))

    def _row(self, cells: Sequence[str], rooms: list[float], style: measures.Style) -> float:
        count = 1
        for text, room in zip(cells, rooms, strict=True):
            if len(text) > room * _PER_EM[text.isascii()] or "\n" in text:
                count = max(count, self._cell_lines(text, room))
        return count * style.line + style.before + style.after + _RULE

    def _lines(self, text: str, room: float) -> int:
        count = 0
        for paragraph in text.split("\n"):
            whole = sum(map(self._ems, paragraph))
            if whole <= room:
                count += 1
                continue
            count, used = count + 1, 0.0
            for piece in _WORD.findall(paragraph):
                if used and used + sum(map(self._ems, piece.rstrip())) > room * _CAUTION:
                    count, used = count + 1, 0.0
                used += sum(map(self._ems, piece))
                while used > room + 1:
                    count, used = count + 1, used - room
        return count

    def _figure_height(self, figure: Figure) -> float:
        if isinstance(figure, Picture):
            return size_on_page(figure)[1]
        if is_empty(figure):
            return 16
        if isinstance(figure, Chart):
            return plot_of(figure, self._lang).height
        drawing = drawing_of(figure, self._lang)
        return min(drawing.height if drawing else 0, measures.TALLEST_DRAWING)
