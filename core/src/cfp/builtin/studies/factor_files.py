"""Factors from outside a study: files given with `--factors`, and files that its cells name."""

import contextlib
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import attrs

from cfp.base.confinement import check_confined
from cfp.base.names import name_key
from cfp.base.problems import Place, StudyError
from cfp.base.translations import words
from cfp.builtin.studies.columnwise import cells_in
from cfp.builtin.studies.name_lookup import FORMAT_KEYS, names_table, parse_format
from cfp.builtin.studies.nested_mapping import keyed_records, read_toml
from cfp.builtin.studies.readers import table_in
from cfp.builtin.studies.rows import RowMaker
from cfp.model.cells import FactorCell
from cfp.model.columns import columns_of
from cfp.model.formats import FORMAT
from cfp.model.raw import RawStudy, Reading, Record
from cfp.model.tables.factors import FactorRow
from cfp.plugins.extension_types import FactorReader
from cfp.plugins.extensions import offered
from cfp.units.quantity import parse_gas_unit

_FILE = re.compile(r"(?i)[^#]*\.[a-z]{2,8}\s*(#.*)?")


def load_factor_files(
    paths: Sequence[Path], encoding: str | None = None
) -> tuple[tuple[FactorRow, ...], ...]:
    """The rows of each file, as `--factors` reads them."""
    try:
        return _factor_files(paths, Reading(encoding, format=FORMAT))
    except StudyError as error:
        # Such a file takes its format from the study, and here there is none to say which.
        with contextlib.suppress(StudyError):
            return _factor_files(paths, Reading(encoding))
        raise error from None


def _factor_files(paths: Sequence[Path], reading: Reading) -> tuple[tuple[FactorRow, ...], ...]:
    files = tuple(factor_file(path, reading) for path in paths)
    if reading.problems:
        raise StudyError(reading.problems)
    return files


def factor_reader_of(path: Path) -> FactorReader | None:
    """The reader of a supplier's file. None for a workbook that is a table of factors."""
    fitting = (r for r in _readers_of_suffix(path) if r.accepts is None or r.accepts(path))
    return next(fitting, None)


def _readers_of_suffix(path: Path) -> Iterator[FactorReader]:
    return (reader for reader in offered(FactorReader) if path.suffix.lower() in reader.suffixes)


def own_factors(raw: RawStudy, reading: Reading) -> list[FactorRow]:
    """The study's factors, and those of its tables of factors. Their faults are reported later."""
    quiet = Reading(reading.encoding, reading.folder, format=reading.format)
    lots: list[Sequence[FactorRow]] = []
    for path in reading.factor_files:
        if factor_reader_of(path) is None:
            with contextlib.suppress(StudyError):
                lots.append(factor_file(path, quiet))
    lots.append(RowMaker(FactorRow, quiet).make_all(raw.tables.get(FactorRow.table.name, ()))[0])
    return last_of_each_name(lots)


def last_of_each_name(lots: Sequence[Sequence[FactorRow]]) -> list[FactorRow]:
    """For each name, the rows of the last lot that has it."""
    last = {name_key(row.name): lot for lot in lots for row in lot}
    return [row for lot in lots for row in lot if last[name_key(row.name)] is lot]


def factor_file(path: Path, reading: Reading) -> tuple[FactorRow, ...]:
    problems_before = len(reading.problems)
    try:
        reader = factor_reader_of(path)
        records = None if reader and reader.accepts else table_in(path, FactorRow, reading)
        if records is None and reader:
            return tuple(reader.read(path, None, reading))
        records = _toml_records(path, reading) if records is None else records
    except StudyError as error:
        # Without the file, every row that it serves would be reported too.
        raise StudyError([*reading.problems, *error.problems]) from error
    if not records and len(reading.problems) == problems_before:
        reading.problems.append(words.problem("reading.no_factors", Place(path.name)))
    rows = RowMaker(FactorRow, reading).make_all(records)[0]
    if len(reading.problems) > problems_before:
        reading.unread.add(FactorRow.table.name)
    return rows


def named_factor_files(raw: RawStudy, reading: Reading) -> tuple[FactorRow, ...]:
    """Factors for the cells that name a file, `smelter.json` or `products.json#ingot`."""
    rows: list[FactorRow] = []
    for cell, at in dict(reversed(list(_file_cells(raw)))).items():
        name, _, product = cell.partition("#")
        path = reading.folder / name.strip().replace("\\", "/")
        try:
            if reader := factor_reader_of(path) or _reader_to_refuse(path, cell, reading):
                check_confined(path)
                rows += (attrs.evolve(r, name=cell) for r in reader.read(path, product, reading))
        except StudyError as error:
            reading.refuse(error, at)
            # The study is refused; a stand-in keeps the row from being reported a second time.
            rows.append(FactorRow(name=cell, value=0, unit=parse_gas_unit("kgCO2e/kg"), source=""))
    return tuple(rows)


def _reader_to_refuse(path: Path, cell: str, reading: Reading) -> FactorReader | None:
    """It will say why the file is missing or of another kind, unless a factor has that name."""
    reader = next(_readers_of_suffix(path), None)
    if reader is None or name_key(cell) in {name_key(row.name) for row in reading.own_factors()}:
        return None
    return reader


def _file_cells(raw: RawStudy) -> Iterator[tuple[str, Place]]:
    for table, records in raw.tables.items():
        columns = columns_of(raw.standard.row_class(table))
        for name in (name for name, c in columns.items() if isinstance(c.cell, FactorCell)):
            texts = {cell for cell in cells_in(records, name) if isinstance(cell, str)}
            files = set(filter(_FILE.fullmatch, texts))
            for record in records if files else ():
                if isinstance(cell := record.cells.get(name), str) and cell in files:
                    yield cell.strip(), record.at.in_column(name)


def _toml_records(path: Path, reading: Reading) -> list[Record]:
    data = read_toml(path, reading)
    for key in data.keys() & FORMAT_KEYS:
        # The copy shares the reading's lists, and keeps this file's format to itself.
        reading = attrs.evolve(
            reading, format=parse_format(data[key], Place(path.name, column=key))
        )
    return [
        record
        for key, rows in data.items()
        if names_table(FactorRow, key)
        for record in keyed_records(FactorRow, rows, Place(path.name, key), path.parent, reading)
    ]
