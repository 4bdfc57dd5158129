"""Monte Carlo against means and variances that are known in closed form."""

import math
import statistics

import numpy as np
import pytest

import cfp
from cfp.builtin.analysis.api import uncertainty
from cfp.builtin.analysis.lognormal import normal_levels
from cfp.model.analysis import round_to_spread

DRAWS = 200_000


def cv(half_width):
    return half_width / 1.96


def cv_of_product(*half_widths):
    return math.sqrt(math.prod(1 + cv(width) ** 2 for width in half_widths) - 1)


def assert_moments(study, mean, sd, product=None):
    found = uncertainty(study, product, draws=DRAWS)
    assert found.mean == pytest.approx(mean, abs=4 * sd / math.sqrt(DRAWS))
    assert found.sd == pytest.approx(sd, rel=0.01)
    return found


def test_the_table_of_normals_has_the_moments_of_a_normal():
    z = normal_levels().astype(float)
    assert [np.mean(z**power) for power in (1, 2, 3, 4)] == pytest.approx([0, 1, 0, 3], abs=3e-4)


def test_a_half_width_is_a_lognormal_around_the_mean(study_of, co2):
    found = assert_moments(study_of(co2(100, uncertainty="60%")), 100, 100 * cv(0.6))
    variance = math.log(1 + cv(0.6) ** 2)
    normal = statistics.NormalDist(math.log(100) - variance / 2, math.sqrt(variance))
    quantiles = [math.exp(normal.inv_cdf(share)) for share in (0.025, 0.5, 0.975)]
    assert [found.p2_5, found.p50, found.p97_5] == pytest.approx(quantiles, rel=0.006)


def test_a_gsd_is_a_lognormal_around_the_median(study_of, co2):
    variance = math.log(1.5) ** 2
    mean = 100 * math.exp(variance / 2)
    found = assert_moments(study_of(co2(100, gsd=1.5)), mean, mean * math.expm1(variance) ** 0.5)
    assert found.p50 == pytest.approx(100, rel=0.005)


def test_rows_are_independent(study_of, co2):
    assert_moments(study_of(*[co2(25, uncertainty="20%")] * 4), 100, 2 * 25 * cv(0.2))


def test_an_amount_and_its_factor_multiply(study_of, material, factor):
    study = study_of(material("steel", 50, uncertainty="40%"), factors=[factor("steel", 2, "30%")])
    assert_moments(study, 100, 100 * cv_of_product(0.4, 0.3))


def test_a_shared_factor_is_drawn_once(study_of, material, factor):
    rows = [material("steel", 50, uncertainty="20%")] * 2
    study = study_of(*rows, factors=[factor("steel", 2, "20%")])
    assert_moments(study, 200, 200 * cv_of_product(0.2, 0.2 / math.sqrt(2)))


def test_a_material_and_its_transport_move_together(study_of, material, factor):
    truck = factor("truck", 0.5, "0%") | {"unit": "kgCO2e/tkm"}
    row = material("steel", 1000, uncertainty="20%", distance=200, mode="truck")
    study = study_of(row, factors=[factor("steel", 0.1, "0%"), truck])
    assert_moments(study, 100 + 100, 200 * cv(0.2))


def test_a_fuels_gases_have_one_amount(study_of):
    study = study_of({"kind": "fuel", "name": "diesel", "amount": 1, "unit": "t"})
    assert len(cfp.calculate(study).lines) > 2
    assert [driver.kind for driver in uncertainty(study).drivers].count("amount") == 1


def test_a_credit_keeps_its_sign(study_of, material, factor):
    credit = material("scrap", 50, kind="avoided", uncertainty="150%")
    found = uncertainty(study_of(credit, factors=[factor("scrap", 2, "0%")]), draws=DRAWS)
    assert found.mean == pytest.approx(-100, rel=0.01)
    assert found.edges[-1] < 0


def test_a_credit_with_the_same_factor_cancels_its_error(study_of, material, factor):
    rows = (
        material("steel", 50, uncertainty=0),
        material("steel", 40, kind="avoided", uncertainty=0),
    )
    assert_moments(study_of(*rows, factors=[factor("steel", 2, "20%")]), 20, 20 * cv(0.2))


def test_errors_pass_through_links_and_allocation(study_of, material, co2, output):
    study = study_of(
        co2(400, process="mill", uncertainty="30%"),
        material("pulp", 500, uncertainty="20%"),
        outputs=[output("mill", "pulp"), output("mill", "bark", 3000), output("p", "goods", 1)],
    )
    assert_moments(study, 400 / 4 / 2, 50 * cv_of_product(0.3, 0.2), "goods")


