"""The evidence pack: what it takes in, and that it recalculates from its own files alone."""

import hashlib
import json
import shutil
import tempfile
import zipfile
import zlib

import pytest

import cfp
from cfp.builtin.evidence import archive

FACTORS = "name,value,unit,source\nresin,3,kgCO2e/kg,{source}\n"


@pytest.fixture
def elsewhere(tmp_path):
    """Calculates a pack once every other file is gone."""

    def calculate(pack):
        for other in tmp_path.iterdir():
            if other != pack:
                shutil.rmtree(other) if other.is_dir() else other.unlink()
        footprint = cfp.calculate(cfp.load(pack))
        assert [f.level for f in footprint.findings if f.rule == "pack.intact"] == ["note"]
        return footprint

    return calculate


@pytest.fixture
def supplier(plant):
    """Writes the result of a supplier whose product has 5 kgCO2e/kg."""

    def write(path):
        gas = {"kind": "emission", "name": "CO2", "amount": 5, "unit": "t"}
        path.write_text(json.dumps(cfp.to_json(cfp.calculate(cfp.build(plant(gas))))))

    return write


def rezipped(pack, files):
    with zipfile.ZipFile(pack, "w", zipfile.ZIP_DEFLATED) as changed:
        for name, content in files.items():
            changed.writestr(name, content)
    return pack


def test_a_pack_holds_what_a_verifier_asks_for(study_file, folder, run_cfp, files_of, elsewhere):
    (folder / "发票").mkdir()
    for name in ("发票/1月.pdf", "发票/2月.pdf", "salaries.xlsx", "../licence.pdf"):
        (folder / name).write_text(name, "utf-8")
    path, pack = study_file(gas='record = "发票/; lost.pdf"'), folder.parent / "pack.zip"
    run = run_cfp("report", path, "-o", pack, "--attach", folder.parent / "licence.pdf")
    assert hashlib.sha256(pack.read_bytes()).hexdigest() in run.err
    assert "lost.pdf" in run.err
    files = files_of(pack)
    assert set(files) == {
        *("README.txt", "report.docx", "calculation.xlsx", "factors.csv", "evidence.csv"),
        *("study/plant.toml", "study/发票/1月.pdf", "study/发票/2月.pdf"),
        *("attachments/licence.pdf", "manifest.json", "SHA256SUMS"),
    }
    assert files["study/plant.toml"] == path.read_bytes()
    assert "resin,2,kgCO2e/kg" in files["factors.csv"].decode()
    for line in files["SHA256SUMS"].decode().splitlines():
        assert hashlib.sha256(files[line[66:]]).hexdigest() == line[:64]
    assert elsewhere(pack).total == pytest.approx(100)
    assert run_cfp("report", pack, "-o", pack.with_name("again.zip")).code == 0
    assert "study/发票/1月.pdf" in files_of(pack.with_name("again.zip"))


@pytest.mark.parametrize("name", ["台账.xlsx", "tables"])
def test_a_workbook_or_a_folder_goes_in_as_it_is(study_file, folder, pack_of, elsewhere, name):
    cfp.save(cfp.load(study_file()), folder / name, lang="zh")
    footprint = elsewhere(pack_of(cfp.load(folder / name), lang="zh"))
    assert (footprint.total, footprint.study.file) == (pytest.approx(100), name)


def test_tables_in_other_files_and_suppliers_files(folder, supplier, pack_of, elsewhere):
    (folder / "in").mkdir()
    supplier(folder / "in" / "resin.json")
    rows = "process,kind,name,amount,unit,factor\np,material,resin,30,kg,in\\resin.json\n"
    (folder / "in" / "flows.csv").write_text(rows)
    (folder / "plant.toml").write_text(
        'flows = "in/flows.csv"\n'
        'outputs = [{ process = "p", product = "box", amount = 1, unit = "t" }]\n'
        '[study]\nstandard = "iso14067"\n'
    )
    footprint = elsewhere(pack_of(cfp.load(folder / "plant.toml")))
    assert (footprint.total, footprint.study.file) == (pytest.approx(30 * 5), "plant.toml")


