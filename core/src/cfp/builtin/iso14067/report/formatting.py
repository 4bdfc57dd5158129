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
from cfp.model.contributions import Contribution
from cfp.model.document import Facts, Grid, ToComplete, Value
from cfp.model.footprint import Footprint
from cfp.model.standard import Standard
from cfp.model.taken_names import as_declared
from cfp.units.conversion import UnitBridge, route
from cfp.units.gases import find_gas
from cfp.units.quantity import GasQuantity, Quantity, parse_gas_unit
from cfp.units.registry import Unit, parse_unit

DIGITS = 6
"""The significant digits of a figure that a result is worked out from. Results have four."""
_ENGLISH_UNITS = ("pcs", "t", "kg", "g", "m2", "m3", "L", "m", "kWh", "MWh", "MJ", "GJ", "tkm")
_MULTIPLES = {1: "{}", 1e3: "(10³ {})", 1e4: "(10⁴ {})", 1e8: "(10⁸ {})"}
_AFTER_STOP = Text(" ", "")  # Chinese puts no space between sentences.
_RECIPROCAL = re.compile(r"× 1/\(([^()×]+)\)")
_LONG_NUMBER = re.compile(r"(?<![\w.,])(?:\d+\.\d{6,}(?:e-\d+)?|\d{4,}(?:\.\d+)?)(?![\w.])")


def kg_per_unit(standard: Standard) -> float:
    """The size of the unit in which people are shown a standard's results."""
    return parse_gas_unit(standard.result_unit).mass.scale


def in_result_unit(footprint: Footprint, kg: float) -> float:
    """A mass in kgCO2e, brought to the unit in which the standard shows results."""
    return kg / kg_per_unit(footprint.study.standard)


def with_unit(footprint: Footprint, kg: float) -> str:
    """A mass in kgCO2e as it is printed, such as `2.600 tCO2e`."""
    value = figure(in_result_unit(footprint, kg), padded=True)
    return f"{value} {footprint.study.standard.result_unit}"


def per_unit(footprint: Footprint) -> Phrase:
    """The unit of a result, such as `tCO2e/t` or `kgCO2e/(100 pcs)`."""
    result_unit = footprint.study.standard.result_unit

    def spell(declared: Quantity) -> str:
        if declared.value == 1:
            return f"{result_unit}/{declared.unit}"
        return f"{result_unit}/({declared})"

    typed = footprint.declared_unit
    if typed.unit.text.isascii():
        return spell(typed)
    return Text(spell(_in_english(typed)), spell(typed))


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
    """A mass in kgCO2e as a percentage of the net total."""
    return share(kg, footprint.total)


def result_and_share(footprint: Footprint, kg: float) -> tuple[Value, Value]:
    """The two cells with which most rows of a table of results end."""
    return in_result_unit(footprint, kg), share_of_total(footprint, kg)


def share_of_gross(footprint: Footprint, lines: Iterable[Contribution]) -> str:
    """Some lines as a percentage of all, with credits counted by their size."""
    return share(sum(abs(line.value) for line in lines), footprint.gross)


@functools.lru_cache(maxsize=4096)
def operand(value: float) -> str:
    """A figure with enough digits for a reader to repeat the arithmetic."""
    return brief(value, DIGITS, padded=False)


def amount(quantity: Quantity) -> str:
    """A quantity with its unit as it was typed, such as `5 (10^4 m3)`."""
    unit = quantity.unit.text
    if unit[0].isdigit():
        unit = f"({unit})"
    return f"{operand(quantity.value)} {unit}"


def factor_value(quantity: GasQuantity) -> str:
    """A factor's figure with its unit, such as `0.5777 kgCO2e/kWh`."""
    return f"{operand(quantity.value)} {quantity.unit}"


def amount_in_both(quantity: Quantity) -> Phrase:
    """The same number in either language, with a unit that a reader of English knows."""
    unit = quantity.unit
    if unit.text.isascii():
        return amount(quantity)
    return Text(f"{operand(quantity.value)} {_english_unit(unit)}", amount(quantity))


@functools.lru_cache(maxsize=256)
def _english_unit(unit: Unit) -> str:
    """An English unit of the same size, or the unit as typed where there is none."""
    if unit.pack:
        return unit.pack
    for name in filter(unit.is_like, _ENGLISH_UNITS):
        size = Quantity(1.0, unit).to(name)
        for multiple, spelling in _MULTIPLES.items():
            if math.isclose(size, multiple):
                return spelling.format(name)
    return unit.text


def tidy_formula(formula: str) -> str:
    """A formula with thousands grouped, and without the digits that no reader needs."""
    return _LONG_NUMBER.sub(lambda found: brief(float(found[0]), DIGITS + 1, padded=False), formula)


def conversion_formula(quantity: Quantity, unit: str, bridges: Sequence[UnitBridge]) -> Text:
    """A quantity with the terms that bring it to another unit, such as `5 pcs × 35 g/pcs`."""
    steps = route(quantity.unit, parse_unit(unit), bridges) or ()
    terms = _RECIPROCAL.sub(r"÷ \1", "".join(f" × {tidy_formula(step.text)}" for step in steps))
    return joined(amount_in_both(quantity), terms, between="")


