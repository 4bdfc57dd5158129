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
    """Open a study's file or folder, and the files that it names."""
    reading = reading_of(path, encoding, factor_files)
    with holding_rows(path.name):
        # In a function of its own, whose frame can be cleared if memory runs out.
        return _read_and_finish(path, reading)


def _read_and_finish(path: Path, reading: Reading) -> Study:
    content = read_study(path, reading)
    if isinstance(content, Study):
        return content
    return finish_study(content, study_name(path), reading)


def build_study(data: Mapping[str, object], factor_files: Sequence[Path], folder: Path) -> Study:
    """Make a study from plain data, and open the files in `folder` that they name."""
    reading = Reading(folder=folder, factor_files=tuple(factor_files))
    with holding_rows(""):
        return finish_study(keyed_study(data, "", reading), "", reading)


def reading_of(path: Path, encoding: str | None, factor_files: Sequence[Path] = ()) -> Reading:
    """A new `Reading` for the study at this path."""
    folder = path if is_folder(path) else path.parent
    return Reading(encoding, folder, tuple(factor_files))


def read_study(path: Path, reading: Reading) -> RawStudy | Study:
    """A study's cells, by whichever reader takes its file. Some readers give a finished study."""
    reader = reader_of(path)
    read = reader.read if reader else read_toml
    content = read(path, reading)
    if isinstance(content, Mapping):
        return keyed_study(content, study_name(path), reading)
    if isinstance(content, RawStudy):
        return without_newer_names(content, reading)
    return content


def study_name(path: Path) -> str:
    """What messages call a study. A folder that is given as `.` gets its real name."""
    if is_folder(path):
        return path.resolve().name
    return path.name


def finish_study(raw: RawStudy, file: str, reading: Reading) -> Study:
    """Make a study of raw cells, with the tables and factors that it takes from other files."""
    raw = without_idle_guests(with_named_tables(raw, reading))
    reading.own_factors = functools.cache(lambda: own_factors(raw, reading))
    supplied = named_factor_files(raw, reading)
    outside = [factor_file(path, reading) for path in reading.factor_files]
    if supplied:
        outside.append(supplied)
    return assemble(raw, file, tuple(outside), reading)
