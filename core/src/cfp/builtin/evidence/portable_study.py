"""A study written out again, for when its own files would not open on another machine.

That is so where it was built or changed in Python, needed `--encoding`, or names a file by a full
path or outside its folder.
"""

import posixpath
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import attrs
import tomli_w

from cfp.base.text import Language
from cfp.builtin.evidence.source_files import PackFiles, supplier_files
from cfp.builtin.studies.toml_file import toml_bytes
from cfp.model.form import form_of
from cfp.model.study import Study
from cfp.model.tables.factors import FactorRow


def add_portable_study(study: Study, gathered: PackFiles, lang: Language) -> dict[str, Any]:
    """Adds the files, and gives the manifest's `open`."""
    name = "as-read.toml"
    while gathered.free_name(gathered.root, name) != f"{gathered.root}/{name}":
        name = f"_{name}"
    moved = {
        cell: posixpath.relpath(gathered.name_of(path), gathered.root)
        + "".join(cell.partition("#")[1:])
        for cell, path in supplier_files(study).items()
    }
    form = form_of(study, lang)
    tables = {
        table: [{key: moved.get(str(cell), cell) for key, cell in row.items()} for row in rows]
        for table, rows in form.tables.items()
    }
    content = toml_bytes(attrs.evolve(form, tables=tables))
    return {
        "study": gathered.put(f"{gathered.root}/{name}", content),
        "factors": [_factor_file(study, rows, path, gathered) for rows, path in gathered.given],
    }


def _factor_file(
    study: Study, rows: Sequence[FactorRow], path: Path | None, gathered: PackFiles
) -> str:
    """A supplier's file says more than rows can, so it is read again."""
    if rows[0].supplied and path:
        return gathered.name_of(path)
    cells = form_of(attrs.evolve(study, tables={"factors": tuple(rows)}), "en").tables
    content = tomli_w.dumps({"factors": [dict(row) for row in cells["factors"]]}).encode()
    return gathered.put(gathered.free_name("factors", "as-read.toml"), content)
