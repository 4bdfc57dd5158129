"""From raw cells to a study whose rows agree with each other."""

import itertools
from collections.abc import Iterator, Sequence
from typing import cast

from cfp.base.columnar import cells, filled, having
from cfp.base.names import name_key
from cfp.base.problems import Place, Problem, StudyError
from cfp.base.text import Phrase, first_few
from cfp.base.translations import suggestion, words
from cfp.builtin.studies.rows import RowMaker
from cfp.model.columns import Row
from cfp.model.formats import FORMAT
from cfp.model.raw import RawStudy, Reading
from cfp.model.stages import after_gate
from cfp.model.study import Study
from cfp.model.tables.activity import Activity
from cfp.model.tables.declarations import Excluded, Offset
from cfp.model.tables.factors import FactorRow
from cfp.model.tables.measured_rows import Measured
from cfp.model.tables.outputs import Output
from cfp.model.tables.settings import Settings

_MOST_SUGGESTIONS = 50
_MOST_LISTED = 8


class FlawedStudyError(StudyError):
    """Carries the rows that had no problem, so that a caller can look for problems in them too."""

    def __init__(self, problems: list[Problem], remainder: Study) -> None:
        super().__init__(problems)
        self.remainder = remainder


def assemble(
    raw: RawStudy, file: str, outside: tuple[tuple[FactorRow, ...], ...], reading: Reading
) -> Study:
    settings = RowMaker(raw.standard.row_class("study"), reading).make(raw.settings)
    tables: dict[str, tuple[Row, ...]] = {}
    lost: set[str] = set()
    has_outputs = "outputs" in reading.unread
    period = getattr(settings, "period", None)
    for name, records in raw.tables.items():
        row_class = raw.standard.row_class(name)
        rows, refused = RowMaker(row_class, reading, period).make_all(records)
        has_outputs |= name == "outputs" and bool(rows or refused)
        tables[name] = rows
        if issubclass(row_class, Output | FactorRow):
            lost |= {
                name_key(str(record.cells[column]))
                for record in refused
                for column in ("process", "product", "name")
                if column in record.cells
            }
    if not has_outputs:
        reading.problems.append(words.problem("reading.no_outputs", Place(file, "outputs")))
    # Without the factors, every row that they serve would be reported too.
    if settings is None or not tables.get("outputs") or "factors" in reading.unread:
        raise StudyError(reading.problems)

    def study_of(rows: dict[str, tuple[Row, ...]]) -> Study:
        return Study(
            standard=raw.standard,
            settings=cast("Settings", settings),
            tables={name: kept for name, kept in rows.items() if kept},
            outside_factors=outside,
            file=file,
            checksums=reading.checksums,
            files=tuple(dict.fromkeys(path.absolute() for path in reading.files)),
            folder=reading.folder.absolute(),
            findings=tuple(reading.findings),
            format=FORMAT if "defaults_edition" in raw.settings.cells else reading.format,
        )

    study = study_of(tables)
    references = _References(study, lost, reading.problems)
    outputs_first = sorted(tables, key=lambda name: name != "outputs")
    sound = {name: references.holding(tables[name]) for name in outputs_first}
    references.hold(study.settings)
    if reading.problems:
        raise FlawedStudyError(reading.problems, study_of(sound))
    return study


class _References:
    """Checks the names by which rows refer to each other."""

    def __init__(self, study: Study, lost: set[str], problems: list[Problem]) -> None:
        self._study, self._lost, self._problems = study, lost, problems
        self._products: dict[str, Output] = {}

    def holding(self, rows: tuple[Row, ...]) -> tuple[Row, ...]:
        """Those of one table's rows that hold."""
        is_activity = rows and isinstance(rows[0], Activity) and not self._lost
        doubtful = self._doubtful(cast("tuple[Activity, ...]", rows)) if is_activity else rows
        refused = {id(row) for row in doubtful if not self.hold(row)}
        return tuple(row for row in rows if id(row) not in refused) if refused else rows

    def _doubtful(self, rows: Sequence[Activity]) -> Sequence[Row]:
        """Most rows have nothing to be judged but their process and product."""
        row_class = type(rows[0])
        # Only a unit mass, or a sector's own columns, can fail to convert.
        if getattr(row_class, "bridges", Measured.bridges) is not Measured.bridges:
            return rows
        places = set(zip(cells(rows, "process"), cells(rows, "product"), strict=True))
        if not all(itertools.starmap(self._makes, places)):
            return rows
        names = ["scenario", *(["unit_mass"] if issubclass(row_class, Measured) else ())]
        both = len(filled(rows, ("uncertainty", "gsd"))) == 2
        return having(rows, *names, *(["gsd"] if both else ()))

    def _makes(self, process: str, product: str | None) -> bool:
        if product is None:
            return bool(self._study.outputs_of(process))
        output = self._study.output(product)
        return output is not None and name_key(output.process) == name_key(process)

    def hold(self, row: Row) -> bool:
        # What a row says about one that was refused can be judged only once that is mended.
        if self._lost and not isinstance(row, Output):
            names = (
                getattr(row, column, None) for column in ("process", "product", "name", "factor")
            )
            if any(isinstance(name, str) and name_key(name) in self._lost for name in names):
                return False
        found = list(self._problems_of(row))
        self._problems.extend(found)
        if found and isinstance(row, Output):
            self._lost |= {name_key(row.process), name_key(row.product)}
        return not found

    def _problems_of(self, row: Row) -> Iterator[Problem]:
        if isinstance(row, Measured):
            try:
                row.bridges()
            except StudyError as error:
                yield from (problem.placed(row.at) for problem in error.problems)
        if isinstance(row, Activity):
            yield from self._activity_problems(row)
        elif isinstance(row, Output):
            first = self._products.setdefault(name_key(row.product), row)
            if first is not row:
                at = row.at.in_column("product")
                yield words.problem("reading.product_twice", at, name=row.product, first=first.at)
            if (row.biogenic_carbon or 0) + (row.fossil_carbon or 0) > 1:
                yield words.problem("reading.too_much_carbon", row.at.in_column("fossil_carbon"))
        elif isinstance(row, Settings | Excluded | Offset):
            if row.product is not None and self._study.output(row.product) is None:
                yield self._unknown(row, "product", row.product)
            if isinstance(row, Excluded) and row.estimate is None and row.mass is None:
                yield words.problem("reading.no_estimate", row.at.in_column("estimate"))

    def _activity_problems(self, row: Activity) -> Iterator[Problem]:
        if not self._study.outputs_of(row.process):
            yield self._unknown(row, "process", row.process)
        elif row.product is not None:
            output = self._study.output(row.product)
            if output is None:
                yield self._unknown(row, "product", row.product)
            elif name_key(output.process) != name_key(row.process):
                at = row.at.in_column("product")
                yield words.problem(
                    "reading.other_process", at, name=row.product, by=output.process
                )
        if row.uncertainty is not None and row.gsd is not None:
            yield words.problem("reading.two_uncertainties", row.at.in_column("gsd"))
        if row.scenario and not after_gate(getattr(row, "stage", None)):
            yield words.problem("reading.scenario_stage", row.at.in_column("scenario"))

    def _unknown(self, row: Row, column: str, name: str) -> Problem:
        hint: Phrase = ""
        if len(self._problems) < _MOST_SUGGESTIONS:
            known = list({getattr(output, column): 0 for output in self._study.rows(Output)})
            hint = suggestion(name, known) or words(
                "reading.outputs_have", names=first_few(known, _MOST_LISTED)
            )
        at = row.at.in_column(column)
        return words.problem(f"reading.unknown_{column}", at, name=name, hint=hint)
