"""Precursors, processes and free allocation, on made-up figures."""

import pytest

K = 0.975
SMELTED = 410 * 3.664
SOURCE = {"source": "An act", "published": "2027-01-04"}


def profile(plant, *flows, **tables):
    return plant.result([plant.good("press", "profile", 1000, "76042100")], flows, **tables)


@pytest.mark.parametrize(
    ("cells", "see", "sefa"),
    [
        ({}, 3.3, K * 1.423),
        ({"country": "中国", "cn_code": "7601"}, 3.3, K * 1.423),
        ({"country": "unknown"}, 3.198 * 1.1, K * 1.423),
        ({"country": "other"}, 2.203 * 1.1, K * 1.423),
        ({"country": "DE", "see": 1.5}, 0, 0),
        ({"country": "Norway"}, 0, 0),
        ({"see": 1.6, "sefa": 1.0}, 3.3, K * 1.423),
        ({"see": 1.6, "verification": "待核查"}, 3.3, K * 1.423),
        ({"see": 1.6, "verification": "none"}, 3.3, K * 1.423),
        ({"see": "1600 kgCO2e/t", "verification": "R1"}, 1.6, K * 1.423),
        ({"see": 0.4, "sefa": 0.09, "verification": "R1", "country": "IN"}, 0.4, 0.09),
        ({"sefa": 0.09, "verification": "R1"}, 3.3, K * 1.423),
        ({"see": 1.6, "verification": "R1", "production_year": 2025}, 3.3, K * 1.423),
        ({"factor": "16 tCO2e/t"}, 3.3, K * 1.423),
    ],
)
def test_a_bought_lot(plant, cells, see, sefa):
    result = profile(plant, plant.metal("press", "billet", 1100, "76012040", **cells))
    assert (result["see"], result["sefa"]) == pytest.approx((1.1 * see, K * 0.060 + 1.1 * sefa))


def test_a_lot_takes_the_mark_up_and_factor_of_its_own_year(plant):
    old = plant.metal("press", "old", 400, "76012040", production_year=2026)
    result = profile(
        plant, old, plant.metal("press", "new", 600, "76012040"), settings={"period": "2028"}
    )
    assert result["see"] == pytest.approx(0.4 * 3.3 + 0.6 * 3.9)
    assert result["sefa"] == pytest.approx(0.9 * 0.060 + (0.4 * K + 0.6 * 0.9) * 1.423)


def test_a_blank_default_takes_other_countries_and_two_grades_the_higher(plant):
    from cfp_cbam.legal_figures import Law

    assert Law(()).default("CN", "72031000", 2026) == Law(()).default("OTHER", "72031000", 2026)
    assert Law(()).benchmark("B", "72249002", "F/J", 2026).value == 1.577


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"country": "IN"}, "cbam_updates"),
        ({"country": "CN-TW"}, "“TW”"),
        ({"country": None}, "unknown"),
        ({"cn_code": "76012099"}, "7601 20 40"),
        ({"cn_code": "7604"}, "all 8 digits"),
        ({"cn_code": None, "see": 1.6}, "no CN code"),
        ({"production_year": 2027}, "after 2026"),
        ({"see": "60 tCO2/TJ"}, "1.6 tCO2e/t"),
    ],
)
def test_a_lot_is_refused(plant, cells, words):
    flows = [plant.metal("p", "billet", 1100, "76012040", **cells)]
    refusal = plant.refusal([plant.good("p", "profile", 1000, "76042100")], flows)
    assert words in refusal
    assert "flows, row 1" in refusal


def test_a_user_adds_a_country_a_benchmark_and_a_price_from_a_file(plant, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "updates.csv").write_text(
        "item,value,country,cn_code,route,applies,published,source\n"
        "default,1.87,IN,7601,K,,2026-08-01,Made up\n"
        "benchmark_a,0.05,,7604,,2026,2026-12-20,Made up\n"
        "price,90,,,,2026-Q4,2027-01-04,Made up\n"
    )
    billet = plant.metal("press", "billet", 1000, "76012040", country="IN")
    result = profile(plant, billet, cbam_updates="updates.csv")
    assert (result["see"], result["sefa"]) == pytest.approx((1.87 * 1.1, K * (0.05 + 1.423)))
    assert result["price"] == 90
    assert "2027-01-04" in result["rules"]


