"""Who answered, for what and when: the top of the form."""

import re

import attrs

from cfp.base.problems import Finding, Level, Place
from cfp.base.text import Language, Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.verdict_evidence import says_nothing
from cfp.builtin.supplier_forms.form_labels import FormField
from cfp.builtin.supplier_forms.returned_form import AnswerCell, FormAnswers
from cfp.builtin.supplier_forms.typed_figures import in_cell
from cfp.model.period import Period, parse_period
from cfp.model.tables.factors import CONCENTRATION
from cfp.units.numbers import tidy

_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")


@attrs.frozen(kw_only=True)
class FormHeader:
    """The top of the form: who answers, for what product, period and concentration."""

    product: str
    supplier: Phrase
    period: Period | None
    concentration: float | None

    @property
    def year(self) -> int | None:
        if self.period is None:
            return None
        return self.period.year


def remark(level: Level, key: str, at: Place, /, **values: object) -> Finding:
    """What the buyer should know of one cell of the form."""
    return words.finding("factor.supplier", level, f"asking.{key}", at, **values)


def language_of(name: str) -> Language:
    """The language in which to write a text that can be kept in only one."""
    return "en" if name.isascii() else "zh"


def answer_to(answers: FormAnswers, field: FormField) -> str:
    """A field's answer. It is blank too where the cell only says "none" or "to follow"."""
    text = answers.cell(field).text
    if says_nothing(text):
        return ""
    return text


def read_header(answers: FormAnswers, remarks: list[Finding]) -> FormHeader:
    """Read the top of the form, and add a warning to `remarks` for what it lacks."""
    product = answer_to(answers, FormField.PRODUCT)
    if not product:
        raise words.refusal("asking.no_product", answers.cell(FormField.PRODUCT).at)
    supplier = answer_to(answers, FormField.SUPPLIER)
    if not supplier:
        remarks.append(remark("warning", "no_supplier", answers.cell(FormField.SUPPLIER).at))
    period = None
    if answer_to(answers, FormField.YEAR):
        period = _period(answers.cell(FormField.YEAR))
    else:
        remarks.append(remark("warning", "no_year", answers.cell(FormField.YEAR).at))
    concentration = None
    if answer_to(answers, FormField.CONCENTRATION):
        cell = answers.cell(FormField.CONCENTRATION)
        with in_cell(cell.at):
            concentration = CONCENTRATION.parse(cell.value)
    return FormHeader(
        product=product,
        supplier=supplier or words("asking.unnamed_supplier"),
        period=period,
        concentration=concentration,
    )


def _period(cell: AnswerCell) -> Period:
    """An answer that names one year is that year, whatever else it says."""
    years = set(_YEAR.findall(tidy(cell.text)))
    text = years.pop() if len(years) == 1 else cell.text
    with in_cell(cell.at):
        return parse_period(text)
