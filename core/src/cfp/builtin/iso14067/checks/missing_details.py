"""Whether everything is filled in that a report would otherwise mark as to be completed."""

from collections.abc import Iterator

from cfp.base.caching import per_object
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.norms import Outcome
from cfp.builtin.iso14067.checks.verdict_evidence import is_put_off, on_evidence, says_nothing
from cfp.model.checklist import Assessment, Examined
from cfp.model.columns import Row, columns_of
from cfp.model.footprint import Footprint
from cfp.model.stages import iso_stage

_RULE = "report.incomplete"


def detail_checks(footprint: Footprint) -> Iterator[Outcome]:
    settings = footprint.settings
    of_study = [*_reported(settings), *_needed_by_scope(footprint), *_put_off(settings)]
    if not any(map(says_nothing, (settings.application, settings.study_reason, settings.audience))):
        of_study = [key for key in of_study if key != "goal"]
    # Every document makes a number for a product that has none.
    if settings.report_number is None:
        of_study = [key for key in of_study if key != "report_number"]
    wanted = [(settings, of_study), (footprint.output, _reported(footprint.output))]
    for row, keys in wanted:
        if blank := _blank(row, keys):
            key = "checks.blank" if row is settings else "checks.blank_output"
            yield words.finding(_RULE, "note", key, row.at, keys=blank)
            yield Assessment(_RULE, "not_met")
    count = sum(len(keys) for _, keys in wanted)
    yield on_evidence(_RULE, "details", Examined(count), count=count)


def _reported(row: Row) -> list[str]:
    return [name for name, column in columns_of(type(row)).items() if column.report]


@per_object
def _put_off(row: Row) -> list[str]:
    """A cell that need not be filled in is still a gap once it says "to follow"."""
    cells = {name: getattr(row, name) for name in columns_of(type(row))}
    return [name for name, cell in cells.items() if isinstance(cell, str) and is_put_off(cell)]


def _needed_by_scope(footprint: Footprint) -> list[str]:
    stages = set(map(iso_stage, footprint.stages))
    needed = {
        "period": True,
        "functional_unit": footprint.is_whole_life,
        "use_profile": "use" in stages,
        "end_of_life_scenario": "end_of_life" in stages,
    }
    return [key for key, is_needed in needed.items() if is_needed]


def _blank(row: Row, keys: list[str]) -> list[Phrase]:
    columns = columns_of(type(row))
    return [columns[key].label for key in dict.fromkeys(keys) if _is_blank(getattr(row, key))]


def _is_blank(cell: object) -> bool:
    """For a model or a secrecy clause "none" is an answer, but "to follow" never is."""
    return cell is None or (isinstance(cell, str) and is_put_off(cell))
