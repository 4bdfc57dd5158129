"""Ranking the factors that a name may mean."""

import functools
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cfp.base.figures import figure
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.library.concentration import Said, Strength, strength_in
from cfp.builtin.matching.listing import Listed, list_factors
from cfp.builtin.matching.search import stand_ins
from cfp.builtin.matching.search.candidate import Candidate
from cfp.builtin.matching.search.index import is_treatment
from cfp.builtin.matching.search.name_matches import Clues, Finder, Hit
from cfp.builtin.matching.search.name_meaning import LONGEST_NAME
from cfp.builtin.matching.search.phrase_meaning import Meaning
from cfp.builtin.matching.search.ranking import Equals, Fitted, fits, in_ranks, rank
from cfp.builtin.matching.search.vocabulary import shipped_vocabulary
from cfp.model.factor import Factor
from cfp.model.library import Library
from cfp.model.tables.factors import FactorRow
from cfp.units.conversion import UnitBridge, route
from cfp.units.registry import Unit, parse_unit

_GROUPS = {
    "material": ("material", "water", "fuel_supply", "spend"),
    "avoided": ("material", "water", "electricity", "heat"),
    "fuel": ("fuel",),
    "electricity": ("electricity",),
    "heat": ("heat",),
    "water": ("water", "spend"),
    "waste": ("waste", "spend"),
    "carbonate": ("carbonate",),
    "freight": ("freight",),
}
KINDS = tuple(_GROUPS)


class _Asked(NamedTuple):
    """All that decides the order of the candidates."""

    clues: Clues
    strength: Strength
    unit: Unit | None
    kind: str | None
    bridges: tuple[UnitBridge, ...] = ()
    converts: bool = False


class FactorSearch:
    """Finds factors in a library, in the installed packs and among the user's own rows."""

    def __init__(self, library: Library, own_rows: Iterable[FactorRow] = ()) -> None:
        # A series is found once, by its latest year.
        latest: dict[tuple[str, str], Listed] = {}
        for item in list_factors(library, own_rows):
            earlier = latest.setdefault((item.group, item.id), item)
            if (item.factor.year or 0) > (earlier.factor.year or 0):
                latest[item.group, item.id] = item
        self._classes = [item for item in latest.values() if item.group == stand_ins.GROUP]
        listed = [item for item in latest.values() if item.group != stand_ins.GROUP]
        # Of factors that are otherwise equal, the newest comes first.
        newest_first = sorted(listed, key=lambda item: -(item.factor.year or 0))
        self._order = {item: place for place, item in enumerate(newest_first)}
        self._finder = Finder(listed)
        self._offered = functools.cache(functools.partial(stand_ins.offered, self._classes))
        self._read = functools.lru_cache(maxsize=32768)(self._finder.read)
        self._ranked = functools.lru_cache(maxsize=4096)(self._rank)

    def find(
        self,
        name: str,
        unit: Unit | str | None = None,
        kind: str | None = None,
        limit: int = 5,
        *,
        bridges: Sequence[UnitBridge] = (),
        concentration: float | None = None,
        converts: bool = False,
    ) -> list[Candidate]:
        """The candidates for a name, best first, or none where nothing is known for it.

        `kind` is a row's kind, or `freight`: only factors for such a row are given. `unit` is the
        row's, and `bridges` are what else the row can convert by, such as the mass of a piece.

        `concentration` is the row's own. Pass `converts` if you will put a candidate's
        `concentration` into the row with it: a factor for another strength then fits too.
        """
        unit = parse_unit(unit) if isinstance(unit, str) else unit
        if len(name) > LONGEST_NAME:
            return []
        clues, unread = self._read(name, kind)
        strength = Strength(Said.IN_CELL, concentration) if concentration else strength_in(name)
        best: list[Fitted] = []
        for equals in self._ranked(_Asked(clues, strength, unit, kind, tuple(bridges), converts)):
            if len(best) >= limit:
                break
            best += equals.likest(name)
        return [_candidate(name, one, unit, unread.get(one.hit.thing, ())) for one in best[:limit]]

    def propose(
        self,
        name: str,
        unit: Unit | str | None = None,
        kind: str | None = None,
        *,
        bridges: Sequence[UnitBridge] = (),
    ) -> Candidate | None:
        """The best candidate, if it is good enough to put into the row."""
        best = self.find(name, unit, kind, 1, bridges=bridges)
        return best[0] if best and best[0].proposable else None

    def stand_ins(
        self, name: str, unit: Unit | str | None = None, *, bridges: Sequence[UnitBridge] = ()
    ) -> tuple[Candidate, ...]:
        """Rough figures for whole classes of materials, the likely class first.

        They are for the user to choose from where nothing can be proposed. `find` never gives them.
        """
        unit = parse_unit(unit) if isinstance(unit, str) else unit
        name = name[:LONGEST_NAME]
        likely = stand_ins.likely_class(name, self._read(name, "material")[0].meaning)
        has_mass = unit is None or route(unit, parse_unit("kg"), bridges) is not None
        return self._offered(likely, unit_fits=has_mass)

    def _rank(self, asked: _Asked) -> list[Equals]:
        unit = asked.unit
        for_money = unit is not None and unit.is_like("CNY")
        hits = self._finder.hits(
            asked.clues, asked.strength, for_money=for_money, converts=asked.converts
        )
        floor = self._raw_materials_figure(asked.clues.meaning)
        fitted = [
            Fitted(_unless_below(hit, floor), fits(hit.item, unit, asked.bridges))
            for hit in hits
            if suits(hit.item, asked.kind, named=hit.why == "named")
        ]
        best: dict[Listed, Fitted] = {}
        for one in sorted(fitted, key=lambda one: (rank(one), self._order[one.hit.item])):
            item = one.hit.item
            # By spend is no answer for an amount that is known not to be money.
            if one.fits or not unit or item.group != "spend":
                best.setdefault(item, one)
        return in_ranks(best.values())

    def _raw_materials_figure(self, meaning: Meaning | None) -> float:
        """The kgCO2e/kg of the published factor that would be proposed for it, or else 0."""
        raw = self._finder.raw_material(meaning) if meaning else None
        if raw is None:
            return 0.0
        asked = _Asked(Clues(meaning=Meaning(raw)), Strength(), parse_unit("kg"), "material")
        for equals in self._ranked(asked):
            for hit, _ in equals.hits:
                if hit.item.group != "own" and hit.closeness != "related":
                    return hit.item.factor.per_kg or 0.0
        return 0.0


