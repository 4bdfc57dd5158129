"""Rules that several sector standards have, and that ISO 14067 alone does not."""

import collections
from collections.abc import Iterator, Sequence

from cfp.base.caching import cache_per_object
from cfp.base.names import name_key
from cfp.base.problems import Finding
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.flow_rows import named_output
from cfp.builtin.iso14067.settlement.settle import settled_study
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.treatment import Recycling
from cfp.model.method import Allocation
from cfp.model.stages import after_gate
from cfp.model.study import Study
from cfp.model.tables.outputs import Output
from cfp.units.conversion import amount_in_unit
from cfp.units.quantity import Quantity
from cfp.units.registry import Unit


def physical_first(allocation: Allocation, outputs: Sequence[Output]) -> Allocation:
    """Warn of economic allocation where mass or a common unit would do.

    It is for a standard that allows allocation by value only as a last resort. Return it from a
    wrapper of `cfp_allocate`: the shares stay as they are, and any warning is added to them.
    """
    if allocation.method != "economic":
        return allocation
    if not _all_convert(outputs, "kg") and not _all_convert(outputs, outputs[0].unit):
        return allocation
    return allocation.noting(
        words.finding(
            "allocation.method", "warning", "rules.not_physical", process=allocation.process
        )
    )


def _all_convert(outputs: Sequence[Output], unit: Unit | str) -> bool:
    return all(output.amount_in(unit) is not None for output in outputs)


def recycled_burden_findings(study: Study) -> Iterator[Finding]:
    """An error for each row of recycling whose recycled content carries part of an earlier life.

    It is for a standard under which recycled material carries its recovery and nothing else. That
    standard declares the rule `route.recycled`.
    """
    for row in study.rows(Recycling):
        if row.recycled_content and row.allocation_factor:
            at = row.at.in_column("allocation_factor")
            yield words.finding("route.recycled", "error", "rules.previous_life", at, name=row.name)


def listed_mass(study: Study, kind: str) -> float:
    """The kg of one kind of flow that enter or leave the plant, as far as their mass is known.

    It is the base for a standard that limits what is cut off by mass: `listed_mass(study,
    "material")`. Rows after the gate and the plant's own products do not count.
    """
    return listed_masses(study).get((kind, None), 0.0)


@cache_per_object
def listed_masses(study: Study) -> dict[tuple[str, str | None], float]:
    """By kind and the key of the product that the rows belong to. None stands for all of them."""
    sums: dict[tuple[str, str | None], float] = collections.defaultdict(float)

    def add(kind: str, row: Flow | Recycling, kg: float | None) -> None:
        sums[kind, None] += kg or 0.0
        sums[kind, name_key(row.product or "")] += kg or 0.0

    for flow in settled_study(study).rows(Flow):
        if after_gate(flow.stage):
            continue
        is_own_product = flow.factor is None and named_output(study, flow) is not None
        if not is_own_product:
            add(flow.kind, flow, flow.amount_in("kg"))
    for recycled in study.rows(Recycling):
        add("material", recycled, amount_in_unit(Quantity(recycled.amount, recycled.unit), "kg"))
    return dict(sums)
