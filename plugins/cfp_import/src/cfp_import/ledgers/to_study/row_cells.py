"""The cells of a study's row that several tallies give together."""

import collections
from collections.abc import Container, Iterable, Iterator, Sequence
from typing import TypeVar

from cfp.sector import Phrase, Place, first_few, joined, name_key
from cfp_import.ledgers.interpreter.tallies import Tally, TargetTable, total_size
from cfp_import.ledgers.recipes.recipe import FlowKind
from cfp_import.ledgers.text.cells import format_number, format_rows
from cfp_import.ledgers.text.units import is_unit_like, scale_of, unit_of
from cfp_import.ledgers.text.vocabulary import spells
from cfp_import.ledgers.to_study.products import size_of
from cfp_import.ledgers.to_study.rates import piece_mass
from cfp_import.translations import words

T = TypeVar("T")

RowCells = dict[str, str | float | bool]
"""A row of the study, by the names of its columns."""

MOST_LISTED = 12
_MOST_SOURCES = 40
_MOST_STATED_SOURCES = 3
_NO_PLACE = "—"


def distinct(values: Iterable[T]) -> list[T]:
    """List each value once, in order, and without the blanks."""
    return [value for value in dict.fromkeys(values) if value]


def tell_strengths_apart(tallies: Sequence[Tally]) -> None:
    """Tonnes of 液碱 at 32% and at 50% do not add up, so each gets its strength in its name."""
    by_name = collections.defaultdict(list)
    for tally in tallies:
        if tally.kind is FlowKind.MATERIAL and spells("names.strength", tally.line.spec):
            by_name[tally.key].append(tally)
    for alike in by_name.values():
        if len({name_key(tally.line.spec) for tally in alike}) > 1:
            for tally in alike:
                tally.name = f"{tally.name} {tally.line.spec}"


def common_unit(alike: Sequence[Tally]) -> str:
    """The unit of most of the lines, or kg where masses are in several."""
    line_counts: collections.Counter[str] = collections.Counter()
    for tally in alike:
        line_counts[tally.unit] += len(tally.rows)
    units = list(filter(None, map(unit_of, line_counts)))
    if len({unit.scale for unit in units}) > 1 and units[0].is_like("kg"):
        return "kg"
    return max(line_counts, key=line_counts.__getitem__)


def unit_mass(alike: Sequence[Tally]) -> str:
    """The mass of one piece. It is the mean where the lines differ, and blank if some lack it."""
    first = alike[0]
    if is_unit_like(first.unit, "kg") and first.target is not TargetTable.OUTPUTS:
        return ""
    stated = distinct(tally.line.unit_mass for tally in alike)
    if len(stated) == 1:
        return stated[0]
    total_mass = 0.0
    for tally in alike:
        mass = piece_mass(tally)
        if not mass:
            return ""
        total_mass += mass * tally.size
    pieces = total_size(alike)
    if not pieces:
        return ""
    return f"{total_mass / pieces:.10g} kg"


def source_of(alike: Sequence[Tally]) -> Phrase:
    """Name the files, sheets and rows, and any source that the lines themselves state."""
    rows_by_sheet: dict[Place, set[int]] = collections.defaultdict(set)
    for tally in alike:
        rows_by_sheet[tally.source.table.at].update(tally.rows)
    parts = [_describe_rows(at, rows) for at, rows in rows_by_sheet.items()]
    if len(parts) > _MOST_SOURCES:
        parts[_MOST_SOURCES:] = [words("page.more", count=len(parts) - _MOST_SOURCES)]
    stated = distinct(tally.line.source for tally in alike)
    if stated:
        parts.append(first_few(stated, _MOST_STATED_SOURCES))
    return joined(*parts, between=words("rows.between"))


def _describe_rows(at: Place, rows: set[int]) -> object:
    if not rows:
        return at
    if len(rows) == 1:
        return words("rows.source_one", at=at, rows=min(rows))
    return words("rows.source", at=at, rows=format_rows(rows), count=len(rows))


def notes_on_parts(alike: Sequence[Tally], unit: str) -> Iterator[Phrase]:
    """Say which departments, codes, units and specifications were joined into the row."""
    by_place: dict[str, float] = collections.defaultdict(float)
    for tally in alike:
        by_place[tally.place or _NO_PLACE] += tally.size / scale_of(unit)
    places = list(by_place)
    if places != [_NO_PLACE] and not alike[0].is_blank:
        if len(places) > 1:
            places = [f"{place} {format_number(amount)}" for place, amount in by_place.items()]
        yield words("rows.places", parts=first_few(places, MOST_LISTED))
    codes = distinct(tally.line.code for tally in alike)
    if len(codes) > 1:
        yield words("rows.codes", values=first_few(codes, MOST_LISTED))
    units = distinct(tally.unit for tally in alike)
    if len(units) > 1:
        yield words("rows.units", values=first_few(units, MOST_LISTED))
    specs = distinct(tally.line.spec for tally in alike if tally.line.spec not in tally.name)
    if specs:
        yield words("rows.specs", values=first_few(specs, MOST_LISTED))


def cloth_cells(alike: Sequence[Tally], columns: Container[str]) -> RowCells:
    """The width and grammage that give metres their mass, where every line agrees on them."""
    cells: RowCells = {}
    if not is_unit_like(alike[0].unit, "m") and not is_unit_like(alike[0].unit, "m2"):
        return cells
    for column, like in (("width", "m"), ("grammage", "g/m2")):
        text, *others = {getattr(tally.line, column) for tally in alike}
        _, _, unit = text.partition(" ")
        if column in columns and not others and is_unit_like(unit, like):
            cells[column] = text
    return cells


def box_cells(outputs: Sequence[Tally], columns: Container[str]) -> RowCells:
    """A product's size and board code, where all its lines agree on them."""
    cells: RowCells = {}
    sizes = distinct(map(size_of, outputs))
    if "size" in columns and len(sizes) == 1:
        cells["size"] = sizes[0]
    boards = distinct(output.line.board for output in outputs)
    if "material" in columns and len(boards) == 1:
        cells["material"] = boards[0]
    return cells
