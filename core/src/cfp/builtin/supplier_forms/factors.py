"""A returned form as a factor: the supplier's own footprint, or one worked out from its recipe."""

import datetime
from collections.abc import Iterator
from pathlib import Path

import attrs

from cfp.base.figures import figure
from cfp.base.names import name_key
from cfp.base.problems import Finding, Place, StudyError
from cfp.base.text import Phrase, Text, first_few, joined, render
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.pact.names import VALID_YEARS
from cfp.builtin.pact.supplier_footprint import years_later
from cfp.builtin.supplier_forms.factor_from_inputs import Part, WorkedOut, work_out
from cfp.builtin.supplier_forms.form_header import (
    Particulars,
    language_of,
    read_particulars,
    remark,
    stated,
)
from cfp.builtin.supplier_forms.form_labels import Boundary, Field
from cfp.builtin.supplier_forms.material_factors import library
from cfp.builtin.supplier_forms.own_footprint import OwnFootprint, read_own_footprint
from cfp.builtin.supplier_forms.returned_form import Answers, read_answers
from cfp.builtin.supplier_forms.supplier_inputs import has_recipe, read_recipe
from cfp.model.raw import Reading
from cfp.model.supplier_statement import Supplied
from cfp.model.tables.factors import FactorRow
from cfp.units.quantity import Quantity, parse_gas_unit

_AGREEING = (2 / 3, 2.0)
"""The supplier's figure over cfp's from its recipe, which lacks transport and minor materials."""
_LONGEST_QUOTE = 120
_AN_AMOUNT = vocabulary.term("supplier_form.an_amount")


def form_factors(path: Path, product: str | None, reading: Reading) -> list[FactorRow]:
    """The factors of one product, of the only one if `product` is blank, or of all if None."""
    forms = answered(read_answers(path, reading))
    names = [stated(form, Field.PRODUCT) for form in forms]
    if len(set(map(name_key, names))) < len(names):
        raise words.refusal("supplier.twice", Place(path.name))
    if product is not None:
        wanted = name_key(product)
        forms = [f for f, name in zip(forms, names, strict=True) if wanted in ("", name_key(name))]
        if len(forms) != 1:
            raise words.refusal("supplier.which", file=path.name, products=first_few(names))
    return [row for form in forms for row in factor_rows(form, reading)]


def answered(forms: list[Answers]) -> list[Answers]:
    """Without the blank sheets that a supplier has left beside its copies."""
    return [f for f in forms if has_recipe(f) or stated(f, Field.FOOTPRINT)] or forms[:1]


def factor_rows(answers: Answers, reading: Reading) -> list[FactorRow]:
    if answers.problems:
        raise StudyError(answers.problems)
    remarks: list[Finding] = []
    who = read_particulars(answers, remarks)
    remarks += _written_beside(answers)
    own = read_own_footprint(answers, who)
    if own and own.boundary is not Boundary.PLANT_ONLY:
        remarks += own.remarks
        remarks += _against_recipe(own, answers, who, reading)
        return [_own_row(own, who, _facts(answers, who, remarks))]
    if not has_recipe(answers):
        if own:
            raise words.refusal("asking.plant_only", answers.cell(Field.BOUNDARY).at)
        raise words.refusal("asking.unanswered", answers.cell(Field.FOOTPRINT).at)
    if own:
        remarks.append(remark("note", "plant_only_unused", answers.cell(Field.BOUNDARY).at))
    worked = work_out(read_recipe(answers, library()), who, reading.own_factors())
    facts = attrs.evolve(
        _facts(answers, who, [*remarks, *worked.remarks]),
        gwp_sets=(worked.gwp,),
        matches=worked.matches,
    )
    names = _distinct_names(worked.parts)
    return [
        _part_row(part, name, worked, who, facts)
        for part, name in zip(worked.parts, names, strict=True)
    ]


