"""Cells that say for what a choice or a citation was given, so that a later change shows.

A spreadsheet lets anyone type over a row's name or amount and leave its other cells as they were.
"""

import contextlib
import math
from typing import Any

from cfp.base.figures import exact
from cfp.base.frozen import frozen
from cfp.base.names import name_key
from cfp.base.problems import StudyError
from cfp.base.text import Language
from cfp.base.translations import words
from cfp.model.carry_over import CarryOver
from cfp.model.cells import Cell
from cfp.model.columns import column
from cfp.model.roles import Role
from cfp.units.numbers import split_number
from cfp.units.quantity import Quantity
from cfp.units.registry import parse_unit

_CHOSE = " → "
_ROUNDING = 1e-6


def choice_note(name: object, choice: object) -> str:
    """`Lime → cn-lime`: a choice, and the name for which it was made."""
    return f"{name}{_CHOSE}{choice}"


def noted_name(note: str | None, choice: object, cell: Cell) -> str | None:
    """The name for which this choice was made. None where the note is of an earlier choice."""
    if note is None or choice is None:
        return None
    name, _, noted_choice = note.rpartition(_CHOSE)
    with contextlib.suppress(StudyError):
        if name and cell.parse(noted_choice) == choice:
            return name
    return None


def former_name(note: str | None, name: str, choice: object, cell: Cell) -> str | None:
    """The name for which a row's choice was made, if the row now has another."""
    name_in_note = noted_name(note, choice, cell)
    if name_in_note is None or name_key(name_in_note) == name_key(name):
        return None
    return name_in_note


@frozen
class Recorded:
    """What the plant's ledger says of a row, as an import notes it in the column `recorded_as`.

    Attributes:
        name: The name in the ledger.
        amount: The amount in the ledger.
    """

    name: str
    amount: Quantity

    def __str__(self) -> str:
        return f"{self.name} = {exact(self.amount.value)} {self.amount.unit.text}"

    def has_amount(self, amount: Quantity) -> bool:
        """Whether it is the same amount, in whichever unit."""
        if not self.amount.unit.is_like(amount.unit):
            return False
        recorded_size = self.amount.value * self.amount.unit.scale
        return math.isclose(recorded_size, amount.value * amount.unit.scale, rel_tol=_ROUNDING)


@frozen
class RecordedCell:
    """`White card = 358.8 t`."""

    def parse(self, raw: object) -> Recorded:
        name, _, amount = str(raw).rpartition("=")
        number, unit = split_number(amount.strip()) or (None, "")
        if not name.strip() or number is None or not unit:
            raise words.refusal("provenance.not_a_record", value=str(raw))
        return Recorded(name.strip(), Quantity(float(number), parse_unit(unit)))

    def spell(self, value: Recorded, lang: Language) -> str:
        return str(value)


def recorded_column() -> Any:
    """The column `recorded_as`, for a table whose rows have a name, an amount and a unit."""
    return column(
        RecordedCell(),
        zh="台账原值",
        help_en="The name and amount in the record that the row cites, such as Coal = 360 t. "
        "An import fills it in, and the check says where the row has come to differ.",
        help_zh="本行所引台账中的名称和数量，如“烟煤 = 360 t”。"
        "导入时自动填写，改动后不一致的会有提示。",
        rare=True,
        advisory=True,
        role=Role.RECORD,
        since=2,
        carry=CarryOver.DROPPED,
    )
