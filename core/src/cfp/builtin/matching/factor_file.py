"""Writing a `--factors` file."""

import io
from collections.abc import Iterator, Sequence
from pathlib import Path

from cfp.base.names import shown_width
from cfp.base.problems import Place
from cfp.base.text import Language
from cfp.base.translations import words
from cfp.builtin.rendering.csv_text import csv_bytes
from cfp.builtin.rendering.sheet_cells import add_sheet, write_cell
from cfp.model.form import Cells, in_order, typed
from cfp.model.tables.factors import FactorRow

_WIDEST = 50


def factor_file_content(rows: Sequence[Cells], target: Path, lang: Language) -> bytes:
    """Rows of the table of factors as an .xlsx, .csv or .toml file, by the suffix of `target`."""
    suffix = target.suffix.lower()
    if suffix == ".toml":
        import tomli_w

        return tomli_w.dumps({FactorRow.table.name: [dict(row) for row in rows]}).encode()
    if suffix == ".csv":
        return csv_bytes(_lines(rows, lang))
    if suffix == ".xlsx":
        return _workbook(list(_lines(rows, lang)), lang)
    raise words.refusal("matching.factor_suffix", Place(str(target)))


def _lines(rows: Sequence[Cells], lang: Language) -> Iterator[list[str | float]]:
    filled = {name for row in rows for name in row}
    columns = [column for column in in_order(FactorRow, filled) if column.name in filled]
    yield [column.title.render(lang) for column in columns]
    for row in rows:
        yield [typed(row.get(column.name, ""), lang) for column in columns]


def _workbook(lines: list[list[str | float]], lang: Language) -> bytes:
    import xlsxwriter

    widths = (max(shown_width(str(cell)) for cell in cells) for cells in zip(*lines, strict=True))
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        title = FactorRow.table.title.render(lang)
        sheet = add_sheet(book, title, tuple(min(width + 3, _WIDEST) for width in widths))
        bold = book.add_format({"bold": True})
        for row, cells in enumerate(lines):
            for column, cell in enumerate(cells):
                write_cell(sheet, row, column, cell, None if row else bold)
        sheet.freeze_panes(1, 1)
    return content.getvalue()
