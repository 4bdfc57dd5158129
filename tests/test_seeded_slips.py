"""Of the slips that move an example's total by over 20 %, 95 % are refused or pointed at."""

import collections
from pathlib import Path

import pytest
from tests import bundled, slips

SAMPLE = 200
PLANTS = Path(__file__).with_name("plants")


def test_a_large_slip_is_refused_or_pointed_at():
    counts = collections.Counter(
        outcome for sector in bundled.sectors() for _, outcome, _ in slips.outcomes(sector, SAMPLE)
    )
    # A refused slip has no total to move, so leaving those out only makes the test harder.
    assert counts["at"] > SAMPLE
    assert slips.noticed(counts) >= 0.95


@pytest.mark.parametrize("plant", sorted(PLANTS.glob("*/*.toml")), ids=lambda path: path.stem)
def test_a_right_plant_draws_no_alarm(plant):
    assert not slips.false_alarms(plant)


def test_the_new_plants_are_served_as_well_as_the_manual_says():
    counts = collections.Counter(
        outcome for plant in PLANTS.glob("new/*.toml") for _, outcome, _ in slips.outcomes(plant)
    )
    assert round(slips.noticed(counts), 2) >= 0.91
