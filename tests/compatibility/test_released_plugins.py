"""A released plugin keeps every name of its own that the core took later."""

import sys
import types

import attrs
import pytest
from importlib_metadata import EntryPoint

import cfp
from cfp.builtin.conformance.files import template_faults
from cfp.builtin.iso14067.hooks import cfp_declare_standard as core_standard
from cfp.builtin.studies import name_lookup
from cfp.extension import columns_of, find_standard
from cfp.model.tables.factors import FactorRow
from cfp.model.taken_names import taken_names
from cfp.plugins import discovery
from cfp.plugins.entry_points import SECTORS, declared
from cfp.sector import (
    Flow,
    Row,
    Settings,
    Standard,
    Table,
    Text,
    TextCell,
    column,
    hookimpl,
    setting_facts,
)

CORE = core_standard()
OWN = "the plugin's own"
# 11 t of steel at 2 t/t, 100 MWh at 0.6 t/MWh and 11 t over 100 km at 0.1 kg/tkm, for 10 t.
TOTAL = (11 * 2000 + 100 * 600 + 11 * 100 * 0.1) / 10
ROWS = {
    "outputs": [{"process": "p", "product": "bracket", "amount": 10, "unit": "t"}],
    "flows": [
        {"process": "p", "kind": "material", "name": "steel", "amount": 11, "unit": "t"},
        {"process": "p", "kind": "electricity", "name": "power", "amount": 100, "unit": "MWh"},
    ],
    "transport": [
        {
            "process": "p",
            "name": "haul",
            "amount": 11,
            "unit": "t",
            "distance": "100 km",
            "factor": "0.1 kgCO2e/tkm",
        }
    ],
    "factors": [
        {"name": "steel", "value": 2, "unit": "tCO2e/t", "source": "made up"},
        {"name": "power", "value": 0.6, "unit": "kgCO2e/kWh", "source": "made up"},
    ],
}


def later_columns(row_class):
    """`defaults_edition` is cfp's record of the file itself, as `format` is."""
    columns = columns_of(row_class).items()
    return {n: c for n, c in columns if c.since >= 2 and n != "defaults_edition"}


def subclass(base, columns):
    """As release 1.1 let a plugin declare it, with columns by their English and Chinese names."""
    fields = {name: column(TextCell(), zh, "Its own.", "自有。") for name, zh in columns.items()}
    return attrs.make_class(base.__name__, fields, (base,), frozen=True, slots=True)


def study_data(own_cells):
    tables = {name: [row | own_cells.get(name, {}) for row in rows] for name, rows in ROWS.items()}
    settings = {"standard": "glass", "period": "2024", "declared_unit": "1 t"}
    return {"study": settings | own_cells.get("study", {}), **tables}


@pytest.fixture
def install(monkeypatch):
    def installed(*tables, samples=CORE.samples):
        standard = Standard(
            id="glass",
            title=Text("Glass", "玻璃"),
            reference="G 1",
            samples=samples,
            tables=tables,
        )
        module = types.ModuleType("cfp_glass")
        module.cfp_declare_standard = hookimpl(lambda: standard)
        monkeypatch.setitem(sys.modules, "cfp_glass", module)
        points = {**declared(SECTORS), "glass": [EntryPoint("glass", "cfp_glass", SECTORS)]}
        monkeypatch.setattr(discovery, "declared", lambda group: points)
        discovery._load.cache_clear()

    yield installed
    discovery._load.cache_clear()


def outcome(study, folder):
    footprint = cfp.calculate(study)
    cfp.write_report(study, folder / "report.html")
    return cfp.to_json(footprint)


@pytest.mark.parametrize("stated", [1, 2])
def test_the_core_reads_no_column_of_a_plugin_as_its_own(install, tmp_path, stated):
    older = [rows for rows in CORE.tables if rows.table.since < 2]
    names = {rows.table.name: list(later_columns(rows)) for rows in older}
    assert "concentration" in names["flows"]

    def result(prefix):
        install(
            *(
                subclass(rows, {prefix + n: f"自有{n}" for n in names[rows.table.name]})
                for rows in older
            )
        )
        cells = {table: {prefix + name: OWN for name in own} for table, own in names.items()}
        study = cfp.build({"format": stated, **study_data(cells)})
        (folder := tmp_path / f"{prefix}files").mkdir()
        cfp.save(study, folder / "saved.xlsx", lang="zh")
        for opened in (study, cfp.load(folder / "saved.xlsx"), cfp.build(study.to_dict())):
            for table, rows in {"study": [opened.settings], **opened.tables}.items():
                assert all(getattr(row, name) == OWN for row in rows for name in cells[table])
        return outcome(study, folder)

    taken, apart = result(""), result("own_")
    assert taken["total"] == pytest.approx(TOTAL)
    assert taken == apart


