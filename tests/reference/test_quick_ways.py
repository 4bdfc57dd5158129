"""The quick ways for large studies give what the plain ways give, on generated studies."""

import pickle

import attrs
import pytest
from hypothesis import given, reject
from hypothesis import strategies as st

import cfp
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.flows import enter_flow, enter_flows
from cfp.builtin.library.shipped import shipped_library
from cfp.engine.product_totals import ProductTotals
from cfp.engine.system import prepare
from cfp.sector import Flow, settled_study

from .catalogues import catalogues
from .studies import studies

OUTPUTS = [
    {"process": "mill", "product": "sheet", "amount": 900, "unit": "kg"},
    {"process": "shop", "product": "bracket", "amount": 50, "unit": "pcs", "unit_mass": "2 kg"},
]
# Few values in each column, so that rows often agree in all but one.
MATERIAL_ROWS = st.fixed_dictionaries(
    {
        "process": st.sampled_from(["mill", "shop"]),
        "kind": st.sampled_from(["material", "material", "material", "water"]),
        "name": st.sampled_from(["resin", "sheet", "Sheet", "bracket", "tap water"]),
        "amount": st.integers(0, 9),
        "unit": st.sampled_from(["kg", "kg", "t", "pcs"]),
    },
    optional={
        "factor": st.sampled_from(["2 kgCO2e/kg", "3 tCO2e/t", "4 kgCO2e/pcs", "-1 kgCO2e/kg"]),
        "source": st.sampled_from(["invoices", "supplier's EPD"]),
        "unit_mass": st.just("35 g"),
        "stage": st.just("production"),
    },
)
OTHER_CELLS = st.sampled_from(
    [{}] * 6 + [{"origin": "biogenic"}, {"proxy": True}, {"purity": "90%"}, {"distance": 20}]
)


def place_and_wording(problem):
    return problem.at, problem.message.en


def assert_both_ways_enter_the_same(study):
    rows = study.rows(Flow)
    quick = CoreLedger(study, shipped_library())
    enter_flows(quick, rows)
    plain = CoreLedger(study, shipped_library())
    plain.each(rows, enter_flow)
    assert quick.lines == plain.lines
    assert [line.row.at for line in quick.lines] == [line.row.at for line in plain.lines]
    assert quick.links == plain.links
    assert list(map(place_and_wording, quick.problems)) == list(
        map(place_and_wording, plain.problems)
    )
    # Of the like rows of one product, only the first and the largest get a finding.
    assert set(quick.findings) <= set(plain.findings)
    assert {found.message for found in quick.findings} == {
        found.message for found in plain.findings
    }


def test_materials_and_links_are_entered_as_any_row_is(trials):
    @trials
    @given(st.lists(st.tuples(MATERIAL_ROWS, OTHER_CELLS), min_size=15, max_size=40))
    def agree(rows):
        flows = [row | cells for row, cells in rows]
        settings = {"standard": "iso14067", "period": 2025}
        study = cfp.build({"study": settings, "outputs": OUTPUTS, "flows": flows * 2})
        assert_both_ways_enter_the_same(study)

    agree()


def test_like_rows_of_every_kind_are_entered_as_each_alone_is(trials):
    @trials
    @given(studies())
    def agree(drawn):
        study = settled_study(cfp.build(drawn))
        rows = study.rows(Flow)
        twins = [attrs.evolve(row, amount=row.amount + 1) for row in rows]
        assert_both_ways_enter_the_same(study.with_rows(Flow, [*rows, *twins]))

    agree()


@pytest.mark.parametrize("drawn", [studies, catalogues])
def test_a_total_without_lines_is_the_sum_of_the_lines(trials, drawn):
    @trials
    @given(drawn())
    def agree(study):
        try:
            totals = ProductTotals(prepare(cfp.build(study)))
            products = totals.footprints.references()
        except cfp.StudyError:
            reject()
        for product in products:
            lazy = totals.of(product)
            full, _ = totals.footprints.unreviewed(product)
            assert lazy.stages == pytest.approx(full.stages, abs=1e-9 * full.gross)
            assert lazy.gross == pytest.approx(full.gross)
            assert lazy.lines == full.lines
            assert attrs.evolve(lazy).processes == full.processes
        assert pickle.loads(pickle.dumps(lazy)).gross == pytest.approx(full.gross)

    agree()
