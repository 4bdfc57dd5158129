"""The library as a flat list that can be searched."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

import attrs

from cfp.base.names import name_key
from cfp.base.text import LANGUAGES, Phrase, render
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.library.freight_words import words_for
from cfp.builtin.library.gwp import ipcc_characterization
from cfp.model.factor import Factor, Tier
from cfp.model.library import Library
from cfp.model.library_entries import CO2_PER_CARBON, Entry, Fuel
from cfp.model.tables.factors import FactorRow
from cfp.units.conversion import UnitBridge
from cfp.units.quantity import GasQuantity, parse_gas_unit

_WASTEWATER = vocabulary.term("treatments.wastewater")


@attrs.frozen(eq=False)
class ListedFactor:
    """One factor of the library, a factor pack or the user, with the names that find it."""

    id: str
    name: Phrase
    group: str
    factor: Factor
    aliases: tuple[str, ...] = ()
    stands_for: tuple[str, ...] = ()
    bridges: tuple[UnitBridge, ...] = ()
    """The conversions that a row gets with it, such as a fuel's density."""
    incomplete: bool = False
    is_estimate: bool = False

    def matches(self, wanted: Sequence[str]) -> bool:
        """Whether each word is in its id, names, group or year, in either language."""
        topic = "search" if self.group in ("waste", "spend", "stand_in") else "listing"
        phrases = (self.id, self.name, words(f"{topic}.group_{self.group}"), self.factor.year)
        texts = [*self.aliases, *(render(phrase, lang) for phrase in phrases for lang in LANGUAGES)]
        keys = name_key("\0".join(texts))
        return all(name_key(word) in keys for word in wanted)


def list_factors(library: Library, own: Iterable[FactorRow]) -> Iterator[ListedFactor]:
    """The user's own factors, the library's and those of the factor packs."""
    yield from map(_list_own, _parts_together(own))
    for fuel in library.fuels.values():
        bridges = tuple(filter(None, (fuel.ncv, fuel.density)))
        yield ListedFactor(
            fuel.id, fuel.name, "fuel", _combustion(fuel), fuel.aliases, bridges=bridges
        )
    for entry in library.entries.values():
        yield from _list_each_year(entry, entry.id)
    packs = library.packed()
    uses = Counter(entry_id for entries in packs.values() for entry_id in entries)
    for pack, entries in packs.items():
        for entry in entries.values():
            is_ambiguous = uses[entry.id] > 1 or entry.id in library.entries
            entry_id = f"{pack}:{entry.id}" if is_ambiguous else entry.id
            yield from _list_each_year(entry, entry_id)


def _parts_together(rows: Iterable[FactorRow]) -> Iterator[list[FactorRow]]:
    """Rows of one name add up, by gas, origin or supplier; but each year of a series is its own."""
    by_name: dict[tuple[str, str], list[FactorRow]] = {}
    for row in rows:
        by_name.setdefault((name_key(row.name), row.at.file), []).append(row)
    for same_name in by_name.values():
        if len(same_name) == 1 or _are_parts_of_one(same_name):
            yield same_name
        else:
            yield from _split_series(same_name)


def _split_series(rows: list[FactorRow]) -> Iterator[list[FactorRow]]:
    by_year_and_region: dict[object, list[FactorRow]] = {}
    for row in rows:
        by_year_and_region.setdefault((row.year, row.region), []).append(row)
    for alike in by_year_and_region.values():
        if _are_parts_of_one(alike):
            yield alike
        else:
            yield from ([row] for row in alike)


def _are_parts_of_one(rows: Sequence[FactorRow]) -> bool:
    parts = {(row.unit.gas, row.origin or "fossil", row.covers, row.component) for row in rows}
    by_share = all(row.share is not None and row.year == rows[0].year for row in rows)
    dimensions = {row.unit.per and row.unit.per.dimension for row in rows}
    return (len(parts) == len(rows) or by_share) and len(dimensions) == 1


def _total(rows: Sequence[FactorRow]) -> GasQuantity:
    """Parts are added in kgCO2e by AR6's GWP100, to be shown. A study uses the rows themselves."""
    first = rows[0]
    if len(rows) == 1:
        return GasQuantity(first.value, first.unit)
    per = first.unit.per
    table = ipcc_characterization("AR6").gwp100
    kg = 0.0
    for row in rows:
        if row.origin == "iluc":
            continue  # Indirect land use change is no part of a total.
        size = 1.0
        if per and row.unit.per:
            size = per.scale / row.unit.per.scale
        gwp = table.of(row.unit.gas, row.origin or "fossil") or 0.0
        share = 1.0 if row.share is None else row.share
        kg += row.value * row.unit.mass.scale * size * share * gwp
    unit = f"kgCO2e/{per}" if per else "kgCO2e"
    return GasQuantity(float(f"{kg:.5g}"), parse_gas_unit(unit))


def _own_tier(row: FactorRow) -> Tier:
    if row.tier:
        return row.tier
    if row.unit.per is not None and row.unit.per.is_like("CNY"):
        return "screening"
    return "own"


def _list_own(parts: Sequence[FactorRow]) -> ListedFactor:
    first = parts[0]
    factor = Factor(
        quantity=_total(parts),
        source=first.source,
        key=first.name,
        year=first.year,
        region=first.region or "",
        tier=_own_tier(first),
        provenance="table",
        covers=first.covers,
        concentration=first.concentration,
        caveat=next((part.caveat for part in parts if part.caveat), ""),
        credit=next((part.licence for part in parts if part.licence), ""),
    )
    aliases = (name.strip() for part in parts for name in (part.aliases or "").split("|"))
    return ListedFactor(
        id=first.name,
        name=first.name,
        group="own",
        factor=factor,
        aliases=tuple(dict.fromkeys(filter(None, aliases))),
        incomplete=any(part.incomplete for part in parts),
    )


def _list_each_year(entry: Entry, entry_id: str) -> Iterator[ListedFactor]:
    aliases = (*entry.aliases, *words_for(entry.id))
    is_water = entry.group == "water" or any(map(_WASTEWATER.whole, entry.stands_for))
    bridges = (UnitBridge.of(1, "t", "m3"),) if is_water else ()
    for factor in entry.factors:
        yield ListedFactor(
            id=entry_id,
            name=entry.name,
            group=entry.group,
            factor=factor,
            aliases=aliases,
            stands_for=entry.stands_for,
            bridges=bridges,
            is_estimate=entry.is_estimate,
        )


def _combustion(fuel: Fuel) -> Factor:
    """The CO2 from burning one unit of the fuel, to be shown. A study works it out for itself."""
    if fuel.biogenic_co2:
        tonnes_per_tj = fuel.biogenic_co2.quantity.kg / 1000
    else:
        tonnes_per_tj = (fuel.carbon or 0) * (fuel.oxidation or 0) * CO2_PER_CARBON
    tonnes = float(f"{tonnes_per_tj * fuel.ncv.value / 1000:.5g}")
    source = words("listing.fuel_source", source=fuel.source)
    return Factor.of(tonnes, f"tCO2/{fuel.ncv.per}", source, fuel.id, checked=fuel.checked)
