"""Whether the paper that a plant used agrees with what its boxes hold (ISO 14067, 6.4.3)."""

import collections
from collections.abc import Iterator

import attrs

from cfp.sector import Assessment, Examined, Finding, Place, Study, name_key
from cfp_carton.papers import Paper, layers_by_paper, net_kg, paper_of, whole_paper_of
from cfp_carton.tables import CartonFlow, Layer
from cfp_carton.translations import words

_RULE = "board.balance"
# The paper that a plant uses, over what its boxes hold. The difference is trim and waste.
_LEAST_USE = 1.0
_MOST_USE = 1.5


def board_checks(study: Study) -> Iterator[Finding | Assessment]:
    """Check each paper of a study that `with_board` has completed."""
    papers = layers_by_paper(study)
    if not papers:
        yield Assessment(_RULE, "not_applicable", words("checks.no_layers"))
        return
    yield from _papers_counted_twice(study)
    used_kg = _kg_used_by_layers(study)
    places = _first_places(study)
    for paper, layers in papers.items():
        held_kg = sum(net_kg(study, layer) for layer in layers)
        if not _LEAST_USE <= round(used_kg[paper] / held_kg, 9) <= _MOST_USE:
            at = places.get(paper)
            yield from _imbalance(study, layers, at, used_kg=used_kg[paper], held_kg=held_kg)
    basis = words("checks.papers", count=len(papers))
    yield Assessment.of(_RULE, basis, Examined(len(papers)))


def _is_from_layers(row: CartonFlow) -> bool:
    """Whether `with_board` worked the row out, and it counts."""
    return bool(row.derivation) and row.counting != "memo"


def _papers_counted_twice(study: Study) -> Iterator[Finding]:
    """Warn of each row of flows that adds a paper which layers have counted already."""
    layers = study.rows(Layer)
    flows = study.rows(CartonFlow)
    papers_of_designs = {(paper_of(layer), name_key(layer.product)) for layer in layers}
    layer_places = {layer.at for layer in layers}
    billed_names = {
        paper_of(row).name for row in flows if row.derivation and row.at in layer_places
    }
    for row in flows:
        if row.part_of is not None or row.derivation or not row.sign:
            continue
        paper = paper_of(row)
        if (paper, name_key(row.product or "")) in papers_of_designs or paper.name in billed_names:
            yield words.finding(_RULE, "warning", "checks.twice", row.at, name=row.name)


def _kg_used_by_layers(study: Study) -> dict[Paper, float]:
    used_kg: dict[Paper, float] = collections.defaultdict(float)
    for row in study.rows(CartonFlow):
        kg = row.amount_in("kg") or 0.0
        if _is_from_layers(row):
            if row.sign < 0:
                used_kg[paper_of(row)] -= kg
            else:
                used_kg[paper_of(row)] += kg
        # A part leaves its whole if it is passed on or has layers of its own. Any other part
        # is still that paper, and stays in its layers.
        whole = whole_paper_of(row)
        if whole is not None and (row.sign < 0 or _is_from_layers(row)):
            used_kg[whole] -= kg
    return used_kg


def _imbalance(
    study: Study, layers: list[Layer], at: Place | None, *, used_kg: float, held_kg: float
) -> Iterator[Finding]:
    """The warning points at the paper's row, and names the layer that holds most of that paper."""
    heaviest = max(layers, key=lambda layer: net_kg(study, layer))
    warning = words.finding(
        _RULE,
        "warning",
        "checks.paper_balance",
        at,
        name=heaviest.name,
        used=used_kg / 1000,
        held=held_kg / 1000,
        product=heaviest.product,
        layer=heaviest.at,
    )
    # A design that lacks this paper's layer does not draw on its row, and is the most affected.
    for output in study.outputs_of(heaviest.process):
        yield attrs.evolve(warning, via=output.at)


def _first_places(study: Study) -> dict[Paper, Place]:
    places: dict[Paper, Place] = {}
    for row in filter(_is_from_layers, study.rows(CartonFlow)):
        places.setdefault(paper_of(row), row.at)
    return places
