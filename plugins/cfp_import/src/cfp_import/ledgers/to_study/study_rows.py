"""The tallies that count, as the rows of a study."""

import collections
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import attrs

from cfp.extension import NEWEST_EDITION, Column, Form, columns_of, render, with_choices_noted
from cfp.sector import Language, Phrase, Problem, Standard, StudyError, name_key
from cfp_import.ledgers.interpreter.tallies import (
    PERIOD_TABLES,
    Fate,
    SourceTable,
    Tally,
    TargetTable,
    leave_out,
    rows_of,
    total_size,
)
from cfp_import.ledgers.recipes.choices import Topic
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.options import LEAVE_OUT, FreightStage, ProofStatus
from cfp_import.ledgers.recipes.recipe import FlowKind
from cfp_import.ledgers.text.cells import format_number, format_rows, round_off
from cfp_import.ledgers.text.units import is_unit_like, scale_of, unit_of
from cfp_import.ledgers.text.vocabulary import mentions
from cfp_import.ledgers.to_study.row_cells import (
    RowCells,
    box_cells,
    cloth_cells,
    common_unit,
    distinct,
    notes_on_parts,
    source_of,
    tell_strengths_apart,
    unit_mass,
)
from cfp_import.translations import words


class _Origin(NamedTuple):
    """A row of the study, with the tables that it comes from."""

    row: RowCells
    target: TargetTable
    sources: set[SourceTable]


