"""The calculation for a verifier: a workbook with live formulas, and their values saved."""

import io
import math
from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import xlsxwriter

from cfp.base.text import Language, joined, render
from cfp.base.translations import words
from cfp.builtin.iso14067.report.annexes import data_credits, provenance
from cfp.builtin.iso14067.report.lines import numbered_lines
from cfp.builtin.iso14067.report.status_notices import first_page_notices, stages_in
from cfp.builtin.rendering.sheet_cells import add_sheet, write_cell
from cfp.model.choices import ORIGIN, method_label
from cfp.model.contributions import Contribution
from cfp.model.footprint import Footprint, StageState
from cfp.model.stages import stage_label
from cfp.model.supplement import Supplement
from cfp.model.tiers import tier_label
from cfp.plugins.extension_types import ExportRequest

_MOST_ROWS = 1_048_576
"""Of a sheet in Excel and WPS. XlsxWriter would drop any further row without a word."""
# Each header's words with its width. The formulas name these columns by their letters.
_LINE_COLUMNS = {
    "data.number": 6,
    "report.stage": 20,
    "report.process": 18,
    "report.item": 32,
    "impact.gas": 9,
    "data.amount": 14,
    "calculation.unit": 9,
    "calculation.conversion": 13,
    "data.factor": 12,
    "calculation.factor_unit": 14,
    "calculation.gwp": 9,
    "calculation.share": 14,
    "calculation.result": 16,
    "impact.origin": 10,
    "data.formula": 70,
    "data.source": 70,
    "data.input_row": 30,
    "data.tier": 20,
    "calculation.year": 8,
    "calculation.region": 8,
    "calculation.caveat": 50,
}
_STAGE = "B"
_PROCESS = "C"
_GAS = "E"
_RESULT = "M"
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14, "font_color": "#1F4E5F"},
    "warning": {"bold": True, "font_color": "#B3261E"},
    "header": {"bold": True, "bg_color": "#1F4E5F", "font_color": "#FFFFFF", "text_wrap": True},
    "bold": {"bold": True},
    "plain": {},
    "percent": {"num_format": "0.0%"},
}


@attrs.frozen
class _Formula:
    """A cell's formula, with the value that a program shows until it recalculates."""

    text: str
    value: float
    style: str = "plain"


def export_workbook(request: ExportRequest) -> bytes:
    """The calculation as `cfp export` and the evidence pack ask for it."""
    return calculation_workbook(request.footprint, request.lang)


