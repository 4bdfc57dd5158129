"""Each line as the report prints it: figures that multiply out to its result."""

import math
from typing import NamedTuple

from cfp.base.caching import per_object
from cfp.base.text import Phrase, joined
from cfp.builtin.iso14067.report.shown import (
    amount,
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


class Cited(NamedTuple):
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
                if id(figure) not in keys and (figure.source or isinstance(figure, Factor)):
                    source = str(figure.source)
                    key = keys[id(figure)] = (source, *_identity(figure, part.line))
                    by_source.setdefault(source, {}).setdefault(key, (figure, part.line))
        found = {key: use for uses in by_source.values() for key, use in uses.items()}
        numbers = {key: number for number, key in enumerate(found, 1)}
        self.cited = [Cited(numbers[key], *use) for key, use in found.items()]
        self._numbers = {identity: numbers[key] for identity, key in keys.items()}

    def mark(self, figure: Factor | Step) -> str:
        """Such as ` [3]`, or nothing for a figure from the line's own row."""
        number = self._numbers.get(id(figure))
        return f" [{number}]" if number else ""


def _identity(figure: Factor | Step, line: Line) -> tuple[object, ...]:
    if isinstance(figure, Step):
        return figure.text, str(line.name)
    return figure.key, str(figure), str(figure.name)


class PrintedLine(NamedTuple):
    """`amount` × `parameters` × `factor` × `share` = `result`, in the standard's unit."""

    number: str
    part: Contribution
    label: Phrase
    amount: str
    parameters: Phrase
    factor: str
    share: str
    result: float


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
    chains: dict[tuple[object, ...], tuple[Phrase, float]] = {}
    shares: dict[float, str] = {}

    def parameters(part: Contribution) -> tuple[Phrase, float]:
        steps, mass = part.line.steps, part.line.factor.quantity.unit.mass
        key = (*((step.text, step.value, marks(step)) for step in steps), mass.text, part.gwp)
        if key not in chains:
            terms = [_term(step, marks(step)) for step in steps if step.text]
            ratio = mass.scale / shown_in.scale
            # A conversion and its reverse say nothing.
            cancels = terms[-1:] == [f"{operand(1 / ratio)} {mass}/{shown_in}"]
            if cancels:
                terms.pop()
            if part.gwp != 1:
                terms.append(bracketed(operand(part.gwp), "GWP"))
            if ratio != 1 and not cancels:
                terms.append(f"{operand(ratio)} {shown_in}/{mass}")
            value = math.prod(step.value for step in steps) * ratio * part.gwp
            chains[key] = joined(*terms, between=" × ") if terms else "—", value
        return chains[key]

    def printed(number: str, part: Contribution) -> PrintedLine:
        line, factor = part.line, part.line.factor.quantity
        if part.share not in shares:
            shares[part.share] = operand(part.share)
        chain, value = parameters(part)
        figures = operand(line.amount.value), operand(factor.value), shares[part.share]
        label = line_label(part)
        supplier = getattr(line.row, "supplier", None) if line.category != "transport" else None
        if supplier or line.row.month:
            label = joined(label, supplier, line.row.month, between=" · ")
        return PrintedLine(
            number=number,
            part=part,
            label=label,
            amount=amount(line.amount),
            parameters=chain,
            factor=f"{figures[1]} {factor.unit}{marks(line.factor)}",
            share=figures[2],
            result=value * math.prod(float(text.replace(",", "")) for text in figures),
        )

    return [printed(*line) for line in numbered_lines(footprint)]


def _term(step: Step, mark: str) -> Phrase:
    named = bracketed(tidy_formula(step.text), step.label)
    return joined(named, mark, between="") if mark else named
