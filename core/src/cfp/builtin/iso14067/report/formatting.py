"""A footprint's figures and a study's statements, as a reader is shown them."""

import functools
import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

import attrs

from cfp.base.figures import brief, figure, share
from cfp.base.text import LANGUAGES, Phrase, Text, joined, render
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.verdict_evidence import is_put_off
from cfp.model.cells import ChoiceCell
from cfp.model.columns import Row, columns_of
from cfp.model.document import Facts, Grid, ToComplete, Value
from cfp.model.footprint import Contribution, Footprint
from cfp.model.standard import Standard
from cfp.model.taken_names import as_declared
from cfp.units.conversion import UnitBridge, route
from cfp.units.gases import find_gas
from cfp.units.quantity import Quantity, parse_gas_unit
from cfp.units.registry import Unit, parse_unit

DIGITS = 6
"""For a figure that a result is worked out from. Results have four."""
_ENGLISH_UNITS = ("pcs", "t", "kg", "g", "m2", "m3", "L", "m", "kWh", "MWh", "MJ", "GJ", "tkm")
_MULTIPLES = {1: "{}", 1e3: "(10³ {})", 1e4: "(10⁴ {})", 1e8: "(10⁸ {})"}
_AFTER_STOP = Text(" ", "")
_RECIPROCAL = re.compile(r"× 1/\(([^()×]+)\)")
_LONG_NUMBER = re.compile(r"(?<![\w.,])(?:\d+\.\d{6,}(?:e-\d+)?|\d{4,}(?:\.\d+)?)(?![\w.])")


def kg_per_unit(standard: Standard) -> float:
    """The size of the unit in which people are shown a standard's results."""
    return parse_gas_unit(standard.result_unit).mass.scale


def in_result_unit(footprint: Footprint, kg: float) -> float:
    return kg / kg_per_unit(footprint.study.standard)


def with_unit(footprint: Footprint, kg: float) -> str:
    value = figure(in_result_unit(footprint, kg), padded=True)
    return f"{value} {footprint.study.standard.result_unit}"


def per_unit(footprint: Footprint) -> Phrase:
    """Such as `tCO2e/t`, or `kgCO2e/(100 pcs)`."""

    def spelled(unit: Quantity) -> str:
        per = unit.unit if unit.value == 1 else f"({unit})"
        return f"{footprint.study.standard.result_unit}/{per}"

    typed = footprint.declared_unit
    if typed.unit.text.isascii():
        return spelled(typed)
    return Text(spelled(_in_english(typed)), spelled(typed))


def _in_english(quantity: Quantity) -> Quantity:
    """In a unit that has no Chinese in its spelling, where there is one."""
    unit = quantity.unit
    if unit.text.isascii():
        return quantity
    if unit.pack:
        # A few packs, such as the bolt, can be typed only in Chinese.
        english = attrs.evolve(parse_unit(unit.name), text=unit.pack)
        return Quantity(quantity.to(english), english)
    for name in _ENGLISH_UNITS:
        if unit.is_like(name) and quantity.to(name) >= 1:
            return Quantity.of(quantity.to(name), name)
    return quantity


def share_of_total(footprint: Footprint, kg: float) -> str:
    return share(kg, footprint.total)


def share_of_gross(footprint: Footprint, lines: Iterable[Contribution]) -> str:
    return share(sum(abs(line.value) for line in lines), footprint.gross)


@functools.lru_cache(maxsize=4096)
def operand(value: float) -> str:
    return brief(value, DIGITS, padded=False)


def amount(quantity: Quantity) -> str:
    unit = quantity.unit.text
    return f"{operand(quantity.value)} {f'({unit})' if unit[0].isdigit() else unit}"


def amount_in_both(quantity: Quantity) -> Phrase:
    """The same number in either language, with a unit that a reader of English knows."""
    unit = quantity.unit
    if unit.text.isascii():
        return amount(quantity)
    return Text(f"{operand(quantity.value)} {_english_unit(unit)}", amount(quantity))


@functools.lru_cache(maxsize=256)
def _english_unit(unit: Unit) -> str:
    """Of the same size. One that English has no such name for stays as it was typed."""
    if unit.pack:
        return unit.pack
    for name in filter(unit.is_like, _ENGLISH_UNITS):
        size = Quantity(1.0, unit).to(name)
        for multiple, spelling in _MULTIPLES.items():
            if math.isclose(size, multiple):
                return spelling.format(name)
    return unit.text


def tidy_formula(formula: str) -> str:
    """With thousands grouped, and without the digits that no reader needs."""
    return _LONG_NUMBER.sub(lambda found: brief(float(found[0]), DIGITS + 1, padded=False), formula)


def conversion_formula(quantity: Quantity, unit: str, bridges: Sequence[UnitBridge]) -> Text:
    """A quantity with the terms that bring it to another unit, such as `5 pcs × 35 g/pcs`."""
    steps = route(quantity.unit, parse_unit(unit), bridges) or ()
    terms = _RECIPROCAL.sub(r"÷ \1", "".join(f" × {tidy_formula(step.text)}" for step in steps))
    return joined(amount_in_both(quantity), terms, between="")