def test_factor_files_of_one_name_keep_their_order(study_file, tmp_path, pack_of, elsewhere):
    files = [tmp_path / "group" / "factors.csv", tmp_path / "site" / "factors.csv"]
    for path, value in zip(files, "93", strict=True):
        path.parent.mkdir()
        path.write_text(FACTORS.format(source="made up").replace("3", value))
    study = cfp.load(study_file(resin='note = "by name"'), factors=files)
    assert elsewhere(pack_of(study)).total == pytest.approx(30 * 3 + 40)


def test_a_study_that_needed_an_encoding(study_file, tmp_path, pack_of, files_of, elsewhere):
    (tmp_path / "f.csv").write_text(FACTORS.format(source="環境部"), "big5")
    path = study_file(resin='note = "樹脂"', encoding="big5")
    pack = pack_of(cfp.load(path, factors=[tmp_path / "f.csv"], encoding="big5"))
    assert {"study/plant.toml", "study/as-read.toml", "factors/f.csv"} <= set(files_of(pack))
    footprint = elsewhere(pack)
    assert (footprint.total, footprint.lines[0].source) == (pytest.approx(130), "環境部")


def test_a_study_that_was_changed_in_python(study_file, folder, supplier, pack_of, elsewhere):
    supplier(folder / "resin.json")
    study = cfp.with_amount(cfp.load(study_file(resin='factor = "resin.json"')), "resin", 10)
    assert elsewhere(pack_of(study)).total == pytest.approx(10 * 5 + 40)


def test_the_pack_of_another_product_gives_that_product(plant, pack_of, elsewhere):
    outputs = [
        {"process": "p", "product": "goods", "amount": 3, "unit": "t"},
        {"process": "p", "product": "lid", "amount": 1000, "unit": "pcs", "unit_mass": "1 kg"},
    ]
    gas = {"kind": "emission", "name": "CO2", "amount": 8, "unit": "t"}
    study = cfp.build(plant(gas, outputs=outputs, study={"product": "goods"}))
    footprint = elsewhere(pack_of(study, product="lid"))
    assert (footprint.product, footprint.total) == ("lid", pytest.approx(2000 / 1000))


@pytest.mark.parametrize("name", ["../resin.json", "{outside}", "link.json"])
def test_a_file_outside_the_folder_goes_in_only_if_it_is_named(
    study_file, folder, supplier, pack_of, elsewhere, link_to, name
):
    supplier(outside := folder.parent / "resin.json")
    if name == "link.json":
        link_to(outside, folder / name)
    study = cfp.load(study_file(resin=f"factor = '{name.format(outside=outside)}'"))
    with pytest.raises(cfp.StudyError, match="--attach"):
        pack_of(study)
    assert elsewhere(pack_of(study, attachments=[outside])).total == pytest.approx(30 * 5 + 40)


def test_a_file_that_changed_since_it_was_read_is_refused(study_file, pack_of):
    study = cfp.load(study_file())
    study_file(resin='factor = "1 kgCO2e/kg"')
    with pytest.raises(cfp.StudyError, match="has changed since"):
        pack_of(study)


