"""A study written out again, for when its own files would not open on another machine.

That is so where it was built or changed in Python, needed `--encoding`, or names a file by a full
path or outside its folder.
"""

import posixpath
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import attrs
import tomli_w

from cfp.base.text import Language
from cfp.builtin.evidence.source_files import FactorLot, PackFiles, supplier_files
from cfp.builtin.studies.toml_file import toml_bytes
from cfp.model.form import form_of
from cfp.model.study import Study


def add_portable_study(study: Study, pack: PackFiles, lang: Language) -> dict[str, Any]:
    """Add the study's cells to the pack as TOML, and give the manifest's `open` for them."""
    name = "as-read.toml"
    # It must lie in the root, for its paths to hold, so a numbered folder will not do.
    while pack.free_name(pack.root, name) != f"{pack.root}/{name}":
        name = f"_{name}"
    moved = {cell: _cell_in_pack(cell, path, pack) for cell, path in supplier_files(study).items()}

    def with_moved_files(row: Mapping[str, Any]) -> dict[str, Any]:
        return {key: moved.get(str(cell), cell) for key, cell in row.items()}

    form = form_of(study, lang)
    tables = {table: list(map(with_moved_files, rows)) for table, rows in form.tables.items()}
    content = toml_bytes(attrs.evolve(form, tables=tables))
    return {
        "study": pack.put(f"{pack.root}/{name}", content),
        "factors": [_factor_file(study, lot, pack) for lot in pack.factor_lots],
    }


def _cell_in_pack(cell: str, path: Path, pack: PackFiles) -> str:
    """A cell that names a supplier's file, with that file's place in the pack."""
    _, mark, product = cell.partition("#")
    return posixpath.relpath(pack.name_of(path), pack.root) + mark + product


def _factor_file(study: Study, lot: FactorLot, pack: PackFiles) -> str:
    """Add a lot of factors to the pack, and give its name there."""
    if lot.rows[0].supplied and lot.path:
        # A supplier's file says more than rows can, so it is read again.
        return pack.name_of(lot.path)
    cells = form_of(attrs.evolve(study, tables={"factors": tuple(lot.rows)}), "en").tables
    content = tomli_w.dumps({"factors": [dict(row) for row in cells["factors"]]}).encode()
    return pack.put(pack.free_name("factors", "as-read.toml"), content)
