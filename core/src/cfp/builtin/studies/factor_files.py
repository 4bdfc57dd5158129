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
from cfp.plugins.extensions import offers_of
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
    """The reader that takes a supplier's file. None for any other, such as a table of factors."""
    for reader in _readers_of_suffix(path):
        if reader.accepts is None or reader.accepts(path):
            return reader
    return None


def _readers_of_suffix(path: Path) -> Iterator[FactorReader]:
    return (reader for reader in offers_of(FactorReader) if path.suffix.lower() in reader.suffixes)


def own_factors(raw: RawStudy, reading: Reading) -> list[FactorRow]:
    """The study's factors, and those of its tables of factors. Their faults are reported later."""
    quiet = Reading(reading.encoding, reading.folder, format=reading.format)
    lots: list[Sequence[FactorRow]] = []
    for path in reading.factor_files:
        if factor_reader_of(path) is None:
            with contextlib.suppress(StudyError):
                lots.append(factor_file(path, quiet))
    in_study, _ = RowMaker(FactorRow, quiet).make_all(raw.tables.get(FactorRow.table.name, ()))
    lots.append(in_study)
    return last_of_each_name(lots)


def last_of_each_name(lots: Sequence[Sequence[FactorRow]]) -> list[FactorRow]:
    """For each name, the rows of the last lot that has it."""
    last = {name_key(row.name): lot for lot in lots for row in lot}
    return [row for lot in lots for row in lot if last[name_key(row.name)] is lot]


def factor_file(path: Path, reading: Reading) -> tuple[FactorRow, ...]:
    """The rows of one `--factors` file: a supplier's file, a table, or TOML."""
    problems_before = len(reading.problems)
    try:
        reader = factor_reader_of(path)
        # A reader that knows the file by its content comes before a table, and any other after.
        records = None
        if reader is None or reader.accepts is None:
            records = table_in(path, FactorRow, reading)
        if records is None and reader:
            return tuple(reader.read(path, None, reading))
        if records is None:
            records = _toml_records(path, reading)
    except StudyError as error:
        # Without the file, every row that it serves would be reported too.
        raise StudyError([*reading.problems, *error.problems]) from error
    if not records and len(reading.problems) == problems_before:
        reading.problems.append(words.problem("reading.no_factors", Place(path.name)))
    rows, _ = RowMaker(FactorRow, reading).make_all(records)
    if len(reading.problems) > problems_before:
        reading.unread.add(FactorRow.table.name)
    return rows


def named_factor_files(raw: RawStudy, reading: Reading) -> tuple[FactorRow, ...]:
    """Factors for the cells that name a file, `smelter.json` or `products.json#ingot`."""
    rows: list[FactorRow] = []
    first_places = dict(reversed(list(_file_cells(raw))))
    for cell, at in first_places.items():
        name, _, product = cell.partition("#")
        path = reading.folder / name.strip().replace("\\", "/")
        try:
            reader = factor_reader_of(path) or _reader_to_refuse(path, cell, reading)
            if reader is not None:
                check_confined(path)
                supplied = reader.read(path, product, reading)
                rows += (attrs.evolve(row, name=cell) for row in supplied)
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
    """Each cell of a factor that looks like the name of a file, with its place."""
    for table, records in raw.tables.items():
        for name, column in columns_of(raw.standard.row_class(table)).items():
            if isinstance(column.cell, FactorCell):
                yield from _file_cells_in(records, name)


def _file_cells_in(records: Sequence[Record], name: str) -> Iterator[tuple[str, Place]]:
    texts = {cell for cell in cells_in(records, name) if isinstance(cell, str)}
    files = set(filter(_FILE.fullmatch, texts))
    if not files:
        return  # Most studies name none, and a long table is then spared making its records.
    for record in records:
        cell = record.cells.get(name)
        if isinstance(cell, str) and cell in files:
            yield cell.strip(), record.at.in_column(name)


def _toml_records(path: Path, reading: Reading) -> list[Record]:
    data = read_toml(path, reading)
    for key in data.keys() & FORMAT_KEYS:
        # The copy shares the reading's lists, and keeps this file's format to itself.
        reading = attrs.evolve(
            reading, format=parse_format(data[key], Place(path.name, column=key))
        )
    records: list[Record] = []
    for key, rows in data.items():
        if names_table(FactorRow, key):
            records += keyed_records(FactorRow, rows, Place(path.name, key), path.parent, reading)
    return records
