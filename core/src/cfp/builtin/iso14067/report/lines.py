"""Each line as the report prints it: figures that multiply out to its result."""

import functools
import math
import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from cfp.base.caching import per_object
from cfp.base.problems import StudyError
from cfp.base.text import Phrase, joined
from cfp.builtin.iso14067.report.formatting import (
    amount_in_both,
    bracketed,
    line_label,
    operand,
    tidy_formula,
)
from cfp.model.factor import Factor
from cfp.model.footprint import Contribution, Footprint
from cfp.model.inventory import Line
from cfp.model.tables.outputs import Output
from cfp.units.conversion import Step
from cfp.units.quantity import parse_gas_unit
from cfp.units.registry import parse_unit

_RATIO_OF_UNITS = re.compile(r"\S+ \(?([^/]+?)\)?/\(?([^/]+?)\)?")


class Citation(NamedTuple):
    """A factor or a parameter with a source, and the first line that uses it."""

    number: int
    figure: Factor | Step
    line: Line


class Citations:
    """Numbers for a footprint's factors and parameters. Those of one source stand together."""

    def __init__(self, lines: list[tuple[str, Contribution]]) -> None:
        by_source: dict[str, dict[tuple[object, ...], tuple[Factor | Step, Line]]] = {}
        keys: dict[int, tuple[object, ...]] = {}
        for _, part in lines:
            figures: list[Factor | Step] = [part.line.factor, *part.line.steps]
            for figure in figures:
                if id(figure) in keys or is_identity(figure):
                    continue
                if figure.source or isinstance(figure, Factor):
                    source = str(figure.source)
                    key = keys[id(figure)] = (source, *_identity(figure, part.line))
                    by_source.setdefault(source, {}).setdefault(key, (figure, part.line))
        found = {key: use for uses in by_source.values() for key, use in uses.items()}
        numbers = {key: number for number, key in enumerate(found, 1)}
        self.cited = [Citation(numbers[key], *use) for key, use in found.items()]
        self._numbers = {identity: numbers[key] for identity, key in keys.items()}

    def mark(self, figure: Factor | Step) -> str:
        """Such as ` [3]`, or nothing for a figure from the line's own row."""
        number = self._numbers.get(id(figure))
        return f" [{number}]" if number else ""

    def marks(self, figures: Iterable[Factor | Step]) -> str:
        """Such as `[3, 15–18]`."""
        numbers = {self._numbers[id(one)] for one in figures if id(one) in self._numbers}
        return f"[{number_ranges(sorted(numbers))}]" if numbers else ""


def number_ranges(numbers: list[int]) -> str:
    """Such as `3, 15–18`."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and runs[-1][-1] == number - 1:
            runs[-1][1:] = [number]
        else:
            runs.append([number])
    return ", ".join("–".join(map(str, run)) for run in runs) or "—"


def is_identity(figure: Factor | Step) -> bool:
    """Whether it only says that a kilogram of a gas is a kilogram of that gas."""
    if not isinstance(figure, Factor) or figure.provenance != "method" or figure.uncertainty != 0:
        return False
    unit = figure.quantity.unit
    return figure.quantity.value == 1 and unit.per is not None and unit.per.scale == unit.mass.scale


def _identity(figure: Factor | Step, line: Line) -> tuple[object, ...]:
    if isinstance(figure, Step):
        return figure.text, str(line.name)
    return figure.key, str(figure), str(figure.name)


class PrintedLine(NamedTuple):
    """`amount` × `parameters` × `factor` × `scale` × `share` = `result`, in the standard's unit."""

    number: str
    part: Contribution
    label: Phrase
    amount: Phrase
    parameters: Phrase
    factor: str
    scale: str
    """The power of ten that all changes of unit come to, such as from kg to t."""
    share: str
    result: float


class _Chain(NamedTuple):
    """All that a line multiplies by, but for its factor and its share."""

    parameters: Phrase
    scale: str
    value: float


