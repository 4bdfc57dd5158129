"""Opening a study, whatever its spelling, with the factor files that go with it."""

import functools
from collections.abc import Mapping, Sequence
from pathlib import Path

from cfp.builtin.studies.assembly import assemble
from cfp.builtin.studies.factor_files import factor_file, named_factor_files, own_factors
from cfp.builtin.studies.memory import holding_rows
from cfp.builtin.studies.nested_mapping import keyed_study, read_toml, with_named_tables
from cfp.builtin.studies.other_standard_columns import without_idle_guests
from cfp.builtin.studies.readers import is_folder, reader_of, without_newer_names
from cfp.model.raw import RawStudy, Reading
from cfp.model.study import Study


def load_study(path: Path, factor_files: Sequence[Path], encoding: str | None) -> Study:
    reading = reading_of(path, encoding, factor_files)
    with holding_rows(path.name):
        return _loaded(path, reading)


def _loaded(path: Path, reading: Reading) -> Study:
    found = read_study(path, reading)
    return found if isinstance(found, Study) else finish_study(found, study_name(path), reading)


def build_study(data: Mapping[str, object], factor_files: Sequence[Path], folder: Path) -> Study:
    reading = Reading(folder=folder, factor_files=tuple(factor_files))
    with holding_rows(""):
        return finish_study(keyed_study(data, "", reading), "", reading)


def reading_of(path: Path, encoding: str | None, factor_files: Sequence[Path] = ()) -> Reading:
    return Reading(encoding, path if is_folder(path) else path.parent, tuple(factor_files))


def read_study(path: Path, reading: Reading) -> RawStudy | Study:
    reader = reader_of(path)
    found = reader.read(path, reading) if reader else read_toml(path, reading)
    if isinstance(found, Mapping):
        return keyed_study(found, study_name(path), reading)
    if isinstance(found, RawStudy):
        return without_newer_names(found, reading)
    return found


def study_name(path: Path) -> str:
    return path.resolve().name if is_folder(path) else path.name


def finish_study(raw: RawStudy, file: str, reading: Reading) -> Study:
    raw = without_idle_guests(with_named_tables(raw, reading))
    reading.own_factors = functools.cache(lambda: own_factors(raw, reading))
    supplied = named_factor_files(raw, reading)
    outside = tuple(factor_file(path, reading) for path in reading.factor_files)
    return assemble(raw, file, (*outside, supplied) if supplied else outside, reading)
