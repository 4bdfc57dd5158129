"""Opening a study, whatever its spelling, with the factor files that go with it."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from cfp.base.catalogue import words
from cfp.base.problems import Place, StudyError
from cfp.model.study import Study
from cfp.model.tables.declarations import FactorRow
from cfp.reading.assembly import assemble
from cfp.reading.draft import Draft, Reading, Record, names_table
from cfp.reading.formats.opening import is_tabular, open_folder, open_tabs
from cfp.reading.keyed import keyed_draft, keyed_records, read_toml
from cfp.reading.rows import RowMaker
from cfp.reading.supplier_file import named_supplier_factors, supplier_factors


def load_study(path: Path, factor_files: Sequence[Path], encoding: str | None) -> Study:
    is_folder = _is_folder(path)
    reading = Reading(encoding, folder=path if is_folder else path.parent)
    name = path.resolve().name if is_folder else path.name
    if is_folder or is_tabular(path):
        from cfp.reading.layout.book import book_draft

        tabs = open_folder(path, factor_files, reading) if is_folder else open_tabs(path, reading)
        draft = book_draft(tabs, name, reading)
    else:
        draft = keyed_draft(read_toml(path, reading), name, reading)
    return _finish(draft, name, factor_files, reading)


def build_study(data: Mapping[str, object], factor_files: Sequence[Path]) -> Study:
    reading = Reading()
    return _finish(keyed_draft(data, "", reading), "", factor_files, reading)


def load_factor_files(
    paths: Sequence[Path], encoding: str | None
) -> tuple[tuple[FactorRow, ...], ...]:
    reading = Reading(encoding)
    files = tuple(_factor_file(path, reading) for path in paths)
    if reading.problems:
        raise StudyError(reading.problems)
    return files


def _finish(draft: Draft, file: str, factor_files: Sequence[Path], reading: Reading) -> Study:
    supplied = named_supplier_factors(draft, reading.folder, reading)
    outside = tuple(_factor_file(path, reading) for path in factor_files)
    return assemble(draft, file, (*outside, supplied) if supplied else outside, reading)


def _factor_file(path: Path, reading: Reading) -> tuple[FactorRow, ...]:
    problems_before = len(reading.problems)
    try:
        if path.suffix.lower() == ".json":
            return supplier_factors(path, reading)
        records = _factor_records(path, reading)
    except StudyError as error:
        # Without the file, every row that it serves would be reported too.
        raise StudyError([*reading.problems, *error.problems]) from error
    if not records and len(reading.problems) == problems_before:
        reading.problems.append(words.problem("reading.no_factors", Place(path.name)))
    maker = RowMaker(FactorRow, reading)
    rows = tuple(filter(None, map(maker.make, filter(maker.applies, records))))
    if len(reading.problems) > problems_before:
        reading.unread.add(FactorRow.table.name)
    return rows


def _factor_records(path: Path, reading: Reading) -> list[Record]:
    if _is_folder(path) or is_tabular(path):
        from cfp.reading.layout.book import lone_table

        tabs = open_folder(path, (), reading) if _is_folder(path) else open_tabs(path, reading)
        return lone_table(FactorRow, tabs, path.name, reading)
    return [
        record
        for key, rows in read_toml(path, reading).items()
        if names_table(FactorRow, key)
        for record in keyed_records(FactorRow, rows, Place(path.name, key), path.parent, reading)
    ]


def _is_folder(path: Path) -> bool:
    """A path that cannot even be looked at is left for the reader of files to report."""
    try:
        return path.is_dir()
    except OSError:
        return False
