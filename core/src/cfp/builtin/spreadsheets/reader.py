"""Reading a study, or one table, from a workbook, a CSV file or a folder of them."""

from pathlib import Path

from cfp.builtin.spreadsheets.formats.opening import is_tabular, open_folder, open_tabs
from cfp.builtin.spreadsheets.study_sheets.book import read_study_from_tabs, read_table_from_tabs
from cfp.builtin.studies.readers import is_folder
from cfp.model.columns import Row
from cfp.model.raw import RawStudy, Reading, Record


def accepts(path: Path) -> bool:
    return is_folder(path) or is_tabular(path)


def read_study(path: Path, reading: Reading) -> RawStudy:
    if is_folder(path):
        tabs = open_folder(path, reading.factor_files, reading)
        return read_study_from_tabs(tabs, path.resolve().name, reading)
    return read_study_from_tabs(open_tabs(path, reading), path.name, reading)


def read_table(path: Path, row_class: type[Row], reading: Reading) -> list[Record]:
    if is_folder(path):
        tabs = open_folder(path, apart=(), reading=reading)
    else:
        tabs = open_tabs(path, reading)
    return read_table_from_tabs(row_class, tabs, path.name, reading)
