"""A study's cells for a copy in another folder."""

import functools
import os
from pathlib import Path

import attrs

from cfp.builtin.studies.factor_files import factor_reader_of
from cfp.model.cells import FactorCell
from cfp.model.columns import columns_of
from cfp.model.form import Form


def with_files_moved(form: Form, old: Path, new: Path) -> Form:
    """The same cells for a copy of a study in the folder `new`, where it stood in `old`.

    A factor cell that names a supplier's file gets the path from there, so that it is still found.
    """
    if old.resolve() == new.resolve():
        return form

    @functools.lru_cache(maxsize=None, typed=True)
    def from_new_folder(cell: str | float | bool) -> str | float | bool:
        name, mark, product = str(cell).partition("#")
        file = old / name.strip().replace("\\", "/")
        if not factor_reader_of(file) or Path(name).is_absolute():
            return cell
        try:
            path = Path(os.path.relpath(file, new))
        except ValueError:  # Windows has no relative path to another drive.
            path = file.absolute()
        return f"{path.as_posix()}{mark}{product}"

    tables = {}
    for table, rows in form.tables.items():
        columns = columns_of(form.standard.row_class(table))
        factors = {name for name, column in columns.items() if isinstance(column.cell, FactorCell)}
        tables[table] = [dict(row) for row in rows]
        for row in tables[table]:
            for name in factors.intersection(row):
                row[name] = from_new_folder(row[name])
    return attrs.evolve(form, tables=tables)
