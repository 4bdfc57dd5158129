"""Whether freight and disposal cover the mass that leaves the plant."""

import collections
from collections.abc import Iterator, Sequence
from typing import TypeAlias

from cfp.base.columnar import having
from cfp.base.figures import percent
from cfp.base.names import name_key
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.plant_data import PlantData
from cfp.builtin.iso14067.checks.verdict_evidence import Outcome, not_checked, on_evidence
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.transport import Transport
from cfp.builtin.iso14067.tables.treatment import Recycling
from cfp.model.checklist import Compared
from cfp.model.stages import iso_stage, stage_label
from cfp.model.study import Study
from cfp.model.tables.outputs import Output
from cfp.units.conversion import amount_in_unit

ALL_COVERED = 0.95
"""From this share on, rows cover all of a mass."""
LEAST_COVERED = 0.5
"""Under this share they plainly do not. Between the two, neither is shown."""
MOST_LEGS = 6.0
"""One load may go by lorry, train and ship, with its packaging, and count once for each."""

_RULE = "boundary.covered"
_Load: TypeAlias = Flow | Transport


def carried_kg(study: Study, row: Flow | Transport) -> float | None:
    """The mass of a row of freight or waste. One that names a product weighs as that does."""
    bridges = list(row.bridges())
    product = study.output(row.name)
    if product:
        bridges += product.bridges()
    return amount_in_unit(row.quantity, "kg", bridges)


def check_masses(plant: PlantData) -> Iterator[Outcome]:
    study = plant.settled
    chosen = set(map(iso_stage, study.settings.stages or ()))
    for (process, stage), rows in _loads_by_process_and_stage(study).items():
        if chosen and stage not in chosen:
            continue
        if not all(row.product for row in rows):
            yield _compare(plant, stage, rows, study.outputs_of(process))
            continue
        by_product: dict[Output | None, list[_Load]] = collections.defaultdict(list)
        for row in rows:
            by_product[study.output(row.product or "")].append(row)
        for output, its_rows in by_product.items():
            if output is None:
                yield not_checked(_RULE, "covered_unknown", stage=stage_label(stage))
            else:
                yield _compare(plant, stage, its_rows, [output])


def _loads_by_process_and_stage(study: Study) -> dict[tuple[str, str], list[_Load]]:
    loads: dict[tuple[str, str], list[_Load]] = collections.defaultdict(list)
    for trip in study.rows(Transport):
        if iso_stage(trip.stage) == "distribution":
            loads[name_key(trip.process), "distribution"].append(trip)
    # Where some of the product is recycled, the rows of waste rightly cover less.
    if any(row.recycling_rate is not None for row in study.rows(Recycling)):
        return loads
    for flow in having(study.rows(Flow), "stage"):
        if flow.stage and flow.kind == "waste" and iso_stage(flow.stage) == "end_of_life":
            loads[name_key(flow.process), "end_of_life"].append(flow)
    return loads


def _compare(plant: PlantData, stage: str, rows: list[_Load], outputs: Sequence[Output]) -> Outcome:
    label = stage_label(stage)
    masses = [carried_kg(plant.settled, row) for row in rows]
    leaving = [plant.leaving_kg(output) for output in outputs]
    if None in masses or None in leaving or not any(leaving):
        return not_checked(_RULE, "covered_unknown", stage=label)
    covered = sum(filter(None, masses))
    sold = sum(filter(None, leaving))
    to_cover = sold
    if stage == "end_of_life":
        pairs = zip(leaving, outputs, strict=True)
        to_cover = sum((kg or 0.0) * (1 - (output.used_up or 0.0)) for kg, output in pairs)
    if to_cover * LEAST_COVERED <= covered <= sold * MOST_LEGS:
        evidence = Compared(covered / 1000, at_least=to_cover / 1000 * ALL_COVERED)
        return on_evidence(
            _RULE, "covered", evidence, stage=label, covered=covered / 1000, leaving=to_cover / 1000
        )
    if covered < to_cover:
        key = "rules.covers_little"
        expected = to_cover
    else:
        key = "rules.covers_much"
        expected = sold
    heaviest = max(rows, key=lambda row: carried_kg(plant.settled, row) or 0.0)
    return words.finding(
        _RULE,
        "warning",
        key,
        heaviest.at,
        stage=label,
        name=heaviest.name,
        covered=covered / 1000,
        leaving=expected / 1000,
        share=percent(covered / expected),
    )
