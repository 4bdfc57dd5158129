import csv
import io
import subprocess
import sys
import zipfile

import pytest
import tomli_w
from python_calamine import CalamineWorkbook

NAME = "=1+1 [bold]箱"


@pytest.fixture
def saved(plant, tmp_path):
    def save(*flows, name="study.toml", **rest):
        (tmp_path / name).write_text(tomli_w.dumps(plant(*flows, **rest)), "utf-8")
        return tmp_path / name

    return save


@pytest.fixture
def works(saved, material, co2, output):
    """600 kg from the mill go 2:1 to pulp and bark. Half the pulp and 50 kg more go to a box."""
    return saved(
        co2(600, process="mill"),
        material("pulp", 100),
        co2(50),
        co2(30, stage="distribution"),
        outputs=[output("mill", "pulp", 200), output("mill", "bark", 100), output("p", NAME, 10)],
    )


def test_uncertainty_adds_to_the_result(run_cfp, saved, co2):
    study = saved(co2(100, uncertainty="19.6%"))
    result = run_cfp("uncertainty", study, "--json", "--draws", 50_000, "--seed", 3).json
    spread = result["uncertainty"]
    assert (result["total"], spread["draws"], spread["seed"]) == (100, 50_000, 3)
    assert (spread["mean"], spread["sd"]) == pytest.approx((100, 10), abs=0.2)
    assert [(driver["kind"], driver["share"]) for driver in spread["drivers"]] == [("amount", 1)]
    assert result["sensitivity"]["swings"][0]["high"] == pytest.approx(10)


@pytest.mark.parametrize(("lang", "said"), [("en", "95% interval"), ("zh", "95% 区间")])
def test_uncertainty_in_the_terminal(run_cfp, works, lang, said):
    run = run_cfp("uncertainty", works, "--product", NAME, "--lang", lang)
    assert (run.code, run.err) == (0, "")
    assert said in run.out
    assert NAME in run.out


def test_the_terminal_warns_of_loops_and_copes_with_no_spread(run_cfp, saved, material, co2):
    looped = run_cfp("uncertainty", saved(co2(1), material("goods", 950))).out
    assert "had no footprint" in " ".join(looped.split())
    assert "10% more" in looped
    assert "No input is uncertain" in run_cfp("uncertainty", saved(co2(0))).out


def test_compare_two_files(run_cfp, saved, co2):
    a, b = saved(co2(100), name="a.toml"), saved(co2(50), name="b.toml", study={"gwp": "AR5"})
    result = run_cfp("compare", a, b, "--json").json
    assert (result["difference"], result["comparable"]) == (-50, False)
    assert result["uncertainty"]["probability_lower"] == 1
    shown = run_cfp("compare", a, b).out
    assert shown.index("these differ: GWP set") < shown.index("B − A = -50 (-50%)")
    assert "> 99.9%" in shown
    assert "相等" in run_cfp("compare", a, a, "--lang", "zh").out


def test_compare_two_products_of_one_file(run_cfp, works):
    picked = ("--product-a", "bark", "--product-b", NAME)
    assert run_cfp("compare", works, works, *picked, "--json").json["difference"] == pytest.approx(
        26
    )


def test_all_as_json(run_cfp, works):
    results = run_cfp("calc", works, "--all", "--json").json
    assert {r["product"]: r["total"] for r in results} == pytest.approx(
        {"pulp": 2, "bark": 2, NAME: 28}
    )


def test_all_as_a_table_that_adds_up(run_cfp, works):
    shown = run_cfp("calc", works, "--all").out
    assert NAME in shown
    assert shown.count(" 680") == 2
    assert "adds up to the plant's total" in shown


def test_a_total_that_does_not_add_up_is_said(run_cfp, saved, material, co2, output):
    outputs = [output("p", "goods"), output("q", "steam")]
    study = saved(co2(9, process="q"), material("steam", 500, kind="avoided"), outputs=outputs)
    assert "The two totals differ" in run_cfp("calc", study, "--all").out


def test_all_as_csv(run_cfp, works, tmp_path):
    assert run_cfp("calc", works, "--all", "-o", tmp_path / "all.csv").code == 0
    rows = list(csv.DictReader(io.StringIO((tmp_path / "all.csv").read_text("utf-8-sig"))))
    assert [row["Product"] for row in rows] == ["pulp", "bark", f"'{NAME}"]
    assert float(rows[2]["Distribution (kgCO2e)"]) == pytest.approx(3)
    carried = [float(row["Carried out in the period (kgCO2e)"]) for row in rows]
    assert carried == pytest.approx([200, 200, 280])


def test_all_as_a_workbook(run_cfp, works, tmp_path):
    file = tmp_path / "all.xlsx"
    assert run_cfp("calc", works, "--all", "-o", file, "--lang", "zh").code == 0
    rows = CalamineWorkbook.from_path(file).get_sheet_by_index(0).to_python()
    assert (rows[0][0], rows[3][0], rows[3][3]) == ("产品", NAME, pytest.approx(28))
    assert [rows[5][1], rows[6][1]] == pytest.approx([680, 680])
    assert b"<f>" not in zipfile.ZipFile(file).read("xl/worksheets/sheet1.xml")


def test_files_are_replaced_only_by_force_and_inputs_never(run_cfp, works, tmp_path):
    table, own = tmp_path / "all.csv", tmp_path / "own.csv"
    table.write_text("mine")
    assert run_cfp("calc", works, "--all", "-o", table).code == 2
    assert table.read_text() == "mine"
    assert run_cfp("calc", works, "--all", "-o", table, "--force").code == 0
    own.write_text("name,value,unit,source\nink,1,kgCO2e/kg,made up\n")
    assert run_cfp("calc", works, "--all", "--factors", own, "-o", own, "--force").code == 2
    assert "ink" in own.read_text()


@pytest.mark.parametrize(
    "options",
    [
        ("--all", "--product", "pulp"),
        ("-o", "all.csv"),
        ("--all", "--json", "-o", "all.csv"),
        ("--all", "-o", "all.pdf"),
    ],
)
def test_options_that_do_not_fit_are_refused(run_cfp, works, options, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run = run_cfp("calc", works, *options)
    assert (run.code, run.out) == (2, "")
    assert list(tmp_path.iterdir()) == [works]


def test_a_refusal_comes_before_any_json(run_cfp, saved, co2, output):
    outputs = [output("p", "goods"), output("q", "boxes", unit="pcs")]
    study = saved(co2(1), outputs=outputs, study={"product": "boxes", "declared_unit": "1 kg"})
    run = run_cfp("calc", study, "--all", "--json")
    assert (run.code, run.out) == (2, "")


@pytest.mark.parametrize(("recycled", "needs_numpy"), [(None, False), (500, True)])
def test_calc_loads_numpy_only_for_a_loop(saved, material, co2, recycled, needs_numpy):
    study = saved(co2(1), *([material("goods", recycled)] if recycled else []))
    call = [sys.executable, "-X", "importtime", "-m", "cfp", "calc", study, "--json"]
    run = subprocess.run(call, capture_output=True, encoding="utf-8", check=True)
    assert ("numpy.linalg" in run.stderr) == needs_numpy