def quantity_label(quantity: Quantity) -> Phrase:
    """A declared unit or a reference flow, with its unit in each language."""
    english = _in_english(quantity)
    if str(english) != "1 pcs":
        return Text(amount(english), amount(quantity))
    piece = words("report.one_piece")
    if english is quantity:
        return piece
    return Text(piece.en, amount(quantity))


def unit_after_per(quantity: Quantity) -> Phrase:
    """What follows "per": `kg` for 1 kg."""
    spelled = {
        lang: render(quantity_label(quantity), lang).removeprefix("1 ") for lang in LANGUAGES
    }
    return Text(spelled["en"], spelled["zh"])


def of_product(footprint: Footprint) -> Text:
    """The declared unit with its product, such as `1 t of ingot`."""
    unit = quantity_label(footprint.declared_unit)
    product = footprint.product
    # Chinese has a space only beside Latin letters or digits.
    if render(unit, "zh")[-1].isascii() or product[0].isascii():
        unit = joined(unit, Text("", " "), between="")
    return words("report.of_product", unit=unit, product=product)


def headline(footprint: Footprint) -> Text:
    """The result in one line, as covers and declarations state it."""
    standard = footprint.study.standard
    declared = footprint.declared_unit
    if declared.value == 1:
        chinese = render(unit_after_per(declared), "zh")
    else:
        chinese = render(per_unit(footprint), "zh").removeprefix(f"{standard.result_unit}/")
    unit = Text(str(quantity_label(declared)), chinese)
    key = "report.headline" if standard.is_footprint else "supplements.headline"
    return words(key, total=with_unit(footprint, footprint.total), unit=unit)


def parts_grid(
    footprint: Footprint,
    caption: Phrase,
    header: Phrase,
    parts: Sequence[tuple[Phrase, float]],
) -> Grid:
    """A table of parts of the footprint, each with its share, and their sum."""
    total = sum((kg for _, kg in parts), 0.0)
    return Grid(
        caption=caption,
        headers=(header, per_unit(footprint), words("report.share")),
        rows=tuple((label, *result_and_share(footprint, kg)) for label, kg in parts),
        numeric=(1, 2),
        total=(words("report.total"), *result_and_share(footprint, total)),
    )


def setting_facts(row: Row, *names: str) -> Facts:
    """Show some cells of a row in a report, each beside its column's label.

    A sector uses it in `cfp_report` to print its own keys of the study or columns of an output:

        size = setting_facts(request.footprint.settings, "size", "material")
        report_section("product", request, size)

    `names` are the columns' English names. A blank cell is left out, unless its column was
    declared with `report=True`: then it is marked as still to be completed.
    """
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
    if isinstance(value, str) and is_put_off(value):
        return None
    return value


def statement(row: Row, name: str) -> Phrase | ToComplete:
    """A cell as a reader is shown it. A blank one is marked as still to be completed."""
    column = columns_of(type(row))[name]
    value = stated_value(row, name)
    if value is None:
        return ToComplete(column.label, name)
    if isinstance(column.cell, ChoiceCell):
        return column.cell.label(value)
    if isinstance(value, bool):
        key = "template.yes" if value else "template.no"
        return words(key)
    spelled = {lang: render(column.cell.spell(value, lang), lang) for lang in LANGUAGES}
    return Text(spelled["en"], spelled["zh"])


def category_label(category: str) -> Phrase:
    """The name of a line's category. A sector's own category is shown as it is."""
    try:
        return words(f"categories.{category}")
    except KeyError:
        return category


def line_label(part: Contribution) -> Phrase:
    """A line's name with its gas, unless the name says which."""
    gas = part.line.factor.gas
    if gas == "CO2e" or gas in str(part.name) or find_gas(str(part.line.name)) == gas:
        return part.name
    return joined(part.name, gas, between=" · ")


def with_detail(name: Phrase, detail: Phrase) -> Phrase:
    """A name with a detail in brackets, or the name alone where the detail is blank."""
    if not detail:
        return name
    return words("report.bracketed", name=name, detail=detail)


def with_process(footprint: Footprint, name: Phrase, process: str) -> Phrase:
    """A name with its process in brackets, unless the footprint has only one process."""
    if len(footprint.processes) > 1:
        return with_detail(name, process)
    return name


def name_list(names: Iterable[Phrase], most: int = 8) -> Phrase:
    """Each name once. A long list gives its first names and its length."""
    distinct = list({str(name): name for name in names}.values())
    if len(distinct) > most:
        return words("report.first_of", items=distinct[:most], count=len(distinct))
    return words("report.list", items=distinct or ["—"])


def at_most(items: Sequence[Phrase], most: int) -> list[Phrase]:
    """The first items, and then how many are left out."""
    if len(items) <= most:
        return list(items)
    return [*items[:most], words("scope.more", count=len(items) - most)]


def sentences(*parts: Phrase) -> Text:
    """Join sentences into a paragraph, leaving out those that are blank."""
    return joined(*parts, between=_AFTER_STOP)
