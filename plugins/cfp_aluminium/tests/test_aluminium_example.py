"""The example, worked out by arithmetic from its amounts and factors."""

import pytest

import cfp

STANDARD = "aluminium"


def test_the_examples_total(example):
    """In kgCO2e for the year. Everything that the smelter makes ends in its ingots."""
    carbon = 1000 * 44 / 12

    def burnt(gigajoules, tc_per_tj, oxidation, ch4, n2o):
        return gigajoules / 1000 * (tc_per_tj * oxidation * carbon + ch4 * 27.9 + n2o * 273)

    materials = 1000 * (574500 * 1.34 + 138000 * 0.40262468 + 23000 * 0.6 + 5100 * 1.6 + 450 * 2.05)
    freight = (
        0.010 * (1720000 * 80 + 138000 * 900 + 574500 * 750)
        + 0.078 * (36000 * 60 + 420000 * 40 + 23000 * 450 + 5100 * 1100)
        + 0.129 * (6600 * 120 + 450 * 300 + 2700 * 120)
    )
    gas = 9500000 + 2400000
    fuels = (
        burnt(1720000 * 19.2, 26.18, 0.98, 10, 1.5)
        + 1720000 * 390
        + burnt(gas * 0.038931, 15.32, 0.99, 1, 0.1)
        + gas * 38.931 * 0.0217
        + burnt(380 * 42.652, 20.2, 0.98, 4.15, 28.6)
        + 380 * 752.0276
    )
    power = 280000e3 * 0.5777 + 200000e3 * 0.0324
    anodes = 145500 * (1 - 0.1518) * (1 - 0.019 - 0.004)
    baking = 153000 * 0.995 - 145500 - 400 + 0.015 * 145500 * 0.955
    calcining = 138000 * 0.85 - 108000 * 0.97
    pfc = 0.104 * (0.08 * 1.5 * 180000 + 0.12 * 1.8 * 120000) * (7380 + 0.057 * 12400)
    other = 36000 * 0.92 * 440 + 1500000 * 0.168 + 6600 * 130
    year = (
        materials + freight + fuels + power + (anodes + baking + calcining) * carbon + pfc + other
    )
    footprint = cfp.calculate(example)
    assert footprint.total == pytest.approx(year / 298500, rel=1e-9)
    assert [f.rule for f in footprint.findings if f.level != "note"] == ["factor.incomplete"]
    assert not footprint.has_errors


def test_the_mass_balance_names_an_item_of_both_potlines_once(example, tmp_path):
    cfp.write_report(example, tmp_path / "report.html", lang="zh", draws=100)
    assert (tmp_path / "report.html").read_text("utf-8").count("氧化铝中的氧") == 1
