"""A number for each product's report and declaration."""

import hashlib
from collections.abc import Iterable, Sequence

import attrs

from cfp.base.names import name_key
from cfp.base.problems import Problem
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.verdict_evidence import says_nothing
from cfp.model.footprint import Footprint
from cfp.model.study import Study
from cfp.model.tables.outputs import Output

_CHARACTERS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
"""Crockford's base 32, which has none that is easily read as another."""
_LENGTH = 6


def declaration_numbers(
    study: Study, outputs: Sequence[Output], main: str | None
) -> dict[str, str]:
    """By product: its own `report_number`, or else the study's with a code made from its name.

    A running number would pass to another product when a row is inserted or the rows are sorted.
    """
    stated = _stated_number(study)
    stem = number_stem(study, outputs)
    numbers: dict[str, str] = {}
    unnumbered = []
    for output in outputs:
        if not says_nothing(output.report_number):
            numbers[output.product] = str(output.report_number)
        elif stated and output.product == main:
            numbers[output.product] = stated
        else:
            unnumbered.append(output.product)
    taken = set(map(name_key, numbers.values()))
    for product in sorted(unnumbered):
        code = _code(product)
        candidates = (f"{stem}-{code[:length]}" for length in range(_LENGTH, len(code)))
        numbers[product] = next(number for number in candidates if name_key(number) not in taken)
        taken.add(name_key(numbers[product]))
    return numbers


def number_stem(study: Study, outputs: Sequence[Output]) -> str:
    """What the numbers that cfp makes begin with."""
    stated = _stated_number(study)
    if stated:
        return stated
    # The app moves the study's number to its product's row when another product is looked at.
    numbered = [output for output in outputs if not says_nothing(output.report_number)]
    if len(numbered) == 1:
        return str(numbered[0].report_number)
    period = study.settings.period
    if period:
        return f"CFP-{period.year}"
    return "CFP"


def _stated_number(study: Study) -> str | None:
    number = study.settings.report_number
    return None if says_nothing(number) else number


def with_report_number(footprint: Footprint) -> Footprint:
    """A copy with the number that it has in the catalogue, unless one is typed."""
    study = footprint.study
    if footprint.settings.report_number is not None or not study.standard.is_footprint:
        return footprint
    outputs = list(study.rows(Output))
    if all(output.product != footprint.product for output in outputs):
        outputs.append(footprint.output)
    number = declaration_numbers(study, outputs, main=None)[footprint.product]
    return attrs.evolve(footprint, output=attrs.evolve(footprint.output, report_number=number))


def _code(product: str) -> str:
    digest = hashlib.sha256(name_key(product).encode(errors="replace")).digest()
    return "".join(_CHARACTERS[byte % len(_CHARACTERS)] for byte in digest)


def shared_identifiers(
    outputs: Iterable[Output], identifiers: dict[str, str], column: str, chosen: set[str]
) -> list[Problem]:
    """A problem for each of the `chosen` products that shares its number or id with another."""
    first: dict[str, Output] = {}
    problems = []
    for output in outputs:
        identifier = identifiers.get(output.product)
        if not identifier:
            continue
        other = first.setdefault(name_key(identifier), output)
        if other is not output and chosen & {other.product, output.product}:
            values = {"value": identifier, "product": output.product, "other": other.product}
            problems.append(words.problem("products.shared", output.at.in_column(column), **values))
    return problems
