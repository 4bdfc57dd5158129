"""A factor from a supplier's recipe, by calculating the recipe as a study of its own.

Each input gives a part of the factor that keeps the tier of the published figure behind it.
"""

import collections
import math
from collections.abc import Iterator, Sequence

import attrs

from cfp.api.calculating import calculate
from cfp.base.figures import formula_figure, percent
from cfp.base.names import name_key
from cfp.base.problems import Finding, Problem, StudyError
from cfp.base.text import Phrase, Text, joined
from cfp.base.translations import words
from cfp.builtin.studies.api import build
from cfp.builtin.supplier_forms.form_header import Particulars, remark
from cfp.builtin.supplier_forms.material_factors import (
    EDITION,
    choice_for,
    chosen_name,
    matched_cells,
    row_name,
)
from cfp.builtin.supplier_forms.supplier_inputs import Input, Recipe
from cfp.model.factor import Factor, Tier
from cfp.model.footprint import Contribution, Footprint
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
class Part:
    """What one input adds to the factor, in kgCO2e for one of the basis's unit."""

    name: Phrase
    value: float
    origin: str
    tier: Tier
    primary_share: float
    account: Phrase
    factors: tuple[Factor, ...]


@attrs.frozen(kw_only=True)
class WorkedOut:
    recipe: Recipe
    parts: tuple[Part, ...]
    matches: tuple[FactorCells, ...]
    remarks: tuple[Finding, ...]
    leaves_out: Phrase
    gwp: str

    @property
    def total(self) -> float:
        return math.fsum(part.value for part in self.parts)


def work_out(recipe: Recipe, who: Particulars, own: Sequence[FactorRow]) -> WorkedOut:
    """`own` are the buyer's factors."""
    named: dict[str, list[FactorRow]] = collections.defaultdict(list)
    for row in own:
        named[name_key(row.name)].append(row)
    counted: list[tuple[Input, str | None]] = []
    matches: dict[str, FactorCells] = {}
    lacking: list[Input] = []
    for one in recipe.inputs:
        chosen = chosen_name(who.product, one, named) if one.kind in ("material", "fuel") else None
        if chosen or one.kind != "material":
            counted.append((one, chosen))
        elif cells := matched_cells(who.product, one):
            matches.setdefault(name_key(one.name), cells)
            counted.append((one, row_name(who.product, one)))
        else:
            lacking.append(one)
    remarks = [*recipe.remarks, *_left_out(recipe, who, lacking)]
    used = [row for name in {name for _, name in counted if name} for row in named[name_key(name)]]
    footprint = _calculated(recipe, who, counted, list(matches.values()), used)
    inputs = [one for one, _ in counted]
    remarks += _implausible(footprint, inputs)
    adding = {line.at.row for line in footprint.lines if line.value}
    remarks += [
        remark("note", "adds_nothing", one.at, name=one.label)
        for row, one in enumerate(inputs, 1)
        if row not in adding
    ]
    return WorkedOut(
        recipe=recipe,
        parts=tuple(_parts(footprint, inputs, recipe, who)),
        matches=tuple(matches.values()),
        remarks=tuple(remarks),
        leaves_out=_leaves_out(recipe, lacking),
        gwp=footprint.study.settings.gwp,
    )


def _left_out(recipe: Recipe, who: Particulars, lacking: list[Input]) -> list[Finding]:
    """Refuses unless the materials without a factor are minor."""
    shares = [recipe.mass_share(one) for one in lacking]
    if None in shares or sum(share or 0.0 for share in shares) > _MINOR_SHARE:
        raise StudyError(_no_factor(who, one) for one in lacking)
    return [
        remark(
            "note",
            "minor_left_out",
            one.at,
            name=one.name,
            share=percent(share or 0.0, 2),
            row=row_name(who.product, one),
        )
        for one, share in zip(lacking, shares, strict=True)
    ]


def _no_factor(who: Particulars, material: Input) -> Problem:
    options = choice_for(who.product, material).options
    listed = [option.label for option in options if option.is_likely][:_MOST_SUGGESTED]
    hint = words("asking.might_serve", factors=listed) if listed else ""
    values = {"name": material.name, "row": row_name(who.product, material), "hint": hint}
    return words.problem("asking.no_factor", material.at, **values)


