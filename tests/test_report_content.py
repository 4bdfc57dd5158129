"""A report is this plant's, marks what it lacks, and reads as a person's."""

import io
import re
import struct
import zlib

import attrs
import docx
import lxml.html
import pytest
import tomli_w

import cfp
from cfp.builtin.html.page import render_html
from cfp.builtin.iso14067.report.documents import write_document
from cfp.builtin.iso14067.report.emission_sources import items_of
from cfp.builtin.iso14067.report.sections import SECTION_KEYS
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.word.package import render_word
from cfp.sector import (
    Paragraph,
    ReportRequest,
    Section,
    full_report,
    place_section,
    report_chapter,
)

POWER = {"kind": "electricity", "name": "power", "amount": 100, "unit": "kWh"}
RESIN = {"kind": "material", "name": "resin", "amount": 20, "unit": "kg", "factor": "2 kgCO2e/kg"}
JPEG = bytes.fromhex("ffd8 ffe10004 0000 ffc0000b 08 0020 0040 01 011100 ffd9")
"""The markers of a picture 64 wide and 32 high."""


def png(width, height):
    def chunk(name, data):
        return (
            struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))
        )

    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0))
    pixels = chunk(b"IDAT", zlib.compress(bytes((width + 1) * height)))
    return b"\x89PNG\r\n\x1a\n" + header + pixels + chunk(b"IEND", b"")


def request_for(study):
    return ReportRequest(kind="full", footprint=cfp.calculate(study))


def page_of(document, lang="en"):
    return lxml.html.fromstring(render_html(document, lang).decode())


@pytest.fixture
def report(plant):
    def page(*flows, settings=(), **tables):
        data = plant(*flows, **tables)
        data["study"].update(settings)
        return page_of(write_document(request_for(cfp.build(data))))

    return page


def text(page, key):
    return " ".join(" ".join(page.xpath(f"//section[@data-key='{key}']//text()")).split())


def test_a_study_with_no_file_names_its_tables_in_the_readers_language(plant):
    page = page_of(write_document(request_for(cfp.build(plant(RESIN)))), "zh")
    assert f"{Flow.table.title.render('zh')}，第 1 行" in text(page, "trace")
    assert "flows" not in page.text_content()


def test_the_result_and_the_summary_come_first(report):
    page = report(POWER, RESIN, settings={"checked_by": "A. Checker"})
    # 100 kWh × 0.5777 + 20 kg × 2
    assert "97.77 kgCO₂e" in page.find(".//header").text_content()
    assert page.xpath("//header/following-sibling::*[1]/@data-key") == ["abstract"]
    assert "97.77 kgCO₂e" in text(page, "abstract")
    signatures = page.xpath("//div[@class='signatures']//text()[normalize-space()]")
    assert signatures == [
        "Prepared by",
        "Checked by",
        "A. Checker",
        "Approved by",
        "(Company seal)",
    ]


def test_the_boundary_is_the_plants_own(report):
    coal = {"kind": "fuel", "name": "anthracite", "amount": 1, "unit": "t"}
    page = report(POWER, coal, settings={"stages": "production"})
    said = text(page, "boundary")
    assert "gate to gate" in said
    assert "cradle" not in page.text_content()
    drawn = " ".join(page.xpath("//section[@data-key='boundary']//tspan/text()"))
    assert "Energy: anthracite, power" in drawn
    assert "Emits: CO₂" in drawn


def test_what_the_study_lacks_is_a_gap_and_never_a_default(report):
    page = report(POWER)
    gaps = " ".join(page.xpath("//mark/text()"))
    assert all(
        gap in gaps for gap in ("Process description", "Data collection", "Land use", "Source")
    )
    assert "data with a stated source lie behind 0.0%" in text(page, "quality")
    assert "Land use, Indirect land-use change not quantified" in text(page, "separate")
    assert "The report's details" in text(page, "conformity")


def test_a_rows_record_and_a_factors_terms_reach_the_report(report):
    said = {"source": "stores.xlsx, May, rows 3-9", "metering": "weighbridge", "supplier": "Acme"}
    factor = {
        "name": "resin",
        "value": 2,
        "unit": "kgCO2e/kg",
        "source": "A handbook",
        "year": 2016,
    }
    factor |= {"region": "FR", "tier": "foreign", "caveat": "Dry resin", "licence": "© Publisher"}
    rows = [{**RESIN, "factor": None, "note": "net of returns", **said}] * 2
    page = report(POWER, *[{k: v for k, v in row.items() if v} for row in rows], factors=[factor])
    assert all(part in text(page, "trace") for part in (*said.values(), "net of returns"))
    assert "Foreign proxy 2016 · France A handbook Caveat: Dry resin" in text(page, "data_sources")
    assert text(page, "references").count("© Publisher") == 1
    # 80 of 80 + 57.77
    assert "outside mainland China account for 58.1% (resin)" in text(page, "quality")
    assert "own footprints for resin · Acme (58.1%)" in text(page, "improvements")


