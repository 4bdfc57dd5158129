"""A factor from a supplier's energy and materials, by calculating them as a study of their own.

Each input gives a part of the factor that keeps the tier of the published figure behind it."""

import collections
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import attrs

from cfp.api.calculating import calculate
from cfp.base.figures import formula_figure, percent
from cfp.base.names import name_key
from cfp.base.problems import Finding, Place, Problem, StudyError
from cfp.base.text import Phrase, Text, joined
from cfp.base.translations import words
from cfp.builtin.studies.api import build
from cfp.builtin.supplier_forms.form_header import FormHeader, remark
from cfp.builtin.supplier_forms.material_factors import (
    EDITION,
    choice_for,
    chosen_name,
    matched_cells,
    row_name,
)
from cfp.builtin.supplier_forms.supplier_inputs import InputList, SupplierInput
from cfp.model.contributions import Contribution
from cfp.model.factor import Factor, Tier
from cfp.model.footprint import Footprint
from cfp.model.formats import FORMAT
from cfp.model.supplier_statement import FactorCells
from cfp.model.tables.factors import FactorRow
from cfp.plugins.entry_points import CORE_ID

_MINOR_SHARE = 0.01
"""Materials without a factor may be left out up to this share of the mass of all, together."""
_MOST_SUGGESTED = 3
_SEMICOLON = Text("; ", "；")
_UNDATED = "2025"
"""Chooses the grid's factor for a form that states no year: the last year of `EDITION`."""


@attrs.frozen(kw_only=True)
class FactorPart:
    """What one input adds to the factor, in kgCO2e for one of the basis's unit."""

    name: Phrase
    value: float
    origin: str
    tier: Tier
    primary_share: float
    account: Phrase
    factors: tuple[Factor, ...]


@attrs.frozen(kw_only=True)
class WorkedFactor:
    """The factor that a supplier's inputs come to."""

    input_list: InputList
    parts: tuple[FactorPart, ...]
    matches: tuple[FactorCells, ...]
    """The published factors that were found for its materials."""
    remarks: tuple[Finding, ...]
    leaves_out: Phrase
    gwp: str

    @property
    def total(self) -> float:
        return math.fsum(part.value for part in self.parts)


class _CountedInput(NamedTuple):
    used: SupplierInput
    factor: str | None
    """The name of its factor, or None where it takes the library's default."""


def work_out_factor(
    input_list: InputList, header: FormHeader, own: Sequence[FactorRow]
) -> WorkedFactor:
    """Calculate the inputs with the buyer's `own` factors, and else with published ones."""
    own_by_name: dict[str, list[FactorRow]] = {}
    for row in own:
        own_by_name.setdefault(name_key(row.name), []).append(row)
    counted: list[_CountedInput] = []
    matches: dict[str, FactorCells] = {}
    lacking: list[SupplierInput] = []
    for used in input_list.inputs:
        chosen = chosen_name(header.product, used, own_by_name)
        if chosen or used.kind != "material":
            counted.append(_CountedInput(used, chosen))
        elif cells := matched_cells(header.product, used):
            matches.setdefault(name_key(used.name), cells)
            counted.append(_CountedInput(used, row_name(header.product, used)))
        else:
            lacking.append(used)
    remarks = [*input_list.remarks, *_leave_out_minor(input_list, header, lacking)]

    own_needed: list[FactorRow] = []
    for name in {factor for _, factor in counted if factor}:
        own_needed += own_by_name.get(name_key(name), [])
    footprint = _calculate(input_list, header, counted, list(matches.values()), own_needed)
    inputs = [used for used, _ in counted]
    remarks += _remark_on_sizes(footprint, inputs)
    remarks += _remark_on_zeros(footprint, inputs)
    return WorkedFactor(
        input_list=input_list,
        parts=tuple(_parts(footprint, inputs, input_list, header)),
        matches=tuple(matches.values()),
        remarks=tuple(remarks),
        leaves_out=_omissions(input_list, lacking),
        gwp=footprint.study.settings.gwp,
    )


def _leave_out_minor(
    input_list: InputList, header: FormHeader, lacking: list[SupplierInput]
) -> list[Finding]:
    """A note for each material without a factor. It refuses unless they are minor together."""
    shares = [input_list.mass_share(material) for material in lacking]
    if None in shares or sum(share or 0.0 for share in shares) > _MINOR_SHARE:
        raise StudyError(_no_factor(header, material) for material in lacking)
    return [
        remark(
            "note",
            "minor_left_out",
            material.at,
            name=material.name,
            share=percent(share or 0.0, 2),
            row=row_name(header.product, material),
        )
        for material, share in zip(lacking, shares, strict=True)
    ]


def _no_factor(header: FormHeader, material: SupplierInput) -> Problem:
    options = choice_for(header.product, material).options
    hint: Phrase = ""
    likely = [option.label for option in options if option.is_likely]
    if likely:
        hint = words("asking.might_serve", factors=likely[:_MOST_SUGGESTED])
    row = row_name(header.product, material)
    return words.problem("asking.no_factor", material.at, name=material.name, row=row, hint=hint)


