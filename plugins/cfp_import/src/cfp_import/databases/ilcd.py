"""ILCD, and ILCD+EPD with its results by module."""

import collections
import re
from collections.abc import Callable, Iterator
from typing import TypeVar
from xml.etree.ElementTree import Element, ParseError

import attrs
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from cfp.sector import Language, Phrase, Place
from cfp_import.databases.archive import DatabaseArchive
from cfp_import.databases.indicators import is_climate, result_unit
from cfp_import.databases.model import (
    ALL_OTHERS,
    Dataset,
    DatasetFlow,
    Exchange,
    FlowKind,
    Identity,
    Shares,
    Skipped,
    StatedFigure,
)
from cfp_import.databases.units import finite_number, ratio, standard_unit
from cfp_import.translations import words

_Item = TypeVar("_Item")

_KINDS: dict[str, FlowKind] = {
    "product flow": "product",
    "waste flow": "waste",
    "elementary flow": "elementary",
    "other flow": "elementary",
}
_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
_NAME_PARTS = ("baseName", "treatmentStandardsRoutes", "mixAndLocationTypes")
_TO_GATE = (("A1A3",), ("A1", "A2", "A3"))
"""The modules of EN 15804 up to the gate: as one figure, or as three."""
_MALFORMED = (ParseError, ValueError, LookupError)


@attrs.frozen
class _MeasuredFlow:
    flow: DatasetFlow
    unit: str = ""
    size: float = 1.0
    """How much of its unit one of the flow is. A declaration's flow may be 1,000 kg."""


