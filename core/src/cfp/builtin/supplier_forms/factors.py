"""A returned form as a factor: the supplier's own footprint, or one worked out from its inputs."""

import datetime
from collections.abc import Iterator
from pathlib import Path
from typing import Literal

import attrs

from cfp.base.figures import figure
from cfp.base.names import name_key
from cfp.base.problems import Finding, Level, Place, StudyError
from cfp.base.text import Phrase, Text, first_few, joined, render
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.pact.names import VALID_YEARS
from cfp.builtin.pact.supplier_footprint import years_later
from cfp.builtin.supplier_forms.factor_from_inputs import FactorPart, WorkedFactor, work_out_factor
from cfp.builtin.supplier_forms.form_header import (
    FormHeader,
    answer_to,
    language_of,
    read_header,
    remark,
)
from cfp.builtin.supplier_forms.form_labels import FormField, SupplierBoundary
from cfp.builtin.supplier_forms.material_factors import library
from cfp.builtin.supplier_forms.own_footprint import OwnFootprint, read_own_footprint
from cfp.builtin.supplier_forms.returned_form import FormAnswers, read_answers
from cfp.builtin.supplier_forms.supplier_inputs import lists_inputs, read_inputs
from cfp.model.raw import Reading
from cfp.model.supplier_statement import Supplied
from cfp.model.tables.factors import FactorRow
from cfp.units.quantity import Quantity, parse_gas_unit

# The supplier's figure over cfp's from its inputs, which lack transport and minor materials.
_LEAST_AGREEING = 2 / 3
_MOST_AGREEING = 2.0
_LONGEST_QUOTE = 120
_AN_AMOUNT = vocabulary.term("supplier_form.an_amount")


def form_factors(path: Path, product: str | None, reading: Reading) -> list[FactorRow]:
    """The factors of one product, of the only one if `product` is blank, or of all if None."""
    forms = without_blank_copies(read_answers(path, reading))
    names = [answer_to(form, FormField.PRODUCT) for form in forms]
    if len(set(map(name_key, names))) < len(names):
        raise words.refusal("supplier.twice", Place(path.name))
    if product is not None:
        wanted = name_key(product)
        if wanted:
            forms = [
                form for form in forms if name_key(answer_to(form, FormField.PRODUCT)) == wanted
            ]
        if len(forms) != 1:
            raise words.refusal("supplier.which", file=path.name, products=first_few(names))
    return [row for form in forms for row in factor_rows(form, reading)]


def without_blank_copies(forms: list[FormAnswers]) -> list[FormAnswers]:
    """Without the blank sheets that a supplier has left beside its copies."""
    filled_in = [
        form for form in forms if lists_inputs(form) or answer_to(form, FormField.FOOTPRINT)
    ]
    return filled_in or forms[:1]  # A form that is all blank is kept, to be refused as such.


def factor_rows(answers: FormAnswers, reading: Reading) -> list[FactorRow]:
    """One sheet's factor: the supplier's own footprint if that serves, else one from its inputs."""
    if answers.problems:
        raise StudyError(answers.problems)
    remarks: list[Finding] = []
    header = read_header(answers, remarks)
    remarks += _remark_on_free_text(answers)
    own = read_own_footprint(answers, header)
    if own and own.boundary is not SupplierBoundary.PLANT_ONLY:
        remarks += own.remarks
        remarks += _check_against_inputs(own, answers, header, reading)
        return [_own_row(own, header, _supplier_facts(answers, header, remarks))]
    if not lists_inputs(answers):
        if own:
            raise words.refusal("asking.plant_only", answers.cell(FormField.BOUNDARY).at)
        raise words.refusal("asking.unanswered", answers.cell(FormField.FOOTPRINT).at)
    if own:
        remarks.append(remark("note", "plant_only_unused", answers.cell(FormField.BOUNDARY).at))
    worked = work_out_factor(read_inputs(answers, library()), header, reading.own_factors())
    facts = attrs.evolve(
        _supplier_facts(answers, header, [*remarks, *worked.remarks]),
        gwp_sets=(worked.gwp,),
        matches=worked.matches,
    )
    return [
        _part_row(part, number, worked, header, facts)
        for number, part in enumerate(worked.parts, 1)
    ]