def test_every_later_column_is_blank_for_the_core_and_kept_for_the_plugin():
    core_code = compile("getattr(row, name)", name_lookup.__file__, "eval")
    for base in CORE.tables:
        required = dict.fromkeys(n for n, c in columns_of(base).items() if c.required)
        for name, later in later_columns(base).items():
            row = subclass(base, {name: "自有"})(**required | {name: OWN})
            assert eval(core_code, {"row": row, "name": name}) == later.default
            assert getattr(attrs.evolve(row, note="copied"), name) == OWN
            assert row != attrs.evolve(row, **{name: "another"})


def test_a_plugins_property_and_constant_outlive_a_later_column():
    @attrs.frozen(kw_only=True)
    class Liquor(Flow):
        packaging = "drum"

        @property
        def concentration(self):
            return self.amount / 100

    row = Liquor(process="p", kind="material", name="lye", amount=32, unit=None)
    assert (row.concentration, row.packaging) == (0.32, "drum")
    assert "concentration" not in columns_of(Liquor)


def test_a_column_that_is_declared_again_for_format_2_stays_the_cores():
    @attrs.frozen(kw_only=True)
    class Again(FactorRow):
        leaves_out: str | None = column(TextCell(), "未计入", "Gaps.", "缺项。", since=2)

    assert Again.__getattribute__ is object.__getattribute__


def test_a_plugin_keeps_the_chinese_names_of_its_columns(install, tmp_path):
    later = later_columns(Flow)
    install(subclass(Flow, {f"own_{name}": one.zh for name, one in later.items()}))
    study = cfp.build({"format": 2, **study_data({"flows": {c.zh: OWN for c in later.values()}})})
    cfp.save(study, tmp_path / "saved.xlsx", lang="zh")
    again = cfp.load(tmp_path / "saved.xlsx")
    assert all(getattr(again.rows(Flow)[0], f"own_{name}") == OWN for name in later)
    assert cfp.calculate(again).total == pytest.approx(TOTAL)


@pytest.mark.parametrize("shared", ["name", "title"])
@pytest.mark.parametrize(
    "later", [rows.table for rows in CORE.tables if rows.table.since >= 2], ids=lambda t: t.name
)
def test_a_plugin_keeps_its_table(install, tmp_path, later, shared):
    name, zh = (later.name, "自有") if shared == "name" else ("own", later.zh)

    @attrs.frozen(kw_only=True)
    class Own(Row):
        table = Table(name, zh, Text("Its own.", "自有。"))
        height: str = column(TextCell(), "高", "Height.", "高。")

    install(Own)
    study = cfp.build({"format": 2, **study_data({}), zh: [{"height": "tall"}]})
    cfp.save(study, tmp_path / "saved.xlsx", lang="zh")
    again = cfp.load(tmp_path / "saved.xlsx")
    assert [row.height for row in again.rows(Own)] == ["tall"]
    assert outcome(again, tmp_path)["total"] == pytest.approx(TOTAL)


def test_the_core_reads_every_column_that_a_shipped_sector_shares_with_it(standard):
    assert not any(map(taken_names, find_standard(standard).tables))


def test_a_plugin_prints_its_own_key_through_the_core():
    settings = subclass(Settings, {"size": "成品尺寸"})(standard="glass", size="A5")
    ((_, printed),) = setting_facts(settings, "size").items
    assert str(printed) == "A5"


def test_a_note_that_only_a_chinese_name_earns_does_not_fail_conformance(install, tmp_path):
    (samples := tmp_path / "samples").mkdir()
    study = """
        outputs = [{process = "p", product = "pane", amount = %s, unit = "t"}]
        flows = [{process = "p", kind = "fuel", name = "off-road diesel", amount = %s, unit = "t"}]
        study = {standard = "glass", period = "2024"}
    """
    (samples / "example.toml").write_text(study % (100, 1))
    (samples / "starter.toml").write_text(study % ('""', '""'))
    (samples / "glossary.toml").write_text('"off-road diesel" = "叉车柴油"', "utf-8")
    install(samples=samples)
    assert list(template_faults(find_standard("glass"), tmp_path)) == []
