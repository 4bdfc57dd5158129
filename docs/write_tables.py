"""Writes tables.md from the tables' declarations: `python docs/write_tables.py`."""

from collections.abc import Iterator
from pathlib import Path

from cfp.model.cells import ChoiceCell, ChoicesCell
from cfp.model.columns import Column, Row, columns_of
from cfp.model.standard import Standard
from cfp.model.tables.activity import Activity
from cfp.plugins.discovery import find_plugin, installed_ids

PAGE = Path(__file__).with_name("tables.md")
_PLUGINS = Path(__file__).parents[1] / "plugins"
_HEAD = """# Tables and columns

`python docs/write_tables.py` writes this page from the code. A * marks what is required,
and a ² what only [format 2](format.md#formats-and-editions) has.
Every row may have a `note` (备注).

## Columns of all activity data

`flows`, `transport`, `wastewater`, `recycling` and the sectors' own tables have these.
"""


def page() -> str:
    shared = columns_of(Activity)
    lines = [_HEAD, *_grid([column for name, column in shared.items() if name != "note"])]
    core = {rows.table.name: rows for rows in find_plugin("iso14067").standard.tables}
    for row_class in core.values():
        lines += _table("##", row_class, shared)
    for standard in _bundled_standards():
        lines.append(f"## What `{standard.id}` adds\n")
        for row_class in standard.tables:
            known = columns_of(core.get(row_class.table.name, Activity))
            lines += _table("###", row_class, dict(known))
    return "\n".join(lines)


def _bundled_standards() -> list[Standard]:
    """The standards of this repository's plugins, with those that give a footprint first."""
    names = [name for name in installed_ids() if (_PLUGINS / f"cfp_{name}").is_dir()]
    standards = [find_plugin(name).standard for name in names]
    return sorted(standards, key=lambda standard: (not standard.is_footprint, standard.id))


def _table(level: str, row_class: type[Row], known: dict[str, Column]) -> Iterator[str]:
    table = row_class.table
    if own := [c for name, c in columns_of(row_class).items() if c != known.get(name)]:
        yield f"{level} {table.name} ({table.zh})\n\n{table.help}{' ²' * (table.since == 2)}\n"
        yield from _grid(own)


def _grid(columns: list[Column]) -> Iterator[str]:
    yield "| Column | 中文 | Meaning |\n|---|---|---|"
    for column in columns:
        cell = column.cell.choice if isinstance(column.cell, ChoicesCell) else column.cell
        choices = cell.names.items() if isinstance(cell, ChoiceCell) else ()
        values = ", ".join(f"`{id}` {names[0]}".removesuffix(f" {id}") for id, names in choices)
        meaning = f"{column.help} Values: {values}." if values else column.help
        yield f"| `{column.name}`{_marks(column)} | {column.zh} | {meaning} |"
    yield ""


def _marks(column: Column) -> str:
    return " *" * column.required + " ²" * (column.since == 2)


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8", newline="\n")
