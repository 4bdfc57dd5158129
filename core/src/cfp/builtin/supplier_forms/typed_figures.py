"""Figures as a supplier types them: with the unit in the cell, or beside it, or both."""

import contextlib
import re
from collections.abc import Iterator
from typing import NamedTuple

import attrs

from cfp.base.names import name_key
from cfp.base.problems import Place, StudyError
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.supplier_forms.returned_form import AnswerCell, FormAnswers, FormEntry
from cfp.units.numbers import MULTIPLIERS, split_number, tidy
from cfp.units.quantity import Quantity
from cfp.units.registry import parse_unit

_ROUGHLY = vocabulary.term("supplier_form.roughly")
_NONE = vocabulary.term("supplier_form.none")
_OF_PRODUCT = vocabulary.term("supplier_form.of_product")
_PER = re.compile(r"/| per |每")
_SECOND_NUMBER = re.compile(r"[-~–—至到+(]?\s*\d|[,.]\d")
"""After a number: the end of a range, a sum, or digits that were not read."""


class TypedFigure(NamedTuple):
    value: float
    unit: str
    """Blank where none was given."""
    other_unit: str = ""
    """The unit beside the cell, where the cell holds one too."""


def says_none(cell: AnswerCell) -> bool:
    return _NONE.whole(name_key(cell.text)) is not None


@contextlib.contextmanager
def in_cell(at: Place) -> Iterator[None]:
    """Gives what is refused meanwhile this place."""
    try:
        yield
    except StudyError as error:
        raise StudyError(attrs.evolve(problem, at=at) for problem in error.problems) from error


def typed_figure(entry: FormEntry, answers: FormAnswers) -> TypedFigure:
    """The entry's number and the text of its unit, wherever the supplier has put that."""
    beside = ""
    if not says_none(entry.unit):
        beside = _without_product(entry.unit.text)
    with in_cell(entry.amount.at):
        try:
            typed = TypedFigure(answers.number(entry.amount.value), beside)
        except StudyError:
            typed = _with_words(entry.amount.text, beside)
        if typed.value < 0:
            raise words.refusal("asking.negative", value=entry.amount.text)
    return typed


def _with_words(text: str, beside: str) -> TypedFigure:
    parts = split_number(_ROUGHLY.removed_from(tidy(text)))
    if parts is None or _SECOND_NUMBER.match(parts[1]):
        raise words.refusal("asking.not_one_number", value=text)
    number, rest = parts
    if not rest or rest in MULTIPLIERS:
        return TypedFigure(float(number * MULTIPLIERS.get(rest, 1)), beside)
    return TypedFigure(float(number), _without_product(rest), beside)


def _without_product(unit: str) -> str:
    return _OF_PRODUCT.removed_from(tidy(unit)).strip()


def place_of_unit(entry: FormEntry, typed: TypedFigure) -> Place:
    """The cell in which the unit that counts was written."""
    if typed.other_unit or not entry.unit:
        return entry.amount.at
    return entry.unit.at


def amount_used(
    entry: FormEntry, answers: FormAnswers, basis: Quantity, printed_unit: str
) -> Quantity:
    """How much goes into `basis` of the product. A unit in the cell overrules a printed one."""
    typed = typed_figure(entry, answers)
    if not typed.unit:
        raise words.refusal("asking.no_unit", entry.unit.at, value=entry.amount.text)
    with in_cell(place_of_unit(entry, typed)):
        amount = _for_basis(typed.value, typed.unit, basis)
        if typed.other_unit not in ("", printed_unit):
            other = _for_basis(typed.value, typed.other_unit, basis)
            if not other.unit.is_like(amount.unit) or other.to(amount.unit) != amount.value:
                raise words.refusal("asking.two_units", one=typed.unit, other=typed.other_unit)
    return amount


def _for_basis(value: float, unit: str, basis: Quantity) -> Quantity:
    if "%" in unit:
        raise words.refusal("asking.percentage")
    used, *per = _PER.split(unit, maxsplit=1)
    if not per:
        return Quantity(value, parse_unit(used))
    per_unit = parse_unit(per[0].strip())
    if not per_unit.is_like(basis.unit):
        raise words.refusal("asking.other_basis", unit=unit, basis=str(basis))
    return Quantity(value * basis.to(per_unit), parse_unit(used.strip()))