def _written_beside(answers: Answers) -> Iterator[Finding]:
    """cfp cannot act on free text, so the buyer is shown all of it."""
    if text := stated(answers, Field.REMARKS):
        yield remark("note", "supplier_says", answers.cell(Field.REMARKS).at, text=text)
    if answers.other_sheets:
        yield remark("note", "other_sheets", answers.at, names=answers.other_sheets)
    for cell in answers.unread:
        has_figure = _AN_AMOUNT.find(cell.text)
        text = cell.text[:_LONGEST_QUOTE]
        yield remark("warning" if has_figure else "note", "unread", cell.at, text=text)


def _against_recipe(
    own: OwnFootprint, answers: Answers, who: Particulars, reading: Reading
) -> Iterator[Finding]:
    """Where both parts are filled in, the second is a check on the first."""
    if not has_recipe(answers):
        return
    at = answers.cell(Field.FOOTPRINT).at
    try:
        worked = work_out(read_recipe(answers, library()), who, reading.own_factors())
    except StudyError as error:
        yield remark("note", "not_compared", error.problems[0].at, why=error.problems[0].message)
        return
    per, basis = own.figure.unit.per, worked.recipe.basis.unit
    if per is None or not per.is_like(basis) or worked.total <= 0:
        yield remark("note", "not_compared", at, why=words("asking.other_units"))
        return
    stated_kg = own.figure.kg * Quantity(1.0, basis).to(per)
    values = {"own": figure(stated_kg), "worked": figure(worked.total), "unit": f"kgCO2e/{basis}"}
    if _AGREEING[0] <= stated_kg / worked.total <= _AGREEING[1]:
        yield remark("note", "parts_agree", at, **values)
    else:
        yield remark("warning", "parts_differ", at, **values)


def _facts(answers: Answers, who: Particulars, remarks: list[Finding]) -> Supplied:
    valid_until = None
    if who.period:
        valid_until = years_later(who.period.end + datetime.timedelta(1), VALID_YEARS)
    return Supplied(
        product=who.product,
        file=answers.at.file,
        valid_until=valid_until,
        remarks=tuple(remarks),
        is_asked_for=True,
    )


def _own_row(own: OwnFootprint, who: Particulars, facts: Supplied) -> FactorRow:
    account = _citing(own.account, facts)
    return FactorRow(
        at=Place(facts.file),
        name=who.product,
        value=own.figure.value,
        unit=own.figure.unit,
        source=render(account, language_of(who.product)),
        year=who.year,
        # A figure of unknown scope has only the standing of a published one.
        data="primary" if own.boundary is Boundary.TO_GATE else "secondary",
        concentration=who.concentration,
        supplied=attrs.evolve(facts, account=account),
    )


def _distinct_names(parts: tuple[Part, ...]) -> list[str]:
    """Rows of one gas add up only as different components."""
    return [f"{number} {render(part.name, 'en')}" for number, part in enumerate(parts, 1)]


def _part_row(
    part: Part, component: str, worked: WorkedOut, who: Particulars, facts: Supplied
) -> FactorRow:
    lang = language_of(who.product)
    account = _citing(part.account, facts)
    credits = dict.fromkeys(render(factor.credit, lang) for factor in part.factors)
    omitted = [worked.leaves_out, *(factor.leaves_out for factor in part.factors)]
    omissions = dict.fromkeys(render(omission, lang) for omission in omitted if omission)
    return FactorRow(
        at=Place(facts.file),
        name=who.product,
        value=part.value,
        unit=parse_gas_unit(f"kgCO2e/{worked.recipe.basis.unit}"),
        source=render(account, lang),
        year=who.year,
        origin=part.origin,
        proxy=any(factor.basis == "proxy" for factor in part.factors[:1]) or None,
        tier=part.tier,
        concentration=who.concentration,
        component=component,
        licence=" ".join(filter(None, credits)) or None,
        caveat=words("asking.worked_caveat").render(lang),
        leaves_out="; ".join(omissions) or None,
        supplied=attrs.evolve(
            facts, account=account, component=part.name, primary_share=part.primary_share
        ),
    )


def _citing(account: Phrase, facts: Supplied) -> Text:
    return joined(account, words("asking.in_file", file=facts.file), between="")
