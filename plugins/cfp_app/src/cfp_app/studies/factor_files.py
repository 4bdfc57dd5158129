"""A company's own files of factors, to search and propose. A study copies what it uses."""

import functools
from collections.abc import Container, Mapping, Sequence
from pathlib import Path

import attrs

import cfp
from cfp import Study
from cfp.extension import Candidate, FactorRow, FactorSearch, find_standard, form_of, library_of
from cfp.sector import Language, name_key
from cfp_app.studies.files import NO_STAMP, stamp
from cfp_app.studies.folder import FACTORS, SHEETS, Folder

SUFFIXES = (*SHEETS, ".toml")
# Files of factors are read along with a study, so this is the least one.
_LEAST_STUDY = {
    "study": {"standard": "iso14067"},
    "outputs": [{"process": "-none-", "product": "-none-", "amount": 1, "unit": "kg"}],
}


@attrs.frozen(eq=False)
class FactorFiles:
    """The factors of all the files in the working folder's `cfp-factors`."""

    rows: dict[str, list[FactorRow]] = attrs.Factory(dict)
    """By `name_key`. The rows of one name add up, and the last file with the name gives them."""

    def name_of(self, candidate: Candidate, in_study: Container[str]) -> str | None:
        """A candidate's key in `rows`, if it is from these files and not yet `in_study`."""
        name = name_key(candidate.id)
        if candidate.factor.provenance == "table" and name in self.rows and name not in in_study:
            return name
        return None

    def cells(self, name: str, lang: Language) -> list[dict[str, str | float | bool]]:
        """What a study's table of factors needs, to calculate without these files."""
        form = form_of(_bare_study().with_rows(FactorRow, self.rows[name]), lang)
        return [dict(cells) for cells in form.tables[FactorRow.table.name]]


@functools.cache
def _bare_study() -> Study:
    return cfp.build(_LEAST_STUDY)


def factor_rows_of(cells: Sequence[Mapping[str, object]]) -> tuple[FactorRow, ...]:
    """Rows of a table of factors, read apart from their study."""
    rows = [dict(row) for row in cells]
    return cfp.build({**_LEAST_STUDY, "format": 2, "factors": rows}).rows(FactorRow)


def read_factor_files(*paths: Path) -> FactorFiles:
    study = cfp.build(_LEAST_STUDY, factors=paths)
    rows: dict[str, list[FactorRow]] = {}
    for file in study.outside_factors:
        of_file: dict[str, list[FactorRow]] = {}
        for row in file:
            of_file.setdefault(name_key(row.name), []).append(row)
        rows |= of_file
    return FactorFiles(rows)


def _factor_paths(folder: Folder) -> list[Path]:
    paths = folder.inside(FACTORS).glob("[!.~]*")
    return [path for path in paths if path.suffix.lower() in SUFFIXES]


def factor_stamps(folder: Folder) -> dict[Path, object]:
    """One of these changes when a file is added, changed or removed."""
    return {path: stamp(path) for path in (folder.inside(FACTORS), *_factor_paths(folder))}


def factor_files(folder: Folder) -> FactorFiles:
    """Those in the working folder, oldest first. They are read again only when one changes."""
    stamped = sorted((stamp(path) or NO_STAMP, path) for path in _factor_paths(folder))
    return _read_once(tuple(stamped))


@functools.lru_cache(maxsize=2)
def search_of(standard: str, of_study: tuple[FactorRow, ...], files: FactorFiles) -> FactorSearch:
    """A search of the library, the study's factors and the files. The study's names prevail."""
    names = {name_key(row.name) for row in of_study}
    factors = list(of_study)
    for name, rows in files.rows.items():
        if name not in names:
            factors += rows
    return FactorSearch(library_of(find_standard(standard)), tuple(factors))


@functools.lru_cache(maxsize=1)
def _read_once(stamped: tuple[tuple[object, Path], ...]) -> FactorFiles:
    return read_factor_files(*(path for _, path in stamped))
