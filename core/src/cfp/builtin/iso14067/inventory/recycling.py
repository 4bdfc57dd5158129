"""ISO 14067 formula D.5, which contains D.1 to D.6.

C·A·Ev + C·Epp + (1 − C)·Ev belongs to raw materials, and Eeol − R·A·Ev to the end of life.
"""

from cfp.base.figures import formula_figure
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.ledger import Ledger, flag
from cfp.builtin.iso14067.inventory.multipliers import step
from cfp.builtin.iso14067.tables.treatment import Recycling
from cfp.model.choices import COVERAGE
from cfp.model.columns import columns_of
from cfp.model.factor import Factor
from cfp.model.inventory import Category
from cfp.units.quantity import Quantity


def enter_recycling(ledger: Ledger, row: Recycling) -> None:
    content, rate = row.recycled_content, row.recycling_rate or 0.0
    if (content or rate) and row.allocation_factor is None:
        raise words.refusal("waste.needs_allocation_factor", "allocation_factor")
    if content and row.preparation is None:
        raise words.refusal("waste.needs_preparation", "preparation")
    if row.recycling_rate is not None and row.end_of_life is None:
        raise words.refusal("waste.needs_end_of_life", "end_of_life")
    share = row.allocation_factor or 0.0
    c, r, a = formula_figure(content), formula_figure(rate), formula_figure(share)

    def term(symbol: str, column: str, part: float, text: str, stage: str, kind: Category) -> None:
        if part and (cell := getattr(row, column)) is not None:
            ledger.add(
                row,
                row.name,
                Quantity(row.amount, row.unit),
                _for_column(ledger, row, column, ledger.factors(cell, row, row.name, column)),
                category=kind,
                stage=stage,
                steps=(step(symbol, part, text),) if text else (),
                detail=words(f"waste.{symbol}"),
            )

    term("virgin", "virgin", 1 - content, f"(1 − {c})", "raw_materials", "material")
    term("debit", "virgin", content * share, f"{c} × {a}", "raw_materials", "material")
    term("preparation", "preparation", content, c, "raw_materials", "material")
    term("end_of_life", "end_of_life", 1.0, "", "end_of_life", "waste")
    term("recycling_credit", "virgin", -rate * share, f"(−{r}) × {a}", "end_of_life", "avoided")


def _for_column(
    ledger: Ledger, row: Recycling, column: str, factors: tuple[Factor, ...]
) -> tuple[Factor, ...]:
    """One name may have a figure for making a material and another for treating it."""
    unfit = {"virgin": ("combustion", "treatment"), "end_of_life": ("supply",)}.get(column, ())
    fitting = tuple(f for f in factors if f.covers not in unfit or f.provenance == "supplier")
    treating = tuple(factor for factor in fitting if factor.covers == "treatment")
    if treating and all(factor.share == 1 for factor in fitting):
        fitting = treating
    if column != "virgin" and getattr(row, column) == row.virgin and not factors[0].covers:
        flag(ledger, "name.kind", "warning", "kinds.virgin_again", row, column)
    if not fitting:
        covers, kind = COVERAGE.label(factors[0].covers or ""), columns_of(Recycling)[column].title
        flag(
            ledger,
            "factor.scope",
            "warning",
            "coverage.misfit",
            row,
            column,
            covers=covers,
            kind=kind,
        )
    return fitting or factors
