"""Noting in a study's cells the name for which each factor and treatment was chosen."""

from collections.abc import Mapping

import attrs

from cfp.base.problems import StudyError
from cfp.model.columns import Column, columns_of
from cfp.model.form import Cells, Form
from cfp.model.formats import FORMAT
from cfp.model.provenance import choice_note, noted_name

_NOTES = {"factor": "factor_for", "treatment": "treatment_for"}


def with_choices_noted(form: Form) -> Form:
    """A copy of a form in which each factor and treatment notes the name that it was chosen for.

    Call it before you save cells in which a user has chosen some. If the row is later renamed, cfp
    can then tell that the choice was for something else. The notes are the columns `factor_for` and
    `treatment_for`. A note of the same choice stays, even under another name: that choice is open
    again. A study of format 1 is left alone, since it has no such columns.
    """
    if form.format < FORMAT or "flows" not in form.tables:
        return form
    columns = columns_of(form.standard.row_class("flows"))
    flows = [_with_notes(cells, columns) for cells in form.tables["flows"]]
    return attrs.evolve(form, tables={**form.tables, "flows": flows})


def _with_notes(cells: Cells, columns: Mapping[str, Column]) -> Cells:
    updated = dict(cells)
    for choice, note in _NOTES.items():
        if note not in columns or columns[note].since < FORMAT:
            continue
        if not cells.get(choice):
            updated.pop(note, None)
        elif cells.get("name") and not _is_note_of(cells.get(note), cells[choice], columns[choice]):
            updated[note] = choice_note(cells["name"], cells[choice])
    return updated


def _is_note_of(note: object, choice: object, column: Column) -> bool:
    if not note:
        return False
    try:
        return noted_name(str(note), column.cell.parse(choice), column.cell) is not None
    except StudyError:
        return False
