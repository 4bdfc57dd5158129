"""Sheets and cells through XlsxWriter, in which text stays text."""

from typing import Any

_A4 = 9


def add_sheet(book: Any, title: str, widths: tuple[int, ...] = ()) -> Any:
    """A sheet that prints one A4 page wide."""
    sheet = book.add_worksheet(title)
    for index, width in enumerate(widths):
        sheet.set_column(index, index, width)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    sheet.set_paper(_A4)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    return sheet


def write_cell(sheet: Any, row: int, column: int, value: object, style: Any = None) -> None:
    """A number as a number, and anything else as text that is never a formula, link or markup."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        sheet.write_number(row, column, value, style)
        return
    text = "" if value is None else str(value)
    if not text:
        sheet.write_blank(row, column, None, style)
    elif text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter 3.2 would copy this into the file as XML. In pieces, it is escaped.
        fragments: list[Any] = ["<", "r", text[2:]]
        if style:
            fragments.append(style)
        sheet.write_rich_string(row, column, *fragments)
    else:
        sheet.write_string(row, column, text, style)