def test_a_country_that_was_added_in_part_is_refused_for_its_other_codes(plant):
    update = {"item": "default", "country": "IN", "cn_code": "7604", "value": 3, "route": "K"}
    flows = [plant.metal("p", "billet", 1, "76012040", country="IN")]
    outputs = [plant.good("p", "profile", 1, "76042100")]
    assert "“IN”" in plant.refusal(outputs, flows, cbam_updates=[update | SOURCE])


def test_a_precursor_without_its_code_is_an_error(plant):
    assert (
        "precursor seems to be missing"
        in profile(plant, plant.metal("press", "6063", 1100))["warnings"]
    )


@pytest.mark.parametrize(
    ("dedicated", "see"), [(None, (1000 * 1.5 + 3000 * 3.3) / 4000), ("Log 7", 1.5)]
)
def test_lots_of_one_code_are_averaged_over_the_installation(plant, dedicated, see):
    result = plant.result(
        [
            plant.good("press", "profile", 1000, "76042100"),
            plant.good("tubes", "tube", 3000, "76082081"),
        ],
        [
            plant.verified("press", "a", 1000, "76012040", 1.5, dedicated=dedicated),
            plant.metal("tubes", "b", 3000, "76012040"),
        ],
        product="profile",
    )
    assert result["see"] == pytest.approx(see)
    assert 1000 * result["see"] + 3000 * result["goods"]["76082081"]["see"] == pytest.approx(
        1500 + 9900
    )


def test_a_part_does_not_borrow_its_wholes_verification(plant):
    part = plant.metal("press", "from B", 400, part_of="billet", see=1.0)
    result = profile(plant, plant.verified("press", "billet", 1000, "76012040", 1.5), part)
    assert result["see"] == pytest.approx(0.6 * 1.5 + 0.4 * 3.3)


def test_the_best_precursor_to_verify(plant):
    result = profile(
        plant,
        plant.metal("press", "a", 600, "76012040", see=3.0),
        plant.metal("press", "b", 400, "76012040", see=1.8),
    )
    assert result["best_to_verify"]["name"] == "b"
    assert result["best_to_verify"]["certificates"] == pytest.approx(0.4 * (3.3 - 1.8))
    assert result["default_share"] == pytest.approx(1)


@pytest.mark.parametrize(
    ("liquid", "ingot", "sefa"),
    [
        (None, "76012040", K * 1.423),
        ("76011090", "76011090", K * 1.423),
        ("76011090", "76012040", K * (0.091 + 1000 / 980 * 1.423)),
    ],
)
def test_liquid_metal_earns_the_primary_benchmark_once(plant, liquid, ingot, sefa):
    result = plant.result(
        [plant.good("cells", "liquid", 1000, liquid), plant.good("casthouse", "ingot", 980, ingot)],
        [plant.metal("casthouse", "liquid", 1000), plant.gas("casthouse", 1)],
        potlines=[plant.cells("cells")],
    )
    assert (result["see"], result["sefa"]) == pytest.approx(((SMELTED + 56.1) / 980, sefa))
    assert result["activity_level"] == pytest.approx(980)


def test_a_merged_precursor_still_earns_its_own_benchmark(plant):
    result = plant.result(
        [
            plant.good("works", "slab", 1000, "76012030"),
            plant.good("works", "sheet", 900, "76061292"),
        ],
        [plant.metal("works", "slab", 1000)],
        potlines=[plant.cells("works", metal="1000 t")],
    )
    assert (result["see"], result["sefa"]) == pytest.approx(
        (SMELTED / 900, K * (0.056 + 1.423 / 0.9))
    )


def test_one_code_has_one_figure_across_its_routes(plant):
    result = plant.result(
        [
            plant.good("cells", "primary", 1000, "76011090"),
            plant.good("remelt", "recycled", 500, "76011090"),
        ],
        [plant.metal("remelt", "scrap", 550), plant.gas("remelt", 2, product="recycled")],
        potlines=[plant.cells("cells")],
        product="recycled",
    )
    assert (result["see"], result["sefa"]) == pytest.approx(((SMELTED + 112.2) / 1500, K * 1.423))


def test_secondary_metal(plant):
    flows = [
        plant.metal("remelt", "废铝", 900),
        plant.metal("remelt", "ingot", 150, "76011090"),
        plant.gas("remelt", 3),
    ]
    result = plant.result([plant.good("remelt", "alloy", 1000, "76012080")], flows)
    assert (result["see"], result["sefa"]) == pytest.approx(
        (0.1683 + 0.15 * 3.3, K * (0.091 + 0.15 * 1.423))
    )
    assert result["warnings"] == ""


