"""A plant's products, listed, declared and reported together. The data are made up."""

import csv
import html
import json
import re
import zipfile

import pytest
import tomli_w

import cfp
from cfp.builtin.catalogue import selection

NAMES = ["box 1", "A/B 30*20", "A:B 30*20", "CON", "=1+1", "长" * 90 + "甲", "长" * 90 + "乙"]


def boxes(names=NAMES, study=None):
    """Box n weighs n kg and takes n kg of liner at 2 kgCO2e/kg. Steam adds 0.5 kgCO2e/kg."""
    made = {"process": "press", "amount": 100, "unit": "pcs", "fossil_carbon": "0%"}
    liner = {"process": "press", "kind": "material", "name": "liner", "unit": "kg"}
    kg = 100 * sum(range(len(names) + 1))
    oil = {"process": "boiler", "kind": "material", "name": "oil", "unit": "kg", "amount": kg}
    steam = {"process": "press", "kind": "heat", "name": "own steam", "amount": 9, "unit": "GJ"}
    return {
        "format": 2,
        "study": {"standard": "iso14067", "period": "2025", "producer": "Ltd", **(study or {})},
        "outputs": [
            *(
                {**made, "product": name, "unit_mass": f"{n} kg", "model": f"model-{n}"}
                for n, name in enumerate(names, 1)
            ),
            {"process": "boiler", "product": "own steam", "amount": 9, "unit": "GJ"},
        ],
        "flows": [
            *({**liner, "product": name, "amount": 100 * n} for n, name in enumerate(names, 1)),
            {**oil, "factor": "0.5 kgCO2e/kg"},
            steam,
        ],
        "factors": [{"name": "liner", "value": 2, "unit": "kgCO2e/kg", "source": "made up"}],
    }


def text_of(path):
    return html.unescape(re.sub(r"<[^>]+>", " ", path.read_text("utf-8")))


def test_each_declaration_has_its_own_file_particulars_and_number(tmp_path, monkeypatch):
    solves = []
    prepare = selection.prepare
    monkeypatch.setattr(selection, "prepare", lambda study: solves.append(1) or prepare(study))
    data = boxes(study={"product": "box 1", "report_number": "R-7"})
    data["outputs"][1]["report_number"] = "OWN-2"
    written = cfp.write_declarations(cfp.build(data), tmp_path / "out", kind="html")
    assert len(solves) == 1
    assert [one.summary.product for one in written] == NAMES
    numbers = [one.summary.number for one in written]
    assert numbers[:2] == ["R-7", "OWN-2"]
    assert len(set(numbers)) == len({one.file.casefold() for one in written}) == len(NAMES)
    for n, one in enumerate(written, 1):
        assert not re.search(r'[<>:"/\\|?*]|^=', one.file)
        text = text_of(tmp_path / "out" / one.file)
        assert one.summary.number in text
        assert re.findall(r"model-\d", text) == [f"model-{n}"]
        assert f"{2.5 * n:#.4g} kgCO2e" in text.replace("₂", "2").replace("CO 2 e", "CO2e")
    with (tmp_path / "out" / "List of files.csv").open(encoding="utf-8-sig") as file:
        assert [row[0] for row in csv.reader(file)][1:] == numbers


@pytest.mark.parametrize("number", [{}, {"report_number": "R-7"}])
def test_a_product_has_one_verdict_alone_and_in_the_catalogue(number):
    keys = ("address", "contact", "process_description", "data_collection", "land_use", "goal")
    stated = dict.fromkeys((*keys, "assessor"), "As the plant's manual has it")
    data = boxes(["a", "b"], {"product": "a", "report_date": "2026-03-01", **stated, **number})
    for row in (*data["outputs"], *data["flows"]):
        row["source"] = "ledger"
    for output in data["outputs"]:
        output["description"] = "A box"
    study = cfp.build(data)
    lacking = []
    for listed in cfp.list_products(study):
        alone = cfp.calculate(study, listed.product).readiness
        assert (listed.readiness.status, listed.readiness.counts) == (alone.status, alone.counts)
        if listed.is_sold and "report.incomplete" in [point.rule for point in alone.points]:
            lacking.append(listed.product)
    assert lacking == []


