"""The figures that explain a footprint: shares, transfers, and the weight of each finding."""

import itertools

import pytest

import cfp
from cfp.base.problems import Finding
from cfp.engine.ordering import components
from cfp.engine.readiness import readiness_of
from cfp.engine.review import arrange_findings
from cfp.model.checklist import Assessment
from cfp.model.standard import Rule

approx = pytest.approx


def output(process, product, kg):
    return {"process": process, "product": product, "amount": kg, "unit": "kg"}


def flow(process, kind, name, kg, **more):
    return {"process": process, "kind": kind, "name": name, "amount": kg, "unit": "kg", **more}


MILL = {
    "study": {"product": "yarn", "allocation": "mass", "declared_unit": "2 kg"},
    "outputs": [output("p", "yarn", 40), output("p", "noil", 10), output("q", "sliver", 200)],
}
FLOWS = (
    flow("p", "material", "sliver", 60),
    flow("p", "emission", "CO2", 100),
    flow("q", "emission", "CO2", 500),
    flow("p", "emission", "CO2", 30, stage="distribution"),
)
"""Made up. Two kilograms are 2/40 of the yarn, which takes 40/50 of the spinning."""


def test_each_share_follows_from_those_before_it(footprint_of):
    shares = footprint_of(*FLOWS, **MILL).shares
    assert [(s.process, s.product, s.stage, s.at_plant, s.spread_over) for s in shares] == [
        ("p", "yarn", "", True, 40),
        ("p", "", "", True, 0),
        ("q", "sliver", "", True, 0),
        ("p", "yarn", "distribution", False, 40),
        ("p", "", "distribution", False, 0),
    ]
    assert [s.value for s in shares] == approx([0.05, 0.04, 0.04 * 60 / 200, 0.05, 0.04])
    for share in shares:
        drawn = sum(draw.part * shares[draw.taker].value for draw in share.draws)
        assert share.value == approx(2 / share.spread_over if share.spread_over else drawn)


def test_transfers_and_processes_are_per_declared_unit(footprint_of):
    footprint = footprint_of(*FLOWS, **MILL)
    (transfer,) = footprint.transfers
    assert (transfer.supplier, transfer.process) == ("q", "p")
    assert transfer.value == approx(0.04 * 60 / 200 * 500)
    assert footprint.processes == approx({"p": 0.04 * 130, "q": 6})
    assert footprint.is_main


def test_delivery_is_shared_by_what_leaves(footprint_of):
    back = flow("q", "material", "noil", 5)
    footprint = footprint_of(*FLOWS, back, **MILL)
    assert footprint.stages["distribution"] == approx(30 * 40 / (40 + 5) * 2 / 40)


def test_a_products_carbon_is_per_declared_unit(footprint_of):
    panel = output("p", "panel", 40) | {"biogenic_carbon": "30%"}
    footprint = footprint_of(FLOWS[1], outputs=[panel], study={"declared_unit": "5 kg"})
    assert footprint.separate["biogenic_carbon"] == approx(1.5)


def test_a_finding_weighs_as_much_as_its_row_in_the_gross_footprint(footprint_of):
    unused = {"purity": "90%"}
    footprint = footprint_of(
        flow("p", "material", "resin", 10, factor="3 kgCO2e/kg", **unused),
        flow("p", "material", "half-made", 5, covers="supply"),
        flow("p", "avoided", "slag", 20, factor="1 kgCO2e/kg"),
        flow("q", "emission", "CO2", 140),
        outputs=[output("p", "goods", 4), output("q", "half-made", 10)],
    )
    effects = {f.at.row: f.effect for f in footprint.findings if f.rule == "input.unused"}
    assert effects == approx({1: 30 / 120, 2: 70 / 120})


def test_an_unknown_product_and_an_overflow_are_refused(plant, refusal_of):
    with pytest.raises(cfp.StudyError, match="goods"):
        cfp.calculate(cfp.build(plant(FLOWS[1])), "good")
    tiny = [output("p", "goods", 1e-300)]
    assert "too large" in refusal_of(flow("p", "emission", "CO2", 1e14), outputs=tiny)


def finding(rule, level, effect=None, message="found"):
    return Finding(rule, level, message, remedy=f"mend {rule}", effect=effect)


def test_findings_come_gravest_first_and_then_by_their_effect():
    found = [
        finding("blank", "warning"),
        finding("large note", "note", 0.9),
        finding("small", "warning", 0.1),
        finding("large", "warning", 0.4),
        finding("error", "error", 0.01),
    ]
    finished = arrange_findings(found, {"large": "6.1"})
    assert [f.rule for f in finished] == ["error", "large", "small", "blank", "large note"]
    assert [f.clause for f in finished] == ["", "6.1", "", "", ""]


@pytest.mark.parametrize(("rows", "shown"), [(3, 3), (4, 1)])
def test_more_than_three_like_findings_go_under_the_largest(footprint_of, rows, shown):
    cells = {"factor": "1 kgCO2e/kg", "purity": "90%"}
    flows = [flow("p", "material", name, 5, **cells) for name in "abcd"[:rows]]
    found = [f for f in footprint_of(*flows).findings if f.rule == "input.unused"]
    assert (len(found), len(found[0].like)) == (shown, rows - shown)


def test_open_points_are_ranked_and_only_some_block():
    verdicts = dict.fromkeys(("error", "whole", "half", "note", "limit"), "not_met")
    verdicts |= {"unchecked": "not_checked", "advice": "not_checked", "fine": "met"}
    found = [
        finding("error", "error", 0.01),
        finding("whole", "warning"),
        finding("half", "warning", 0.5),
        finding("note", "note", 0.9),
        finding("limit", "warning", 0.99),
        finding("undeclared error", "error", 0.005),
        finding("undeclared warning", "warning", 0.7),
        finding("undeclared note", "note"),
    ]
    names = sorted(verdicts)
    readiness = readiness_of(
        [Rule(name, "1", name) for name in names],
        [Assessment(name, verdicts[name], "basis", remedy="as assessed") for name in names],
        {one.rule: [one] for one in found},
        statable={"limit", "error"},
        advisory={"advice"},
    )
    assert [(p.rule, p.is_blocking, p.is_checked, str(p.remedy)) for p in readiness.points] == [
        ("error", True, True, "mend error"),
        ("undeclared error", True, True, "mend undeclared error"),
        ("whole", True, True, "mend whole"),
        ("undeclared warning", True, True, "mend undeclared warning"),
        ("half", True, True, "mend half"),
        ("note", True, True, "as assessed"),
        ("limit", False, True, "mend limit"),
        ("unchecked", False, False, "as assessed"),
    ]


def test_consumers_come_first_and_each_loop_is_one_group():
    draws_on = {0: [3], 1: [2], 2: [1, 0], 3: [4], 4: [5], 5: [3, 6], 6: [], 7: [1]}
    groups = components([[(other, 0.1) for other in draws_on[node]] for node in range(8)])
    assert list(map(sorted, groups)) == [[7], [1, 2], [0], [3, 4, 5], [6]]


@pytest.mark.parametrize("order", [range(30), range(29, -1, -1), [n * 13 % 30 for n in range(30)]])
def test_a_long_loop_is_put_in_the_order_of_its_main_flow(order):
    """Each also returns a little to the first, so this order cuts the loop in one place."""
    first = order[0]
    suppliers = {node: [(first, 0.01)] for node in order}
    for node, supplier in itertools.pairwise(order):
        suppliers[node].append((supplier, 0.9))
    assert components([suppliers[node] for node in range(30)]) == [list(order)]
