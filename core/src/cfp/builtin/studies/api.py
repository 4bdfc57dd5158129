"""Loading a study from its files, or building one from data."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from cfp.api.calculating import PathLike, paths
from cfp.api.other_standards import under_standard
from cfp.base.problems import Problem, StudyError
from cfp.builtin.studies.assembly import FlawedStudyError
from cfp.builtin.studies.load import build_study, load_study
from cfp.builtin.studies.plain_data import plain_data
from cfp.engine.system import prepare
from cfp.model.study import Study
from cfp.model.tables.outputs import Output


def load(
    path: PathLike,
    *,
    factors: Iterable[PathLike] = (),
    encoding: str | None = None,
    standard: str | None = None,
) -> Study:
    """Read a study from a TOML file, a workbook or a folder of CSV files.

    `factors` are files with a company's own factors. `encoding` is for text files whose encoding
    cannot be told. `standard` reads it under another standard than its own, as `under_standard`
    does. Raises `StudyError` with every problem found.
    """
    study = _with_all_problems(lambda: load_study(Path(path), paths(factors), encoding), standard)
    return _under(study, standard)


def build(
    data: Mapping[str, object], *, factors: Iterable[PathLike] = (), folder: PathLike = "."
) -> Study:
    """Make a study from dicts and lists that are laid out like the TOML file.

    A table may be a pandas DataFrame. Numbers may be numpy's, and NaN is a blank.
    `folder` is where the files are that the study names, such as a supplier's result.
    """
    return _with_all_problems(lambda: build_study(plain_data(data), paths(factors), Path(folder)))


def _with_all_problems(read: Callable[[], Study], standard: str | None = None) -> Study:
    """Where some rows are refused, also report what is wrong with the others."""
    try:
        return read()
    except FlawedStudyError as flawed:
        further = _problems_of_rows(flawed.remainder, standard)
        raise StudyError([*flawed.problems, *further]) from None


def _problems_of_rows(remainder: Study, standard: str | None) -> list[Problem]:
    try:
        prepare(_under(remainder, standard))
    except StudyError as error:
        # Allocation and sector totals are unreliable while rows are missing.
        output_tables = {output.at.table for output in remainder.rows(Output)}
        return [
            problem
            for problem in error.problems
            if problem.at.row and problem.at.table not in output_tables
        ]
    return []


def _under(study: Study, standard: str | None) -> Study:
    if not standard:
        return study
    return under_standard(study, standard)
