"""Made-up archives in JSON-LD and ILCD. AR6 gives 29.8 for fossil CH4, 27 for other CH4."""

import json
import sys
import zipfile

import numpy as np
import pytest

import cfp
from cfp_import.databases import archive, solving
from cfp_import.databases.gases import emitted_gas
from cfp_import.databases.model import DatasetFlow

CO2, CH4 = "Carbon dioxide, fossil", "Methane, fossil"
QUANTITIES = {"kg": "Mass", "t": "Mass", "MJ": "Energy", "kWh": "Energy", "m3": "Volume"}


def exchange(name, amount, unit="kg", **more):
    return {"name": name, "amount": amount, "unit": unit, "kind": "PRODUCT_FLOW", **more}


def makes(name, amount=1, unit="kg", **more):
    return exchange(name, amount, unit, reference=True, **more)


def uses(name, amount, unit="kg", **more):
    return exchange(name, amount, unit, input=True, **more)


def emits(name, amount, unit="kg", **more):
    return exchange(name, amount, unit, kind="ELEMENTARY_FLOW", **more)


def shares(method, **values):
    kind = f"{method}_ALLOCATION"
    return [{"allocationType": kind, "product": {"@id": k}, "value": v} for k, v in values.items()]


def json_ld(processes, version=2, **more):
    """Processes by name, each a list of exchanges. `more` has further keys for each, by name."""
    keys = ("isInput", "isQuantitativeReference", "isAvoidedProduct", "isRefFlowProperty")
    if version == 1:
        keys = ("input", "quantitativeReference", "avoidedProduct", "referenceFlowProperty")
    files = {}
    for name, exchanges in processes.items():
        listed = []
        for number, e in enumerate(exchanges):
            quantity = {"@id": QUANTITIES[e["unit"]], "name": QUANTITIES[e["unit"]]}
            measures = [{"flowProperty": quantity, "conversionFactor": 1, keys[3]: True}]
            if "mj_per_kg" in e:
                energy = {"@id": "Energy", "name": "Energy"}
                measures.append({"flowProperty": energy, "conversionFactor": e["mj_per_kg"]})
            flow = {"@id": e["name"], "name": e["name"], "flowType": e["kind"]}
            files.setdefault(f"flows/{e['name']}.json", {**flow, "flowProperties": measures})
            flags = dict(zip(keys, map(e.get, ("input", "reference", "avoided")), strict=False))
            listed.append(
                {
                    **flags,
                    "internalId": number,
                    "flow": {"@id": e["name"]},
                    "flowProperty": quantity,
                    "amount": e["amount"],
                    "unit": {"name": e["unit"]},
                    "defaultProvider": e.get("provider") and {"@id": e["provider"]},
                    "description": e.get("comment"),
                }
            )
        notes = {"validFrom": "2021-01-01", "restrictionsDescription": "Made up"}
        about = {"version": "01.02.003", "location": {"name": "CN"}, "processDocumentation": notes}
        process = {"@id": name, "name": name, "exchanges": listed, **about, **more.get(name, {})}
        files[f"processes/{name}.json"] = process
    return {name: json.dumps(content) for name, content in files.items()}


