"""Opening a study for a draft: a row whose figure is still blank is listed and left out."""

from collections.abc import Sequence
from pathlib import Path

import attrs

from cfp.base.names import name_key
from cfp.builtin.matching.study_gaps import assumption
from cfp.builtin.studies.amounts import is_measure
from cfp.builtin.studies.load import finish_study, read_study, reading_of, study_name
from cfp.model.columns import Row, columns_of
from cfp.model.raw import RawStudy, Reading, Record
from cfp.model.study import Study
from cfp.model.tables.activity import Activity


def load_for_draft(path: Path, factors: Sequence[Path], encoding: str | None) -> Study:
    """As `cfp.load`, but a row without its figure is a finding and no refusal."""
    reading = reading_of(path, encoding, factors)
    raw = read_study(path, reading)
    if isinstance(raw, Study):
        return raw  # Some readers give a finished study.
    return finish_study(_without_blanks(raw, reading), study_name(path), reading)


def _without_blanks(raw: RawStudy, reading: Reading) -> RawStudy:
    classes = {table: raw.standard.row_class(table) for table in raw.tables}
    activity_tables = [table for table in classes if issubclass(classes[table], Activity)]
    unused = _unused_processes(raw, activity_tables)
    tables = dict(raw.tables)
    for table in activity_tables:
        records = [record for record in raw.tables[table] if _process(record) not in unused]
        tables[table] = _records_with_figures(records, classes[table], reading)
    for record in unused.values():
        process = record.cells["process"]
        reading.findings.append(assumption("blank_process", record.at, process=process))
    if unused:
        outputs = tables["outputs"]
        tables["outputs"] = [record for record in outputs if _process(record) not in unused]
    return attrs.evolve(raw, tables=tables)


def _records_with_figures(
    records: list[Record], row_class: type[Row], reading: Reading
) -> list[Record]:
    """The records that have each required figure. Every other one gets a finding."""
    columns = columns_of(row_class).values()
    figures = [column for column in columns if column.required and is_measure(column)]
    kept = []
    for record in records:
        blank = next((column for column in figures if column.name not in record.cells), None)
        if blank is None:
            kept.append(record)
        else:
            name = record.cells.get("name") or row_class.table.title
            at = record.at.in_column(blank.name)
            reading.findings.append(assumption("blank", at, name=name, column=blank.title))
    return kept


def _unused_processes(raw: RawStudy, activity_tables: list[str]) -> dict[str, Record]:
    """A template's processes that the plant does not have: none of their rows has an amount."""
    outputs = raw.tables.get("outputs", [])
    if not any("amount" in record.cells for record in outputs):
        return {}  # Nothing would be left, and the blank outputs are better refused.
    records = list(outputs)
    for table in activity_tables:
        records += raw.tables[table]
    used = {_process(record) for record in records if "amount" in record.cells}
    processes = {_process(record): record for record in outputs}
    return {name: record for name, record in processes.items() if name and name not in used}


def _process(record: Record) -> str:
    return name_key(str(record.cells.get("process", "")))
