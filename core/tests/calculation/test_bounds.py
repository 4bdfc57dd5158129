"""Bounds that hold for any plant under plain ISO 14067. All data are made up."""

import pytest

import cfp
from cfp.builtin.iso14067.checks.factor_ranges import range_by_name
from cfp.extension import NEWEST_EDITION, find_standard, library_of

_OF_SIZES = ("plausibility", "factor.plausible", "balance.mass")


def row(kind, name, amount, factor=None):
    value, unit = amount.split()
    cells = {"process": "p", "kind": kind, "name": name, "amount": float(value), "unit": unit}
    return cells | ({} if factor is None else {"factor": f"{factor} kgCO2e/kg"})


def material(name, tonnes, factor=1):
    return row("material", name, f"{tonnes} t", factor)


def power(amount):
    return row("electricity", "power", amount)


def gas(amount):
    return row("fuel", "天然气", amount)


def waste(tonnes):
    return row("waste", "offcuts", f"{tonnes} t") | {"treatment": "recycling"}


def alarms(product, amount, *flows, **cells):
    value, unit = amount.split()
    output = {"process": "p", "product": product, "amount": float(value), "unit": unit, **cells}
    settings = {"standard": "iso14067", "period": "2024"}
    study = {"format": 2, "study": settings, "outputs": [output], "flows": list(flows)}
    findings = cfp.calculate(cfp.build(study)).findings
    found = [one for one in findings if one.level != "note" and one.rule in _OF_SIZES]
    assert all(one.message.render("zh") and one.remedy.render("zh") for one in found)
    return found


PARTS = material("parts", 104)


@pytest.mark.parametrize(
    ("flow", "said"),
    [
        (power("15 GWh"), "1,000 times too large"),
        (gas("3000 万m3"), "heat and fuel"),
        (row("fuel", "柴油", "300 t"), "vehicles"),
        (row("water", "water", "30 万m3"), "water"),
    ],
)
def test_a_use_that_no_ordinary_product_has(flow, said):
    found, *_ = alarms("goods", "100 t", PARTS, flow)
    assert found.at.row == 2
    assert said in str(found.message)


@pytest.mark.parametrize(("mwh", "is_odd"), [(2990, False), (3010, True)])
def test_the_ceiling_is_ten_kwh_a_kg_and_two_gwh_for_the_site(mwh, is_odd):
    assert bool(alarms("goods", "100 t", PARTS, power(f"{mwh} MWh"))) == is_odd


def test_the_bound_needs_only_one_of_the_two_masses():
    assert alarms("goods", "100 t", power("15 GWh"))
    assert alarms("goods", "5000 pcs", PARTS, power("15 GWh"))
    assert not alarms("goods", "5000 pcs", PARTS, power("15 MWh"))


@pytest.mark.parametrize(
    ("used", "is_odd"), [("15 GWh", False), ("29 GWh", False), ("150 GWh", True), ("15 MWh", True)]
)
def test_an_output_may_state_how_intensive_it_is_and_is_then_held_to_that(used, is_odd):
    found = alarms("goods", "100 t", PARTS, power(used), expected_power="150 kWh/kg")
    assert bool(found) == is_odd


def test_stating_the_power_excuses_no_fuel():
    flows = PARTS, power("15 GWh"), gas("300 万m3")
    (found,) = alarms("goods", "100 t", *flows, expected_power="150000 kWh/t")
    assert "expected_heat" in str(found.remedy)
    # 3,000,000 m3 at 38.9 MJ/m3 over 100,000 kg.
    stated = {"expected_power": "150 kWh/kg", "expected_heat": "1170 MJ/kg"}
    assert not alarms("goods", "100 t", *flows, **stated)


def test_a_stated_use_that_has_no_row():
    (found,) = alarms("goods", "100 t", PARTS, expected_power="2 kWh/kg")
    assert found.at.column == "expected_power"


