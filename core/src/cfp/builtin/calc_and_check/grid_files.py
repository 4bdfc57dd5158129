"""One table as a CSV file or a workbook. Numbers stay unrounded, and text stays text."""

import io
from collections.abc import Iterator, Sequence

from cfp.base.text import Language, Phrase, render
from cfp.builtin.rendering.csv_text import csv_bytes
from cfp.builtin.rendering.sheet_cells import add_sheet, write_cell
from cfp.model.document import Grid

_TEXT_WIDTH, _NUMBER_WIDTH = 24, 16


def grid_csv(grid: Grid, lang: Language) -> bytes:
    """The header and the rows alone, so that programs can read it."""
    return csv_bytes(_rendered([grid.headers, *grid.rows], lang))


def grid_workbook(grid: Grid, below: Sequence[Sequence[Phrase | float]], lang: Language) -> bytes:
    """A sheet named after the caption, with the rows of `below` after a blank one."""
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        columns = range(len(grid.headers))
        widths = tuple(_NUMBER_WIDTH if i in grid.numeric else _TEXT_WIDTH for i in columns)
        sheet = add_sheet(workbook, render(grid.caption, lang), widths)
        heading = workbook.add_format({"bold": True, "text_wrap": True, "bottom": 1})
        for row, cells in enumerate(_rendered([grid.headers, *grid.rows, (), *below], lang)):
            for column, cell in enumerate(cells):
                write_cell(sheet, row, column, cell, None if row else heading)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, len(grid.rows), len(grid.headers) - 1)
    return content.getvalue()


def _rendered(rows: Sequence[Sequence[object]], lang: Language) -> Iterator[list[str | float]]:
    for row in rows:
        yield [cell if isinstance(cell, float) else render(cell, lang) for cell in row]
