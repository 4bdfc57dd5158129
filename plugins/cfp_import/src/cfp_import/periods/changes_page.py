"""The changes since the last period, for people and for programs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from cfp.extension import render
from cfp.sector import (
    Block,
    Bullets,
    Document,
    Factor,
    Grid,
    Language,
    Paragraph,
    Phrase,
    figure,
    first_few,
    joined,
)
from cfp_import.periods.form_rows import Cell
from cfp_import.periods.newer_factors import NewerFactor
from cfp_import.periods.rates import RateChange
from cfp_import.translations import words

if TYPE_CHECKING:
    from cfp_import.periods.changes import PeriodChanges, ToFill

_MOST_NAMED = 20
_MOST_ROWS = 60
_LONGEST_CELL = 40


def changes_document(changes: PeriodChanges) -> Document:
    return Document(title=words("periods.title"), blocks=tuple(_blocks(changes)))


def _blocks(changes: PeriodChanges) -> Iterator[Block]:
    lists = {
        "new": changes.new,
        "gone": changes.gone,
        "adjusted": changes.adjusted,
        "not_compared": changes.not_compared,
    }
    points = [
        words(f"periods.{key}", names=first_few(names, _MOST_NAMED))
        for key, names in lists.items()
        if names
    ]
    if not changes.new and not changes.gone:
        points.insert(0, words("periods.same_items"))
    if not changes.changed:
        key = "periods.steady_rest" if changes.not_compared else "periods.steady"
        points.append(words(key))
    if changes.newer_factors is None:
        points.append(words("periods.factors_unknown"))
    elif not changes.newer_factors:
        points.append(words("periods.no_newer"))
    yield Bullets(tuple(points))
    if changes.changed:
        headers = ("name", "last", "this", "unit", "change")
        yield from _grid(
            "changed", headers, list(map(_rate_row, changes.changed)), numeric=(1, 2, 4)
        )
    if changes.newer_factors:
        rows = list(map(_factor_row, changes.newer_factors))
        yield from _grid("newer", ("factor", "last", "newer_figure", "to_do"), rows)
    if changes.to_fill:
        rows = list(map(_to_fill_row, changes.to_fill))
        yield from _grid("to_fill", ("table", "name", "column", "last"), rows)


def _grid(
    caption: str,
    headers: Sequence[str],
    rows: Sequence[tuple[Phrase, ...]],
    numeric: tuple[int, ...] = (),
) -> Iterator[Block]:
    yield Grid(
        caption=words(f"periods.{caption}"),
        headers=tuple(words(f"periods.{header}") for header in headers),
        rows=tuple(rows[:_MOST_ROWS]),
        numeric=numeric,
    )
    if len(rows) > _MOST_ROWS:
        yield Paragraph(words("periods.more", count=len(rows) - _MOST_ROWS), "small")


def _rate_row(rate: RateChange) -> tuple[Phrase, ...]:
    return rate.name, figure(rate.before), figure(rate.after), rate.unit, f"{rate.change:+.0%}"


def _factor_row(newer: NewerFactor) -> tuple[Phrase, ...]:
    to_do = words("periods.taken")
    if newer.cell:
        to_do = words("periods.choose", cell=newer.cell)
    return newer.name, _value_and_year(newer.before), _value_and_year(newer.after), to_do


def _value_and_year(factor: Factor) -> Phrase:
    quantity = f"{figure(factor.quantity.value)} {factor.quantity.unit}"
    return joined(quantity, factor.year and f"({factor.year})")


def _to_fill_row(blank: ToFill) -> tuple[Phrase, ...]:
    return blank.table.title, blank.name, blank.column.title, _last_cell_text(blank.last)


def _last_cell_text(cell: Cell | None) -> Phrase:
    match cell:
        case None:
            return words("periods.several")
        case True:
            return words("periods.yes")
        case False:
            return words("periods.no")
        case str() if len(cell) > _LONGEST_CELL:
            return f"{cell[:_LONGEST_CELL]}…"
        case str():
            return cell
    return figure(float(cell), digits=10)


def changes_json(changes: PeriodChanges, lang: Language) -> dict[str, object]:
    newer_factors = None
    if changes.newer_factors is not None:
        newer_factors = [_factor_json(newer, lang) for newer in changes.newer_factors]
    return {
        "new": changes.new,
        "gone": changes.gone,
        "adjusted": changes.adjusted,
        "not_compared": changes.not_compared,
        "changed": [
            {"name": rate.name, "before": rate.before, "after": rate.after, "unit": rate.unit}
            for rate in changes.changed
        ],
        "to_fill": [
            {
                "table": blank.table.name,
                "row": blank.row + 1,
                "name": blank.name,
                "column": blank.column.name,
                "last": blank.last,
            }
            for blank in changes.to_fill
        ],
        "newer_factors": newer_factors,
    }


def _factor_json(newer: NewerFactor, lang: Language) -> dict[str, object]:
    def value_json(factor: Factor) -> dict[str, object]:
        quantity = factor.quantity
        return {"value": quantity.value, "unit": str(quantity.unit), "year": factor.year}

    return {
        "name": render(newer.name, lang),
        "before": value_json(newer.before),
        "after": value_json(newer.after),
        "cell": newer.cell,
    }
