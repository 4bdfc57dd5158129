"""Gathering an inventory row by row, so that one bad row does not hide the next."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, Self, TypeVar

from cfp.base.columnar import Columnar
from cfp.base.deprecation import warn_renamed
from cfp.base.problems import Finding, Problem, StudyError
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.suppliers import supplier_findings
from cfp.builtin.iso14067.inventory.factor_book import FactorBook
from cfp.builtin.iso14067.inventory.user_factors import typed_factor
from cfp.model.checklist import Assessment
from cfp.model.columns import Row
from cfp.model.factor import Factor
from cfp.model.inventory import Category, Inventory, Line, Link
from cfp.model.library import Library
from cfp.model.study import Study
from cfp.model.supplier_statement import Supplied
from cfp.model.tables.activity import Activity
from cfp.units.conversion import Step, UnitBridge, convert
from cfp.units.quantity import GasQuantity, Quantity

R = TypeVar("R", bound=Row)


class Ledger:
    """What a plugin writes its lines into, in `cfp_collect_inventory`.

    It finds the factors that cells name, converts units, and keeps each row's problems, so that one
    bad row does not hide the next. Here `Anodes` is the plugin's own `Activity`, whose column
    `mass` is a `QuantityCell` and whose `factor` is a `FactorCell`:

        @hookimpl
        def cfp_collect_inventory(study, library):
            ledger = Ledger(study, library)
            ledger.each(study.rows(Anodes), enter_anodes)
            return ledger.inventory()

        def enter_anodes(ledger, row):
            factors = ledger.factors(row.factor, row, "anodes")
            ledger.add(row, "anodes", row.mass, factors, category="material", stage="raw_materials")

    Attributes:
        study: The study whose rows are entered.
        library: The published factors, fuels and parameters, with the standard's own defaults.
    """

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
        """The factors that a cell of `row` stands for, one for each gas and origin.

        The cell is a typed figure, or a name from the study's factors or the library. `name` says
        what a typed figure is for. An unknown name raises `StudyError`, which points to `column`.
        """
        if isinstance(cell, GasQuantity):
            return (typed_factor(cell, name, row.source),)
        factors = self._book.find(cell)
        if factors is not None:
            return factors
        if column == "mode":
            hint = self._book.hint(cell, groups=("freight",))
            raise words.refusal("inventory.unknown_mode", column, name=cell, hint=hint)
        hint = self._book.hint(cell)
        raise words.refusal("inventory.unknown_factor", column, name=cell, hint=hint)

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

        Args:
            row: The row that the lines come from, which gives their process and place.
            name: What they are for, as results and reports show it.
            amount: The activity in the whole period, such as 120 t.
            factors: Those from `Ledger.factors`, or a list of your own from `Factor.of`.
            category: What sort of source it is; see `Category`.
            stage: The stage in which they count. It follows neither the row nor the category, so
                give `raw_materials` for a material that is bought.
            bridges: Facts by which the amount's unit may be converted to the factor's.
            steps: Multipliers that leave the amount's unit as it is, such as `Step(0.95, "95%")`.
            origin: The origin of the carbon, for factors that state none.
            **fields: Other fields of `Line`.
        """
        datum = fields.pop("datum", "")
        if datum:
            warn_renamed("Ledger.add(datum=)", "Ledger.add(measurement=)")
            fields["measurement"] = datum
        for factor in factors:
            per = factor.quantity.unit.per or amount.unit
            known_bridges = bridges
            line_fields = fields
            if factor.supplied:
                known_bridges = (*bridges, *factor.supplied.bridges)
                line_fields = fields | _fields_from_supplier(factor.supplied)
            line = Line(
                row=row,
                name=name,
                stage=stage,
                category=category,
                amount=amount,
                steps=(*steps, *convert(amount.unit, per, known_bridges)),
                factor=factor,
                origin=factor.origin or origin,
                **line_fields,
            )
            self._lines.append(line)

    def append(self, item: Line | Link | Finding | Problem | Assessment) -> None:
        """Add a line, link, finding, problem or assessment that is ready made."""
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

    def keep(self, item: Line | Link | Finding | Problem | Assessment) -> None:
        """The old name of `append`."""
        warn_renamed("Ledger.keep", "Ledger.append")
        self.append(item)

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


def _fields_from_supplier(supplied: Supplied) -> dict[str, object]:
    """The fields of a line that a supplier's file decides."""
    fields: dict[str, object] = {}
    if supplied.part == "aircraft":
        fields["aircraft"] = True
    if supplied.component:
        fields["detail"] = supplied.component
    return fields
