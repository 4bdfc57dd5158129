"""Whether freight and disposal cover the mass that comes to the plant and leaves it."""

import collections
from collections.abc import Iterator, Mapping

import attrs

from cfp.base.columnar import distinct, having, where
from cfp.base.figures import percent
from cfp.base.names import name_key
from cfp.base.problems import Finding
from cfp.base.text import first_few
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.intake import Amount, Intake, kg_of, known_sum
from cfp.builtin.iso14067.checks.norms import Outcome, Range, norms_of, stated
from cfp.builtin.iso14067.checks.row_types import GAS
from cfp.builtin.iso14067.checks.verdict_evidence import left_open, on_evidence
from cfp.builtin.iso14067.tables.flows import Flow, Transport
from cfp.builtin.iso14067.tables.treatment import Recycling
from cfp.model.checklist import Assessment, Compared
from cfp.model.inventory import Inventory
from cfp.model.stages import iso_stage, stage_label
from cfp.model.study import Study
from cfp.model.tables.outputs import Output
from cfp.units.conversion import measure

_LEAST_COVERED = 0.5
_WHOLE = 0.95
"""From this share on, rows cover all of a mass. Between the two, that is not shown."""
_MOST_LEGS = 6.0
"""One load may go by lorry, train and ship, with its packaging, and count once for each."""
_ENOUGH_HAULED = 0.8
_PIPED = vocabulary.term("goods.piped")


def leaving_mass(output: Output, used: Mapping[str, float]) -> float | None:
    """The kg of a product that the plant does not use itself. Energy has none."""
    left = max(0.0, 1 - used.get(output.product, 0.0) / output.amount)
    if left < 1e-9 or output.unit.is_like("MJ"):
        return 0.0
    kg = kg_of(output)
    return kg and kg * left


def _carried(study: Study, row: Flow | Transport) -> float | None:
    product = study.output(row.name)
    return measure(row.quantity, "kg", (*row.bridges(), *(product.bridges() if product else ())))


def later_stage_checks(study: Study, used: Mapping[str, float]) -> Iterator[Outcome]:
    groups: dict[tuple[str, str], list[Flow | Transport]] = collections.defaultdict(list)
    for trip in study.rows(Transport):
        if iso_stage(trip.stage) == "distribution":
            groups[name_key(trip.process), "distribution"].append(trip)
    for flow in having(study.rows(Flow), "stage"):
        if flow.stage and flow.kind == "waste" and iso_stage(flow.stage) == "end_of_life":
            groups[name_key(flow.process), "end_of_life"].append(flow)
    recycled = any(row.recycling_rate is not None for row in study.rows(Recycling))
    chosen = study.settings.stages
    for (process, stage), rows in groups.items():
        if (chosen and stage not in map(iso_stage, chosen)) or (
            recycled and stage == "end_of_life"
        ):
            continue
        if all(row.product for row in rows):
            own: dict[Output | None, list[Flow | Transport]] = collections.defaultdict(list)
            for row in rows:
                own[study.output(row.product or "")].append(row)
            for output, its_rows in own.items():
                yield _covered(study, stage, its_rows, (output,) if output else (), used)
        else:
            yield _covered(study, stage, rows, study.outputs_of(process), used)


def _covered(
    study: Study,
    stage: str,
    rows: list[Flow | Transport],
    outputs: tuple[Output, ...],
    used: Mapping[str, float],
) -> Outcome:
    masses = [_carried(study, row) for row in rows]
    leaving = [leaving_mass(output, used) for output in outputs]
    whole = sum(
        (kg or 0.0) * (1 - (output.used_up or 0.0) * (stage == "end_of_life"))
        for kg, output in zip(leaving, outputs, strict=True)
    )
    label = stage_label(stage)
    if None in masses or None in leaving or not any(leaving):
        return stated("boundary.covered", "not_checked", "covered_unknown", stage=label)
    covered, gross = sum(filter(None, masses)), sum(filter(None, leaving))
    if whole * _LEAST_COVERED <= covered <= gross * _MOST_LEGS:
        evidence = Compared(covered / 1000, at_least=whole / 1000 * _WHOLE)
        values = {"stage": label, "covered": covered / 1000, "leaving": whole / 1000}
        return on_evidence("boundary.covered", "covered", evidence, **values)
    row = max(zip(rows, masses, strict=True), key=lambda pair: pair[1] or 0.0)[0]
    is_short = covered < whole
    return words.finding(
        "boundary.covered",
        "warning",
        f"checks.covers_{'little' if is_short else 'much'}",
        row.at,
        stage=label,
        name=row.name,
        covered=covered / 1000,
        leaving=(whole if is_short else gross) / 1000,
        share=percent(covered / (whole if is_short else gross)),
    )


