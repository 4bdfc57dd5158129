"""What the Factors page needs of the amounts of rows that wait for a factor.

The cells are read here, as the core reads them, since they may hold 4,200 or 12.5万.
"""

import collections
import math
from collections.abc import Mapping, Sequence
from typing import Any

from cfp import StudyError
from cfp.extension import OpenRow, columns_of
from cfp.sector import Excluded, Flow, Quantity, Row, figure
from cfp_app.server.calls import Json
from cfp_app.studies.outcome import StudyOutcome

_DIGITS = 10


def amounts_of(row: OpenRow, rows: Sequence[Mapping[str, object]]) -> Json:
    """The sum of an open row's `rows`, the unit whose mass is needed, and how to cut it off."""
    total = _total_amount(row, rows)
    answer: Json = {
        "amount": total and f"{figure(total.value, _DIGITS)} {total.unit}",
        "weigh_per": None,
        "cut_kg": "",
        "cut_cells": _cells_of_cut_off(row, rows),
    }
    if row.unit and _lacks_mass(row, rows[0]):
        answer["weigh_per"] = row.unit.text
    if total and total.unit.is_like("kg"):
        answer["cut_kg"] = f"{total.to('kg'):.{_DIGITS}g}"
    return answer


def declared_shares(outcome: StudyOutcome) -> dict[str, float]:
    """For each material's row, by its id, how much of its period one declared unit carries."""
    if outcome.footprint is None:
        return {}
    by_row_and_factor: dict[tuple[str, str], float] = collections.defaultdict(float)
    for part in outcome.footprint.lines:
        id = outcome.counted_rows.id_at(part.at)
        if id and part.line.category == "material":
            by_row_and_factor[id, part.line.factor.key] += part.share
    return {id: share for (id, _), share in by_row_and_factor.items()}


def _total_amount(row: OpenRow, rows: Sequence[Mapping[str, object]]) -> Quantity | None:
    if not row.unit or row.column == "mode":  # For freight, the amounts are those of the goods.
        return None
    # A part of another row, or what is passed on, does not simply add.
    if any("part_of" in cells or "counting" in cells for cells in rows):
        return None
    amounts = [_read_cell(Flow, "amount", cells.get("amount")) for cells in rows]
    if None in amounts:
        return None
    return Quantity(math.fsum(amounts), row.unit)


def _cells_of_cut_off(row: OpenRow, rows: Sequence[Mapping[str, object]]) -> Json:
    """The start of a row of excluded items."""
    # As typed if it can be: a standard may allow less for an auxiliary than for a material.
    kind = rows[0].get("kind")
    if not _read_cell(Excluded, "kind", kind):
        kind = row.kind
    # Against the whole plant's inputs, one product's would look smaller than it is.
    products = {cells.get("product", "") for cells in rows}
    product = products.pop() if len(products) == 1 else ""
    return {"kind": kind, "product": product}


def _lacks_mass(row: OpenRow, cells: Mapping[str, object]) -> bool:
    """Whether it is counted in drums, pieces or litres, while published factors are by mass."""
    is_goods = row.table == Flow.table.name and row.kind in ("material", "waste")
    if not is_goods or row.proposal or row.unconfirmed or "unit_mass" in cells:
        return False
    is_mass = row.unit is None or row.unit.is_like("kg")
    return not is_mass and _read_cell(Flow, "unit_mass", f"1 kg/{row.unit}") is not None


def _read_cell(row_class: type[Row], column: str, typed: object) -> Any:
    """None for a blank, and for what the core would refuse."""
    if typed is None:
        return None
    try:
        return columns_of(row_class)[column].cell.parse(typed)
    except StudyError:
        return None
