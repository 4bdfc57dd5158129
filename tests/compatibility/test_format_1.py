"""Studies saved in format 1 open whole. The files in format-1 are never rewritten.

Their results are a record. Each sector's own tests confirm the same totals by arithmetic.
"""

import json
import tomllib
from pathlib import Path

import pytest

import cfp

SAVED = Path(__file__).with_name("format-1")
VIEWS = ("stages", "processes", "gases", "origins", "separate")


@pytest.mark.parametrize("suffix", [".toml", ".xlsx"])
def test_a_saved_study_opens_whole_with_its_result(standard, suffix):
    study = cfp.load(SAVED / f"{standard}{suffix}")
    written = tomllib.loads((SAVED / f"{standard}.toml").read_text("utf-8"))
    assert not study.findings
    for name, rows in written.items():
        if isinstance(rows, list):
            for row, cells in zip(study.tables[name], rows, strict=True):
                assert all(getattr(row, column) is not None for column in cells)
    assert study == cfp.load(SAVED / f"{standard}.toml")
    result = cfp.to_json(cfp.calculate(study))
    recorded = json.loads((SAVED / f"{standard}.json").read_text("utf-8"))
    assert recorded.keys() <= result.keys()
    assert recorded["lines"][0].keys() <= result["lines"][0].keys()
    assert result["total"] == pytest.approx(recorded["total"], rel=1e-9)
    for view in VIEWS:
        figures = {key: result[view][key] for key in recorded[view]}
        assert figures == pytest.approx(recorded[view], rel=1e-9)


@pytest.mark.parametrize("file", ["plant.toml", "plant.xlsx", "pack.zip"])
def test_a_study_with_the_columns_of_release_1_1_opens_whole(file):
    study = cfp.load(SAVED / "since-1.1" / file)
    written = tomllib.loads((SAVED / "since-1.1/plant.toml").read_text("utf-8"))
    saved = study.to_dict()
    assert written.pop("study").keys() <= saved["study"].keys()
    for name in written.keys() - {"format"}:
        for row, cells in zip(saved[name], written[name], strict=True):
            assert cells.keys() <= row.keys()
    steel = 11 * (0.75 * 2000 + 0.25 * 2400)
    fluting, tools, power, freight = 200 * 1.04, 5000 * 0.2, (100 - 10) * 600, 3000 * 0.1
    total = (steel + fluting + tools + power + freight) / 10
    assert cfp.calculate(study).total == pytest.approx(total, rel=1e-9)
    (nesting,) = cfp.measures(study).ranked
    assert nesting.saving == pytest.approx(0.05 * (steel + freight) / 10)


@pytest.mark.parametrize(
    ("file", "total"),
    [
        ("carton.toml", (1000 * 0.5 * 0.2 * 1.5 + 10 * 2 + 100 * 0.6 + 0.1 * 200 * 0.1) / 1000),
        ("fabric.toml", 1050 * 4 / 1000),
    ],
)
def test_a_study_with_a_sectors_columns_of_release_1_1_opens_whole(file, total):
    path = SAVED / "since-1.1" / file
    study, written = cfp.load(path), tomllib.loads(path.read_text("utf-8"))
    saved = study.to_dict()
    assert written.pop("study").keys() <= saved["study"].keys()
    for name in written.keys() - {"format"}:
        for row, cells in zip(saved[name], written[name], strict=True):
            assert cells.keys() <= row.keys()
    assert cfp.calculate(study).total == pytest.approx(total, rel=1e-9)
