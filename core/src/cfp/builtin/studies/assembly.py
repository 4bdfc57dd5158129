"""From raw cells to a study whose rows agree with each other."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, cast

from cfp.base.columnar import cells, having, not_known_blank
from cfp.base.names import name_key
from cfp.base.problems import Place, Problem, StudyError
from cfp.base.text import Phrase, first_few
from cfp.base.translations import suggestion, words
from cfp.builtin.studies.rows import RowMaker
from cfp.model.columns import Row
from cfp.model.formats import FORMAT
from cfp.model.raw import RawStudy, Reading, Record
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
    """Give a raw study's cells their types, and check the names by which its rows are linked.

    `outside` has the rows of each factor file.
    """
    settings = RowMaker(raw.standard.row_class("study"), reading).make(raw.settings)
    tables: dict[str, tuple[Row, ...]] = {}
    refused_names: set[str] = set()
    has_outputs = "outputs" in reading.unread
    period = getattr(settings, "period", None)
    for name, records in raw.tables.items():
        row_class = raw.standard.row_class(name)
        rows, refused = RowMaker(row_class, reading, period).make_all(records)
        has_outputs |= name == "outputs" and bool(rows or refused)
        tables[name] = rows
        if issubclass(row_class, Output | FactorRow):
            refused_names.update(_names_in(refused))
    if not has_outputs:
        reading.problems.append(words.problem("reading.no_outputs", Place(file, "outputs")))
    # Without the factors, every row that they serve would be reported too.
    if settings is None or not tables.get("outputs") or "factors" in reading.unread:
        raise StudyError(reading.problems)

    # A study that records its edition is of the newest format, whichever it states.
    format = FORMAT if "defaults_edition" in raw.settings.cells else reading.format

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
            format=format,
        )

    study = study_of(tables)
    references = _References(study, refused_names, reading.problems)
    outputs_first = sorted(tables, key=lambda name: name != "outputs")
    sound = {name: references.sound_rows(tables[name]) for name in outputs_first}
    references.check(study.settings)
    if reading.problems:
        raise FlawedStudyError(reading.problems, study_of(sound))
    return study


def _names_in(records: Iterable[Record]) -> Iterator[str]:
    """The keys of the names by which other rows may refer to these."""
    for record in records:
        for column in ("process", "product", "name"):
            if column in record.cells:
                yield name_key(str(record.cells[column]))


class _References:
    """Checks the names by which rows refer to each other."""

    def __init__(self, study: Study, refused_names: set[str], problems: list[Problem]) -> None:
        self._study = study
        self._refused_names = refused_names
        self._problems = problems
        self._products: dict[str, Output] = {}

    def sound_rows(self, rows: tuple[Row, ...]) -> tuple[Row, ...]:
        """Check one table, and give its rows that have no problem."""
        refused = {id(row) for row in self._rows_to_check(rows) if not self.check(row)}
        if not refused:
            return rows
        return tuple(row for row in rows if id(row) not in refused)

    def _rows_to_check(self, rows: Sequence[Any]) -> Sequence[Row]:
        """Leave out the rows that a look at whole columns shows to be sound, as most are."""
        if not rows or self._refused_names:
            return rows
        row_class = type(rows[0])
        # Only a unit mass, or a sector's own columns, can fail to convert.
        if getattr(row_class, "bridges", Measured.bridges) is not Measured.bridges:
            return rows
        if issubclass(row_class, Activity):
            return self._activities_to_check(rows)
        if issubclass(row_class, Output):
            return _outputs_to_check(rows)
        return rows

    def _activities_to_check(self, rows: Sequence[Activity]) -> Sequence[Row]:
        owners = set(zip(cells(rows, "process"), cells(rows, "product"), strict=True))
        if not all(itertools.starmap(self._makes, owners)):
            return rows
        columns = ["scenario"]
        if isinstance(rows[0], Measured):
            columns.append("unit_mass")
        if not_known_blank(rows, ["uncertainty"]):
            columns.append("gsd")  # A row must not have both.
        return having(rows, *columns)

    def _makes(self, process: str, product: str | None) -> bool:
        if product is None:
            return bool(self._study.outputs_of(process))
        output = self._study.output(product)
        return output is not None and name_key(output.process) == name_key(process)

    def check(self, row: Row) -> bool:
        """Report a row's problems, and say whether it is sound."""
        # What a row says about one that was refused can be judged only once that is mended.
        if not isinstance(row, Output) and self._names_a_refused_row(row):
            return False
        problems = list(self._problems_of(row))
        self._problems.extend(problems)
        if problems and isinstance(row, Output):
            self._refused_names |= {name_key(row.process), name_key(row.product)}
        return not problems

    def _names_a_refused_row(self, row: Row) -> bool:
        if not self._refused_names:
            return False
        names = (getattr(row, column, None) for column in ("process", "product", "name", "factor"))
        return any(
            isinstance(name, str) and name_key(name) in self._refused_names for name in names
        )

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
                yield self._unknown_name(row, "product", row.product)
            if isinstance(row, Excluded) and row.estimate is None and row.mass is None:
                yield words.problem("reading.no_estimate", row.at.in_column("estimate"))

    def _activity_problems(self, row: Activity) -> Iterator[Problem]:
        if not self._study.outputs_of(row.process):
            yield self._unknown_name(row, "process", row.process)
        elif row.product is not None:
            output = self._study.output(row.product)
            if output is None:
                yield self._unknown_name(row, "product", row.product)
            elif name_key(output.process) != name_key(row.process):
                at = row.at.in_column("product")
                yield words.problem(
                    "reading.other_process", at, name=row.product, by=output.process
                )
        if row.uncertainty is not None and row.gsd is not None:
            yield words.problem("reading.two_uncertainties", row.at.in_column("gsd"))
        if row.scenario and not after_gate(getattr(row, "stage", None)):
            yield words.problem("reading.scenario_stage", row.at.in_column("scenario"))

    def _unknown_name(self, row: Row, column: str, name: str) -> Problem:
        hint: Phrase = ""
        if len(self._problems) < _MOST_SUGGESTIONS:
            known = list(dict.fromkeys(cells(self._study.rows(Output), column)))
            hint = suggestion(name, known) or words(
                "reading.outputs_have", names=first_few(known, _MOST_LISTED)
            )
        at = row.at.in_column(column)
        return words.problem(f"reading.unknown_{column}", at, name=name, hint=hint)


def _outputs_to_check(outputs: Sequence[Output]) -> Sequence[Row]:
    products = set(map(name_key, cells(outputs, "product")))
    if len(products) < len(outputs):
        return outputs
    return having(outputs, "unit_mass", "biogenic_carbon", "fossil_carbon")