def _unless_below(hit: Hit, floor: float) -> Hit:
    """A product cannot emit less than what it is made from, though two sources may say so."""
    per_kg = hit.item.factor.per_kg
    if per_kg is None or per_kg >= floor or hit.item.group != "material":
        return hit
    return hit if hit.why == "named" or hit.closeness == "related" else hit._replace(why="below")


def suits(item: Listed, kind: str | None, *, named: bool = False) -> bool:
    """Whether a row of this kind can use it: a waste never gets the factor for making the thing."""
    if kind is None:
        return True
    if item.group == "spend":
        return "spend" in _GROUPS.get(kind, ())
    if named and item.group == "own" and item.factor.covers is None:
        return True
    if is_treatment(item):
        return kind == "waste"
    if item.group != "own":
        return item.group in _GROUPS.get(kind, ())
    if kind == "fuel" and not named:
        # A database's "diesel" is the making of it, and would replace its burning.
        return item.factor.covers in ("combustion", "life_cycle")
    return kind != "waste" and (item.factor.covers != "combustion" or kind == "fuel")


def _candidate(name: str, fitted: Fitted, unit: Unit | None, unread: tuple[str, ...]) -> Candidate:
    hit = fitted.hit
    item = hit.item
    return Candidate(
        id=item.id,
        name=item.name,
        group=item.group,
        factor=item.factor,
        closeness=hit.closeness,
        reason=words(f"search.why_{hit.why}", name=name, entry=item.name),
        remarks=_remarks(hit, unread, "" if fitted.fits else _unit_remark(unit, item)),
        unit_fits=fitted.fits,
        concentration=hit.dilution.proposed,
    )


@functools.lru_cache(maxsize=1024)
def _remarks(hit: Hit, unread: tuple[str, ...], on_unit: Phrase) -> tuple[Phrase, ...]:
    factor = hit.item.factor
    remarks: list[Phrase] = [words(f"search.caution_{hit.caution}")] if hit.caution else []
    if hit.thing and hit.thing.id in shipped_vocabulary().lists["fuels"] and _is_supply(hit.item):
        remarks.insert(0, words("search.unburnt"))
    remarks += [hit.dilution.remark, on_unit]
    if unread:
        remarks.append(words("search.unread", words=[f"“{word}”" for word in unread]))
    if hit.item.incomplete:
        remarks.append(words("search.incomplete"))
    return tuple(filter(None, (*remarks, _on_rivals(factor), factor.caveat)))


def _is_supply(item: Listed) -> bool:
    return item.group in ("material", "fuel_supply")


def _on_rivals(factor: Factor) -> Phrase:
    if not factor.rivals or factor.per_kg is None:
        return ""
    figures = [factor.per_kg, *(factor.per_kg * rival.ratio for rival in factor.rivals)]
    return words("search.rivals", low=figure(min(figures), 3), high=figure(max(figures), 3))


def _unit_remark(unit: Unit | None, item: Listed) -> Phrase:
    per = item.factor.quantity.unit.per
    if unit is None or per is None:
        return words("search.unit_money")
    by_mass = per.is_like("kg") and not unit.is_like("CNY")
    return words(
        f"search.unit_{'needs_mass' if by_mass else 'differs'}", unit=unit.text, per=per.text
    )
