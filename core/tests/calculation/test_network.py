import pytest

import cfp


def made(process, product, amount, unit="t", **more):
    return {"process": process, "product": product, "amount": amount, "unit": unit, **more}


def used(process, name, amount, unit="t", kind="material", **more):
    return {"process": process, "kind": kind, "name": name, "amount": amount, "unit": unit, **more}


def released(process, kg, **more):
    return used(process, "CO2", kg, "kg", "emission", **more)


def test_the_textbook_system_of_heijungs_and_suh(footprint_of, rules):
    footprint = footprint_of(
        used("power", "oil", 2, "L", "fuel"),
        released("power", 1),
        released("refinery", 10),
        outputs=[made("power", "power", 10, "kWh"), made("refinery", "oil", 100, "L")],
        study={"declared_unit": "1000 kWh"},
    )
    assert footprint.processes == pytest.approx({"power": 100, "refinery": 20})
    assert "fuel.linked" not in rules(footprint)


def test_the_european_commission_s_cbam_aluminium_example(plant):
    """Its guidance gives 1.555 + 6.150 t/t for slab and 1.698 + 6.912 t/t for products."""
    gas, power = {"factor": "56.1 tCO2/TJ"}, {"factor": "0.41 tCO2/MWh"}
    data = plant(
        used("smelter", "anodes", 69000, factor="3.664 tCO2/t"),
        used("smelter", "natural gas", 586.512, "TJ", "fuel", **gas),
        used("smelter", "CO2e", 25282, "t", "emission"),
        used("smelter", "power", 3_000_000, "MWh", "electricity", **power),
        used("forming", "slab", 120_000),
        used("forming", "natural gas", 94.176, "TJ", "fuel", **gas),
        used("forming", "power", 105_000, "MWh", "electricity", **power),
        outputs=[made("smelter", "slab", 200_000), made("forming", "products", 113_000)],
    )
    totals = [footprint.total for footprint in cfp.calculate_all(cfp.build(data))]
    assert totals == pytest.approx([1555 + 6150, 1698 + 6912], abs=1)


def test_a_loop_with_allocation(plant):
    data = plant(
        used("mill", "logs", 100, factor="80 kgCO2e/t"),
        used("mill", "own power", 5, "万kWh", "electricity"),
        used("plant", "chips", 2, kind="fuel"),
        released("plant", 60000),
        outputs=[
            made("mill", "boards", 80),
            made("mill", "chips", 20),
            made("plant", "own power", 100, "MWh"),
        ],
    )
    # mill = 8000 + 0.5 plant, and plant = 60000 + 0.1 × 0.2 mill.
    mill = (8000 + 0.5 * 60000) / (1 - 0.5 * 0.1 * 0.2)
    boards = cfp.calculate(cfp.build(data))
    assert boards.total == pytest.approx(0.8 * mill / 80)
    assert boards.stages["raw_materials"] == pytest.approx(0.8 * 8000 / (1 - 0.01) / 80)
    (power,) = [transfer for transfer in boards.transfers if transfer.supplier == "plant"]
    assert power.value == pytest.approx(0.5 * (60000 + 0.02 * mill) * 0.8 / 80 / (1 - 0.01))


def test_a_ring_of_thousands_of_processes(footprint_of):
    size = 3000
    flows = [used(f"p{i}", f"x{(i + 1) % size}", 0.5 if i == size - 1 else 1) for i in range(size)]
    footprint = footprint_of(
        *flows,
        *(released(f"p{i}", 1) for i in range(size)),
        outputs=[made(f"p{i}", f"x{i}", 1) for i in range(size)],
        study={"product": "x0"},
    )
    assert footprint.total == pytest.approx(size / (1 - 0.5))


@pytest.mark.parametrize("amount", [10, 12])
def test_a_loop_that_uses_all_it_makes_is_refused(refusal_of, amount):
    message = refusal_of(
        used("p", "steam", amount, "GJ", "heat"), outputs=[made("p", "steam", 10, "GJ")]
    )
    assert "flows, row 1: The loop through steam" in message


