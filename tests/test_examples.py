"""The examples' factors are the published ones, and say so; little rests on made-up figures."""

import pickle

import pytest
from tests import bundled

import cfp
from cfp.api.standards import find_standard, library_of
from cfp.model.tables.factors import FactorRow

STANDARDS = ("iso14067", *bundled.sectors())
MADE_UP = "Made up for this example"


@pytest.mark.parametrize("lang", ["en", "zh"])
@pytest.mark.parametrize("standard", STANDARDS)
def test_a_published_factor_has_its_packs_value_tier_caveat_and_credit(standard, lang, tmp_path):
    cfp.new(standard, tmp_path / "example.toml", example=True, lang=lang)
    library = library_of(find_standard(standard))
    published = [row for row in cfp.load(tmp_path / "example.toml").rows(FactorRow) if row.dataset]
    assert published
    for row in published:
        (factor,) = (library.entry(row.dataset) or library.pack_entry(row.dataset)).factors
        assert (row.value, row.unit) == (factor.quantity.value, factor.quantity.unit)
        assert (row.tier, row.year) == (factor.tier, factor.year)
        assert row.licence == factor.credit.render(lang)
        assert bool(row.caveat) >= bool(factor.caveat)
        assert bool(row.leaves_out) == bool(factor.leaves_out)


@pytest.mark.parametrize("standard", STANDARDS)
def test_under_three_percent_of_an_example_rests_on_made_up_factors(standard):
    study = cfp.load(find_standard(standard).samples / "example.toml")
    unpublished = [row for row in study.rows(FactorRow) if row.value and not row.dataset]
    assert all(row.source == MADE_UP for row in unpublished)
    footprint = cfp.calculate(study)
    made_up = footprint.weighted_sum(lambda line: line.factor.source == MADE_UP)
    assert made_up / footprint.gross < 0.03


@pytest.mark.parametrize("standard", ["iso14067", *bundled.standard_ids()])
def test_a_study_and_its_result_can_go_to_another_process(standard):
    study = cfp.load(find_standard(standard).samples / "example.toml")
    result = cfp.calculate(study)
    again, copied = pickle.loads(pickle.dumps((study, result)))
    assert again == study
    assert cfp.to_json(copied) == cfp.to_json(cfp.calculate(again)) == cfp.to_json(result)
