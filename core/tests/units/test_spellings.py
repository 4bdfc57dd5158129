"""Units, gases and hints as real sheets need them. Sizes are the units' definitions."""

import csv
from importlib.resources import files

import pytest

from cfp import StudyError
from cfp.base.names import name_key, near
from cfp.builtin.iso14067.inventory.gas_names import find_emission, parse_emission
from cfp.units.conversion import amount_in_unit, mass_bridge
from cfp.units.quantity import Quantity, parse_gas_unit, parse_quantity
from cfp.units.registry import parse_unit

SIZES = {
    "kWh": {
        **dict.fromkeys(["万kW·h", "万KW.H", "万千瓦时", "10⁴kW·h", "萬度", "万度电"], 1e4),
        **dict.fromkeys(["kilowatt hour", "Kilowatt-hours", "kw/h", "千瓦时(kWh)", "kW hr"], 1),
        "megawatt hours": 1e3,
        "million kWh": 1e6,
        "亿千瓦时": 1e8,
    },
    "GJ": {"Gcal": 4.1868, "MMBtu": 1.05505585262, "百万大卡": 4.1868, "toe": 41.868},
    "tce": {"t标煤": 1, "万吨标准煤": 1e4, "kg ce": 1e-3, "吨标煤": 1},
    "t": dict.fromkeys(
        ["蒸吨", "风干吨", "ADt", "metric tons", "吨（t）", "t-Al", "吨钢", "公噸", "t steam"], 1
    ),
    "kg": {"斤": 0.5, "lbs": 0.45359237, "short ton": 907.18474, "Kgs.": 1, "kg(s)": 1},
    "m3": {"cubic meter": 1, "Sm3": 1, "万标立方米": 1e4, "N·m³": 1, "US gal": 0.003785411784},
    "m2": {"square metres": 1, "sq. m": 1, "亩": 1e4 / 15, "ft²": 0.3048**2},
    "km": {"海里": 1.852, "nautical miles": 1.852, "miles": 1.609344, "百米": 0.1},
    "tkm": {"metric ton*km": 1, "tonne.km": 1, "ton kilometer": 1, "吨·海里": 1.852},
    "pcs": {"Item(s)": 1, "KPCS": 1e3, "K pcs": 1e3, "打": 12, "根": 1, "万片": 1e4},
    "CNY": {"元": 1, "万元": 1e4, "亿元": 1e8, "RMB": 1, "￥": 1, "人民币万元": 1e4},
    "kJ/kg": {"kJ·kg⁻¹": 1, "Btu/lb": 2.326},
    "t/a": {"吨/年": 1, "万吨每年": 1e4, "kg per year": 1e-3},
}


@pytest.mark.parametrize(
    ("typed", "unit", "size"), [(t, unit, n) for unit, own in SIZES.items() for t, n in own.items()]
)
def test_a_spelling_with_one_meaning_is_read(typed, unit, size):
    assert Quantity.of(1, typed).to(unit) == pytest.approx(size)


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("gallons", "US gal, UK gal"),
        ("万kW", "measures power"),
        ("吨/天", "whole period"),
        ("绝干吨", "dry matter"),
        ("万美元", "exchange rates"),
        ("吨(kg)", "not known"),
        ("t-kmm", "not known"),
        ("万kWhh", "“万kWh”"),
    ],
)
def test_any_other_says_what_to_write(typed, said):
    with pytest.raises(StudyError, match=said):
        parse_unit(typed)


@pytest.mark.parametrize(
    ("typed", "mpa"),
    [
        *[(f"0.8 MPa{mark}", 0.901325) for mark in ("(G)", "G", "（表压）", " g")],
        *[(f"0.8 MPa{mark}", 0.8) for mark in ("", "(A)", "（绝压）")],
        ("表压0.8MPa", 0.901325),
        ("8 barg", 0.901325),
        ("10 kgf/cm²", 0.980665),
    ],
)
def test_a_gauge_pressure_is_one_atmosphere_more(typed, mpa):
    assert parse_quantity(typed).to("MPa") == pytest.approx(mpa)
    assert parse_quantity(parse_quantity(typed).spelled()).to("MPa") == pytest.approx(mpa)


def test_a_box_converts_by_its_mass_and_is_never_one_piece():
    boxes = parse_quantity("2 万箱")
    assert amount_in_unit(boxes, "t", [mass_bridge(parse_quantity("5 kg"), boxes.unit)]) == 100
    assert amount_in_unit(boxes, "boxes") == 20_000
    assert amount_in_unit(boxes, "个") is amount_in_unit(boxes, "桶") is None
    assert amount_in_unit(boxes, "kg", [mass_bridge(parse_quantity("35 g/个"), boxes.unit)]) is None


