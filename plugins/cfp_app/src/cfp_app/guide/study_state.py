"""The study as the questions see it."""

import functools
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import attrs

from cfp import StudyError
from cfp.extension import Column, columns_of, library_of, render
from cfp.sector import ChoiceCell, FlagCell, Language, OpenPoint, Standard, Text, name_key
from cfp_app.guide.questions import Blank, Edit, Offer, set_cells
from cfp_app.studies.outcome import StudyOutcome
from cfp_app.studies.study_cells import SETTINGS, Cells, Value
from cfp_app.texts import page_words, words

if TYPE_CHECKING:
    from cfp_import import ToFill


@attrs.frozen(eq=False)
class EditedRow:
    """One row of the study, or its own keys."""

    table: str
    id: str
    cells: Mapping[str, Value]
    columns: Mapping[str, Column]

    @property
    def name(self) -> str:
        naming = (self.cells.get(column) for column in ("name", "product", "process"))
        return str(next(filter(None, naming), ""))

    def value(self, column: str) -> Any:
        """None for a cell that is blank or cannot be read."""
        if column not in self.cells:
            return None
        try:
            return self.columns[column].cell.parse(self.cells[column])
        except StudyError:
            return None

    def blank_required_columns(self) -> list[str]:
        required = (name for name, column in self.columns.items() if column.required)
        return [name for name in required if name not in self.cells]

    def set_cells(self, cells: Cells) -> list[Edit]:
        """The edits that write these cells into the row."""
        return set_cells(self.table, [self.id], cells)


@attrs.frozen(kw_only=True)
class StudyState:
    """What the questions are made from: the study's rows, its result and its last period."""

    outcome: StudyOutcome
    standard: Standard
    """The one that the study is being read under."""
    lang: Language
    to_fill: Sequence["ToFill"] = ()
    """What the last period had, where the study was started from one."""

    def columns(self, table: str) -> Mapping[str, Column]:
        return columns_of(self.outcome.form.standard.row_class(table))

    def rows(self, table: str) -> list[EditedRow]:
        pairs = zip(self.outcome.rows.ids[table], self.outcome.form.tables[table], strict=True)
        return [EditedRow(table, id, cells, self.columns(table)) for id, cells in pairs]

    def all_rows(self) -> Iterator[EditedRow]:
        for table in self.outcome.form.tables:
            yield from self.rows(table)

    @functools.cached_property
    def settings(self) -> EditedRow:
        return EditedRow(SETTINGS, SETTINGS, self.outcome.form.settings, self.columns(SETTINGS))

    @functools.cached_property
    def products(self) -> list[EditedRow]:
        """The outputs that the plant does not use itself."""
        used = {name_key(row.name) for row in self.rows("flows")}
        return [row for row in self.rows("outputs") if name_key(row.name) not in used]

    @functools.cached_property
    def product(self) -> EditedRow | None:
        """The one that the report is about, once that is clear."""
        outputs = self.rows("outputs")
        named = name_key(str(self.settings.cells.get("product", "")))
        if named:
            return next((row for row in outputs if name_key(row.name) == named), None)
        footprint = self.outcome.footprint
        if footprint is None or self.lacks_product:
            return None
        return next((row for row in outputs if row.name == footprint.product), None)

    @property
    def lacks_product(self) -> bool:
        if "product" not in self.settings.cells and len(self.products) > 1:
            # The engine comes to the choice of a product only once nothing else is wrong.
            return bool(self.outcome.problems)
        places = ((problem.at.table, problem.at.column) for problem in self.outcome.problems)
        return (SETTINGS, "product") in places

    @functools.cached_property
    def points(self) -> Mapping[str, OpenPoint]:
        """What the verdict leaves open, by rule, in its own order."""
        footprint = self.outcome.footprint
        if footprint is None:
            return {}
        return {point.rule: point for point in footprint.readiness.points}

    def last_cells(self, row: EditedRow) -> Mapping[str, "ToFill"]:
        """The row's cells that are blank and that the last period had, by column."""
        return self._to_fill_by_row.get((row.table, row.id), {})

    def last_value(self, row: EditedRow, column: str) -> Value | None:
        """What the last period had in a cell that is now blank."""
        to_fill = self.last_cells(row).get(column)
        return to_fill.last if to_fill else None

    @functools.cached_property
    def _to_fill_by_row(self) -> Mapping[tuple[str, str], Mapping[str, "ToFill"]]:
        by_row: dict[tuple[str, str], dict[str, ToFill]] = {}
        for blank in self.to_fill:
            table = blank.table.name
            id = SETTINGS
            if table != SETTINGS:
                id = self.outcome.rows.ids[table][blank.row]
            by_row.setdefault((table, id), {})[blank.column.name] = blank
        return by_row

    def say(self, phrase: object) -> str:
        return render(phrase, self.lang)

    def spell(self, table: str, column: str, choice: str) -> Value:
        """One of a column's fixed values, in the page's language."""
        return self.columns(table)[column].cell.spell(choice, self.lang)

    def blank(self, column: Column, **more: Any) -> Blank:
        """An input for a column, with whatever its declaration offers."""
        offers = self._offers(column)
        is_closed = bool(offers) and column.offer != "modes"
        return Blank(column, offers=offers, is_closed=is_closed, **more)

    def _offers(self, column: Column) -> list[Offer]:
        if isinstance(column.cell, ChoiceCell):
            cell = column.cell
            return [Offer(cell.spell(id, self.lang), cell.label(id)) for id in cell.names]
        if isinstance(column.cell, FlagCell):
            return [Offer(words("data.yes")), Offer(words("data.no"))]
        if column.offer == "processes":
            names = (str(row.cells.get("process", "")) for row in self.rows("outputs"))
            return [Offer(name) for name in dict.fromkeys(names) if name]
        if column.offer == "modes":
            entries = library_of(self.standard).entries.values()
            return [Offer(entry.name) for entry in entries if entry.group == "freight"]
        return []

    def wordings(self, column: str) -> list[Offer]:
        """The words `wordings.COLUMN_STANDARD_1` and so on, then `wordings.COLUMN_1` and so on."""
        known = page_words(self.lang)
        offers = []
        for stem in (f"wordings.{column}_{self.standard.id}", f"wordings.{column}"):
            number = 1
            while f"{stem}_{number}" in known:
                offers.append(Offer(words(f"{stem}_{number}")))
                number += 1
        return offers

    def assumes(self, statement: Text) -> bool:
        stated = str(self.settings.cells.get("assumptions", ""))
        return statement.render("en") in stated or statement.render("zh") in stated

    def add_assumption(self, statement: Text) -> list[Edit]:
        """The edits that put a statement among the assumptions, which the report prints."""
        if self.assumes(statement):
            return []
        stated = self.settings.cells.get("assumptions", "")
        cells: Cells = {"assumptions": f"{stated}\n{self.say(statement)}".strip()}
        return self.settings.set_cells(cells)

    def source_blank(self, table: str, *, is_needed: bool = True) -> Blank:
        offers = [*self.wordings("source"), Offer(words("wordings.estimate"))]
        return Blank(self.columns(table)["source"], offers=offers, is_needed=is_needed)

    def with_data_type(self, table: str, cells: Cells) -> Cells:
        """An amount that the user calls an estimate is secondary data."""
        is_estimate = cells.get("source") == self.say(words("wordings.estimate"))
        if is_estimate and "data" in self.columns(table):
            return {**cells, "data": self.spell(table, "data", "secondary")}
        return cells
