"""The report of annex B, and the declaration of clause 10."""

from collections.abc import Iterator

import attrs

from cfp.sector import (
    Block,
    Document,
    Facts,
    Footprint,
    Grid,
    Paragraph,
    Phrase,
    ReportRequest,
    Section,
    Study,
    Value,
    figure,
    full_report,
    report_chapter,
    report_section,
    setting_facts,
)
from cfp_carton.papers import layers_sharing, net_kg, pieces_and_area
from cfp_carton.tables import CartonFlow, CartonOutput, Layer
from cfp_carton.translations import words

# With more layers than this, the report says how the paper was divided and prints no table.
_MOST_LAYERS = 60
# In the declaration, the box's description comes after so many of the core's facts.
_FACTS_BEFORE_DESCRIPTION = 3


def write_report(request: ReportRequest) -> Document:
    """The full report. A string among a chapter's parts names one of the core's sections."""
    footprint = request.footprint

    def chapter(name: str, *parts: str | Block) -> Section:
        return report_chapter(words(f"report.{name}"), request, *parts)

    product = report_section(
        "product",
        request,
        _description(footprint),
        setting_facts(footprint.output, "blank_area"),
        *_board_table(footprint),
    )
    sources = report_section("data_sources", request, *_fuel_defaults_note(footprint))
    allocation = report_section("allocation", request, *_paper_shares(footprint))
    return full_report(
        request,
        chapter("overview", "producer", product, "method"),
        report_section("goal", request),
        chapter("scope", "unit", "boundary", "cut_off", "period"),
        chapter("inventory", sources, allocation, "inventory_table", "electricity", "quality"),
        chapter("impact", "gwp", "results", "separate"),
        chapter(
            "interpretation",
            "conclusions",
            "limitations",
            "improvements",
            "hotspots",
            "sensitivity",
            "uncertainty",
            "conformity",
            "tracking",
        ),
        chapter("annexes", "checklist", "trace", "references", "record"),
        title=words("report.title"),
    )


def with_description(declaration: Document, footprint: Footprint) -> Document:
    """The declaration with the box's size and material, which clause 5.1 makes part of the unit."""
    blocks = list(declaration.blocks)
    facts = next(block for block in blocks if isinstance(block, Facts))
    before = facts.items[:_FACTS_BEFORE_DESCRIPTION]
    after = facts.items[_FACTS_BEFORE_DESCRIPTION:]
    blocks[blocks.index(facts)] = Facts((*before, *_description(footprint).items, *after))
    return attrs.evolve(declaration, blocks=tuple(blocks))


def _description(footprint: Footprint) -> Facts:
    return setting_facts(footprint.settings, "size", "material")


def _fuel_defaults_note(footprint: Footprint) -> Iterator[Paragraph]:
    if any(part.line.category == "combustion" for part in footprint.lines):
        yield Paragraph(words("report.defaults"))


def _paper_shares(footprint: Footprint) -> Iterator[Block]:
    """How the design got its paper: from its own layers, or as a share of the real use."""
    study = footprint.study
    layer_places = {layer.at for layer in study.rows(Layer)}
    rows = list(_rows_from_layers(footprint))
    if any(row.at in layer_places for row in rows):
        yield Paragraph(words("report.billed"))
    papers = layers_sharing(study, (row for row in rows if row.at not in layer_places))
    if not papers:
        return
    yield Paragraph(words("report.divided"))
    if sum(len(layers) for layers in papers) <= _MOST_LAYERS:
        yield Grid(
            caption=words("report.held"),
            headers=_headers("paper", "design", "pieces", "area_m2", "with_take_up", "net_kg"),
            rows=tuple(row for layers in papers for row in _net_mass_rows(study, layers)),
            numeric=(2, 3, 4, 5),
        )


def _rows_from_layers(footprint: Footprint) -> Iterator[CartonFlow]:
    """The rows behind the footprint's lines that were worked out from layers."""
    for part in footprint.lines:
        row = part.line.row
        if part.line.netting:
            row = part.line.netting.stated
        if isinstance(row, CartonFlow) and row.derivation:
            yield row


def _net_mass_rows(study: Study, layers: list[Layer]) -> Iterator[tuple[Phrase, ...]]:
    """A row for each layer of one paper, and their total."""
    for layer in layers:
        pieces, area = pieces_and_area(study, layer)
        figures = (pieces, area, layer.grams_per_m2, net_kg(study, layer))
        yield layer.name, layer.product, *(figure(value, digits=7) for value in figures)
    total_kg = sum(net_kg(study, layer) for layer in layers)
    yield layers[0].name, words("report.total"), "", "", "", figure(total_kg, digits=7)


def _board_table(footprint: Footprint) -> Iterator[Grid]:
    """The layers of this box, and of any design that goes into it."""
    study = footprint.study
    designs = {footprint.product, *(transfer.link.product for transfer in footprint.transfers)}
    rows: list[tuple[Value, ...]] = []
    for layer in study.rows(Layer):
        box = study.output(layer.product)
        if isinstance(box, CartonOutput) and box.blank_area and box.product in designs:
            grams = box.blank_area.to("m2") * layer.grams_per_m2
            take_up = figure(layer.take_up) if layer.take_up else "—"
            area = str(box.blank_area)
            rows.append((box.product, layer.name, area, str(layer.grammage), take_up, grams))
    if rows:
        yield Grid(
            caption=words("report.board"),
            headers=_headers("design", "paper", "area", "grammage", "take_up", "grams"),
            rows=tuple(rows),
            numeric=(2, 3, 4, 5),
        )


def _headers(*keys: str) -> tuple[Phrase, ...]:
    return tuple(words(f"report.{key}") for key in keys)
