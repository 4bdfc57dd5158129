"""ISO 14067 formula D.5, which contains D.1 to D.6.

C·A·Ev + C·Epp + (1 − C)·Ev belongs to raw materials, and Eeol − R·A·Ev to the end of life.
"""

from cfp.base.figures import formula_figure
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.multipliers import step
from cfp.builtin.iso14067.tables.treatment import Recycling
from cfp.model.choices import COVERAGE
from cfp.model.columns import columns_of
from cfp.model.factor import Factor
from cfp.model.inventory import Category
from cfp.units.quantity import Quantity

_UNFIT = {"virgin": ("combustion", "treatment"), "end_of_life": ("supply",)}
"""What a factor may cover that the term of each column is not."""


def enter_recycling(ledger: CoreLedger, row: Recycling) -> None:
    """Enter each term of the formula that is not zero as a line of its own."""
    content = row.recycled_content
    rate = row.recycling_rate or 0.0
    if (content or rate) and row.allocation_factor is None:
        raise words.refusal("waste.needs_allocation_factor", "allocation_factor")
    if content and row.preparation is None:
        raise words.refusal("waste.needs_preparation", "preparation")
    if row.recycling_rate is not None and row.end_of_life is None:
        raise words.refusal("waste.needs_end_of_life", "end_of_life")
    share = row.allocation_factor or 0.0
    c, r, a = map(formula_figure, (content, rate, share))

    def add_term(label: str, column: str, times: float, text: str, category: Category) -> None:
        cell = getattr(row, column)
        if not times or cell is None:
            return
        factors = ledger.factors(cell, row, row.name, column)
        stage = "raw_materials" if category == "material" else "end_of_life"
        steps = []
        if text:
            steps.append(step(label, times, text))
        ledger.add(
            row,
            row.name,
            Quantity(row.amount, row.unit),
            _for_column(ledger, row, column, factors),
            category=category,
            stage=stage,
            steps=steps,
            detail=words(f"waste.{label}"),
        )

    add_term("virgin", "virgin", 1 - content, f"(1 − {c})", "material")
    add_term("debit", "virgin", content * share, f"{c} × {a}", "material")
    add_term("preparation", "preparation", content, c, "material")
    add_term("end_of_life", "end_of_life", 1.0, "", "waste")
    add_term("recycling_credit", "virgin", -rate * share, f"(−{r}) × {a}", "avoided")


def _for_column(
    ledger: CoreLedger, row: Recycling, column: str, factors: tuple[Factor, ...]
) -> tuple[Factor, ...]:
    """One name may have a figure for making a material and another for treating it."""
    unfit = _UNFIT.get(column, ())
    fitting = tuple(
        factor
        for factor in factors
        if factor.covers not in unfit or factor.provenance == "supplier"
    )
    treating = tuple(factor for factor in fitting if factor.covers == "treatment")
    if treating and all(factor.share == 1 for factor in fitting):
        fitting = treating
    if column != "virgin" and getattr(row, column) == row.virgin and not factors[0].covers:
        ledger.flag("name.kind", "warning", "kinds.virgin_again", row, column)
    if not fitting:
        covers = COVERAGE.label(factors[0].covers or "")
        kind = columns_of(Recycling)[column].title
        ledger.flag(
            "factor.scope",
            "warning",
            "coverage.misfit",
            row,
            column,
            covers=covers,
            kind=kind,
        )
    return fitting or factors
