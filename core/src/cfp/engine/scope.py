"""Which rows and stages a calculation covers."""

import collections
from typing import TypeVar

import attrs

from cfp.base.catalogue import words
from cfp.base.names import fold
from cfp.base.problems import Finding, Place
from cfp.model.choices import DOWNSTREAM_STAGES, STAGES, stage_label
from cfp.model.columns import Row
from cfp.model.inventory import Inventory, Line, Link
from cfp.model.method import Boundary
from cfp.model.study import Study
from cfp.model.tables.activity import Activity

_Item = TypeVar("_Item", Line, Link)


def under_scenario(study: Study, scenario: str | None) -> Study:
    """The study without its alternatives, or with one of them in place of what it stands for.

    A scenario's rows replace the rows of the same process, product and stage.
    """
    rows = [row for table in study.tables.values() for row in table]
    alternatives = [row for row in rows if isinstance(row, Activity) and row.scenario]
    if not alternatives:
        return study
    chosen = {
        id(row) for row in alternatives if scenario and fold(row.scenario or "") == fold(scenario)
    }
    replaced = {_slot(row) for row in alternatives if id(row) in chosen}

    def counts(row: Row) -> bool:
        if not isinstance(row, Activity):
            return True
        return id(row) in chosen if row.scenario else _slot(row) not in replaced

    tables = {name: tuple(filter(counts, table)) for name, table in study.tables.items()}
    return attrs.evolve(study, tables=tables)


def _slot(row: Activity) -> tuple[str, str, object]:
    return fold(row.process), fold(row.product or ""), getattr(row, "stage", None)


def covered_stages(study: Study, boundary: Boundary, inventory: Inventory) -> tuple[str, ...]:
    allowed = {*boundary.required, *boundary.optional}
    if study.settings.stages is None:
        items: tuple[Line | Link, ...] = (*inventory.lines, *inventory.links)
        with_data = {boundary.merged.get(stage, stage) for stage in {item.stage for item in items}}
        chosen = {*boundary.required, *(with_data & allowed)}
    else:
        chosen = {boundary.merged.get(stage, stage) for stage in study.settings.stages}
    if chosen - allowed:
        raise words.refusal(
            "engine.stage_not_allowed",
            study.settings.at.in_column("stages"),
            stages=[stage_label(stage) for stage in STAGES if stage in chosen - allowed],
            allowed=[stage_label(stage) for stage in STAGES if stage in allowed],
        )
    return tuple(stage for stage in STAGES if stage in chosen)


def restaged(items: tuple[_Item, ...], boundary: Boundary) -> list[_Item]:
    merged = boundary.merged
    return [attrs.evolve(i, stage=merged[i.stage]) if i.stage in merged else i for i in items]


def left_out(lines: list[Line], links: list[Link], stages: tuple[str, ...]) -> list[Finding]:
    outside: dict[str, dict[Place, None]] = collections.defaultdict(dict)
    # A link before the gate is never left out: the lines behind it have stages of their own.
    items: list[Line | Link] = [*lines, *(x for x in links if x.stage in DOWNSTREAM_STAGES)]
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
