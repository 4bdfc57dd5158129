"""Results that a standard gives beside the total, in terms of its own."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Protocol

from cfp.base.frozen import frozen
from cfp.base.text import Language, Phrase

if TYPE_CHECKING:
    from cfp.model.document import Block


@frozen(kw_only=True)
class WorkbookRow:
    """One row of a `Supplement`'s sheet in the live workbook.

    Attributes:
        key: The name by which later rows' formulas refer to it.
        label: What it is.
        value: Its figure.
        unit: The figure's unit.
        formula: As a spreadsheet has it, without the `=`. `{key}` is an earlier row's cell, and
            `{total}` is the total in kgCO2e per declared unit. Blank for a figure that is given.
        source: Where the figure or the formula comes from.
    """

    key: str
    label: Phrase
    value: float
    unit: Phrase = ""
    formula: str = ""
    source: Phrase = ""


class Supplement(Protocol):
    """Results that a standard gives beside the total, in terms of its own.

    Write a class with these members, and put one into the `Review` from `cfp_check`. Each method is
    called only when that form is wanted.
    """

    @property
    def title(self) -> Phrase:
        """Short enough for the name of a sheet."""

    def as_json(self, lang: Language) -> dict[str, Any]:
        """Its section of the JSON result."""

    def blocks(self) -> Sequence["Block"]:
        """What the terminal and the app show: paragraphs, facts and grids."""

    def workings(self) -> Sequence[WorkbookRow]:
        """How its figures follow from the total. Nothing, for no sheet."""
