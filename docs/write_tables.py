"""Writes tables.md and tables.zh.md from the declarations: `python docs/write_tables.py`."""

from collections.abc import Iterator
from pathlib import Path

from cfp.base.text import Language, Text
from cfp.model.cells import ChoiceCell, ChoicesCell
from cfp.model.columns import Column, Row, Table, columns_of
from cfp.model.standard import Standard
from cfp.model.tables.activity import Activity
from cfp.plugins.discovery import find_plugin, installed_ids

PAGES: dict[Language, Path] = {
    "en": Path(__file__).with_name("tables.md"),
    "zh": Path(__file__).with_name("tables.zh.md"),
}
_PLUGINS = Path(__file__).parents[1] / "plugins"
_HEAD = Text(
    """# Tables and columns

`python docs/write_tables.py` writes this page from the code. A * marks what is required,
and a ² what only [format 2](format.md#formats-and-editions) has.
Every row may have a `note` (备注). [中文](tables.zh.md)

## Columns of all activity data

`flows`, `transport`, `wastewater`, `recycling` and the sectors' own tables have these.
""",
    """# 表格与列的说明

本页列出核算文件中各张表的全部列，说明文字与鼠标指向表头时显示的相同。
标 * 的必填，标 ² 的只用于[格式 2](format.zh.md#格式版本和缺省值版本)。
每一行都可以填写“备注”（`note`）。本页由 `python docs/write_tables.py` 生成。[English](tables.md)

## 活动数据的通用列

“清单”“运输”“废水”“再生利用”和各行业专用的表都有以下各列。
""",
)
_GRID_HEAD = Text("| Column | 中文 | Meaning |", "| 列 | 英文名 | 说明 |")


def page(lang: Language) -> str:
    shared = columns_of(Activity)
    lines = [_HEAD.render(lang)]
    lines += _grid([column for name, column in shared.items() if name != "note"], lang)
    core = {rows.table.name: rows for rows in find_plugin("iso14067").standard.tables}
    for row_class in core.values():
        lines += _table("##", row_class, shared, lang)
    for standard in _bundled_standards():
        heading = Text(f"What `{standard.id}` adds", f"标准 `{standard.id}` 增加的表和列")
        lines.append(f"## {heading.render(lang)}\n")
        for row_class in standard.tables:
            known = columns_of(core.get(row_class.table.name, Activity))
            lines += _table("###", row_class, dict(known), lang)
    return "\n".join(lines)


def _bundled_standards() -> list[Standard]:
    """The standards of this repository's plugins, with those that give a footprint first."""
    names = [name for name in installed_ids() if (_PLUGINS / f"cfp_{name}").is_dir()]
    standards = [find_plugin(name).standard for name in names]
    return sorted(standards, key=lambda standard: (not standard.is_footprint, standard.id))


def _table(
    level: str, row_class: type[Row], known: dict[str, Column], lang: Language
) -> Iterator[str]:
    """A table's section, with the columns that the page has not described already."""
    table = row_class.table
    columns = columns_of(row_class)
    new_columns = [column for name, column in columns.items() if column != known.get(name)]
    if not new_columns:
        return
    heading = Text(f"{table.name} ({table.zh})", f"{table.zh} ({table.name})")
    yield f"{level} {heading.render(lang)}\n"
    yield f"{table.help.render(lang)}{_format_mark(table)}\n"
    yield from _grid(new_columns, lang)


def _grid(columns: list[Column], lang: Language) -> Iterator[str]:
    yield _GRID_HEAD.render(lang)
    yield "|---|---|---|"
    for column in columns:
        marks = _format_mark(column)
        if column.required:
            marks = f" *{marks}"
        english = f"`{column.name}`"
        names = Text(f"{english}{marks} | {column.zh}", f"{column.zh}{marks} | {english}")
        yield f"| {names.render(lang)} | {column.help.render(lang)}{_choices(column, lang)} |"
    yield ""


def _choices(column: Column, lang: Language) -> str:
    """A sentence that lists a column's fixed values, if it has any."""
    cell = column.cell
    if isinstance(cell, ChoicesCell):
        cell = cell.choice
    if not isinstance(cell, ChoiceCell):
        return ""
    values = []
    for choice_id, (chinese, *_) in cell.names.items():
        if chinese == choice_id:
            values.append(f"`{choice_id}`")
        else:
            values.append(Text(f"`{choice_id}` {chinese}", f"{chinese} `{choice_id}`").render(lang))
    return Text(f" Values: {', '.join(values)}.", f"可选：{'、'.join(values)}。").render(lang)


def _format_mark(declaration: Table | Column) -> str:
    return " ²" if declaration.since == 2 else ""


if __name__ == "__main__":
    for language, file in PAGES.items():
        file.write_text(page(language), "utf-8", newline="\n")
