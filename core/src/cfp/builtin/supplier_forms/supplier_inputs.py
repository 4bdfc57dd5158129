"""Part B of the form: the energy and materials that go into the supplier's product."""

import math
import re

import attrs

from cfp.base.figures import figure
from cfp.base.names import name_key
from cfp.base.problems import Finding, Level, Place, Problem, StudyError
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.inventory.fuels import fuel_of
from cfp.builtin.supplier_forms.form_header import remark
from cfp.builtin.supplier_forms.form_labels import (
    PRINTED_UNITS,
    Carrier,
    Field,
    Listing,
    label,
    labelled,
)
from cfp.builtin.supplier_forms.returned_form import Answers, Entry
from cfp.builtin.supplier_forms.typed_figures import amount_used, in_cell, says_none, typed_figure
from cfp.model.choices import KIND, Kind
from cfp.model.library import Library
from cfp.units.quantity import Quantity
from cfp.units.registry import parse_unit

_TOTAL = vocabulary.term("sums.any")
_PART = vocabulary.term("counting.part")
_PASSED_ON = vocabulary.term("counting.passed_on")
_RESTATED = vocabulary.term("counting.restated")
_POWER = vocabulary.term("supplier_form.power")
_HEAT = vocabulary.term("supplier_form.heat")
_WATER = vocabulary.term("supplier_form.water")
_RELEASES_CO2 = vocabulary.term("supplier_form.releases_co2")
_PRESSURE = re.compile(r"(?i)\d+(\.\d+)? ?(mpa|kpa|bar)")
_TEMPERATURE = re.compile(r"(\d+(\.\d+)?) ?(℃|°C)")
_CARRIER_KINDS: dict[Carrier, Kind] = {Carrier.ELECTRICITY: "electricity", Carrier.STEAM: "heat"}
_LEAST_INPUT, _MOST_INPUT = 0.8, 30.0
"""Materials over product, by mass. Beyond these, some are missing or the amounts are a year's."""


@attrs.frozen(kw_only=True)
class Input:
    """One thing that the supplier uses, in the amount that goes into the recipe's basis."""

    kind: Kind
    name: str
    """As cfp looks it up."""
    label: Phrase
    amount: Quantity
    at: Place
    cells: dict[str, str] = attrs.Factory(dict)
    """Further cells of its row of flows, such as the pressure of steam."""


@attrs.frozen(kw_only=True)
class Recipe:
    basis: Quantity
    inputs: tuple[Input, ...]
    remarks: tuple[Finding, ...]
    leaves_out: Phrase = ""

    def mass_share(self, material: Input) -> float | None:
        """Of all its materials. None for one that is not given by mass."""
        if not material.amount.unit.is_like("kg"):
            return None
        return material.amount.to("kg") / _mass(self.inputs, "material")


def has_recipe(answers: Answers) -> bool:
    return any(entry.amount and not says_none(entry.amount) for entry in answers.entries)


def read_recipe(answers: Answers, library: Library) -> Recipe:
    basis = _basis(answers)
    inputs: list[Input] = []
    remarks: list[Finding] = []
    problems: list[Problem] = []
    process = answers.figures.get(Field.PROCESS_CO2)
    for entry in (*answers.entries, *([process] if process and process.amount else [])):
        try:
            if _counts(entry, remarks):
                inputs.append(_input(entry, answers, basis, library, remarks))
        except StudyError as error:
            problems += error.problems
    if problems := problems or _missing_parts(answers, inputs, basis):
        raise StudyError(problems)
    used = tuple(one for one in inputs if one.amount.value)
    if not (process and process.amount):
        remarks += [
            remark("warning", "no_process_co2", one.at, name=one.label)
            for one in used
            if one.kind == "material" and _RELEASES_CO2.find(one.name)
        ]
    leaves_out = _check_mass(used, basis, answers, remarks)
    return Recipe(basis=basis, inputs=used, remarks=tuple(remarks), leaves_out=leaves_out)


def _basis(answers: Answers) -> Quantity:
    entry = answers.figures.get(Field.BASIS)
    at = answers.cell(Field.BASIS).at
    if entry is None or not entry.amount:
        raise words.refusal("asking.no_basis", at)
    typed = typed_figure(entry, answers)
    if not typed.value or not typed.unit:
        raise words.refusal("asking.no_basis", at)
    with in_cell(at):
        return Quantity(typed.value, parse_unit(typed.unit))


def _counts(entry: Entry, remarks: list[Finding]) -> bool:
    name = entry.name.text
    if says_none(entry.name) and not entry.amount:
        return False
    if not name:
        raise words.refusal("asking.no_name", entry.name.at, value=entry.amount.text)
    if not entry.amount:
        raise words.refusal("asking.no_amount", entry.amount.at, name=name)
    if says_none(entry.amount):
        return False
    if entry.note:
        remarks.append(remark("note", "supplier_says", entry.amount.at, text=entry.note))
    is_own_label = labelled(name) is not None
    if not is_own_label and any(t.find(name) for t in (_TOTAL, _PART, _PASSED_ON, _RESTATED)):
        level: Level = "note" if _TOTAL.whole(name) else "warning"
        remarks.append(remark(level, "not_an_input", entry.name.at, name=name))
        return False
    return True


