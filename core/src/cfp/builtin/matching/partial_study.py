"""As much of a study as can be made of cells that are not finished."""

import contextlib
from collections.abc import Sequence
from pathlib import Path

from cfp.base.problems import Place, StudyError
from cfp.builtin.iso14067.tables.bills import Bill, DriverRow
from cfp.builtin.matching.single_row import with_derived_rows
from cfp.builtin.studies.rows import RowMaker
from cfp.model.columns import Row
from cfp.model.form import Cells, Form
from cfp.model.raw import Reading, Record
from cfp.model.study import Study
from cfp.model.tables.factors import FactorRow
from cfp.model.tables.settings import Settings

_PLACEHOLDERS: Cells = {"process": "?", "product": "?", "amount": 1, "unit": "kg", "source": "?"}
"""For required cells on which the choice of a factor does not hang."""


class PartialStudy:
    """A study made of every row that can be read, with placeholders for faulty cells.

    Each row's place is its table's English name and its index in the form.
    """

    def __init__(self, form: Form, outside: Sequence[tuple[FactorRow, ...]], folder: Path) -> None:
        self._form = form
        self._reading = Reading()
        self._makers: dict[str, RowMaker[Row]] = {}
        self.unread: dict[Place, set[str]] = {}
        """The columns of a row that are faulty, or required and blank."""
        self.skipped: list[Place] = []
        """The rows of which nothing can be made."""
        settings = self._make_row("study", 0, {**form.settings, "standard": form.standard.id})
        assert isinstance(settings, Settings)
        tables = {table: self._make_rows(table) for table in form.tables}
        self.study = Study(
            standard=form.standard,
            settings=settings,
            tables=tables,
            outside_factors=tuple(outside),
            folder=folder,
        )
        if all(self._is_linked(row) for rows in tables.values() for row in rows):
            with contextlib.suppress(StudyError):
                self.study = with_derived_rows(self.study)

    def faulty_names(self, table: str) -> list[str]:
        """The names in a table's rows that are skipped or have unread cells."""
        indices = [at.row or 0 for at in (*self.unread, *self.skipped) if at.table == table]
        return [str(self._form.tables[table][index].get("name", "")) for index in indices]

    def _is_linked(self, row: Row) -> bool:
        """A sector completes only a study whose rows name products that are there."""
        product = getattr(row, "product", None)
        if isinstance(row, Bill | DriverRow):
            return True  # It may be for a sub-assembly, or for what was not made in the period.
        return product is None or self.study.output(product) is not None

    def _make_rows(self, table: str) -> tuple[Row, ...]:
        numbered = enumerate(self._form.tables[table])
        rows = (self._make_row(table, index, cells) for index, cells in numbered)
        return tuple(row for row in rows if row is not None)

    def _make_row(self, table: str, index: int, given: Cells) -> Row | None:
        """Take out faulty cells until the rest make a row. None where they never do."""
        if table not in self._makers:
            self._makers[table] = RowMaker(self._form.standard.row_class(table), self._reading)
        maker = self._makers[table]
        at = Place(table=table, row=index)
        cells: dict[str, object] = {name: cell for name, cell in given.items() if cell != ""}
        if not maker.applies(Record(at, cells)):
            return None
        unread: set[str] = set()
        while True:
            self._reading.problems.clear()
            row = maker.make(Record(at, dict(cells)))
            if row:
                if unread:
                    self.unread[at] = unread
                return row
            faulty = {problem.at.column for problem in self._reading.problems}
            if not faulty or faulty & unread:
                self.skipped.append(at)
                return None
            unread |= faulty
            for name in faulty:
                cells.pop(name, None)
                if name in _PLACEHOLDERS and table != "study":
                    cells[name] = _PLACEHOLDERS[name]