@per_object
def numbered_lines(footprint: Footprint) -> list[tuple[str, Contribution]]:
    """By stage, each with the number that it has in every table and file of the report."""
    processes = {output.process: index for index, output in enumerate(footprint.study.rows(Output))}
    stages = {stage: index for index, stage in enumerate(footprint.stages)}
    lines = sorted(footprint.lines, key=lambda c: (stages[c.stage], processes[c.process]))
    return [(str(number), line) for number, line in enumerate(lines, 1)]


@per_object
def citations(footprint: Footprint) -> Citations:
    return Citations(numbered_lines(footprint))


@per_object
def printed_lines(footprint: Footprint) -> list[PrintedLine]:
    """The result is worked out from the rounded figures, so that its last digit is a reader's."""
    marks = citations(footprint).mark
    shown_in = parse_gas_unit(footprint.study.standard.result_unit).mass
    chains: dict[tuple[object, ...], _Chain] = {}
    shares: dict[float, str] = {}

    def chain_of(part: Contribution) -> _Chain:
        steps = part.line.steps
        mass = part.line.factor.quantity.unit.mass
        key = (*((step.text, step.value, marks(step)) for step in steps), mass.text, part.gwp)
        if key not in chains:
            chains[key] = _chain(steps, part.gwp, mass.scale / shown_in.scale, marks)
        return chains[key]

    def printed(number: str, part: Contribution) -> PrintedLine:
        line, factor = part.line, part.line.factor.quantity
        if part.share not in shares:
            shares[part.share] = operand(part.share)
        chain = chain_of(part)
        figures = operand(line.amount.value), operand(factor.value), shares[part.share]
        label = line_label(part)
        supplier = getattr(line.row, "supplier", None) if line.category != "transport" else None
        if supplier or line.row.month:
            label = joined(label, supplier, line.row.month, between=" · ")
        cited = f"{figures[1]} {factor.unit}{marks(line.factor)}"
        return PrintedLine(
            number=number,
            part=part,
            label=label,
            amount=amount_in_both(line.amount),
            parameters=chain.parameters,
            factor="—" if is_identity(line.factor) else cited,
            scale=chain.scale,
            share=figures[2],
            result=chain.value * math.prod(float(text.replace(",", "")) for text in figures),
        )

    return [printed(*line) for line in numbered_lines(footprint)]


def _chain(
    steps: tuple[Step, ...], gwp: float, to_result_unit: float, mark: Callable[[Step], str]
) -> _Chain:
    scale = to_result_unit
    terms: list[Phrase] = []
    for step in steps:
        if _only_shifts_the_point(step):
            scale *= step.value
        elif step.text:
            terms.append(_term(step, mark(step)))
    if gwp != 1:
        terms.append(bracketed(operand(gwp), "GWP"))
    return _Chain(
        parameters=joined(*terms, between=" × ") if terms else "—",
        scale=_as_power_of_ten(scale),
        value=math.prod(step.value for step in steps) * to_result_unit * gwp,
    )


def _only_shifts_the_point(step: Step) -> bool:
    """Whether it changes a unit into a multiple of ten of itself, such as `0.001 t/kg`."""
    if step.source or step.label or _exponent(step.value) is None:
        return False
    return _is_change_of_unit(step.text)


@functools.lru_cache(maxsize=256)
def _is_change_of_unit(text: str) -> bool:
    found = _RATIO_OF_UNITS.fullmatch(text)
    if found is None:
        return False
    try:
        goal, start = map(parse_unit, found.groups())
    except StudyError:
        return False
    return goal.is_like(start) and goal.pack == start.pack and goal.scale != start.scale


def _exponent(value: float) -> int | None:
    """The power of ten that a value is, if it is one."""
    if value <= 0:
        return None
    exponent = round(math.log10(value))
    return exponent if math.isclose(value, 10.0**exponent) else None


def _as_power_of_ten(scale: float) -> str:
    exponent = _exponent(scale)
    if exponent is None:
        return operand(scale)
    return f"10^{exponent}" if exponent else "—"


def _term(step: Step, mark: str) -> Phrase:
    named = bracketed(tidy_formula(step.text), step.label)
    return joined(named, mark, between="") if mark else named