class StudyRows:
    """Gathers the rows of the study. A cell that the user has to fill in is left out of its row."""

    def __init__(
        self, standard: Standard, lang: Language, decisions: Decisions, records: Mapping[str, str]
    ) -> None:
        """`records` has the way from the study to each file that lies in its folder."""
        self.standard = standard
        self.lang = lang
        self.decisions = decisions
        self.tables: dict[str, list[RowCells]] = {str(table): [] for table in PERIOD_TABLES}
        self._records = records
        self._origins: list[_Origin] = []
        self._products: set[str] = set()
        self._input_kinds: dict[str, FlowKind | None] = {}

    def add(self, tallies: Sequence[Tally]) -> None:
        """Join the tallies that are alike into one row each."""
        self._products = {tally.key for tally in tallies if tally.target is TargetTable.OUTPUTS}
        flows = (tally for tally in tallies if tally.target is TargetTable.FLOWS)
        self._input_kinds = {tally.key: tally.kind for tally in flows}
        units = {(tally.target, tally.key): tally.unit for tally in tallies if not tally.is_blank}
        tell_strengths_apart([tally for tally in tallies if tally.key not in self._products])
        by_row = collections.defaultdict(list)
        for tally in tallies:
            if tally.is_blank and not tally.unit:
                tally.unit = units.get((tally.target, tally.key), "")
            if self._products and name_key(tally.product) not in self._products:
                tally.product = ""
            by_row[_row_key(tally)].append(tally)
        for alike in by_row.values():
            if row := self._make_row(alike):
                self.keep(row, alike[0].target, {tally.source for tally in alike})

    def keep(self, cells: RowCells, target: TargetTable, sources: set[SourceTable]) -> None:
        """Add a row, without its blank cells."""
        row = {column: cell for column, cell in cells.items() if cell != ""}
        self.tables.setdefault(str(target), []).append(row)
        self._origins.append(_Origin(row, target, sources))

    def mark(self, statuses: Mapping[SourceTable, ProofStatus | None]) -> None:
        """Give each row the status of the least sure table that it comes from."""
        surest_first = list(ProofStatus)
        for row, target, sources in self._origins:
            if self._has_core_column(target, "imported"):
                of_tables = (statuses[source] or ProofStatus.PROPOSED for source in sources)
                least_sure = max(of_tables, key=surest_first.index)
                row["imported"] = self.spell(target, "imported", least_sure)

    def spell(self, table: TargetTable, column: str, value: str) -> str | float | bool:
        """Write one of a column's choices in the study's language."""
        if not value:
            return ""
        cell = self._columns(table)[column].cell
        try:
            return cell.spell(cell.parse(str(value)), self.lang)
        except StudyError:
            return value

    def form(self, settings: RowCells) -> Form:
        """Make the study. Each doubt is a row with no amount, for which the study is refused."""
        name = render(words("rows.to_settle"), self.lang)
        processes = (row["process"] for row in self.tables["outputs"] if "process" in row)
        mark: RowCells = {
            "process": next(processes, name),
            "kind": self.spell(TargetTable.FLOWS, "kind", FlowKind.MATERIAL.value),
            "name": name,
            "unit": "kg",
        }
        flows = list(self.tables["flows"])
        for doubt in self.decisions.doubts:
            note = attrs.evolve(doubt, remedy=words("rows.delete")).render(self.lang)
            flows.append({**mark, "note": note})
        settings = {**settings, "defaults_edition": NEWEST_EDITION.value}
        form = Form(self.standard, self.lang, settings, self.tables | {"flows": flows})
        return with_choices_noted(form)

    def _make_row(self, alike: list[Tally]) -> RowCells | None:
        """None where the tallies cancel out, or the user leaves their cargo out."""
        first = alike[0]
        unit = common_unit(alike)
        amount = round_off(total_size(alike) / scale_of(unit))
        if not first.is_blank and _cancels_out(amount, alike):
            leave_out(alike, Fate.NOTHING)
            return None

        notes = [note for tally in alike for note in tally.notes]
        for problem in _gaps(alike, amount, unit):
            self.decisions.gap(problem)
            notes.append(problem.message)
        row: RowCells = {"process": first.process, "amount": amount, "unit": _spell_unit(unit)}
        if first.is_blank or amount < 0 or first.lacks_amount:
            row["amount"] = ""
        if first.lacks_unit:
            row["unit"] = ""

        if first.target is TargetTable.OUTPUTS:
            row["product"] = first.name
        elif first.target is TargetTable.FLOWS:
            row |= self._flow_cells(first)
        else:
            row |= self._haul_cells(first, notes)
            if first.left_out:
                return None
        row |= self._describing_cells(alike)
        has_figure = first.name and row["amount"] and row["unit"]
        if has_figure and self._has_core_column(first.target, "recorded_as"):
            row["recorded_as"] = f"{first.name} = {amount:.12g} {row['unit']}"
        notes += notes_on_parts(alike, unit)
        return row | self._source_and_note(alike, notes)

    def _flow_cells(self, tally: Tally) -> RowCells:
        return {
            **_input_cells(tally),
            "kind": self.spell(TargetTable.FLOWS, "kind", tally.kind or ""),
            "name": tally.name,
            "treatment": tally.line.treatment,
        }

    def _haul_cells(self, tally: Tally, notes: list[Phrase]) -> RowCells:
        """Also add to the row's `notes` its route, and what it lacks."""
        line = tally.line
        route = " → ".join(filter(None, (line.origin, line.destination)))
        if route:
            notes.append(words("rows.route", route=route))
        questions = []
        if not line.distance and not is_unit_like(tally.unit, "tkm"):
            questions.append("asking.distance")
        if not line.mode and not line.factor:
            questions.append("asking.mode")
        for key in questions:
            problem = words.problem(key, tally.at, name=f"{tally.name} {route}".strip())
            self.decisions.gap(problem)
            notes.append(problem.message)

        stage = self._decide_stage(tally)
        if stage == LEAVE_OUT:
            tally.left_out = Fate.BY_MAPPING
            return {}
        return {
            **_input_cells(tally),
            "name": tally.name,
            "stage": self.spell(TargetTable.TRANSPORT, "stage", stage),
        }

    def _decide_stage(self, cargo: Tally) -> str:
        context = f"{cargo.source.table.description} {cargo.line.category} {cargo.line.warehouse}"
        is_input = self._input_kinds.get(cargo.key, FlowKind.WASTE) is not FlowKind.WASTE
        comes_in = is_input or mentions("titles.inbound", context)
        goes_out = mentions("titles.outbound", context)
        if cargo.key in self._products or (goes_out and not comes_in):
            guess = FreightStage.OUTBOUND
        elif comes_in and not goes_out:
            guess = FreightStage.INBOUND
        else:
            # A blank stage has a default, so the cell alone would not keep the study from running.
            problem = words.problem("asking.stage", cargo.at, name=cargo.name)
            return self.decisions.ask(Topic.STAGE, "", cargo.name, problem, marks_study=True)
        return self.decisions.decide(Topic.STAGE, "", cargo.name, guess, words("reasons.table"))

    def _describing_cells(self, alike: Sequence[Tally]) -> RowCells:
        target = alike[0].target
        columns = self._columns(target)
        cells: RowCells = {"unit_mass": unit_mass(alike), **cloth_cells(alike, columns)}
        if target is TargetTable.OUTPUTS:
            cells |= box_cells(alike, columns)
        if self._has_core_column(target, "record"):
            files = (self._records.get(tally.source.table.at.file, "") for tally in alike)
            cells["record"] = "; ".join(distinct(files))
        suppliers = distinct(tally.line.supplier for tally in alike)
        if target is TargetTable.FLOWS and len(suppliers) == 1:
            cells["supplier"] = suppliers[0]
        return cells

    def _source_and_note(self, alike: Sequence[Tally], notes: Sequence[Phrase]) -> RowCells:
        """In a table with no column for the source, it ends the note."""
        cells: RowCells = {}
        source = render(source_of(alike), self.lang)
        sentences = [render(note, self.lang) for note in notes]
        if "source" in self._columns(alike[0].target):
            cells["source"] = source
        else:
            sentences.append(source)
        cells["note"] = render(words("rows.space"), self.lang).join(distinct(sentences))
        return cells

    def _columns(self, table: TargetTable) -> Mapping[str, Column]:
        return columns_of(self.standard.row_class(table))

    def _has_core_column(self, table: TargetTable, name: str) -> bool:
        """An older plugin may have a column of its own under one of the core's later names."""
        columns = self._columns(table)
        return name in columns and columns[name].since > 1


