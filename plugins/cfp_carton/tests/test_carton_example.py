"""The example, worked out by arithmetic from its amounts and factors."""

import pytest

import cfp

STANDARD = "carton"


def test_the_examples_total(example):
    """In kgCO2e for the 6,000,000 boxes of one design."""
    areas = (6e6 * 0.82, 9e6 * 0.31, 1.2e6 * 1.65)
    grams = {
        "kraftliner": (170, 130, 200),
        "fluting": (120 * 1.45, 110 * 1.35, 130 * 1.35 + 130 * 1.45),
        "testliner": (140, 120, 100 + 160),
    }
    held = {p: [a * g for a, g in zip(areas, grams[p], strict=True)] for p in grams}
    bought = {
        "kraftliner": 1680 * (876.5 + 320 * 0.078),
        "fluting": 2130 * (1040 + 180 * 0.078),
        "testliner": 1620 * (876.5 + 180 * 0.078),
    }
    paper = sum(bought[p] * held[p][0] / sum(held[p]) for p in grams)
    boiler = 215000 * (38.931e-6 * (15300 * 0.99 * 44 / 12 + 27.9 + 27.3) + 0.075) + 3200 * 0.168
    corrugator = boiler + 110 * (720 + 500 * 0.129) + 210 * 577.7 + 290 * 180 * 0.129
    of_board = sum(kg[0] for kg in held.values()) / sum(map(sum, held.values()))
    converting = (
        24 * (3264 + 90 * 0.286)
        + 9 * (3270 + 90 * 0.286)
        + 340 * 577.7
        + 14 * (42.652e-3 * (20200 * 0.98 * 44 / 12 + 4.15 * 27.9 + 28.6 * 273) + 338.3)
        + 350 * 180 * 0.129
        + 12 * (130 + 60 * 0.179)
        + 2400 * (4.5 - 0.35) * 0.25 * 0.8 * 27.9
        + 4797 * 70 * 0.179
    )
    year = paper + corrugator * of_board + converting * 2250 / (2250 + 1035 + 1512)
    footprint = cfp.calculate(example)
    assert footprint.total == pytest.approx(year / 6e6, rel=1e-9)
    warned_of = {f.rule for f in footprint.findings if f.level != "note"}
    assert warned_of == {"factor.proxy", "factor.incomplete"}
    assert not footprint.has_errors