def ilcd(processes, results="", missing=()):
    """As `json_ld`. The files of the flows in `missing` are left out."""

    def file(kind, uuid, about="", information="", rest=""):
        head = f"<dataSetInformation><c:UUID>{uuid}</c:UUID>{about}</dataSetInformation>"
        spaces = 'xmlns="urn:made-up" xmlns:c="urn:common" xmlns:epd="urn:epd"'
        body = f"<{kind}Information>{head}{information}</{kind}Information>{rest}"
        return f"<{kind}DataSet {spaces}>{body}</{kind}DataSet>"

    files = {}
    for name, exchanges in processes.items():
        listed = references = ""
        for number, e in enumerate(exchanges):
            flow, unit = e["name"], e["unit"]
            files[f"ILCD/unitgroups/{unit}.xml"] = file(
                "unitGroup", unit, "", "<referenceToReferenceUnit>0</referenceToReferenceUnit>",
                f'<units><unit dataSetInternalID="0"><name>{unit}</name></unit></units>',
            )  # fmt: skip
            group = f'<referenceToReferenceUnitGroup refObjectId="{unit}"/>'
            files[f"ILCD/flowproperties/{unit}.xml"] = file("flowProperties", unit, "", group)
            if flow not in missing:
                files[f"ILCD/flows/{flow}.xml"] = file(
                    "flow", flow, f"<name><baseName>{flow}</baseName></name>", "",
                    f"<typeOfDataSet>{e['kind'].replace('_', ' ')}</typeOfDataSet><flowProperties>"
                    f'<flowProperty><referenceToFlowPropertyDataSet refObjectId="{unit}"/>'
                    f"<meanValue>{e.get('size', 1)}</meanValue></flowProperty></flowProperties>",
                )  # fmt: skip
            if e.get("reference"):
                references += f"<referenceToReferenceFlow>{number}</referenceToReferenceFlow>"
            share = (
                f'internalReferenceToCoProduct="{number}" allocatedFraction="{e.get("share", "")}"'
            )
            listed += (
                f'<exchange dataSetInternalID="{number}">'
                f'<referenceToFlowDataSet refObjectId="{flow}">'
                f"<c:shortDescription>{flow}</c:shortDescription></referenceToFlowDataSet>"
                f"<exchangeDirection>{'Input' if e.get('input') else 'Output'}</exchangeDirection>"
                f"<meanAmount>{e['amount']}</meanAmount>"
                f"<allocations><allocation {share}/></allocations></exchange>"
            )
        files[f"ILCD/processes/{name}.xml"] = file(
            "process", name, f"<name><baseName>{name}</baseName></name>", references,
            f"<exchanges>{listed}</exchanges><LCIAResults>{results}</LCIAResults>",
        )  # fmt: skip
    return files


def declared(indicator, **modules):
    amounts = "".join(
        f'<epd:amount epd:module="{module.replace("_", "-")}">{value}</epd:amount>'
        for module, value in modules.items()
    )
    return (
        f"<LCIAResult><referenceToLCIAMethodDataSet><c:shortDescription>{indicator}"
        f"</c:shortDescription></referenceToLCIAMethodDataSet><c:other>{amounts}</c:other></LCIAResult>"
    )


@pytest.fixture
def attempt(run_cfp, tmp_path):
    def run(files, *options, target="out.csv"):
        with zipfile.ZipFile(tmp_path / "db.zip", "w", zipfile.ZIP_DEFLATED) as packed:
            for name, content in files.items():
                packed.writestr(name, content)
        paths = tmp_path / "db.zip", "-o", tmp_path / target
        return run_cfp("import-factors", *paths, "--force", "--json", *options)

    return run


@pytest.fixture
def imported(attempt):
    """Each dataset's kgCO2e, with "incomplete" beside it where it is; or why it is left out."""

    def run(files, *options):
        found = json.loads(attempt(files, *options).out)
        return {item["name"]: item["reason"] for item in found["left_out"]} | {
            f["name"]: (round(f["value"], 6), "incomplete")
            if f["incomplete"]
            else round(f["value"], 6)
            for f in found["factors"]
        }

    return run


POWER = [makes("power", 1, "kWh"), emits(CO2, 0.5)]
RESIN = [makes("resin", 2), uses("power", 7.2, "MJ"), emits(CO2, 1), emits(CH4, 0.1)]


@pytest.mark.parametrize("version", [1, 2])
def test_processes_are_linked_across_units(imported, version):
    # (1 + 0.1 × 29.8 + 2 kWh × 0.5) / 2
    found = imported(json_ld({"Power": POWER, "Resin": RESIN}, version))
    assert found == {"Power": 0.5, "Resin": 2.49}


def test_a_unit_group_gives_units_that_cfp_lacks(imported):
    files = json_ld({"Resin": [makes("resin"), emits(CO2, 2, "t")]})
    files["processes/Resin.json"] = files["processes/Resin.json"].replace('"t"', '"stone"')
    units = [{"name": "kg", "conversionFactor": 1}, {"name": "stone", "conversionFactor": 6.35}]
    files["unit_groups/g.json"] = json.dumps({"@id": "g", "units": units})
    files["flow_properties/m.json"] = json.dumps({"@id": "Mass", "unitGroup": {"@id": "g"}})
    assert imported(files) == {"Resin": 12.7}


def test_an_amount_in_a_second_flow_property(imported):
    gas = [makes("gas", mj_per_kg=50), emits(CO2, 0.4)]
    assert (
        imported(json_ld({"Gas": gas, "Kiln": [makes("lime"), uses("gas", 100, "MJ")]}))["Kiln"]
        == 0.8
    )


