"""Where made-up files show one use twice, no answer that is offered counts it twice."""

import attrs
import pytest

import cfp
from cfp_import import import_files

LEDGER = "日期,品名,单位,领用数量\n2025-01-03,树脂,kg,40\n2025-02-03,树脂,kg,60\n"
MOVES = "日期,业务类型,品名,单位,入库数量,出库数量\n"

# The topic of the first question, the files, and the most that any one of their records shows.
CASES = {
    "rival_columns": (
        "amount",
        {"领料.csv": "日期,品名,单位,甲数量,乙数量\n2025-01-03,树脂,kg,100,97\n"},
        100,
    ),
    "unknown_columns": (
        "column",
        {"领料.csv": "日期,品名,单位,支用,核销\n2025-01-03,树脂,kg,100,97\n"},
        100,
    ),
    "a_month_of_the_ledger": (
        "overlap",
        {"领料.csv": LEDGER, "2025年1月.csv": "品名,单位,领用数量\n树脂,kg,41\n"},
        101,
    ),
    "a_summary_with_one_month_alike": (
        "overlap",
        {"领料.csv": LEDGER, "汇总.csv": "品名,单位,1月,2月\n树脂,kg,40,65\n"},
        105,
    ),
    "a_summary_that_is_a_little_off": (
        "overlap",
        {"领料.csv": LEDGER, "2025年汇总.csv": "品名,单位,领用数量\n树脂,kg,102\n"},
        102,
    ),
    "purchases_beside_issues": (
        "holds",
        {"领料.csv": LEDGER, "采购.csv": "品名,单位,采购数量\n树脂,kg,130\n胶,kg,7\n"},
        137,
    ),
    "a_plan_beside_issues": (
        "holds",
        {"领料.csv": LEDGER, "用料计划.csv": "品名,单位,数量\n树脂,kg,130\n胶,kg,7\n"},
        137,
    ),
    "a_meter_that_is_the_sum": (
        "meter",
        {"用电.csv": "电表,用电量(kWh)\n甲,100\n乙,60\n丙,40\n"},
        100,
    ),
    "power_that_is_passed_on": (
        "kind",
        {"能源.csv": "项目,单位,数量\n外购电,kWh,100\n转供电,kWh,20\n"},
        100,
    ),
    "steam_from_own_coal": (
        "kind",
        {"锅炉.csv": "年份,烟煤耗量(吨),产汽量(吨)\n2025,100,700\n"},
        100,
    ),
    "a_rate_beside_its_total": (
        "overlap",
        {
            "领料.csv": LEDGER,
            "指标.csv": "项目,单位,数量\n树脂,kg/t,11\n",
            "产量.csv": "产品,单位,产量\n板,t,10\n",
        },
        110,
    ),
    "an_unknown_movement_beside_a_transfer": (
        "movement",
        {
            "流水.csv": MOVES
            + "2025-01-03,调拨出库,树脂,kg,,100\n2025-01-03,调拨入库,树脂,kg,100,\n"
            "2025-01-09,生产领料,树脂,kg,,90\n2025-01-20,其他出库,树脂,kg,,10\n"
        },
        100,
    ),
    "both_legs_of_an_unknown_movement": (
        "movement",
        {
            "流水.csv": MOVES
            + "2025-01-03,库存调整,树脂,kg,,100\n2025-01-03,库存调整,树脂,kg,100,\n"
        },
        100,
    ),
    "a_remark_that_reverses_a_line": (
        "movement",
        {
            "领料.csv": "日期,品名,单位,领用数量,备注\n2025-01-03,树脂,kg,100,\n"
            "2025-01-04,树脂,kg,40,退料\n"
        },
        140,
    ),
    "an_unapproved_line": (
        "movement",
        {
            "领料.csv": "日期,品名,单位,领用数量,状态\n2025-01-03,树脂,kg,60,已审核\n"
            "2025-01-04,树脂,kg,40,未审核\n"
        },
        100,
    ),
    "plants_and_their_total": (
        "plant",
        {
            "领料.csv": "工厂,品名,单位,领用数量\n甲厂,树脂,kg,60\n乙厂,树脂,kg,40\n"
            "合计,树脂,kg,100\n"
        },
        100,
    ),
    "plants_and_their_group": (
        "plant",
        {
            "领料.csv": "工厂,品名,单位,领用数量\n甲厂,树脂,kg,60\n乙厂,树脂,kg,40\n"
            "集团,树脂,kg,100\n"
        },
        100,
    ),
    "plants_across_and_their_total": (
        "plant",
        {"用电.csv": "年份,东厂区用电(kWh),西厂区用电(kWh),总用电量(kWh)\n2025,60,40,100\n"},
        100,
    ),
    "receipts_and_issues_in_one_column": (
        "signs",
        {
            "流水.csv": "日期,品名,单位,数量\n2025-01-03,树脂,kg,100\n2025-01-09,树脂,kg,-40\n"
            "2025-02-09,树脂,kg,-55\n"
        },
        100,
    ),
    "days_or_months_first": (
        "dates",
        {"领料.csv": "日期,品名,单位,领用数量\n25/01/24,树脂,kg,60\n24/02/25,树脂,kg,40\n"},
        100,
    ),
}


