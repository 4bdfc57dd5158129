"""Who answered, for what and when: the top of the form."""

import re

import attrs

from cfp.base.problems import Finding, Level, Place
from cfp.base.text import Language, Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.verdict_evidence import says_nothing
from cfp.builtin.supplier_forms.form_labels import Field
from cfp.builtin.supplier_forms.returned_form import Answers, Cell
from cfp.builtin.supplier_forms.typed_figures import in_cell
from cfp.model.period import Period, parse_period
from cfp.model.tables.factors import CONCENTRATION
from cfp.units.numbers import tidy

_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")


@attrs.frozen(kw_only=True)
class Particulars:
    product: str
    supplier: Phrase
    period: Period | None
    concentration: float | None

    @property
    def year(self) -> int | None:
        return self.period.year if self.period else None


def remark(level: Level, key: str, at: Place, /, **values: object) -> Finding:
    """What the buyer should know of one cell of the form."""
    return words.finding("factor.supplier", level, f"asking.{key}", at, **values)


def language_of(name: str) -> Language:
    """For a text that can be kept in only one."""
    return "en" if name.isascii() else "zh"


def stated(answers: Answers, field: Field) -> str:
    """Blank too where the cell only says "none" or "to follow"."""
    text = answers.cell(field).text
    return "" if says_nothing(text) else text


def read_particulars(answers: Answers, remarks: list[Finding]) -> Particulars:
    product = stated(answers, Field.PRODUCT)
    if not product:
        raise words.refusal("asking.no_product", answers.cell(Field.PRODUCT).at)
    supplier = stated(answers, Field.SUPPLIER)
    if not supplier:
        remarks.append(remark("warning", "no_supplier", answers.cell(Field.SUPPLIER).at))
    period = None
    if stated(answers, Field.YEAR):
        period = _period(answers.cell(Field.YEAR))
    else:
        remarks.append(remark("warning", "no_year", answers.cell(Field.YEAR).at))
    concentration = None
    if stated(answers, Field.CONCENTRATION):
        cell = answers.cell(Field.CONCENTRATION)
        with in_cell(cell.at):
            concentration = CONCENTRATION.parse(cell.value)
    return Particulars(
        product=product,
        supplier=supplier or words("asking.unnamed_supplier"),
        period=period,
        concentration=concentration,
    )


def _period(cell: Cell) -> Period:
    years = set(_YEAR.findall(tidy(cell.text)))
    with in_cell(cell.at):
        return parse_period(years.pop() if len(years) == 1 else cell.text)
