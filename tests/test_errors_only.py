"""A catalogue's quick check finds the errors that a product's full check does."""

import random

import pytest
from tests import bundled, slips

import cfp
from cfp.engine.declared_unit import reference_for
from cfp.engine.product_totals import ProductTotals
from cfp.engine.system import prepare
from cfp.sector import Review

SCORES = ("ter", "ger", "tir", "q_region", "q_material", "q_energy", "q_process", "q_year")


def _each_flow(study, change):
    return study | {"flows": [change(row) for row in study["flows"]]}


def _scored(study, score):
    return _each_flow(study, lambda row: row | {name: score for name in SCORES if name in row})


CHANGES = {
    "right": lambda study: study,
    "ones": lambda study: _scored(study, 1),
    "fives": lambda study: _scored(study, 5),
    "unscored": lambda study: _scored(study, None),
    "secondary": lambda study: _each_flow(study, lambda row: row | {"data": "secondary"}),
    "narrow": lambda study: study | {"study": study["study"] | {"stages": ["raw_materials"]}},
    "cut": lambda study: study | {"excluded": [{"name": "x", "mass": "9 万t", "reason": "y"}]},
}


def _errors(system, footprint, *, errors_only):
    reviews = system.plugin.every("cfp_check", Review, footprint=footprint, errors_only=errors_only)
    errors = (f for review in reviews for f in review.findings if f.level == "error")
    # Paper's one error for secondary data names its rows only in the full check.
    return sorted(f.rule if f.rule == "data.required" else str(f.message) for f in errors)


@pytest.mark.parametrize("standard", ["iso14067", *bundled.sectors()])
@pytest.mark.parametrize("change", CHANGES)
def test_the_same_errors_and_no_lines_where_there_are_none(standard, change):
    system = prepare(cfp.build(CHANGES[change](slips.example(standard))))
    briefs = ProductTotals(system)
    for index in range(len(system.network.outputs)):
        wanted = reference_for(system, index, strict=False)
        whole, listed = briefs.footprints.unreviewed(wanted)[0], []
        briefs.footprints.unreviewed = lambda _, found=whole, seen=listed: (
            seen.append(1) or (found,)
        )
        quick = _errors(system, briefs.of(wanted), errors_only=True)
        del briefs.footprints.unreviewed
        assert quick == _errors(system, whole, errors_only=False)
        assert not listed or (change != "right" and standard not in ("fabric", "paper"))


def _tangled_mill(seed):
    """Shared and own rows of the same names, links, credits, removals and a later stage."""
    rng = random.Random(seed)
    made = [(f"p{n // 3}", f"cloth {n}") for n in range(9)]
    flows = []
    for _ in range(90):
        process, product = rng.choice(made)
        row = {"process": process, "kind": "material", "amount": rng.uniform(1, 99), "unit": "kg"}
        row |= rng.choice([{}, {"product": product}]) | rng.choice([{}, {"stage": "distribution"}])
        bought = {"name": f"yarn {rng.randrange(4)}", "factor": "2 kgCO2e/kg"}
        bought |= dict.fromkeys(SCORES[3:], rng.choice([2, 4]))
        linked, credit = {"name": rng.choice(made)[1]}, {"kind": "avoided"}
        flows.append(row | rng.choice([bought] * 5 + [linked, linked | credit, bought | credit]))
    outputs = [{"process": a, "product": b, "amount": 1, "unit": "t"} for a, b in made]
    study = {"standard": "fabric", "period": "2025", "declared_unit": "1 kg"}
    return {"study": study, "outputs": outputs, "flows": flows}


@pytest.mark.parametrize("seed", range(5))
def test_the_major_data_are_those_that_the_lines_give(seed):
    from cfp_fabric.quality import SCORING

    briefs = ProductTotals(prepare(cfp.build(_tangled_mill(seed))))
    for wanted in briefs.footprints.references():
        quick = SCORING.major(briefs.of(wanted), 0.7)
        whole = SCORING.major(briefs.footprints.unreviewed(wanted)[0], 0.7)
        assert len(whole) > 1
        assert [(d.name, d.score) for d in quick] == [(d.name, d.score) for d in whole]
        assert [d.value for d in quick] == pytest.approx([d.value for d in whole])
