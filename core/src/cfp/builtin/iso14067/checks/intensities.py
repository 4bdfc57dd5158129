"""Whether a process, and the plant, use a usual amount for each tonne that they make."""

import collections
import functools
from collections.abc import Iterator, Mapping, Sequence

from cfp.base.problems import Finding, Place
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.intake import Amount, Intake
from cfp.builtin.iso14067.checks.norms import Outcome, Range, norms_of, stated
from cfp.builtin.iso14067.checks.plastics import plastics_ranges
from cfp.builtin.iso14067.checks.row_bounds import power_findings
from cfp.builtin.iso14067.checks.row_types import PRECIOUS
from cfp.builtin.iso14067.checks.utility_bounds import bound_checks, states_its_use
from cfp.builtin.iso14067.checks.whole_plant import works_of
from cfp.builtin.iso14067.tables.treatment import Wastewater, cubic_metres
from cfp.model.inventory import Line
from cfp.model.study import Study
from cfp.units.quantity import Quantity

_KINDS = {
    "electricity": ("electricity",),
    "heat": ("heat", "fuel"),
    "steam": ("heat",),
    "water": ("water",),
    "waste": ("waste",),
}
_ENERGY = ("electricity", "heat", "steam")
_AIR = vocabulary.term("goods.compressed_air")
_MOST_PRECIOUS_KG = 50_000
_YIELD = 1.5
"""A wrong output would put every intensity out. Materials over this stand in for it."""

_Use = tuple[str, Place, float]


def intensity_checks(
    study: Study,
    intakes: Mapping[str, Intake],
    utilities: set[str],
    goods: float | None,
    plastics: set[str],
    used: Mapping[str, float],
    lines: Sequence[Line],
) -> Iterator[Outcome]:
    """`goods` is the kg that leave the plant."""
    norms = norms_of(study)
    making = [intake for key, intake in intakes.items() if key not in utilities]
    kinds = collections.Counter(kind for intake in making for kind in intake.kinds)
    metered = {key: max(kinds[kind] for kind in own) for key, own in _KINDS.items()}
    of_plant = norms.plant(study) or {}
    # A plant with one meter enters all of its use under any one process.
    has_one_meter = metered["electricity"] == 1 and len(making) > 1
    only_of_plant = {"electricity"} & of_plant.keys() if has_one_meter and goods else set()
    bounded = set(of_plant)  # What a sector has ranges for needs no general bound.
    results: list[Finding | None] = []
    for process, intake in intakes.items():
        if process in utilities or (len(intake.kinds) == 1 and "material" in intake.kinds):
            continue
        ranges = norms.process(study, intake) or {}
        bounded.update(ranges)
        ranges = ranges or _general_ranges(intake, works_plastics=process in plastics)
        for key in ranges:
            if key in _KINDS and key not in only_of_plant and not states_its_use(intake, key):
                whole_plant = goods if metered[key] == 1 else None
                results += _of_process(intake, key, ranges[key], whole_plant)
    compared = len(results) + (len(of_plant) if goods else 0)
    results += _plant_findings(study, of_plant, list(intakes.values()), making, goods)
    if works := works_of(making, used, goods):
        general = list(bound_checks(works, bounded, lines))
        compared += len(general)
        results += [*general, *power_findings(study, works)]
    found: dict[Place | None, Finding] = {}
    for finding in filter(None, results):
        found.setdefault(finding.at, finding)
    yield from found.values()
    yield from _compressors(intakes)
    if compared:
        yield stated("plausibility", "met", "intensities", count=compared)
    elif study.standard.norms is not None:
        yield stated("plausibility", "not_checked", "intensities_none")


def _general_ranges(intake: Intake, *, works_plastics: bool) -> Mapping[str, Range]:
    """One step may take far more for its mass than a whole plant, whose bounds are closer."""
    if works_plastics:
        return plastics_ranges(intake)
    if not intake.total("material") or _is_precious(intake):
        return {}
    return _any_process()


