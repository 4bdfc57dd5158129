"""As much of a study as can be made of cells that are not finished."""

import contextlib
from collections.abc import Sequence
from pathlib import Path

from cfp.base.problems import Place, StudyError
from cfp.builtin.iso14067.tables.bills import Bill, Driver
from cfp.builtin.matching.single_row import completed
from cfp.builtin.studies.rows import RowMaker
from cfp.model.columns import Row
from cfp.model.form import Cells, Form
from cfp.model.raw import Reading, Record
from cfp.model.study import Study
from cfp.model.tables.factors import FactorRow
from cfp.model.tables.settings import Settings

_STAND_INS: Cells = {"process": "?", "product": "?", "amount": 1, "unit": "kg", "source": "?"}
"""For required cells on which the choice of a factor does not hang."""


class UnfinishedStudy:
    """Each row's place is its table's English name and its index in the form."""

    def __init__(self, form: Form, outside: Sequence[tuple[FactorRow, ...]], folder: Path) -> None:
        self._form, self._reading = form, Reading()
        self._makers: dict[str, RowMaker[Row]] = {}
        self.unread: dict[Place, set[str]] = {}
        """The columns of a row that are faulty, or required and blank."""
        self.skipped: list[Place] = []
        """The rows of which nothing can be made."""
        settings = self._row("study", 0, {**form.settings, "standard": form.standard.id})
        assert isinstance(settings, Settings)
        tables = {
            table: tuple(filter(None, (self._row(table, *pair) for pair in enumerate(rows))))
            for table, rows in form.tables.items()
        }
        self.study = Study(
            standard=form.standard,
            settings=settings,
            tables=tables,
            outside_factors=tuple(outside),
            folder=folder,
        )
        if all(map(self._is_linked, (row for rows in tables.values() for row in rows))):
            with contextlib.suppress(StudyError):
                self.study = completed(self.study)

    def faulty_names(self, table: str) -> list[str]:
        """The names in a table's rows that are skipped or have unread cells."""
        rows = (at.row or 0 for at in (*self.unread, *self.skipped) if at.table == table)
        return [str(self._form.tables[table][row].get("name", "")) for row in rows]

    def _is_linked(self, row: Row) -> bool:
        """A sector completes only a study whose rows name products that are there."""
        product = getattr(row, "product", None)
        if isinstance(row, Bill | Driver):
            return True  # It may be for a sub-assembly, or for what was not made in the period.
        return product is None or self.study.output(product) is not None

    def _row(self, table: str, index: int, given: Cells) -> Row | None:
        if table not in self._makers:
            self._makers[table] = RowMaker(self._form.standard.row_class(table), self._reading)
        maker, at = self._makers[table], Place(table=table, row=index)
        cells: dict[str, object] = {name: cell for name, cell in given.items() if cell != ""}
        if not maker.applies(Record(at, cells)):
            return None
        unread: set[str] = set()
        while True:
            self._reading.problems.clear()
            if row := maker.make(Record(at, dict(cells))):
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
                if name in _STAND_INS and table != "study":
                    cells[name] = _STAND_INS[name]
