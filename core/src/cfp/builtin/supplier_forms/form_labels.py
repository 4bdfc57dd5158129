"""What stands on the supplier's form. It is written, and read back, by these labels."""

import enum
import functools
import re

from cfp.base.names import name_key
from cfp.base.text import Text
from cfp.base.translations import words

_PUNCTUATION = re.compile(r"[\W_]+")


class Field(enum.StrEnum):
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


class Listing(enum.StrEnum):
    """A heading under which the supplier lists what it uses."""

    ENERGY = "energy"
    MATERIALS = "materials"


class Column(enum.StrEnum):
    AMOUNT = "amount"
    UNIT = "unit"
    NOTE = "note"


class Carrier(enum.StrEnum):
    """The energy that the form names for the supplier."""

    ELECTRICITY = "electricity"
    STEAM = "steam"
    NATURAL_GAS = "natural_gas"
    COAL = "coal"
    DIESEL = "diesel"


class Boundary(enum.StrEnum):
    TO_GATE = "to_gate"
    PLANT_ONLY = "plant_only"
    TO_GRAVE = "to_grave"


PRINTED_UNITS: dict[Carrier | Field, str] = {
    Carrier.ELECTRICITY: "kWh",
    Carrier.STEAM: "GJ",
    Carrier.NATURAL_GAS: "m3",
    Carrier.COAL: "kg",
    Carrier.DIESEL: "kg",
    Field.PROCESS_CO2: "kg",
}
HINTED = (
    *(Field.YEAR, Field.CONCENTRATION, Field.FOOTPRINT, Field.BOUNDARY, Field.STANDARD),
    *(Field.VERIFIER, Field.BASIS, Field.PROCESS_CO2, Carrier.STEAM, Carrier.COAL),
)
"""The rows that have a hint beside them."""
PROSE = ("title", "purpose", "part_a", "part_b", "energy_hint", "materials_hint", "closing")


def label(key: str) -> Text:
    return words(f"supplier_form.{key}")


def hint(key: str) -> Text:
    return label(f"{key}_hint")


def in_both(text: Text, between: str = " ") -> str:
    return f"{text.zh}{between}{text.en}"


def key_of(cell: object) -> str:
    """A label is the same whatever its spaces and punctuation."""
    return _PUNCTUATION.sub("", name_key(str(cell)))


def spellings(text: Text) -> tuple[str, ...]:
    """A supplier may delete the language that it does not read."""
    return key_of(in_both(text)), key_of(text.zh), key_of(text.en)


@functools.cache
def _labels() -> dict[str, Field | Listing | Column | Carrier]:
    members: list[Field | Listing | Column | Carrier] = [*Column, *Carrier, *Listing, *Field]
    return {spelling: member for member in members for spelling in spellings(label(member))}


def labelled(cell: object) -> Field | Listing | Column | Carrier | None:
    return _labels().get(key_of(cell)) if isinstance(cell, str) else None


@functools.cache
def _printed() -> frozenset[str]:
    texts = [*map(label, PROSE), *map(hint, HINTED)]
    return frozenset(spelling for text in texts for spelling in spellings(text))


def is_printed(cell: object) -> bool:
    """Whether this is one of the form's own explanations, and so no answer."""
    return isinstance(cell, str) and key_of(cell) in _printed()