def test_a_loop_is_solved_and_one_without_a_solution_is_not(imported):
    def loop(coal):
        return json_ld(
            {
                "Power": [makes("power", 1, "kWh"), uses("coal", coal), emits(CO2, 0.9)],
                "Coal": [makes("coal"), uses("power", 0.2, "kWh")],
                "Resin": [makes("resin"), uses("power", 1, "kWh"), emits(CO2, 1)],
            }
        )

    # p = 0.9 + 0.5 × 0.2 p
    assert imported(loop(0.5)) == {"Power": 1, "Coal": 0.2, "Resin": 2}
    for coal in (5, 6):
        assert imported(loop(coal)) == {"Power": "loop", "Coal": "loop", "Resin": (1, "incomplete")}


def test_a_large_loop_agrees_with_a_dense_solve(monkeypatch):
    monkeypatch.setattr(solving, "_LARGEST_DIRECT", 10)
    random = np.random.default_rng(1)
    uses = random.random((60, 60)) * (random.random((60, 60)) < 0.1) / 4
    direct = random.random((60, 2)) * [1, 1e-9]
    supplies = [[(n, amount) for n, amount in enumerate(row) if amount] for row in uses]
    found = solving.solve(supplies, direct, np.ones(2), np.full(60, np.inf))
    np.testing.assert_allclose(found.gases, np.linalg.solve(np.eye(60) - uses, direct), rtol=1e-9)
    growing = [[(n, amount * 9) for n, amount in row] for row in supplies]
    assert "loop" in solving.solve(growing, direct, np.ones(2), np.full(60, np.inf)).failed.values()


def test_a_gap_marks_the_dataset_and_all_that_use_it(imported):
    found = imported(
        json_ld(
            {
                "Resin": RESIN,
                "Film": [makes("film"), uses("resin", 1)],
                "Rolled up": [makes("ingot"), uses("CUTOFF Disposal, slag", 0.1), emits(CO2, 9)],
                "Mixer": [makes("mix"), uses("nothing known", 1)],
                "Clean": [makes("sand"), emits("Dust", 1)],
            }
        )
    )
    assert found == {
        "Resin": (1.99, "incomplete"),
        "Film": (1.99, "incomplete"),
        "Rolled up": 9,
        "Mixer": "nothing_counted",
        "Clean": "no_gases",
    }


def test_rival_providers_are_not_chosen_between(imported):
    def rivals(other, **named):
        user = [makes("film"), uses("power", 1, "kWh", **named), emits(CO2, 1)]
        return json_ld({"A": POWER, "B": [POWER[0], emits(CO2, other)], "Film": user})

    assert imported(rivals(0.9))["Film"] == (1, "incomplete")
    assert imported(rivals(0.9), "--provider", "B")["Film"] == 1.9
    assert imported(rivals(0.9, provider="A"))["Film"] == 1.5
    assert imported(rivals(0.9, provider="not here"))["Film"] == (1, "incomplete")
    assert imported(rivals(0.52))["Film"] == 1.51


@pytest.mark.parametrize("is_input", [True, False])
def test_an_avoided_product_is_a_credit(imported, is_input):
    def mill(kwh):
        sold = exchange("power", kwh, "kWh", avoided=True, input=is_input)
        return json_ld({"Power": POWER, "Mill": [makes("pulp"), sold, emits(CH4, 0.1)]})

    assert imported(mill(2))["Mill"] == 1.98
    assert imported(mill(10))["Mill"] == "negative"


def test_waste_goes_to_its_treatment(imported):
    landfill = [makes("slag", 1, "t", input=True, kind="WASTE_FLOW"), emits(CO2, 20)]
    smelter = [makes("metal"), exchange("slag", 500, kind="WASTE_FLOW"), emits(CO2, 1)]
    assert imported(json_ld({"Landfill": landfill, "Smelter": smelter})) == {
        "Landfill": 20,
        "Smelter": 11,
    }


CELL = [makes("chlorine", 1), exchange("soda", 3), emits(CO2, 8)]


