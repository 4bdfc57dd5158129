"""Which rows and stages a calculation covers."""

import collections
from collections.abc import Sequence
from typing import TypeVar

import attrs

from cfp.base.columnar import Columnar, distinct, having, where
from cfp.base.names import name_key
from cfp.base.problems import Finding, Place
from cfp.base.translations import words
from cfp.model.columns import Row
from cfp.model.inventory import Line, Link
from cfp.model.method import Boundary
from cfp.model.stages import after_gate, iso_stage, stage_label
from cfp.model.study import Study, activity_tables
from cfp.model.tables.activity import Activity

_Item = TypeVar("_Item", Line, Link)


def under_scenario(study: Study, scenario: str | None) -> Study:
    """The study without its alternatives, or with one of them in place of what it stands for.

    A scenario's rows replace the rows of the same process, product and stage.
    """
    alternatives = scenario_rows(study)
    if not alternatives:
        return study
    chosen = {
        id(row)
        for row in alternatives
        if scenario and name_key(row.scenario or "") == name_key(scenario)
    }
    replaced = {_slot(row) for row in alternatives if id(row) in chosen}

    def counts(row: Row) -> bool:
        if not isinstance(row, Activity):
            return True
        if row.scenario:
            return id(row) in chosen
        return _slot(row) not in replaced

    tables = {name: tuple(filter(counts, table)) for name, table in study.tables.items()}
    return attrs.evolve(study, tables=tables)


def scenario_rows(study: Study) -> list[Activity]:
    """The rows that are another assumption, and so are not in the total."""
    return [row for rows in activity_tables(study) for row in having(rows, "scenario")]


def _slot(row: Activity) -> tuple[str, str, object]:
    """Equal for a scenario's rows and the rows that they replace."""
    return name_key(row.process), name_key(row.product or ""), getattr(row, "stage", None)


def covered_stages(study: Study, boundary: Boundary, with_data: set[str]) -> tuple[str, ...]:
    """The stages within the study's boundary, in life-cycle order.

    A sector's own stage is covered where it has data and the stage that it is part of is covered.
    """
    life_cycle = study.standard.life_cycle
    allowed = {*boundary.required, *boundary.optional}
    allowed |= {stage for stage in life_cycle if iso_stage(stage) in allowed}
    if study.settings.stages is None:
        chosen = {*boundary.required, *(with_data & allowed)}
    else:
        chosen = {boundary.merged.get(stage, stage) for stage in study.settings.stages}
        chosen |= {stage for stage in with_data & allowed if iso_stage(stage) in chosen}
    # A stage that a sector has divided is not missed for having no rows of its own.
    divided = {iso_stage(stage) for stage in study.standard.stages if stage in chosen}
    chosen -= divided - with_data
    if chosen - allowed:
        raise words.refusal(
            "engine.stage_not_allowed",
            study.settings.at.in_column("stages"),
            stages=[stage_label(stage) for stage in life_cycle if stage in chosen - allowed],
            allowed=[stage_label(stage) for stage in life_cycle if stage in allowed],
        )
    return tuple(stage for stage in life_cycle if stage in chosen)


def with_final_stages(
    items: tuple[_Item, ...], study: Study, boundary: Boundary
) -> tuple[_Item, ...]:
    """The lines or links, each in the stage in which the standard counts it."""
    # A sector's own stage equals its id, but also knows its name and its place in the life cycle.
    sector_stages: dict[str, str] = {stage: stage for stage in study.standard.stages}
    merged = {old: sector_stages.get(new, new) for old, new in boundary.merged.items()}
    final = sector_stages | merged
    if not final:
        return items

    def in_final_stage(item: _Item) -> _Item:
        if item.stage in final:
            return attrs.evolve(item, stage=final[item.stage])
        return item

    return Columnar(map(in_final_stage, items))


def findings_outside(
    lines: Sequence[Line], links: Sequence[Link], stages: tuple[str, ...]
) -> list[Finding]:
    """A warning for each stage that has rows but lies outside the boundary."""
    outside: dict[str, dict[Place, None]] = collections.defaultdict(dict)
    # A link before the gate is never left out: the lines behind it have stages of their own.
    later_stages = list(filter(after_gate, distinct(links, "stage")))
    items: list[Line | Link] = [*lines, *where(links, "stage", later_stages)]
    for item in items:
        if item.stage not in stages:
            outside[item.stage][item.row.at] = None
    return [
        words.finding(
            "boundary.outside",
            "warning",
            "engine.outside",
            next(iter(rows)),
            stage=stage_label(stage),
            rows=len(rows),
        )
        for stage, rows in outside.items()
    ]
