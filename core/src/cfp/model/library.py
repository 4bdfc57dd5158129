"""Looking things up in the library."""

import functools
from collections.abc import Callable, Mapping

import attrs

from cfp.base.names import name_key
from cfp.base.translations import words
from cfp.model.factor import Factor
from cfp.model.formats import Edition
from cfp.model.library_entries import Entry, Fuel, Parameter


@attrs.frozen(kw_only=True)
class Library:
    """The defaults of one standard. Each mapping is by id."""

    entries: Mapping[str, Entry] = attrs.field(hash=False, repr=False)
    fuels: Mapping[str, Fuel] = attrs.field(hash=False, repr=False)
    parameters: Mapping[str, Parameter] = attrs.field(hash=False, repr=False)
    packed: Callable[[], Mapping[str, Mapping[str, Entry]]] = attrs.field(
        default=dict, eq=False, repr=False
    )
    """Loads the installed factor packs, and gives their entries by the pack's id and their own."""
    fuel_tables: Mapping[str, tuple[Fuel, ...]] = attrs.field(factory=dict, hash=False, repr=False)
    """The fuels as sectors' own tables give them, which `with_fuel_table` puts in force."""
    edition: Edition = Edition.V1_1
    """Which edition of the defaults these are. A sector supplies its own for the same one."""

    def entry(self, name: str) -> Entry | None:
        """By id, or by its name in either language."""
        return self._entry_names.get(name_key(name))

    def pack_entry(self, name: str) -> Entry | None:
        """A pack's entry, named as `id`, `pack:id` or `any words [id]`. This loads the packs."""
        key = name_key(name)
        key = key[key.rfind("[") + 1 : -1] if key.endswith("]") else key
        found = self._pack_ids.get(key, {})
        if len(found) > 1:
            raise words.refusal("plugins.entry_twice", "factor", names=list(found))
        return next(iter(found.values()), None)

    def fuel(self, name: str) -> Fuel | None:
        """By id, by its name in either language, or by an alias."""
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
        own = {fuel.id: fuel for fuel in self.fuel_tables.get(sector, ())}
        return attrs.evolve(self, fuels={**self.fuels, **own})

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
        found: dict[str, dict[str, Entry]] = {}
        for pack, entries in self.packed().items():
            for entry in entries.values():
                for name in (entry.id, full := f"{pack}:{entry.id}"):
                    found.setdefault(name_key(name), {})[full] = entry
        return found
