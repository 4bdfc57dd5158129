"""Gathering an inventory row by row, so that one bad row does not hide the next."""

import copy
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Self, TypeVar

from cfp.base.columnar import Columnar
from cfp.base.problems import Finding, Level, Problem, StudyError
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.suppliers import supplier_findings
from cfp.builtin.iso14067.inventory.factor_book import FactorBook, written_factor
from cfp.model.checklist import Assessment
from cfp.model.columns import Row
from cfp.model.factor import Factor
from cfp.model.inventory import Category, Inventory, Line, Link
from cfp.model.library import Library
from cfp.model.study import Study
from cfp.model.tables.activity import Activity
from cfp.units.conversion import Step, UnitBridge, convert
from cfp.units.quantity import GasQuantity, Quantity

R = TypeVar("R", bound=Row)


class Ledger:
    """What an implementation of `cfp_collect_inventory` writes its lines into."""

    def __init__(self, study: Study, library: Library) -> None:
        self.study = study
        self.library = library
        self._book = FactorBook(study, library)
        self._start_empty()

    def _start_empty(self) -> None:
        self._lines: list[Line] = []
        self._links: list[Link] = []
        self._findings: list[Finding] = []
        self._problems: list[Problem] = []
        self._assessments: list[Assessment] = []

    def each(self, rows: Iterable[R], enter: Callable[[Self, R], None]) -> None:
        """Call `enter(ledger, row)` for each row. A `StudyError` is kept, with the row's place."""
        for row in rows:
            try:
                enter(self, row)
            except StudyError as error:
                self._problems.extend(problem.placed(row.at) for problem in error.problems)

    def factors(
        self, cell: GasQuantity | str, row: Activity, name: str, column: str = "factor"
    ) -> tuple[Factor, ...]:
        """What a factor cell in `row` stands for, one factor for each gas and origin."""
        if isinstance(cell, GasQuantity):
            return (written_factor(cell, name, row.source),)
        found = self._book.find(cell)
        if found is None:
            mode = column == "mode"
            hint = self._book.hint(cell, ("freight",) if mode else ())
            key = "inventory.unknown_mode" if mode else "inventory.unknown_factor"
            raise words.refusal(key, column, name=cell, hint=hint)
        return found

    def add(
        self,
        row: Activity,
        name: Phrase,
        amount: Quantity,
        factors: Iterable[Factor],
        *,
        category: Category,
        stage: str = "production",
        bridges: Sequence[UnitBridge] = (),
        steps: Sequence[Step] = (),
        origin: str = "fossil",
        **fields: Any,
    ) -> None:
        """Add a line for each factor: amount × steps × conversion × factor.

        `steps` leave the amount's unit as it is; `bridges` may be used to reach the factor's.
        `origin` is for factors that state none. `fields` are other fields of `Line`.
        """
        for factor in factors:
            per, supplied = factor.quantity.unit.per or amount.unit, factor.supplied
            known = (*bridges, *supplied.bridges) if supplied else bridges
            own = (
                {**fields, "aircraft": True} if supplied and supplied.part == "aircraft" else fields
            )
            if supplied and supplied.component:
                own = {**own, "detail": supplied.component}
            line = Line(
                row=row,
                name=name,
                stage=stage,
                category=category,
                amount=amount,
                steps=(*steps, *convert(amount.unit, per, known)),
                factor=factor,
                origin=factor.origin or origin,
                **own,
            )
            self._lines.append(line)

    def append(self, item: Line | Link | Finding | Problem | Assessment) -> None:
        """Add something that is ready made."""
        if isinstance(item, Line):
            self._lines.append(item)
        elif isinstance(item, Link):
            self._links.append(item)
        elif isinstance(item, Finding):
            self._findings.append(item)
        elif isinstance(item, Assessment):
            self._assessments.append(item)
        else:
            self._problems.append(item)

    keep = append

    def inventory(self) -> Inventory:
        """All that has been added, for `cfp_collect_inventory` to return."""
        lines = Columnar(self._lines)
        return Inventory(
            lines=lines,
            links=Columnar(self._links),
            findings=(
                # A row may be measured several times, and each time reports what it guessed.
                *dict.fromkeys(self._findings),
                *self._book.findings_on(lines),
                *supplier_findings(self.study, lines),
            ),
            problems=tuple(self._problems),
            assessments=tuple(self._assessments),
        )


def draft_of(ledger: Ledger) -> Ledger:
    """An empty ledger with the same factors, for lines that are changed before they are kept."""
    draft = copy.copy(ledger)
    draft._lines, draft._links, draft._findings, draft._problems = [], [], [], []
    draft._assessments = []
    return draft


def entries_of(ledger: Ledger) -> tuple[list[Line], list[Link], list[Finding]]:
    """The ledger's own lists, for the core's rules that look at several rows together."""
    return ledger._lines, ledger._links, ledger._findings


def problems_of(ledger: Ledger) -> list[Problem]:
    return ledger._problems


def book_of(ledger: Ledger) -> FactorBook:
    """The core's own rules look factors up in more ways than plugins are promised."""
    return ledger._book


def flag(
    ledger: Ledger,
    rule: str,
    level: Level,
    key: str,
    row: Row,
    column: str = "",
    /,
    **values: object,
) -> None:
    """Add a finding about a row. Its words have the row's `name`."""
    values.setdefault("name", getattr(row, "name", ""))
    ledger.append(words.finding(rule, level, key, row.at.in_column(column), **values))
