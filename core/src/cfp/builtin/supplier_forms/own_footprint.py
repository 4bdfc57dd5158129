"""Part A of the form: a footprint that the supplier has worked out itself."""

import attrs

from cfp.base.names import name_key
from cfp.base.problems import Finding
from cfp.base.text import Phrase, Text, joined
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.period import last_day
from cfp.builtin.iso14067.checks.verdict_evidence import says_nothing
from cfp.builtin.supplier_forms.form_header import FormHeader, answer_to, remark
from cfp.builtin.supplier_forms.form_labels import (
    FormField,
    SupplierBoundary,
    key_of,
    label,
    spellings,
)
from cfp.builtin.supplier_forms.returned_form import FormAnswers, FormEntry
from cfp.builtin.supplier_forms.typed_figures import in_cell, place_of_unit, typed_figure
from cfp.units.quantity import GasQuantity, GasUnit, parse_gas_unit

_VERIFICATION = (FormField.VERIFIER, FormField.CERTIFICATE, FormField.VERIFIED_ON)
_NO_VERIFIER = vocabulary.term("supplier_form.no_verifier")


@attrs.frozen(kw_only=True)
class OwnFootprint:
    """The figure that the supplier states for its product, and what is known of it."""

    figure: GasQuantity
    boundary: SupplierBoundary | None
    """None where the form does not say in words that are known."""
    account: Phrase
    """Whose figure it is, for what boundary, and who verified it."""
    remarks: tuple[Finding, ...]


def read_own_footprint(answers: FormAnswers, header: FormHeader) -> OwnFootprint | None:
    """Read part A of the form. None where the supplier gives no figure."""
    entry = answers.figures.get(FormField.FOOTPRINT)
    if entry is None or not entry.amount:
        return None
    is_zero = entry.amount.text.strip("0.") == ""
    if says_nothing(entry.amount.text) and not is_zero:
        return None
    remarks: list[Finding] = []
    figure = _read_figure(entry, answers, remarks)
    boundary = _read_boundary(answers, remarks)
    standard = answer_to(answers, FormField.STANDARD)
    coverage = words("asking.boundary_not_stated") if boundary is None else label(boundary)
    account = joined(
        words("asking.own_account", supplier=header.supplier, product=header.product),
        coverage,
        standard,
        _describe_verification(answers, header, remarks),
        between=Text("; ", "；"),
    )
    return OwnFootprint(figure=figure, boundary=boundary, account=account, remarks=tuple(remarks))


def _read_figure(entry: FormEntry, answers: FormAnswers, remarks: list[Finding]) -> GasQuantity:
    typed = typed_figure(entry, answers)
    if typed.value == 0:
        raise words.refusal("asking.zero_footprint", entry.amount.at)
    if not typed.unit:
        raise words.refusal("asking.no_footprint_unit", entry.unit.at, value=entry.amount.text)
    with in_cell(place_of_unit(entry, typed)):
        unit = parse_gas_unit(typed.unit)
        if unit.per is None or unit.gas not in ("CO2e", "CO2"):
            raise words.refusal("asking.no_footprint_unit", value=f"{typed.value:g} {unit}")
        if typed.other_unit and not _are_equal(unit, parse_gas_unit(typed.other_unit)):
            raise words.refusal("asking.two_units", one=typed.unit, other=typed.other_unit)
    if unit.gas == "CO2":
        remarks.append(remark("note", "only_co2", entry.amount.at))
    if entry.note:
        remarks.append(remark("note", "supplier_says", entry.amount.at, text=entry.note))
    return GasQuantity(typed.value, unit)


def _are_equal(first: GasUnit, second: GasUnit) -> bool:
    """Whether a figure means the same in both units, as in kgCO2e/kg and tCO2e/t."""
    if first.per is None or second.per is None or not second.per.is_like(first.per):
        return False
    return first.mass.scale / first.per.scale == second.mass.scale / second.per.scale


def _read_boundary(answers: FormAnswers, remarks: list[Finding]) -> SupplierBoundary | None:
    cell = answers.cell(FormField.BOUNDARY)
    typed = key_of(cell.text)
    # Only a whole cell counts: "cradle to gate, without raw materials" is for a person to read.
    boundary = next((option for option in SupplierBoundary if _names_boundary(typed, option)), None)
    if boundary is None and answer_to(answers, FormField.BOUNDARY):
        remarks.append(remark("warning", "unknown_boundary", cell.at, text=cell.text))
    elif boundary is None:
        remarks.append(remark("warning", "no_boundary", cell.at))
    elif boundary is SupplierBoundary.TO_GRAVE:
        remarks.append(remark("warning", "to_grave", cell.at))
    return boundary


def _names_boundary(typed: str, boundary: SupplierBoundary) -> bool:
    if typed in spellings(label(boundary)):
        return True
    return vocabulary.term(f"supplier_form.{boundary}").whole(typed) is not None


def _describe_verification(
    answers: FormAnswers, header: FormHeader, remarks: list[Finding]
) -> Phrase:
    """A claim without an outside body, a number and a date after the year is not repeated."""
    given = {field: answer_to(answers, field) for field in _VERIFICATION}
    body, number, date = given.values()
    if not any(given.values()) or _NO_VERIFIER.find(body):
        remarks.append(remark("note", "self_declared", answers.cell(FormField.VERIFIER).at))
        return words("asking.not_verified")
    lacking = [field for field, text in given.items() if not text]
    day = last_day(date)
    if lacking:
        names = [label(field) for field in lacking]
        remarks.append(remark("note", "half_verified", answers.cell(lacking[0]).at, names=names))
    elif name_key(body) == name_key(str(header.supplier)):
        remarks.append(remark("note", "own_verifier", answers.cell(FormField.VERIFIER).at))
    elif day is None or (header.period and day < header.period.end):
        at = answers.cell(FormField.VERIFIED_ON).at
        remarks.append(remark("note", "verified_early", at, date=date))
    else:
        return words("asking.verified", body=body, number=number, date=date)
    return words("asking.not_verified")
