"""The check, the declaration, the label and a PACT file say the same. All data here are made up."""

import json
import re

import lxml.html
import pytest

import cfp
from cfp.sector import ReadinessStatus

STATED = {
    "period": "2024",
    "producer": "示例包装有限公司",
    "address": "示例路 1 号",
    "contact": "品管部",
    "model": "0201",
    "description": "运输用纸箱。",
    "process_description": "纸板经印刷、开槽制成。",
    "data_collection": "按月抄表，按领料单统计。",
    "land_use": "厂区 20 年以上为工业用地。",
    "assessor": "品管部",
    "report_number": "1",
    "report_date": "2025-03-01",
    "application": "答复客户问卷",
    "study_reason": "客户要求",
    "audience": "下游客户",
    "precision": "电表 1 级",
    "consistency": "同一方法和统计期",
    "reproducibility": "台账存档",
}
BOARD = {"name": "板", "value": 1, "unit": "kgCO2e/kg", "source": "纸厂报告", "year": 2023}
HAULED = {"distance": 100, "mode": "cn-rail"}


def flow(kind, name, amount, unit, **cells):
    row = {"process": "全厂", "kind": kind, "name": name, "amount": amount, "unit": unit}
    return {"source": "台账", **row, **cells}


def board(tonnes=1020, **cells):
    return flow("material", "瓦楞纸板", tonnes, "吨", **{"factor": "板", **HAULED, **cells})


def box_plant(*materials, output=None, factor=None, excluded=(), **settings):
    """2,000,000 boxes of 500 g are 1,000 t."""
    made = {"process": "全厂", "product": "纸箱", "amount": 2_000_000, "unit": "只"}
    made |= {"unit_mass": "500 g", "biogenic_carbon": "41%", "fossil_carbon": "0%"}
    of_carton = {"standard": "carton", "size": "400 × 300 × 250 mm", "material": "B 楞"}
    return cfp.build(
        {
            "format": 2,
            "study": STATED | of_carton | settings,
            "outputs": [made | (output or {})],
            "flows": [*(materials or [board()]), flow("electricity", "电力", 8, "万kWh")],
            "factors": [BOARD | {"region": "CN"} | (factor or {})],
            "excluded": list(excluded),
        }
    )


def smelter(*, output=None, hauled=HAULED, **settings):
    made = {"process": "全厂", "product": "铝液", "amount": 1000, "unit": "t"}
    made |= {"product_standard": "GB/T 1196", "biogenic_carbon": "0%", "fossil_carbon": "0%"}
    of_smelter = {"standard": "aluminium", "client": "示例铝业", "meters": "按 GB 17167 配备。"}
    return cfp.build(
        {
            "format": 2,
            "study": STATED | of_smelter | settings,
            "outputs": [made | (output or {})],
            "flows": [
                flow("electricity", "电力", 13_500, "MWh"),
                flow("material", "氧化铝", 1920, "t", factor="tg-alumina-henan", **hauled),
                flow("material", "预焙阳极", 470, "t", factor="tg-anode", **hauled),
            ],
            "potlines": [{"process": "全厂", "anode_gross": "470 t", "source": "台账"}],
        }
    )


def verdict(study, rule):
    return next(one.verdict for one in cfp.calculate(study).checklist if one.rule == rule)


@pytest.fixture
def text_of(tmp_path):
    def write(study, lang="zh", **options):
        file = tmp_path / "document.html"
        cfp.write_report(study, file, lang=lang, draws=100, overwrite=True, **options)
        texts = lxml.html.fromstring(file.read_text("utf-8")).xpath("//body//text()")
        return " ".join(" ".join(texts).split())

    return write


def pact_of(study):
    return cfp.to_pact(cfp.calculate(study), lang="en")


@pytest.mark.parametrize("make", [box_plant, smelter])
def test_what_the_check_lets_pass_has_no_blank_in_any_document(make, text_of, tmp_path):
    study = make()
    assert cfp.calculate(study).readiness.status is not ReadinessStatus.NOT_READY
    assert "待补充" not in text_of(study) + text_of(study, summary=True)
    cfp.write_report(study, tmp_path / "label.json", summary=True)
    assert json.loads((tmp_path / "label.json").read_text("utf-8"))["may_be_issued"]


def test_a_limit_is_told_as_a_fact_with_its_size_even_on_a_draft(text_of):
    said = text_of(box_plant(factor={"proxy": True}, land_use=None), summary=True)
    assert "部分因子借用了其他地区或材料的数据" in said
    assert "因子占比不足 10%" not in said
    assert re.search(r"替代因子占结果的 9\d\.\d%", said)