class IlcdReader:
    """Reads the processes of an archive. An amount's unit is three files away, if it is there."""

    def __init__(self, archive: DatabaseArchive, lang: Language) -> None:
        self._archive = archive
        self._lang = lang
        self.files = archive.files("processes", ".xml")
        # A flow names its property, which names its unit group, which names its unit.
        self._group_units = self._read_folder("unitgroups", _unit_of_group)
        self._property_units = self._read_folder("flowproperties", self._unit_of_property)
        self._flows = self._read_folder("flows", self._read_flow)

    def read(self, name: str) -> Dataset | Skipped:
        """The process in one file."""
        try:
            root = self._parse(name)
            if root.tag != "processDataSet" and self._archive.path.suffix.lower() == ".xml":
                raise words.refusal("databases.other_format", Place(self._archive.path.name))
            return self._read_dataset(root)
        except _MALFORMED:
            return Skipped(Identity(name=name), "unreadable")

    def _parse(self, name: str) -> Element:
        """A file's XML, without the namespaces of its tags."""
        try:
            root: Element = fromstring(self._archive.read(name))
        except DefusedXmlException as error:
            raise words.refusal("databases.entities", self._archive.place(name)) from error
        for element in root.iter():
            element.tag = _local_name(element.tag)
        return root

    def _read_folder(self, folder: str, read: Callable[[Element], _Item]) -> dict[str, _Item]:
        """Each file by the id within it, which its name need not be. Later versions sort later."""
        by_id = {}
        for name in self._archive.files(folder, ".xml"):
            try:
                root = self._parse(name)
                by_id[_text(root, "*/dataSetInformation/UUID").lower()] = read(root)
            except _MALFORMED as error:
                raise words.refusal("databases.malformed", self._archive.place(name)) from error
        return by_id

    def _unit_of_property(self, root: Element) -> str:
        return self._group_units.get(
            _referred_id(root.find(".//referenceToReferenceUnitGroup")), ""
        )

    def _unit_of_quantity(self, quantity: Element | None) -> str:
        if quantity is None:
            return ""
        reference = quantity.find("referenceToFlowPropertyDataSet")
        unit = self._property_units.get(_referred_id(reference))
        if unit:
            return unit
        # Publishers leave out the files of the standard quantities, which every program has.
        known_by = (*_in_languages(reference, "shortDescription").values(), _referred_id(reference))
        return next(filter(None, map(standard_unit, known_by)), "")

    def _read_flow(self, root: Element) -> _MeasuredFlow:
        about = root.find("flowInformation/dataSetInformation")
        names = _in_languages(about, "name/baseName")
        name = _in_language(names, "en")
        quantity = _reference_quantity(root)
        unit = self._unit_of_quantity(quantity)
        flow = DatasetFlow(
            id=_text(about, "UUID").lower(),
            name=name,
            other_names=tuple(text for text in names.values() if text != name),
            kind=_KINDS.get(_text(root, ".//typeOfDataSet").lower(), "unknown"),
            cas=_text(about, "CASNumber"),
            compartment="/".join(item.text or "" for item in root.iter("category")),
            kg_each=ratio(unit, "kg"),
        )
        return _MeasuredFlow(flow, unit, size=finite_number(_text(quantity, "meanValue") or "1"))

    def _read_exchange(
        self, item: Element, reference_keys: set[str], *, is_declaration: bool
    ) -> Exchange:
        reference = item.find("referenceToFlowDataSet")
        measured = self._flows.get(_referred_id(reference)) or _flow_without_file(reference)
        amount = finite_number(_text(item, "resultingAmount") or _text(item, "meanAmount"))
        if is_declaration:
            amount *= measured.size
        key = item.get("dataSetInternalID", "")
        return Exchange(
            flow=measured.flow,
            amount=amount,
            unit=measured.unit,
            is_input=_text(item, "exchangeDirection").lower() == "input" and not is_declaration,
            key=key,
            is_reference=key in reference_keys,
            provider=_attribute(item, "defaultProvider").lower(),
        )

    def _read_dataset(self, root: Element) -> Dataset:
        references = root.iter("referenceToReferenceFlow")
        reference_keys = {(item.text or "").strip() for item in references}
        results = root.findall("LCIAResults/LCIAResult")
        is_declaration = any(result.find("other/amount") is not None for result in results)
        # Of a declaration only the product is needed, and a reminder repeats other exchanges.
        items = [
            item
            for item in root.iterfind("exchanges/exchange")
            if item.get("dataSetInternalID") in reference_keys
            or not (is_declaration or "reminder" in _text(item, "functionType").lower())
        ]
        exchanges = [
            self._read_exchange(item, reference_keys, is_declaration=is_declaration)
            for item in items
        ]
        caveats: tuple[Phrase, ...] = ()
        if is_declaration:
            until = _text(root, ".//expirationDateOfEPD") or _text(root, ".//dataSetValidUntil")
            if until:
                caveats = (words("datasets.valid_until", date=until),)
        return Dataset(
            identity=self._read_identity(root),
            exchanges=exchanges,
            allocations=_read_allocations(items, exchanges),
            stated=list(self._read_climate_results(results, is_declaration=is_declaration)),
            is_declaration=is_declaration,
            caveats=caveats,
        )

    def _read_identity(self, root: Element) -> Identity:
        about = root.find("processInformation/dataSetInformation")
        identifier = _text(about, "UUID").lower()
        if not identifier:
            raise LookupError("UUID")
        names = _full_names(about)
        name = _in_language(names, self._lang)
        location = root.find(".//locationOfOperationSupplyOrProduction")
        region = "" if location is None else location.get("location", "")
        year_match = re.fullmatch(r"(19|20)\d\d", _text(root, ".//referenceYear"))
        year = int(year_match[0]) if year_match else None
        rights = root.find("administrativeInformation/publicationAndOwnership")
        restrictions = _in_language(_in_languages(rights, "accessRestrictions"), self._lang)
        owner = _in_languages(rights, "referenceToOwnershipOfDataSet/shortDescription")
        return Identity(
            name=name or identifier,
            id=identifier,
            version=_text(rights, "dataSetVersion"),
            other_names=tuple(text for text in names.values() if text != name),
            region=region,
            year=year,
            licence="; ".join(filter(None, (_text(rights, "licenseType"), restrictions))),
            source=_in_language(owner, self._lang),
        )

    def _read_climate_results(
        self, results: list[Element], *, is_declaration: bool
    ) -> Iterator[StatedFigure]:
        for result in results:
            names = _in_languages(result.find("referenceToLCIAMethodDataSet"), "shortDescription")
            label = _in_language(names, "en")
            if not is_climate(label):
                continue
            group = result.find("other/referenceToUnitGroupDataSet")
            unit_name = self._group_units.get(_referred_id(group)) or _text(
                group, "shortDescription"
            )
            unit = result_unit(unit_name)
            if is_declaration:
                amount = _sum_to_gate(result)
            else:
                amount = _stated_number(result.find("meanAmount"))
            # With no unit it is in kg, in which EN 15804 and the ILCD methods define it.
            if amount is not None and unit:
                amount *= unit.kg
            yield StatedFigure(label, amount)


