"""openLCA's JSON-LD, versions 1 and 2."""

import contextlib
import json
import re
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

import attrs

from cfp_import.databases.archive import DatabaseArchive
from cfp_import.databases.model import (
    Dataset,
    DatasetFlow,
    Exchange,
    FlowKind,
    Identity,
    Shares,
    Skipped,
    StatedAmount,
)
from cfp_import.databases.units import finite_number, ratio, standard_unit
from cfp_import.translations import words

Json: TypeAlias = dict[str, Any]

_KINDS: dict[str, FlowKind] = {
    "PRODUCT_FLOW": "product",
    "WASTE_FLOW": "waste",
    "ELEMENTARY_FLOW": "elementary",
}
_METHODS = ("physical", "economic", "causal")
_MALFORMED = (ValueError, TypeError, KeyError, AttributeError, OverflowError, RecursionError)
_DEEPEST_CATEGORY = 10


@attrs.frozen
class _UnitGroup:
    reference_unit: str = ""
    sizes: dict[str, float] = attrs.Factory(dict)
    """Of each unit, in the reference unit."""


@attrs.frozen
class _FlowQuantities:
    """The quantities, such as mass and volume, in which a flow can be measured."""

    reference: Json = attrs.Factory(dict)
    factors: dict[str, float] = attrs.Factory(dict)
    """By a quantity's id: how much of it one unit of the reference is."""


class JsonLdReader:
    """Reads the processes of an archive, with what they refer to."""

    def __init__(self, archive: DatabaseArchive) -> None:
        self._archive = archive
        self.files = archive.files("processes", ".json")
        self._categories = self._read_folder("categories")
        self._properties = self._read_folder("flow_properties")
        self._locations = self._read_folder("locations")
        self._groups: dict[str, _UnitGroup] = {}
        self._flows: dict[str, DatasetFlow] = {}
        self._quantities: dict[str, _FlowQuantities] = {}
        self._conversions: dict[tuple[str, str, str], tuple[float, str]] = {}
        for name in archive.files("unit_groups", ".json"):
            with self._reading_needed_file(name) as group:
                self._groups[group["@id"]] = _read_unit_group(group)
        for name in archive.files("flows", ".json"):
            with self._reading_needed_file(name) as flow:
                self._add_flow(flow)

    def read(self, name: str) -> Dataset | Skipped:
        """The process in one file."""
        try:
            return self._read_dataset(json.loads(self._archive.read(name)))
        except _MALFORMED:
            return Skipped(Identity(name=name), "unreadable")

    @contextlib.contextmanager
    def _reading_needed_file(self, name: str) -> Iterator[Json]:
        """A fault in a file that processes depend on refuses all, since none can be trusted."""
        try:
            yield json.loads(self._archive.read(name))
        except _MALFORMED as error:
            raise words.refusal("databases.malformed", self._archive.place(name)) from error

    def _read_folder(self, folder: str) -> dict[str, Json]:
        by_id = {}
        for name in self._archive.files(folder, ".json"):
            with self._reading_needed_file(name) as item:
                by_id[item["@id"]] = item
        return by_id

    def _add_flow(self, flow: Json) -> None:
        entries = [entry for entry in flow.get("flowProperties") or () if entry.get("flowProperty")]
        factors = {
            entry["flowProperty"]["@id"]: finite_number(entry.get("conversionFactor", 1))
            for entry in entries
        }
        quantities = (entry["flowProperty"] for entry in entries)
        kg_each = next((factors[mass["@id"]] for mass in filter(self._is_mass, quantities)), None)
        self._quantities[flow["@id"]] = _FlowQuantities(_reference_quantity(entries), factors)
        self._flows[flow["@id"]] = DatasetFlow(
            id=flow["@id"],
            name=_text(flow, "name"),
            kind=_KINDS.get(flow.get("flowType", ""), "unknown"),
            cas=_text(flow, "cas"),
            compartment=self._category_path(flow),
            kg_each=kg_each,
        )

    def _category_path(self, item: Json) -> str:
        """Version 2 states it as a text, and version 1 as a chain of categories."""
        names: list[str] = list(item.get("categoryPath") or ())
        category = item.get("category")
        while isinstance(category, dict) and len(names) < _DEEPEST_CATEGORY:
            category = self._categories.get(category.get("@id", ""), category)
            names.insert(0, _text(category, "name"))
            category = category.get("category")
        if isinstance(category, str):
            return category
        return "/".join(names)

    def _group_of(self, quantity: Json) -> _UnitGroup:
        group = self._properties.get(quantity.get("@id", ""), quantity).get("unitGroup") or {}
        return self._groups.get(group.get("@id", ""), _UnitGroup())

    def _unit_of(self, quantity: Json) -> str:
        stated = self._group_of(quantity).reference_unit or _text(quantity, "refUnit")
        return stated or standard_unit(_text(quantity, "name"))

    def _is_mass(self, quantity: Json) -> bool:
        return self._unit_of(quantity) == "kg" and _text(quantity, "name") == "Mass"

    def _find_conversion(self, flow_id: str, quantity: Json, unit: str) -> tuple[float, str]:
        """What one of an exchange's unit is in its flow's own, or else that unit itself."""
        of_flow = self._quantities.get(flow_id, _FlowQuantities())
        quantity = quantity or of_flow.reference
        base_unit = self._unit_of(quantity)
        flow_unit = self._unit_of(of_flow.reference)
        size = None
        if unit:
            size = self._group_of(quantity).sizes.get(unit) or ratio(unit, base_unit)
        factor = of_flow.factors.get(quantity.get("@id", ""))
        if size and factor and flow_unit:
            return size / factor, flow_unit
        if size and base_unit:
            return size, base_unit
        return 1.0, unit

    def _flow_of(self, reference: Json) -> DatasetFlow:
        """A flow with no file is known only by what its first reference says."""
        flow_id = reference["@id"]
        if flow_id not in self._flows:
            self._flows[flow_id] = DatasetFlow(
                id=flow_id,
                name=_text(reference, "name"),
                kind=_KINDS.get(reference.get("flowType", ""), "unknown"),
                compartment=self._category_path(reference),
            )
        return self._flows[flow_id]

    def _read_exchange(self, item: Json) -> Exchange:
        flow = self._flow_of(item["flow"])
        quantity = item.get("flowProperty") or {}
        amount = finite_number(item["amount"])
        unit = (item.get("unit") or {}).get("name", "")
        key = (flow.id, quantity.get("@id", ""), unit)
        if key not in self._conversions:
            self._conversions[key] = self._find_conversion(flow.id, quantity, str(unit))
        size, flow_unit = self._conversions[key]
        # Each flag has one name in version 1 and another in version 2.
        exchange = Exchange(
            flow=flow,
            amount=amount * size,
            unit=flow_unit,
            is_input=bool(item.get("input") or item.get("isInput")),
            key=_exchange_key(item),
            is_reference=bool(
                item.get("quantitativeReference") or item.get("isQuantitativeReference")
            ),
            is_avoided=bool(item.get("avoidedProduct") or item.get("isAvoidedProduct")),
            provider=str((item.get("defaultProvider") or {}).get("@id", "")),
        )
        if flow.kind == "product" and not exchange.is_input:
            exchange.comment = _text(item, "description")
        if unit != flow_unit:
            exchange.as_stated = StatedAmount(amount, str(unit))
        return exchange

    def _read_dataset(self, process: Json) -> Dataset:
        return Dataset(
            identity=self._read_identity(process),
            exchanges=[self._read_exchange(item) for item in process.get("exchanges") or ()],
            allocations=_read_allocations(process),
            default_allocation=_allocation_method(process, "defaultAllocationMethod"),
        )

    def _read_identity(self, process: Json) -> Identity:
        notes = process.get("processDocumentation") or {}
        location = process.get("location") or {}
        location = self._locations.get(location.get("@id", ""), location)
        date = re.match(r"(19|20)\d\d", _text(notes, "validFrom") or _text(notes, "validUntil"))
        year = int(date[0]) if date else None
        owner = notes.get("dataSetOwner") or notes.get("dataGenerator") or {}
        return Identity(
            name=_text(process, "name") or str(process["@id"]),
            id=str(process["@id"]),
            version=_text(process, "version"),
            region=_text(location, "code") or _text(location, "name"),
            year=year,
            licence=_text(notes, "restrictionsDescription"),
            source=_text(owner, "name"),
        )


