"""Which greenhouse gas an elementary flow is. Its name decides: one gas has many ids."""

import functools
import re
from collections.abc import Mapping

from cfp.extension import find_gas
from cfp.sector import ipcc_characterization
from cfp_import.databases.model import DatasetFlow, Exchange, Gas
from cfp_import.databases.terms import term

_BY_CAS = {
    "124-38-9": "CO2",
    "74-82-8": "CH4",
    "10024-97-2": "N2O",
    "75-73-0": "CF4",
    "76-16-4": "C2F6",
    "2551-62-4": "SF6",
    "7783-54-2": "NF3",
    "75-46-7": "HFC23",
    "811-97-2": "HFC134a",
    "75-45-6": "HCFC22",
}
_BY_CODE = {
    "hcfc140": "CH3CCl3",
    "hcc140": "CH3CCl3",
    "cfc10": "CCl4",
    "r10": "CCl4",
    "hcc30": "CH2Cl2",
    "r40": "CH3Cl",
    "halon1001": "CH3Br",
}
_CODE = re.compile(r"\b(?:h?c?fc|hcc|hfe|pfc|halon|r)[- ]?c?\d[\w-]*", re.IGNORECASE)
_INTO_LAND = term("datasets.into_land")
LAND_CO2 = Gas("CO2", "dluc")


def emitted_gas(flow: DatasetFlow) -> Gas | None:
    """The gas, where this is an emission of one to the air."""
    if not _is_to_air(flow):
        return None
    cas = flow.cas if flow.kind == "elementary" else ""
    return _identify_gas((flow.name, *flow.other_names), cas)


def is_land_uptake(exchange: Exchange) -> bool:
    """Whether it is CO2 that goes into the land's stock of carbon, and so counts as a removal.

    ecoinvent lists it as an emission to the soil, and ILCD as a resource from the air.
    """
    flow = exchange.flow
    if flow.kind not in ("elementary", "unknown"):
        return False
    if _identify_gas((flow.name, *flow.other_names), flow.cas) != LAND_CO2:
        return False
    if _INTO_LAND.find(flow.name):
        return True
    # What comes from the stock is no uptake, on whichever side it is listed.
    return exchange.is_input and not term("datasets.from_land").find(flow.name)


def is_named_as_gas(flow: DatasetFlow) -> bool:
    """Whether a product has a greenhouse gas's bare name, and so may be an emission mistyped."""
    return _identify_gas((flow.name, *flow.other_names), cas="") is not None


def may_warm(flow: DatasetFlow) -> bool:
    """Whether an emission that is no listed gas looks like one, as "PFCs, unspecified" does."""
    return _is_to_air(flow) and term("datasets.warming").find(flow.name) is not None


def states_origin(flow: DatasetFlow) -> bool:
    """Whether its name says where its carbon is from."""
    return term("datasets.origin.any").find(flow.name) is not None


def _is_to_air(flow: DatasetFlow) -> bool:
    # Some datasets type an emission as a product, but a product of that name may be one indeed.
    return flow.kind in ("elementary", "unknown") and _is_air(flow.compartment, flow.name)


@functools.lru_cache(maxsize=65536)
def _is_air(compartment: str, name: str) -> bool:
    where = compartment + "".join(re.findall(r"\[.*?\]", name))
    if _INTO_LAND.find(name):
        return False
    return bool(term("datasets.air").find(where) or not term("datasets.not_air").find(where))


@functools.lru_cache(maxsize=65536)
def _identify_gas(names: tuple[str, ...], cas: str) -> Gas | None:
    by_name = next(filter(None, map(_formula_in_name, names)), None)
    formula = by_name or _BY_CAS.get(cas.strip().lstrip("0"))
    if formula is None or gwp(Gas(formula)) is None:
        return None
    text = " ".join(names)
    if formula not in ("CO2", "CH4"):
        return Gas(formula)
    if term("datasets.origin.land").find(text) or _INTO_LAND.find(text):
        return Gas(formula, "dluc")
    if term("datasets.origin.living").find(text) or term("datasets.origin.air").find(text):
        return Gas(formula, "biogenic")
    return Gas(formula)


def _formula_in_name(name: str) -> str | None:
    """The gas of a name such as `Methane, tetrafluoro-, CFC-14`: by its code, or by its words."""
    for code in _CODE.findall(name):
        formula = _BY_CODE.get(re.sub("[- ]", "", code.lower())) or find_gas(code)
        if formula:
            return formula
    bare = term("datasets.qualifier").removed_from(name)
    pieces = (piece.strip() for piece in re.split(r",(?!\d)|[()（），;]", bare))
    parts = list(dict.fromkeys(filter(None, pieces)))
    if len(parts) == 2 and parts[1].endswith("-"):
        stem, prefix = parts
        return find_gas(prefix + stem)
    formulas = {find_gas(part) for part in parts}
    return formulas.pop() if len(formulas) == 1 else None


@functools.cache
def gwp(gas: Gas, report: str = "AR6") -> float | None:
    """kgCO2e for each kg of the gas, or None if the report does not list it."""
    return ipcc_characterization(report).gwp100.of(gas.formula, gas.origin)


def co2e(gases: Mapping[Gas, float]) -> float:
    """The sum of these gases with AR6's GWP100."""
    return sum(kg * (gwp(gas) or 0.0) for gas, kg in gases.items())