@pytest.mark.parametrize(("bought", "lost"), [(18400, 2800), (4000, 2800), (2802, 2800)])
def test_waste_hides_no_lost_output(bought, lost):
    flows = material("raw casting", bought), waste(lost)
    found = alarms("part", "38 pcs", *flows, unit_mass="41 kg")
    assert "outputs" in {one.at.table for one in found}


@pytest.mark.parametrize(
    ("flows", "said"),
    [
        ([power("9 MWh"), gas("42 万m3")], "1,000 times too small"),
        ([power("9000 MWh"), gas("42 m3")], "less than one burner"),
        ([gas("42 万m3")], "no electricity"),
        ([power("9000 MWh"), material("废钢", 10, 45)], "scrap"),
        ([power("9000 MWh"), material("添加剂", 60, 38)], "lorry load"),
    ],
)
def test_slips_in_a_works(flows, said):
    materials = material("生铁", 9000, 1.9), material("硅铁", 200, 4), material("型砂", 2000, 0.03)
    (found,) = alarms("铸件", "9000 t", *materials, *flows)
    assert said in str(found.message)


@pytest.mark.parametrize(
    ("product", "tonnes", "flows"),
    [
        ("多晶硅", 30000, [material("工业硅", 34000, 11), power("1750 GWh")]),
        ("电解铝", 300000, [material("氧化铝", 576000, 1.6), power("4050 GWh")]),
        ("烧碱", 200000, [material("原盐", 300000, 0.06), power("470 GWh")]),
        ("商品混凝土", 700000, [material("骨料", 700000, 0.003), power("800 MWh")]),
        ("水泥", 1000000, [material("石灰石", 1400000, 0.003), power("95 GWh")]),
        ("生石灰", 200000, [material("石灰石", 370000, 0.003), power("9 GWh")]),
        ("精密模具", 60, [material("模具钢", 150, 3.5), power("1500 MWh"), waste(80)]),
        ("titanium bracket", 8, [material("titanium", 90, 36), power("900 MWh"), waste(80)]),
        ("日用瓷", 3000, [material("瓷土", 3600, 0.1), gas("480 万m3"), power("3 GWh")]),
        ("棉纱", 20000, [material("棉花", 22500, 2.4), power("90 GWh")]),
        ("羊毛衫", 300, [material("羊毛纱", 330, 62), power("900 MWh")]),
        ("木浆", 300000, [material("木片", 1250000, 0.04), power("190 GWh")]),
        ("番茄酱", 20000, [material("番茄", 140000, 0.1), power("3 GWh"), gas("600 万m3")]),
        ("菜籽油", 40000, [material("油菜籽", 102000, 0.9), power("5 GWh")]),
        ("脱水蔬菜", 1000, [material("洋葱", 9000, 0.2), power("900 MWh"), gas("120 万m3")]),
        ("速溶咖啡", 2000, [material("咖啡豆", 4800, 9), power("6 GWh"), gas("300 万m3")]),
        ("paraffin candles", 900, [material("paraffin wax", 910, 0.8), power("60 MWh")]),
        ("复合肥", 200000, [material("尿素", 201000, 2.6), power("1500 MWh")]),
        ("钢卷", 300000, [material("热轧卷", 303000, 2.3), power("1800 MWh")]),
        ("中空玻璃", 9000, [material("浮法玻璃", 10500, 1.2), power("900 MWh")]),
    ],
)
def test_plants_of_very_different_intensity_are_quiet(product, tonnes, flows):
    assert not alarms(product, f"{tonnes} t", *flows)


def test_each_range_takes_in_the_published_factors_of_its_kind():
    library = library_of(find_standard("iso14067"), NEWEST_EDITION)
    packed = (entry for pack in library.packed().values() for entry in pack.values())
    compared = []
    for entry in (*library.entries.values(), *packed):
        quantity = entry.factors[0].quantity
        per = quantity.unit.per
        if entry.group == "material" and per and per.is_like("kg"):
            ranges = filter(None, map(range_by_name, (entry.name.en, entry.name.zh)))
            compared += [(entry.id, quantity.kg / per.scale in usual) for usual in ranges]
    assert compared
    assert not [entry for entry, is_inside in compared if not is_inside]
