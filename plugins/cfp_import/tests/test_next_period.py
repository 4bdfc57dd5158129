"""Starting a period from the last one. All data are made up."""

import json
import tomllib
from pathlib import Path

import attrs
import pytest

import cfp
from cfp.extension import build_form, carry_of, columns_of, read_form, standards, write_form
from cfp.sector import Activity, CarryOver, NumberCell, Output, Table, Text, column
from cfp_import import Choice, carry_over, lasting_choices, period_changes

TRUCK = "Heavy diesel truck (18 t)"


def imported(name, amount, unit="t", ledger="stores.csv", **cells):
    origin = {"imported": "confirmed", "record": ledger, "source": f"{ledger}, row 2"}
    recorded = {"recorded_as": f"{name} = {amount} {unit}"}
    return {"process": "plant", "amount": amount, "unit": unit, **origin, **recorded, **cells}


def material(name, amount, unit="t", **cells):
    return {"kind": "material", "name": name, **imported(name, amount, unit), **cells}


def product(name, amount, unit="t", **cells):
    return imported(name, amount, unit, "made.csv", product=name, **cells)


def typed(name, amount, kind="waste", unit="t", **cells):
    return {"process": "plant", "kind": kind, "name": name, "amount": amount, "unit": unit, **cells}


def form(period, flows, outputs=None, standard="iso14067", study=None, **tables):
    settings = {"standard": standard, "period": period, "defaults_edition": "1.2", **(study or {})}
    outputs = outputs or [product("box", 10)]
    return build_form(
        {"format": 2, "study": settings, "outputs": outputs, "flows": flows, **tables}
    )


def flows_after(last, new):
    return carry_over(form("2025", last), form("2026", new)).tables["flows"]


def blanks(last, carried):
    return {(b.name, b.column.name): b.last for b in period_changes(last, carried).to_fill}


def test_choices_carry_over_and_amounts_are_the_new_files():
    chosen = {"factor": "1.5 kgCO2e/kg", "distance": "100 km", "mode": TRUCK, "note": "dept. A"}
    (liner,) = flows_after([material("liner", 12, **chosen)], [material("liner", 13)])
    assert [liner.get(key) for key in ("amount", *chosen)] == [13, *list(chosen.values())[:3], None]


def test_what_was_typed_is_left_blank_and_listed():
    offcuts = typed("offcuts", 2, treatment="recycling", source="weighbridge", record="w.pdf")
    water = {"process": "plant", "volume": "9 m3", "cod_in": "900 mg/L", "cod_out": "90 mg/L"}
    study = {"producer": "Box Ltd", "report_number": "R-1", "goal": "The 2025 footprint"}
    study |= {"contact": "0571-88202512", "verifier": "A Body"}
    last = form("2025", [offcuts], study=study, wastewater=[water | {"treatment": "aerobic"}])
    carried = carry_over(last, form("2026", []))
    assert carried.tables["wastewater"] == [{"process": "plant", "treatment": "aerobic"}]
    assert carried.tables["flows"][0]["treatment"] == "recycling"
    assert (carried.settings["producer"], carried.settings["period"]) == ("Box Ltd", "2026")
    assert blanks(last, carried) == {
        ("offcuts", "amount"): 2,
        ("offcuts", "source"): "weighbridge",
        ("offcuts", "record"): "w.pdf",
        ("plant", "volume"): "9 m3",
        ("plant", "cod_in"): "900 mg/L",
        ("plant", "cod_out"): "90 mg/L",
        ("", "report_number"): "R-1",
        ("", "goal"): "The 2025 footprint",
        ("", "verifier"): "A Body",
    }
    with pytest.raises(cfp.StudyError):
        cfp.build(carried.to_dict())


@pytest.mark.parametrize("standard", [standard.id for standard in standards()])
def test_no_amount_of_an_example_is_carried_over(standard):
    last = cfp.extension.new_form(standard, example=True)
    settings = {"standard": standard, "period": "2040"}
    carried = carry_over(last, attrs.evolve(last, settings=settings, tables={}))
    for rows in last.row_classes():
        if issubclass(rows, Activity | Output):
            assert not [row for row in carried.tables[rows.table.name] if row.get("amount")]
    assert len(carried.tables["outputs"]) == len(last.tables["outputs"])
    assert carried.tables["factors"] == list(last.tables.get("factors", ()))


def test_a_plugins_figure_is_the_periods_own_unless_it_is_declared_to_last():
    @attrs.frozen(kw_only=True)
    class Kiln(Activity):
        table = Table("kilns", "窑", Text("", ""))
        hours: float = column(NumberCell(), "小时", "", "")
        length: float = column(NumberCell(), "长度", "", "", carry=CarryOver.KEPT)

    columns = columns_of(Kiln)
    assert carry_of(Kiln, columns["hours"]) is CarryOver.REFILLED
    assert carry_of(Kiln, columns["length"]) is CarryOver.KEPT