def calculation_workbook(footprint: Footprint, lang: Language) -> bytes:
    """The bytes of an .xlsx file in which every line's result is a formula."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        _Calculation(book, footprint, lang).write()
    return content.getvalue()


class _Calculation:
    def __init__(self, book: Any, footprint: Footprint, lang: Language) -> None:
        self._book = book
        self._footprint = footprint
        self._lang = lang
        self._styles = {name: book.add_format(style) for name, style in _STYLES.items()}
        self._lines = numbered_lines(footprint)
        # `_row` would refuse them too, but only after a million rows had been written.
        if len(self._lines) >= _MOST_ROWS:
            raise words.refusal("exports.too_many_lines", count=f"{len(self._lines):,}")
        gases = dict.fromkeys((part.line.factor.gas, part.gwp) for _, part in self._lines)
        self._gwp_rows = {gas: row for row, gas in enumerate(gases, start=2)}

    def write(self) -> None:
        self._summary()
        self._table("lines", _LINE_COLUMNS, [self._line(*line) for line in self._lines])
        self._gases()
        self._allocation()
        for supplement in self._footprint.supplements.values():
            self._workings(supplement)
        self._findings()

    def _gases(self) -> None:
        source = self._footprint.characterization.gwp100.source
        columns = {"impact.gas": 12, "calculation.gwp": 12, "data.source": 40}
        self._table("gases", columns, [(gas, gwp, source) for gas, gwp in self._gwp_rows])

    def _allocation(self) -> None:
        columns = {
            "report.process": 24,
            "data.method": 14,
            "report.product": 30,
            "data.allotted": 16,
        }
        rows = [
            (shared.process, method_label(shared.method), product, share)
            for shared in self._footprint.allocations
            for product, share in shared.shares.items()
        ]
        self._table("allocation", columns, rows)

    def _findings(self) -> None:
        columns = {"listing.outcome": 10, "listing.clause": 18, "annexes.finding": 120}
        rows = [
            (
                words(f"listing.{finding.level}"),
                finding.clause,
                joined(finding.message, finding.remedy, finding.at),
            )
            for finding in self._footprint.findings
        ]
        self._table("findings", columns, rows)

    def _workings(self, supplement: Supplement) -> None:
        """A sheet for a standard's further arithmetic, whose formulas name earlier rows by key."""
        workings = supplement.workings()
        if not workings:
            return
        sheet = add_sheet(self._book, render(supplement.title, self._lang), (70, 16, 14, 70))
        headers = ("supplements.item", "supplements.value", "calculation.unit", "data.source")
        self._row(sheet, 0, [words(header) for header in headers], "header")
        cells = {"total": f"'{self._name('summary')}'!$B$3"}
        for row, working in enumerate(workings, start=1):
            value: _Formula | float = working.value
            if working.formula:
                value = _Formula(f"={working.formula.format_map(cells)}", working.value, "bold")
            self._row(sheet, row, [working.label, value, working.unit, working.source])
            cells[working.key] = f"B{row + 1}"

    def _summary(self) -> None:
        """The total, which other formulas find in B3, its parts, and how the file was made."""
        footprint = self._footprint
        standard = footprint.study.standard
        sheet = self._sheet("summary", (44, 22, 10))
        if standard.is_footprint:
            title = words("calculation.title")
            label = words("calculation.total", unit=str(footprint.declared_unit))
        else:
            title = words("supplements.calculation", standard=standard.title)
            label = words("supplements.total_per", unit=str(footprint.declared_unit))
        self._row(sheet, 0, [joined(title, footprint.product)], "title")
        self._row(sheet, 1, [joined(*first_page_notices(footprint))], "warning")
        total = _Formula(f"=SUM({self._column(_RESULT)})", footprint.total, "bold")
        self._row(sheet, 2, [label, total], "bold")
        stages = {stage_label(stage): kg for stage, kg in footprint.stages.items()}
        views: list[tuple[str, str, Mapping[Any, float]]] = [
            ("report.stage", _STAGE, stages),
            ("report.process", _PROCESS, footprint.processes),
            ("impact.gas", _GAS, footprint.gases),
        ]
        without_data = [stage_label(stage) for stage in stages_in(footprint, StageState.NO_DATA)]
        row = 4
        for key, column, parts in views:
            self._row(sheet, row, [words(key), "kgCO2e", words("report.share")], "header")
            for name, kg in parts.items():
                row += 1
                subtotal: Sequence[object] = self._subtotal(column, row + 1, kg)
                if column == _STAGE and name in without_data:
                    # It keeps its formula, but a share of 0 % would say that it emits nothing.
                    subtotal = [subtotal[0], StageState.NO_DATA.label]
                self._row(sheet, row, [name, *subtotal])
            row += 2
        about = [
            (words("report.standard"), standard.reference),
            (footprint.readiness.summary,),
            *provenance(footprint),
            (words("calculation.how"),),
            (words("calculation.fixed"),),
            (words("report.not_verified"),),
            *((credit,) for credit in data_credits(footprint)),
        ]
        for offset, cells in enumerate(about):
            self._row(sheet, row + offset, cells)

    def _subtotal(self, column: str, row: int, kg: float) -> list[_Formula]:
        """The sum of the lines whose `column` has the name in this row, and its share."""
        # SUMIF would read * and > in a process's name as patterns.
        chosen = f"--EXACT({self._column(column)},A{row})"
        cells = [_Formula(f"=SUMPRODUCT({chosen},{self._column(_RESULT)})", kg)]
        total = self._footprint.total
        if total > 0:
            cells.append(_Formula(f"=B{row}/B3", kg / total, "percent"))
        return cells

    def _column(self, letter: str) -> str:
        """The range of one column of the sheet of lines, without its header."""
        last = max(len(self._lines), 1) + 1
        return f"'{self._name('lines')}'!${letter}$2:${letter}${last}"

    def _line(self, number: str, part: Contribution) -> Sequence[object]:
        """One line's cells, in the order of `_LINE_COLUMNS`."""
        line = part.line
        row = int(number) + 1
        factor = line.factor.quantity
        steps = [*(step.value for step in line.steps), factor.unit.mass.scale]
        terms = "*".join(repr(value).upper().removesuffix(".0") for value in steps if value != 1)
        gwp = f"='{self._name('gases')}'!$B${self._gwp_rows[factor.unit.gas, part.gwp]}"
        # Amount × conversion × factor × GWP × share.
        result = f"=F{row}*H{row}*I{row}*K{row}*L{row}"
        return (
            int(number),
            stage_label(part.stage),
            part.process,
            joined(part.name, line.row.month, between=" · "),
            factor.unit.gas,
            line.amount.value,
            line.amount.unit.text,
            _Formula(f"={terms or 1}", math.prod(steps)),
            factor.value,
            factor.unit.text,
            _Formula(gwp, part.gwp),
            part.share,
            _Formula(result, part.value),
            ORIGIN.label(line.origin),
            part.formula,
            part.source,
            part.at,
            tier_label(line.factor.tier),
            line.factor.year,
            line.factor.region,
            line.factor.caveat,
        )

    def _table(
        self, key: str, columns: Mapping[str, int], rows: Sequence[Sequence[object]]
    ) -> None:
        sheet = self._sheet(key, tuple(columns.values()))
        self._row(sheet, 0, [words(header) for header in columns], "header")
        for row, cells in enumerate(rows, 1):
            self._row(sheet, row, cells)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.autofilter(0, 0, len(rows), len(columns) - 1)

    def _sheet(self, key: str, widths: tuple[int, ...]) -> Any:
        return add_sheet(self._book, self._name(key), widths)

    def _name(self, key: str) -> str:
        return words(f"calculation.{key}").render(self._lang)

    def _row(self, sheet: Any, row: int, cells: Sequence[object], style: str = "plain") -> None:
        if row >= _MOST_ROWS:
            raise words.refusal("calculation.too_long", sheet=sheet.name, most=f"{_MOST_ROWS:,}")
        for column, cell in enumerate(cells):
            if isinstance(cell, _Formula):
                sheet.write_formula(row, column, cell.text, self._styles[cell.style], cell.value)
            elif isinstance(cell, int | float):
                write_cell(sheet, row, column, cell, self._styles[style])
            else:
                write_cell(sheet, row, column, render(cell, self._lang), self._styles[style])
