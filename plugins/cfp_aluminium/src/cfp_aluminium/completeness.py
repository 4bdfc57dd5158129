"""Clause 5.3.2.3: whether each process lists, once, the inputs and emissions that it must have."""

from collections.abc import Iterator, Mapping

import attrs

from cfp.sector import (
    Assessment,
    Examined,
    Finding,
    Flow,
    Footprint,
    Intake,
    Level,
    Need,
    Output,
    Phrase,
    Quoted,
    Study,
    Verdict,
    gases_of,
    name_key,
    settled_study,
)
from cfp_aluminium.carbon import Baking, Calcining
from cfp_aluminium.defaults import vocabulary, words
from cfp_aluminium.norms import is_metal
from cfp_aluminium.potlines import Potline, by_process
from cfp_aluminium.products import MATERIALS, PASTE, materials_of, stated_type, type_of

_RULE = "process.complete"
_PFC = {"CF4", "C2F6"}
_CELL_GASES = {*_PFC, "CO2"}
_OTHER_FEED = vocabulary.term("smelting.other_feed")
# So many MJ of fuel for a kg of metal show a power plant that is entered within the electrolysis.
_POWER_PLANT_FUEL = 80


def completeness_checks(
    study: Study, intakes: Mapping[str, Intake]
) -> Iterator[Finding | Assessment]:
    """Check each process as the potroom, anode plant or refinery that its rows show it to be."""
    potrooms = by_process(study.rows(Potline))
    # The furnace that a draft assumes counts what calcining loses too.
    assumed_furnaces = {name_key(row.process) for row in study.rows(Baking) if row.derivation}
    gas_rows = by_process(filter(_is_cell_gas, settled_study(study).rows(Flow)))
    has_refinery = False
    for process, intake in intakes.items():
        rows = gas_rows.get(process, [])
        gases = {gas for row in rows for gas in gases_of(row.name)}
        product_types = set(map(type_of, intake.outputs))
        if process in potrooms:
            yield from _check_electrolysis(study, intake, rows)
        elif _seems_to_smelt(intake) and not gases & _PFC:
            is_stated = _has_stated_type(intake, "alumina")
            yield from _missing_table("checks.no_potline", "error", intake, is_stated=is_stated)
        elif "anode" in product_types and not materials_of(intake, "anode"):
            yield from _check_anode_plant(study, intake, is_measured=bool(gases))
        elif "alumina" in product_types and not materials_of(intake, "alumina"):
            has_refinery = True
        if not (gases or process in potrooms or process in assumed_furnaces):
            yield from _check_calcining(study, intake)
    if has_refinery:
        yield from _check_refinery(study, list(intakes.values()))
    # This verdict stands only if none of the checks above gave one.
    yield Assessment(_RULE, "not_applicable", words("checks.no_such_process"))
    yield from _assess_cell_methods(len(potrooms))


def _is_cell_gas(row: Flow) -> bool:
    return row.kind == "emission" and not _CELL_GASES.isdisjoint(gases_of(row.name))


def _assess_cell_methods(potrooms: int) -> Iterator[Assessment]:
    for rule, basis in (("anode.data", "checks.anode_data"), ("pfc.method", "checks.pfc_method")):
        key = basis if potrooms else "checks.no_cells"
        yield Assessment.of(rule, words(key), Examined(potrooms), otherwise="not_applicable")


def _check_electrolysis(
    study: Study, intake: Intake, gas_rows: list[Flow]
) -> Iterator[Finding | Assessment]:
    power_plant_fuel = (intake.made or 0.0) * _POWER_PLANT_FUEL
    makes_its_power = intake.of("fuel") and intake.total("fuel") >= power_plant_fuel
    if not makes_its_power:
        yield from Need(words("labels.input_power"), kinds=("electricity",)).check(study, intake)
    alumina = _material_need("alumina", types=("alumina",), least=1.0)
    anodes = _material_need("anodes", types=("anode", "coke", "green_coke"), least=0.2)
    yield from alumina.check(study, intake)
    yield from anodes.check(study, intake)
    # The potlines count these gases already.
    for row in gas_rows:
        yield words.finding(_RULE, "warning", "checks.twice", row.at, name=row.name)


