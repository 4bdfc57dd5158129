"""The workbook that Word opens to edit a chart's data.

It is one plain sheet, and importing XlsxWriter would take longer than drawing all the charts.
"""

import re
from html import escape
from string import ascii_uppercase

from cfp.builtin.word.archive import HEAD, OFFICE, Archive
from cfp.builtin.word.charts import Plot

_SHEETS = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_BOOK = "xl/workbook.xml"


def workbook_of(plot: Plot) -> bytes:
    """Categories in column A and a series in each next column, as the chart refers to them."""
    series = [(one.name, *one.values) for one in (*plot.bars, plot.line) if one]
    rows = "".join(
        f'<row r="{number}">'
        + "".join(_cell(f"{ascii_uppercase[i]}{number}", cell) for i, cell in enumerate(row))
        + "</row>"
        for number, row in enumerate(zip(("", *plot.categories), *series, strict=True), 1)
    )
    sheet = (
        f'{HEAD}<worksheet xmlns="{_SHEETS}"><cols><col min="1" max="1" width="40" '
        f'customWidth="1"/></cols><sheetData>{rows}</sheetData></worksheet>'
    )
    archive = Archive()
    sheet_id = archive.add("xl/worksheets/sheet1.xml", "sheet", [sheet.encode()], _BOOK)
    book = (
        f'{HEAD}<workbook xmlns="{_SHEETS}" xmlns:r="{OFFICE}"><sheets>'
        f'<sheet name="Sheet1" sheetId="1" r:id="{sheet_id}"/></sheets></workbook>'
    )
    archive.add(_BOOK, "book", [book.encode()])
    return archive.saved()


def _cell(address: str, value: object) -> str:
    if not isinstance(value, str):
        return f'<c r="{address}"><v>{value}</v></c>'
    # Excel would read `_x0041_` as the letter A.
    text = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", escape(value, quote=False))
    return f'<c r="{address}" t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
