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
    FormField,
    FormListing,
    PrintedEnergy,
    find_label,
    label,
)
from cfp.builtin.supplier_forms.returned_form import FormAnswers, FormEntry
from cfp.builtin.supplier_forms.typed_figures import amount_used, in_cell, says_none, typed_figure
from cfp.model.choices import KIND, Kind
from cfp.model.library import Library
from cfp.units.quantity import Quantity
from cfp.units.registry import parse_unit

_TOTAL = vocabulary.term("sums.any")
_NOT_AN_INPUT = (
    _TOTAL,
    vocabulary.term("counting.part"),
    vocabulary.term("counting.passed_on"),
    vocabulary.term("counting.restated"),
)
_POWER = vocabulary.term("supplier_form.power")
_HEAT = vocabulary.term("supplier_form.heat")
_WATER = vocabulary.term("supplier_form.water")
_RELEASES_CO2 = vocabulary.term("supplier_form.releases_co2")
_PRESSURE = re.compile(r"(?i)\d+(\.\d+)? ?(mpa|kpa|bar)")
_TEMPERATURE = re.compile(r"(\d+(\.\d+)?) ?(℃|°C)")
_CARRIER_KINDS: dict[PrintedEnergy, Kind] = {
    PrintedEnergy.ELECTRICITY: "electricity",
    PrintedEnergy.STEAM: "heat",
}
# Materials over product, by mass. Beyond these, some are missing or the amounts are a year's.
_LEAST_INPUT = 0.8
_MOST_INPUT = 30.0


@attrs.frozen(kw_only=True)
class SupplierInput:
    """One thing that the supplier uses, in the amount that goes into the list's basis."""

    kind: Kind
    name: str
    """As cfp looks it up."""
    label: Phrase
    amount: Quantity
    at: Place
    cells: dict[str, str] = attrs.Factory(dict)
    """Further cells of its row of flows, such as the pressure of steam."""


@attrs.frozen(kw_only=True)
class InputList:
    """All that the supplier uses to make `basis` of its product."""

    basis: Quantity
    inputs: tuple[SupplierInput, ...]
    remarks: tuple[Finding, ...]
    leaves_out: Phrase = ""

    def mass_share(self, material: SupplierInput) -> float | None:
        """A material's share of the mass of all. None for one that is not given by mass."""
        if not material.amount.unit.is_like("kg"):
            return None
        return material.amount.to("kg") / _material_kg(self.inputs)


def lists_inputs(answers: FormAnswers) -> bool:
    """Whether the supplier gives an amount for any energy or material."""
    return any(entry.amount and not says_none(entry.amount) for entry in answers.entries)


def read_inputs(answers: FormAnswers, library: Library) -> InputList:
    """Read part B of the form. Raises `StudyError` with the faults of all its rows together."""
    basis = _read_basis(answers)
    entries = list(answers.entries)
    process_co2 = answers.figures.get(FormField.PROCESS_CO2)
    states_process_co2 = False
    if process_co2 and process_co2.amount:
        entries.append(process_co2)
        states_process_co2 = True
    inputs: list[SupplierInput] = []
    remarks: list[Finding] = []
    problems: list[Problem] = []
    for entry in entries:
        try:
            if _counts(entry, remarks):
                inputs.append(_read_input(entry, answers, basis, library, remarks))
        except StudyError as error:
            problems += error.problems
    if problems:
        raise StudyError(problems)
    nonzero = tuple(used for used in inputs if used.amount.value)
    missing = _missing_parts(answers, nonzero, basis)
    if missing:
        raise StudyError(missing)
    if not states_process_co2:
        for used in nonzero:
            if used.kind == "material" and _RELEASES_CO2.find(used.name):
                remarks.append(remark("warning", "no_process_co2", used.at, name=used.label))
    leaves_out = _check_mass(nonzero, basis, answers, remarks)
    return InputList(basis=basis, inputs=nonzero, remarks=tuple(remarks), leaves_out=leaves_out)


def _read_basis(answers: FormAnswers) -> Quantity:
    entry = answers.figures.get(FormField.BASIS)
    at = answers.cell(FormField.BASIS).at
    if entry is None or not entry.amount:
        raise words.refusal("asking.no_basis", at)
    typed = typed_figure(entry, answers)
    if not typed.value or not typed.unit:
        raise words.refusal("asking.no_basis", at)
    with in_cell(at):
        return Quantity(typed.value, parse_unit(typed.unit))


def _counts(entry: FormEntry, remarks: list[Finding]) -> bool:
    """Whether the entry is an input, and no total, part or "none"."""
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
    is_own_label = find_label(name) is not None
    if not is_own_label and any(term.find(name) for term in _NOT_AN_INPUT):
        level: Level = "note" if _TOTAL.whole(name) else "warning"
        remarks.append(remark(level, "not_an_input", entry.name.at, name=name))
        return False
    return True