def _read_unit_group(group: Json) -> _UnitGroup:
    units = group.get("units") or []
    sizes = {unit["name"]: finite_number(unit.get("conversionFactor", 0)) for unit in units}
    flagged = (unit["name"] for unit in units if unit.get("referenceUnit") or unit.get("isRefUnit"))
    of_size_one = (name for name, size in sizes.items() if size == 1)
    return _UnitGroup(next(flagged, "") or next(of_size_one, ""), sizes)


def _reference_quantity(entries: list[Json]) -> Json:
    """The property in which a flow is measured: the flagged one, or its only one."""
    for entry in entries:
        is_flagged = entry.get("referenceFlowProperty") or entry.get("isRefFlowProperty")
        if is_flagged or len(entries) == 1:
            quantity: Json = entry["flowProperty"]
            return quantity
    return {}


def _read_allocations(process: Json) -> Mapping[str, Shares]:
    allocations: dict[str, dict[str, dict[str, float]]] = {}
    for factor in process.get("allocationFactors") or ():
        method = _allocation_method(factor, "allocationType")
        if method not in _METHODS:
            continue
        product = (factor.get("product") or {}).get("@id")
        if product:
            # A factor that names no exchange has a blank key, which stands for all others.
            key = _exchange_key(factor.get("exchange") or {})
            shares = allocations.setdefault(method, {}).setdefault(product, {})
            shares[key] = finite_number(factor.get("value", 0))
    return allocations


def _exchange_key(exchange: Json) -> str:
    return str(exchange.get("internalId", exchange.get("@id", "")))


def _allocation_method(item: Json, key: str) -> str:
    return _text(item, key).lower().removesuffix("_allocation")


def _text(item: Json, key: str) -> str:
    return " ".join(str(item.get(key) or "").split())
