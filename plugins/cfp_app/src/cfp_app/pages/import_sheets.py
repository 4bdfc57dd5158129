"""The import page's view of one table as its file has it, and the clicks that change its recipe."""

import datetime
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from cfp.extension import Fault
from cfp.sector import Place, figure
from cfp_app.pages.importing import choice_json, run_import, totals_json
from cfp_app.server.calls import Call, Json
from cfp_app.texts import BadRequestError

if TYPE_CHECKING:
    from cfp_import import Choice, Imported, TableAccount

_PAGE_SIZE = 100
_ROWS_ABOVE = 10
"""Of a table further down its sheet, so that its title shows."""
_MOST_COLUMNS = 200
_LONGEST_TEXT = 200


def sheet(call: Call) -> Json:
    """A page of rows from `start`, or with -1 from the table's top. `only` is the key of a sum."""
    imported = run_import(call)
    table = _requested_table(call, imported)
    recipe = table.recipe
    groups = {f"sum-{index}": total.rows for index, total in enumerate(table.sums)}
    groups |= {f"lines-{index}": group.numbers for index, group in enumerate(table.lines)}
    only = groups.get(call.json_field("only", str))
    numbers = list(table.cells)
    if only is not None:
        numbers = sorted({*recipe.header_rows, *only})
    start = call.json_field("start", int)
    if not 0 <= start < len(numbers):
        start = _top_of(table, numbers)
    page = [number for number in numbers[start : start + _PAGE_SIZE] if number in table.cells]
    grounds = list(table.evidence)
    if table.status != "confirmed":
        grounds += table.reservations
    return {
        "status": table.status,
        "status_label": table.status and call.say(table.status.label),
        "layout": call.say(table.layout),
        "grounds": list(map(call.say, grounds)),
        "header_rows": recipe.header_rows,
        "first_row": recipe.first_row,
        "last_row": recipe.last_row,
        "columns": _columns_json(call, table, page),
        "rows": _rows_json(call, table, page),
        "start": start,
        "count": len(numbers),
        "page_size": _PAGE_SIZE,
        **_sums_json(call, table),
        **_offers_json(call, imported, table),
    }


def change(call: Call) -> Json:
    """The line of the mapping that makes one change. The page adds it to its answers."""
    table = _requested_table(call, run_import(call))
    try:
        choice = _choice_for(table, call.json_field("change", dict))
    except (KeyError, TypeError, ValueError, OverflowError) as error:
        raise BadRequestError from error
    return {"choice": choice_json(call, choice)}


def _choice_for(table: "TableAccount", change: dict[str, Any]) -> "Choice":
    from cfp_import import ColumnRole, LineEffect, TableContents

    edit = table.edit
    match change:
        case {"kind": "confirm"}:
            return edit.confirm()
        case {"kind": "holds", "value": str(value)}:
            return edit.holds(TableContents(value))
        case {"kind": "item", "value": str(value)}:
            return edit.item(value)
        case {"kind": "time", "value": str(value)}:
            return edit.time(value)
        case {"kind": "header", "row": int(first), "last": int(last)}:
            return edit.header(first, last)
        case {"kind": "rows", "row": int(first), "last": int(last)}:
            return edit.rows(first, last)
        case {"kind": "column", "position": int(position), "value": str(value)}:
            return edit.column(position, ColumnRole(value))
        case {"kind": "unit", "position": int(position), "value": str(value)}:
            return edit.unit(position, value.strip())
        case {"kind": "line", "row": int(row), "value": str(value)}:
            return edit.line(row, LineEffect(value))
        case {"kind": "lines_like", "row": int(row), "position": int(column), "value": str(value)}:
            return edit.lines_like(row, column, LineEffect(value))
    raise BadRequestError


def _requested_table(call: Call, imported: "Imported") -> "TableAccount":
    index = call.json_field("table", int)
    if not 0 <= index < len(imported.tables):
        raise BadRequestError
    return imported.tables[index]


def _top_of(table: "TableAccount", numbers: Sequence[int]) -> int:
    top = min(table.recipe.header_rows, default=table.recipe.first_row)
    above = sum(1 for number in numbers if number < top)
    return max(above - _ROWS_ABOVE, 0)


