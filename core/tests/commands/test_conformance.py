import shutil
import tomllib

import attrs
import pytest

from cfp.base.translations import words
from cfp.builtin.conformance.keys import key_faults
from cfp.builtin.conformance.words import is_complete
from cfp.plugins.discovery import find_plugin
from cfp.testing import check_standard

CATALOGUE = {
    f"{file.stem}.{key}": entry
    for file in words.folder.glob("*.toml")
    for key, entry in tomllib.loads(file.read_text("utf-8")).items()
}


def test_the_core_s_own_standard_conforms():
    check_standard("iso14067")


def test_each_shortfall_is_named(tmp_path, monkeypatch):
    plugin = find_plugin("iso14067")
    shutil.copytree(plugin.standard.samples, tmp_path / "samples")
    example = tmp_path / "samples/example.toml"
    example.write_text(example.read_text("utf-8").replace("0.002 kgCO2e", "2 kgCO2e"), "utf-8")
    for name, text in {
        "data/d.csv": "value,source\n1,\n",
        "words/w.toml": 'x = {en = "x"}',
    }.items():
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).write_text(text)
    flawed = attrs.evolve(plugin.standard, samples=tmp_path / "samples")
    monkeypatch.setattr(plugin, "standard", flawed)
    with pytest.raises(
        AssertionError, match=r"(?s)x needs both.*row 2, has no source.*error-level"
    ):
        check_standard("iso14067")


def test_the_core_s_words_are_complete_in_both_languages():
    assert [key for key, entry in CATALOGUE.items() if not is_complete(entry)] == []


def test_each_key_that_the_code_names_exists():
    assert list(key_faults("cfp")) == []


def test_a_misspelt_key_is_named_though_no_example_reaches_it(tmp_path, monkeypatch):
    (tmp_path / "w.toml").write_text('too_hot = {en = "{degrees} is too hot", zh = "{degrees}"}')
    (tmp_path / "kiln_words.py").write_text(
        "from pathlib import Path\n"
        "from cfp.sector import Translations\n"
        "said = Translations(Path(__file__).parent)\n"
        "def never(hot):\n"
        "    said.finding('r', 'note', 'w.to_hot', degrees=1)\n"
        "    said.refusal('w.too_hot' if hot else 'w.cold', degree=1)\n"
        "    said(f'w.too_{hot}'), said(f'w.so_{hot}')\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    assert [fault.removeprefix("kiln_words, line ")[:40] for fault in key_faults("kiln_words")] == [
        "5: the words have no key w.to_hot. Did y",
        "6: w.too_hot needs a value for {degrees}",
        "6: the words have no key w.cold.",
        "7: the words have no key like f'w.so_{ho",
    ]


@pytest.mark.parametrize("name", ["iso14067", "cfp-app", "import", "2x", "a b", "../up", "玻璃"])
def test_a_new_plugin_needs_a_free_and_plain_name(run_cfp, tmp_path, name):
    assert run_cfp("new-plugin", name, "--in", tmp_path).code == 2
    assert list(tmp_path.iterdir()) == []


def test_a_new_plugin_is_never_written_over(run_cfp, tmp_path):
    assert run_cfp("new-plugin", "flat-glass", "--in", tmp_path).code == 0
    hooks = tmp_path / "cfp_flat_glass/src/cfp_flat_glass/hooks.py"
    hooks.write_text("mine")
    assert run_cfp("new-plugin", "flat-glass", "--in", tmp_path).code == 2
    assert hooks.read_text() == "mine"