def _input(
    entry: Entry, answers: Answers, basis: Quantity, library: Library, remarks: list[Finding]
) -> Input:
    printed = labelled(entry.name.value)
    is_printed = isinstance(printed, Carrier | Field)
    printed_unit = PRINTED_UNITS.get(printed, "") if isinstance(printed, Carrier | Field) else ""
    amount = amount_used(entry, answers, basis, printed_unit)
    at = entry.amount.at
    if printed is Field.PROCESS_CO2:
        return Input(kind="emission", name="CO2", label=label(printed), amount=amount, at=at)
    name = entry.name.text
    shown: Phrase = name
    if isinstance(printed, Carrier):
        kind = _CARRIER_KINDS.get(printed, "fuel")
        shown = label(printed)
        name = shown.zh
    else:
        kind = _kind(entry, amount, library)
    if not is_printed and (kind in ("electricity", "heat") or _is_out_of_place(kind, entry)):
        remarks.append(remark("note", f"taken_as_{kind}", entry.name.at, name=name))
    if kind == "heat":
        state = _steam_state(entry, amount)
        steam = label(Carrier.STEAM).zh
        return Input(kind=kind, name=steam, label=shown, amount=amount, at=at, cells=state)
    if kind in ("electricity", "water"):
        # Whatever the supplier calls it, it takes the default: a claim needs papers.
        name = str(KIND.label(kind))
    return Input(kind=kind, name=name, label=shown, amount=amount, at=at)


def _kind(entry: Entry, amount: Quantity, library: Library) -> Kind:
    name = name_key(entry.name.text)
    is_energy = amount.unit.is_like("kWh")
    if is_energy and _POWER.find(name):
        return "electricity"
    if _HEAT.whole(name):
        return "heat"
    if _WATER.whole(name):
        return "water"
    if entry.listing is Listing.ENERGY or fuel_of(library, entry.name.text):
        return "fuel"
    return "material"


def _is_out_of_place(kind: Kind, entry: Entry) -> bool:
    return kind == "fuel" and entry.listing is Listing.MATERIALS


def _steam_state(entry: Entry, amount: Quantity) -> dict[str, str]:
    if not amount.unit.is_like("kg"):
        return {}
    pressure = _PRESSURE.search(entry.note)
    if pressure is None:
        raise words.refusal("asking.steam_by_mass", entry.amount.at)
    state = {"pressure": pressure[0]}
    if temperature := _TEMPERATURE.search(entry.note):
        state["temperature"] = f"{temperature[1]} °C"
    return state


def _missing_parts(answers: Answers, inputs: list[Input], basis: Quantity) -> list[Problem]:
    """Half of a recipe would give a factor that is far too low. A written "none" is an answer."""
    kinds = {one.kind for one in inputs if one.amount.value}
    denied = {
        entry.listing
        for entry in answers.entries
        if says_none(entry.name) or (entry.amount and says_none(entry.amount))
    }
    problems = []
    if not kinds & {"electricity", "heat", "fuel"}:
        at = answers.headings.get(Listing.ENERGY, answers.at)
        problems.append(words.problem("asking.no_energy", at))
    is_goods = not basis.unit.is_like("GJ")
    if is_goods and not kinds & {"material", "water"} and Listing.MATERIALS not in denied:
        at = answers.headings.get(Listing.MATERIALS, answers.at)
        problems.append(words.problem("asking.no_materials", at))
    return problems


def _mass(inputs: tuple[Input, ...], *kinds: Kind) -> float:
    weighed = (one for one in inputs if one.kind in kinds and one.amount.unit.is_like("kg"))
    return math.fsum(one.amount.to("kg") for one in weighed)


def _check_mass(
    inputs: tuple[Input, ...], basis: Quantity, answers: Answers, remarks: list[Finding]
) -> Phrase:
    """Gives what the factor must be said to leave out."""
    materials = [one for one in inputs if one.kind == "material"]
    if not basis.unit.is_like("kg") or not all(one.amount.unit.is_like("kg") for one in materials):
        return ""
    at = answers.headings.get(Listing.MATERIALS, answers.at)
    made = basis.to("kg")
    values = {"mass": figure(_mass(inputs, "material")), "basis": str(basis)}
    if _mass(inputs, "material") > _MOST_INPUT * made:
        raise words.refusal("asking.too_much_material", answers.cell(Field.BASIS).at, **values)
    # Water makes up the mass of a solution, but not that of paper or cloth.
    is_solution = bool(answers.cell(Field.CONCENTRATION))
    if _mass(inputs, "material") >= _LEAST_INPUT * made or is_solution:
        return ""
    remarks.append(remark("warning", "too_little_material", at, **values))
    return words("asking.unlisted_materials")
