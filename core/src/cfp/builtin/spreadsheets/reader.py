"""Reading a study, or one table, from a workbook, a CSV file or a folder of them."""

from pathlib import Path

from cfp.builtin.spreadsheets.formats.opening import is_tabular, open_folder, open_tabs
from cfp.builtin.spreadsheets.study_sheets.book import book_study, lone_table
from cfp.builtin.studies.readers import is_folder
from cfp.model.columns import Row
from cfp.model.raw import RawStudy, Reading, Record


def accepts(path: Path) -> bool:
    return is_folder(path) or is_tabular(path)


def read_study(path: Path, reading: Reading) -> RawStudy:
    if is_folder(path):
        tabs = open_folder(path, reading.factor_files, reading)
        return book_study(tabs, path.resolve().name, reading)
    return book_study(open_tabs(path, reading), path.name, reading)


def read_table(path: Path, row_class: type[Row], reading: Reading) -> list[Record]:
    tabs = open_folder(path, (), reading) if is_folder(path) else open_tabs(path, reading)
    return lone_table(row_class, tabs, path.name, reading)
