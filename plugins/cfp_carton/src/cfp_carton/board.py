"""Board mass from blank area and layers, so that each box design has its own paper.

Where flows has the year's use of a paper, that is divided among the designs by their layers, trim
and all. Otherwise the layers are the bill of materials. The standard has no formula for this.
"""

import collections
from collections.abc import Container, Iterator

import attrs

from cfp.sector import (
    Output,
    Problem,
    Quantity,
    Study,
    StudyError,
    formula_figure,
    name_key,
    percent,
)
from cfp_carton.papers import (
    Paper,
    layers_by_paper,
    net_kg,
    paper_of,
    pieces_and_area,
    whole_paper_of,
)
from cfp_carton.tables import CartonFlow, CartonOutput, Layer
from cfp_carton.translations import words

BOX_UNITS = ("kg", "pcs", "m2")
# A layer may fill these in only if its paper is not in flows, which would say the same.
_COLUMNS_OF_A_BILL = ("trim", "factor", "distance", "mode")


def with_board(study: Study) -> Study:
    """The study in which each design has its mass, and rows of flows for its own paper."""
    if not study.rows(Layer):
        return study
    problems = list(_layer_problems(study))
    if problems:
        raise StudyError(problems)
    study = study.with_rows(Output, _outputs_with_masses(study))
    papers = layers_by_paper(study)
    flows: list[CartonFlow] = []
    for row in study.rows(CartonFlow):
        if _is_divided_by_layers(row, papers):
            flows += _divide_among_designs(study, row, papers[paper_of(row)])
        else:
            flows.append(row)
    in_flows = _papers_in_flows(study, papers)
    for layer in study.rows(Layer):
        if paper_of(layer) not in in_flows:
            flows.append(_flow_from_layer(study, layer))
    return study.with_rows(CartonFlow, flows)


def is_counted_like_boxes(output: Output) -> bool:
    """Clause 5.1: boxes are counted by mass, by the piece or by area."""
    return any(output.unit.is_like(unit) for unit in BOX_UNITS)


def _layer_problems(study: Study) -> Iterator[Problem]:
    """What keeps the paper from being worked out from the layers."""
    papers = layers_by_paper(study)
    in_flows = _papers_in_flows(study, papers)
    yield from _design_problems(study, in_flows)
    for layer in study.rows(Layer):
        if paper_of(layer) not in in_flows:
            continue
        for column in _COLUMNS_OF_A_BILL:
            if getattr(layer, column) is not None:
                yield words.problem("checks.in_flows", layer.at.in_column(column), name=layer.name)
    for row in study.rows(CartonFlow):
        if _is_divided_by_layers(row, papers) and row.amount_in("kg") is None:
            yield words.problem("checks.needs_mass", row.at.in_column("unit"), name=row.name)


def _design_problems(study: Study, in_flows: set[Paper]) -> Iterator[Problem]:
    """A design with layers needs its area. Where paper is divided, every design needs layers."""
    designs_with_layers = {name_key(layer.product) for layer in study.rows(Layer)}
    dividing_processes = {paper.process for paper in in_flows}
    for output in study.rows(CartonOutput):
        if name_key(output.product) in designs_with_layers:
            if output.blank_area is None:
                yield words.problem("checks.needs_area", output.at.in_column("blank_area"))
            elif not is_counted_like_boxes(output):
                yield words.problem("checks.needs_count", output.at.in_column("unit"))
        elif name_key(output.process) in dividing_processes and not output.reused:
            yield words.problem("checks.needs_layers", output.at, name=output.product)


def _is_divided_by_layers(row: CartonFlow, papers: Container[Paper]) -> bool:
    """Whether the row is the real use of one of these papers, by all the designs together."""
    # What comes out of another row follows that row's layers.
    if row.part_of is not None and (row.sign < 0 or whole_paper_of(row) == paper_of(row)):
        return False
    return row.kind == "material" and row.product is None and paper_of(row) in papers


def _papers_in_flows(study: Study, papers: Container[Paper]) -> set[Paper]:
    """The papers whose real use is in flows. A row that is only a memo counts for nothing."""
    rows = (row for row in study.rows(CartonFlow) if row.counting not in ("memo", "passed_on"))
    return {paper_of(row) for row in rows if _is_divided_by_layers(row, papers)}


def _outputs_with_masses(study: Study) -> Iterator[Output]:
    """Each output. A box that was not weighed gets its blank's area × its board's grammage."""
    board_grammages: dict[str, float] = collections.defaultdict(float)
    for layer in study.rows(Layer):
        board_grammages[name_key(layer.product)] += layer.grams_per_m2
    for output in study.rows(CartonOutput):
        design = name_key(output.product)
        if output.blank_area and not output.unit_mass and design in board_grammages:
            grams = output.blank_area.to("m2") * board_grammages[design]
            yield attrs.evolve(output, unit_mass=Quantity.of(grams, "g/pcs"))
        else:
            yield output


def _divide_among_designs(
    study: Study, row: CartonFlow, layers: list[Layer]
) -> Iterator[CartonFlow]:
    """A row for each design, in proportion to the mass of this paper that it holds (6.3)."""
    kg_by_design: dict[str, float] = collections.defaultdict(float)
    for layer in layers:
        kg_by_design[name_key(layer.product)] += net_kg(study, layer)
    held_kg = sum(kg_by_design.values())
    names = {name_key(layer.product): layer.product for layer in layers}
    for design, kg in kg_by_design.items():
        yield attrs.evolve(
            row,
            product=names[design],
            amount=row.amount * kg / held_kg,
            derivation=f"{row.quantity} × {formula_figure(kg)} kg/{formula_figure(held_kg)} kg",
        )


def _flow_from_layer(study: Study, layer: Layer) -> CartonFlow:
    """The m2 of paper that a layer takes = pieces × area × take-up / (1 − trim)."""
    pieces, area = pieces_and_area(study, layer)
    square_metres = pieces * area
    derivation = f"{formula_figure(pieces)} pcs × {formula_figure(area)} m2"
    if layer.take_up:
        square_metres *= layer.take_up
        derivation += f" × {formula_figure(layer.take_up)}"
    if layer.trim:
        square_metres /= 1 - layer.trim
        derivation += f"/(1 − {percent(layer.trim, digits=6)})"
    paper = Quantity.of(square_metres, "m2")
    common_columns = attrs.fields_dict(Layer).keys() & attrs.fields_dict(CartonFlow).keys()
    return CartonFlow(
        **{column: getattr(layer, column) for column in common_columns - {"derivation"}},
        kind="material",
        material_type="paper",
        amount=paper.value,
        unit=paper.unit,
        unit_mass=layer.grammage,
        derivation=derivation,
    )