@pytest.mark.parametrize(("covered", "kept"), [("2025", None), ("2025-01/2027-12", "GEC-1")])
def test_evidence_stays_only_while_it_is_valid(covered, kept):
    contract = {"evidence": "GEC-1", "contract_period": covered, "contract_volume": "5 MWh"}
    green = typed("wind", 5, "electricity", "MWh", supply="contract", **contract)
    (row,) = flows_after([green], [])
    assert (row.get("evidence"), row.get("contract_volume")) == (kept, None)


@pytest.mark.parametrize(("made_in", "is_kept"), [("2020", False), ("2025", True)])
def test_a_suppliers_file_stays_only_while_it_is_valid(tmp_path, made_in, is_kept):
    mill = form(
        made_in, [typed("pulp", 9, "material", factor="1 kgCO2e/kg")], [product("liner", 9)]
    )
    result = cfp.to_json(cfp.calculate(cfp.build(mill.to_dict())))
    (tmp_path / "mill.json").write_text(result if isinstance(result, str) else json.dumps(result))
    last = form("2025", [material("liner", 12, factor="mill.json")])
    new = form("2026", [material("liner", 13)])
    carried = carry_over(last, new, last_folder=tmp_path, folder=tmp_path / "2026")
    assert carried.tables["flows"][0].get("factor") == ("../mill.json" if is_kept else None)


def test_power_passed_on_is_not_merged_with_the_power_bought():
    power = material("power", 90, "MWh", kind="electricity")
    sold = typed("power", 9, "electricity", "MWh", counting="passed_on")
    rows = flows_after([power, sold], [power])
    assert [(r.get("amount"), r.get("counting")) for r in rows] == [(90, None), (None, "passed_on")]


def test_rows_that_disagree_give_nothing_and_the_cell_is_listed():
    near, far = (material("liner", 6, distance=km, mode=TRUCK) for km in ("10 km", "900 km"))
    last = form("2025", [near, far])
    carried = carry_over(last, form("2026", [material("liner", 13)]))
    assert carried.tables["flows"][0]["mode"] == TRUCK
    assert blanks(last, carried) == {("liner", "distance"): None}


def test_another_supplier_reopens_the_factor_and_the_distance():
    old = material("liner", 12, supplier="A", factor="1 kgCO2e/kg", distance="9 km", mode=TRUCK)
    (row,) = flows_after([old], [material("liner", 13, supplier="B")])
    assert (row["proposal"], row.get("distance")) == ("unconfirmed", None)


def test_the_mass_of_a_drum_is_not_given_to_a_box():
    (row,) = flows_after([material("ink", 5, "桶", unit_mass="20 kg")], [material("ink", 9, "箱")])
    assert "unit_mass" not in row


def test_a_renamed_process_and_a_corrected_name_are_kept():
    fuel = material("0# oil", 2) | {"name": "Diesel", "kind": "fuel", "process": "press"}
    last = form("2025", [fuel], [product("box", 10, process="press")])
    carried = carry_over(last, form("2026", [material("0# oil", 3), material("glue", 1)]))
    assert [(row["process"], row["kind"], row["name"]) for row in carried.tables["flows"]] == [
        ("press", "fuel", "Diesel"),
        ("press", "material", "glue"),
    ]


def test_a_ledger_that_was_not_given_leaves_its_rows_to_be_filled_in():
    power = typed("power", 9, "electricity", "MWh") | imported("power", 9, "MWh", "energy.csv")
    rows = flows_after([material("liner", 9), material("ink", 1), power], [material("liner", 9)])
    assert [(row["name"], row.get("amount")) for row in rows] == [("liner", 9), ("power", None)]


def test_monthly_rows_leave_one_to_fill_in():
    months = [typed("ash", 1, month=f"2025-{n:02}", treatment="recycling") for n in range(1, 13)]
    assert len(flows_after(months, [])) == 1


@pytest.mark.parametrize(("kg", "excluded"), [(22, ["22 kg"]), (200, [])])
def test_a_cut_off_is_repeated_only_while_it_stays_small(kg, excluded):
    last = form("2025", [], excluded=[{"name": "wax", "mass": "20 kg", "reason": "small"}])
    carried = carry_over(last, form("2026", [material("wax", kg, "kg")]))
    assert [row["mass"] for row in carried.tables["excluded"]] == excluded
    assert len(carried.tables["flows"]) == 1 - len(excluded)