def test_the_databases_own_allocation_is_used(imported):
    both = shares("PHYSICAL", chlorine=0.25, soda=0.75) + shares("ECONOMIC", chlorine=0.7, soda=0.3)
    stated = {"allocationFactors": both, "defaultAllocationMethod": "ECONOMIC_ALLOCATION"}
    assert imported(json_ld({"Cell": CELL}, Cell=stated)) == {
        "chlorine | Cell": 5.6,
        "soda | Cell": 0.8,
    }
    unsaid = json_ld({"Cell": CELL}, Cell={"allocationFactors": both})
    assert imported(unsaid) == {"Cell": "several_allocations"}
    assert imported(unsaid, "--allocation", "physical")["soda | Cell"] == 2


def test_causal_shares_are_by_exchange(imported):
    factors = [
        {**factor, "exchange": {"internalId": number}}
        for number, part in ((2, 0.5), (3, 1.0))
        for factor in shares("CAUSAL", chlorine=part, soda=1 - part)
    ]
    found = imported(json_ld({"Cell": [*CELL, emits(CH4, 1)]}, Cell={"allocationFactors": factors}))
    assert (found["chlorine | Cell"], found["soda | Cell"]) == (33.8, round(4 / 3, 6))


def test_co_products_without_shares_need_a_choice(imported):
    files = json_ld(
        {"Cell": CELL}, Cell={"allocationFactors": shares("PHYSICAL", chlorine=0, soda=0)}
    )
    assert imported(files) == {"Cell": "no_allocation"}
    assert imported(files, "--allocation", "mass") == {"chlorine | Cell": 2, "soda | Cell": 2}
    assert imported(files, "--allocation", "main") == {"Cell": 8}


def test_shares_that_stand_in_comments(imported):
    said = "Mass ({} kg/kg output) used for allocation.".format
    outputs = [
        makes("diesel", 0.5, "m3", comment=said(0.4)),
        exchange("tar", 0.6, comment=said(0.6)),
    ]
    found = imported(json_ld({"Refinery": [*outputs, emits(CO2, 1)]}))
    assert found == {"diesel | Refinery": 0.8, "tar | Refinery": 1}


def test_a_reference_flag_on_a_by_product_is_seen_through(imported):
    resin = [makes("Recovered energy", 0.005, "MJ"), exchange("Resin", 1), emits(CO2, 1.9)]
    assert imported(json_ld({"Resin": resin})) == {"Resin": 1.9}


def test_a_gas_that_is_typed_as_a_product_is_not_passed_over(imported):
    mine = [makes("coal"), exchange("Methane", 0.01), emits(CO2, 0.1)]
    assert imported(json_ld({"Mine": mine})) == {"Mine": (0.1, "incomplete")}


def test_biogenic_co2_counts_neither_way(imported):
    gases = [emits("Carbon dioxide, in air", 5, input=True), emits("Carbon dioxide, biogenic", 2)]
    assert imported(json_ld({"Wood": [makes("wood"), *gases, emits("Methane, biogenic", 1)]})) == {
        "Wood": 27
    }


@pytest.mark.parametrize(
    ("name", "compartment", "gas"),
    [
        ("carbon dioxide (fossil),carbon dioxide (fossil)", "Emissions to air", ("CO2", "fossil")),
        ("Carbon dioxide, non-fossil", "air", ("CO2", "biogenic")),
        ("Carbon dioxide, land transformation", "", ("CO2", "dluc")),
        ("Carbon dioxide, from soil or biomass stock", "air", ("CO2", "dluc")),
        ("Carbon dioxide, to soil or biomass stock", "soil", None),
        ("Methane [Organic emissions to air]", "", ("CH4", "fossil")),
        ("Methane", "emission/water", None),
        ("Methane, tetrafluoro-, CFC-14", "air", ("CF4", "fossil")),
        ("Methane, dibromo-", "air", None),
        ("Ethane, hexafluoro-, HFC-116", "air", ("C2F6", "fossil")),
        ("Ethane, 1,1,1,2-tetrafluoro-, HFC-134a", "air", ("HFC134a", "fossil")),
        ("Nitrous oxide (laughing gas)", "air", ("N2O", "fossil")),
        ("NMVOC, non-methane volatile organic compounds", "air", None),
        ("Carbon monoxide, fossil", "air", None),
        ("二氧化碳（生物源）", "", ("CO2", "biogenic")),
    ],
)
def test_gases_go_by_name_and_compartment(name, compartment, gas):
    assert (
        emitted_gas(DatasetFlow(id="", name=name, kind="elementary", compartment=compartment))
        == gas
    )


