"""The workbook that goes to a supplier.

It is made from the name of what is bought and a unit, so nothing else of the study can get in.
"""

import datetime
import io
from collections.abc import Sequence
from typing import Any

import xlsxwriter

from cfp.base.names import shown_width
from cfp.builtin.rendering.sheet_cells import write_cell
from cfp.builtin.supplier_forms.form_labels import (
    HINTED,
    PRINTED_UNITS,
    FormField,
    FormListing,
    ListColumn,
    PrintedEnergy,
    SupplierBoundary,
    hint,
    in_both,
    label,
)

_WIDTHS = (36, 13, 12, 41)
_LAST_COLUMN = len(_WIDTHS) - 1
_AMOUNT_COLUMN = 1
_UNIT_COLUMN = 2
_A4 = 9
"""Excel's number for that paper."""
_HIDE_ALL_GRIDLINES = 2
# The heights of rows, in points.
_LINE = 22
_TWO_LINES = 29
_OTHER_ENERGY_ROWS = 2
_MATERIAL_ROWS = 7
_UNITS = ("kg", "t", "m3", "L", "kWh", "MWh", "GJ")
_NO_DATE = datetime.datetime(2000, 1, 1)
"""In place of the time of writing, so that one form always has the same bytes."""


def blank_form(product: str, unit: str) -> bytes:
    """The form as an .xlsx file. `unit` is the one that the product is asked in, such as `t`."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"created": _NO_DATE})
        page = _FormPage(book)
        page.prose("title", page.title, height=44)
        page.prose("purpose", page.plain, height=60)
        page.field(FormField.PRODUCT, product)
        for field in (
            FormField.SUPPLIER,
            FormField.CONTACT,
            FormField.YEAR,
            FormField.CONCENTRATION,
        ):
            page.field(field)
        _write_own_footprint(page, unit)
        _write_inputs(page, unit)
        page.field(FormField.REMARKS, height=36)
        page.prose("closing", page.plain, height=_TWO_LINES + 4)
        page.sheet.print_area(0, 0, page.row - 1, _LAST_COLUMN)
    return content.getvalue()


def _write_own_footprint(page: "_FormPage", unit: str) -> None:
    page.prose("part_a", page.band, height=_TWO_LINES + 4)
    # The unit is left to be chosen: a figure in t under a printed kg is the commonest slip.
    per_unit = dict.fromkeys([f"kgCO2e/{unit}", f"tCO2e/{unit}", "kgCO2e/kg"])
    page.figure(FormField.FOOTPRINT, units=list(per_unit))
    page.offer(_AMOUNT_COLUMN, [in_both(label(boundary)) for boundary in SupplierBoundary])
    page.field(FormField.BOUNDARY)
    page.field(FormField.STANDARD)
    page.field(FormField.VERIFIER)
    page.field(FormField.CERTIFICATE)
    page.field(FormField.VERIFIED_ON)


def _write_inputs(page: "_FormPage", unit: str) -> None:
    page.prose("part_b", page.band, height=_TWO_LINES + 4)
    page.figure(FormField.BASIS, value=1, unit=unit)
    page.heading(FormListing.ENERGY)
    for carrier in PrintedEnergy:
        page.figure(carrier, unit=PRINTED_UNITS[carrier])
    page.blank_rows(_OTHER_ENERGY_ROWS, FormListing.ENERGY)
    page.heading(FormListing.MATERIALS)
    page.blank_rows(_MATERIAL_ROWS, FormListing.MATERIALS)
    page.figure(FormField.PROCESS_CO2, unit=PRINTED_UNITS[FormField.PROCESS_CO2])


class _FormPage:
    """Writes the form's rows from the top down."""

    def __init__(self, book: Any) -> None:
        self.row = 0
        self.sheet = book.add_worksheet(in_both(label("sheet")))
        for index, width in enumerate(_WIDTHS):
            self.sheet.set_column(index, index, width)
        self.sheet.set_paper(_A4)
        self.sheet.fit_to_pages(1, 1)
        self.sheet.set_margins(left=0.5, right=0.5, top=0.5, bottom=0.5)
        self.sheet.center_horizontally()
        self.sheet.hide_gridlines(_HIDE_ALL_GRIDLINES)

        def style(**more: object) -> Any:
            usual = {"font_name": "Microsoft YaHei", "font_size": 10, "valign": "vcenter"}
            return book.add_format({**usual, "text_wrap": True, **more})

        ruled = {"border": 1, "border_color": "#9AA8AB"}
        self.title = style(font_size=15, bold=True, align="center")
        self.plain = style(font_size=9)
        self.band = style(bold=True, font_color="#FFFFFF", bg_color="#1F5F5B", **ruled)
        self._heading = style(bold=True, bg_color="#E3EEED", **ruled)
        self._label = style(**ruled)
        self._hint = style(font_size=8, font_color="#55666A", **ruled)
        self._answer = style(bg_color="#FFFBE6", align="left", **ruled)

    def prose(self, key: str, style: Any, *, height: int) -> None:
        self._write_merged(0, _LAST_COLUMN, in_both(label(key), "\n"), style)
        self._end_row(height)

    def field(self, field: FormField, text: str = "", *, height: int = _LINE) -> None:
        self._write(0, in_both(label(field)), self._label)
        if field in HINTED:
            self._write_merged(1, _LAST_COLUMN - 1, text, self._answer)
            self._write(_LAST_COLUMN, in_both(hint(field), "\n"), self._hint)
            self._end_row(_TWO_LINES + 2)
        else:
            style = self._label if text else self._answer
            self._write_merged(1, _LAST_COLUMN, text, style)
            lines = 1 + shown_width(text) // sum(_WIDTHS[1:])
            self._end_row(height * lines)

    def figure(
        self,
        key: FormField | PrintedEnergy,
        *,
        value: float | None = None,
        unit: str = "",
        units: Sequence[str] = _UNITS,
    ) -> None:
        self._write(0, in_both(label(key)), self._label)
        self._write(_AMOUNT_COLUMN, value, self._answer)
        self._write(_UNIT_COLUMN, unit, self._answer)
        self.offer(_UNIT_COLUMN, units)
        if key in HINTED:
            self._write(_LAST_COLUMN, in_both(hint(key), "\n"), self._hint)
            self._end_row(_TWO_LINES)
        else:
            self._write(_LAST_COLUMN, "", self._answer)
            self._end_row(_LINE)

    def heading(self, listing: FormListing) -> None:
        for index, key in enumerate((listing, *ListColumn)):
            self._write(index, in_both(label(key)), self._heading)
        self._end_row(_LINE)

    def blank_rows(self, count: int, listing: FormListing) -> None:
        for number in range(count):
            for index in range(len(_WIDTHS)):
                self._write(index, "", self._answer)
            self.offer(_UNIT_COLUMN, _UNITS)
            if number == 0:
                self._write(_LAST_COLUMN, in_both(hint(listing), "\n"), self._hint)
                self._end_row(_TWO_LINES)
            else:
                self._end_row(_LINE)

    def offer(self, column: int, choices: Sequence[str]) -> None:
        """A drop-down in the current row. It takes any other text too."""
        rule = {"validate": "list", "source": list(choices), "show_error": False}
        self.sheet.data_validation(self.row, column, self.row, column, rule)

    def _write(self, column: int, value: object, style: Any) -> None:
        write_cell(self.sheet, self.row, column, value, style)

    def _write_merged(self, first: int, last: int, text: str, style: Any) -> None:
        self.sheet.merge_range(self.row, first, self.row, last, "", style)
        self._write(first, text, style)

    def _end_row(self, height: int) -> None:
        self.sheet.set_row(self.row, height)
        self.row += 1