@pytest.fixture
def temporary(tmp_path, monkeypatch):
    (tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temporary"))
    return tmp_path / "temporary"


def test_any_change_to_a_pack_is_told(study_file, pack_of, files_of, run_cfp, temporary):
    pack = pack_of(cfp.load(study_file()))
    files = files_of(pack)
    changes = [
        *((files | {name: files[name] + b" "}, name) for name in files),
        *(({n: c for n, c in files.items() if n != name}, name) for name in files),
        *((files | {name: b"x"}, name) for name in ("study/flows.csv", "../escaped.txt")),
    ]
    for changed, name in changes:
        run = run_cfp("calc", rezipped(pack, changed))
        assert (run.code, run.out) == (2, "")
        assert "not as it was made" in run.err
        assert name in run.err
    assert not list(temporary.iterdir())


def test_a_pack_that_is_sealed_again_cannot_lead_outside_or_state_another_total(
    study_file, folder, supplier, pack_of, files_of, temporary
):
    pack = pack_of(cfp.load(study_file()))
    files = files_of(pack)
    manifest = json.loads(files.pop("manifest.json"))
    del files["SHA256SUMS"]
    supplier(folder / "resin.json")
    leading_out = study_file(resin=f"factor = '{folder / 'resin.json'}'").read_bytes()
    for more, keys in (
        ({"../escaped.txt": b"x"}, {}),
        ({"study/plant.toml": leading_out}, {}),
        ({}, {"open": {"study": str(folder / "plant.toml"), "factors": []}}),
        ({}, {"open": None}),
        ({"factors/entries.json": b"[1]"}, {}),
    ):
        pack.write_bytes(archive.seal_pack(files | more, manifest | keys))
        with pytest.raises(cfp.StudyError):
            cfp.load(pack)
    assert not list(temporary.iterdir())
    manifest["result"]["total"] = 90
    pack.write_bytes(archive.seal_pack(files, manifest))
    (error,) = (f for f in cfp.calculate(cfp.load(pack)).findings if f.rule == "pack.intact")
    assert error.level == "error"
    assert "states 90 kgCO2e, but recalculates to 100" in str(error.message)


def test_limits_and_files_that_are_no_packs(study_file, tmp_path, run_cfp, monkeypatch):
    path = tmp_path / "some.zip"
    assert "not an evidence pack" in run_cfp("calc", rezipped(path, {"a.txt": b""})).err
    many = dict.fromkeys(map(str, range(archive.MOST_FILES + 1)), b"")
    assert "at most" in run_cfp("calc", rezipped(path, many)).err
    monkeypatch.setattr(archive, "LARGEST_PACK", 1000)
    assert "at most" in run_cfp("calc", rezipped(path, {"zeros": bytes(1001)})).err
    path.write_bytes(path.read_bytes()[:-30])
    assert "damaged" in run_cfp("calc", path).err
    cfp.save(cfp.load(study_file()), tmp_path / "book.xlsx")
    (tmp_path / "book.xlsx").replace(path)
    assert run_cfp("calc", path, "--json").json["total"] == pytest.approx(100)


def test_pictures_go_in_so_that_the_report_can_be_written_again(
    study_file, folder, pack_of, elsewhere
):
    def chunk(kind, body):
        return len(body).to_bytes(4) + kind + body + zlib.crc32(kind + body).to_bytes(4)

    header = chunk(b"IHDR", (1).to_bytes(4) * 2 + bytes([8, 0, 0, 0, 0]))
    dot = (
        b"\x89PNG\r\n\x1a\n"
        + header
        + chunk(b"IDAT", zlib.compress(bytes(2)))
        + chunk(b"IEND", b"")
    )
    for name in ("logo.png", "crate.png"):
        (folder / name).write_bytes(dot)
    pack = pack_of(cfp.load(study_file(keys='logo = "logo.png"\npictures = "crate.png"')))
    cfp.write_report(elsewhere(pack).study, pack.with_name("report.html"), draws=100)
    assert pack.with_name("report.html").read_text("utf-8").count("data:image/png") >= 2


def test_an_attached_folder_keeps_its_layout_and_is_never_written_into(
    study_file, tmp_path, pack_of, files_of
):
    study, bills = cfp.load(study_file()), tmp_path / "台账"
    bills.mkdir()
    with pytest.raises(cfp.StudyError, match="has no files"):
        pack_of(study, attachments=[bills])
    for name in ("1月/发票.pdf", "2月/发票.pdf", "2月/.~发票.et", "desktop.ini"):
        (bills / name).parent.mkdir(exist_ok=True)
        (bills / name).write_text(name, "utf-8")
    files = files_of(pack_of(study, attachments=[bills]))
    assert {name: files[name].decode() for name in files if name.startswith("attachments")} == {
        f"attachments/台账/{name}": name for name in ("1月/发票.pdf", "2月/发票.pdf")
    }
    with pytest.raises(cfp.StudyError, match="does not overwrite"):
        pack_of(study, attachments=[tmp_path])
