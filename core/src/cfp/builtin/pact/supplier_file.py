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
_CATENA_X_KEYS = {"scopeOfPcfForm", "carbonFootprint", "pcfAssessmentAndMethodology"}


def supplier_factors(path: Path, product: str | None, reading: Reading) -> list[FactorRow]:
    """The factors of one product, of the only one if `product` is blank, or of all if None."""
    footprints = _read_file(path, reading)
    if not footprints:
        raise words.refusal("supplier.empty", Place(path.name))
    current = _current_versions(footprints)
    if product is not None:
        current = _choose(footprints, current, product, path.name)
    elif _repeats_a_product(current):
        raise words.refusal("supplier.twice", Place(path.name))
    return [row for footprint in current for row in _factor_rows(footprint, Place(path.name))]


def _read_file(path: Path, reading: Reading) -> list[SupplierFootprint]:
    text = read_text(path, reading)
    at = Place(path.name)
    try:
        return [_read_footprint(item, path.name) for item in _items(json.loads(text))]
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
    if isinstance(data, dict) and "specversion" in data and "type" in data:  # A CloudEvent.
        if "pfs" not in (data.get("data") or ()):
            raise words.refusal("supplier.event")
        return list(data["data"]["pfs"])
    for wrapper in ("data", "pfs"):
        if isinstance(data, dict):
            data = data.get(wrapper, data)
    if isinstance(data, list):
        return data
    return [data]


def _read_footprint(item: Any, file: str) -> SupplierFootprint:
    """Tell by its keys which kind of file an item is from, and read it so."""
    if not isinstance(item, dict):
        raise words.refusal("supplier.other_json")
    if item.keys() & _CATENA_X_KEYS or "catenax" in str(item.get("specVersion")).lower():
        raise words.refusal("supplier.catena_x")
    if item.keys() & {"pcf", "specVersion"}:
        return from_pact(item, file)
    if item.keys() & {"cradle_to_gate", "declared_unit"}:
        return from_result(item, file)
    raise words.refusal("supplier.other_json")


def _current_versions(footprints: list[SupplierFootprint]) -> list[SupplierFootprint]:
    """Drop the footprints that are deprecated or superseded, unless a product has no other."""
    replaced = {old_id for footprint in footprints for old_id in footprint.replaces}
    by_product: dict[str, list[SupplierFootprint]] = {}
    for footprint in footprints:
        by_product.setdefault(_product_key(footprint), []).append(footprint)
    current = []
    for versions in by_product.values():
        in_force = [each for each in versions if each.is_current and each.id not in replaced]
        current += _latest_of_each_id(in_force or versions)
    return current


def _latest_of_each_id(footprints: list[SupplierFootprint]) -> list[SupplierFootprint]:
    """In PACT 2, a footprint that is changed keeps its id and gets a higher version."""
    by_version = sorted(footprints, key=lambda footprint: footprint.version)
    latest = {footprint.id: footprint.version for footprint in by_version}
    return [footprint for footprint in footprints if footprint.version == latest[footprint.id]]


def _choose(
    footprints: list[SupplierFootprint], current: list[SupplierFootprint], name: str, file: str
) -> list[SupplierFootprint]:
    """The one footprint that a product's name or an id picks out. An old one must be named."""
    key = name_key(name)
    chosen = [footprint for footprint in current if not key or _is_named(footprint, key)]
    if not chosen:
        chosen = [footprint for footprint in footprints if _is_named(footprint, key)]
    if len(chosen) != 1:
        raise _which_one(chosen or current, file)
    return chosen


def _which_one(candidates: list[SupplierFootprint], file: str) -> StudyError:
    """The refusal that lists whatever tells the candidates apart."""
    if not _repeats_a_product(candidates):
        products = first_few((footprint.facts.product for footprint in candidates), _MOST_LISTED)
        return words.refusal("supplier.which", file=file, products=products)
    if len({footprint.id for footprint in candidates}) < len(candidates):
        return words.refusal("supplier.twice", Place(file))
    ids = [
        f"{footprint.id} ({footprint.facts.product}, {footprint.year})" for footprint in candidates
    ]
    return words.refusal("supplier.which_id", file=file, ids=first_few(ids, _MOST_LISTED))


def _product_key(footprint: SupplierFootprint) -> str:
    return name_key(footprint.facts.product)


def _is_named(footprint: SupplierFootprint, key: str) -> bool:
    return key in (_product_key(footprint), name_key(footprint.id))


def _repeats_a_product(footprints: list[SupplierFootprint]) -> bool:
    return len(set(map(_product_key, footprints))) < len(footprints)


def _factor_rows(footprint: SupplierFootprint, at: Place) -> list[FactorRow]:
    """A row for the fossil part, even if it is zero, and for each other part that is not."""
    if footprint.is_draft:
        raise words.refusal("supplier.draft", at, product=footprint.facts.product)
    if footprint.per.value <= 0:
        raise words.refusal("supplier.unreadable", at, reason=str(footprint.per))
    unit = parse_gas_unit(f"kgCO2e/{footprint.per.unit}")
    fossil, *others = footprint.parts
    return [
        FactorRow(
            at=at,
            name=footprint.facts.product,
            value=part.value / footprint.per.value,
            unit=unit,
            source=f"{footprint.source} ({at.file})",
            year=footprint.year,
            origin=part.origin,
            data="primary",
            supplied=attrs.evolve(footprint.facts, part=part.apart),
        )
        for part in (fossil, *(part for part in others if part.value))
    ]