def _remark_on_free_text(answers: FormAnswers) -> Iterator[Finding]:
    """cfp cannot act on free text, so the buyer is shown all of it."""
    text = answer_to(answers, FormField.REMARKS)
    if text:
        yield remark("note", "supplier_says", answers.cell(FormField.REMARKS).at, text=text)
    if answers.other_sheets:
        yield remark("note", "other_sheets", answers.at, names=answers.other_sheets)
    for cell in answers.unread:
        level: Level = "warning" if _AN_AMOUNT.find(cell.text) else "note"
        yield remark(level, "unread", cell.at, text=cell.text[:_LONGEST_QUOTE])


def _check_against_inputs(
    own: OwnFootprint, answers: FormAnswers, header: FormHeader, reading: Reading
) -> Iterator[Finding]:
    """Where both parts are filled in, the second is a check on the first."""
    if not lists_inputs(answers):
        return
    at = answers.cell(FormField.FOOTPRINT).at
    try:
        worked = work_out_factor(read_inputs(answers, library()), header, reading.own_factors())
    except StudyError as error:
        yield remark("note", "not_compared", error.problems[0].at, why=error.problems[0].message)
        return
    per = own.figure.unit.per
    basis = worked.input_list.basis.unit
    if per is None or not per.is_like(basis) or worked.total <= 0:
        yield remark("note", "not_compared", at, why=words("asking.other_units"))
        return
    stated_kg = own.figure.kg * Quantity(1.0, basis).to(per)
    values = {"own": figure(stated_kg), "worked": figure(worked.total), "unit": f"kgCO2e/{basis}"}
    if _LEAST_AGREEING <= stated_kg / worked.total <= _MOST_AGREEING:
        yield remark("note", "parts_agree", at, **values)
    else:
        yield remark("warning", "parts_differ", at, **values)


def _supplier_facts(answers: FormAnswers, header: FormHeader, remarks: list[Finding]) -> Supplied:
    valid_until = None
    if header.period:
        valid_until = years_later(header.period.end + datetime.timedelta(days=1), VALID_YEARS)
    return Supplied(
        product=header.product,
        file=answers.at.file,
        valid_until=valid_until,
        remarks=tuple(remarks),
        is_asked_for=True,
    )


def _own_row(own: OwnFootprint, header: FormHeader, facts: Supplied) -> FactorRow:
    account = _with_file_cited(own.account, facts)
    # A figure of unknown scope has only the standing of a published one.
    data: Literal["primary", "secondary"] = "secondary"
    if own.boundary is SupplierBoundary.TO_GATE:
        data = "primary"
    return FactorRow(
        at=Place(facts.file),
        name=header.product,
        value=own.figure.value,
        unit=own.figure.unit,
        source=render(account, language_of(header.product)),
        year=header.year,
        data=data,
        concentration=header.concentration,
        supplied=attrs.evolve(facts, account=account),
    )


def _part_row(
    part: FactorPart, number: int, worked: WorkedFactor, header: FormHeader, facts: Supplied
) -> FactorRow:
    lang = language_of(header.product)
    account = _with_file_cited(part.account, facts)
    credits = dict.fromkeys(render(factor.credit, lang) for factor in part.factors)
    omitted = [worked.leaves_out, *(factor.leaves_out for factor in part.factors)]
    omissions = dict.fromkeys(render(omission, lang) for omission in omitted if omission)
    return FactorRow(
        at=Place(facts.file),
        name=header.product,
        value=part.value,
        unit=parse_gas_unit(f"kgCO2e/{worked.input_list.basis.unit}"),
        source=render(account, lang),
        year=header.year,
        origin=part.origin,
        proxy=part.factors[0].basis == "proxy" or None,
        tier=part.tier,
        concentration=header.concentration,
        # Rows of one gas add up only as different components.
        component=f"{number} {render(part.name, 'en')}",
        licence=" ".join(filter(None, credits)) or None,
        caveat=words("asking.worked_caveat").render(lang),
        leaves_out="; ".join(omissions) or None,
        supplied=attrs.evolve(
            facts, account=account, component=part.name, primary_share=part.primary_share
        ),
    )


def _with_file_cited(account: Phrase, facts: Supplied) -> Text:
    return joined(account, words("asking.in_file", file=facts.file), between="")