def _omissions(input_list: InputList, lacking: list[SupplierInput]) -> Phrase:
    omitted: list[Phrase] = []
    if input_list.leaves_out:
        omitted.append(input_list.leaves_out)
    omitted += [material.name for material in lacking]
    if not omitted:
        return ""
    return words("report.list", items=omitted)


def _calculate(
    input_list: InputList,
    header: FormHeader,
    counted: list[_CountedInput],
    matches: list[FactorCells],
    own: list[FactorRow],
) -> Footprint:
    """The footprint of a study whose flows are the inputs, in their order."""
    # No input may be taken for a draw on the supplier's own product, whatever they are called.
    product = f"{header.product} ·"
    output = {
        "process": product,
        "product": product,
        "amount": input_list.basis.value,
        "unit": input_list.basis.unit.text,
    }
    data = {
        "format": FORMAT,
        "study": {
            "standard": CORE_ID,
            "period": str(header.period or _UNDATED),
            "defaults_edition": EDITION.value,
        },
        "outputs": [output],
        "flows": [_flow_cells(product, used, factor) for used, factor in counted],
        "factors": [dict(cells) for cells in matches],
    }
    try:
        return calculate(attrs.evolve(build(data), outside_factors=(tuple(own),)))
    except StudyError as error:
        inputs = [used for used, _ in counted]
        problems = [_on_the_form(problem, inputs, header) for problem in error.problems]
        raise StudyError(problems) from error


def _flow_cells(process: str, used: SupplierInput, factor: str | None) -> dict[str, object]:
    cells: dict[str, object] = {
        "process": process,
        "kind": used.kind,
        "name": used.name,
        "amount": used.amount.value,
        "unit": used.amount.unit.text,
    }
    if factor:
        cells["factor"] = factor
    cells.update(used.cells)
    return cells


def _input_at(at: Place | None, inputs: list[SupplierInput]) -> SupplierInput | None:
    """The input behind a place in the calculated study, if that is a row of its flows."""
    if at is None or at.table != "flows" or not at.row:
        return None
    return inputs[at.row - 1]


def _on_the_form(problem: Problem, inputs: list[SupplierInput], header: FormHeader) -> Problem:
    """The problem at the form's cell. A study's remedies name columns that the form lacks."""
    used = _input_at(problem.at, inputs)
    if used is None:
        return problem
    key = "asking.unknown_fuel" if problem.at.column == "name" else "asking.uncountable"
    row = row_name(header.product, used)
    return words.problem(key, used.at, name=used.label, why=problem.message, row=row)


def _remark_on_sizes(footprint: Footprint, inputs: list[SupplierInput]) -> Iterator[Finding]:
    """What the checks of any study find odd in the size of an amount."""
    for finding in footprint.findings:
        if finding.rule.startswith("plausibility") and finding.level != "note":
            used = _input_at(finding.at, inputs) or inputs[0]
            yield remark("warning", "implausible", used.at, why=finding.message)


def _remark_on_zeros(footprint: Footprint, inputs: list[SupplierInput]) -> Iterator[Finding]:
    rows_that_add = {line.at.row for line in footprint.lines if line.value}
    for row, used in enumerate(inputs, 1):
        if row not in rows_that_add:
            yield remark("note", "adds_nothing", used.at, name=used.label)


def _parts(
    footprint: Footprint, inputs: list[SupplierInput], input_list: InputList, header: FormHeader
) -> Iterator[FactorPart]:
    """A part for each input and origin of carbon."""
    groups: dict[tuple[int, str], list[Contribution]] = collections.defaultdict(list)
    for line in footprint.lines:
        groups[line.at.row or 1, line.line.origin].append(line)
    for (row, origin), lines in sorted(groups.items()):
        value = math.fsum(line.value for line in lines)
        if not value:
            continue
        used = inputs[row - 1]
        yield FactorPart(
            name=used.label,
            value=value,
            origin=origin,
            tier=_tier(used, lines),
            # Only an emission that the supplier states needs no published factor.
            primary_share=float(used.kind == "emission"),
            account=_account(used, value, lines, input_list, header),
            factors=tuple(line.line.factor for line in lines),
        )


def _tier(used: SupplierInput, lines: list[Contribution]) -> Tier:
    """The tier of the largest line, such as a fuel's burning beside its supply."""
    if used.kind == "emission":
        return "own"
    return max(lines, key=lambda line: abs(line.value)).line.factor.tier


def _account(
    used: SupplierInput,
    value: float,
    lines: list[Contribution],
    input_list: InputList,
    header: FormHeader,
) -> Phrase:
    """Amount × factor, in figures that multiply out, with the factor's sources."""
    values = {
        "supplier": header.supplier,
        "basis": str(input_list.basis),
        "name": used.label,
        "amount": str(used.amount),
    }
    if used.kind == "emission":
        return words("asking.stated_part", **values)
    per_unit = value * input_list.basis.value / used.amount.value
    rounded = float(f"{per_unit:.6g}")
    sources = {str(line.source): line.source for line in lines if not line.line.matching_uptake}
    return words(
        "asking.worked_part",
        factor=f"{formula_figure(rounded)} kgCO2e/{used.amount.unit}",
        sources=joined(*sources.values(), between=_SEMICOLON),
        **values,
    )
