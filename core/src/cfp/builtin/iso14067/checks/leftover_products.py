"""The plant's own products that are left over, where a row seems to be lost or misplaced."""

from collections.abc import Iterator, Mapping

from cfp.base.names import name_key
from cfp.base.problems import Finding
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.intake import Intake, kg_of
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


def left_over_findings(
    intakes: Mapping[str, Intake], used: Mapping[str, float]
) -> Iterator[Finding]:
    """What is left over would otherwise pass for a product that is sold."""
    if len(intakes) <= _MOST_PROCESSES:
        yield from _lost_rows(intakes, used)
        yield from _changed_places(intakes, used)


def _changed_places(intakes: Mapping[str, Intake], used: Mapping[str, float]) -> Iterator[Finding]:
    """A neighbouring row has the amount that was made, so the masses still agree."""
    amounts = [amount for intake in intakes.values() for amount in intake.of("material", "waste")]
    for row, kg, source in amounts:
        made = kg_of(source) if source else None
        if not (source and made and kg and row.at.row) or _unused_kg(source, used) < made / 2:
            continue
        # Its maker's own feed rightly weighs about as much as it does.
        feed = intakes[name_key(source.process)].of("material")
        for other in amounts:
            is_neighbour = other.row.at.row in (row.at.row - 1, row.at.row + 1)
            is_alike = abs((other.value or 0.0) / made - 1) < _ALIKE
            if is_neighbour and is_alike and not other.source and other not in feed:
                values = {"name": row.name, "other": other.row.name}
                masses = {"used": (made - _unused_kg(source, used)) / 1000, "made": made / 1000}
                key = "bounds.changed_places"
                yield words.finding("balance.mass", "warning", key, row.at, **values, **masses)


def _lost_rows(intakes: Mapping[str, Intake], used: Mapping[str, float]) -> Iterator[Finding]:
    """In a finishing step, whose water would hide the gap."""
    for intake in intakes.values():
        made = intake.made
        taken = intake.total("material")
        if not made or not 0 < taken < made * _SHORT or not _FINISHING.find(intake.process):
            continue
        if any(amount.value is None for amount in intake.of("material")):
            continue
        for other in intakes.values():
            output = other.outputs[0]
            if _FINISHING.find(other.process) or not other.total("material"):
                continue
            left = _unused_kg(output, used)
            if left > made / 2 and _LEAST_CLOSED <= (taken + left) / made <= _MOST_CLOSED:
                yield _finding(intake, output, left)


def _unused_kg(output: Output, used: Mapping[str, float]) -> float:
    if not output.amount:
        return 0.0
    return (kg_of(output) or 0.0) * (1 - used.get(output.product, 0.0) / output.amount)


def _finding(intake: Intake, unused: Output, left: float) -> Finding:
    rows = [amount.row for amount in intake.of("material") if amount.source == unused]
    return words.finding(
        "balance.mass",
        "warning",
        "bounds.left_over",
        rows[0].at if rows else intake.outputs[0].at,
        process=intake.process,
        made=(intake.made or 0.0) / 1000,
        taken=intake.total("material") / 1000,
        left=left / 1000,
        name=unused.product,
    )
