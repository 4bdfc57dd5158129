"""Some tools take no pattern for the plugins. No plugin may be missing from their lists."""

import re
import tomllib

import pytest
from tests import bundled

TOOLS = tomllib.loads((bundled.ROOT / "pyproject.toml").read_text("utf-8"))["tool"]


@pytest.mark.parametrize("package", [plugin.name for plugin in bundled.PLUGINS])
def test_a_plugin_is_in_the_wheel_and_under_each_import_contract(package):
    wheel = TOOLS["hatch"]["build"]["targets"]["wheel"]["packages"]
    assert f"plugins/{package}/src/{package}" in wheel
    assert package in TOOLS["importlinter"]["root_packages"]
    for contract in TOOLS["importlinter"]["contracts"]:
        for key in ("modules", "source_modules", "forbidden_modules"):
            modules = contract.get(key, [])
            if any(module.startswith("cfp_") for module in modules):
                assert package in modules, contract["name"]


@pytest.mark.parametrize("standard", bundled.standard_ids())
def test_tox_tries_a_standard_with_nothing_else_installed(standard):
    tox = (bundled.ROOT / "tox.ini").read_text("utf-8")
    lists = re.findall(r"alone-\{(.*?)\}", tox)
    assert lists
    assert all(standard in names.split(",") for names in lists)
    assert f"{standard}: SECTOR = {standard}" in tox
