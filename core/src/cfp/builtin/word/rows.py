"""A table's rows as XML. A template would be too slow for an inventory of many thousand lines."""

from collections.abc import Iterator, Sequence
from html import escape
from itertools import chain
from typing import NamedTuple

from cfp.builtin.rendering.outline import PlacedBlock
from cfp.builtin.rendering.shapes import COLOURS
from cfp.builtin.rendering.wording import Gap
from cfp.builtin.word.page_sizes import CELL_INDENT, TEXT_WIDTH
from cfp.model.document import Grid

_TEXT = '<w:t xml:space="preserve">'
_BREAK = f"</w:t><w:br/>{_TEXT}"
_BOLD = "<w:b/>"
_HIGHLIGHT = '<w:highlight w:val="yellow"/>'
_CELL_END = "</w:t></w:r></w:p></w:tc>"
_ROWS_AT_ONCE = 50


class _RowStyle(NamedTuple):
    ground: str = ""
    """The colour of a shaded row, which is also bold."""
    keep_with_next: bool = False
    repeats_on_each_page: bool = False


def table_rows(part: PlacedBlock) -> Iterator[bytes]:
    """The header, the body and the total of a grid, some rows at a time."""
    table = part.table
    assert table is not None
    if table.headers:
        style = _RowStyle("tint", keep_with_next=bool(table.rows), repeats_on_each_page=True)
        yield from _rows(part, [table.headers], style)
    for run in table.runs:
        yield from _rows(part, run.rows, _RowStyle(keep_with_next=run.keep_with_next))
    if table.total:
        yield from _rows(part, [table.total], _RowStyle("faint"))


def _rows(part: PlacedBlock, rows: Sequence[tuple[str, ...]], style: _RowStyle) -> Iterator[bytes]:
    plain = ""
    marked = f"<w:rPr>{_HIGHLIGHT}</w:rPr>"
    if style.ground:
        plain = f"<w:rPr>{_BOLD}</w:rPr>"
        marked = f"<w:rPr>{_BOLD}{_HIGHLIGHT}</w:rPr>"
    openings = _cell_openings(part, style)
    openings[0] = _row_opening(style) + openings[0]
    # A cell is three pieces: its opening, its text and its end. Only the text differs by row.
    frame: list[bytes] = []
    for opening in openings:
        frame += [f"{opening}{plain}{_TEXT}".encode(), b"", _CELL_END.encode()]
    frame[-1] += b"</w:tr>"
    for first in range(0, len(rows), _ROWS_AT_ONCE):
        batch = rows[first : first + _ROWS_AT_ONCE]
        cells = list(chain.from_iterable(batch))
        pieces = frame * len(batch)
        # No cell holds a tab, so all are escaped at once.
        texts = escape("\t".join(cells), quote=False).replace("\n", _BREAK)
        pieces[1::3] = texts.encode().split(b"\t")
        for index, cell in enumerate(cells):
            if type(cell) is Gap:
                pieces[3 * index] = f"{openings[index % len(openings)]}{marked}{_TEXT}".encode()
        yield b"".join(pieces)


def _row_opening(style: _RowStyle) -> str:
    properties = "<w:cantSplit/>"
    if style.repeats_on_each_page:
        properties += "<w:tblHeader/>"
    return f"<w:tr><w:trPr>{properties}</w:trPr>"


def _cell_openings(part: PlacedBlock, style: _RowStyle) -> list[str]:
    """For each column, a cell's markup up to the properties of its run of text."""
    table = part.table
    grid = part.block
    assert table is not None
    assert isinstance(grid, Grid)
    text_style = "TableSmall" if table.small else "TableText"
    openings = []
    for column, width in enumerate(table.widths(TEXT_WIDTH)):
        cell = f'<w:tcW w:w="{width}" w:type="dxa"/>'
        if style.ground:
            cell += f'<w:shd w:val="clear" w:color="auto" w:fill="{COLOURS[style.ground]}"/>'
        # The schema prescribes the order of a paragraph's properties.
        paragraph = f'<w:pStyle w:val="{text_style}"/>'
        if style.keep_with_next:
            paragraph += "<w:keepNext/>"
        if column in table.indented:
            paragraph += f'<w:ind w:left="{CELL_INDENT}"/>'
        if column in grid.numeric:
            paragraph += '<w:jc w:val="right"/>'
        openings.append(f"<w:tc><w:tcPr>{cell}</w:tcPr><w:p><w:pPr>{paragraph}</w:pPr><w:r>")
    return openings
