"""Making the tables' stage columns accept a sector's own stages."""

from typing import Any

import attrs

from cfp.model.cells import Cell, ChoiceCell, ChoicesCell
from cfp.model.columns import Row, columns_of
from cfp.model.stages import STAGE
from cfp.model.standard import Standard

MADE_IN = "cfp.plugins.generated_rows"
"""The module through which pickle finds a class that was made for a standard."""
WIDENED = "+"
"""Ends the name of a class that has another standard's columns too."""


def with_stages(row_class: type[Row], standard: Standard) -> type[Row]:
    """A subclass that knows those stages, or the class itself where it has no need to."""
    names: dict[str, tuple[str, ...]] = {
        **STAGE.names,
        **{str(stage): (stage.label.zh, stage.label.en) for stage in standard.stages},
    }
    wider = ChoiceCell({stage: names[stage] for stage in standard.life_cycle})
    fields: dict[str, Any] = {}
    for name, column in columns_of(row_class).items():
        cell: Cell = wider
        if isinstance(column.cell, ChoicesCell) and column.cell.choice is STAGE:
            cell = attrs.evolve(column.cell, choice=wider)
        elif column.cell is not STAGE:
            continue
        default = attrs.fields_dict(row_class)[name].default
        declared = {"cfp": attrs.evolve(column, cell=cell)}
        fields[name] = attrs.field(default=default, kw_only=True, metadata=declared)
    if not fields:
        return row_class
    subclass = attrs.make_class(row_class.__name__, fields, (row_class,), frozen=True, slots=True)
    subclass.__module__ = MADE_IN
    subclass.__qualname__ = f"{standard.id}:{row_class.table.name}"
    return subclass
