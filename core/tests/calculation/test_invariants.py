"""What must hold for any plant, tried on seeded random ones with loops and co-products."""

import math
import random

import pytest

import cfp

pytestmark = pytest.mark.parametrize("seed", range(15))

UNITS = {"t": ("kg", 1e3), "MWh": ("万度", 0.1), "GJ": ("MJ", 1e3), "kg": ("克", 1e3)}
BOUGHT = [
    {"kind": "material", "name": "resin", "unit": "t", "factor": "2 kgCO2e/kg"},
    {
        "kind": "material",
        "name": "lime",
        "unit": "t",
        "factor": "cn-lime",
        "distance": 90,
        "mode": "cn-rail",
    },
    {"kind": "fuel", "name": "diesel", "unit": "t"},
    {"kind": "fuel", "name": "wood", "unit": "GJ"},
    {"kind": "electricity", "name": "grid", "unit": "MWh"},
    {"kind": "emission", "name": "CH4", "unit": "kg", "origin": "dluc"},
    {"kind": "removal", "name": "CO2", "unit": "kg", "origin": "biogenic"},
    {"kind": "emission", "name": "N2O", "unit": "kg", "stage": "distribution"},
]


def random_plant(seed):
    chance = random.Random(seed)
    outputs = [
        {
            "process": f"p{p}",
            "product": f"x{p}.{n}",
            "amount": chance.uniform(100, 200),
            "unit": "t",
        }
        | {"price": chance.uniform(1, 9)}
        for p in range(chance.randint(1, 7))
        for n in range(chance.randint(1, 3))
    ]
    flows = []
    for output in outputs:
        link = {"kind": "material", "name": chance.choice(outputs)["product"], "unit": "t"}
        for row in [*chance.sample(BOUGHT, 3), link]:
            owner = {"product": output["product"]} if chance.random() < 0.3 else {}
            flows.append(
                row | owner | {"process": output["process"], "amount": chance.uniform(0, 20)}
            )
    method = chance.choice(["mass", "economic"])
    study = {"standard": "iso14067", "period": 2024, "declared_unit": "1 t", "allocation": method}
    return {"study": study, "outputs": outputs, "flows": flows}


def totals(data):
    return {footprint.product: footprint.total for footprint in cfp.calculate_all(cfp.build(data))}


def with_each_row(data, change):
    return data | {table: [change(row) for row in data[table]] for table in ("outputs", "flows")}


def test_the_order_of_rows_changes_nothing(seed):
    data = random_plant(seed)
    chance = random.Random(seed)
    shuffled = data | {t: chance.sample(data[t], len(data[t])) for t in ("outputs", "flows")}
    assert totals(shuffled) == pytest.approx(totals(data), rel=1e-10)


def test_the_choice_of_units_changes_nothing(seed):
    def in_other_unit(row):
        unit, ratio = UNITS[row["unit"]]
        price = {"price": row["price"] / ratio} if "price" in row else {}
        return row | price | {"unit": unit, "amount": row["amount"] * ratio}

    data = random_plant(seed)
    assert totals(with_each_row(data, in_other_unit)) == pytest.approx(totals(data), rel=1e-10)


def test_splitting_rows_changes_nothing(seed):
    data = random_plant(seed)
    split = [row | {"amount": row["amount"] * part} for row in data["flows"] for part in (0.3, 0.7)]
    assert totals(data | {"flows": split}) == pytest.approx(totals(data), rel=1e-10)


def test_scaling_the_whole_plant_changes_nothing(seed):
    data = random_plant(seed)
    scaled = with_each_row(data, lambda row: row | {"amount": row["amount"] * 365})
    assert totals(scaled) == pytest.approx(totals(data), rel=1e-10)


def test_every_view_adds_up_to_the_total(seed):
    for footprint in cfp.calculate_all(cfp.build(random_plant(seed))):
        views = (footprint.stages, footprint.processes, footprint.gases, footprint.origins)
        sums = [sum(view.values()) for view in views] + [sum(c.value for c in footprint.lines)]
        assert sums == pytest.approx([footprint.total] * 5, rel=1e-10)


def test_what_leaves_the_plant_carries_all_that_it_emitted(seed):
    data = random_plant(seed)
    leaving = {output["product"]: output["amount"] for output in data["outputs"]}
    bought = []
    for row in data["flows"]:
        if row["name"] in leaving:
            leaving[row["name"]] -= row["amount"]
        else:
            bought.append(row | {"process": "all", "product": None})
    as_one = [{"process": "all", "product": "all", "amount": 1, "unit": "t"}]
    carried = math.fsum(total * leaving[product] for product, total in totals(data).items())
    assert carried == pytest.approx(totals(data | {"outputs": as_one, "flows": bought})["all"])
