"""Whether the cells' and furnaces' figures are such as smelters have, and agree with flows."""

import math
from collections.abc import Iterator, Mapping, Sequence

import attrs

from cfp.sector import (
    Amount,
    Assessment,
    Compared,
    Examined,
    Finding,
    Intake,
    Output,
    Place,
    Range,
    Study,
)
from cfp_aluminium.carbon import Baking, Calcining, net_anode_per_tonne
from cfp_aluminium.defaults import words
from cfp_aluminium.pfc import effect_minutes
from cfp_aluminium.potlines import Potline, by_process, metal_made_together, metal_of
from cfp_aluminium.products import MATERIALS, materials_of, type_of

_PLANTS = words("labels.plants")
# These ranges are cfp's own. The standard gives none.
_RANGES = {
    "power": Range(12_000, 17_000, "kWh/t", _PLANTS),
    "alumina": Range(1.88, 2.05, "t/t", _PLANTS),
    "net_anode": Range(0.334, 0.50, "t/t", _PLANTS),
    "minutes": Range(0, 2, "min", _PLANTS),
    "overvoltage": Range(0, 50, "mV", _PLANTS),
    "slope": Range(0.02, 0.8, "kg/t", _PLANTS),
    "ovc": Range(0.2, 10, "kg/t", _PLANTS),
    "low_voltage": Range(0, 0.5, "kg/t", _PLANTS),
    "baking": Range(1, 1.15, "t/t", _PLANTS),
    "calcining": Range(1.05, 1.7, "t/t", _PLANTS),
}
_METAL_TOLERANCE = 0.01
# Stocks and rejects let one table's mass of a thing be so many times another's.
_LEAST_RATIO = 0.8
_MOST_RATIO = 1.25
# The anodes in flows over the net consumption, which is without the butts.
_LEAST_OVER_NET = 0.95
_MOST_OVER_NET = 1.6
# How many times too large a figure is for a stray zero, a neighbouring unit or a 万.
_SLIPS = (10, 1000, 10_000, 0.1, 0.001, 0.0001)
_MJ_PER_KWH = 3.6
_KG_PER_TONNE = 1000


def potline_checks(study: Study, intakes: Mapping[str, Intake]) -> Iterator[Finding | Assessment]:
    """Check each potroom's metal, power, alumina, anodes and anode effects."""
    for process, potlines in by_process(study.rows(Potline)).items():
        intake = intakes[process]
        metal = sum(metal_of(row).to("t") for row in potlines)
        made = metal_made_together(study, potlines)
        if made is not None and not math.isclose(made, metal, rel_tol=_METAL_TOLERANCE):
            yield words.finding(
                "plausibility", "warning", "checks.metal", potlines[0].at, metal=metal, made=made
            )
        alumina = materials_of(intake, "alumina")
        yield from _check_use("power", intake.of("electricity"), per=metal * _MJ_PER_KWH)
        yield from _check_use("alumina", alumina, per=metal * _KG_PER_TONNE)
        yield from _compare_anodes(potlines, materials_of(intake, "anode"))
        for row in potlines:
            yield from _check_cell_figures(row)
        basis = words("checks.cells_compared", count=len(potlines))
        yield Assessment.of("plausibility", basis, Examined(len(potlines)))


def _check_range(key: str, value: float | None, at: Place, name: str = "") -> Iterator[Finding]:
    usual = _RANGES[key]
    if value is not None and value not in usual:
        yield usual.finding(value, words(f"labels.range_{key}", name=name), at)


def _check_use(
    key: str, amounts: Sequence[Amount], *, per: float
) -> Iterator[Finding | Assessment]:
    """Check the sum of these rows for a tonne of metal. Dividing by `per` gives the range's unit.

    A warning points at the row in which one slip would explain the sum, or else at the largest.
    """
    if not amounts or not all(amount.value for amount in amounts):
        label = words(f"labels.input_{key}")
        yield Assessment("plausibility", "not_checked", words("checks.not_ranged", what=label))
        return
    usual = _RANGES[key]

    def use_in(amount: Amount) -> float:
        return (amount.value or 0.0) / per

    total_use = sum(map(use_in, amounts))

    def explains_the_sum(amount: Amount) -> bool:
        use = use_in(amount)
        return any(total_use - use + use / times in usual for times in _SLIPS)

    suspects = list(filter(explains_the_sum, amounts)) or amounts
    row = max(suspects, key=use_in).row
    for finding in _check_range(key, total_use, row.at, row.name):
        yield attrs.evolve(finding, effect=abs(1 - total_use / usual.low))


def _check_cell_figures(row: Potline) -> Iterator[Finding]:
    yield from _check_range("net_anode", net_anode_per_tonne(row), row.at)
    yield from _check_range("minutes", effect_minutes(row), row.at)
    if row.aeo:
        yield from _check_range("overvoltage", row.aeo.to("mV"), row.at)
    yield from _check_range("slope", row.slope, row.at)
    yield from _check_range("ovc", row.ovc, row.at)
    if row.low_voltage_cf4:
        kg_per_tonne = row.low_voltage_cf4.to("kg") / metal_of(row).to("t")
        yield from _check_range("low_voltage", kg_per_tonne, row.at)