@pytest.mark.parametrize(
    ("reading", "own", "other"), [(None, 0.091, 1.423), ("scrap", 1.423, 0.091)]
)
def test_remelting_bought_ingot_is_a_setting_and_shows_both_figures(plant, reading, own, other):
    result = plant.result(
        [plant.good("casthouse", "billet", 1000, "76012040")],
        [plant.metal("casthouse", "ingot", 1000, "76011090")],
        settings={"unwrought_route": reading},
    )
    [alternative] = [r for r in result["other_readings"] if r["setting"] == "unwrought_route"]
    assert (result["sefa"], alternative["sefa"]) == pytest.approx(
        (K * (own + 1.423), K * (other + 1.423))
    )
    assert "do not settle" in result["warnings"]


def test_anodes_made_on_site_are_outside(plant):
    result = plant.result(
        [
            plant.output("bakery", "anodes", 500, "t"),
            plant.good("cells", "ingot", 1000, "76011090"),
        ],
        [plant.gas("bakery", 5), plant.metal("cells", "anodes", 500)],
        potlines=[plant.cells("cells")],
    )
    assert result["see"] == pytest.approx(SMELTED / 1000)
    assert result["installation_emissions"] == pytest.approx(SMELTED + 5 * 56.1)


def test_a_product_that_is_no_cbam_good_bears_its_share(plant):
    outputs = [
        plant.good("press", "profile", 600, "76042100"),
        plant.good("press", "pans", 400, "76151010"),
    ]
    result = plant.result(outputs, [plant.metal("press", "billet", 1000, "76012040")])
    assert result["see"] == pytest.approx(3.3)


def test_steel_from_scrap_is_refused(plant):
    refusal = plant.refusal(
        [plant.good("works", "rebar", 100, "72142000")], [plant.metal("works", "steel scrap", 110)]
    )
    assert "not covered" in refusal


def test_the_bill_is_never_negative_and_a_carbon_price_is_deducted(plant):
    billet = plant.verified("press", "billet", 1000, "76012040", 1.0)
    assert profile(plant, billet)["certificates"] == 0
    good = plant.good("press", "profile", 1000, "76042100", carbon_price_paid=10)
    result = plant.result([good], [plant.metal("press", "billet", 1000, "76012040")])
    mean = (75.36 + 75.28 + 82.32) / 3
    assert result["certificates"] == pytest.approx(3.3 - K * (0.060 + 1.423) - 10 / mean)


@pytest.mark.parametrize(
    ("period", "k", "markup"), [("2025", K, 1.1), ("2030", 0.515, 1.3), ("2036", 0, 1.3)]
)
def test_each_year_has_its_factors(plant, period, k, markup):
    result = profile(
        plant, plant.metal("press", "billet", 1000, "76012040"), settings={"period": period}
    )
    assert (result["see"], result["sefa"]) == pytest.approx((3 * markup, k * (0.060 + 1.423)))
    assert result["rehearsal"] == ("rehearsal" in result["warnings"]) == (period == "2025")


def test_metal_with_no_code_of_its_own_is_said_to_lose_its_allocation(plant):
    result = plant.result(
        [plant.output("cells", "liquid", 1000, "t"), plant.good("mill", "rod", 1000, "76051100")],
        [plant.metal("mill", "liquid", 1000)],
        potlines=[plant.cells("cells")],
    )
    assert result["see"] == pytest.approx(SMELTED / 1000)
    assert "earns no free allocation" in result["warnings"]


def test_bought_ingot_may_have_the_name_of_the_ingot_that_is_made(plant):
    flows = [plant.metal("remelt", "scrap", 900), plant.metal("remelt", "ingot", 150, "76012080")]
    result = plant.result([plant.good("remelt", "ingot", 1000, "76012080")], flows)
    assert result["see"] == pytest.approx(0.15 * 3.3)
    assert result["sefa"] == pytest.approx(K * (0.091 + 0.15 * 1.423))


def test_a_cut_off_and_a_missing_record_are_flagged(plant):
    billet = plant.metal("press", "billet", 1000, "76012040", record="invoices.pdf")
    result = profile(plant, billet, excluded=[{"name": "LPG", "mass": "2 t", "reason": "Small"}])
    assert "no cut-off" in result["warnings"]
    assert "invoices.pdf" in result["warnings"]