def test_a_count_of_unchecked_rules_that_are_no_limit_is_explained():
    readiness = cfp.calculate(box_plant()).readiness
    assert (readiness.counts.not_checked, readiness.limits) == (1, ())
    assert "1 can be settled only from the plant's records" in str(readiness.summary)


def test_one_step_has_all_that_its_rule_needs():
    study = box_plant(board(source=None), data_collection=None, address=None)
    steps = {step.rule: step for step in cfp.calculate(study).readiness.next_steps}
    remedy = steps["report.incomplete"].remedy.render("zh")
    assert all(cell in remedy for cell in ("数据来源", "数据收集方法", "地址"))


def test_no_step_is_to_leave_out_a_stage_that_the_standard_requires():
    steps = {step.rule: step for step in cfp.calculate(smelter(hauled={})).readiness.next_steps}
    assert "does not allow it to be left out" in str(steps["boundary.empty"].remedy)


@pytest.mark.parametrize(("tonnes", "expected"), [(5, "met"), (80, "not_met")])
def test_transport_is_needed_for_95_percent_of_the_mass(tonnes, expected):
    glue = flow("material", "胶水", tonnes, "t", factor="板")
    assert verdict(box_plant(board(1020 - tonnes), glue), "transport.inbound") == expected


def test_no_transport_at_all_is_not_called_incomplete(text_of):
    said = text_of(box_plant(board(distance=None, mode=None)), summary=True)
    assert "运输没有数据" in said


def test_an_old_factor_for_freight_is_not_laid_on_the_material(text_of):
    said = text_of(box_plant(period="2025", report_date="2026-03-01"))
    assert re.search(r"相差 5 年以上的占 [\d.]+%（瓦楞纸板 · 运输）", said)


def test_an_english_report_has_english_units(text_of):
    said = text_of(box_plant(), lang="en")
    assert all(amount in said for amount in ("2,000,000 pcs", "1,020 t", "8 (10⁴ kWh)"))
    assert not re.search(r"\d (只|吨|万kWh)", said)


@pytest.mark.parametrize(
    ("validity", "end"),
    [
        ("至 2026-06-30", "2026-07-01"),
        ("自 2025-04-15 起两年", "2027-04-15"),
        # These run from the report's date, 2025-03-01.
        ("自签发之日起一年", "2026-03-01"),
        ("18 months", "2026-09-01"),
        ("2024 年数据，有效期 2 年", "2027-03-01"),
        # PACT's own three years from the end of 2024.
        ("5 years", "2028-01-01"),
        ("工艺不变期间", "2028-01-01"),
    ],
)
def test_pact_holds_no_longer_than_the_declaration(validity, end):
    pact = pact_of(box_plant(validity=validity))
    assert pact["validityPeriodEnd"][:10] == end
    assert validity in pact["comment"]


def test_direct_emissions_on_default_factors_are_secondary_in_pact_too():
    assert cfp.calculate(smelter()).secondary_share == 1
    pact = pact_of(smelter())
    assert pact["pcf"]["primaryDataShare"] == "0"
    assert "primaryDataShare" not in pact["comment"]
    assert "Land use and its change were not quantified" in pact["comment"]


def test_pacts_primary_share_is_the_rest_of_the_secondary_share():
    study = box_plant(factor={"data": "primary"})
    primary = float(pact_of(study)["pcf"]["primaryDataShare"])
    # 1,020 t from the board, about 1 t from its freight and under 50 t from 80 MWh.
    assert 95 < primary < 96
    assert primary == pytest.approx(100 * (1 - cfp.calculate(study).secondary_share))


def test_a_factor_that_adds_nothing_is_no_source_in_pact():
    offcuts = flow("waste", "废纸", 20, "t", treatment="recycling")
    sources = [
        pact_of(box_plant(*rows))["pcf"]["secondaryEmissionFactorSources"]
        for rows in ([board()], [board(), offcuts])
    ]
    assert sources[0] == sources[1]


def test_a_declarations_quality_score_has_its_scale(text_of):
    assert "1 分最好，5 分最差" in text_of(smelter(), summary=True)


def test_a_bilingual_blank_does_not_repeat_its_label(text_of):
    said = text_of(box_plant(address=None), bilingual=True)
    assert "[待补充 To be completed]" in said
    assert "To be completed: " not in said


