"""Ranking the factors that a name may mean."""

import functools
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cfp.base.figures import figure
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.library.concentration import Strength, StrengthSource, strength_in
from cfp.builtin.matching.listing import ListedFactor, list_factors
from cfp.builtin.matching.search import stand_ins
from cfp.builtin.matching.search.candidate import Candidate
from cfp.builtin.matching.search.hits import Hit, Why
from cfp.builtin.matching.search.index import is_treatment
from cfp.builtin.matching.search.name_matches import Clues, HitFinder
from cfp.builtin.matching.search.name_meaning import LONGEST_NAME
from cfp.builtin.matching.search.phrase_meaning import Meaning
from cfp.builtin.matching.search.ranking import FittedHit, TiedHits, in_ranks, rank, unit_fits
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
"""For each kind of row, the groups of the library whose factors it can use."""
KINDS = tuple(_GROUPS)


class _Query(NamedTuple):
    """All that decides the order of the candidates."""

    clues: Clues
    strength: Strength
    unit: Unit | None
    kind: str | None
    bridges: tuple[UnitBridge, ...] = ()
    converts: bool = False


class FactorSearch:
    """Finds the factors that a name may mean, as a plant's stores would write it.

    It searches a library, the installed factor packs and the user's own rows. It reads Chinese and
    English, and passes over sizes, brands and codes. Building one is slow, so keep it.

        search = FactorSearch(library_of(find_standard("iso14067")))
        candidate = search.propose("PP granules", "kg", "material")

    Args:
        library: A standard's library, from `library_of`.
        own_rows: Rows of a table of factors, such as the company's own or an imported database.
    """

    def __init__(self, library: Library, own_rows: Iterable[FactorRow] = ()) -> None:
        # A series is found once, by its latest year.
        latest: dict[tuple[str, str], ListedFactor] = {}
        for item in list_factors(library, own_rows):
            earlier = latest.setdefault((item.group, item.id), item)
            if (item.factor.year or 0) > (earlier.factor.year or 0):
                latest[item.group, item.id] = item
        self._classes = [item for item in latest.values() if item.group == stand_ins.GROUP]
        listed = [item for item in latest.values() if item.group != stand_ins.GROUP]
        # Of factors that are otherwise equal, the newest comes first.
        newest_first = sorted(listed, key=lambda item: -(item.factor.year or 0))
        self._order = {item: place for place, item in enumerate(newest_first)}
        self._finder = HitFinder(listed)
        self._offer_classes = functools.cache(
            functools.partial(stand_ins.offer_classes, self._classes)
        )
        self._read = functools.lru_cache(maxsize=32768)(self._finder.read)
        self._cached_ranks = functools.lru_cache(maxsize=4096)(self._rank)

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

        Args:
            name: What the row is called.
            unit: The row's unit. Factors that it converts to come first.
            kind: The row's kind, or `freight`. Only factors for such a row are given.
            limit: The most candidates to give.
            bridges: What else the row can convert by, such as the mass of a piece.
            concentration: The row's own, from 0 to 1. Without it, the name may state one.
            converts: Whether you will put a candidate's `concentration` into the row with it. A
                factor for another strength then fits too.
        """
        unit = _as_unit(unit)
        if len(name) > LONGEST_NAME:
            return []
        clues, unread = self._read(name, kind)
        strength = (
            Strength(StrengthSource.IN_CELL, concentration) if concentration else strength_in(name)
        )
        query = _Query(clues, strength, unit, kind, tuple(bridges), converts)
        best: list[FittedHit] = []
        for equals in self._cached_ranks(query):
            if len(best) >= limit:
                break
            best += equals.most_alike_first(name)
        return [
            _candidate(name, fitted, unit, unread.get(fitted.hit.thing, ()))
            for fitted in best[:limit]
        ]

    def propose(
        self,
        name: str,
        unit: Unit | str | None = None,
        kind: str | None = None,
        *,
        bridges: Sequence[UnitBridge] = (),
    ) -> Candidate | None:
        """The best candidate, if it is good enough to put into the row."""
        best = self.find(name, unit, kind, limit=1, bridges=bridges)
        if best and best[0].proposable:
            return best[0]
        return None

    def stand_ins(
        self, name: str, unit: Unit | str | None = None, *, bridges: Sequence[UnitBridge] = ()
    ) -> tuple[Candidate, ...]:
        """Rough figures for whole classes of materials, the likely class first.

        They are for the user to choose from where nothing can be proposed. `find` never gives them.
        """
        unit = _as_unit(unit)
        name = name[:LONGEST_NAME]
        clues, _ = self._read(name, "material")
        likely = stand_ins.likely_class(name, clues.meaning)
        has_mass = unit is None or route(unit, parse_unit("kg"), bridges) is not None
        return self._offer_classes(likely, unit_fits=has_mass)

    def _rank(self, query: _Query) -> list[TiedHits]:
        unit = query.unit
        for_money = unit is not None and unit.is_like("CNY")
        hits = self._finder.hits(
            query.clues, query.strength, for_money=for_money, converts=query.converts
        )
        floor = self._raw_material_figure(query.clues.meaning)
        fitted = [
            FittedHit(_demote_if_below(hit, floor), unit_fits(hit.item, unit, query.bridges))
            for hit in hits
            if suits(hit.item, query.kind, named=hit.why is Why.NAMED)
        ]
        best: dict[ListedFactor, FittedHit] = {}
        for match in sorted(fitted, key=lambda match: (rank(match), self._order[match.hit.item])):
            item = match.hit.item
            # By spend is no answer for an amount that is known not to be money.
            if match.fits or not unit or item.group != "spend":
                best.setdefault(item, match)
        return in_ranks(best.values())

    def _raw_material_figure(self, meaning: Meaning | None) -> float:
        """The kgCO2e/kg of the published factor for the thing's raw material, or else 0."""
        if meaning is None:
            return 0.0
        raw = self._finder.raw_material(meaning)
        if raw is None:
            return 0.0
        query = _Query(Clues(meaning=Meaning(raw)), Strength(), parse_unit("kg"), "material")
        for equals in self._cached_ranks(query):
            for hit, _ in equals.hits:
                if hit.item.group != "own" and hit.closeness != "related":
                    return hit.item.factor.per_kg or 0.0
        return 0.0


