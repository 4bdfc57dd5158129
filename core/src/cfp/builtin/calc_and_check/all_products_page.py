"""What `cfp calc --all` shows and writes: every product, and the plant's balance."""

from cfp.base.text import Phrase, first_few
from cfp.base.translations import words
from cfp.builtin.calc_and_check.outliers import find_outliers
from cfp.builtin.calc_and_check.plant_result import PlantProduct, PlantResult
from cfp.builtin.iso14067.report.formatting import kg_per_unit
from cfp.model.document import Block, Document, Facts, Grid, Paragraph, Value
from cfp.model.stages import stage_label


def catalogue_document(plant: PlantResult) -> Document:
    """The page for a terminal."""
    standard = plant.study.standard
    kg_in_unit = kg_per_unit(standard)
    grid = Grid(
        caption="",
        headers=(*_first_headers(plant), words("catalogue.carried", unit=standard.result_unit)),
        rows=tuple(
            (
                _name(product),
                product.output.process,
                str(product.declared_unit),
                product.total / kg_in_unit,
                product.carried / kg_in_unit,
            )
            for product in plant.products
        ),
        numeric=(3, 4),
    )
    remarks: list[Block] = [Paragraph(remark) for remark in catalogue_remarks(plant)]
    return Document(
        title=words(f"{_topic(plant)}.title"),
        subtitle=standard.reference,
        blocks=(grid, Facts(plant_balance(plant)), *remarks),
    )


def catalogue_grid(plant: PlantResult) -> Grid:
    """The table for a file, which has room for the stages."""
    unit = plant.study.standard.result_unit
    kg_in_unit = kg_per_unit(plant.study.standard)
    headers = _first_headers(plant)
    for stage in plant.stages:
        headers.append(words("catalogue.stage", stage=stage_label(stage), unit=unit))
    headers += [
        words("catalogue.made"),
        words("catalogue.leaving"),
        words("catalogue.unit"),
        words("catalogue.carried", unit=unit),
        words("catalogue.errors"),
    ]
    rows = tuple(_file_row(product, plant.stages, kg_in_unit) for product in plant.products)
    numeric = tuple(index for index, cell in enumerate(rows[0]) if isinstance(cell, float))
    caption = words(f"{_topic(plant)}.title")
    return Grid(caption=caption, headers=tuple(headers), rows=rows, numeric=numeric)


def plant_balance(plant: PlantResult) -> tuple[tuple[Phrase, float], ...]:
    """What all products carry and what the plant emitted, each with its label."""
    unit = plant.study.standard.result_unit
    kg_in_unit = kg_per_unit(plant.study.standard)
    return (
        (words("catalogue.all_carried", unit=unit), plant.carried / kg_in_unit),
        (words("catalogue.emitted", unit=unit), plant.emitted / kg_in_unit),
    )


def catalogue_remarks(plant: PlantResult) -> list[Phrase]:
    """The sentences below the table."""
    key = "catalogue.balanced" if plant.balanced else "catalogue.unbalanced"
    remarks: list[Phrase] = [words(key)]
    flawed = [product.output.product for product in plant.products if product.errors]
    if flawed:
        remarks.append(words("catalogue.flawed", count=len(flawed), first=flawed[0]))
    quoted = [product.output.product for product in plant.products if product.output.estimate]
    if quoted:
        remarks.append(words("family.estimates", names=first_few(quoted)))
    if plant.study.standard.is_footprint and (far_off := find_outliers(plant.products)):
        remarks.append(words("products.outliers", names=first_few(far_off)))
    if plant.study.settings.made_up:
        remarks.append(words("rules.made_up"))
    return remarks


def _first_headers(plant: PlantResult) -> list[Phrase]:
    return [
        words("catalogue.product"),
        words("catalogue.process"),
        words("catalogue.declared_unit"),
        words(f"{_topic(plant)}.total", unit=plant.study.standard.result_unit),
    ]


def _file_row(
    product: PlantProduct, stages: tuple[str, ...], kg_in_unit: float
) -> tuple[Value, ...]:
    output = product.output
    by_stage = [product.stages[stage] / kg_in_unit for stage in stages]
    return (
        _name(product),
        output.process,
        product.declared_unit.spelled(),
        product.total / kg_in_unit,
        *by_stage,
        output.amount,
        product.leaving,
        output.unit.text,
        product.carried / kg_in_unit,
        float(product.errors),
    )


def _name(product: PlantProduct) -> Phrase:
    if product.output.estimate:
        return words("quotes.marked", text=product.output.product)
    return product.output.product


def _topic(plant: PlantResult) -> str:
    """The file of words for a total, which under some standards is no footprint."""
    return "catalogue" if plant.study.standard.is_footprint else "supplements"