def _seems_to_smelt(intake: Intake) -> bool:
    """Whether it takes alumina, and makes metal or something that no name or column tells."""
    alumina = materials_of(intake, "alumina")
    if not alumina:
        return False
    types = {stated_type(output) or MATERIALS.of_name(output.product) for output in intake.outputs}
    alumina_kg = sum(amount.value or 0.0 for amount in alumina)
    return "metal" in types or (types == {None} and alumina_kg >= (intake.made or 0.0))


def _check_anode_plant(
    study: Study, intake: Intake, *, is_measured: bool
) -> Iterator[Finding | Assessment]:
    anodes = [output for output in intake.outputs if type_of(output) == "anode"]
    if not any(amount.source for amount in intake.of("material")):
        coke = _material_need("coke", types=("coke", "green_coke"), least=0.3)
        yield from coke.check(study, intake)
    # Paste is baked in the cell, and so needs no furnace.
    is_paste = all(PASTE.find(output.product) for output in anodes)
    if study.rows(Baking) or is_measured or is_paste:
        yield Assessment.of(_RULE, words("checks.has_baking"), Examined(len(anodes)))
    else:
        is_stated = any(map(stated_type, anodes))
        yield from _missing_table("checks.no_baking", "error", intake, is_stated=is_stated)


def _check_calcining(study: Study, intake: Intake) -> Iterator[Finding]:
    if materials_of(intake, "green_coke") and not study.rows(Calcining):
        is_stated = _has_stated_type(intake, "green_coke")
        level: Level = "error" if is_stated else "warning"
        yield from _missing_table("checks.no_calcining", level, intake, is_stated=is_stated)


def _check_refinery(study: Study, plant: list[Intake]) -> Iterator[Finding | Assessment]:
    yield from Need(words("labels.input_heat"), kinds=("fuel", "heat")).check(study, plant)
    materials = (amount for intake in plant for amount in intake.of("material"))
    if not any(_OTHER_FEED.find(amount.row.name) for amount in materials if not amount.source):
        yield from _material_need("bauxite", types=("bauxite",), least=1.0).check(study, plant)


def _material_need(name: str, *, types: tuple[str, ...], least: float) -> Need:
    return Need(words(f"labels.input_{name}"), types=MATERIALS, of=types, least=least)


def _has_stated_type(intake: Intake, material_type: str) -> bool:
    return any(MATERIALS.stated(amount.row) for amount in materials_of(intake, material_type))


def _missing_table(key: str, level: Level, intake: Intake, *, is_stated: bool) -> Iterator[Finding]:
    """The finding for each of the process's products. It says so if it rests on a name alone."""
    process: Phrase = intake.process
    if not is_stated:
        process = words("labels.by_name", what=process)
    finding = words.finding(_RULE, level, key, intake.outputs[0].at, process=process)
    for output in intake.outputs:
        yield attrs.evolve(finding, via=output.at)


def product_checks(footprint: Footprint) -> Iterator[Finding | Assessment]:
    """Check one product's period (7.1.1) and scope (5.2), and that metal bears its cells' gases."""
    study = footprint.study
    output = footprint.output
    period = study.settings.period
    if period is not None and not period.is_calendar_year:
        at = study.settings.at.in_column("period")
        yield words.finding("period", "warning", "checks.year", at, period=str(period))
    if not is_metal(study, output):
        yield from _check_scope(output, type_of(output))
        return
    yield from _check_scope(output, "metal")
    if _lacks_cell_gases(footprint):
        yield words.finding(_RULE, "warning", "checks.no_cell_gases", output.at)


def _lacks_cell_gases(footprint: Footprint) -> bool:
    rows = [part.line.row for part in footprint.lines]
    if "CF4" in footprint.gases or any(isinstance(row, Potline) for row in rows):
        return False
    # Bought metal has the cells' emissions in its factor. With alumina it is an error already.
    bought = {MATERIALS.of(row) for row in rows if getattr(row, "kind", "") == "material"}
    return not bought & {"metal", "alumina"}


def _check_scope(output: Output, product_type: str) -> Iterator[Finding | Assessment]:
    rule = "product.scope"
    if product_type == "other":
        yield words.finding(rule, "note", "checks.scope", output.at, name=output.product)
        verdict: Verdict = "not_met" if stated_type(output) else "not_checked"
        yield Assessment(rule, verdict)
        return
    label = words(f"labels.material_{product_type}")
    if not stated_type(output):
        label = words("labels.by_name", what=label)
    yield Assessment.of(rule, words("checks.product_is", what=label), Quoted(label))
