"""One table as a CSV file or a workbook. Numbers stay unrounded, and text stays text."""

import io
from collections.abc import Iterator, Sequence

from cfp.base.text import Language, Phrase, render
from cfp.builtin.rendering.csv_text import csv_bytes
from cfp.builtin.rendering.sheet_cells import add_sheet, write_cell
from cfp.model.document import Grid

_TEXT_WIDTH = 24
_NUMBER_WIDTH = 16


def grid_csv(grid: Grid, lang: Language) -> bytes:
    """The header and the rows alone, so that programs can read it."""
    return csv_bytes(_render_rows([grid.headers, *grid.rows], lang))


def grid_workbook(grid: Grid, below: Sequence[Sequence[Phrase | float]], lang: Language) -> bytes:
    """A sheet named after the caption, with the rows of `below` after a blank one."""
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        widths = [_TEXT_WIDTH] * len(grid.headers)
        for column in grid.numeric:
            widths[column] = _NUMBER_WIDTH
        sheet = add_sheet(workbook, render(grid.caption, lang), tuple(widths))
        heading = workbook.add_format({"bold": True, "text_wrap": True, "bottom": 1})
        for row, cells in enumerate(_render_rows([grid.headers, *grid.rows, (), *below], lang)):
            style = heading if row == 0 else None
            for column, cell in enumerate(cells):
                write_cell(sheet, row, column, cell, style)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, len(grid.rows), len(grid.headers) - 1)
    return content.getvalue()


def _render_rows(rows: Sequence[Sequence[object]], lang: Language) -> Iterator[list[str | float]]:
    for row in rows:
        yield [_render_cell(cell, lang) for cell in row]


def _render_cell(cell: object, lang: Language) -> str | float:
    if isinstance(cell, float):
        return cell
    return render(cell, lang)