def _as_unit(unit: Unit | str | None) -> Unit | None:
    if isinstance(unit, str):
        return parse_unit(unit)
    return unit


def _demote_if_below(hit: Hit, floor: float) -> Hit:
    """A product cannot emit less than what it is made from, though two sources may say so."""
    per_kg = hit.item.factor.per_kg
    if per_kg is None or per_kg >= floor or hit.item.group != "material":
        return hit
    if hit.why is Why.NAMED or hit.closeness == "related":
        return hit
    return hit._replace(why=Why.BELOW)


def suits(item: ListedFactor, kind: str | None, *, named: bool = False) -> bool:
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


def _candidate(
    name: str, fitted: FittedHit, unit: Unit | None, unread: tuple[str, ...]
) -> Candidate:
    hit = fitted.hit
    item = hit.item
    on_unit = "" if fitted.fits else _unit_remark(unit, item)
    return Candidate(
        id=item.id,
        name=item.name,
        group=item.group,
        factor=item.factor,
        closeness=hit.closeness,
        reason=words(f"search.why_{hit.why}", name=name, entry=item.name),
        remarks=_remarks(hit, unread, on_unit),
        unit_fits=fitted.fits,
        concentration=hit.dilution.proposed,
    )


@functools.lru_cache(maxsize=1024)
def _remarks(hit: Hit, unread: tuple[str, ...], on_unit: Phrase) -> tuple[Phrase, ...]:
    factor = hit.item.factor
    remarks: list[Phrase] = []
    if hit.thing and hit.thing.id in shipped_vocabulary().lists["fuels"] and _is_supply(hit.item):
        remarks.append(words("search.unburnt"))
    if hit.caution:
        remarks.append(words(f"search.caution_{hit.caution}"))
    remarks += [hit.dilution.remark, on_unit]
    if unread:
        remarks.append(words("search.unread", words=[f"“{word}”" for word in unread]))
    if hit.item.incomplete:
        remarks.append(words("search.incomplete"))
    return tuple(filter(None, (*remarks, _on_rivals(factor), factor.caveat)))


def _is_supply(item: ListedFactor) -> bool:
    return item.group in ("material", "fuel_supply")


def _on_rivals(factor: Factor) -> Phrase:
    if not factor.rivals or factor.per_kg is None:
        return ""
    figures = [factor.per_kg, *(factor.per_kg * rival.ratio for rival in factor.rivals)]
    return words("search.rivals", low=figure(min(figures), 3), high=figure(max(figures), 3))


def _unit_remark(unit: Unit | None, item: ListedFactor) -> Phrase:
    per = item.factor.quantity.unit.per
    if unit is None or per is None:
        return words("search.unit_money")
    if per.is_like("kg") and not unit.is_like("CNY"):
        return words("search.unit_needs_mass", unit=unit.text, per=per.text)
    return words("search.unit_differs", unit=unit.text, per=per.text)
