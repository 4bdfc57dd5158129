"""The section `cbam` of a result: as JSON, as blocks, and as formulas in the workbook."""

from collections.abc import Sequence
from typing import Any

import attrs

from cfp.extension import render
from cfp.sector import Block, Language, Paragraph, Phrase, WorkbookRow
from cfp_cbam.documents.common_blocks import general_limits, rehearsal_notices, rules_date
from cfp_cbam.documents.result import result_blocks
from cfp_cbam.footprint_reconciliation import reconcile
from cfp_cbam.inventory.running_totals import LeftOutRow, Lot
from cfp_cbam.legal_figures import AS_OF
from cfp_cbam.product_result import OtherReading, ProductResult
from cfp_cbam.results import Allowance, GoodResult, Liability, tariff_of
from cfp_cbam.workings import PER_TONNE, workings_of


@attrs.frozen
class CbamSection:
    """The `Supplement` that CBAM adds to a result."""

    result: ProductResult

    @property
    def title(self) -> Phrase:
        return "CBAM"

    def blocks(self) -> Sequence[Block]:
        notices = [Paragraph(text, style="warning") for text in rehearsal_notices(self.result)]
        small_print = [Paragraph(text, style="small") for text in general_limits(self.result).items]
        return (*notices, *result_blocks(self.result), *small_print)

    def workings(self) -> Sequence[WorkbookRow]:
        if self.result.good is None:
            return ()
        return tuple(workings_of(self.result, self.result.good))

    def as_json(self, lang: Language) -> dict[str, Any]:
        """The product's own figures stand first, in tonnes per tonne. `goods` has every code's."""
        result = self.result
        plant = result.plant
        tariff = tariff_of(plant)
        own_figures: dict[str, Any] = {"cn_code": None}
        if result.good is not None:
            own_figures = _good_json(result, result.good, lang)
        return {
            **own_figures,
            "unit": PER_TONNE,
            "year": plant.year,
            "rehearsal": result.is_rehearsal,
            "rules_as_of": AS_OF,
            "rules": render(rules_date(result), lang),
            "cbam_factor": plant.law.yearly("cbam_factor", plant.year),
            "cscf": plant.law.yearly("cscf", plant.year),
            "markup": plant.law.yearly("markup", plant.year),
            "price": tariff.price,
            "price_basis": render(tariff.basis, lang),
            "installation_emissions": plant.direct_emissions(),
            "goods": {code: _good_json(result, good, lang) for code, good in result.goods.items()},
            "left_out": [_left_out_json(left, lang) for left in plant.left_out],
            "from_footprint": _reconciliation_json(result, lang),
            "limits": [render(text, lang) for text in general_limits(result).items],
        }


def _good_json(result: ProductResult, good: GoodResult, lang: Language) -> dict[str, Any]:
    readings = [reading for reading in result.other_readings if reading.code == good.code]
    return {
        "cn_code": good.code,
        "products": [product.product for product in good.products],
        "activity_level": good.tonnes,
        **_liability_json(good.actual),
        "carbon_price_deduction": good.actual.deduction,
        "on_defaults": _liability_json(good.on_defaults),
        "default_share": good.default_share,
        "sources": {source.value: tonnes for source, tonnes in good.sources.items()},
        "benchmarks": [_allowance_json(step) for step in good.allowances],
        "precursors": [_lot_json(lot, tonnes) for lot, tonnes in good.lots.items()],
        "best_to_verify": _saving_json(good),
        "other_readings": [_reading_json(reading, lang) for reading in readings],
    }


def _liability_json(liability: Liability) -> dict[str, float]:
    return {
        "see": liability.see,
        "sefa": liability.sefa,
        "certificates": liability.certificates,
        "cost": liability.cost,
    }


def _allowance_json(step: Allowance) -> dict[str, Any]:
    return {
        "cn_code": step.code,
        "tonnes": step.tonnes,
        "route": step.benchmark.route,
        "column_a": step.benchmark.value,
    }


def _lot_json(lot: Lot, tonnes: float) -> dict[str, Any]:
    return {
        "name": lot.row.name,
        "cn_code": lot.code,
        "country": lot.origin,
        "year": lot.year,
        "basis": lot.basis.value,
        "see": lot.see,
        "sefa": lot.sefa,
        "tonnes": tonnes,
    }


def _saving_json(good: GoodResult) -> dict[str, Any] | None:
    saving = good.best_saving
    if saving is None:
        return None
    return {
        "name": saving.lot.row.name,
        "supplier": saving.lot.row.supplier,
        "certificates": saving.certificates,
        "cost": saving.certificates * good.actual.price,
        "at_most": saving.is_ceiling,
    }


def _reading_json(reading: OtherReading, lang: Language) -> dict[str, Any]:
    return {
        "setting": reading.setting,
        "choice": reading.choice,
        "label": render(reading.label, lang),
        **_liability_json(reading.liability),
    }


def _left_out_json(left: LeftOutRow, lang: Language) -> dict[str, Any]:
    return {
        "process": left.row.process,
        "name": render(left.name, lang),
        "reason": left.reason.value,
        "at": left.row.at.render(lang),
    }


def _reconciliation_json(result: ProductResult, lang: Language) -> list[dict[str, Any]] | None:
    reconciliation = reconcile(result)
    if reconciliation is None:
        return None
    return [
        {
            "process": row.process,
            "name": render(row.name, lang),
            "footprint": row.footprint,
            "cbam": row.cbam,
            "reason": render(row.reason, lang),
            "at": row.at.render(lang),
        }
        for row in reconciliation.rows
    ]