def test_a_fuel_that_burns_to_almost_nothing_is_doubted(attempt):
    forklift = [makes("work", 45, "MJ"), uses("Diesel", 1), emits(CO2, 0.003)]
    assert "far too low" in attempt(json_ld({"Diesel, combusted": forklift})).out


def test_ilcd_is_linked_only_where_most_inputs_have_providers(imported):
    power = [makes("power", 3.6, "MJ"), emits(CO2, 0.5)]
    assert imported(ilcd({"Power": power, "Resin": RESIN}))["Resin"] == 2.49
    loose = ilcd({"Power": power, "Resin": [*RESIN, uses("oil", 1), uses("salt", 1)]})
    assert imported(loose)["Resin"] == (1.99, "incomplete")
    assert imported(loose, "--link")["Resin"] == (2.49, "incomplete")


def test_ilcd_with_slips_and_missing_files(imported):
    pfc = "Ethane, hexafluoro-, HFC-116"
    processes = {
        "Alumina": [makes("aluminium oxide", 1000, "m3"), emits(CO2, 1000)],
        "Smelter": [makes("metal"), uses("aluminium oxide", 2, "m3"), emits(pfc, 0.001)],
        "Mine": [makes("bauxite", 1000, kind="ELEMENTARY_FLOW"), emits(CO2, 16)],
        "Soda": [makes("soda"), emits(CO2, 1)],
        "Vague": [exchange("thing", 1), emits(CO2, 1)],
        "Sector": [makes("paper", 1), uses("paper", 1e7), emits(CO2, 1e9)],
        "Cell": [makes("chlorine", share=60), exchange("lye", 2, share=40), emits(CO2, 10)],
    }
    assert imported(ilcd(processes, missing=(pfc, "soda"))) == {
        "Alumina": "solid_by_volume",
        "Smelter": (12.4, "incomplete"),
        "Mine": 0.016,
        "Soda": "no_unit",
        "Vague": "no_reference",
        "Sector": "totals",
        "chlorine | Cell": 6,
        "lye | Cell": 2,
    }


@pytest.mark.parametrize(
    ("results", "expected"),
    [
        (declared("GWP-total", A1_A3=500, A4=70, D=-90) + declared("GWP-GHG", A1_A3=9), 0.5),
        (declared("Global warming potential (GWP)", A1=100, A2=20, A3=30), 0.15),
        (declared("GWP-total", A1=100, A2=20, A3=30, A1_A3=150), 0.15),
        (declared("GWP-total", A1=100, A2="ND", A3=30), "no_modules"),
    ],
    ids=["A1-A3", "apart", "both", "undeclared"],
)
def test_a_declaration_gives_its_modules_to_the_gate(imported, results, expected):
    assert imported(ilcd({"Panel": [makes("panel", size=1000)]}, results)) == {"Panel": expected}


@pytest.mark.parametrize(
    "uptake",
    [
        emits("Carbon dioxide, to soil or biomass stock", 0.5),
        emits("carbon dioxide (land use change)", 0.5, input=True),
    ],
    ids=["to the soil", "from the air"],
)
def test_carbon_that_the_land_takes_up_is_deducted(imported, tmp_path, uptake):
    lost = emits("Carbon dioxide, from soil or biomass stock", 0.2)
    maize = [makes("maize"), emits(CO2, 1), lost, uptake]
    assert imported(json_ld({"Maize": maize})) == {"Maize": 0.7}  # 1 + 0.2 - 0.5
    assert "stores in soil or biomass" in (tmp_path / "out.csv").read_text("utf-8-sig")
    flow = {"process": "p", "kind": "material", "name": "Maize", "amount": 1, "unit": "kg"}
    study = {
        "study": {"standard": "iso14067"},
        "outputs": [{"process": "p", "product": "Meal", "amount": 1, "unit": "kg"}],
        "flows": [flow | {"factor": "Maize"}],
    }
    footprint = cfp.calculate(cfp.build(study, factors=[tmp_path / "out.csv"]))
    assert footprint.total == pytest.approx(0.7)