def test_documents_say_what_bills_divided(tmp_path):
    data = boxes(["a", "b"])
    liner = {"process": "press", "kind": "material", "name": "liner", "amount": 400, "unit": "kg"}
    data["flows"][:2] = [liner]
    data["bills"] = [
        {"product": product, "name": "liner", "amount": kg, "unit": "kg", "per": "1 pcs"}
        for product, kg in (("a", 1), ("b", 2))
    ]
    study = cfp.build(data)
    (one,) = cfp.write_declarations(study, tmp_path / "out", kind="html", products=["a"])
    assert "bills of materials, mass" in text_of(tmp_path / "out" / one.file)
    cfp.write_family_report(study, tmp_path / "f.html", draws=100)
    said = " ".join(text_of(tmp_path / "f.html").split())
    assert "The allocation does not apply to liner" in said
    # The bills account for 100 × 1 + 100 × 2 of the 400 kg.
    assert "300 kg 400 kg 75%" in said
    assert "Limits, of some or all products" in said


def test_a_number_stays_with_its_product():
    def numbers(names):
        return {one.product: one.number for one in cfp.list_products(cfp.build(boxes(names)))}

    assert numbers(["b", "c"]).items() <= numbers(["c", "a", "b"]).items()


def test_a_quoted_product_is_marked_and_goes_out_only_by_name(run_cfp, tmp_path):
    data = boxes(["a", "b"])
    data["outputs"].append({**data["outputs"][0], "product": "new", "estimate": True})
    study = cfp.build(data)
    marked = [one.product for one in cfp.list_products(study) if "estimate" in str(one.verdict)]
    assert marked == ["new"]
    (tmp_path / "boxes.toml").write_text(tomli_w.dumps(data), "utf-8")
    run_cfp("calc", tmp_path / "boxes.toml", "--all", "-o", tmp_path / "all.csv")
    rows = (tmp_path / "all.csv").read_text("utf-8").splitlines()
    assert [row.split(",")[0] for row in rows[1:]] == ["a", "b", "own steam", "ESTIMATE · new"]
    assert len(cfp.write_declarations(study, tmp_path / "out", kind="html")) == 2
    cfp.write_family_report(study, tmp_path / "f.html", products=["a", "new"], draws=100)
    assert "have not been made: new" in text_of(tmp_path / "f.html")


def test_nothing_is_overwritten_and_nothing_is_half_written(tmp_path):
    data = boxes()
    out = tmp_path / "out"
    (first,) = cfp.write_declarations(cfp.build(data), out, products=["con"])
    (out / first.file).write_text("signed")
    with pytest.raises(cfp.StudyError, match="none of the files"):
        cfp.write_declarations(cfp.build(data), out)
    assert (out / first.file).read_text() == "signed"
    cfp.write_declarations(cfp.build(data), out, matching="a 30x20")
    assert len(list(out.iterdir())) == 3 + 2
    del data["outputs"][4]["fossil_carbon"]
    with pytest.raises(cfp.StudyError, match="row 5, fossil_carbon"):
        cfp.write_declarations(cfp.build(data), tmp_path / "pact", kind="pact")
    assert list(tmp_path.iterdir()) == [out]


@pytest.mark.parametrize(("column", "kind"), [("report_number", "word"), ("product_id", "pact")])
def test_two_products_cannot_share_a_number(tmp_path, column, kind):
    data = boxes()
    data["outputs"][0][column] = data["outputs"][3][column] = "urn:example:1"
    with pytest.raises(cfp.StudyError, match="“CON” has the same number or id as “box 1”"):
        cfp.write_declarations(cfp.build(data), tmp_path / "out", products=["CON"], kind=kind)