def test_system_expansion(footprint_of):
    footprint = footprint_of(
        released("p", 100),
        used("p", "sold heat", 2, "GJ", "avoided", factor="10 kgCO2e/GJ"),
        used("p", "steam", 3, "GJ", "avoided"),
        released("boiler", 50),
        outputs=[made("p", "goods", 1), made("boiler", "steam", 10, "GJ")],
        study={"product": "goods"},
    )
    assert footprint.total == pytest.approx(100 - 20 - 3 * 5)


def test_a_row_with_a_factor_is_a_purchase_whatever_its_name(footprint_of):
    footprint = footprint_of(
        used("p", "part", 1),
        used("p", "part", 1, factor="7 kgCO2e/t"),
        released("q", 100),
        outputs=[made("p", "goods", 1), made("q", "part", 1)],
    )
    assert footprint.total == pytest.approx(107)


PAIR = [
    made("p", "A", 1000, "pcs", unit_mass="1 kg", price=9, share="10%"),
    made("p", "B", 1000, "pcs", unit_mass="3 kg", price=1, share="90%"),
]


@pytest.mark.parametrize(
    ("method", "share"), [("mass", 0.25), ("economic", 0.9), ("amount", 0.5), ("share", 0.1)]
)
def test_allocation_leaves_a_product_s_own_rows_alone(footprint_of, method, share):
    footprint = footprint_of(
        released("p", 4000),
        released("p", 500, product="A"),
        released("p", 900, product="B"),
        outputs=PAIR,
        study={"product": "A", "allocation": method},
    )
    assert footprint.total == pytest.approx((4000 * share + 500) / 1000)


@pytest.mark.parametrize(
    ("change", "method", "words"),
    [
        ({"share": "80%"}, "share", "add up to 90%"),
        ({"unit_mass": None}, "mass", "unit_mass"),
        ({"price": None}, "economic", "price"),
        ({"unit": "GJ", "unit_mass": None}, "amount", "same kind of unit"),
    ],
)
def test_allocation_is_never_guessed(refusal_of, change, method, words):
    outputs, study = [PAIR[0], PAIR[1] | change], {"product": "A", "allocation": method}
    assert words in refusal_of(released("p", 1), outputs=outputs, study=study)


def test_delivery_belongs_to_what_leaves_and_does_not_pass_along_links(plant):
    data = plant(
        released("smelter", 1000),
        released("smelter", 80, stage="distribution"),
        used("mill", "slab", 6),
        outputs=[made("smelter", "slab", 10), made("mill", "sheet", 6)],
    )
    slab, sheet = cfp.calculate_all(cfp.build(data))
    assert (slab.total, slab.cradle_to_gate) == pytest.approx((100 + 80 / 4, 100))
    assert sheet.total == pytest.approx(100)


def test_what_a_later_stage_draws_on_counts_in_that_stage(footprint_of):
    footprint = footprint_of(
        used("p", "own power", 1, "MWh", "electricity", stage="distribution"),
        released("plant", 900),
        outputs=[made("p", "goods", 1), made("plant", "own power", 3, "MWh")],
    )
    assert (footprint.stages["distribution"], footprint.cradle_to_gate) == pytest.approx((300, 0))


def test_a_later_stage_of_a_product_that_never_leaves_is_an_error(footprint_of, rules):
    footprint = footprint_of(
        released("q", 5, stage="end_of_life"),
        used("p", "part", 1),
        outputs=[made("p", "goods", 1), made("q", "part", 1)],
    )
    assert footprint.total == 0
    assert footprint.has_errors
    assert "boundary.downstream" in rules(footprint)


def test_a_product_in_another_kind_of_unit_keeps_its_own(plant):
    data = plant(
        used("p", "steam", 1, "GJ", "heat"),
        released("boiler", 60),
        outputs=[made("p", "goods", 1), made("boiler", "steam", 2, "GJ")],
        study={"declared_unit": "1 kg"},
    )
    results = [(str(f.declared_unit), f.total) for f in cfp.calculate_all(cfp.build(data))]
    assert results == [("1 kg", pytest.approx(0.03)), ("1 GJ", pytest.approx(30))]


def test_several_products_need_a_choice(refusal_of):
    assert "which product" in refusal_of(released("p", 1), outputs=PAIR)