def _read_input(
    entry: FormEntry,
    answers: FormAnswers,
    basis: Quantity,
    library: Library,
    remarks: list[Finding],
) -> SupplierInput:
    printed = find_label(entry.name.value)
    is_printed = isinstance(printed, PrintedEnergy | FormField)
    printed_unit = ""
    if isinstance(printed, PrintedEnergy | FormField):
        printed_unit = PRINTED_UNITS.get(printed, "")
    amount = amount_used(entry, answers, basis, printed_unit)
    at = entry.amount.at
    if printed is FormField.PROCESS_CO2:
        return SupplierInput(
            kind="emission", name="CO2", label=label(printed), amount=amount, at=at
        )
    name = entry.name.text
    title: Phrase = name
    if isinstance(printed, PrintedEnergy):
        kind = _CARRIER_KINDS.get(printed, "fuel")
        title = label(printed)
        name = title.zh
    else:
        kind = _guess_kind(entry, amount, library)
    if not is_printed and (kind in ("electricity", "heat") or _is_out_of_place(kind, entry)):
        remarks.append(remark("note", f"taken_as_{kind}", entry.name.at, name=name))
    if kind == "heat":
        state = _steam_state(entry, amount)
        steam = label(PrintedEnergy.STEAM).zh
        return SupplierInput(kind=kind, name=steam, label=title, amount=amount, at=at, cells=state)
    if kind in ("electricity", "water"):
        # Whatever the supplier calls it, it takes the default: a claim needs papers.
        name = str(KIND.label(kind))
    return SupplierInput(kind=kind, name=name, label=title, amount=amount, at=at)


def _guess_kind(entry: FormEntry, amount: Quantity, library: Library) -> Kind:
    name = name_key(entry.name.text)
    is_energy = amount.unit.is_like("kWh")
    if is_energy and _POWER.find(name):
        return "electricity"
    if _HEAT.whole(name):
        return "heat"
    if _WATER.whole(name):
        return "water"
    if entry.listing is FormListing.ENERGY or fuel_of(library, entry.name.text):
        return "fuel"
    return "material"


def _is_out_of_place(kind: Kind, entry: FormEntry) -> bool:
    return kind == "fuel" and entry.listing is FormListing.MATERIALS


def _steam_state(entry: FormEntry, amount: Quantity) -> dict[str, str]:
    """The cells that turn steam by mass into heat, from the note beside it."""
    if not amount.unit.is_like("kg"):
        return {}
    pressure = _PRESSURE.search(entry.note)
    if pressure is None:
        raise words.refusal("asking.steam_by_mass", entry.amount.at)
    state = {"pressure": pressure[0]}
    temperature = _TEMPERATURE.search(entry.note)
    if temperature:
        state["temperature"] = f"{temperature[1]} °C"
    return state


def _missing_parts(
    answers: FormAnswers, inputs: tuple[SupplierInput, ...], basis: Quantity
) -> list[Problem]:
    """Half of the list would give a factor that is far too low. A written "none" is an answer."""
    kinds = {used.kind for used in inputs}
    denied = {
        entry.listing
        for entry in answers.entries
        if says_none(entry.name) or (entry.amount and says_none(entry.amount))
    }
    problems = []
    if not kinds & {"electricity", "heat", "fuel"}:
        at = answers.headings.get(FormListing.ENERGY, answers.at)
        problems.append(words.problem("asking.no_energy", at))
    is_goods = not basis.unit.is_like("GJ")
    if is_goods and not kinds & {"material", "water"} and FormListing.MATERIALS not in denied:
        at = answers.headings.get(FormListing.MATERIALS, answers.at)
        problems.append(words.problem("asking.no_materials", at))
    return problems


def _material_kg(inputs: tuple[SupplierInput, ...]) -> float:
    amounts = [used.amount for used in inputs if used.kind == "material"]
    return math.fsum(amount.to("kg") for amount in amounts if amount.unit.is_like("kg"))


def _check_mass(
    inputs: tuple[SupplierInput, ...], basis: Quantity, answers: FormAnswers, remarks: list[Finding]
) -> Phrase:
    """Set the materials' mass against the product's, and give what the factor leaves out."""
    amounts = [basis, *(used.amount for used in inputs if used.kind == "material")]
    if not all(amount.unit.is_like("kg") for amount in amounts):
        return ""
    material_kg = _material_kg(inputs)
    product_kg = basis.to("kg")
    values = {"mass": figure(material_kg), "basis": str(basis)}
    if material_kg > _MOST_INPUT * product_kg:
        raise words.refusal("asking.too_much_material", answers.cell(FormField.BASIS).at, **values)
    # Water makes up the mass of a solution, but not that of paper or cloth.
    is_solution = bool(answers.cell(FormField.CONCENTRATION))
    if material_kg >= _LEAST_INPUT * product_kg or is_solution:
        return ""
    at = answers.headings.get(FormListing.MATERIALS, answers.at)
    remarks.append(remark("warning", "too_little_material", at, **values))
    return words("asking.unlisted_materials")
