"""Whether everything is filled in that a report would otherwise mark as to be completed."""

from collections.abc import Iterator

from cfp.base.caching import cache_per_object
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.verdict_evidence import (
    Outcome,
    is_put_off,
    on_evidence,
    says_nothing,
)
from cfp.model.checklist import Assessment, Examined
from cfp.model.columns import Row, columns_of
from cfp.model.footprint import Footprint
from cfp.model.stages import iso_stage

_RULE = "report.incomplete"


def check_details(footprint: Footprint) -> Iterator[Outcome]:
    of_study = _keys_of_study(footprint)
    of_output = _reported_columns(footprint.output)
    yield from _report_blanks("rules.blank", footprint.settings, of_study)
    yield from _report_blanks("rules.blank_output", footprint.output, of_output)
    count = len(of_study) + len(of_output)
    yield on_evidence(_RULE, "details", Examined(count), count=count)


def _keys_of_study(footprint: Footprint) -> list[str]:
    """The keys that this product's report needs."""
    settings = footprint.settings
    spared = set()
    # The goal may be stated in three keys of their own.
    if not any(map(says_nothing, (settings.application, settings.study_reason, settings.audience))):
        spared.add("goal")
    # Every document makes a number for a product that has none.
    if settings.report_number is None:
        spared.add("report_number")
    keys = _reported_columns(settings) + _needed_by_scope(footprint) + _columns_put_off(settings)
    return [key for key in keys if key not in spared]


def _reported_columns(row: Row) -> list[str]:
    return [name for name, column in columns_of(type(row)).items() if column.report]


@cache_per_object
def _columns_put_off(row: Row) -> list[str]:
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


def _report_blanks(key: str, row: Row, names: list[str]) -> Iterator[Outcome]:
    columns = columns_of(type(row))
    blank = [columns[name].label for name in dict.fromkeys(names) if _is_blank(getattr(row, name))]
    if blank:
        yield words.finding(_RULE, "note", key, row.at, keys=blank)
        yield Assessment(_RULE, "not_met")


def _is_blank(cell: object) -> bool:
    """For a model or a secrecy clause "none" is an answer, but "to follow" never is."""
    return cell is None or (isinstance(cell, str) and is_put_off(cell))
