"""What `cfp calc --all` shows and writes: every product, and the plant's balance."""

from cfp.base.text import Phrase, first_few
from cfp.base.translations import words
from cfp.builtin.calc_and_check.outliers import outliers
from cfp.builtin.calc_and_check.plant_result import PlantResult, ProductResult
from cfp.builtin.iso14067.report.formatting import kg_per_unit
from cfp.model.document import Block, Document, Facts, Grid, Paragraph, Value
from cfp.model.stages import stage_label


def catalogue_document(plant: PlantResult) -> Document:
    standard = plant.study.standard
    unit, per = standard.result_unit, kg_per_unit(standard)
    grid = Grid(
        caption="",
        headers=(
            *(words(f"catalogue.{key}") for key in ("product", "process", "declared_unit")),
            words(f"{_topic(plant)}.total", unit=unit),
            words("catalogue.carried", unit=unit),
        ),
        rows=tuple(
            (
                _name(p),
                p.output.process,
                str(p.declared_unit),
                p.total / per,
                p.carried / per,
            )
            for p in plant.products
        ),
        numeric=(3, 4),
    )
    remarks: list[Block] = [Paragraph(remark) for remark in catalogue_remarks(plant)]
    return Document(
        title=words(f"{_topic(plant)}.title"),
        subtitle=standard.reference,
        blocks=(grid, Facts(plant_balance(plant)), *remarks),
    )


def _name(product: ProductResult) -> Phrase:
    name = product.output.product
    return words("quotes.marked", text=name) if product.output.estimate else name


def _topic(plant: PlantResult) -> str:
    """The words for a total, which under some standards is no footprint."""
    return "catalogue" if plant.study.standard.is_footprint else "supplements"


def catalogue_grid(plant: PlantResult) -> Grid:
    """The table for a file, which has room for the stages."""
    unit, per = plant.study.standard.result_unit, kg_per_unit(plant.study.standard)
    headers = (
        *(words(f"catalogue.{key}") for key in ("product", "process", "declared_unit")),
        words(f"{_topic(plant)}.total", unit=unit),
        *(words("catalogue.stage", stage=stage_label(s), unit=unit) for s in plant.stages),
        *(words(f"catalogue.{key}") for key in ("made", "leaving", "unit")),
        words("catalogue.carried", unit=unit),
        words("catalogue.errors"),
    )
    rows: tuple[tuple[Value, ...], ...] = tuple(
        (
            _name(p),
            p.output.process,
            p.declared_unit.spelled(),
            p.total / per,
            *(p.stages[stage] / per for stage in plant.stages),
            p.output.amount,
            p.leaving,
            p.output.unit.text,
            p.carried / per,
            float(p.errors),
        )
        for p in plant.products
    )
    numeric = tuple(index for index, cell in enumerate(rows[0]) if isinstance(cell, float))
    return Grid(
        caption=words(f"{_topic(plant)}.title"), headers=headers, rows=rows, numeric=numeric
    )


def plant_balance(plant: PlantResult) -> tuple[tuple[Phrase, float], ...]:
    unit, per = plant.study.standard.result_unit, kg_per_unit(plant.study.standard)
    return (
        (words("catalogue.all_carried", unit=unit), plant.carried / per),
        (words("catalogue.emitted", unit=unit), plant.emitted / per),
    )


def catalogue_remarks(plant: PlantResult) -> list[Phrase]:
    remarks: list[Phrase] = [words(f"catalogue.{'balanced' if plant.balanced else 'unbalanced'}")]
    if flawed := [product.output.product for product in plant.products if product.errors]:
        remarks.append(words("catalogue.flawed", count=len(flawed), first=flawed[0]))
    if quoted := [one.output.product for one in plant.products if one.output.estimate]:
        remarks.append(words("family.estimates", names=first_few(quoted)))
    if plant.study.standard.is_footprint and (far := outliers(plant.products)):
        remarks.append(words("products.outliers", names=first_few(far)))
    if plant.study.settings.made_up:
        remarks.append(words("checks.made_up"))
    return remarks
