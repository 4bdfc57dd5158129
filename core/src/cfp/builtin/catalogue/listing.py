"""Every product in brief, with its own verdict, as a list and as a table."""

import enum
from collections.abc import Mapping, Sequence
from pathlib import Path

import attrs

from cfp.base.problems import Place
from cfp.base.text import Language, Phrase
from cfp.base.translations import words
from cfp.builtin.calc_and_check.grid_files import grid_csv, grid_workbook
from cfp.builtin.calc_and_check.outliers import find_outliers, per_kg
from cfp.builtin.catalogue.selection import Catalogue, search_text
from cfp.builtin.iso14067.report.formatting import kg_per_unit, quantity_label
from cfp.builtin.iso14067.report.status_notices import points_in_brief, stages_in
from cfp.engine.product_totals import ProductTotals
from cfp.model.document import Grid, Value
from cfp.model.footprint import Footprint, StageState
from cfp.model.readiness import Readiness, ReadinessStatus
from cfp.model.stages import stage_label
from cfp.model.study import Study
from cfp.model.tables.outputs import Output
from cfp.units.quantity import Quantity


@attrs.frozen(kw_only=True)
class ProductSummary:
    """One product's result without its lines, as `list_products` gives it.

    For the lines and the findings, use `calculate(study, summary.product)`.

    Attributes:
        output: The product's row in the table of outputs.
        number: The number of its declaration.
        model: Its model and size, as far as they are stated.
        declared_unit: The amount of it that the figures are for.
        total: Its footprint, in kgCO2e per declared unit.
        per_kg: Its footprint in kgCO2e per kg, or None where its mass is not known.
        stages: The kgCO2e per declared unit of each stage, or None for one that has no data.
        is_sold: Whether any of it leaves the plant.
        is_estimate: Whether it is only quoted, and has not been made.
        readiness: The verdict on this product, with its open points.
        outlier: Why it stands out from the products like it, or blank.
    """

    output: Output
    number: str
    model: str
    declared_unit: Quantity
    total: float
    per_kg: float | None
    stages: Mapping[str, float | None] = attrs.field(hash=False)
    is_sold: bool
    is_estimate: bool
    readiness: Readiness
    outlier: Phrase

    @property
    def product(self) -> str:
        """The product's name."""
        return self.output.product

    @property
    def verdict(self) -> Phrase:
        """Its status in words, which say too if it is only an estimate."""
        label = self.readiness.status.label
        if self.is_estimate:
            return words("products.estimated", status=label)
        return label

    @property
    def search_text(self) -> str:
        """Its names, model, size and process in lower case, with no spaces, and x for ×."""
        return search_text(self.output)


class Order(enum.StrEnum):
    """What a list of products can be sorted by."""

    NAME = "name"
    FOOTPRINT = "footprint"
    PER_KG = "per-kg"
    VERDICT = "verdict"


class Summariser:
    """Makes summaries. A product is compared with all of its like, whichever were chosen."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        briefs = ProductTotals(catalogue.system)
        self._outliers = find_outliers([briefs.of(wanted) for wanted in catalogue.references])

    def of(self, index: int, footprint: Footprint) -> ProductSummary:
        settings = footprint.settings
        stages: dict[str, float | None] = dict.fromkeys(footprint.stages)
        for stage in stages_in(footprint, StageState.HAS_DATA):
            stages[stage] = footprint.stages[stage]
        sizes = (settings.model, getattr(settings, "size", None) or footprint.output.size)
        return ProductSummary(
            output=self._catalogue.outputs[index],
            number=self._catalogue.numbers[footprint.product],
            model=" ".join(dict.fromkeys(str(text) for text in sizes if text)),
            declared_unit=footprint.declared_unit,
            total=footprint.total,
            per_kg=per_kg(footprint),
            stages=stages,
            is_sold=bool(self._catalogue.leaving(index)),
            is_estimate=footprint.is_estimate,
            readiness=footprint.readiness,
            outlier=self._outliers.get(footprint.product, ""),
        )


def in_order(products: Sequence[ProductSummary], order: Order) -> list[ProductSummary]:
    """By name, or with the largest or the least ready first."""
    if order is Order.NAME:
        return sorted(products, key=lambda summary: summary.product.casefold())
    if order is Order.FOOTPRINT:
        return sorted(products, key=lambda summary: -summary.total)
    if order is Order.PER_KG:
        return sorted(
            products, key=lambda summary: (summary.per_kg is None, -(summary.per_kg or 0.0))
        )
    return sorted(
        products, key=lambda summary: -list(ReadinessStatus).index(summary.readiness.status)
    )


def figure_or(blank: str, figure: float | None, *, per: float = 1.0) -> Value:
    """A table's cell for a figure that may not be known, divided by `per`."""
    if figure is None:
        return blank
    return figure / per


def products_grid(study: Study, products: Sequence[ProductSummary]) -> Grid:
    """The table for a file, in which figures stay numbers."""
    unit = study.standard.result_unit
    per = kg_per_unit(study.standard)
    stages: list[str] = []
    if products:
        stages = list(products[0].stages)

    def row(summary: ProductSummary) -> tuple[Value, ...]:
        return (
            summary.product,
            summary.model,
            summary.output.process,
            summary.number,
            quantity_label(summary.declared_unit),
            summary.total / per,
            figure_or("", summary.per_kg),
            *(figure_or("", kg, per=per) for kg in summary.stages.values()),
            float(summary.output.amount),
            summary.output.unit.text,
            summary.verdict,
            points_in_brief(summary.readiness.obstacles or summary.readiness.limits),
            summary.outlier,
        )

    headers = (
        words("catalogue.product"),
        words("products.model"),
        words("catalogue.process"),
        words("products.number"),
        words("catalogue.declared_unit"),
        words("catalogue.total", unit=unit),
        words("products.by_mass"),
        *(words("catalogue.stage", stage=stage_label(stage), unit=unit) for stage in stages),
        words("catalogue.made"),
        words("catalogue.unit"),
        words("report.self_check"),
        words("products.open_points"),
        words("products.outlier"),
    )
    return Grid(
        caption=words("catalogue.title"),
        headers=headers,
        rows=tuple(map(row, products)),
        numeric=tuple(range(5, 8 + len(stages))),
    )


def table_bytes(study: Study, grid: Grid, target: Path, lang: Language) -> bytes:
    """A grid as the .csv or .xlsx file that the target's suffix asks for."""
    suffix = target.suffix.lower()
    if suffix == ".csv":
        return grid_csv(grid, lang)
    if suffix != ".xlsx":
        raise words.refusal("catalogue.suffix", Place(str(target)))
    notes = []
    if study.settings.made_up:
        notes.append((words("rules.made_up"),))
    return grid_workbook(grid, notes, lang)
