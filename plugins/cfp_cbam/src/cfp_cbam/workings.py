"""A good's figures as formulas, for the calculation workbook.

In a formula, `{key}` stands for the cell of the working with that key.
"""

from collections.abc import Iterator
from typing import NamedTuple

from cfp.sector import Phrase, WorkbookRow, joined
from cfp_cbam.codes import format_code
from cfp_cbam.documents.common_blocks import rehearsal_notices, rules_date
from cfp_cbam.inventory.running_totals import Lot
from cfp_cbam.legal_figures import Law
from cfp_cbam.product_result import ProductResult, declared_tonnes
from cfp_cbam.results import GoodResult, Liability, tariff_of
from cfp_cbam.texts import words

PER_TONNE = "tCO2e/t"


class _SefaTerm(NamedTuple):
    """Tonnes × a rate. For a step of the plant's own, the rate is a benchmark without k."""

    label: Phrase
    tonnes: float
    rate: float
    source: Phrase
    is_own_step: bool


def workings_of(result: ProductResult, good: GoodResult) -> Iterator[WorkbookRow]:
    """From the workbook's total to the cost, with actual data and then on default values."""
    yield from _embedded_emissions(result, good)
    yield from _free_allocation(result, good)
    yield from _actual_cost(result, good.actual)
    yield from _cost_on_defaults(good)


def _embedded_emissions(result: ProductResult, good: GoodResult) -> Iterator[WorkbookRow]:
    tonnes = declared_tonnes(result.footprint)
    yield _working("mass", tonnes, unit="t", source=joined(*rehearsal_notices(result)))
    code = format_code(good.code)
    yield _working("see", good.actual.see, formula="{total}/1000/{mass}", source=code)


def _free_allocation(result: ProductResult, good: GoodResult) -> Iterator[WorkbookRow]:
    plant = result.plant
    for item in ("cbam_factor", "cscf", "markup"):
        value = plant.law.yearly(item, plant.year)
        yield _working(item, value, unit="", source=rules_date(result))
    formulas = []
    for index, term in enumerate(_sefa_terms(plant.law, good)):
        tonnes_key = f"t{index}"
        rate_key = f"b{index}"
        formula = f"{{{tonnes_key}}}*{{{rate_key}}}"
        if term.is_own_step:
            formulas.append("{cbam_factor}*{cscf}*" + formula)
            rate_label = words("workings.column_a", what=term.label)
        else:
            formulas.append(formula)
            rate_label = words("workings.its_sefa", what=term.label)
        tonnes_label = words("workings.tonnes", what=term.label)
        yield WorkbookRow(key=tonnes_key, label=tonnes_label, value=term.tonnes, unit="t/t")
        yield WorkbookRow(
            key=rate_key, label=rate_label, value=term.rate, unit=PER_TONNE, source=term.source
        )
    yield _working("sefa", good.actual.sefa, formula="+".join(formulas))


def _sefa_terms(law: Law, good: GoodResult) -> Iterator[_SefaTerm]:
    for step in good.allowances:
        yield _SefaTerm(
            label=words("workings.own", code=format_code(step.code)),
            tonnes=step.tonnes,
            rate=step.benchmark.value,
            source=step.benchmark.source,
            is_own_step=True,
        )
    for lot, tonnes in good.lots.items():
        yield _SefaTerm(
            label=words("workings.bought", name=lot.row.name),
            tonnes=tonnes,
            rate=lot.sefa,
            source=_source_of_sefa(law, lot),
            is_own_step=False,
        )


def _source_of_sefa(law: Law, lot: Lot) -> str:
    if lot.benchmark is None:
        return lot.row.verification or ""
    k = law.allowance_factor(lot.year)
    return f"{k:g} × {lot.benchmark.value:g}: {lot.benchmark.source}"


def _actual_cost(result: ProductResult, actual: Liability) -> Iterator[WorkbookRow]:
    yield _working("deduction", actual.deduction)
    yield _working("price", actual.price, unit="EUR", source=tariff_of(result.plant).basis)
    formula = _certificates_formula(actual, see="{see}", sefa="{sefa}")
    yield _working("certificates", actual.certificates, unit="1/t", formula=formula)
    yield _working("cost", actual.cost, unit="EUR/t", formula="{certificates}*{price}")


def _cost_on_defaults(good: GoodResult) -> Iterator[WorkbookRow]:
    liability = good.on_defaults
    benchmark = good.default_benchmark
    yield _working("default", good.default.value, source=good.default.source)
    yield _working("column_b", benchmark.value, source=benchmark.source)
    yield _working("default_see", liability.see, formula="{default}*(1+{markup})")
    yield _working("default_sefa", liability.sefa, formula="{cbam_factor}*{cscf}*{column_b}")
    formula = _certificates_formula(liability, see="{default_see}", sefa="{default_sefa}")
    yield _working("default_certificates", liability.certificates, unit="1/t", formula=formula)
    formula = "{default_certificates}*{price}"
    yield _working("default_cost", liability.cost, unit="EUR/t", formula=formula)


def _working(
    key: str, value: float, *, unit: str = PER_TONNE, formula: str = "", source: Phrase = ""
) -> WorkbookRow:
    label = words(f"workings.{key}")
    return WorkbookRow(key=key, label=label, value=value, unit=unit, formula=formula, source=source)


def _certificates_formula(liability: Liability, *, see: str, sefa: str) -> str:
    """`Liability.certificates` as a spreadsheet's formula."""
    if liability.rounding == "three_decimals":
        return f"MAX(0,ROUND({see},3)-ROUND({sefa},3)-{{deduction}})"
    unrounded = f"MAX(0,{see}-{sefa}-{{deduction}})"
    if liability.rounding == "whole" and liability.tonnes:
        return f"ROUNDUP(ROUND({unrounded}*{liability.tonnes!r},6),0)/{liability.tonnes!r}"
    return unrounded
