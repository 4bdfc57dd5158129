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
    Boundary,
    Carrier,
    Column,
    Field,
    Listing,
    hint,
    in_both,
    label,
)

_WIDTHS = (36, 13, 12, 41)
_LAST = len(_WIDTHS) - 1
_A4 = 9
_LINE, _TWO_LINES = 22, 29
_OTHER_ENERGY, _MATERIALS = 2, 7
_UNITS = ("kg", "t", "m3", "L", "kWh", "MWh", "GJ")
_NO_DATE = datetime.datetime(2000, 1, 1)


def blank_form(product: str, unit: str) -> bytes:
    """`unit` is that of the product for which the supplier is asked, such as `t`."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"created": _NO_DATE})
        page = _Page(book)
        page.prose("title", page.title, height=44)
        page.prose("purpose", page.plain, height=60)
        page.field(Field.PRODUCT, product)
        for field in (Field.SUPPLIER, Field.CONTACT, Field.YEAR, Field.CONCENTRATION):
            page.field(field)
        _own_footprint(page, unit)
        _energy_and_materials(page, unit)
        page.field(Field.REMARKS, height=36)
        page.prose("closing", page.plain, height=_TWO_LINES + 4)
        page.sheet.print_area(0, 0, page.row - 1, _LAST)
    return content.getvalue()


def _own_footprint(page: "_Page", unit: str) -> None:
    page.prose("part_a", page.band, height=_TWO_LINES + 4)
    # The unit is left to be chosen: a figure in t under a printed kg is the commonest slip.
    per_unit = dict.fromkeys([f"kgCO2e/{unit}", f"tCO2e/{unit}", "kgCO2e/kg"])
    page.figure(Field.FOOTPRINT, units=list(per_unit))
    page.offer(1, [in_both(label(boundary)) for boundary in Boundary])
    for field in (Field.BOUNDARY, Field.STANDARD, Field.VERIFIER):
        page.field(field)
    page.field(Field.CERTIFICATE)
    page.field(Field.VERIFIED_ON)


def _energy_and_materials(page: "_Page", unit: str) -> None:
    page.prose("part_b", page.band, height=_TWO_LINES + 4)
    page.figure(Field.BASIS, value=1, unit=unit)
    page.heading(Listing.ENERGY)
    for carrier in Carrier:
        page.figure(carrier, unit=PRINTED_UNITS[carrier])
    page.open_rows(_OTHER_ENERGY, Listing.ENERGY)
    page.heading(Listing.MATERIALS)
    page.open_rows(_MATERIALS, Listing.MATERIALS)
    page.figure(Field.PROCESS_CO2, unit=PRINTED_UNITS[Field.PROCESS_CO2])


class _Page:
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
        self.sheet.hide_gridlines(2)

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
        self._merged(0, _LAST, in_both(label(key), "\n"), style)
        self._next(height)

    def field(self, field: Field, text: str = "", *, height: int = _LINE) -> None:
        self._cell(0, in_both(label(field)), self._label)
        if field in HINTED:
            self._merged(1, _LAST - 1, text, self._answer)
            self._cell(_LAST, in_both(hint(field), "\n"), self._hint)
            self._next(_TWO_LINES + 2)
        else:
            self._merged(1, _LAST, text, self._label if text else self._answer)
            lines = 1 + shown_width(text) // sum(_WIDTHS[1:])
            self._next(height * lines)

    def figure(
        self,
        key: Field | Carrier,
        *,
        value: float | None = None,
        unit: str = "",
        units: Sequence[str] = _UNITS,
    ) -> None:
        self._cell(0, in_both(label(key)), self._label)
        self._cell(1, value, self._answer)
        self._cell(2, unit, self._answer)
        self.offer(2, units)
        if key in HINTED:
            self._cell(_LAST, in_both(hint(key), "\n"), self._hint)
            self._next(_TWO_LINES)
        else:
            self._cell(_LAST, "", self._answer)
            self._next(_LINE)

    def heading(self, listing: Listing) -> None:
        for index, key in enumerate((listing, *Column)):
            self._cell(index, in_both(label(key)), self._heading)
        self._next(_LINE)

    def open_rows(self, count: int, listing: Listing) -> None:
        for number in range(count):
            for index in range(len(_WIDTHS)):
                self._cell(index, "", self._answer)
            self.offer(2, _UNITS)
            if number == 0:
                self._cell(_LAST, in_both(hint(listing), "\n"), self._hint)
            self._next(_LINE if number else _TWO_LINES)

    def offer(self, column: int, choices: Sequence[str]) -> None:
        """A drop-down in the current row. It takes any other text too."""
        rule = {"validate": "list", "source": list(choices), "show_error": False}
        self.sheet.data_validation(self.row, column, self.row, column, rule)

    def _cell(self, column: int, value: object, style: Any) -> None:
        write_cell(self.sheet, self.row, column, value, style)

    def _merged(self, first: int, last: int, text: str, style: Any) -> None:
        self.sheet.merge_range(self.row, first, self.row, last, "", style)
        self._cell(first, text, style)

    def _next(self, height: int) -> None:
        self.sheet.set_row(self.row, height)
        self.row += 1
