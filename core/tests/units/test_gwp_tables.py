"""cfp reads the package's file of potentials, which must say what the package's code says."""

import importlib.util

import globalwarmingpotentials

from cfp.units.gwp_tables import gwp_tables


def test_the_file_has_the_tables_of_the_package():
    assert gwp_tables() is not globalwarmingpotentials.data
    assert gwp_tables() == globalwarmingpotentials.data


def test_without_the_file_the_package_is_imported(monkeypatch, tmp_path):
    elsewhere = importlib.util.spec_from_file_location("elsewhere", tmp_path / "__init__.py")
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: elsewhere)
    assert gwp_tables.__wrapped__() is globalwarmingpotentials.data
