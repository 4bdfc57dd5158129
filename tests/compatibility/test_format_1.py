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
