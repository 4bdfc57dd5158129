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
from cfp.model.factor import Factor
from cfp.model.library import Library
from cfp.model.library_entries import CO2_PER_CARBON, Entry, Fuel
from cfp.model.tables.factors import FactorRow
from cfp.units.conversion import UnitBridge
from cfp.units.quantity import GasQuantity, parse_gas_unit

_WASTEWATER = vocabulary.term("treatments.wastewater")


@attrs.frozen(eq=False)
class Listed:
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


def list_factors(library: Library, own: Iterable[FactorRow]) -> Iterator[Listed]:
    """The user's own factors, the library's and the packs'."""
    yield from map(_own, _parts_together(own))
    for fuel in library.fuels.values():
        bridges = (fuel.ncv, fuel.density) if fuel.density else (fuel.ncv,)
        yield Listed(fuel.id, fuel.name, "fuel", _combustion(fuel), fuel.aliases, bridges=bridges)
    for entry in library.entries.values():
        yield from _years(entry, entry.id)
    packs = library.packed()
    uses = Counter(entry_id for entries in packs.values() for entry_id in entries)
    for pack, entries in packs.items():
        for entry in entries.values():
            taken = uses[entry.id] > 1 or entry.id in library.entries
            yield from _years(entry, f"{pack}:{entry.id}" if taken else entry.id)


def _parts_together(rows: Iterable[FactorRow]) -> Iterator[list[FactorRow]]:
    """Rows of one name add up, by gas, origin or supplier; but each year of a series is its own."""
    named: dict[tuple[str, str], list[FactorRow]] = {}
    for row in rows:
        named.setdefault((name_key(row.name), row.at.file), []).append(row)
    for same_name in named.values():
        dated: dict[object, list[FactorRow]] = {}
        is_one = len(same_name) == 1 or _add_up(same_name)
        for row in same_name:
            dated.setdefault(is_one or (row.year, row.region), []).append(row)
        for parts in dated.values():
            yield from [parts] if is_one or _add_up(parts) else ([row] for row in parts)


def _add_up(rows: Sequence[FactorRow]) -> bool:
    parts = {(row.unit.gas, row.origin or "fossil", row.covers, row.component) for row in rows}
    by_share = all(row.share is not None and row.year == rows[0].year for row in rows)
    measures = {row.unit.per and row.unit.per.dimension for row in rows}
    return (len(parts) == len(rows) or by_share) and len(measures) == 1


def _total(rows: Sequence[FactorRow]) -> GasQuantity:
    """In kgCO2e with AR6's GWP100, for the first row's unit. A study uses the rows themselves."""
    per, table, kg = rows[0].unit.per, ipcc_characterization("AR6").gwp100, 0.0
    for row in rows:
        size = per.scale / row.unit.per.scale if per and row.unit.per else 1.0
        gwp = 0.0 if row.origin == "iluc" else table.of(row.unit.gas, row.origin or "fossil")
        share = 1.0 if row.share is None else row.share
        kg += row.value * row.unit.mass.scale * size * share * (gwp or 0.0)
    return GasQuantity(float(f"{kg:.5g}"), parse_gas_unit(f"kgCO2e/{per}" if per else "kgCO2e"))


def _own(rows: Sequence[FactorRow]) -> Listed:
    row = rows[0]
    spend = row.unit.per is not None and row.unit.per.is_like("CNY")
    factor = Factor(
        quantity=_total(rows) if rows[1:] else GasQuantity(row.value, row.unit),
        source=row.source,
        key=row.name,
        year=row.year,
        region=row.region or "",
        tier=row.tier or ("screening" if spend else "own"),
        provenance="table",
        covers=row.covers,
        concentration=row.concentration,
        caveat=next((part.caveat for part in rows if part.caveat), ""),
        credit=next((part.licence for part in rows if part.licence), ""),
    )
    names = (name.strip() for part in rows for name in (part.aliases or "").split("|"))
    aliases = tuple(dict.fromkeys(filter(None, names)))
    incomplete = any(part.incomplete for part in rows)
    return Listed(row.name, row.name, "own", factor, aliases, incomplete=incomplete)


def _years(entry: Entry, entry_id: str) -> Iterator[Listed]:
    aliases = (*entry.aliases, *words_for(entry.id))
    is_water = entry.group == "water" or any(map(_WASTEWATER.whole, entry.stands_for))
    bridges = (UnitBridge.of(1, "t", "m3"),) if is_water else ()
    for factor in entry.factors:
        yield Listed(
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
    if fuel.biogenic_co2:
        per_tj = fuel.biogenic_co2.quantity.kg / 1000
    else:
        per_tj = (fuel.carbon or 0) * (fuel.oxidation or 0) * CO2_PER_CARBON
    tonnes = float(f"{per_tj * fuel.ncv.value / 1000:.5g}")
    source = words("listing.fuel_source", source=fuel.source)
    return Factor.of(tonnes, f"tCO2/{fuel.ncv.per}", source, fuel.id, checked=fuel.checked)
