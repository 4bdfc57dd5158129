"""Looking things up in the library."""

import functools
from collections.abc import Mapping

import attrs

from cfp.base.names import fold
from cfp.library.entries import Entry, Fuel, Parameter
from cfp.model.factor import Factor


@attrs.frozen(kw_only=True)
class Library:
    """The defaults of one standard. Each mapping is by id."""

    entries: Mapping[str, Entry] = attrs.field(hash=False, repr=False)
    fuels: Mapping[str, Fuel] = attrs.field(hash=False, repr=False)
    parameters: Mapping[str, Parameter] = attrs.field(hash=False, repr=False)

    def entry(self, name: str) -> Entry | None:
        """By id, or by its name in either language."""
        return self._entry_names.get(fold(name))

    def fuel(self, name: str) -> Fuel | None:
        return self._fuel_names.get(fold(name))

    def with_factor(self, entry_id: str, factor: Factor) -> "Library":
        """A copy in which an entry has a standard's own figure."""
        entry = attrs.evolve(self.entries[entry_id], factors=(factor,))
        return attrs.evolve(self, entries={**self.entries, entry_id: entry})

    def with_fuel(self, fuel: Fuel) -> "Library":
        """A copy in which this fuel replaces the one with its id."""
        return attrs.evolve(self, fuels={**self.fuels, fuel.id: fuel})

    @functools.cached_property
    def _entry_names(self) -> dict[str, Entry]:
        return {
            fold(name): entry
            for entry in self.entries.values()
            for name in (entry.id, entry.name.en, entry.name.zh)
        }

    @functools.cached_property
    def _fuel_names(self) -> dict[str, Fuel]:
        return {
            fold(name): fuel
            for fuel in self.fuels.values()
            for name in (fuel.id, fuel.name.en, fuel.name.zh, *fuel.aliases)
        }