def test_the_sources_count_a_file_once_and_name_what_a_factor_stands_for(report):
    strap = {"kind": "material", "name": "strap", "amount": 1, "unit": "kg", "factor": "cn-steel"}
    rows = [
        {**strap, "source": "stores.xlsx, May, row 3"},
        *({**RESIN, "source": f"stores.xlsx, row {row}"} for row in range(9, 21)),
        {**POWER, "amount": 0, "source": "bill"},
    ]
    said = text(report(*rows), "data_sources")
    assert "stores.xlsx Site data resin, strap 100.0%" in said
    assert "(used for strap)" in said


def test_the_boundary_says_that_inbound_transport_is_missing(report):
    assert "missing from the result" in text(report(POWER, RESIN), "boundary")
    carried = {**RESIN, "distance": 10, "mode": "cn-rail"}
    assert "missing from the result" not in text(report(POWER, carried), "boundary")
    trip = {"name": "resin", "amount": 900, "unit": "t", "distance": 10, "mode": "cn-rail"}
    too_much = report(POWER, RESIN, transport=[{**trip, "process": "p", "stage": "raw_transport"}])
    assert "missing from the result" not in text(too_much, "boundary")


def test_a_slip_in_data_entry_is_in_the_checklist_only_where_it_is_found(report):
    assert "entered twice" not in report(POWER, RESIN).text_content()
    twin = {**RESIN, "amount": 20.37, "source": "invoice 7"}
    assert "entered twice" in report(POWER, twin, twin).text_content()


def test_the_advice_has_this_studys_figures(report):
    advice = text(report(POWER, RESIN), "improvements")
    # 30 % × 100 kWh × (0.5777 − 0.0324), and 10 % of 40, each over 97.77
    assert re.search(r"power 100.0 kWh.*16.36 16.7%.*resin 20.00 kg.*4.000 4.1%", advice)
    solar = {**POWER, "supply": "own", "factor": "cn-power-pv"}
    assert "wind" not in text(report(solar), "improvements")


def test_one_material_in_unlike_packs_is_summed_by_mass(report):
    packs = [{**RESIN, "amount": 2, "unit": unit, "unit_mass": "5 kg"} for unit in ("卷", "箱")]
    assert "resin 20.00 kg" in text(report(*packs), "improvements")  # 2 × 2 × 5 kg


def test_a_biomass_boiler_is_ranked_by_its_net_emissions(plant):
    wood = {"kind": "fuel", "name": "wood", "amount": 100, "unit": "kg"}
    footprint = cfp.calculate(cfp.build(plant(POWER, wood)))
    ranked = [(str(item.name), item.value) for item in items_of(footprint)]
    assert ranked == [
        ("power", pytest.approx(57.77)),
        ("wood", pytest.approx(footprint.total - 57.77)),
    ]


def test_the_grid_mix_total_is_given_beside_a_contract(report):
    assert "No contractual instrument" in text(report(POWER), "electricity")
    green = {**POWER, "supply": "contract", "factor": "cn-power-wind", "evidence": "GEC-7"}
    assert re.search("GEC-7.*0.5777.*57.77 kgCO₂e", text(report(green), "electricity"))


def test_no_machine_text_reaches_the_client(examples, standard, tmp_path):
    cfp.write_report(examples[standard, "zh"], tmp_path / "r.html", lang="zh", draws=100)
    page = lxml.html.parse(tmp_path / "r.html")
    said = " ".join(page.xpath("//body//text()[not(ancestor::section[@data-key='record'])]"))
    assert not re.findall(r"CO2|CH4|N2O|\bm[23]\b|\de-\d\d\b|\bpcs\b|\bcfp\b|\.\d{9}", said)
    # Only the wording that a licence prescribes, in the references, stays as it was published.
    assert not re.findall("[環紙絲膠]|TianGong|Licence|同上", text(page, "data_sources"))


def keys_of(document):
    return page_of(document).xpath("//main//section/@data-key")


def test_a_sector_that_lists_the_released_keys_gets_the_further_sections(plant):
    request = request_for(cfp.build(plant(POWER)))
    keys = keys_of(full_report(request, report_chapter("All", request, *SECTION_KEYS)))
    assert keys[keys.index("checklist") :][:3] == ["checklist", "calculation", "trace"]
    assert all(keys.count(key) == 1 for key in (*SECTION_KEYS, "process", "conformity", "tracking"))


def test_a_section_is_placed_or_moved_beside_another(plant):
    document = write_document(request_for(cfp.build(plant(POWER))))
    document = place_section(document, Section("kiln", "Kiln", (Paragraph("x"),)), after="gwp")
    keys = keys_of(place_section(document, "electricity", before="kiln"))
    assert keys[keys.index("gwp") :][:4] == ["gwp", "electricity", "kiln", "results"]
    assert keys.count("electricity") == 1
    for section, where in [
        ("kiln", {}),
        ("kiln", {"after": "klin"}),
        ("inventory", {"before": "inventory.production"}),
    ]:
        with pytest.raises(ValueError, match=r"section|either"):
            place_section(document, section, **where)


