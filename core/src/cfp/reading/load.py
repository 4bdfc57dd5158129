"""Opening a study, whatever its spelling, with the factor files that go with it."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from cfp.base.problems import Place, StudyError
from cfp.model.study import Study
from cfp.model.tables.declarations import FactorRow
from cfp.reading.assembly import assemble
from cfp.reading.draft import Draft, Reading
from cfp.reading.keyed import keyed_draft, keyed_records, read_toml
from cfp.reading.rows import typed_row


def load_study(path: Path, factor_files: Sequence[Path], encoding: str | None) -> Study:
    reading = Reading(encoding)
    draft = keyed_draft(read_toml(path, reading), path.name, reading)
    return _finish(draft, path.name, factor_files, reading)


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
    outside = tuple(_factor_file(path, reading) for path in factor_files)
    return assemble(draft, file, outside, reading)


def _factor_file(path: Path, reading: Reading) -> tuple[FactorRow, ...]:
    rows = read_toml(path, reading).get("factors")
    records = keyed_records(FactorRow, rows, Place(path.name, "factors"), reading)
    return tuple(filter(None, (typed_row(FactorRow, record, reading) for record in records)))
