"""An evidence pack gives the same result on a machine that has only the core and the sector."""

import json
import subprocess
import sys

import pytest

import cfp

VERIFIER = """
import json, sys
import importlib_metadata

installed = importlib_metadata.entry_points()
wanted = [p for p in installed if p.value.startswith(("cfp.", "cfp_carton."))]
importlib_metadata.entry_points = lambda: importlib_metadata.EntryPoints(wanted)

import cfp

footprint = cfp.calculate(cfp.load(sys.argv[1]))
assert "cfp_factors" not in sys.modules
used = [part.line.factor for part in footprint.lines]
print(json.dumps([cfp.to_json(footprint), [(f.tier, f.provenance, str(f.credit)) for f in used]]))
"""


def test_a_pack_needs_no_factor_pack_and_leaves_nothing_behind(examples, tmp_path, monkeypatch):
    study = cfp.with_factor(examples["carton", "en"], "Glue", "Glue [tw-polypropylene-pp]")
    cfp.save(study, tmp_path / "plant.xlsx", lang="zh")
    here = cfp.write_report(cfp.load(tmp_path / "plant.xlsx"), tmp_path / "pack.zip", draws=100)
    (tmp_path / "plant.xlsx").unlink()
    (tmp_path / "temporary").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "temporary"))
    command = [sys.executable, "-c", VERIFIER, tmp_path / "pack.zip"]
    result, factors = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert result["total"] == pytest.approx(here.total, rel=1e-12)
    assert result["lines"] == cfp.to_json(here)["lines"]
    own = [part.line.factor for part in here.lines]
    assert factors == [[f.tier, f.provenance, str(f.credit)] for f in own]
    assert any(provenance == "pack" and credit for _, provenance, credit in factors)
    assert not list((tmp_path / "temporary").iterdir())
