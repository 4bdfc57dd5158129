"""A supplier's footprint, whichever kind of file it came in."""

import datetime
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

import attrs

from cfp.base.problems import StudyError
from cfp.base.translations import words
from cfp.model.supplier_statement import Supplied
from cfp.units.conversion import UnitBridge
from cfp.units.numbers import finite_float
from cfp.units.quantity import Quantity


class EmissionPart(NamedTuple):
    """The kgCO2e of one origin for each declared unit, and any kind that is reported apart."""

    origin: str
    value: float
    apart: Literal["", "aircraft", "capture", "air_capture"] = ""


@attrs.frozen(kw_only=True)
class SupplierFootprint:
    """One product's footprint. The first of its parts is the fossil one, and they add up."""

    facts: Supplied
    per: Quantity
    parts: list[EmissionPart]
    source: str
    year: int | None
    id: str = ""
    is_current: bool = True
    replaces: tuple[str, ...] = ()
    """The ids of the footprints that it supersedes."""
    version: int = 0
    is_draft: bool = False


def json_number(value: Any) -> float:
    """A JSON number, or a decimal in a string."""
    if isinstance(value, bool):
        raise TypeError(value)
    return finite_float(float(value))


def figure_in(data: Mapping[str, Any], key: str, default: float | None = None) -> float:
    """The number under a key, which is required unless there is a `default`."""
    if default is not None and key not in data:
        return float(default)
    value = data[key]
    try:
        return json_number(value)
    except (ValueError, TypeError, StudyError) as error:
        raise words.refusal("supplier.not_a_number", key=key, value=str(value)[:40]) from error


def mass_bridges(kg: float | None, per: Quantity, file: str) -> tuple[UnitBridge, ...]:
    """The way from a supplier's unit to kg, given the mass of a whole declared unit.

    There is none for energy and services, which state their mass as 0.
    """
    if not kg or kg < 0 or per.value <= 0 or per.unit.is_like("kg"):
        return ()
    source = words("supplier.mass", file=file)
    return (UnitBridge.of(kg / per.value, "kg", per.unit.text, source),)


def years_later(day: datetime.date, years: int) -> datetime.date:
    """The same day of the year. 29 February becomes 1 March."""
    return datetime.date(day.year + years, day.month, 1) + datetime.timedelta(day.day - 1)
