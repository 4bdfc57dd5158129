"""The cells of any spreadsheet, for an extension that finds their layout itself."""

import os
from pathlib import Path

import attrs

from cfp.base.problems import StudyError
from cfp.builtin.spreadsheets.formats.raw_sheet import RawSheet
from cfp.builtin.studies.memory import holding_rows
from cfp.model.raw import Reading

__all__ = ["RawSheet", "read_sheets"]


def read_sheets(
    path: str | os.PathLike[str], encoding: str | None = None, *, keep_unreadable: bool = False
) -> list[RawSheet]:
    """Read every sheet of a workbook, or a CSV file or a web page as one sheet.

    It is for an extension that reads a layout of its own, and gives a `RawSheet` for each sheet,
    hidden ones included. The file's content tells its format, whatever its name.

        for sheet in read_sheets("meters.xls"):
            for number, cells in sheet.rows.items():
                print(sheet.at.table, number, cells)

    Args:
        path: The file.
        encoding: The encoding of a text file, where its own is not recognised.
        keep_unreadable: Whether a sheet that cannot be read, among others that can, comes with
            its `problem` and no rows. Raise that problem if the sheet turns out to be wanted.

    Raises:
        StudyError: If the file is damaged, encrypted or too large.
    """
    from cfp.builtin.spreadsheets.formats.opening import open_tabs

    sheets = []
    with holding_rows(Path(path).name):
        for tab in open_tabs(Path(path), Reading(encoding)):
            try:
                sheet = tab.raw()
            except StudyError as error:
                if not keep_unreadable:
                    raise
                sheet = RawSheet(tab.at, {}, problem=error.problems[0])
            sheets.append(attrs.evolve(sheet, hidden=tab.hidden))
    problems = [sheet.problem for sheet in sheets if sheet.problem]
    if problems and not any(sheet.rows for sheet in sheets):
        raise StudyError(problems)
    return sheets
