"""A third party's faults are named in one line, and harm no other standard."""

import pytest

DECLARATION = """
from pathlib import Path
from cfp.sector import *

@hookimpl
def cfp_declare_standard():
    return Standard(id="glass", title=Text("Glass", "玻璃"), reference="G 1", samples=Path("."))
"""


def hook(name, body):
    return f"{DECLARATION}\n@hookimpl\ndef {name}():\n    {body}\n"


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("import missing_module", "missing_module"),
        ("raise SystemExit(3)", "cannot be loaded"),
        ("", "does not declare"),
        (DECLARATION + "def cfp_check(): pass", "cfp_check lacks @hookimpl"),
        (hook("cfp_check", "Assessment('period', 'ok')"), "in cfp_check: the verdict 'ok' is not"),
        (hook("cfp_define_boundry", "pass"), "cfp_define_boundry"),
        (hook("cfp_characterize", "1 / 0"), "failed in cfp_characterize: ZeroDivisionError"),
        (hook("cfp_define_boundary", "return 5"), "wrong answer to cfp_define_boundary"),
        (
            hook(
                "cfp_allocate",
                "return Allocation(process='p', method='mass', shares={'a': 1, 'b': 1})",
            ),
            "wrong answer to cfp_allocate",
        ),
    ],
)
def test_a_faulty_plugin_is_named_in_one_line(site, source, words):
    site.install("cfp-glass", "glass", source)
    done = site.calc("glass")
    assert done.returncode == 2
    (line,) = done.stderr.splitlines()
    assert "cfp-glass 2.0" in line
    assert words in line


def test_a_broken_plugin_harms_no_other(site):
    site.install("cfp-glass", "glass", "1 / 0")
    done = site.calc("iso14067")
    assert (done.returncode, done.stderr) == (0, "")
    listed = site.run("standards")
    assert "iso14067" in listed.stdout
    assert "cfp-glass" in listed.stderr


def test_an_id_in_use_names_both_packages(site):
    site.install("cfp-glass", "glass", DECLARATION)
    site.install("other-glass", "glass", DECLARATION)
    assert "cfp-glass, other-glass" in site.calc("glass").stderr


def test_the_bundle_beside_a_separate_package_is_said_and_still_works(site, tmp_path):
    site.install("cfp-glass", "glass", DECLARATION)
    site.install("cfp-all", "glass", DECLARATION, module="cfp_glass")
    # This stand-in hides the real bundle, so the core's own entry points need a distribution.
    core = tmp_path / "cfp_core-2.0.dist-info"
    core.mkdir()
    (core / "METADATA").write_text("Metadata-Version: 2.1\nName: cfp-core\nVersion: 2.0\n")
    (core / "entry_points.txt").write_text(
        "[cfp]\niso14067 = cfp.builtin.iso14067.hooks\n"
        "[cfp.extensions]\nresults = cfp.builtin.calc_and_check.hooks\n"
    )
    done = site.calc("glass")
    assert done.returncode == 0
    assert "pip uninstall cfp-all cfp-glass" in done.stderr


def test_debug_shows_the_traceback(site, tmp_path):
    site.install("cfp-glass", "glass", hook("cfp_characterize", "1 / 0"))
    assert "--debug" in site.calc("glass").stderr
    shown = site.run("calc", tmp_path / "study.toml", "--debug").stderr
    assert "Traceback" in shown
    assert "cfp_glass.py" in shown


def test_a_fault_of_the_core_is_not_blamed_on_the_plugin(site):
    source = DECLARATION + (
        "import cfp.builtin.iso14067.hooks as core\n"
        "core.allocate = lambda *_: {}['x']\n"
        "@hookimpl(wrapper=True)\n"
        "def cfp_allocate():\n"
        "    return (yield)\n"
    )
    site.install("cfp-glass", "glass", source)
    done = site.calc("glass")
    assert done.returncode == 3
    (line,) = done.stderr.splitlines()
    assert "KeyError" in line
    assert "glass" not in line


def test_a_lack_of_memory_is_not_blamed_on_the_plugin(site):
    site.install("cfp-glass", "glass", hook("cfp_characterize", "raise MemoryError"))
    done = site.calc("glass")
    assert done.returncode == 2
    assert done.stderr.startswith("There is not enough memory")


def test_what_filled_the_memory_is_let_go_before_the_message_needs_room(site):
    body = (
        "import sys, weakref; parsed = type('Parsed', (), {})(); parsed.parent = parsed; "
        "weakref.finalize(parsed, print, 'freed', file=sys.stderr); raise MemoryError"
    )
    site.install("cfp-glass", "glass", hook("cfp_characterize", body))
    assert site.calc("glass").stderr.startswith("freed\nThere is not enough memory")


def test_an_unknown_category_warns(site):
    body = (
        "ledger = Ledger(study, library); row = study.rows(Flow)[0]; "
        "factor = Factor.of(1, 'kgCO2/kg', 's', 'k'); "
        "ledger.add(row, 'x', row.quantity, [factor], category='proces'); "
        "return ledger.inventory()"
    )
    source = hook("cfp_collect_inventory", body).replace(
        "inventory():", "inventory(study, library):"
    )
    site.install("cfp-glass", "glass", source)
    done = site.calc("glass")
    assert done.returncode == 0
    assert "'proces' is not one of material" in done.stderr


def test_a_plugin_keeps_a_table_whose_name_the_core_took_later(site, tmp_path):
    table = """
import attrs

@attrs.frozen(kw_only=True)
class Sizes(Row):
    table = Table("measures", "尺寸", Text("Sizes.", "尺寸。"))
    height: str = column(TextCell(), "高", "Height.", "高。")
"""
    source = DECLARATION.replace('Path(".")', 'Path("."), tables=(Sizes,)') + table
    site.install("cfp-glass", "glass", source)
    site.calc("glass")
    study = tmp_path / "study.toml"
    study.write_text('measures = [{height = "tall"}]' + study.read_text())
    for command in ("calc", "measures"):
        assert site.run(command, study).returncode == 0
