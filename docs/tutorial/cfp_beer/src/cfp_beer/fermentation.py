"""The CO2 of fermentation: C6H12O6 → 2 C2H5OH + 2 CO2."""

from pathlib import Path
from typing import ClassVar

import attrs

from cfp.sector import (
    Activity,
    Factor,
    Ledger,
    Quantity,
    QuantityCell,
    RateCell,
    Step,
    Table,
    Translations,
    column,
    percent,
)

words = Translations(Path(__file__).with_name("words"))

# Each mole of ethanol (46.07 g) comes with one of CO2 (44.01 g).
CO2_PER_ETHANOL = 44.01 / 46.07


@attrs.frozen(kw_only=True)
class Fermentation(Activity):
    table: ClassVar[Table] = Table("fermentation", "发酵", words("beer.table"))

    beer: Quantity = column(
        QuantityCell(("t",)),
        zh="酒液质量",
        help_en="Such as 900 t.",
        help_zh="如 900 t。",
        required=True,
    )
    alcohol: float = column(
        RateCell(high=0.15),
        zh="酒精含量",
        help_en="By mass, such as 4%.",
        help_zh="按质量计，如 4%。",
        required=True,
    )


def enter_fermentation(ledger: Ledger, row: Fermentation) -> None:
    factor = Factor.of(CO2_PER_ETHANOL, "tCO2/t", words("beer.source"), "ethanol", basis="carbon")
    alcohol = Step(row.alcohol, percent(row.alcohol, 6))
    ledger.add(
        row,
        words("beer.fermentation"),
        row.beer,
        [factor],
        steps=[alcohol],
        category="process",
        stage="cellar",
        origin="biogenic",
    )
    # The barley took that CO2 from the air.
    ledger.add(
        row,
        words("beer.uptake"),
        row.beer,
        [factor],
        steps=[alcohol, Step(-1, "(−1)")],
        category="removal",
        stage="raw_materials",
        origin="biogenic",
    )
