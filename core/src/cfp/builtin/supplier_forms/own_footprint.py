"""Part A of the form: a footprint that the supplier has worked out itself."""

import attrs

from cfp.base.names import name_key
from cfp.base.problems import Finding
from cfp.base.text import Phrase, Text, joined
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.period import last_day
from cfp.builtin.iso14067.checks.verdict_evidence import says_nothing
from cfp.builtin.supplier_forms.form_header import Particulars, remark, stated
from cfp.builtin.supplier_forms.form_labels import Boundary, Field, key_of, label, spellings
from cfp.builtin.supplier_forms.returned_form import Answers, Entry
from cfp.builtin.supplier_forms.typed_figures import in_cell, typed_figure
from cfp.units.quantity import GasQuantity, parse_gas_unit

_VERIFICATION = (Field.VERIFIER, Field.CERTIFICATE, Field.VERIFIED_ON)
_NO_VERIFIER = vocabulary.term("supplier_form.no_verifier")


@attrs.frozen(kw_only=True)
class OwnFootprint:
    figure: GasQuantity
    boundary: Boundary | None
    """None where the form does not say in words that are known."""
    account: Phrase
    """Whose figure it is, for what boundary, and who verified it."""
    remarks: tuple[Finding, ...]


def read_own_footprint(answers: Answers, who: Particulars) -> OwnFootprint | None:
    """None where the supplier gives no figure."""
    entry = answers.figures.get(Field.FOOTPRINT)
    if entry is None or not entry.amount:
        return None
    is_zero = entry.amount.text.strip("0.") == ""
    if says_nothing(entry.amount.text) and not is_zero:
        return None
    remarks: list[Finding] = []
    figure = _figure(entry, answers, remarks)
    boundary = _boundary(answers, remarks)
    standard = stated(answers, Field.STANDARD)
    account = joined(
        words("asking.own_account", supplier=who.supplier, product=who.product),
        label(boundary) if boundary else words("asking.boundary_not_stated"),
        standard,
        _verification(answers, who, remarks),
        between=Text("; ", "；"),
    )
    return OwnFootprint(figure=figure, boundary=boundary, account=account, remarks=tuple(remarks))


def _figure(entry: Entry, answers: Answers, remarks: list[Finding]) -> GasQuantity:
    typed = typed_figure(entry, answers)
    if typed.value == 0:
        raise words.refusal("asking.zero_footprint", entry.amount.at)
    if not typed.unit:
        raise words.refusal("asking.no_footprint_unit", entry.unit.at, value=entry.amount.text)
    with in_cell(entry.amount.at if typed.other_unit or not entry.unit else entry.unit.at):
        unit = parse_gas_unit(typed.unit)
        if unit.per is None or unit.gas not in ("CO2e", "CO2"):
            raise words.refusal("asking.no_footprint_unit", value=f"{typed.value:g} {unit}")
        if typed.other_unit:
            other = parse_gas_unit(typed.other_unit)
            is_same = other.per is not None and other.per.is_like(unit.per)
            if other.per and is_same:
                is_same = other.mass.scale / other.per.scale == unit.mass.scale / unit.per.scale
            if not is_same:
                raise words.refusal("asking.two_units", one=typed.unit, other=typed.other_unit)
    if unit.gas == "CO2":
        remarks.append(remark("note", "only_co2", entry.amount.at))
    if entry.note:
        remarks.append(remark("note", "supplier_says", entry.amount.at, text=entry.note))
    return GasQuantity(typed.value, unit)


def _boundary(answers: Answers, remarks: list[Finding]) -> Boundary | None:
    cell = answers.cell(Field.BOUNDARY)
    typed = key_of(cell.text)
    # Only a whole cell counts: "cradle to gate, without raw materials" is for a person to read.
    boundary = next((one for one in Boundary if _spells(typed, one)), None)
    if boundary is None and stated(answers, Field.BOUNDARY):
        remarks.append(remark("warning", "unknown_boundary", cell.at, text=cell.text))
    elif boundary is None:
        remarks.append(remark("warning", "no_boundary", cell.at))
    elif boundary is Boundary.TO_GRAVE:
        remarks.append(remark("warning", "to_grave", cell.at))
    return boundary


def _spells(typed: str, boundary: Boundary) -> bool:
    if typed in spellings(label(boundary)):
        return True
    return vocabulary.term(f"supplier_form.{boundary}").whole(typed) is not None


def _verification(answers: Answers, who: Particulars, remarks: list[Finding]) -> Phrase:
    """A claim without an outside body, a number and a date after the year is not repeated."""
    given = {field: stated(answers, field) for field in _VERIFICATION}
    body, number, date = given.values()
    if not any(given.values()) or _NO_VERIFIER.find(body):
        remarks.append(remark("note", "self_declared", answers.cell(Field.VERIFIER).at))
        return words("asking.not_verified")
    lacking = [field for field, text in given.items() if not text]
    day = last_day(date)
    if lacking:
        names = [label(field) for field in lacking]
        remarks.append(remark("note", "half_verified", answers.cell(lacking[0]).at, names=names))
    elif name_key(body) == name_key(str(who.supplier)):
        remarks.append(remark("note", "own_verifier", answers.cell(Field.VERIFIER).at))
    elif day is None or (who.period and day < who.period.end):
        at = answers.cell(Field.VERIFIED_ON).at
        remarks.append(remark("note", "verified_early", at, date=date))
    else:
        return words("asking.verified", body=body, number=number, date=date)
    return words("asking.not_verified")