def inbound_checks(
    study: Study, intakes: Mapping[str, Intake], inventory: Inventory
) -> Iterator[Outcome]:
    chosen = study.settings.stages
    if chosen and not {"raw_materials", "raw_transport"} & set(map(iso_stage, chosen)):
        yield stated("transport.inbound", "not_applicable", "inbound_outside")
        return
    trips = [t for t in study.rows(Transport) if iso_stage(t.stage).startswith("raw_")]
    bought = [a for intake in intakes.values() for a in intake.of("material") if a.source is None]
    hauled = [_carried(study, trip) for trip in trips]
    whole = known_sum(bought)
    if trips and whole and all(amount.value for amount in bought):
        yield from _too_much_freight(trips, hauled, whole + _fuel_kg(intakes))
    lacking = _without_transport(study, bought, trips, inventory)
    keys = {name_key(amount.row.name) for amount in bought} if trips else set()
    spare = [kg for t, kg in zip(trips, hauled, strict=True) if name_key(t.name) not in keys]
    kg = known_sum(lacking)
    if whole and not trips:
        yield from _distances_of_zero(bought, whole, inventory)
    if not bought:
        yield stated("transport.inbound", "not_applicable", "inbound_none")
    elif not lacking:
        yield stated("transport.inbound", "met", "inbound", count=len(bought))
    elif spare and None not in spare and sum(filter(None, spare)) >= kg * _ENOUGH_HAULED:
        carried = sum(filter(None, spare)) / 1000
        evidence = Compared(carried, at_least=kg / 1000 * _WHOLE)
        values = {"carried": carried, "bought": kg / 1000}
        yield on_evidence("transport.inbound", "inbound_by_mass", evidence, **values)
    elif None in spare:
        yield stated("transport.inbound", "not_checked", "inbound_unknown")
    else:
        masses: dict[str, float] = collections.defaultdict(float)
        for row, value, _ in lacking:
            masses[row.name] += value or 0.0
        names = sorted(masses, key=lambda name: -masses[name])
        largest = max(
            (amount for amount in lacking if amount.row.name == names[0]),
            key=lambda amount: amount.value or 0.0,
        )
        is_much = kg >= whole * norms_of(study).unhauled
        freight = where(inventory.lines, "category", ["transport"])
        is_any = bool(trips) or any(iso_stage(line.stage).startswith("raw_") for line in freight)
        # With none at all, the empty stage is the warning, unless the sector asks for more.
        is_warned = is_much and (is_any or study.standard.norms is not None)
        found = words.finding(
            "transport.inbound",
            "warning" if is_warned else "note",
            "checks.no_inbound",
            largest.row.at.in_column("distance"),
            names=first_few(names),
            share=percent(kg / whole) if whole else "—",
        )
        # It concerns the whole plant, and so also the products that do not draw on that row.
        yield from (found, attrs.evolve(found, at=None))
        if is_much or not all(amount.value for amount in lacking):
            yield Assessment("transport.inbound", "not_met")
        else:
            hauled_share = 1 - kg / whole
            enough = Compared(hauled_share, at_least=1 - norms_of(study).unhauled)
            yield on_evidence(
                "transport.inbound", "inbound_nearly", enough, share=percent(hauled_share)
            )


def _distances_of_zero(
    bought: list[Amount], whole: float, inventory: Inventory
) -> Iterator[Assessment]:
    """A supplier's own figure may include delivery. A published one ends at the supplier's gate."""
    flows = (amount.row for amount in bought if isinstance(amount.row, Flow))
    rows = {id(row) for row in flows if row.distance is not None and not row.distance.value}
    if not rows:
        return
    published = {
        id(line.row)
        for line in where(inventory.lines, "category", ["material"])
        if id(line.row) in rows and line.factor.provenance in ("library", "pack")
    }
    unhauled = [amount for amount in bought if id(amount.row) in published]
    share = known_sum(unhauled) / whole
    if share > _LEAST_COVERED:
        at = max(unhauled, key=lambda amount: amount.value or 0.0).row.at.in_column("distance")
        yield left_open(
            "transport.inbound", "not_checked", "inbound_at_zero", at, share=percent(share)
        )


def _fuel_kg(intakes: Mapping[str, Intake]) -> float:
    return sum(i.total("carbonate") + i.total("fuel") / 10 for i in intakes.values())


def _too_much_freight(
    trips: list[Transport], hauled: list[float | None], whole: float
) -> Iterator[Finding]:
    usual = Range(0, _MOST_LEGS, "t/t", words("sizes.for_legs"))
    if (ratio := sum(filter(None, hauled)) / whole) not in usual:
        trip = max(zip(trips, hauled, strict=True), key=lambda pair: pair[1] or 0.0)[0]
        subject = words("sizes.inbound", name=trip.name)
        yield usual.finding(ratio, subject, trip.at, "transport.inbound")


def _without_transport(
    study: Study, bought: list[Amount], trips: list[Transport], inventory: Inventory
) -> list[Amount]:
    """Not what comes by pipe, is bought by value, or has no burden because it is reused on site."""
    named = {name_key(trip.name) for trip in trips}
    exempt = {
        name
        for name in {amount.row.name for amount in bought}
        if name_key(name) in named or _PIPED.find(name)
    }
    settled = set(map(id, having(study.rows(Flow), "distance")))
    if not all(factor.quantity.value for factor in distinct(inventory.lines, "factor")):
        settled |= {id(line.row) for line in inventory.lines if not line.factor.quantity.value}
    if exempt or settled:
        bought = [a for a in bought if a.row.name not in exempt and id(a.row) not in settled]
    return [amount for amount in bought if amount.value or _is_goods(amount)]


def _is_goods(amount: Amount) -> bool:
    unit = amount.row.unit
    is_piped = unit.is_like("m3") and GAS.find(amount.row.name)
    return not is_piped and any(map(unit.is_like, ("pcs", "m", "m2", "m3")))
