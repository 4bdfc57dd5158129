"""The plant's own products that are left over, where a row seems to be lost or misplaced."""

from collections.abc import Iterator

from cfp.base.names import name_key
from cfp.base.problems import Finding
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.intake import Intake, amounts_of, any_unknown, kg_of
from cfp.builtin.iso14067.checks.plant_data import PlantData
from cfp.model.tables.outputs import Output

_FINISHING = vocabulary.term("processes.finishing")
_MOST_PROCESSES = 20
"""Among more, some product fits any gap by chance."""
_ALIKE = 0.03
"""What stocks may have changed by."""
_SHORT = 0.6
"""A step whose materials weigh less, for each kg that it makes, has lost one or adds water."""
_LEAST_CLOSED = 0.8
_MOST_CLOSED = 1.6
"""With the lost row, materials come to about the product: less some water, or with packaging."""


def find_leftovers(plant: PlantData) -> Iterator[Finding]:
    """What is left over would otherwise pass for a product that is sold."""
    if len(plant.intakes) <= _MOST_PROCESSES:
        yield from _find_lost_rows(plant)
        yield from _find_swapped_amounts(plant)


def _find_lost_rows(plant: PlantData) -> Iterator[Finding]:
    """A finishing step that is short of about as much as another step has left over.

    The water that such a step takes would hide the gap from its own balance.
    """
    for intake in plant.intakes.values():
        made = intake.made
        taken = intake.total("material")
        if not made or not 0 < taken < made * _SHORT or not _FINISHING.find(intake.process):
            continue
        if any_unknown(intake.of("material")):
            continue
        for other in plant.intakes.values():
            if _FINISHING.find(other.process) or not other.total("material"):
                continue
            output = other.outputs[0]
            left = _unused_kg(plant, output)
            if left > made / 2 and _LEAST_CLOSED <= (taken + left) / made <= _MOST_CLOSED:
                yield _lost_row_finding(intake, output, left)


def _lost_row_finding(intake: Intake, unused: Output, left: float) -> Finding:
    rows = [amount.row for amount in intake.of("material") if amount.source == unused]
    at = rows[0].at if rows else intake.outputs[0].at
    return words.finding(
        "balance.mass",
        "warning",
        "bounds.left_over",
        at,
        process=intake.process,
        made=(intake.made or 0.0) / 1000,
        taken=intake.total("material") / 1000,
        left=left / 1000,
        name=unused.product,
    )


def _find_swapped_amounts(plant: PlantData) -> Iterator[Finding]:
    """A row uses little of an own product, and its neighbour has the amount that was made.

    The masses still agree then, so no balance shows it.
    """
    amounts = amounts_of(plant.intakes.values(), "material", "waste")
    for row, kg, source in amounts:
        if source is None or not kg or not row.at.row:
            continue
        made = kg_of(source)
        unused = _unused_kg(plant, source)
        if not made or unused < made / 2:
            continue
        # Its maker's own feed rightly weighs about as much as it does.
        feed = plant.intakes[name_key(source.process)].of("material")
        for other in amounts:
            is_neighbour = other.row.at.row in (row.at.row - 1, row.at.row + 1)
            is_alike = abs((other.value or 0.0) / made - 1) < _ALIKE
            if is_neighbour and is_alike and not other.source and other not in feed:
                yield words.finding(
                    "balance.mass",
                    "warning",
                    "bounds.changed_places",
                    row.at,
                    name=row.name,
                    other=other.row.name,
                    used=(made - unused) / 1000,
                    made=made / 1000,
                )


def _unused_kg(plant: PlantData, output: Output) -> float:
    if not output.amount:
        return 0.0
    return (kg_of(output) or 0.0) * (1 - plant.own_use.get(output.product, 0.0) / output.amount)