def _leaves_out(recipe: Recipe, lacking: list[Input]) -> Phrase:
    omitted = [*filter(None, [recipe.leaves_out]), *(one.name for one in lacking)]
    return words("report.list", items=omitted) if omitted else ""


def _calculated(
    recipe: Recipe,
    who: Particulars,
    counted: list[tuple[Input, str | None]],
    matches: list[FactorCells],
    own: list[FactorRow],
) -> Footprint:
    # No input may be taken for a draw on the supplier's own product, whatever they are called.
    product = f"{who.product} ·"
    flows = [
        {
            "process": product,
            "kind": one.kind,
            "name": one.name,
            "amount": one.amount.value,
            "unit": one.amount.unit.text,
            **({"factor": factor} if factor else {}),
            **one.cells,
        }
        for one, factor in counted
    ]
    made = {"amount": recipe.basis.value, "unit": recipe.basis.unit.text}
    data = {
        "format": FORMAT,
        "study": {
            "standard": CORE_ID,
            "period": str(who.period or _UNDATED),
            "defaults_edition": EDITION.value,
        },
        "outputs": [{"process": product, "product": product, **made}],
        "flows": flows,
        "factors": [dict(cells) for cells in matches],
    }
    try:
        return calculate(attrs.evolve(build(data), outside_factors=(tuple(own),)))
    except StudyError as error:
        inputs = [one for one, _ in counted]
        raise StudyError(
            _on_the_form(problem, inputs, who) for problem in error.problems
        ) from error


def _on_the_form(problem: Problem, inputs: list[Input], who: Particulars) -> Problem:
    """The remedies of a study's rows name columns that the form does not have."""
    if problem.at.table != "flows" or not problem.at.row:
        return problem
    one = inputs[problem.at.row - 1]
    key = "asking.unknown_fuel" if problem.at.column == "name" else "asking.uncountable"
    row = row_name(who.product, one)
    return words.problem(key, one.at, name=one.label, why=problem.message, row=row)


def _implausible(footprint: Footprint, inputs: list[Input]) -> Iterator[Finding]:
    """What the checks of any study find odd in the size of an amount."""
    for finding in footprint.findings:
        at = finding.at
        if finding.rule.startswith("plausibility") and finding.level != "note":
            is_of_input = at is not None and at.table == "flows" and at.row
            one = inputs[at.row - 1] if at and at.row and is_of_input else inputs[0]
            yield remark("warning", "implausible", one.at, why=finding.message)


def _parts(
    footprint: Footprint, inputs: list[Input], recipe: Recipe, who: Particulars
) -> Iterator[Part]:
    groups: dict[tuple[int, str], list[Contribution]] = collections.defaultdict(list)
    for line in footprint.lines:
        groups[(line.at.row or 1) - 1, line.line.origin].append(line)
    for (index, origin), lines in sorted(groups.items()):
        value = math.fsum(line.value for line in lines)
        if not value:
            continue
        one = inputs[index]
        factors = tuple(line.line.factor for line in lines)
        yield Part(
            name=one.label,
            value=value,
            origin=origin,
            tier="own" if one.kind == "emission" else _tier(lines),
            primary_share=float(one.kind == "emission"),
            account=_account(one, value, lines, recipe, who),
            factors=factors,
        )


def _tier(lines: list[Contribution]) -> Tier:
    """That of the largest line, such as a fuel's burning beside its supply."""
    return max(lines, key=lambda line: abs(line.value)).line.factor.tier


def _account(
    one: Input, value: float, lines: list[Contribution], recipe: Recipe, who: Particulars
) -> Phrase:
    """Amount × factor, in figures that multiply out, with the factor's sources."""
    per_unit = value * recipe.basis.value / one.amount.value
    values = {
        "supplier": who.supplier,
        "basis": str(recipe.basis),
        "name": one.label,
        "amount": str(one.amount),
    }
    if one.kind == "emission":
        return words("asking.stated_part", **values)
    sources = {str(line.source): line.source for line in lines if not line.line.matching_uptake}
    return words(
        "asking.worked_part",
        factor=f"{formula_figure(float(f'{per_unit:.6g}'))} kgCO2e/{one.amount.unit}",
        sources=joined(*sources.values(), between=_SEMICOLON),
        **values,
    )
