"""The cells of a study's row that several tallies give together."""

import collections
from collections.abc import Container, Iterable, Sequence
from typing import TypeVar

from cfp.sector import Phrase, Place, first_few, joined, name_key
from cfp_import.ledgers.interpreter.tallies import (
    Tally,
    Target,
)
from cfp_import.ledgers.recipes.recipe import Kind, Role
from cfp_import.ledgers.text.cells import exact, ranges
from cfp_import.ledgers.text.units import measures, unit_of
from cfp_import.ledgers.text.vocabulary import spells
from cfp_import.ledgers.to_study.rates import piece_mass
from cfp_import.translations import words

T = TypeVar("T")

MOST_LISTED = 12
_MOST_SOURCES = 40


def distinct(values: Iterable[T]) -> list[T]:
    return [value for value in dict.fromkeys(values) if value]


def tell_strengths_apart(tallies: Sequence[Tally]) -> None:
    """Tonnes of 液碱 at 32% and at 50% do not add up, so each gets its strength in its name."""
    by_name = collections.defaultdict(list)
    for tally in tallies:
        if tally.kind is Kind.MATERIAL and spells("names.strength", tally.line.spec):
            by_name[name_key(tally.name)].append(tally)
    for alike in by_name.values():
        for tally in alike if len({name_key(t.line.spec) for t in alike}) > 1 else ():
            tally.name = f"{tally.name} {tally.line.spec}"


def common_unit(alike: Sequence[Tally]) -> str:
    """The unit of the lines, or kg where masses are in several."""
    lines: collections.Counter[str] = collections.Counter()
    for tally in alike:
        lines[tally.unit] += len(tally.rows)
    units = [unit for text in lines if (unit := unit_of(text))]
    is_mixed = len({unit.scale for unit in units}) > 1 and units[0].is_like("kg")
    return "kg" if is_mixed else lines.most_common(1)[0][0]


def unit_mass(alike: Sequence[Tally]) -> str:
    """The mean, where the lines differ."""
    typed, unit = distinct(tally.line.unit_mass for tally in alike), unit_of(alike[0].unit)
    if unit and unit.is_like("kg") and alike[0].target is not Target.OUTPUTS:
        return ""
    if len(typed) == 1:
        return typed[0]
    masses = [mass * tally.size for tally in alike if (mass := piece_mass(tally))]
    count = sum(tally.size for tally in alike)
    return f"{sum(masses) / count:.10g} kg" if len(masses) == len(alike) and count else ""


def source_of(alike: Sequence[Tally]) -> Phrase:
    rows: dict[Place, list[int]] = collections.defaultdict(list)
    for tally in alike:
        rows[tally.source.table.at] += tally.rows
    places = [
        words("rows.source", at=at, rows=ranges(numbers), count=len(set(numbers)))
        if len(set(numbers)) > 1
        else words("rows.source_one", at=at, rows=numbers[0])
        if numbers
        else at
        for at, numbers in rows.items()
    ]
    more, stated = len(places) - _MOST_SOURCES, distinct(tally.line.source for tally in alike)
    return joined(
        *places[:_MOST_SOURCES],
        *[words("page.more", count=more)] * (more > 0),
        *[first_few(stated, 3)] * bool(stated),
        between=words("rows.between"),
    )


def origins(alike: Sequence[Tally], unit: str) -> list[Phrase]:
    """What was joined into the row."""
    known, notes = unit_of(unit), []
    by_place: dict[str, float] = collections.defaultdict(float)
    for tally in alike:
        by_place[tally.place or "—"] += tally.size / (known.scale if known else 1)
    if list(by_place) != ["—"] and not alike[0].is_blank:
        parts = (
            [f"{place} {exact(amount)}" for place, amount in by_place.items()]
            if len(by_place) > 1
            else list(by_place)
        )
        notes.append(words("rows.places", parts=first_few(parts, MOST_LISTED)))
    for key, values in (
        ("codes", distinct(t.line.code for t in alike)),
        ("units", distinct(t.unit for t in alike)),
    ):
        if len(values) > 1:
            notes.append(words(f"rows.{key}", values=first_few(values, MOST_LISTED)))
    if specs := distinct(t.line.spec for t in alike if t.line.spec not in t.name):
        notes.append(words("rows.specs", values=first_few(specs, MOST_LISTED)))
    return list(notes)


def cloth_cells(alike: Sequence[Tally], columns: Container[str]) -> dict[str, str]:
    """The width and grammage that give metres their mass, where every line agrees on them."""
    unit, cells = unit_of(alike[0].unit), {}
    if unit and (unit.is_like("m") or unit.is_like("m2")):
        for role, like in ((Role.WIDTH, "m"), (Role.GRAMMAGE, "g/m2")):
            texts = {getattr(tally.line, role) for tally in alike}
            if role in columns and len(texts) == 1 and measures(min(texts).partition(" ")[2], like):
                cells[str(role)] = min(texts)
    return cells