@pytest.mark.parametrize(
    "reference",
    [
        '"93a60a56-a3c8-11da-a746-0800200b9a66"/>',
        '"own"><c:shortDescription xml:lang="de">Masse</c:shortDescription>'
        "</referenceToFlowPropertyDataSet>",
    ],
    ids=["by id", "by German name"],
)
def test_a_declaration_needs_no_files_of_standard_units(imported, reference):
    files = ilcd({"Panel": [makes("panel", size=1000)]}, declared("GWP-total", A1_A3=500))
    kept = {
        name: content.replace('"kg"/>', reference)
        for name, content in files.items()
        if "unitgroups" not in name and "flowproperties" not in name
    }
    assert imported(kept) == {"Panel": 0.5}


def test_one_ilcd_file_takes_its_unit_from_its_folder_or_from_the_user(run_cfp, tmp_path):
    def run(source, *options):
        target = tmp_path / "out.csv"
        return run_cfp("import-factors", source, "-o", target, "--force", "--json", *options)

    def factor(done):
        (found,) = json.loads(done.out)["factors"]
        return found["value"], found["unit"]

    files = ilcd({"Panel": [makes("panel", size=1000)]}, declared("GWP-total", A1_A3=500))
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content)
    assert factor(run(tmp_path / "ILCD/processes/Panel.xml")) == (0.5, "kgCO2e/kg")
    alone = (tmp_path / "ILCD/processes/Panel.xml").rename(tmp_path / "Panel.xml")
    refused = run(alone)
    assert refused.code
    assert "--per" in refused.out + refused.err
    assert factor(run(alone, "--per", "2 m2")) == (250, "kgCO2e/m2")
    assert "this kind of file" in run(tmp_path / "ILCD/flows/panel.xml").err


def test_only_unit_processes_need_scipy(attempt, monkeypatch):
    monkeypatch.setitem(sys.modules, "scipy", None)
    assert "pip install scipy" in attempt(json_ld({"Power": POWER})).err
    assert attempt(ilcd({"Panel": [makes("panel")]}, declared("GWP", A1_A3=5))).code == 0


def test_entities_are_never_expanded(attempt):
    files = ilcd({"Power": POWER})
    files["ILCD/processes/Power.xml"] = '<!DOCTYPE a [<!ENTITY e "text">]><a>&e;</a>'
    done = attempt(files)
    assert (done.code, "Power.xml" in done.err, "XML entities" in done.err) == (2, True, True)


@pytest.mark.parametrize("limit", ["MOST_FILES", "MOST_BYTES", "MOST_BYTES_EACH"])
def test_an_archive_beyond_a_limit_is_refused(attempt, monkeypatch, tmp_path, limit):
    monkeypatch.setattr(archive, limit, 2)
    assert "limit" in attempt(json_ld({"Power": POWER})).err
    assert [file.name for file in tmp_path.iterdir()] == ["db.zip"]


@pytest.mark.parametrize("content", ["{", "[]", '{"@id": "x", "exchanges": [{"amount": NaN}]}'])
def test_a_broken_process_is_listed_and_the_rest_are_read(imported, content):
    found = imported({**json_ld({"Power": POWER}), "processes/bad.json": content})
    assert found == {"Power": 0.5, "processes/bad.json": "unreadable"}


@pytest.mark.parametrize("target", ["out.csv", "out.xlsx", "out.toml"])
def test_a_study_and_the_search_use_the_file(attempt, plant, run_cfp, tmp_path, target):
    whole, short = "Polyethylene, high density, resin, at plant", "Polypropylene, resin, at plant"
    processes = {"Power": POWER, whole: RESIN, short: [makes("pp"), uses("oil", 1), emits(CO2, 1)]}
    attempt(json_ld(processes), target=target)
    file = tmp_path / target
    best = json.loads(run_cfp("factors", "HDPE", "--factors", file, "--json").out)
    (found,) = [factor for factor in best if factor["name"] == whole]
    kept = found["value"], found["unit"], found["year"], found["credit"]
    assert kept == (pytest.approx(2.49), "kgCO2e/kg", 2021, "Made up")
    flows = [
        {"kind": "material", "name": name, "amount": 10, "unit": "kg"} for name in (whole, short)
    ]
    cfp.save(cfp.build(plant(*flows), factors=[file]), tmp_path / "study.toml")
    result = cfp.calculate(cfp.load(tmp_path / "study.toml", factors=[file]))
    assert result.total * result.output.amount == pytest.approx(10 * 2.49 + 10 * 1)
    (finding,) = (f for f in result.findings if f.rule == "factor.incomplete")
    assert f"“{short}” is marked as incomplete" in str(finding.message)
    assert finding.effect == pytest.approx(10 / 34.9)
