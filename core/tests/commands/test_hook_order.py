"""A standard is asked before the core, whichever of pluggy's options its hooks have."""

import sys
import types
from pathlib import Path

import attrs
import pytest
from importlib_metadata import EntryPoint

import cfp
from cfp.plugins import discovery
from cfp.plugins.entry_points import SECTORS, declared
from cfp.sector import Allocation, Finding, Inventory, Standard, Text, hookimpl

GLASS = Standard(id="glass", title=Text("Glass", "玻璃"), reference="G 1", samples=Path())
STUDY = {
    "study": {"standard": "glass", "product": "a"},
    "outputs": [{"process": "p", "product": name, "amount": 1, "unit": "kg"} for name in "ab"],
    "flows": [{"process": "p", "kind": "emission", "name": "CO2", "amount": 8, "unit": "kg"}],
}


@pytest.fixture
def install(monkeypatch):
    def install_hooks(**hooks):
        module = types.ModuleType("cfp_glass")
        vars(module).update(hooks)
        monkeypatch.setitem(sys.modules, "cfp_glass", module)
        points = {**declared(SECTORS), "glass": [EntryPoint("glass", "cfp_glass", SECTORS)]}
        monkeypatch.setattr(discovery, "declared", lambda group: points)
        discovery._load.cache_clear()
        return discovery.find_plugin("glass")

    yield install_hooks
    discovery._load.cache_clear()


@pytest.mark.parametrize("options", [{}, {"tryfirst": True}, {"trylast": True}])
def test_its_answer_wins_and_is_listed_after_the_cores(install, options):
    marked = hookimpl(**options)
    quarter = Allocation(process="p", method="share", shares={"a": 0.25, "b": 0.75})
    inventory = Inventory(findings=(Finding("period", "note", "From the sector."),))
    plugin = install(
        cfp_declare_standard=marked(lambda: GLASS),
        cfp_allocate=marked(lambda: quarter),
        cfp_collect_inventory=marked(lambda: inventory),
    )
    study = cfp.build(STUDY)
    # The core would go by mass, and give half.
    assert cfp.calculate(study).total == pytest.approx(8 * 0.25)
    library = plugin.library_for(study)
    answers = plugin.every("cfp_collect_inventory", Inventory, study=study, library=library)
    assert [answer is inventory for answer in answers] == [False, True]


@pytest.mark.parametrize(
    "answers",
    [lambda core: [GLASS, core], lambda core: [core, GLASS], lambda core: [GLASS]],
    ids=["first", "last", "alone"],
)
def test_a_wrapper_may_declare_the_standard(install, answers):
    @hookimpl(wrapper=True)
    def declare():
        [core] = yield
        return answers(core)

    install(cfp_declare_standard=declare)
    footprint = cfp.calculate(cfp.build(STUDY))
    assert (footprint.study.standard.id, footprint.total) == ("glass", pytest.approx(8 / 2))


def test_another_id_is_still_refused(install):
    misnamed = attrs.evolve(GLASS, id="glas")
    with pytest.raises(cfp.StudyError, match="does not declare"):
        install(cfp_declare_standard=hookimpl(trylast=True)(lambda: misnamed))
