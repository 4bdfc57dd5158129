"""A study's cells for a copy in another folder."""

import functools
import os
from pathlib import Path

import attrs

from cfp.builtin.studies.factor_files import factor_reader_of
from cfp.model.cells import FactorCell
from cfp.model.columns import columns_of
from cfp.model.form import Form


def moved(form: Form, old: Path, new: Path) -> Form:
    """The same cells for a study in another folder: its suppliers' files are still found."""
    if old.resolve() == new.resolve():
        return form

    @functools.lru_cache(maxsize=None, typed=True)
    def rebased(cell: str | float | bool) -> str | float | bool:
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
        tables[table] = [
            {name: rebased(cell) if name in factors else cell for name, cell in row.items()}
            for row in rows
        ]
    return attrs.evolve(form, tables=tables)
