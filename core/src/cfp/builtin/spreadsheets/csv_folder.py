"""A study as a folder with a CSV file for each table."""

from cfp.base.translations import words
from cfp.builtin.rendering.csv_text import csv_bytes
from cfp.model.columns import Row, columns_of
from cfp.model.form import Form, as_sheet_cell, in_order


def csv_files(form: Form) -> dict[str, bytes]:
    """The content of each file, by its name. A table with no rows gets no file."""
    settings_class = form.standard.row_class("study")
    files = {_file_name(settings_class, form): _settings_file(settings_class, form)}
    for row_class in form.row_classes():
        if form.tables.get(row_class.table.name):
            files[_file_name(row_class, form)] = _table_file(row_class, form)
    return files


def _file_name(row_class: type[Row], form: Form) -> str:
    return f"{row_class.table.title.render(form.lang)}.csv"


def _settings_file(settings_class: type[Row], form: Form) -> bytes:
    lang = form.lang
    rows: list[list[str | float]] = [
        [words("template.key").render(lang), words("template.value").render(lang)],
        [words("template.format").render(lang), form.format],
    ]
    for name, column in columns_of(settings_class).items():
        if name in form.settings:
            rows.append([column.title.render(lang), as_sheet_cell(form.settings[name], lang)])
    return csv_bytes(rows)


def _table_file(row_class: type[Row], form: Form) -> bytes:
    filled = form.filled(row_class)
    columns = [
        column for column in in_order(row_class, filled) if column.required or column.name in filled
    ]
    rows: list[list[str | float]] = [[column.title.render(form.lang) for column in columns]]
    for cells in form.tables[row_class.table.name]:
        rows.append([as_sheet_cell(cells.get(column.name, ""), form.lang) for column in columns])
    return csv_bytes(rows)
