"""Every product from one solve agrees with each product on its own."""

import random

import attrs
import pytest

import cfp
from cfp.builtin.calc_and_check.plant import assess_plant
from cfp.engine.product_totals import ProductTotals
from cfp.engine.system import prepare


def random_study(seed):
    rng = random.Random(seed)
    outputs = [
        {"process": f"p{i // 2 if i < 4 else i}", "product": f"x{i}", "amount": 100, "unit": "kg"}
        for i in range(9)
    ]

    def row(kind, name, **cells):
        process = rng.choice(outputs)["process"]
        amount = {"amount": rng.uniform(1, 15), "unit": "kg"}
        return {"process": process, "kind": kind, "name": name, **amount, **cells}

    flows = [row("material", f"m{i}", factor=f"{i + 1} kgCO2e/kg") for i in range(20)]
    flows += [row("material", f"x{rng.randrange(9)}") for _ in range(8)]
    flows += [row("emission", "CH4", stage="use", data="secondary") for _ in range(2)]
    flows += [row("material", "guess", factor="2 kgCO2e/kg", proposal="unconfirmed")]
    flows += [row("avoided", "x8")] * (seed % 2)
    excluded = [{"name": "glue", "estimate": "0.01 kgCO2e", "reason": "small"}]
    study = {"standard": "iso14067", "period": 2025, "product": "x0"}
    return cfp.build({"study": study, "outputs": outputs, "flows": flows, "excluded": excluded})


@pytest.mark.parametrize("seed", range(12))
def test_totals_stages_shares_and_errors_agree(seed):
    study = random_study(seed)
    system = prepare(study)
    briefs, plant = ProductTotals(system), assess_plant(system)
    listed = zip(briefs.footprints.references(), plant.products, strict=True)
    for alone, (wanted, product) in zip(cfp.calculate_all(study), listed, strict=True):
        brief = briefs.of(wanted)
        assert product.stages == pytest.approx(alone.stages)
        assert (brief.total, brief.gross) == pytest.approx((alone.total, alone.gross))
        assert brief.primary_share == pytest.approx(alone.primary_share)
        assert product.errors == sum(1 + len(f.like) for f in alone.findings if f.level == "error")
        assert attrs.evolve(brief).gross == pytest.approx(alone.gross)
        assert brief.lines == alone.lines


def test_the_nodes_of_a_product_add_up_to_it():
    study = random_study(0)
    briefs = ProductTotals(prepare(study))

    def own_kg(node, stage):
        return sum(kg for _, _, kg in node.counted)

    for alone, wanted in zip(cfp.calculate_all(study), briefs.footprints.references(), strict=True):
        brief = briefs.of(wanted)
        assert sum(kg * share for kg, share in brief.by_node(own_kg)) == pytest.approx(alone.total)
        assert attrs.evolve(brief).by_node(own_kg) is None