@pytest.mark.parametrize(
    ("typed", "gas", "kg_per_kg"),
    [
        *[
            (typed, "CO2e", 1)
            for typed in (
                *("kg eq. CO2/kg", "kg CO2 eq./kg", "kg CO2-Eq / kg", "kg(CO2e)/kg", "CO2e kg/kg"),
                *("kgCO₂e·kg⁻¹", "kgCO2e/kg产品", "tonnes of CO2e per tonne", "公斤CO2当量/公斤"),
            )
        ],
        ("tCO₂/t-Al", "CO2", 1),
        ("kgCF4/tAl", "CF4", 1e-3),
        ("kgCO2/t熟料", "CO2", 1e-3),
    ],
)
def test_units_of_factors(typed, gas, kg_per_kg):
    unit = parse_gas_unit(typed)
    assert (unit.gas, unit.mass.scale / unit.per.scale) == (gas, kg_per_kg)


@pytest.mark.parametrize(
    ("typed", "gas", "origin"),
    [
        ("carbon dioxide (fossil)", "CO2", "fossil"),
        ("Methane, non-fossil", "CH4", "biogenic"),
        ("生物源CO₂排放", "CO2", "biogenic"),
        ("carbon dioxide (land use change)", "CO2", "dluc"),
        ("二氧化碳（CO2）", "CO2", None),
        ("Dinitrogen monoxide", "N2O", None),
        ("FC-14", "CF4", None),
        ("Ethane, hexafluoro-, HFC-116", "C2F6", None),
        ("Ethane, 1,1,1,2-tetrafluoro-, HFC-134a", "HFC134a", None),
        ("空调制冷剂R22泄漏量", "HCFC22", None),
        ("七氟丙烷灭火剂", "HFC227ea", None),
    ],
)
def test_gases_as_inventories_name_them(typed, gas, origin):
    emission = parse_emission(typed)
    assert (emission.parts, emission.origin) == (((gas, 1),), origin)


@pytest.mark.parametrize(
    "typed",
    ["CO2 (CH4)", "CH4 (as CO2e)", "N2O-N", "CO2-C", "非甲烷总烃", "CO2 fossil, biogenic", "排放"],
)
def test_a_word_that_changes_the_meaning_is_not_passed_over(typed):
    assert find_emission(typed) is None


def test_a_blend_is_its_gases():
    for typed in ("R410A", "r-410a", "制冷剂（R410A）", "HFC-410A"):
        assert parse_emission(typed).parts == (("HFC32", 0.5), ("HFC125", 0.5))
    assert parse_emission("R507").parts == (("HFC125", 0.5), ("HFC143a", 0.5))
    assert parse_emission("R454B").uncounted == ("R-1234yf",)


def test_each_blend_is_whole_and_lacks_only_hydrocarbons_and_olefins():
    minor = {f"R-{n}" for n in ("290", "600", "600a", "601", "601a", "1270", "1234yf", "1234ze(E)")}
    blends = files("cfp.builtin.iso14067.inventory") / "blends.csv"
    for row in csv.DictReader(blends.read_text("utf-8").split()):
        assert sum(map(float, row["mass_percent"].split("/"))) == pytest.approx(100)
        assert set(parse_emission(f"R{row['blend']}").uncounted) <= minor


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("R407", "R407A, R407B"),
        ("R499A", "made of"),
        ("SO2", "pollutant"),
        ("氮氧化物", "pollutant"),
        ("HFCs", "family"),
        ("R600a", "do not list"),
        ("C02", "“CO2”"),
        ("HFC-227", "“HFC227ea”"),
        ("HFC-117", r"GWP\. Name a gas"),
    ],
)
def test_what_is_no_greenhouse_gas_says_why(typed, said):
    with pytest.raises(StudyError, match=said):
        parse_emission(typed)


@pytest.mark.parametrize(
    ("typed", "other"),
    [
        ("石灰石", "石灰"),
        ("石灰", "石灰"),
        ("碳酸钾", "碳酸钙"),
        ("废纸箱", "纸箱"),
        ("limestone", "lime"),
        ("PA66", "PA6"),
    ],
)
def test_a_hint_offers_no_other_thing(typed, other):
    assert near(typed, [other]) == []


@pytest.mark.parametrize(
    ("typed", "meant"), [("天燃气", "天然气"), ("deisel", "diesel"), ("steel", "steel, hot-rolled")]
)
def test_a_hint_mends_a_slip(typed, meant):
    assert near(typed, [meant, "water"]) == [meant]


def test_cobalt_is_not_carbon_monoxide():
    assert name_key("Co") != name_key("CO")
    assert name_key("Co2") == name_key("CO2")
