"""A row whose factor is `average` borrows only the factor. All figures are made up."""

import pytest

POWER = {"kind": "electricity", "name": "wind", "amount": 100, "unit": "kWh", "supply": "contract"}
TONNE = {"amount": 1, "unit": "t"}


@pytest.mark.parametrize(("evidence", "total"), [(None, 3 + 57.77), ("certificate 2", 3 + 3)])
def test_a_contract_still_needs_its_evidence(footprint_of, rules, evidence, total):
    sampled = {**POWER, "factor": "0.03 kgCO2e/kWh", "evidence": "certificate 1"}
    footprint = footprint_of(sampled, {**POWER, "factor": "average", "evidence": evidence})
    assert footprint.total == pytest.approx(total)
    assert footprint.separate["grid_mix_total"] == pytest.approx(2 * 57.77)
    assert ("electricity.contract" in rules(footprint)) == (evidence is None)


@pytest.mark.parametrize(
    ("sampled", "own", "total"),
    [
        ({"kind": "fuel", "factor": "95 tCO2/TJ", "ncv": "25 GJ/t"}, {"ncv": "15 GJ/t"}, 95 * 40),
        ({"kind": "fuel", "factor": "95 tCO2/TJ", "ncv": "25 GJ/t"}, {}, 95 * 50),
        (
            {"kind": "heat", "factor": "0.1 tCO2e/GJ", "enthalpy": "2083.74 kJ/kg"},
            {"enthalpy": "3083.74 kJ/kg"},
            200 + 300,
        ),
        ({"kind": "carbonate", "name": "CaCO3", "purity": 0.9}, {"purity": 0.5}, 439.71 * 1.4),
        ({"kind": "material", "factor": "1 tCO2e/t"}, {"origin": "iluc"}, 1000),
        ({"kind": "water", "factor": "2 kgCO2e/t"}, {"unit": "m3"}, 4),
        ({"kind": "fuel", "name": "diesel", "factor": "3 tCO2/t"}, {"unit": "L"}, 3 * 1000.831),
    ],
)
def test_the_rows_own_cells_count(footprint_of, sampled, own, total):
    sampled = {"name": "x", **TONNE, **sampled}
    rest = {"kind": sampled["kind"], "name": sampled["name"], **TONNE, "factor": "average", **own}
    assert footprint_of(sampled, rest).total == pytest.approx(total)


def test_routes_are_weighted_by_tonne_kilometres(footprint_of, rules):
    routes = [(1, 300, "0.1 kgCO2e/tkm"), (1, 100, "0.3 kgCO2e/tkm"), (3, 200, "average")]
    footprint = footprint_of(
        transport=[
            {"process": "p", "name": "ore", "amount": t, "unit": "t", "distance": km, "factor": f}
            for t, km, f in routes
        ]
    )
    assert footprint.total == pytest.approx(60 + 600 * 60 / 400)
    assert "sampling.coverage" in rules(footprint)
