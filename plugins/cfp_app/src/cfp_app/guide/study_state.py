"""The study as the questions see it."""

import functools
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import attrs

from cfp import StudyError
from cfp.extension import Column, columns_of, library_of, render
from cfp.sector import ChoiceCell, FlagCell, Language, OpenPoint, Standard, Text, name_key
from cfp_app.guide.questions import Blank, Edit, Offer, setting
from cfp_app.studies.outcome import Outcome
from cfp_app.studies.sheets import SETTINGS, Cells, Value
from cfp_app.texts import page_words, words

if TYPE_CHECKING:
    from cfp_import import ToFill


@attrs.frozen(eq=False)
class Entry:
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


@attrs.frozen(kw_only=True)
class Situation:
    outcome: Outcome
    standard: Standard
    """The one that the study is being read under."""
    lang: Language
    to_fill: Sequence["ToFill"] = ()
    """What the last period had, where the study was started from one."""

    def columns(self, table: str) -> Mapping[str, Column]:
        return columns_of(self.outcome.form.standard.row_class(table))

    def rows(self, table: str) -> list[Entry]:
        pairs = zip(self.outcome.rows.ids[table], self.outcome.form.tables[table], strict=True)
        return [Entry(table, id, cells, self.columns(table)) for id, cells in pairs]

    def all_rows(self) -> Iterator[Entry]:
        for table in self.outcome.form.tables:
            yield from self.rows(table)

    @functools.cached_property
    def settings(self) -> Entry:
        return Entry(SETTINGS, SETTINGS, self.outcome.form.settings, self.columns(SETTINGS))

    @functools.cached_property
    def products(self) -> list[Entry]:
        """The outputs that the plant does not use itself."""
        used = {name_key(row.name) for row in self.rows("flows")}
        return [row for row in self.rows("outputs") if name_key(row.name) not in used]

    @functools.cached_property
    def product(self) -> Entry | None:
        """The one that the report is about, once that is clear."""
        named = name_key(str(self.settings.cells.get("product", "")))
        if named:
            return next((r for r in self.rows("outputs") if name_key(r.name) == named), None)
        footprint = self.outcome.footprint
        if footprint is None or self.lacks_product:
            return None
        return next((r for r in self.rows("outputs") if r.name == footprint.product), None)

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
        return {point.rule: point for point in footprint.readiness.points} if footprint else {}

    @functools.cached_property
    def last_cells(self) -> Mapping[tuple[str, str], Mapping[str, "ToFill"]]:
        """By table and row id, and then by column."""
        found: dict[tuple[str, str], dict[str, ToFill]] = {}
        for blank in self.to_fill:
            table = blank.table.name
            id = SETTINGS if table == SETTINGS else self.outcome.rows.ids[table][blank.row]
            found.setdefault((table, id), {})[blank.column.name] = blank
        return found

    def say(self, phrase: object) -> str:
        return render(phrase, self.lang)

    def spelled(self, table: str, column: str, choice: str) -> Value:
        return self.columns(table)[column].cell.spell(choice, self.lang)

    def blank(self, column: Column, **more: Any) -> Blank:
        """With whatever the column's own declaration offers."""
        offers = self._offers(column)
        is_closed = bool(offers) and column.offer != "modes"
        return Blank(column, **{"offers": offers, "is_closed": is_closed, **more})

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
        """`wordings.COLUMN_STANDARD_1` and so on, and then `wordings.COLUMN_1` and so on."""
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

    def assuming(self, statement: Text) -> list[Edit]:
        """It goes among the study's assumptions, so that the report prints it."""
        if self.assumes(statement):
            return []
        stated = self.settings.cells.get("assumptions", "")
        cells: Cells = {"assumptions": f"{stated}\n{self.say(statement)}".strip()}
        return setting(SETTINGS, SETTINGS)(cells)

    def source_blank(self, table: str, *, is_needed: bool = True) -> Blank:
        offers = [*self.wordings("source"), Offer(words("wordings.estimate"))]
        return Blank(self.columns(table)["source"], offers=offers, is_needed=is_needed)

    def with_data_type(self, table: str, cells: Cells) -> Cells:
        """An amount that the user calls an estimate is secondary data."""
        is_estimate = cells.get("source") == self.say(words("wordings.estimate"))
        if is_estimate and "data" in self.columns(table):
            return {**cells, "data": self.spelled(table, "data", "secondary")}
        return cells
