"""Rules that several sector standards have, and that ISO 14067 alone does not."""

import collections
from collections.abc import Iterator, Sequence

from cfp.base.caching import per_object
from cfp.base.names import name_key
from cfp.base.problems import Finding
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.flow_rows import named_output
from cfp.builtin.iso14067.settlement.settle import settled
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.treatment import Recycling
from cfp.model.method import Allocation
from cfp.model.stages import after_gate
from cfp.model.study import Study
from cfp.model.tables.outputs import Output
from cfp.units.conversion import measure
from cfp.units.quantity import Quantity


def physical_first(allocation: Allocation, outputs: Sequence[Output]) -> Allocation:
    """Warn of economic allocation where mass or a common unit would do."""
    units = ("kg", outputs[0].unit)
    is_possible = any(all(o.amount_in(unit) is not None for o in outputs) for unit in units)
    if allocation.method != "economic" or not is_possible:
        return allocation
    return allocation.noting(
        words.finding(
            "allocation.method", "warning", "rules.not_physical", process=allocation.process
        )
    )


def recycled_burden_findings(study: Study) -> Iterator[Finding]:
    """For a standard under which recycled material carries its recovery and nothing else."""
    for row in study.rows(Recycling):
        if row.recycled_content and row.allocation_factor:
            at = row.at.in_column("allocation_factor")
            yield words.finding("route.recycled", "error", "rules.previous_life", at, name=row.name)


def listed_mass(study: Study, kind: str) -> float:
    """The kg of one kind of flow that enter or leave the plant, as far as their mass is known."""
    return listed_masses(study).get((kind, None), 0.0)


@per_object
def listed_masses(study: Study) -> dict[tuple[str, str | None], float]:
    """By kind and the key of the product that the rows belong to. None stands for all of them."""
    sums: dict[tuple[str, str | None], float] = collections.defaultdict(float)
    rows: list[tuple[str, Flow | Recycling, float | None]] = [
        (row.kind, row, row.amount_in("kg"))
        for row in settled(study).rows(Flow)
        if not after_gate(row.stage)
        and (row.factor is not None or named_output(study, row) is None)
    ]
    for recycled in study.rows(Recycling):
        rows.append(("material", recycled, measure(Quantity(recycled.amount, recycled.unit), "kg")))
    for kind, row, kg in rows:
        sums[kind, None] += kg or 0.0
        sums[kind, name_key(row.product or "")] += kg or 0.0
    return dict(sums)