def _columns_json(call: Call, table: "TableAccount", page: Sequence[int]) -> list[Json]:
    """Every column that the page's rows reach, whether or not the recipe knows it."""
    from cfp_import import ColumnRole

    accounts = {account.position: account for account in table.columns}
    width = max((len(table.cells[number]) for number in page), default=0)
    width = max(width, max(accounts, default=-1) + 1)
    columns = []
    for position in range(min(width, _MOST_COLUMNS)):
        account = accounts.get(position)
        role = account.role if account else ColumnRole.UNUSED
        column = {
            "position": position,
            "letter": _letter(table.sheet.place(1, position)),
            "header": "",
            "role": role,
            "role_label": call.say(role.label),
            "is_used": role not in (ColumnRole.UNUSED, ColumnRole.UNKNOWN),
        }
        if account:
            column |= {
                "header": account.header,
                "use": call.say(account.use),
                "counted": account.counted,
                "is_numeric": account.is_numeric,
                "total": None,
                "unit": table.recipe.columns[position].unit,
            }
            if account.total is not None:
                column["total"] = figure(account.total, digits=10)
        columns.append(column)
    return columns


def _letter(cell: Place) -> str:
    _, letter = (cell.headers or {})[cell.column]
    return letter


def _rows_json(call: Call, table: "TableAccount", page: Sequence[int]) -> list[Json]:
    """Each row with the cells that were counted, or with the reason why none were."""
    counted = table.counted_cells()
    group_of: dict[int, Any] = {}
    for group in table.lines:
        group_of |= dict.fromkeys(set(page).intersection(group.numbers), group)
    rows = []
    for number in page:
        cells = table.cells[number][:_MOST_COLUMNS]
        row: Json = {
            "number": number,
            "cells": [_cell_text(call, cell) for cell in cells],
            "faults": [index for index, cell in enumerate(cells) if isinstance(cell, Fault)],
            "counted": [],
            "used": False,
            "fate": "",
        }
        if number in group_of and group_of[number].used:
            row["used"] = True
            row["counted"] = sorted(counted.get(number, ()))
        elif number in group_of:
            row["fate"] = call.say(group_of[number].reason)
        rows.append(row)
    return rows


def _cell_text(call: Call, cell: object) -> str:
    """A cell as a spreadsheet shows it."""
    if isinstance(cell, Fault):
        if cell.problem is None:
            return "#N/A"
        return call.say(cell.problem.message)
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime.datetime):
        return str(cell).removesuffix(" 00:00:00")
    return str(cell)[:_LONGEST_TEXT]


def _sums_json(call: Call, table: "TableAccount") -> Json:
    sums = [
        {
            "key": f"sum-{index}",
            "name": " · ".join(filter(None, (total.name, total.product))),
            "amount": figure(total.amount, digits=10),
            "unit": total.unit,
            "is_output": total.is_output,
        }
        for index, total in enumerate(table.sums)
    ]
    # A material that is kept in two units has two sums, which belong side by side.
    first_positions: dict[object, int] = {}
    for position, entry in enumerate(sums):
        first_positions.setdefault(entry["name"], position)
    sums.sort(key=lambda entry: first_positions[entry["name"]])
    left_out = [
        {"key": f"lines-{index}", "reason": call.say(group.reason), "count": group.count}
        for index, group in enumerate(table.lines)
        if not group.used
    ]
    return {"sums": sums, "left_out": left_out, "totals": totals_json(call, table)}


def _offers_json(call: Call, imported: "Imported", table: "TableAccount") -> Json:
    """What may be chosen. An item or a time is asked for only where the lines state none."""
    from cfp_import import ColumnRole, LineEffect

    recipe = table.recipe
    kinds = dict(table.edit.holds(recipe.holds).options)
    kinds.setdefault(recipe.holds, table.layout)
    stated = {
        choice.topic: choice.value for choice in imported.mapping if choice.file == table.label
    }
    is_named = recipe.named is not None or any(amount.item for amount in recipe.amounts)
    is_dated = recipe.dated is not None or any(amount.span for amount in recipe.amounts)
    # A blank makes the page ask, and None does not.
    if not is_named:
        stated.setdefault("item", "")
    if not is_dated:
        stated.setdefault("time", "")
    return {
        "holds": recipe.holds,
        "kinds": [[value, call.say(label)] for value, label in kinds.items()],
        "roles": choice_json(call, table.edit.column(0, ColumnRole.UNUSED))["options"],
        "effects": choice_json(call, table.edit.line(0, LineEffect.ISSUE))["options"],
        "item": stated.get("item"),
        "time": stated.get("time"),
    }
