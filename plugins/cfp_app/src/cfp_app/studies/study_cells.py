"""A study's cells while they are edited.

Each row has an id of its own, so an edit means the same whatever another tab has inserted or
removed meanwhile. There are three edits, and static/edits.js applies them in the same way:

    {"op": "set", "table": "flows", "row": ID, "cells": {"amount": "12", "unit": ""}}
    {"op": "insert", "table": "flows", "rows": [{"id": ID, "cells": {…}, "before": ID or null}]}
    {"op": "remove", "table": "flows", "rows": [ID]}

The study's own keys are the table `study`, whose one row has the id `study`.
"""

import collections
import math
import re
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from cfp.extension import Form, columns_of
from cfp.sector import Language, NumberCell, Standard
from cfp_app.texts import BadRequestError

Value: TypeAlias = str | float | bool
Cells: TypeAlias = dict[str, Value]
Tables: TypeAlias = dict[str, dict[str, Cells]]
"""Each table's rows by id, in order. A row's cells are replaced whole, and never changed."""

SETTINGS = "study"
# Anything else, such as 1,200 or 1.200, stays as typed for the core to read or to question.
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]{0,14}[1-9])?")
_UNSTORABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]")


class StudyCells:
    """One revision of a study's cells. An edit gives another."""

    def __init__(self, standard: Standard, tables: Tables) -> None:
        self.standard = standard
        self._columns = {rows.table.name: columns_of(rows) for rows in standard.tables}
        self.tables: Tables = {name: {} for name in self._columns} | tables

    @classmethod
    def of(cls, form: Form, id_prefix: str) -> "StudyCells":
        tables = {
            table: {f"{id_prefix}{number}": _storable_cells(row) for number, row in enumerate(rows)}
            for table, rows in form.tables.items()
        }
        return cls(form.standard, {**tables, SETTINGS: {SETTINGS: _storable_cells(form.settings)}})

    def form(self, lang: Language) -> tuple[Form, dict[str, list[str]]]:
        """The rows that are not blank, and their ids in the same order."""
        ids = {
            table: [id for id, cells in rows.items() if cells]
            for table, rows in self.tables.items()
            if table != SETTINGS
        }
        tables = {table: [self.tables[table][id] for id in ids[table]] for table in ids}
        return Form(self.standard, lang, self.tables[SETTINGS][SETTINGS], tables), ids

    def with_edits(self, edits: Sequence[Any]) -> tuple["StudyCells", list[str]]:
        """These cells after all the edits, and what was typed into rows that are gone."""
        tables = {name: dict(rows) for name, rows in self.tables.items()}
        homeless: list[str] = []
        try:
            for edit in edits:
                homeless += self._apply(tables, edit)
        except (KeyError, TypeError, AttributeError, OverflowError) as error:
            raise BadRequestError from error
        return StudyCells(self.standard, tables), homeless

    def _apply(self, tables: Tables, edit: Mapping[str, Any]) -> list[str]:
        table = edit["table"]
        rows = tables[table]
        if edit["op"] == "set":
            if edit["row"] not in rows:
                return [str(value) for value in edit["cells"].values() if value != ""]
            rows[edit["row"]] = self._read_typed(table, {**rows[edit["row"]], **edit["cells"]})
        elif edit["op"] == "insert" and table != SETTINGS:
            tables[table] = self._with_new_rows(table, rows, edit["rows"])
        elif edit["op"] == "remove" and table != SETTINGS:
            for id in edit["rows"]:
                rows.pop(id, None)
        else:
            raise KeyError(edit["op"])
        return []

    def _with_new_rows(
        self, table: str, rows: dict[str, Cells], new: Sequence[Any]
    ) -> dict[str, Cells]:
        # The new rows, by the row that they go before. Where that is gone, they go last.
        ahead: dict[str | None, dict[str, Cells]] = collections.defaultdict(dict)
        for row in new:
            if row["id"] not in rows:
                before = row.get("before")
                if before not in rows:
                    before = None
                ahead[before][str(row["id"])] = self._read_typed(table, row["cells"])
        merged: dict[str, Cells] = {}
        for id, cells in rows.items():
            merged |= ahead.get(id, {})
            merged[id] = cells
        return merged | ahead[None]

    def _read_typed(self, table: str, typed: Mapping[str, Value]) -> Cells:
        cells = _storable_cells(typed)
        for name, value in cells.items():
            is_number = isinstance(self._columns[table][name].cell, NumberCell)
            if is_number and isinstance(value, str) and _PLAIN_NUMBER.fullmatch(value):
                cells[name] = float(value)
        if table == SETTINGS:
            # The tables are this standard's, so another cannot be typed in.
            cells["standard"] = self.tables[SETTINGS][SETTINGS]["standard"]
        return cells


def _storable_cells(typed: Mapping[str, Value]) -> Cells:
    """The cells that are not blank, without what a workbook or JSON cannot hold."""
    cells: Cells = {}
    for name, value in typed.items():
        if isinstance(value, str):
            text = _UNSTORABLE.sub("", value).strip()
            if text:
                cells[name] = text
        elif math.isfinite(value):
            cells[name] = value
        else:
            cells[name] = str(value)
    return cells