def test_a_stage_after_the_gate_varies_too(study_of, co2):
    study = study_of(co2(30, uncertainty="20%"), co2(40, stage="use", uncertainty="20%"))
    assert_moments(study, 70, 50 * cv(0.2))


def test_lines_beside_the_total_do_not_vary_it(study_of, co2):
    study = study_of(co2(30, uncertainty="20%"), co2(900, origin="iluc", uncertainty="50%"))
    assert_moments(study, 30, 30 * cv(0.2))


def test_a_loop_is_solved_in_every_draw(study_of, material, co2):
    study = study_of(co2(100, uncertainty=0), material("goods", 400, gsd=1.1))
    # The total is 100 / (1 − 0.4·m), whose moments are integrals over the normal.
    z, weights = np.polynomial.hermite_e.hermegauss(15)
    totals = 100 / (1 - 0.4 * 1.1**z)
    mean = np.average(totals, weights=weights)
    assert_moments(study, mean, np.average((totals - mean) ** 2, weights=weights) ** 0.5)


@pytest.mark.parametrize("credited", [0, 500])
def test_draws_in_which_a_loop_has_no_solution_are_counted(study_of, material, co2, credited):
    credit = material("goods", credited, kind="avoided", uncertainty=0)
    study = study_of(co2(100, uncertainty=0), material("goods", 900, gsd=1.1), credit)
    found = uncertainty(study, draws=DRAWS)
    beyond = 1 - statistics.NormalDist().cdf(math.log(1 / 0.9) / math.log(1.1))
    assert found.unsolved / DRAWS == pytest.approx(beyond, abs=0.003)
    assert found.edges[0] > 0
    assert sum(found.counts) == DRAWS - found.unsolved
    assert str(found.unsolved) in str(found.caveat)


def test_a_loop_that_mostly_fails_is_refused(study_of, material, co2):
    study = study_of(co2(100), *[material("goods", 99, gsd=2)] * 10)
    with pytest.raises(cfp.StudyError, match="no interval"):
        uncertainty(study)


def test_no_spread_gives_the_total_exactly(study_of, material, co2):
    study = study_of(co2(0.1, uncertainty=0), co2(0.7, gsd=1), material("steel", 0, 2))
    found = uncertainty(study)
    assert {found.mean, found.p2_5, found.p97_5} == {cfp.calculate(study).total}
    assert (found.sd, found.drivers, found.default_share, found.caveat) == (0, (), 0, "")


@pytest.mark.parametrize("kg", [1e-25, 1e17])
def test_size_does_not_matter(study_of, material, factor, kg):
    study = study_of(material("x", kg, uncertainty=0), factors=[factor("x", kg, "20%")])
    found = uncertainty(study, draws=DRAWS)
    assert (found.mean / kg**2, found.sd / kg**2) == pytest.approx((1, cv(0.2)), rel=0.01)


def test_drivers_are_shares_of_the_variance(study_of, co2):
    # The defaults are 5 % for primary data and 30 % for secondary.
    study = study_of(co2(100), co2(10, data="secondary"), co2(40, uncertainty="10%"))
    found = assert_moments(study, 150, math.hypot(5, 3, 4) / 1.96)
    assert [(d.at.row, d.stated) for d in found.drivers] == [(1, False), (3, True), (2, False)]
    assert [d.share for d in found.drivers] == pytest.approx([25 / 50, 16 / 50, 9 / 50])
    assert found.default_share == pytest.approx(34 / 50)


def test_a_seed_repeats_and_progress_reaches_the_end(study_of, co2):
    study, done = study_of(co2(100)), []
    first = uncertainty(study, draws=5001, seed=7, progress=done.append)
    assert first == uncertainty(study, draws=5001, seed=7)
    assert first.mean != uncertainty(study, draws=5001, seed=8).mean
    assert done == sorted(set(done))
    assert done[-1] == sum(first.counts) == 5001


@pytest.mark.parametrize("bad", [{"draws": 1}, {"draws": 10**12}, {"draws": 2.5}, {"seed": -1}])
def test_impossible_settings_are_refused(study_of, co2, bad):
    with pytest.raises(cfp.StudyError, match="whole number"):
        uncertainty(study_of(co2(1)), **bad)


@pytest.mark.parametrize(
    ("value", "sd", "spelled"),
    [
        (4.3625, 0.264, "4.36"),
        (15234.5, 1480, "15,200"),
        (2, 0.0996, "2.00"),
        (-0.001, 0.5, "0.00"),
    ],
)
def test_rounding_keeps_two_digits_of_the_spread(value, sd, spelled):
    assert round_to_spread(value, sd) == spelled
