"""What stands on the supplier's form. It is written, and read back, by these labels."""

import enum
import functools
import re
from typing import TypeAlias

from cfp.base.names import name_key
from cfp.base.text import Text
from cfp.base.translations import words

_PUNCTUATION = re.compile(r"[\W_]+")


class FormField(enum.StrEnum):
    """A row with one answer."""

    PRODUCT = "product"
    SUPPLIER = "supplier"
    YEAR = "year"
    CONCENTRATION = "concentration"
    FOOTPRINT = "footprint"
    BOUNDARY = "boundary"
    STANDARD = "standard"
    VERIFIER = "verifier"
    CERTIFICATE = "certificate"
    VERIFIED_ON = "verified_on"
    BASIS = "basis"
    PROCESS_CO2 = "process_co2"
    REMARKS = "remarks"
    CONTACT = "contact"


class FormListing(enum.StrEnum):
    """A heading under which the supplier lists what it uses."""

    ENERGY = "energy"
    MATERIALS = "materials"


class ListColumn(enum.StrEnum):
    """A header beside a listing's heading."""

    AMOUNT = "amount"
    UNIT = "unit"
    NOTE = "note"


class PrintedEnergy(enum.StrEnum):
    """The energy that the form names for the supplier."""

    ELECTRICITY = "electricity"
    STEAM = "steam"
    NATURAL_GAS = "natural_gas"
    COAL = "coal"
    DIESEL = "diesel"


class SupplierBoundary(enum.StrEnum):
    """What the supplier's own footprint covers."""

    TO_GATE = "to_gate"
    PLANT_ONLY = "plant_only"
    TO_GRAVE = "to_grave"


FormLabel: TypeAlias = FormField | FormListing | ListColumn | PrintedEnergy

PRINTED_UNITS: dict[PrintedEnergy | FormField, str] = {
    PrintedEnergy.ELECTRICITY: "kWh",
    PrintedEnergy.STEAM: "GJ",
    PrintedEnergy.NATURAL_GAS: "m3",
    PrintedEnergy.COAL: "kg",
    PrintedEnergy.DIESEL: "kg",
    FormField.PROCESS_CO2: "kg",
}
HINTED = (
    FormField.YEAR,
    FormField.CONCENTRATION,
    FormField.FOOTPRINT,
    FormField.BOUNDARY,
    FormField.STANDARD,
    FormField.VERIFIER,
    FormField.BASIS,
    FormField.PROCESS_CO2,
    PrintedEnergy.STEAM,
    PrintedEnergy.COAL,
)
"""The rows that have a hint beside them."""
PROSE = ("title", "purpose", "part_a", "part_b", "energy_hint", "materials_hint", "closing")


def label(key: str) -> Text:
    return words(f"supplier_form.{key}")


def hint(key: str) -> Text:
    return label(f"{key}_hint")


def in_both(text: Text, between: str = " ") -> str:
    """The text in Chinese and then in English, as the form prints everything."""
    return f"{text.zh}{between}{text.en}"


def key_of(cell: object) -> str:
    """A label is the same whatever its spaces and punctuation."""
    return _PUNCTUATION.sub("", name_key(str(cell)))


def spellings(text: Text) -> tuple[str, ...]:
    """A supplier may delete the language that it does not read."""
    return key_of(in_both(text)), key_of(text.zh), key_of(text.en)


@functools.cache
def _labels() -> dict[str, FormLabel]:
    members: list[FormLabel] = [*ListColumn, *PrintedEnergy, *FormListing, *FormField]
    return {spelling: member for member in members for spelling in spellings(label(member))}


def find_label(cell: object) -> FormLabel | None:
    """The label that a cell holds, if any."""
    if not isinstance(cell, str):
        return None
    return _labels().get(key_of(cell))


@functools.cache
def _printed_texts() -> frozenset[str]:
    texts = [*map(label, PROSE), *map(hint, HINTED)]
    return frozenset(spelling for text in texts for spelling in spellings(text))


def is_printed(cell: object) -> bool:
    """Whether this is one of the form's own explanations, and so no answer."""
    return isinstance(cell, str) and key_of(cell) in _printed_texts()