VERIFIED = {"verifier": "示例认证中心", "verification_number": "1", "verification_date": "2025-04"}


@pytest.mark.parametrize(
    ("rule", "fair", "unfair"),
    [
        ("report.incomplete", {}, {"producer": "XXX有限公司"}),
        ("report.incomplete", {}, {"data_collection": "待补充"}),
        ("report.incomplete", {}, {"boundary_reason": "待补充"}),
        ("land.use", {}, {"land_use": "后续补充土地利用相关说明"}),
        ("goal.stated", {}, {"audience": "同上"}),
        ("period", {"validity": "至 2026-12-31"}, {"validity": "至 2024-06-30"}),
        ("verification.claim", VERIFIED, VERIFIED | {"verifier": "示例包装有限公司品管部"}),
        ("verification.claim", VERIFIED, VERIFIED | {"verification_date": "2035-04-01"}),
        ("biogenic.carbon", {}, {"output": {"biogenic_carbon": "95%"}}),
    ],
)
def test_an_empty_or_impossible_statement_meets_nothing(rule, fair, unfair):
    assert verdict(box_plant(**fair), rule) == "met"
    assert verdict(box_plant(**unfair), rule) != "met"


@pytest.mark.parametrize(
    ("rule", "cells", "expected"),
    [
        ("verification.claim", {"description": "已通过碳足迹认证。"}, "not_met"),
        ("verification.claim", {"description": "已通过 FSC 认证。"}, "not_applicable"),
        ("statement.agrees", {"description": "零碳纸箱。"}, "not_met"),
        ("statement.agrees", {"description": "助力客户实现碳中和。"}, "not_applicable"),
        ("statement.agrees", {"process_description": "全部使用光伏绿电。"}, "not_met"),
        ("statement.agrees", {"process_description": "天然气锅炉供汽。"}, "not_checked"),
        ("statement.agrees", {"process_description": "已淘汰燃煤锅炉。"}, "not_applicable"),
    ],
)
def test_claims_in_the_descriptions(rule, cells, expected):
    assert verdict(box_plant(**cells), rule) == expected


@pytest.mark.parametrize(
    ("reason", "expected"),
    [("边角料外售", "met"), ("正常损耗", "not_checked"), ("原因不明", "not_checked")],
)
def test_a_reason_for_a_gap_says_where_the_mass_goes(reason, expected):
    study = box_plant(board(1130), output={"mass_gap_reason": reason})
    assert verdict(study, "balance.mass") == expected


@pytest.mark.parametrize(
    ("factor", "expected"), [("板", "met"), ("纸板，再生（英国）", "not_checked")]
)
def test_a_published_factor_does_not_include_delivery(factor, expected):
    assert verdict(box_plant(board(factor=factor, distance=0)), "transport.inbound") == expected


@pytest.mark.parametrize(("kg", "expected"), [(0.005, "met"), (1e-6, "not_checked")])
def test_a_token_estimate_assesses_nothing(kg, expected):
    cut = {"name": "薄膜", "reason": "很小", "estimate": f"{kg} kgCO2e", "mass": "20 t"}
    study = box_plant(excluded=[cut | {"kind": "auxiliary"}])
    assert verdict(study, "cutoff.estimate") == expected


def test_a_smelter_that_admits_its_meters_fall_short_states_that_as_a_limit():
    assert verdict(smelter(), "data.metered") == "met"
    readiness = cfp.calculate(smelter(meters="部分电表未按 GB 17167 配备。")).readiness
    assert "The energy meters fall short of GB 17167" in [str(p.label) for p in readiness.limits]


def test_a_products_standard_has_a_number():
    assert verdict(smelter(), "product.standard") == "met"
    assert verdict(smelter(output={"product_standard": "国标"}), "product.standard") != "met"


def test_a_printers_own_printed_sheets_do_not_stand_for_its_ink():
    sheets = {"process": "胶印", "product": "印张", "amount": 100, "unit": "t"}
    books = {"process": "装订", "product": "笔记本", "amount": 98, "unit": "t"}
    flows = [
        flow("material", "双胶纸", 102, "t", process="胶印", factor="1 kgCO2e/kg"),
        flow("electricity", "电力", 20, "MWh", process="胶印"),
        flow("material", "印张", 100, "t", process="装订"),
    ]
    data = {"study": {"standard": "paper", "period": "2024"}, "outputs": [sheets, books]}
    assert verdict(cfp.build(data | {"flows": flows}), "process.complete") == "not_met"