def test_bills_carry_over_unless_their_product_is_gone_or_has_a_new_one():
    def line(of, amount, **cells):
        return {"product": of, "name": "liner", "amount": amount, "unit": "kg", **cells}

    old_bills = [line("box", 1), line("tray", 2000, per="1000 kg"), line("lid", 3)]
    outputs = [product(name, 10) for name in ("box", "tray", "lid")]
    last = form("2025", [], outputs, bills=old_bills)
    carried = carry_over(last, form("2026", [], outputs[:2], bills=[line("tray", 2.1)]))
    assert carried.tables["bills"] == [line("tray", 2.1), line("box", 1)]


def test_a_material_of_the_bills_follows_the_new_output_until_a_ledger_has_it():
    bills = [{"product": "box", "name": "tape", "amount": 0.1, "unit": "kg", "per": "1 kg"}]
    cells = {"from_bills": True, "data": "secondary", "factor": "2 kgCO2e/kg"}
    tape = material("tape", 1, **cells, source="bom.csv, row 2")
    last = form("2025", [tape], bills=bills, study={"declared_unit": "1 kg"})

    def total(flows):
        carried = carry_over(last, form("2026", flows, [product("box", 20)]))
        return cfp.calculate(cfp.build(carried.to_dict())).total

    assert total([]) == pytest.approx(0.1 * 2)
    assert total([material("tape", 3)]) == pytest.approx(3 * 2 / 20)


def test_it_says_what_is_new_gone_and_changed_per_unit():
    old = [material("liner", 10), material("ink", 100, "kg"), material("wax", 1)]
    last = form("2025", old, [product("box", 20_000, "pcs", unit_mass="500 g")])
    # 10 t of boxes, then 20 t. Liner goes from 1 to 1.2 t/t, and ink from 0.01 to 0.0125.
    new = [material("liner", 24), material("ink", 0.25), material("glue", 1)]
    carried = carry_over(last, form("2026", new, [product("box", 40_000, "pcs")]))
    changes = period_changes(last, carried)
    assert (changes.new, changes.gone) == (("glue",), ("wax",))
    (ink,) = changes.changed
    assert (ink.name, ink.unit) == ("ink", "t/t")
    assert (ink.before, ink.after) == pytest.approx((0.01, 0.0125))
    assert changes.newer_factors is None


def test_it_says_which_factors_have_newer_figures():
    pytest.importorskip("cfp_factors")
    power = material("power", 9, "MWh", kind="electricity")
    last = form("2023", [power, material("liner", 9, factor="[tw-linerboard]")])
    carried = carry_over(last, form("2024", [power, material("liner", 9)]))
    found = {
        (n.before.year, n.after.year): n.cell for n in period_changes(last, carried).newer_factors
    }
    assert found.keys() == {(2023, 2024), (2013, 2025)}
    assert found[2023, 2024] == ""
    assert found[2013, 2025].endswith("[tw-linerboard-2]")


def test_files_of_the_same_period_are_refused():
    with pytest.raises(cfp.StudyError, match="not later than the last period"):
        carry_over(form("2025", []), form("2025", []))


def test_a_choice_of_one_line_does_not_serve_a_file_of_the_same_name():
    kind = Choice("kind", "", "wax", "fuel")
    assert lasting_choices([Choice("line", "stores.csv", "7", "leave_out"), kind]) == [kind]


def test_the_command(run_cfp, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for year, liner in ((2025, 11), (2026, 16)):
        Path(str(year)).mkdir()
        issues = f"{year}-03-01,liner,t,{liner}\n{year}-04-01,soap,t,1\n"
        Path(f"{year}/stores.csv").write_text(f"Date,Material,Unit,Quantity issued\n{issues}")
        Path(f"{year}/made.csv").write_text(f"Production {year}\nProduct,Output,Unit\nbox,10,t\n")
    Path("choices.csv").write_text("Topic,File,Subject,Choice\nkind,,soap,leave out\n")
    run_cfp("import", "2025", "--standard", "iso14067", "-o", "a.toml", "--mapping", "choices.csv")
    first = read_form("a.toml")
    flows = [{**first.tables["flows"][0], "factor": "2 kgCO2e/kg"}]
    write_form(attrs.evolve(first, tables={**first.tables, "flows": flows}), "a-matched.toml")

    done = run_cfp("import", "2026", "--from", "a-matched.toml", "-o", "b.toml", "--lang", "en")
    assert "+45%" in done.out  # from 1.1 to 1.6 t/t
    (liner,) = tomllib.loads(Path("b.toml").read_text("utf-8"))["flows"]
    assert (liner["amount"], liner["factor"]) == (16, "2 kgCO2e/kg")

    done = run_cfp("import", "2026", "--from", "a-matched.toml", "-o", "c.toml", "--json")
    assert json.loads(done.out)["since_last"]["changed"][0]["after"] == pytest.approx(1.6)
    before = Path("a.toml").read_bytes()
    run_cfp("import", "2026", "--from", "a.toml", "-o", "a.toml", "--force")
    assert Path("a.toml").read_bytes() == before
