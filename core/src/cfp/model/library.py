"""Looking things up in the library."""

import functools
from collections.abc import Callable, Mapping

import attrs

from cfp.base.frozen import frozen
from cfp.base.names import name_key
from cfp.base.translations import words
from cfp.model.factor import Factor
from cfp.model.formats import Edition
from cfp.model.library_entries import Entry, Fuel, Parameter


@frozen(kw_only=True)
class Library:
    """The default factors, fuels and parameters with which one standard's studies are calculated.

    `cfp_supply_defaults` is given the core's, and returns a copy with the standard's own figures:

        return library.with_fuel(attrs.evolve(library.fuel("diesel"), oxidation=0.99))

    `cfp_collect_inventory` is then given that copy, to hand to a `Ledger`.

    Attributes:
        entries: The named factors, by id.
        fuels: The fuels, by id.
        parameters: Other published numbers that formulas need, by id.
        packed: Loads the installed factor packs, and gives their entries by the pack's id and their
            own.
        fuel_tables: The fuels as sectors' own tables give them, which `with_fuel_table` puts in
            force.
        edition: Which edition of the defaults these are. A sector supplies its own for the same
            one.
    """

    entries: Mapping[str, Entry] = attrs.field(hash=False, repr=False)
    fuels: Mapping[str, Fuel] = attrs.field(hash=False, repr=False)
    parameters: Mapping[str, Parameter] = attrs.field(hash=False, repr=False)
    packed: Callable[[], Mapping[str, Mapping[str, Entry]]] = attrs.field(
        default=dict, eq=False, repr=False
    )
    fuel_tables: Mapping[str, tuple[Fuel, ...]] = attrs.field(factory=dict, hash=False, repr=False)
    edition: Edition = Edition.V1_1

    def entry(self, name: str) -> Entry | None:
        """The entry with this id, or this name in either language. None if there is none."""
        return self._entry_names.get(name_key(name))

    def pack_entry(self, name: str) -> Entry | None:
        """A pack's entry, named as `id`, `pack:id` or `any words [id]`. This loads the packs."""
        key = name_key(name)
        if key.endswith("]"):
            key = key[key.rfind("[") + 1 : -1]
        by_full_id = self._pack_ids.get(key, {})
        if len(by_full_id) > 1:
            raise words.refusal("plugins.entry_twice", "factor", names=list(by_full_id))
        return next(iter(by_full_id.values()), None)

    def fuel(self, name: str) -> Fuel | None:
        """The fuel with this id, name in either language, or alias. None if there is none."""
        return self._fuel_names.get(name_key(name))

    def with_factor(self, entry_id: str, factor: Factor) -> "Library":
        """A copy in which an entry has a standard's own figure."""
        entry = attrs.evolve(self.entries[entry_id], factors=(factor,))
        return attrs.evolve(self, entries={**self.entries, entry_id: entry})

    def with_fuel(self, fuel: Fuel) -> "Library":
        """A copy in which this fuel replaces the one with its id."""
        return attrs.evolve(self, fuels={**self.fuels, fuel.id: fuel})

    def with_fuel_table(self, sector: str) -> "Library":
        """A copy with the fuels of `aluminium`'s or `paper`'s table, if the edition has it."""
        sector_fuels = {fuel.id: fuel for fuel in self.fuel_tables.get(sector, ())}
        return attrs.evolve(self, fuels={**self.fuels, **sector_fuels})

    @functools.cached_property
    def _entry_names(self) -> dict[str, Entry]:
        return {
            name_key(name): entry
            for entry in self.entries.values()
            for name in (entry.id, entry.name.en, entry.name.zh)
        }

    @functools.cached_property
    def _fuel_names(self) -> dict[str, Fuel]:
        return {
            name_key(name): fuel
            for fuel in self.fuels.values()
            for name in (fuel.id, fuel.name.en, fuel.name.zh, *fuel.aliases)
        }

    @functools.cached_property
    def _pack_ids(self) -> dict[str, dict[str, Entry]]:
        """For each `id` and `pack:id`, the entries that it may mean, by their `pack:id`."""
        candidates: dict[str, dict[str, Entry]] = {}
        for pack, entries in self.packed().items():
            for entry in entries.values():
                full_id = f"{pack}:{entry.id}"
                for name in (entry.id, full_id):
                    candidates.setdefault(name_key(name), {})[full_id] = entry
        return candidates