@functools.cache
def _any_process() -> Mapping[str, Range]:
    anything = words("sizes.any_process")
    return {
        "electricity": Range(0, 500, "kWh/kg", anything),
        "heat": Range(0, 5000, "MJ/kg", anything),
        "water": Range(0, 10_000, "t/t", anything),
    }


def _of_process(
    intake: Intake, key: str, usual: Range, whole_plant: float | None
) -> Iterator[Finding | None]:
    """A finding or None, if there is anything to compare. Its rows may serve the `whole_plant`."""
    made, taken = intake.made, intake.total("material")
    if made and (amounts := intake.of(*_KINDS[key])):
        masses = min(made, taken or made), made, max(made, taken / _YIELD, whole_plant or 0.0)
        who = words("sizes.process", name=intake.process)
        yield next(_judged(key, usual, amounts, masses, who), None)


def _is_precious(intake: Intake) -> bool:
    """Gold, gems and chips take thousands of kWh for a kilogram, and no plant makes much."""
    is_little = (intake.made or 0.0) < _MOST_PRECIOUS_KG
    return is_little and bool(PRECIOUS.find(intake.outputs[0].product))


def _plant_findings(
    study: Study,
    ranges: Mapping[str, Range],
    every: list[Intake],
    making: list[Intake],
    goods: float | None,
) -> Iterator[Finding]:
    if goods and ranges:
        bought = sum(a.value or 0.0 for i in making for a in i.of("material") if a.source is None)
        masses = min(goods, bought or goods), goods, max(goods, bought / _YIELD)
        for key, usual in ranges.items():
            yield from _of_plant(study, key, usual, every, masses)


def _compressors(intakes: Mapping[str, Intake]) -> Iterator[Finding]:
    usual = Range(0, 0.6, "kWh/m3", words("sizes.for_air"))
    for intake in intakes.values():
        air, *others = intake.outputs
        if (
            not others
            and "electricity" in intake.kinds
            and air.unit.is_like("m3")
            and _AIR.find(air.product)
        ):
            value = intake.total("electricity") / 3.6 / air.quantity.to("m3")
            if value not in usual:
                row = max(intake.of("electricity"), key=lambda amount: amount.value or 0.0).row
                yield usual.finding(value, words("sizes.air", name=air.product), row.at)


def _of_plant(
    study: Study, key: str, usual: Range, every: list[Intake], masses: tuple[float, float, float]
) -> Iterator[Finding]:
    plant = words("sizes.plant")
    if key == "cod":
        rows = study.rows(Wastewater)
        loads = [(r.process, r.at, cubic_metres(r) * r.cod_in.to("kg/m3")) for r in rows]
        return _compared(key, usual, loads, masses, plant)
    amounts = [amount for intake in every for amount in intake.of(*_KINDS[key])]
    # Own power counts where it is used. Own heat or treatment would count a second time.
    kept = [amount for amount in amounts if amount.source is None or key == "electricity"]
    return _judged(key, usual, kept, masses, plant)


def _judged(
    key: str, usual: Range, amounts: list[Amount], masses: tuple[float, float, float], who: Phrase
) -> Iterator[Finding]:
    uses = [(row.name, row.at, value) for row, value, _ in amounts if value]
    least, made, most = masses
    # With a row of unknown size, the sum can be shown too high but never too low.
    return _compared(key, usual, uses, (least if len(uses) == len(amounts) else 0, made, most), who)


def _compared(
    key: str, usual: Range, uses: Sequence[_Use], masses: tuple[float, float, float], who: Phrase
) -> Iterator[Finding]:
    least, made, most = masses
    unit = "MJ/kg" if key in _ENERGY else "kg/kg"
    whole = Quantity.of(sum(value for _, _, value in uses), unit).to(usual.unit)
    if whole > 0 and (whole / most > usual.high or (least and whole / least < usual.low)):
        name, at, _ = max(uses, key=lambda use: use[2])
        subject = words("sizes.intensity", what=words(f"sizes.of_{key}"), who=who, name=name)
        yield usual.finding(whole / made, subject, at)
