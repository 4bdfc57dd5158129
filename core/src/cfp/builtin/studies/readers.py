"""Finding the extension that reads a file."""

from collections.abc import Sequence
from pathlib import Path

from cfp.base.confinement import check_confined
from cfp.base.problems import Place
from cfp.builtin.studies.columnwise import Columns
from cfp.model.columns import Row, columns_of
from cfp.model.formats import names_known
from cfp.model.raw import RawStudy, Reading, Record
from cfp.plugins.extension_types import StudyReader
from cfp.plugins.extensions import offers_of

_ZIP_START = b"PK\x03\x04"
_XLS_START = b"\xd0\xcf\x11\xe0"


def reader_of(path: Path) -> StudyReader | None:
    """The reader of a file. None for TOML, cfp's own spelling, for which no extension is asked."""
    check_confined(path)
    if path.suffix.lower() == ".toml" and not is_folder(path) and not _is_packed(path):
        return None
    return next((reader for reader in offers_of(StudyReader) if reader.accepts(path)), None)


def table_in(path: Path, row_class: type[Row], reading: Reading) -> list[Record] | None:
    """The rows of a file that holds one table. None where no extension reads tables from it."""
    # Excel saves tab-separated text as .txt, and a table in TOML has no such name.
    read_as = path.with_suffix(".csv") if path.suffix.lower() == ".txt" else path
    reader = reader_of(read_as)
    if reader is None or reader.read_table is None:
        return None
    return reader.read_table(path, row_class, reading)


def without_newer_names(raw: RawStudy, reading: Reading) -> RawStudy:
    """Leave out what the stated format does not have, for a reader that knows of no formats."""
    tables = {}
    for name, records in raw.tables.items():
        row_class = raw.standard.row_class(name)
        if row_class.table.since <= names_known(reading.format):
            _drop_newer_cells(row_class, records, reading)
            tables[name] = records
        elif records:
            reading.warn("formats.newer_name", records[0].at, name=name)
    _drop_newer_cells(raw.standard.row_class("study"), [raw.settings], reading)
    return RawStudy(raw.standard, raw.settings, tables)


def _drop_newer_cells(row_class: type[Row], records: Sequence[Record], reading: Reading) -> None:
    known = names_known(reading.format)
    newer = {name for name, column in columns_of(row_class).items() if column.since > known}
    if not newer or isinstance(records, Columns):
        return  # Only cfp's own reader gives columns, and it has kept to the format.
    dropped: dict[str, Place] = {}
    for record in records:
        for name in newer.intersection(record.cells):
            del record.cells[name]
            dropped.setdefault(name, record.at)
    for name, at in dropped.items():
        reading.warn("formats.newer_name", at, name=name)


def is_folder(path: Path) -> bool:
    """Whether it is a folder. One that cannot be looked at is left for the reader to report."""
    try:
        return path.is_dir()
    except OSError:
        return False


def _is_packed(path: Path) -> bool:
    """Whether it starts as a workbook or an archive does, whatever it is named."""
    try:
        with path.open("rb") as file:
            return file.read(4) in (_ZIP_START, _XLS_START)
    except (OSError, ValueError):
        return False
