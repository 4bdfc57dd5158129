"""A supplier's result as a factor: a PACT ProductFootprint, or what `cfp calc --json` printed.

Only the part up to the supplier's gate is taken: the customer's study has its own inbound freight.
"""

import json
from pathlib import Path
from typing import Any

import attrs

from cfp.base.names import name_key
from cfp.base.problems import Place, StudyError
from cfp.base.text import first_few
from cfp.base.translations import words
from cfp.builtin.pact.supplier_footprint import SupplierFootprint
from cfp.builtin.pact.supplier_pact import from_pact
from cfp.builtin.pact.supplier_result import from_result
from cfp.builtin.studies.text_file import read_text
from cfp.model.raw import Reading
from cfp.model.tables.factors import FactorRow
from cfp.units.quantity import parse_gas_unit

_MOST_LISTED = 12


def supplier_factors(path: Path, product: str | None, reading: Reading) -> list[FactorRow]:
    """The factors of one product, of the only one if `product` is blank, or of all if None."""
    offered = _read(path, reading)
    if not offered:
        raise words.refusal("supplier.empty", Place(path.name))
    current = _current(offered)
    if product is not None:
        current = _chosen(offered, current, product, path.name)
    elif len({name_key(one.facts.product) for one in current}) < len(current):
        raise words.refusal("supplier.twice", Place(path.name))
    return [row for one in current for row in _factor_rows(one, Place(path.name))]


def _read(path: Path, reading: Reading) -> list[SupplierFootprint]:
    text, at = read_text(path, reading), Place(path.name)
    try:
        return [_offered(item, path.name) for item in _items(json.loads(text))]
    except StudyError as error:
        raise StudyError(problem.placed(at) for problem in error.problems) from error
    except json.JSONDecodeError as error:
        raise words.refusal("supplier.not_json", Place(path.name, row=error.lineno)) from error
    except KeyError as error:
        raise words.refusal("supplier.lacks", at, key=str(error)) from error
    except (ValueError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        raise words.refusal("supplier.unreadable", at, reason=str(error)[:120]) from error


def _items(data: Any) -> list[Any]:
    """The footprints of a file, of a response that wraps them in `data`, or of an event."""
    if isinstance(data, dict) and "specversion" in data and "type" in data:
        if "pfs" not in (data.get("data") or ()):
            raise words.refusal("supplier.event")
        return list(data["data"]["pfs"])
    data = data.get("data", data) if isinstance(data, dict) else data
    data = data.get("pfs", data) if isinstance(data, dict) else data
    return data if isinstance(data, list) else [data]


def _offered(item: Any, file: str) -> SupplierFootprint:
    keys = item.keys() if isinstance(item, dict) else set()
    if keys & {"scopeOfPcfForm", "carbonFootprint", "pcfAssessmentAndMethodology"} or (
        keys and "catenax" in str(item.get("specVersion")).lower()
    ):
        raise words.refusal("supplier.catena_x")
    if keys & {"pcf", "specVersion"}:
        return from_pact(item, file)
    if keys & {"cradle_to_gate", "declared_unit"}:
        return from_result(item, file)
    raise words.refusal("supplier.other_json")


def _current(offered: list[SupplierFootprint]) -> list[SupplierFootprint]:
    """For each product, those that are neither deprecated nor superseded, if it has any such."""
    replaced = {id for one in offered for id in one.replaces}
    products: dict[str, list[SupplierFootprint]] = {}
    for one in offered:
        products.setdefault(name_key(one.facts.product), []).append(one)
    current = []
    for versions in products.values():
        kept = [one for one in versions if one.is_current and one.id not in replaced] or versions
        latest = {one.id: one.version for one in sorted(kept, key=lambda one: one.version)}
        current += [one for one in kept if one.version == latest[one.id]]
    return current


def _chosen(
    offered: list[SupplierFootprint], current: list[SupplierFootprint], name: str, file: str
) -> list[SupplierFootprint]:
    key = name_key(name)
    chosen = [one for one in current if not key or key in _names(one)] or [
        one for one in offered if key in _names(one)
    ]
    if len(chosen) == 1:
        return chosen
    listed = chosen or current
    if len({name_key(one.facts.product) for one in listed}) == len(listed):
        products = first_few((one.facts.product for one in listed), _MOST_LISTED)
        raise words.refusal("supplier.which", file=file, products=products)
    if len({one.id for one in listed}) < len(listed):
        raise words.refusal("supplier.twice", Place(file))
    ids = [f"{one.id} ({one.facts.product}, {one.year})" for one in listed]
    raise words.refusal("supplier.which_id", file=file, ids=first_few(ids, _MOST_LISTED))


def _names(one: SupplierFootprint) -> tuple[str, str]:
    return name_key(one.facts.product), name_key(one.id)


def _factor_rows(offered: SupplierFootprint, at: Place) -> list[FactorRow]:
    if offered.is_draft:
        raise words.refusal("supplier.draft", at, product=offered.facts.product)
    if offered.per.value <= 0:
        raise words.refusal("supplier.unreadable", at, reason=str(offered.per))
    unit = parse_gas_unit(f"kgCO2e/{offered.per.unit}")
    return [
        FactorRow(
            at=at,
            name=offered.facts.product,
            value=part.value / offered.per.value,
            unit=unit,
            source=f"{offered.source} ({at.file})",
            year=offered.year,
            origin=part.origin,
            data="primary",
            supplied=attrs.evolve(offered.facts, part=part.apart),
        )
        for index, part in enumerate(offered.parts)
        if part.value or index == 0
    ]
