"""A study as a folder with a CSV file for each table."""

from cfp.base.translations import words
from cfp.builtin.rendering.csv_text import csv_bytes
from cfp.model.columns import columns_of
from cfp.model.form import Form, in_order, typed


def csv_files(form: Form) -> dict[str, bytes]:
    lang, study = form.lang, form.standard.row_class("study")
    settings: list[list[str | float]] = [
        [words("template.key").render(lang), words("template.value").render(lang)],
        [words("template.format").render(lang), form.format],
        *(
            [column.title.render(lang), typed(form.settings[name], lang)]
            for name, column in columns_of(study).items()
            if name in form.settings
        ),
    ]
    files = {f"{study.table.title.render(lang)}.csv": csv_bytes(settings)}
    for row_class in form.row_classes():
        if rows := form.tables.get(row_class.table.name):
            filled = form.filled(row_class)
            columns = [c for c in in_order(row_class, filled) if c.required or c.name in filled]
            header = [column.title.render(lang) for column in columns]
            cells = ([typed(row.get(c.name, ""), lang) for c in columns] for row in rows)
            files[f"{row_class.table.title.render(lang)}.csv"] = csv_bytes([header, *cells])
    return files
