"""Rows that are out of proportion to their plant, though its sums are within bounds."""

from collections.abc import Iterable, Iterator

import attrs

from cfp.base.columnar import distinct
from cfp.base.problems import Finding
from cfp.base.translations import words
from cfp.base.vocabulary import remembered, vocabulary
from cfp.builtin.iso14067.checks.confirmation import open_to_confirmation
from cfp.builtin.iso14067.checks.intake import Amount, known_sum
from cfp.builtin.iso14067.checks.norms import Range
from cfp.builtin.iso14067.checks.usual_sizes import minor_role, role_shares
from cfp.builtin.iso14067.checks.whole_plant import SITE_HEAT_MJ, Works, largest_of
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.study import Study

_LEAST_FIRED_MJ = 100_000
"""About 2,500 m3 of gas or 4 t of coal in a year: less than one burner of any works takes."""
_MOST_VEHICLE_MJ_PER_KG = 3.0
"""A 30 t lorry that carried all of the output for 3,000 km would burn about 1.5."""
_MOST_AID = 0.15
"""Ink on a thin film, the most of any aid, comes to about a tenth of its mass."""
_SEVERAL = 3
"""With fewer materials a study is a sketch, and not an inventory with a row missing."""
_REAL_PART = 0.3
_AGENT = vocabulary.term("unknowns.agent")
_DOMESTIC = vocabulary.term("energy.domestic")
_VEHICLE = vocabulary.term("energy.vehicle")
_PACKAGING = remembered(vocabulary.term("goods.packaging").find)
_AID = remembered(vocabulary.term("goods.aid").find)
_PREPARATION = vocabulary.term("goods.preparation")
_FIRED = vocabulary.term("energy.fired")


def row_findings(works: Works, fuels: Iterable[Amount]) -> Iterator[Finding]:
    """`fuels` are the rows of fuel and heat for which no output states what is expected."""
    yield from _fuel_findings(works, fuels)
    yield from _much_packaging(works)
    yield from _much_of_a_minor_material(works)
    yield from _agent_over_the_product(works)


def power_findings(study: Study, works: Works) -> Iterator[Finding]:
    """A works that lists what else it uses, but no electricity. A sector asks for it itself."""
    kinds = distinct(study.rows(Flow), "kind")
    if study.standard.norms or "electricity" in kinds or works.is_workshop:
        return
    materials = sum(len(intake.of("material")) for intake in works.processes)
    if materials >= _SEVERAL and any(kind in kinds for kind in ("fuel", "heat", "water")):
        at = works.products[0].at
        yield words.finding("plausibility", "warning", "bounds.no_power", at)


def _fuel_findings(works: Works, fuels: Iterable[Amount]) -> Iterator[Finding]:
    """Slips that the sum of all heat would hide: in the forklifts' diesel, or a lost 万 of gas."""
    by_name: dict[str, list[Amount]] = {}
    for amount in fuels:
        by_name.setdefault(amount.row.name, []).append(amount)
    for name, amounts in by_name.items():
        if _VEHICLE.find(name):
            yield from _much_for_vehicles(works, amounts)
        elif _FIRED.find(name) and not _DOMESTIC.find(f"{name} {amounts[0].row.process}"):
            yield from _little_to_fire(works, amounts)


def _much_for_vehicles(works: Works, amounts: list[Amount]) -> Iterator[Finding]:
    ceiling = _MOST_VEHICLE_MJ_PER_KG + SITE_HEAT_MJ / works.most
    if (mj := known_sum(amounts)) > ceiling * works.most:
        row = largest_of(amounts).row
        usual = Range(0, float(f"{ceiling:.2g}"), "MJ/kg", words("bounds.vehicles"))
        found = usual.finding(mj / works.made, words("bounds.of_row", name=row.name), row.at)
        yield attrs.evolve(found, remedy=words("bounds.name_the_use"))


def _little_to_fire(works: Works, amounts: list[Amount]) -> Iterator[Finding]:
    if not works.is_workshop and 0 < (mj := known_sum(amounts)) < _LEAST_FIRED_MJ:
        row = largest_of(amounts).row
        values = {"name": row.name, "gj": mj / 1000, "tonnes": works.made / 1000}
        found = words.finding("plausibility", "warning", "bounds.little_fuel", row.at, **values)
        yield attrs.evolve(found, scale=1000.0)


def _much_packaging(works: Works) -> Iterator[Finding]:
    if works.is_workshop or (most := works.kind.packaging) is None:
        return
    bought = (a for intake in works.processes for a in intake.of("material") if not a.source)
    amounts = [amount for amount in bought if _PACKAGING(amount.row.name)]
    share = known_sum(amounts) / works.made
    # Where packaging is a small part of the materials too, it is the output that is wrong.
    if share > most and known_sum(amounts) > works.bought * most / 2:
        row = largest_of(amounts).row
        usual = Range(0, most, "t/t", works.kind.label)
        yield usual.finding(share, words("bounds.packaging", name=row.name), row.at)


def _much_of_a_minor_material(works: Works) -> Iterator[Finding]:
    """A plant that makes or repacks such things is not judged."""
    if works.is_workshop:
        return
    least_share = min(role_shares().values())
    for intake in works.processes:
        for row, kg, source in intake.of("material"):
            if not kg or source is not None:
                continue
            share = kg / max(works.made, works.bought - kg)
            usual = _share_by_role(row.name) if share > least_share else None
            if usual and share not in usual and not _makes_minor_materials(works):
                yield usual.finding(kg / works.made, words("bounds.of_row", name=row.name), row.at)


def _agent_over_the_product(works: Works) -> Iterator[Finding]:
    """An agent of no known role that outweighs all the products, beside their real materials."""
    if works.is_workshop or works.bought <= works.made:
        return
    bought = [a for intake in works.processes for a in intake.of("material") if not a.source]
    for row, kg, _ in bought:
        if not kg or kg <= works.made or not _AGENT.find(row.name):
            continue
        # With no other material to speak of, the plant repacks it.
        others = known_sum(a for a in bought if a.row is not row and not _PACKAGING(a.row.name))
        if others < works.made * _REAL_PART or works.is_intensive or _makes_minor_materials(works):
            continue
        usual = Range(0, 1, "t/t", words("unknowns.agent"))
        found = usual.finding(kg / works.made, words("bounds.of_row", name=row.name), row.at)
        yield open_to_confirmation(found, row.note)


def _share_by_role(name: str) -> Range | None:
    role = minor_role(name)
    if role != "dose" and _AID(name):
        return Range(0, _MOST_AID, "t/t", words("bounds.aids"))
    if role is None:
        return None
    return Range(0, role_shares()[role], "t/t", words(f"bounds.role_{role}"))


def _makes_minor_materials(works: Works) -> bool:
    names = [output.product for output in works.first_products]
    return any(_AID(name) or minor_role(name) or _PREPARATION.find(name) for name in names)
