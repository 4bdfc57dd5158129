"""Each line as the report prints it: figures that multiply out to its result."""

import functools
import math
import re
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias

from cfp.base.caching import cache_per_object
from cfp.base.problems import StudyError
from cfp.base.text import Phrase, joined
from cfp.builtin.iso14067.report.formatting import (
    amount_in_both,
    factor_value,
    line_label,
    operand,
    tidy_formula,
    with_detail,
)
from cfp.model.contributions import Contribution
from cfp.model.factor import Factor
from cfp.model.footprint import Footprint
from cfp.model.inventory import Line
from cfp.model.tables.outputs import Output
from cfp.units.conversion import Step
from cfp.units.quantity import parse_gas_unit
from cfp.units.registry import parse_unit

_RATIO_OF_UNITS = re.compile(r"\S+ \(?([^/]+?)\)?/\(?([^/]+?)\)?")
_FigureKey: TypeAlias = tuple[object, ...]


class Citation(NamedTuple):
    """A factor or a parameter with a source, and the first line that uses it."""

    number: int
    figure: Factor | Step
    line: Line


class Citations:
    """Numbers for a footprint's factors and parameters. Those of one source stand together."""

    def __init__(self, lines: Iterable[Line]) -> None:
        first_uses: dict[str, dict[_FigureKey, tuple[Factor | Step, Line]]] = {}
        # Many lines share one figure, so its key is worked out once and found again by its `id`.
        keys: dict[int, _FigureKey] = {}
        for line in lines:
            figures: list[Factor | Step] = [line.factor, *line.steps]
            for figure in figures:
                if id(figure) not in keys and _needs_citing(figure):
                    key = keys[id(figure)] = _figure_key(figure, line)
                    of_source = first_uses.setdefault(str(figure.source), {})
                    of_source.setdefault(key, (figure, line))

        self.cited: list[Citation] = []
        numbers: dict[_FigureKey, int] = {}
        for of_source in first_uses.values():
            for key, (figure, line) in of_source.items():
                numbers[key] = len(self.cited) + 1
                self.cited.append(Citation(numbers[key], figure, line))
        self._numbers = {identity: numbers[key] for identity, key in keys.items()}

    def mark(self, figure: Factor | Step) -> str:
        """Such as ` [3]`, or nothing for a figure from the line's own row."""
        number = self._numbers.get(id(figure))
        return f" [{number}]" if number else ""

    def marks(self, figures: Iterable[Factor | Step]) -> str:
        """Such as `[3, 15–18]`, or nothing where none of the figures is cited."""
        numbers = {self._numbers[key] for key in map(id, figures) if key in self._numbers}
        if not numbers:
            return ""
        return f"[{number_ranges(sorted(numbers))}]"


def number_ranges(numbers: list[int]) -> str:
    """Rising numbers with their runs shortened, such as `3, 15–18`. A dash for none."""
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


def _needs_citing(figure: Factor | Step) -> bool:
    """Every true factor is cited, even without a source, so that the lack of one shows."""
    if isinstance(figure, Factor):
        return not is_identity(figure)
    return bool(figure.source)


def _figure_key(figure: Factor | Step, line: Line) -> _FigureKey:
    """What two figures must have in common to share a number."""
    if isinstance(figure, Step):
        return str(figure.source), figure.text, str(line.name)
    return str(figure.source), figure.key, str(figure), str(figure.name)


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


@cache_per_object
def numbered_lines(footprint: Footprint) -> list[tuple[str, Contribution]]:
    """The lines by stage, each with the number that it has in every table and file."""
    processes = {output.process: index for index, output in enumerate(footprint.study.rows(Output))}
    stages = {stage: index for index, stage in enumerate(footprint.stages)}
    lines = sorted(footprint.lines, key=lambda part: (stages[part.stage], processes[part.process]))
    return [(str(number), line) for number, line in enumerate(lines, 1)]


@cache_per_object
def citations(footprint: Footprint) -> Citations:
    """The numbers by which every table and file of a report cites this footprint's figures."""
    return Citations(part.line for _, part in numbered_lines(footprint))


@cache_per_object
def printed_lines(footprint: Footprint) -> list[PrintedLine]:
    """Every line, with a result made from its rounded figures, so that a reader's agrees."""
    mark = citations(footprint).mark
    result_mass = parse_gas_unit(footprint.study.standard.result_unit).mass
    # A large study has many lines but few distinct chains and shares.
    chains: dict[tuple[object, ...], _Chain] = {}
    shares: dict[float, str] = {}

    def chain_of(part: Contribution) -> _Chain:
        steps = part.line.steps
        mass = part.line.factor.quantity.unit.mass
        key = (*((step.text, step.value, mark(step)) for step in steps), mass.text, part.gwp)
        if key not in chains:
            chains[key] = _chain(steps, part.gwp, mass.scale / result_mass.scale, mark)
        return chains[key]

    def print_line(number: str, part: Contribution) -> PrintedLine:
        line = part.line
        if part.share not in shares:
            shares[part.share] = operand(part.share)
        share = shares[part.share]
        chain = chain_of(part)
        figures = operand(line.amount.value), operand(line.factor.quantity.value), share
        factor = "—"
        if not is_identity(line.factor):
            factor = factor_value(line.factor.quantity) + mark(line.factor)
        return PrintedLine(
            number=number,
            part=part,
            label=_label_with_row_details(part),
            amount=amount_in_both(line.amount),
            parameters=chain.parameters,
            factor=factor,
            scale=chain.scale,
            share=share,
            result=chain.value * math.prod(float(text.replace(",", "")) for text in figures),
        )

    return [print_line(number, part) for number, part in numbered_lines(footprint)]


def _label_with_row_details(part: Contribution) -> Phrase:
    """The supplier and the month tell apart the rows of one name."""
    row = part.line.row
    supplier = None
    if part.line.category != "transport":
        supplier = getattr(row, "supplier", None)
    if supplier or row.month:
        return joined(line_label(part), supplier, row.month, between=" · ")
    return line_label(part)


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
        terms.append(with_detail(operand(gwp), "GWP"))
    parameters: Phrase = "—"
    if terms:
        parameters = joined(*terms, between=" × ")
    return _Chain(
        parameters=parameters,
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
    ratio = _RATIO_OF_UNITS.fullmatch(text)
    if ratio is None:
        return False
    try:
        goal, start = map(parse_unit, ratio.groups())
    except StudyError:
        return False
    return goal.is_like(start) and goal.pack == start.pack and goal.scale != start.scale


def _exponent(value: float) -> int | None:
    """The power of ten that a value is, if it is one."""
    if value <= 0:
        return None
    exponent = round(math.log10(value))
    if math.isclose(value, 10.0**exponent):
        return exponent
    return None


def _as_power_of_ten(scale: float) -> str:
    exponent = _exponent(scale)
    if exponent is None:
        return operand(scale)
    if exponent == 0:
        return "—"
    return f"10^{exponent}"


def _term(step: Step, mark: str) -> Phrase:
    named = with_detail(tidy_formula(step.text), step.label)
    return joined(named, mark, between="")
