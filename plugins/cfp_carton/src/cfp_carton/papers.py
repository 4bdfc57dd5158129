"""The papers of a plant's layers: which rows mean the same paper, and how much the boxes hold."""

from collections.abc import Iterable
from typing import NamedTuple

from cfp.sector import Study, name_key, plain_name
from cfp_carton.tables import CartonFlow, CartonOutput, Layer


class Paper(NamedTuple):
    """One paper in one process, by the keys of their names."""

    process: str
    name: str


def paper_of(row: Layer | CartonFlow) -> Paper:
    """The paper that a row names."""
    return Paper(name_key(row.process), name_key(plain_name(row.name)))


def whole_paper_of(row: CartonFlow) -> Paper | None:
    """The paper that a row says it is a part of."""
    if row.part_of is None:
        return None
    return Paper(name_key(row.process), name_key(plain_name(row.part_of)))


def layers_by_paper(study: Study) -> dict[Paper, list[Layer]]:
    """The layers that each paper makes, in all the designs of its process."""
    papers: dict[Paper, list[Layer]] = {}
    for layer in study.rows(Layer):
        papers.setdefault(paper_of(layer), []).append(layer)
    return papers


def layers_sharing(study: Study, rows: Iterable[CartonFlow]) -> list[list[Layer]]:
    """For each paper among these rows, the layers by which its real use was divided."""
    papers = set(map(paper_of, rows))
    return [layers for paper, layers in layers_by_paper(study).items() if paper in papers]


def pieces_and_area(study: Study, layer: Layer) -> tuple[float, float]:
    """How many boxes of the layer's design were made, and the m2 of each one's blank."""
    box = study.output(layer.product)
    assert isinstance(box, CartonOutput)
    assert box.blank_area is not None
    return box.amount_in("pcs") or 0.0, box.blank_area.to("m2")


def net_kg(study: Study, layer: Layer) -> float:
    """The paper that this layer holds in all the boxes of its design, without the trim."""
    pieces, area = pieces_and_area(study, layer)
    return pieces * area * layer.grams_per_m2 / 1000