def test_the_commands(run_cfp, tmp_path):
    data = boxes([f"box {n}" for n in range(1, 8)])
    data["flows"][2]["amount"] *= 10
    study = tmp_path / "boxes.toml"
    study.write_text(tomli_w.dumps(data), "utf-8")
    listed = run_cfp("products", study, "--sort", "per-kg", "-o", tmp_path / "all.csv")
    # (10 × 2 + 0.5) / 2.5
    assert "box 3 stands out. Its footprint per kg is 8.2 times" in listed.err
    with (tmp_path / "all.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert (
        [row["Product"] for row in rows if row["Stands out"]] == [rows[0]["Product"]] == ["box 3"]
    )
    assert "stand out from their like: box 3." in run_cfp("calc", study, "--all").out
    assert run_cfp("declare", study, "--as", "pact", "-o", tmp_path / "p.zip").code == 0
    archive = zipfile.ZipFile(tmp_path / "p.zip")
    files = [json.loads(archive.read(name)) for name in archive.namelist()[:-1]]
    assert len({file["productIds"][0] for file in files}) == 7
    assert float(files[1]["pcf"]["pcfExcludingBiogenicUptake"]) == 5
    assert "No product" in run_cfp("family", study, "--matching", "x9", "-o", "f.docx").err


def test_a_wrong_mass_stands_out_where_burdens_follow_mass():
    data = boxes([f"box {n}" for n in range(1, 8)])
    data["flows"] = data["flows"][-2:]
    assert not any(one.outlier for one in cfp.list_products(cfp.build(data)))
    data["outputs"][3]["unit_mass"] = "4 g"
    assert [one.product for one in cfp.list_products(cfp.build(data)) if one.outlier] == ["box 4"]


def test_a_familys_report_has_the_inventory_once_and_a_verdict_for_each(tmp_path):
    data = boxes(["small", "middle", "large", "other"])
    certificate = {"verification_number": "V-1", "verification_date": "2026-02-01"}
    data["outputs"][0] |= {"verifier": "Example Body", **certificate}
    data["flows"][1]["amount"] = 2
    data["excluded"] = [
        {"name": "tape", "reason": "small", "product": "middle", "estimate": "9 kgCO2e"}
    ]
    study = cfp.build(data)
    names = ["small", "middle", "large"]
    members = cfp.write_family_report(study, tmp_path / "f.html", products=names, draws=200)
    broken = [{point.rule for point in one.readiness.obstacles} for one in members]
    assert broken[1] > broken[2]
    text = " ".join(text_of(tmp_path / "f.html").split())
    inventory = text[text.index("Shared inventory for the period") : text.index("Allocation in")]
    assert inventory.count("liner") == 1
    # Liner: 100 + 2 + 300 kg at 2. Oil: 1,000 kg at 0.5, of which these boxes carry 600 kg's.
    assert re.search(r"liner \(press\) 402 kg .* 0\.8040 100% 0\.8040", inventory)
    assert re.search(r"oil \(boiler\) 1,000 kg .* 0\.5000 60% 0\.3000", inventory)
    assert len(re.findall(r"Total 1\.104", text)) == 2
    assert re.search(r"small: [^:]*Example Body.*middle, large: ", text)
    assert "model-4" not in text


@pytest.mark.parametrize("lang", ["zh", "en"])
def test_every_standards_example_has_a_familys_report(tmp_path, lang):
    from cfp.extension import standards

    for standard in (one for one in standards() if one.is_footprint):
        cfp.new(standard.id, tmp_path / f"{standard.id}.toml", example=True, lang=lang)
        study = cfp.load(tmp_path / f"{standard.id}.toml")
        target = tmp_path / f"{standard.id}.html"
        members = cfp.write_family_report(study, target, lang=lang, draws=100)
        assert all(one.number in text_of(target) for one in members)


def test_a_list_filtered_to_nothing_is_written_as_its_header(tmp_path):
    cfp.write_products(cfp.build(boxes()), tmp_path / "none.csv", [])
    (header,) = csv.reader((tmp_path / "none.csv").read_text("utf-8-sig").splitlines())
    assert header[0] == "Product"
