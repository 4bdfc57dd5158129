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
from cfp.model.form import Cells, as_sheet_cell, in_order
from cfp.model.tables.factors import FactorRow

_WIDEST = 50
_MARGIN = 3


def factor_file_content(rows: Sequence[Cells], target: Path, lang: Language) -> bytes:
    """Rows of the table of factors as the bytes of a file that `--factors` reads.

    An extension that makes factors, such as an importer of databases, saves them with it.

    Args:
        rows: Each row's cells, by the names of the columns of the table `factors`.
        target: Its suffix chooses .xlsx, .csv or .toml. Nothing is written to it.
        lang: The language of the headers, `en` or `zh`.
    """
    suffix = target.suffix.lower()
    if suffix == ".toml":
        import tomli_w

        return tomli_w.dumps({FactorRow.table.name: [dict(row) for row in rows]}).encode()
    if suffix == ".csv":
        return csv_bytes(_sheet_rows(rows, lang))
    if suffix == ".xlsx":
        return _workbook(list(_sheet_rows(rows, lang)), lang)
    raise words.refusal("matching.factor_suffix", Place(str(target)))


def _sheet_rows(rows: Sequence[Cells], lang: Language) -> Iterator[list[str | float]]:
    used = {name for row in rows for name in row}
    columns = [column for column in in_order(FactorRow, used) if column.name in used]
    yield [column.title.render(lang) for column in columns]
    for row in rows:
        yield [as_sheet_cell(row.get(column.name, ""), lang) for column in columns]


def _workbook(sheet_rows: list[list[str | float]], lang: Language) -> bytes:
    import xlsxwriter

    widths = tuple(map(_column_width, zip(*sheet_rows, strict=True)))
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        title = FactorRow.table.title.render(lang)
        sheet = add_sheet(book, title, widths)
        bold = book.add_format({"bold": True})
        for row, cells in enumerate(sheet_rows):
            style = bold if row == 0 else None
            for column, cell in enumerate(cells):
                write_cell(sheet, row, column, cell, style)
        sheet.freeze_panes(1, 1)
    return content.getvalue()


def _column_width(cells: Sequence[str | float]) -> int:
    return min(max(shown_width(str(cell)) for cell in cells) + _MARGIN, _WIDEST)
