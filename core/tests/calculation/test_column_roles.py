"""No cell of flows is dropped in silence, whatever columns the table comes to have."""

import attrs
import pytest

import cfp
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.flows import enter_flow, enter_flows
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.transport import Transport
from cfp.builtin.library.shipped import shipped_library
from cfp.model.columns import columns_of, columns_with
from cfp.model.roles import Role
from cfp.sector import intakes

HAUL = {"distance": 100, "mode": "0.1 kgCO2e/tkm"}
ROWS = {
    "typed": {"kind": "material", "name": "resin", "factor": "2 kgCO2e/kg"},
    "hauled": {"kind": "material", "name": "resin", "factor": "2 kgCO2e/kg", **HAUL},
    "fuel": {"kind": "fuel", "name": "烟煤"},
    "fuel with factor": {"kind": "fuel", "name": "烟煤", "factor": "2.6 tCO2e/t"},
    "power": {"kind": "electricity", "name": "power", "unit": "kWh"},
    "steam": {"kind": "heat", "name": "steam", "pressure": "1 MPa"},
    "carbonate": {"kind": "carbonate", "name": "limestone"},
    "landfill": {"kind": "waste", "name": "a", "treatment": "landfill", "waste_type": "paper"},
    "burnt": {"kind": "waste", "name": "a", "treatment": "incineration", "waste_type": "paper"},
    "gas": {"kind": "emission", "name": "CH4"},
    "land": {"kind": "land_conversion", "name": "CO2"},
}
CELLS = {
    "concentration": "30%",
    "stage": "distribution",
    "origin": "land_use",
    "covers": "treatment",
    "supply": "contract",
    "ncv": "23 GJ/t",
    "carbon_content": "27 tC/TJ",
    "oxidation": "90%",
    "upstream": "0.2 tCO2e/t",
    "pressure": "2 MPa",
    "temperature": 300,
    "purity": "80%",
    "enthalpy": "2900 kJ/kg",
    "heat_carrier": "hot_water",
    "treatment": "recycling",
    "waste_type": "wood",
    "methane_recovery": "50%",
    "oxidising_cover": True,
    "spread_years": 10,
    "years_after": 30,
    "distance": 700,
    "mode": "0.3 kgCO2e/tkm",
    "factor": "7 kgCO2e/kg",
    "divided_by": "hours",
    "billed_as": "another name",
    "from_bills": True,
}
"""For each column that decides a figure, a cell that none of the rows above has."""
WITHOUT_FIGURE = {"kind", "name", "unit", "unit_mass", "packaging", "treatment_for"}
"""They say what the row is, convert only where that is needed, or are for a document."""


def study_of(plant, *rows):
    return cfp.build({**plant(*({"amount": 1, "unit": "t", **row} for row in rows)), "format": 2})


def outcome(study):
    try:
        footprint = cfp.calculate(study)
    except cfp.StudyError:
        return "refused"
    messages = {str(finding.message) for finding in footprint.findings}
    amounts = {round(part.line.amount.value, 9) for part in footprint.lines if part.at.row == 1}
    return footprint.stages, footprint.origins, footprint.separate, amounts, messages


@pytest.mark.parametrize("table", [Flow, Transport])
def test_every_column_declares_its_role(table):
    assert [name for name, column in columns_of(table).items() if column.role is None] == []


def test_every_column_that_decides_a_figure_is_tried():
    deciding = columns_with(Flow, Role.SUBSTANCE, Role.STATE, Role.CIRCUMSTANCE, Role.FACTOR)
    untried = set(deciding) - WITHOUT_FIGURE - set(CELLS)
    assert not untried, "give each a cell in CELLS, or a role that decides no figure"
    assert set(CELLS) <= set(deciding)


@pytest.mark.parametrize("sort", ROWS)
@pytest.mark.parametrize("place", ["alone", "part", "passed on"])
def test_a_cell_changes_the_result_or_gets_a_finding(plant, sort, place):
    row = ROWS[sort]
    bare = {key: row[key] for key in ("kind", "name", "unit") if key in row}
    beside, tried = {
        "alone": ((), row),
        "part": ((row,), {**bare, "amount": 0.1, "part_of": row["name"]}),
        "passed on": ((row,), {**bare, "amount": 0.1, "counting": "passed_on"}),
    }[place]
    plain = outcome(study_of(plant, *beside, tried))
    changed = {c: outcome(study_of(plant, *beside, tried | {c: cell})) for c, cell in CELLS.items()}
    silent = [column for column, other in changed.items() if other == plain != "refused"]
    assert silent == []


@pytest.mark.parametrize("sort", ROWS)
def test_rows_that_differ_in_one_cell_share_no_lines(plant, sort):
    rows = [ROWS[sort], *(ROWS[sort] | {column: cell} for column, cell in CELLS.items())]
    study = study_of(plant, *rows)
    quick = CoreLedger(study, shipped_library())
    enter_flows(quick, study.rows(Flow))
    plain = CoreLedger(study, shipped_library())
    plain.each(study.rows(Flow), enter_flow)
    assert quick.lines
    assert quick.lines == plain.lines
    assert quick.links == plain.links
    assert quick.findings == plain.findings


def test_what_is_remembered_for_one_library_is_not_given_for_another(plant):
    study = study_of(plant, {"kind": "fuel", "name": "diesel"})
    library = shipped_library()
    diesel = library.fuel("diesel")
    poor = attrs.evolve(diesel, ncv=attrs.evolve(diesel.ncv, value=10.0))
    other = attrs.evolve(library, fuels={**library.fuels, diesel.id: poor})
    assert intakes(study, library)["p"].total("fuel") == pytest.approx(42652)
    assert intakes(study, library=other)["p"].total("fuel") == pytest.approx(10000)