def endings(files, mapping=()):
    """The study after each run of offered answers."""
    try:
        imported = import_files(files, standard="iso14067", period="2025", mapping=mapping)
    except cfp.StudyError:
        return
    asked = [question for question in imported.questions if question.choice]
    if not asked:
        yield imported.form
        return
    for answer in imported.answers(asked[0]):
        yield from endings(files, [*mapping, answer.choice])


def write(folder, texts):
    for name, text in texts.items():
        (folder / name).write_text(text, "utf-8")
    return [folder / name for name in texts]


@pytest.mark.parametrize("name", CASES)
def test_no_run_of_answers_counts_a_use_twice(name, tmp_path):
    topic, texts, most = CASES[name]
    files = write(tmp_path, texts)
    first = import_files(files, standard="iso14067", period="2025").questions[0]
    assert first.choice.topic == topic
    used = [sum(row.get("amount", 0) for row in form.tables["flows"]) for form in endings(files)]
    assert 0 < max(used) <= most


def test_no_answer_about_a_product_repeats_an_output_or_an_input(tmp_path):
    made = "产品,单位,产量\n熟料,t,70\n水泥,t,100\n"
    files = write(tmp_path, {"领料.csv": LEDGER, "2025年产量.csv": made})
    first = import_files(files, standard="iso14067", period="2025").questions[0]
    assert first.choice.topic == "output"
    studies = [
        [(row.get("product") or row["name"], row["amount"]) for row in rows]
        for rows in ([*form.tables["outputs"], *form.tables["flows"]] for form in endings(files))
    ]
    assert studies == [
        [("熟料", 70), ("水泥", 100), ("树脂", 100)],
        [("水泥", 100), ("树脂", 100)],
    ]


def test_each_answer_to_an_overlap_has_its_own_figure(tmp_path):
    files = write(tmp_path, {"领料.csv": LEDGER, "2025年.csv": "品名,单位,领用数量\n树脂,kg,30\n"})
    imported = import_files(files, standard="iso14067", period="2025")
    figures = {a.choice.value: str(a.figures) for a in imported.answers(imported.questions[0])}
    assert figures == {"add": "树脂 130 kg", "instead": "树脂 30 kg", "leave_out": "树脂 100 kg"}


def test_a_mirrored_issue_is_asked_about_once_its_type_counts(tmp_path):
    files = {
        tmp_path / "产量.csv": "产品名称,产量,单位\n纸箱,100,t\n",
        tmp_path / "流水.csv": "日期,仓库,业务类型,物料名称,单位,入库数量,出库数量\n"
        "2025-02-01,原料库,其他出库,箱板纸,吨,,40\n"
        "2025-02-01,车间库,其他入库,箱板纸,吨,40,\n"
        "2025-02-10,车间库,生产领料,箱板纸,吨,,38\n"
        "2025-03-12,原料库,其他出库,箱板纸,吨,,3\n",
    }
    for path, text in files.items():
        path.write_text(text, "utf-8")

    def read(*mapping):
        return import_files(files, standard="iso14067", period="2025", mapping=mapping)

    (of_type,) = read().questions
    as_issue = attrs.evolve(of_type.choice, value="issue")
    imported = read(as_issue)
    (of_mirror,) = imported.questions
    as_transfer, as_booked = imported.answers(of_mirror)
    assert f"{38 + 3} " in str(as_transfer.figures)
    assert f"{40 + 38 + 3} " in str(as_booked.figures)
    settled = read(as_issue, as_transfer.choice)
    assert (settled.form.tables["flows"][0]["amount"], settled.questions) == (38 + 3, ())