def _compare_anodes(
    potlines: Sequence[Potline], anodes: Sequence[Amount]
) -> Iterator[Finding | Assessment]:
    consumed = 0.0
    least = 0.0
    most = 0.0
    for row in potlines:
        stated = row.anode_net or row.anode_gross
        if stated is None:
            yield Assessment("tables.agree", "not_checked", words("checks.no_anode_data"))
            return
        if stated.unit.is_like("t"):
            tonnes = stated.to("t")
        else:
            tonnes = stated.to("t/t") * metal_of(row).to("t")
        consumed += tonnes
        if row.anode_net:
            least += tonnes * _LEAST_OVER_NET
            most += tonnes * _MOST_OVER_NET
        else:
            least += tonnes * _LEAST_RATIO
            most += tonnes * _MOST_RATIO
    yield from _compare_with_flows(
        "anodes", anodes, stated=consumed, least=least, most=most, at=potlines[0].at
    )


def _compare_with_flows(
    key: str, amounts: Sequence[Amount], *, stated: float, least: float, most: float, at: Place
) -> Iterator[Finding | Assessment]:
    """Whether flows lists from `least` to `most` tonnes of what the row `at` has `stated`."""
    label = words(f"labels.input_{key}")
    listed = sum(amount.value or 0.0 for amount in amounts) / _KG_PER_TONNE
    if listed <= 0 or not all(amount.value for amount in amounts):
        yield Assessment("tables.agree", "not_checked", words("checks.not_compared", what=label))
        return
    basis = words("checks.compared", what=label, listed=listed, stated=stated)
    yield Assessment.of("tables.agree", basis, Compared(listed, at_least=least, at_most=most))
    if not least <= listed <= most:
        largest = max(amounts, key=lambda amount: amount.value or 0.0).row
        warning = words.finding(
            "tables.agree",
            "warning",
            f"checks.differ_{key}",
            largest.at,
            name=largest.name,
            listed=listed,
            stated=stated,
            other=at,
        )
        yield attrs.evolve(warning, scale=max(1.0, stated / listed))


def furnace_checks(study: Study, intakes: Mapping[str, Intake]) -> Iterator[Finding | Assessment]:
    """Check the yields of baking and calcining, and their masses against flows and outputs."""
    for process, furnaces in by_process(study.rows(Baking)).items():
        yield from _check_baking(furnaces, intakes[process])
    for process, kilns in by_process(study.rows(Calcining)).items():
        yield from _check_calcining(kilns, intakes[process])
    # This verdict stands only if no comparison gave one.
    yield Assessment("tables.agree", "not_applicable", words("checks.no_tables"))


def _check_baking(furnaces: list[Baking], intake: Intake) -> Iterator[Finding | Assessment]:
    for row in furnaces:
        # A furnace that a draft assumed has a finding of its own.
        if not row.derivation:
            yield from _check_range("baking", row.green.to("t") / row.baked.to("t"), row.at)
    baked = sum(row.baked.to("t") for row in furnaces)
    anodes = [output for output in intake.outputs if type_of(output) == "anode"]
    yield from _compare_with_outputs("baked", anodes, stated=baked, at=furnaces[0].at)


def _check_calcining(kilns: list[Calcining], intake: Intake) -> Iterator[Finding | Assessment]:
    for row in kilns:
        yield from _check_range("calcining", row.green.to("t") / row.calcined.to("t"), row.at)
    at = kilns[0].at
    fed = sum(row.green.to("t") for row in kilns)
    bought = materials_of(intake, "green_coke") or materials_of(intake, "coke")
    yield from _compare_with_flows(
        "coke", bought, stated=fed, least=fed * _LEAST_RATIO, most=fed * _MOST_RATIO, at=at
    )
    calcined = sum(row.calcined.to("t") for row in kilns)
    coke = [output for output in intake.outputs if MATERIALS.of_name(output.product) == "coke"]
    yield from _compare_with_outputs("calcined", coke, stated=calcined, at=at)


def _compare_with_outputs(
    key: str, outputs: list[Output], *, stated: float, at: Place
) -> Iterator[Finding | Assessment]:
    """Whether these outputs weigh about the tonnes that the row `at` has `stated`."""
    made = sum(output.amount_in("t") or 0.0 for output in outputs)
    if not made:
        return
    label = words(f"labels.output_{key}")
    basis = words("checks.compared", what=label, listed=made, stated=stated)
    ratio = stated / made
    evidence = Compared(ratio, at_least=_LEAST_RATIO, at_most=_MOST_RATIO)
    yield Assessment.of("tables.agree", basis, evidence)
    if not _LEAST_RATIO <= ratio <= _MOST_RATIO:
        yield words.finding(
            "tables.agree",
            "warning",
            "checks.differ_made",
            at,
            what=label,
            stated=stated,
            made=made,
        )
