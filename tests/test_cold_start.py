"""Importing is most of a small study's time, so nothing is loaded without occasion."""

import json
import subprocess
import sys

import pytest

import cfp
import cfp.extension
import cfp.sector

STANDARDS = ["iso14067", "aluminium", "carton", "fabric", "paper"]

NOT_FOR_A_PLAIN_STUDY = (
    "cfp.api.result_json",
    "cfp.builtin.analysis.api",
    "cfp.builtin.iso14067.measures",
    "cfp.builtin.iso14067.report.sections",
    "cfp.builtin.iso14067.settlement.bills",
    "cfp.builtin.iso14067.settlement.deductions",
    "cfp.builtin.matching",
    "cfp.builtin.rendering",
    "cfp.builtin.spreadsheets",
    "cfp.builtin.studies.toml_faults",
    "cfp_app",
    "cfp_cbam",
    "cfp_import",
    "email",
    "globalwarmingpotentials",
    "jinja2",
    "numpy",
    "pint",
    "xlsxwriter",
)


def loaded_by(code, *packages):
    """Which modules of these packages this code loads in a new process."""
    # What importlib_metadata brings with it differs between its releases.
    script = f"""
import importlib_metadata, json, sys
before = set(sys.modules)
{code}
print(json.dumps(sorted(set(sys.modules) - before)))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    modules = json.loads(done.stdout.splitlines()[-1])
    prefixes = tuple(f"{package}." for package in packages)
    return [module for module in modules if f"{module}.".startswith(prefixes)]


def command(*arguments):
    return f"""
from cfp.__main__ import main
sys.argv = {["cfp", *arguments]!r}
try:
    main()
except SystemExit as exit:
    assert not exit.code
"""


def test_importing_cfp_loads_no_library():
    assert loaded_by("import cfp", "attrs", "click", "pluggy", "cfp.base") == []


def test_the_version_needs_no_model():
    assert loaded_by(command("--version"), "cfp.model.study", "pluggy", "email") == []


@pytest.mark.parametrize("module", ["cfp.sector", "cfp.extension"])
def test_a_public_name_brings_only_what_it_needs(module):
    assert loaded_by(f"from {module} import hookimpl", "cfp.builtin", "cfp.engine") == []


@pytest.mark.parametrize("standard", STANDARDS)
def test_an_example_is_calculated_without_what_it_has_no_use_for(standard, tmp_path):
    study = tmp_path / "study.toml"
    cfp.new(standard, study, example=True)
    assert loaded_by(command("calc", str(study)), *NOT_FOR_A_PLAIN_STUDY) == []


@pytest.mark.parametrize("module", [cfp.sector, cfp.extension])
def test_names_that_are_not_yet_imported_are_listed(module):
    renamed = getattr(module, "_RENAMED", {}).keys()
    code = f"import {module.__name__} as module; print(*dir(module))"
    listed = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert set(module.__all__) - set(listed) == set(renamed)
    with pytest.raises(AttributeError, match="no attribute 'Nothing'"):
        module.Nothing  # noqa: B018
