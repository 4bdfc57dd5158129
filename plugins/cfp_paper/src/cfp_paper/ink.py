"""Ink is a term of formulas (2) and (3), so a plant that prints must account for it."""

from collections.abc import Iterator, Mapping

from cfp.sector import Assessment, Excluded, Finding, Hint, Intake, Study, iso_stage
from cfp_paper.routes import MATERIALS
from cfp_paper.translations import vocabulary, words

_RULE = "process.complete"
_PRESS = vocabulary.term("printing.press")
_PRESS_SUPPLIES = vocabulary.term("printing.press_supplies")
_PRINTED = vocabulary.term("printing.printed")


def ink_findings(study: Study, intakes: Mapping[str, Intake]) -> Iterator[Finding | Assessment]:
    """Say so if no ink is listed.

    It is a warning where names show a press, and otherwise a note: a blank book needs no ink.
    """
    stages = study.settings.stages
    if stages and "raw_materials" not in map(iso_stage, stages):
        return
    if _accounts_for_ink(study, intakes):
        return
    for intake in intakes.values():
        if sign := _find_sign_of_a_press(intake):
            at = intake.outputs[0].at
            yield words.finding(
                _RULE, "warning", "ink.missing", at, process=intake.process, word=sign.word
            )
            return
    yield words.finding(_RULE, "note", "ink.perhaps_missing")
    if _PRESS.find(study.settings.process_description or ""):
        yield Assessment(_RULE, "not_checked")


def _accounts_for_ink(study: Study, intakes: Mapping[str, Intake]) -> bool:
    """Whether ink is listed, is declared as cut off, or comes on sheets that are bought printed."""
    for intake in intakes.values():
        for amount in intake.of("material"):
            is_ink = MATERIALS.of(amount.row) == "ink"
            if is_ink and amount.row.amount:
                return True
            # The plant's own printed sheets are no sign that they were bought with their ink.
            if amount.source is None and _PRINTED.find(amount.row.name):
                return True
    return any(MATERIALS.of(row) == "ink" for row in study.rows(Excluded))


def _find_sign_of_a_press(intake: Intake) -> Hint | None:
    """A word in the process's name, or in a material's, which shows that the process prints."""
    if sign := _PRESS.find(intake.process):
        return sign
    for amount in intake.of("material"):
        if sign := _PRESS_SUPPLIES.find(amount.row.name):
            return sign
    return None
