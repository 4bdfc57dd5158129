"""Rows that are out of proportion to their plant, though its sums are within bounds."""

import collections
from collections.abc import Iterable, Iterator

import attrs

from cfp.base.problems import Finding
from cfp.base.translations import words
from cfp.base.vocabulary import cached_by_name, vocabulary
from cfp.builtin.iso14067.checks.confirmation import open_to_confirmation
from cfp.builtin.iso14067.checks.intake import Amount, known_sum, largest_of
from cfp.builtin.iso14067.checks.norms import Range
from cfp.builtin.iso14067.checks.usual_sizes import minor_role, role_shares
from cfp.builtin.iso14067.checks.utilities import HEAT, two_figures
from cfp.builtin.iso14067.checks.whole_plant import Works
from cfp.builtin.iso14067.checks.yields import is_packaging

_LEAST_FIRED_MJ = 100_000
"""About 2,500 m3 of gas or 4 t of coal in a year: less than one burner of any works takes."""
_MOST_VEHICLE_MJ_PER_KG = 3.0
"""A 30 t lorry that carried all of the output for 3,000 km would burn about 1.5."""
_MOST_AID = 0.15
"""Ink on a thin film, the most of any aid, comes to about a tenth of its mass."""
_REAL_PART = 0.3
_AGENT = vocabulary.term("unknowns.agent")
_DOMESTIC = vocabulary.term("energy.domestic")
_VEHICLE = vocabulary.term("energy.vehicle")
_PREPARATION = vocabulary.term("goods.preparation")
_FIRED = vocabulary.term("energy.fired")
_find_aid = cached_by_name(vocabulary.term("goods.aid").find)


def find_odd_rows(works: Works, fuels: Iterable[Amount]) -> Iterator[Finding]:
    """`fuels` are the rows of fuel and heat for which no output states what is expected."""
    yield from _check_fuels(works, fuels)
    if not works.is_workshop:
        yield from _check_packaging(works)
        yield from _check_minor_materials(works)
        yield from _check_agents(works)


def _check_fuels(works: Works, fuels: Iterable[Amount]) -> Iterator[Finding]:
    """Slips that the sum of all heat would hide: in the forklifts' diesel, or a lost 万 of gas."""
    by_name: dict[str, list[Amount]] = collections.defaultdict(list)
    for amount in fuels:
        by_name[amount.row.name].append(amount)
    for name, amounts in by_name.items():
        if _VEHICLE.find(name):
            yield from _check_vehicle_fuel(works, amounts)
        elif _FIRED.find(name) and not _DOMESTIC.find(f"{name} {amounts[0].row.process}"):
            yield from _check_burner_fuel(works, amounts)


def _check_vehicle_fuel(works: Works, amounts: list[Amount]) -> Iterator[Finding]:
    ceiling = _MOST_VEHICLE_MJ_PER_KG + HEAT.of_any_site / works.most
    mj = known_sum(amounts)
    if mj > ceiling * works.most:
        usual = Range(0, two_figures(ceiling), "MJ/kg", words("bounds.vehicles"))
        finding = _row_finding(usual, mj / works.made, largest_of(amounts))
        yield attrs.evolve(finding, remedy=words("bounds.name_the_use"))


def _check_burner_fuel(works: Works, amounts: list[Amount]) -> Iterator[Finding]:
    mj = known_sum(amounts)
    if not works.is_workshop and 0 < mj < _LEAST_FIRED_MJ:
        row = largest_of(amounts).row
        finding = words.finding(
            "plausibility",
            "warning",
            "bounds.little_fuel",
            row.at,
            name=row.name,
            gj=mj / 1000,
            tonnes=works.made / 1000,
        )
        yield attrs.evolve(finding, scale=1000.0)


def _check_packaging(works: Works) -> Iterator[Finding]:
    most = works.kind.packaging
    if most is None:
        return
    packaging = list(filter(is_packaging, works.purchases))
    kg = known_sum(packaging)
    # Where packaging is a small part of the materials too, it is the output that is wrong.
    if kg / works.made > most and kg > works.bought * most / 2:
        row = largest_of(packaging).row
        usual = Range(0, most, "t/t", works.kind.label)
        yield usual.finding(kg / works.made, words("bounds.packaging", name=row.name), row.at)


def _check_minor_materials(works: Works) -> Iterator[Finding]:
    """A plant that makes or repacks such things is not judged."""
    lowest_ceiling = min(role_shares().values())
    for amount in _heavier_than(works, works.made * lowest_ceiling):
        kg = amount.value or 0.0
        share = kg / max(works.made, works.bought - kg)
        if share <= lowest_ceiling:
            continue
        usual = _range_by_role(amount.row.name)
        if usual and share not in usual and not _makes_minor_materials(works):
            yield _row_finding(usual, kg / works.made, amount)


def _check_agents(works: Works) -> Iterator[Finding]:
    """An agent of no known role that outweighs all the products, beside their real materials."""
    if works.bought <= works.made:
        return
    for amount in _heavier_than(works, works.made):
        if not _AGENT.find(amount.row.name):
            continue
        contents = (other for other in works.purchases if not is_packaging(other))
        others_kg = known_sum(other for other in contents if other.row is not amount.row)
        # With no other material to speak of, the plant repacks it.
        if others_kg < works.made * _REAL_PART:
            continue
        if works.is_intensive or _makes_minor_materials(works):
            continue
        usual = Range(0, 1, "t/t", words("unknowns.agent"))
        finding = _row_finding(usual, (amount.value or 0.0) / works.made, amount)
        yield open_to_confirmation(finding, amount.row.note)


def _heavier_than(works: Works, kg: float) -> list[Amount]:
    return [amount for amount in works.purchases if amount.value and amount.value > kg]


def _row_finding(usual: Range, value: float, amount: Amount) -> Finding:
    row = amount.row
    return usual.finding(value, words("bounds.of_row", name=row.name), row.at)


def _range_by_role(name: str) -> Range | None:
    role = minor_role(name)
    if role != "dose" and _find_aid(name):
        return Range(0, _MOST_AID, "t/t", words("bounds.aids"))
    if role is None:
        return None
    return Range(0, role_shares()[role], "t/t", words(f"bounds.role_{role}"))


def _makes_minor_materials(works: Works) -> bool:
    names = [output.product for output in works.first_products]
    return any(_find_aid(name) or minor_role(name) or _PREPARATION.find(name) for name in names)