@pytest.fixture
def pictured(plant, tmp_path):
    folder = tmp_path / "study"
    folder.mkdir()

    def document(files, **settings):
        for name, content in files.items():
            (folder / name).write_bytes(content)
        data = plant(POWER)
        data["study"].update(settings)
        return write_document(request_for(attrs.evolve(cfp.build(data), folder=folder)))

    return document


def test_the_logo_and_the_pictures_are_in_both_formats(pictured):
    files = {"logo.png": png(960, 64), "正面.jpg": JPEG, "side.png": png(30, 20)}
    document = pictured(files, logo="logo.png", pictures="正面.jpg；side.png")
    word = docx.Document(io.BytesIO(render_word(document, "zh")))
    embedded = [
        word.part.related_parts[id_].blob for id_ in word.element.xpath("//a:blip/@r:embed")
    ]
    assert embedded == list(files.values())
    images = page_of(document).xpath("//img")
    assert [image.get("width") for image in images] == ["240", "64", "30"]
    assert images[1].get("src").startswith("data:image/jpeg;base64,")


def with_orientation(code, order):
    tiff = {"<": b"II", ">": b"MM"}[order] + struct.pack(
        f"{order}HIHHHIH6x", 42, 8, 1, 274, 3, 1, code
    )
    return JPEG[:2] + b"\xff\xe1" + struct.pack(">H", len(tiff) + 8) + b"Exif\0\0" + tiff + JPEG[2:]


@pytest.mark.parametrize(
    ("code", "order", "degrees", "mirrored", "width"),
    [(6, ">", 90, "0", "32"), (5, "<", 270, "1", "32"), (3, "<", 180, "0", "64")],
)
def test_a_photograph_stands_upright(pictured, code, order, degrees, mirrored, width):
    files = {"正面.JPG": with_orientation(code, order), "side.png": png(2, 2)}
    document = pictured(files, pictures='"正面.JPG"、side.png')
    word = docx.Document(io.BytesIO(render_word(document, "zh")))
    turn = word.element.xpath("//pic:spPr/a:xfrm")[0]
    assert (int(turn.get("rot")) / 60000, turn.get("flipH")) == (degrees, mirrored)
    embedded = word.part.related_parts[word.element.xpath("//a:blip/@r:embed")[0]]
    assert embedded.blob == with_orientation(1, order)
    # A browser turns it by itself.
    assert [image.get("width") for image in page_of(document).xpath("//img")] == [width, "2"]


def test_a_factors_caveat_is_among_the_limitations(report):
    rows = [RESIN | {"name": name, "factor": name} for name in ("alumina", "twine")]
    factors = [
        {"name": name, "value": value, "unit": "kgCO2e/kg", "source": "made up", "caveat": caveat}
        for name, value, caveat in (("alumina", 199, "Without soda."), ("twine", 1, "Old."))
    ]
    said = text(report(*rows, factors=factors), "limitations")
    assert "alumina (99.5% of the footprint): Without soda." in said
    assert "caveats on the factors for twine (0.5% of the footprint)" in said


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("../outside.png", png(2, 2), "not in the study's folder"),
        ("logo.png", b"<svg onload='x'/>", "not a whole PNG or JPEG"),
        ("logo.png", png(2, 2)[:30], "not a whole PNG or JPEG"),
        ("logo.jpg", JPEG[:9], "not a whole PNG or JPEG"),
        ("logo.jpg", JPEG.replace(b"\x04\0\0", b"\x04\xff\xd9")[:-2] + bytes(9), "not a whole"),
        ('=DISPIMG("ID_1",1)', None, "holds a picture itself"),
        ("logo.png", 11 * 2**20, "larger than 10 MB"),
        ("absent.png", None, "missing"),
    ],
    ids=range(8),
)
def test_any_other_picture_is_refused(pictured, name, content, message):
    with pytest.raises(cfp.StudyError, match=message):
        pictured({name: bytes(content)} if content else {}, logo=name)


def test_a_draft_is_marked_in_the_terminal_with_what_it_assumed(plant, run_cfp, tmp_path):
    unknown = {"kind": "material", "name": "zzqx", "amount": 5, "unit": "kg"}
    (tmp_path / "s.toml").write_text(tomli_w.dumps(plant(POWER, unknown)), "utf-8")
    shown = run_cfp("calc", tmp_path / "s.toml", "--draft").out
    assert "DRAFT · Carbon footprint: 57.77 kgCO2e" in shown
    assert "zzqx" in shown.partition("DRAFT · ")[2]
    assert re.search(
        r"With the grid mix +57.77.*\n.*tier of factor +Mainland China.* 100.0%", shown
    )