def quantity_label(quantity: Quantity) -> Phrase:
    """With its unit in each language."""
    english = _in_english(quantity)
    if str(english) == "1 pcs":
        piece = words("report.one_piece")
        return piece if english is quantity else Text(piece.en, amount(quantity))
    return Text(amount(english), amount(quantity))


def unit_after_per(quantity: Quantity) -> Phrase:
    """What follows "per": `kg` for 1 kg."""
    spelled = {
        lang: render(quantity_label(quantity), lang).removeprefix("1 ") for lang in LANGUAGES
    }
    return Text(spelled["en"], spelled["zh"])


def of_product(footprint: Footprint) -> Text:
    """Such as `1 t of ingot`. Chinese has a space only beside Latin letters or digits."""
    unit, product = quantity_label(footprint.declared_unit), footprint.product
    space = " " * (render(unit, "zh")[-1].isascii() or product[0].isascii())
    return words(
        "report.of_product", unit=joined(unit, Text("", space), between=""), product=product
    )


def headline(footprint: Footprint) -> Text:
    unit = footprint.declared_unit
    per = render(unit_after_per(unit) if unit.value == 1 else per_unit(footprint), "zh")
    per = per.removeprefix(f"{footprint.study.standard.result_unit}/")
    total = with_unit(footprint, footprint.total)
    key = "report.headline" if footprint.study.standard.is_footprint else "supplements.headline"
    return words(key, total=total, unit=Text(str(quantity_label(unit)), per))


def parts_grid(
    footprint: Footprint,
    caption: Phrase,
    header: Phrase,
    parts: Iterable[tuple[Phrase, float]],
) -> Grid:
    """Parts of the footprint, each with its share, and their sum."""

    def row(label: Phrase, kg: float) -> tuple[Value, ...]:
        return label, in_result_unit(footprint, kg), share_of_total(footprint, kg)

    listed = list(parts)
    return Grid(
        caption=caption,
        headers=(header, per_unit(footprint), words("report.share")),
        rows=tuple(row(label, kg) for label, kg in listed),
        numeric=(1, 2),
        total=row(words("report.total"), sum((kg for _, kg in listed), 0.0)),
    )


def setting_facts(row: Row, *names: str) -> Facts:
    """Some cells of a row, such as the study's keys. A blank one is left out, or is marked as to be
    completed where its column was declared with `report`."""
    columns = columns_of(type(row))
    return Facts(
        tuple(
            (columns[name].label, statement(row, name))
            for name in names
            if stated_value(row, name) is not None or columns[name].report
        )
    )


def stated_value(row: Row, name: str) -> Any:
    """A cell's value. None where it is blank, or only says that it is still to be filled in."""
    value = getattr(row, as_declared(type(row), name))
    return None if isinstance(value, str) and is_put_off(value) else value


def statement(row: Row, name: str) -> Phrase | ToComplete:
    column = columns_of(type(row))[name]
    value = stated_value(row, name)
    if value is None:
        return ToComplete(column.label, name)
    if isinstance(column.cell, ChoiceCell):
        return column.cell.label(value)
    if isinstance(value, bool):
        return words("template.yes" if value else "template.no")
    spelled = {lang: render(column.cell.spell(value, lang), lang) for lang in LANGUAGES}
    return Text(spelled["en"], spelled["zh"])


def category_label(category: str) -> Phrase:
    """A sector may use a category of its own, which is then shown as it is."""
    try:
        return words(f"categories.{category}")
    except KeyError:
        return category


def gas_label(gas: str) -> Phrase:
    return words("impact.characterized_gas") if gas == "CO2e" else gas


def line_label(part: Contribution) -> Phrase:
    """With its gas, unless its name says which."""
    gas = part.line.factor.gas
    if gas == "CO2e":
        return part.name
    is_named = gas in str(part.name) or find_gas(str(part.line.name)) == gas
    return part.name if is_named else joined(part.name, gas, between=" · ")


def bracketed(name: Phrase, detail: Phrase) -> Phrase:
    return words("report.bracketed", name=name, detail=detail) if detail else name


def listed(names: Iterable[Phrase], most: int = 8) -> Phrase:
    """Each name once. A long list gives its first names and its length."""
    distinct = list({str(name): name for name in names}.values())
    if len(distinct) > most:
        return words("report.first_of", items=distinct[:most], count=len(distinct))
    return words("report.list", items=distinct or ["—"])


def at_most(items: Sequence[Phrase], most: int) -> list[Phrase]:
    """The first items, and then how many are left out."""
    more = len(items) - most
    return [*items[:most], *([words("scope.more", count=more)] if more > 0 else [])]


def sentences(*parts: Phrase) -> Text:
    return joined(*parts, between=_AFTER_STOP)