def _row_key(tally: Tally) -> object:
    """Tallies that differ in any of these are rows of their own."""
    line = tally.line
    item = (tally.target, tally.key, tally.kind, tally.family, tally.is_blank, tally.lacks_amount)
    haul = (line.distance, line.mode, line.origin, line.destination)
    cells = (tally.process, tally.product, line.treatment, line.factor, bool(line.unit_mass))
    return item, haul, cells


def _cancels_out(amount: float, alike: Sequence[Tally]) -> bool:
    """Whether all that was issued came back, but for the error of adding floats."""
    largest = max(abs(tally.amount) + abs(tally.negative) for tally in alike)
    return not amount or abs(amount) < 1e-9 * largest


def _gaps(alike: Sequence[Tally], amount: float, unit: str) -> Iterator[Problem]:
    """What the user has to enter of a row's amount and name."""
    first = alike[0]
    if first.is_blank:
        yield words.problem(
            "asking.blank", first.at, name=first.name, rows=format_rows(rows_of(alike))
        )
    elif amount < 0:
        yield words.problem(
            "asking.negative", first.at, name=first.name, amount=format_number(amount), unit=unit
        )
    if not first.name:
        yield words.problem("asking.no_name", first.source.table.at)


def _input_cells(tally: Tally) -> RowCells:
    """The cells that a flow and a haul both have."""
    line = tally.line
    return {
        "distance": line.distance,
        "mode": line.mode,
        "factor": line.factor,
        "product": tally.product,
    }


def _spell_unit(text: str) -> str:
    unit = unit_of(text)
    return unit.text if unit else text
