"""The section `cbam` of a result: as JSON, as blocks, and as formulas in the workbook."""

from collections.abc import Iterator, Sequence
from typing import Any

import attrs

from cfp.extension import render
from cfp.sector import Block, Language, Paragraph, Phrase, Working, joined
from cfp_cbam.codes import spaced
from cfp_cbam.documents.common_blocks import limits, rehearsal, rules_date
from cfp_cbam.documents.result import result_blocks
from cfp_cbam.footprint_reconciliation import bridge_of
from cfp_cbam.inventory.running_totals import Lot
from cfp_cbam.legal_figures import AS_OF
from cfp_cbam.product_result import Answer
from cfp_cbam.results import Bill, GoodResult, tariff_of
from cfp_cbam.texts import words

_PER_TONNE = "tCO2e/t"


@attrs.frozen
class CbamSection:
    answer: Answer

    @property
    def title(self) -> Phrase:
        return "CBAM"

    def blocks(self) -> Sequence[Block]:
        small_print = (Paragraph(text, "small") for text in limits(self.answer).items)
        notices = (Paragraph(text, "warning") for text in rehearsal(self.answer))
        return (*notices, *result_blocks(self.answer), *small_print)

    def as_json(self, lang: Language) -> dict[str, Any]:
        """The product's own figures stand first, in tonnes per tonne. `goods` has every code's."""
        answer, plant = self.answer, self.answer.plant
        tariff, bridge = tariff_of(plant), bridge_of(answer)
        return {
            **(self._good_json(answer.good, lang) if answer.good else {"cn_code": None}),
            "unit": _PER_TONNE,
            "year": plant.year,
            "rehearsal": answer.is_rehearsal,
            "rules_as_of": AS_OF,
            "rules": render(rules_date(answer), lang),
            "cbam_factor": plant.law.yearly("cbam_factor", plant.year),
            "cscf": plant.law.yearly("cscf", plant.year),
            "markup": plant.law.yearly("markup", plant.year),
            "price": tariff.price,
            "price_basis": render(tariff.basis, lang),
            "installation_emissions": plant.released(),
            "goods": {code: self._good_json(good, lang) for code, good in answer.goods.items()},
            "left_out": [
                {
                    "process": left.row.process,
                    "name": render(left.name, lang),
                    "reason": left.reason.value,
                    "at": left.row.at.render(lang),
                }
                for left in plant.left_out
            ],
            "from_footprint": bridge
            and [
                {
                    "process": row.process,
                    "name": render(row.name, lang),
                    "footprint": row.footprint,
                    "cbam": row.cbam,
                    "reason": render(row.reason, lang),
                    "at": row.at.render(lang),
                }
                for row in bridge.rows
            ],
            "limits": [render(text, lang) for text in limits(answer).items],
        }

    def _good_json(self, good: GoodResult, lang: Language) -> dict[str, Any]:
        saving = good.best_saving
        return {
            "cn_code": good.code,
            "products": [product.product for product in good.products],
            "activity_level": good.tonnes,
            **_bill_json(good.actual),
            "carbon_price_deduction": good.actual.deduction,
            "on_defaults": _bill_json(good.on_defaults),
            "default_share": good.default_share,
            "sources": {source.value: tonnes for source, tonnes in good.sources.items()},
            "benchmarks": [
                {
                    "cn_code": step.code,
                    "tonnes": step.tonnes,
                    "route": step.benchmark.route,
                    "column_a": step.benchmark.value,
                }
                for step in good.allowances
            ],
            "precursors": [_lot_json(lot) | {"tonnes": t} for lot, t in good.lots.items()],
            "best_to_verify": saving
            and {
                "name": saving.lot.row.name,
                "supplier": saving.lot.row.supplier,
                "certificates": saving.certificates,
                "cost": saving.certificates * good.actual.price,
                "at_most": saving.is_ceiling,
            },
            "other_readings": [
                {"setting": one.setting, "choice": one.choice, "label": render(one.label, lang)}
                | _bill_json(one.bill)
                for one in self.answer.other_readings
                if one.code == good.code
            ],
        }

    def workings(self) -> Sequence[Working]:
        good = self.answer.good
        if good is None:
            return ()
        return (*self._emissions(good), *self._allocation(good), *self._bills(good))

    def _emissions(self, good: GoodResult) -> Iterator[Working]:
        footprint = self.answer.footprint
        output = footprint.output
        tonnes = footprint.reference_flow * (output.amount_in("t") or 0.0) / output.amount
        yield _working("mass", tonnes, "t", source=joined(*rehearsal(self.answer)))
        yield _working(
            "see", good.actual.see, formula="{total}/1000/{mass}", source=spaced(good.code)
        )

    def _allocation(self, good: GoodResult) -> Iterator[Working]:
        plant = self.answer.plant
        for name in ("cbam_factor", "cscf", "markup"):
            yield _working(
                name, plant.law.yearly(name, plant.year), "", source=rules_date(self.answer)
            )
        parts = [
            (
                words("workings.own", code=spaced(step.code)),
                step.tonnes,
                step.benchmark.value,
                step.benchmark.source,
                "{cbam_factor}*{cscf}*",
            )
            for step in good.allowances
        ]
        for lot, tonnes in good.lots.items():
            source = lot.row.verification or ""
            if lot.benchmark is not None:
                factor = f"{plant.law.allowance_factor(lot.year):g}"
                source = f"{factor} × {lot.benchmark.value:g}: {lot.benchmark.source}"
            parts.append(
                (words("workings.bought", name=lot.row.name), tonnes, lot.sefa, source, "")
            )
        terms = []
        for index, (label, tonnes, value, cited, factors) in enumerate(parts):
            mass = words("workings.tonnes", what=label)
            yield Working(key=f"t{index}", label=mass, value=tonnes, unit="t/t")
            each = words("workings.column_a" if factors else "workings.its_sefa", what=label)
            yield Working(key=f"b{index}", label=each, value=value, unit=_PER_TONNE, source=cited)
            terms.append(f"{factors}{{t{index}}}*{{b{index}}}")
        yield _working("sefa", good.actual.sefa, formula="+".join(terms))

    def _bills(self, good: GoodResult) -> Iterator[Working]:
        actual, default = good.actual, good.on_defaults
        yield _working("deduction", actual.deduction)
        yield _working("price", actual.price, "EUR", source=tariff_of(self.answer.plant).basis)
        formula = _certificates_formula(actual, "{see}", "{sefa}")
        yield _working("certificates", actual.certificates, "1/t", formula=formula)
        yield _working("cost", actual.cost, "EUR/t", formula="{certificates}*{price}")
        yield _working("default", good.default.value, source=good.default.source)
        yield _working(
            "column_b", good.default_benchmark.value, source=good.default_benchmark.source
        )
        yield _working("default_see", default.see, formula="{default}*(1+{markup})")
        yield _working("default_sefa", default.sefa, formula="{cbam_factor}*{cscf}*{column_b}")
        formula = _certificates_formula(default, "{default_see}", "{default_sefa}")
        yield _working("default_certificates", default.certificates, "1/t", formula=formula)
        yield _working(
            "default_cost", default.cost, "EUR/t", formula="{default_certificates}*{price}"
        )


def _working(
    key: str, value: float, unit: str = _PER_TONNE, *, formula: str = "", source: Phrase = ""
) -> Working:
    label = words(f"workings.{key}")
    return Working(key=key, label=label, value=value, unit=unit, formula=formula, source=source)


def _certificates_formula(bill: Bill, see: str, sefa: str) -> str:
    if bill.rounding == "three_decimals":
        return f"MAX(0,ROUND({see},3)-ROUND({sefa},3)-{{deduction}})"
    each = f"MAX(0,{see}-{sefa}-{{deduction}})"
    if bill.rounding == "whole" and bill.tonnes:
        return f"ROUNDUP(ROUND({each}*{bill.tonnes!r},6),0)/{bill.tonnes!r}"
    return each


def _bill_json(bill: Bill) -> dict[str, float]:
    return {
        "see": bill.see,
        "sefa": bill.sefa,
        "certificates": bill.certificates,
        "cost": bill.cost,
    }


def _lot_json(lot: Lot) -> dict[str, Any]:
    return {
        "name": lot.row.name,
        "cn_code": lot.code,
        "country": lot.origin,
        "year": lot.year,
        "basis": lot.basis.value,
        "see": lot.see,
        "sefa": lot.sefa,
    }
