"""Every product in brief, with its own verdict, as a list and as a table."""

import enum
from collections.abc import Mapping, Sequence
from pathlib import Path

import attrs

from cfp.base.problems import Place
from cfp.base.text import Language, Phrase
from cfp.base.translations import words
from cfp.builtin.calc_and_check.grid_files import grid_csv, grid_workbook
from cfp.builtin.calc_and_check.outliers import outliers, per_kg
from cfp.builtin.catalogue.selection import Catalogue, search_text
from cfp.builtin.iso14067.report.formatting import kg_per_unit, quantity_label
from cfp.builtin.iso14067.report.status_notices import points_in_brief
from cfp.engine.product_totals import Briefs
from cfp.model.document import Grid, Value
from cfp.model.footprint import Footprint, StageState
from cfp.model.readiness import Readiness, Status
from cfp.model.stages import stage_label
from cfp.model.study import Study
from cfp.model.tables.outputs import Output
from cfp.units.quantity import Quantity


@attrs.frozen(kw_only=True)
class ProductSummary:
    """One product's result without its lines. Figures are in kgCO2e per declared unit."""

    output: Output
    number: str
    """That of its declaration."""
    model: str
    """Its model and size, as far as they are stated."""
    declared_unit: Quantity
    total: float
    per_kg: float | None
    stages: Mapping[str, float | None] = attrs.field(hash=False)
    """None for a stage that has no data."""
    is_sold: bool
    """Whether any of it leaves the plant."""
    is_estimate: bool
    """Whether it is only quoted, and has not been made."""
    readiness: Readiness
    outlier: Phrase
    """Why it stands out from the products like it, or blank."""

    @property
    def product(self) -> str:
        """The product's name."""
        return self.output.product

    @property
    def verdict(self) -> Phrase:
        """Its status in words, which say too if it is only an estimate."""
        label = self.readiness.status.label
        return words("products.estimated", status=label) if self.is_estimate else label

    @property
    def search_text(self) -> str:
        """Its names, model, size and process in lower case, with no spaces, and x for ×."""
        return search_text(self.output)


class Order(enum.StrEnum):
    NAME = "name"
    FOOTPRINT = "footprint"
    PER_KG = "per-kg"
    VERDICT = "verdict"


class Summariser:
    """A product is compared with all of its like, whichever of them were chosen."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        briefs = Briefs(catalogue.system)
        self._outliers = outliers([briefs.of(wanted) for wanted in catalogue.references])

    def of(self, index: int, footprint: Footprint) -> ProductSummary:
        settings = footprint.settings
        states = footprint.stage_states
        sizes = (settings.model, getattr(settings, "size", None) or footprint.output.size)
        return ProductSummary(
            output=self._catalogue.outputs[index],
            number=self._catalogue.numbers[footprint.product],
            model=" ".join(dict.fromkeys(str(text) for text in sizes if text)),
            declared_unit=footprint.declared_unit,
            total=footprint.total,
            per_kg=per_kg(footprint),
            stages={
                stage: kg if states[stage] is StageState.HAS_DATA else None
                for stage, kg in footprint.stages.items()
            },
            is_sold=bool(self._catalogue.leaving(index)),
            is_estimate=footprint.is_estimate,
            readiness=footprint.readiness,
            outlier=self._outliers.get(footprint.product, ""),
        )


def in_order(products: Sequence[ProductSummary], order: Order) -> list[ProductSummary]:
    """By name, or with the largest or the least ready first."""
    if order is Order.NAME:
        return sorted(products, key=lambda one: one.product.casefold())
    if order is Order.FOOTPRINT:
        return sorted(products, key=lambda one: -one.total)
    if order is Order.PER_KG:
        return sorted(products, key=lambda one: (one.per_kg is None, -(one.per_kg or 0.0)))
    return sorted(products, key=lambda one: -list(Status).index(one.readiness.status))


def products_grid(study: Study, products: Sequence[ProductSummary]) -> Grid:
    """The table for a file, in which figures stay numbers."""
    unit = study.standard.result_unit
    per = kg_per_unit(study.standard)
    stages = list(products[0].stages)

    def row(one: ProductSummary) -> tuple[Value, ...]:
        return (
            one.product,
            one.model,
            one.output.process,
            one.number,
            quantity_label(one.declared_unit),
            one.total / per,
            "" if one.per_kg is None else one.per_kg,
            *("" if kg is None else kg / per for kg in one.stages.values()),
            float(one.output.amount),
            one.output.unit.text,
            one.verdict,
            points_in_brief(one.readiness.obstacles or one.readiness.limits),
            one.outlier,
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
    if target.suffix.lower() == ".csv":
        return grid_csv(grid, lang)
    if target.suffix.lower() != ".xlsx":
        raise words.refusal("catalogue.suffix", Place(str(target)))
    return grid_workbook(grid, [(words("checks.made_up"),)] if study.settings.made_up else [], lang)
