"""openLCA's JSON-LD, versions 1 and 2."""

import contextlib
import json
import math
import re
from collections.abc import Iterator
from typing import Any, TypeAlias

import attrs

from cfp_import.databases.archive import Archive
from cfp_import.databases.model import Dataset, Exchange, Flow, FlowKind, Identity, LeftOut
from cfp_import.databases.units import ratio, standard_unit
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
class _Measures:
    """A flow's own quantity, and how much of each quantity one unit of that is."""

    own: Json
    factors: dict[str, float]


class JsonLdReader:
    """Reads the processes of an archive, with what they refer to."""

    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self.files = archive.files("processes", ".json")
        self._categories = self._all("categories")
        self._properties = self._all("flow_properties")
        self._locations = self._all("locations")
        self._groups: dict[str, tuple[str, dict[str, float]]] = {}
        self._flows: dict[str, Flow] = {}
        self._measures: dict[str, _Measures] = {}
        self._conversions: dict[tuple[str, str, str], tuple[float, str]] = {}
        for name in archive.files("unit_groups", ".json"):
            with self._needed(name) as group:
                self._add_group(group)
        for name in archive.files("flows", ".json"):
            with self._needed(name) as flow:
                self._add_flow(flow)

    def read(self, name: str) -> Dataset | LeftOut:
        """The process in one file."""
        try:
            return self._dataset(json.loads(self._archive.read(name)))
        except _MALFORMED:
            return LeftOut(Identity(name=name), "unreadable")

    @contextlib.contextmanager
    def _needed(self, name: str) -> Iterator[Json]:
        """A file that processes depend on, without which none of them can be trusted."""
        try:
            yield json.loads(self._archive.read(name))
        except _MALFORMED as error:
            raise words.refusal("databases.malformed", self._archive.place(name)) from error

    def _all(self, folder: str) -> dict[str, Json]:
        found = {}
        for name in self._archive.files(folder, ".json"):
            with self._needed(name) as item:
                found[item["@id"]] = item
        return found

    def _add_group(self, group: Json) -> None:
        units = group.get("units") or []
        own = next((u["name"] for u in units if u.get("referenceUnit") or u.get("isRefUnit")), "")
        sizes = {unit["name"]: _number(unit.get("conversionFactor", 0)) for unit in units}
        self._groups[group["@id"]] = own or next((n for n in sizes if sizes[n] == 1), ""), sizes

    def _add_flow(self, flow: Json) -> None:
        listed = [item for item in flow.get("flowProperties") or () if item.get("flowProperty")]
        flagged = (
            i for i in listed if i.get("referenceFlowProperty") or i.get("isRefFlowProperty")
        )
        only: Json = listed[0] if len(listed) == 1 else {}
        own = next(flagged, only).get("flowProperty", {})
        factors = {i["flowProperty"]["@id"]: _number(i.get("conversionFactor", 1)) for i in listed}
        masses = (i["flowProperty"] for i in listed if self._unit_of(i["flowProperty"]) == "kg")
        self._measures[flow["@id"]] = _Measures(own, factors)
        self._flows[flow["@id"]] = Flow(
            id=flow["@id"],
            name=_text(flow, "name"),
            kind=_KINDS.get(flow.get("flowType", ""), "unknown"),
            cas=_text(flow, "cas"),
            compartment=self._category(flow),
            kg_each=next((factors[m["@id"]] for m in masses if _text(m, "name") == "Mass"), None),
        )

    def _category(self, item: Json) -> str:
        names: list[str] = list(item.get("categoryPath") or ())
        category = item.get("category")
        while isinstance(category, dict) and len(names) < _DEEPEST_CATEGORY:
            category = self._categories.get(category.get("@id", ""), category)
            names.insert(0, _text(category, "name"))
            category = category.get("category")
        return category if isinstance(category, str) else "/".join(names)

    def _group_of(self, quantity: Json) -> tuple[str, dict[str, float]]:
        group = self._properties.get(quantity.get("@id", ""), quantity).get("unitGroup") or {}
        return self._groups.get(group.get("@id", ""), ("", {}))

    def _unit_of(self, quantity: Json) -> str:
        stated = self._group_of(quantity)[0] or _text(quantity, "refUnit")
        return stated or standard_unit(_text(quantity, "name"))

    def _conversion(self, flow_id: str, quantity: Json, unit: str) -> tuple[float, str]:
        """What one of an exchange's unit is in its flow's own, or else that unit itself."""
        measures = self._measures.get(flow_id, _Measures({}, {}))
        quantity = quantity or measures.own
        base, own = self._unit_of(quantity), self._unit_of(measures.own)
        size = (self._group_of(quantity)[1].get(unit) or ratio(unit, base)) if unit else None
        each = measures.factors.get(quantity.get("@id", ""))
        if size and each and own:
            return size / each, own
        return (size, base) if size and base else (1.0, unit)

    def _exchange(self, item: Json) -> Exchange:
        named, quantity = item["flow"], item.get("flowProperty") or {}
        flow = self._flows.get(named["@id"])
        if flow is None:
            flow = self._flows[named["@id"]] = Flow(
                id=named["@id"],
                name=_text(named, "name"),
                kind=_KINDS.get(named.get("flowType", ""), "unknown"),
                compartment=self._category(named),
            )
        amount, unit = _number(item["amount"]), (item.get("unit") or {}).get("name", "")
        key = flow.id, quantity.get("@id", ""), unit
        if key not in self._conversions:
            self._conversions[key] = self._conversion(flow.id, quantity, str(unit))
        size, own_unit = self._conversions[key]
        is_input = bool(item.get("input") or item.get("isInput"))
        return Exchange(
            flow=flow,
            amount=amount * size,
            unit=own_unit,
            is_input=is_input,
            key=str(item.get("internalId", item.get("@id", ""))),
            is_reference=bool(
                item.get("quantitativeReference") or item.get("isQuantitativeReference")
            ),
            is_avoided=bool(item.get("avoidedProduct") or item.get("isAvoidedProduct")),
            provider=str((item.get("defaultProvider") or {}).get("@id", "")),
            comment=_text(item, "description") if flow.kind == "product" and not is_input else "",
            shown=(amount, str(unit)) if unit != own_unit else None,
        )

    def _dataset(self, process: Json) -> Dataset:
        notes, place = process.get("processDocumentation") or {}, process.get("location") or {}
        place = self._locations.get(place.get("@id", ""), place)
        year = re.match(r"(19|20)\d\d", _text(notes, "validFrom") or _text(notes, "validUntil"))
        owner = notes.get("dataSetOwner") or notes.get("dataGenerator") or {}
        allocations: dict[str, dict[str, dict[str, float]]] = {}
        for factor in process.get("allocationFactors") or ():
            method = _method(factor, "allocationType")
            if method in _METHODS and (product := (factor.get("product") or {}).get("@id")):
                about = factor.get("exchange") or {}
                shares = allocations.setdefault(method, {})
                key = str(about.get("internalId", about.get("@id", "")))
                shares.setdefault(product, {})[key] = _number(factor.get("value", 0))
        return Dataset(
            identity=Identity(
                name=_text(process, "name") or str(process["@id"]),
                id=str(process["@id"]),
                version=_text(process, "version"),
                region=_text(place, "code") or _text(place, "name"),
                year=int(year[0]) if year else None,
                licence=_text(notes, "restrictionsDescription"),
                source=_text(owner, "name"),
            ),
            exchanges=[self._exchange(item) for item in process.get("exchanges") or ()],
            allocations=allocations,
            default_allocation=_method(process, "defaultAllocationMethod"),
        )


def _method(item: Json, key: str) -> str:
    return _text(item, key).lower().removesuffix("_allocation")


def _text(item: Json, key: str) -> str:
    return " ".join(str(item.get(key) or "").split())


def _number(value: Any) -> float:
    if not math.isfinite(number := float(value)):
        raise ValueError(value)
    return number
