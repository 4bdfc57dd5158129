"""What is usual for plastics, the commonest goods that have no sector of their own."""

from collections.abc import Mapping

from cfp.base.names import name_key
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.intake import Amount, Intake
from cfp.builtin.iso14067.checks.norms import Range
from cfp.builtin.iso14067.checks.row_types import WATER, Types
from cfp.model.inventory import Line
from cfp.model.tables.outputs import Output

_PLASTICS = Types(
    column="",
    patterns={
        "commodity": vocabulary.term("staples.resin"),
        "plastic": vocabulary.term("staples.plastic"),
    },
)
_FILLED = vocabulary.term("goods.filled")
_LARGE_KG = 100_000


def find_converters(intakes: Mapping[str, Intake]) -> set[str]:
    """The keys of the processes that, by their names, make dry goods from nothing but plastics.

    What an earlier one of them makes is a plastic too.
    """
    converters: set[str] = set()

    def is_plastic(amount: Amount) -> bool:
        is_own = amount.source is not None and name_key(amount.source.process) in converters
        return is_own or _PLASTICS.of(amount.row) is not None

    for key, intake in intakes.items():
        rows = intake.kinds.get("material", ())
        if rows and all(map(is_plastic, rows)) and not any(map(_is_filled, intake.outputs)):
            converters.add(key)
    return converters


def _is_filled(output: Output) -> bool:
    return bool(WATER.find(output.product) or _FILLED.find(output.product))


def plastics_ranges(intake: Intake) -> Mapping[str, Range]:
    """The ranges for a process that converts plastics."""
    # A small shop's idle machines weigh more on each kilogram.
    most_kwh = 8 if (intake.made or 0.0) >= _LARGE_KG else 15
    what = words("sizes.by_name", what=words("sizes.for_converting"))
    return {
        "materials": Range(0, 3, "t/t", what),
        "electricity": Range(0.02, most_kwh, "kWh/kg", what),
        "heat": Range(0, 60, "MJ/kg", what),
        "water": Range(0, 200, "t/t", what),
    }


def plastics_factor(line: Line) -> Range | None:
    """The range for the factor of a commodity resin. None for any other material."""
    if _PLASTICS.of(line.row) != "commodity":
        return None
    return Range(0.3, 12, "kgCO2e/kg", words("sizes.by_name", what=words("sizes.for_plastics")))
