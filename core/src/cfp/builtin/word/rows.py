"""A table's rows as XML. A template would be too slow for an inventory of many thousand lines."""

from collections.abc import Iterator, Sequence
from html import escape
from itertools import chain

from cfp.builtin.rendering.outline import PlacedBlock
from cfp.builtin.rendering.shapes import COLOURS
from cfp.builtin.rendering.wording import Gap
from cfp.builtin.word.page_sizes import CELL_INDENT, TEXT_WIDTH
from cfp.model.document import Grid

_TEXT = '<w:t xml:space="preserve">'
_BREAK = f"</w:t><w:br/>{_TEXT}"
_MARK = '<w:highlight w:val="yellow"/>'
_ROWS_AT_ONCE = 50


def table_rows(part: PlacedBlock) -> Iterator[bytes]:
    table = part.table
    assert table is not None
    if table.headers:
        yield from _rows(part, [table.headers], "tint", keep=bool(table.rows), header=True)
    for rows, keep in table.runs:
        yield from _rows(part, rows, keep=keep)
    if table.total:
        yield from _rows(part, [table.total], "faint")


def _rows(
    part: PlacedBlock,
    rows: Sequence[tuple[str, ...]],
    ground: str = "",
    *,
    keep: bool = False,
    header: bool = False,
) -> Iterator[bytes]:
    """Rows of one kind. A shaded row is bold; `keep` holds each to the next."""
    start = f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * header}</w:trPr>"
    plain = "<w:rPr><w:b/></w:rPr>" if ground else ""
    marked = f"<w:rPr>{'<w:b/>' * bool(ground)}{_MARK}</w:rPr>"
    openings = _cell_openings(part, ground, keep)
    openings[0] = start + openings[0]
    # A cell is three pieces: its opening, its text and its closing.
    frame = [
        piece.encode()
        for opening in openings
        for piece in (opening + plain + _TEXT, "", "</w:t></w:r></w:p></w:tc>")
    ]
    frame[-1] += b"</w:tr>"
    for first in range(0, len(rows), _ROWS_AT_ONCE):
        some = rows[first : first + _ROWS_AT_ONCE]
        cells, pieces = list(chain.from_iterable(some)), frame * len(some)
        # No cell holds a tab, so all are escaped at once.
        texts = escape("\t".join(cells), quote=False).replace("\n", _BREAK)
        pieces[1::3] = texts.encode().split(b"\t")
        for index in [i for i, cell in enumerate(cells) if type(cell) is Gap]:
            pieces[3 * index] = (openings[index % len(openings)] + marked + _TEXT).encode()
        yield b"".join(pieces)


def _cell_openings(part: PlacedBlock, ground: str, keep: bool) -> list[str]:
    table, grid = part.table, part.block
    assert table is not None
    assert isinstance(grid, Grid)
    shade = f'<w:shd w:val="clear" w:color="auto" w:fill="{COLOURS[ground]}"/>' if ground else ""
    return [
        f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{shade}</w:tcPr><w:p><w:pPr>'
        f'<w:pStyle w:val="{"TableSmall" if table.small else "TableText"}"/>'
        + "<w:keepNext/>" * keep
        + f'<w:ind w:left="{CELL_INDENT}"/>' * (index in table.indented)
        + '<w:jc w:val="right"/>' * (index in grid.numeric)
        + "</w:pPr><w:r>"
        for index, width in enumerate(table.widths(TEXT_WIDTH))
    ]
