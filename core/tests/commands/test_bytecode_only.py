"""The public names can be imported where only bytecode is shipped, as in a packed executable."""

import importlib
import importlib.util
import py_compile
import sys

import pytest


@pytest.mark.parametrize("name", ["sector", "extension"])
@pytest.mark.filterwarnings("ignore:cfp.sector.* is deprecated:DeprecationWarning")
def test_public_names_need_no_source_file(name, tmp_path, monkeypatch):
    original = importlib.import_module(f"cfp.{name}")
    bytecode = py_compile.compile(original.__file__, str(tmp_path / f"{name}.pyc"), doraise=True)
    spec = importlib.util.spec_from_file_location(f"packed_{name}", bytecode)
    packed = importlib.util.module_from_spec(spec)
    monkeypatch.setitem(sys.modules, spec.name, packed)
    spec.loader.exec_module(packed)

    for public_name in original.__all__:
        assert getattr(packed, public_name) is getattr(original, public_name)
    assert not hasattr(packed, "no_such_name")