def _reference_quantity(flow: Element) -> Element | None:
    """The property in which a flow is measured: the one that it names, or its only one."""
    quantities = flow.findall("flowProperties/flowProperty")
    wanted = _text(flow, ".//referenceToReferenceFlowProperty")
    for quantity in quantities:
        if quantity.get("dataSetInternalID") == wanted:
            return quantity
    return quantities[0] if len(quantities) == 1 else None


def _flow_without_file(reference: Element | None) -> _MeasuredFlow:
    flow_id = _referred_id(reference)
    name, *other_names = list(_in_languages(reference, "shortDescription").values()) or [flow_id]
    flow = DatasetFlow(id=flow_id, name=name, other_names=tuple(other_names), kind="unknown")
    return _MeasuredFlow(flow)


def _full_names(about: Element | None) -> dict[str, str]:
    """A process's name with its qualifiers, in each language that has its base name."""
    base, *qualifiers = [_in_languages(about, f"name/{part}") for part in _NAME_PARTS]
    return {
        lang: "; ".join(part[lang] for part in (base, *qualifiers) if lang in part) for lang in base
    }


def _sum_to_gate(result: Element) -> float | None:
    """Modules A1 to A3, where all three are declared, and each with only one figure."""
    figures: dict[str, set[float]] = collections.defaultdict(set)
    for amount in result.iterfind("other/amount"):
        module = re.sub("[ –-]", "", _attribute(amount, "module").upper())
        number = _stated_number(amount)
        if number is not None:
            figures[module].add(number)
    for modules in _TO_GATE:
        if all(len(figures[module]) == 1 for module in modules):
            return sum(figures[module].pop() for module in modules)
    return None


def _read_allocations(items: list[Element], exchanges: list[Exchange]) -> dict[str, Shares]:
    """A fraction on a product's own exchange is its share of all that states no other."""
    flow_ids = {exchange.key: exchange.flow.id for exchange in exchanges}
    shares: dict[str, dict[str, float]] = {}
    for item, exchange in zip(items, exchanges, strict=True):
        for allocation in item.iterfind("allocations/allocation"):
            product_key = allocation.get("internalReferenceToCoProduct", "")
            percentage = allocation.get("allocatedFraction")
            if product_key in flow_ids and percentage:
                key = ALL_OTHERS if product_key == exchange.key else exchange.key
                share = finite_number(percentage.rstrip("%")) / 100
                shares.setdefault(flow_ids[product_key], {})[key] = share
    if not shares:
        return {}
    return {"stated": shares}


def _unit_of_group(root: Element) -> str:
    wanted = _text(root, ".//referenceToReferenceUnit")
    for unit in root.iterfind("units/unit"):
        if unit.get("dataSetInternalID") == wanted:
            return _text(unit, "name")
    return ""


def _in_languages(parent: Element | None, path: str) -> dict[str, str]:
    """The texts at a path, by their language."""
    if parent is None:
        return {}
    texts = {}
    for item in parent.iterfind(path):
        text = " ".join((item.text or "").split())
        if text:
            texts[item.get(_LANG, "en")[:2].lower()] = text
    return texts


def _in_language(texts: dict[str, str], lang: Language) -> str:
    """The text in this language, or else in English, or else in any."""
    return texts.get(lang) or texts.get("en") or next(iter(texts.values()), "")


def _text(parent: Element | None, path: str) -> str:
    if parent is None:
        return ""
    return " ".join((parent.findtext(path) or "").split())


def _local_name(name: str) -> str:
    return name.rpartition("}")[2]


def _attribute(element: Element, name: str) -> str:
    """An attribute in any namespace."""
    return next((value for key, value in element.items() if _local_name(key) == name), "")


def _referred_id(reference: Element | None) -> str:
    if reference is None:
        return ""
    return reference.get("refObjectId", "").strip().lower()


def _stated_number(element: Element | None) -> float | None:
    """None for a blank, or for "ND", not declared."""
    if element is None:
        return None
    try:
        return finite_number(element.text or "")
    except ValueError:
        return None
