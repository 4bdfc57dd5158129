"""Telling a study from a plant's own record, which is a spreadsheet too."""

import contextlib
import functools
import zipfile
from pathlib import Path

from cfp import StudyError
from cfp.extension import read_form
from cfp.sector import Settings
from cfp_app.studies.files import stamp
from cfp_app.studies.folder import EXPORTS

_LONGEST_LIST_OF_SHEETS = 100_000


def is_study(path: Path) -> bool:
    """Whether a file or folder holds a study, even one with a cell that cannot be read."""
    return path.is_dir() or path.suffix.lower() == ".toml" or _holds_study(path, stamp(path))


@functools.lru_cache(maxsize=1024)
def _holds_study(path: Path, _stamp: object) -> bool:
    if path.suffix.lower() in (".csv", ".tsv", *EXPORTS):
        return False
    if _has_settings_sheet(path):
        return True
    try:
        read_form(path)
    except StudyError as error:
        return any(problem.at.table for problem in error.problems)
    return True


def _has_settings_sheet(path: Path) -> bool:
    """A short cut for the workbooks that cfp writes: reading each would hold up the Start page."""
    # A damaged archive fails in many ways, all of which the reader of studies explains.
    with contextlib.suppress(Exception), zipfile.ZipFile(path) as book:
        sheets = book.open("xl/workbook.xml").read(_LONGEST_LIST_OF_SHEETS).decode(errors="replace")
        return any(f'name="{name}"' in sheets for name in (Settings.table.name, Settings.table.zh))
    return False
