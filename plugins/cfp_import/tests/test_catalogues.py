"""Made-up bills, production lists and board codes, as plants keep them."""

import attrs
import pytest

import cfp
from cfp.extension import render
from cfp_import import import_files

MADE = "产品编码,产品名称,产量,单位,单重(g)\nP1,甲,100,只,500\nP2,乙,200,只,200\n"
ISSUED = "日期,物料编码,物料名称,单位,实发数量\n2025-03-01,M1,箱板纸,kg,99\n"


@pytest.fixture
def read(tmp_path):
    def imported(standard="iso14067", mapping=(), **files):
        for name, text in files.items():
            (tmp_path / f"{name}.csv").write_text(text, "utf-8")
        paths = [tmp_path / f"{name}.csv" for name in files]
        return import_files(paths, standard=standard, period="2025", mapping=mapping)

    return imported


def totals(imported):
    """Per piece, with every material at 1 kgCO2e/kg."""
    data = imported.form.to_dict()
    data["study"]["declared_unit"] = "1 pcs"
    for row in data["flows"]:
        row["factor"] = "1 kgCO2e/kg"
    return {one.product: one.total for one in cfp.calculate_all(cfp.build(data))}


def flows(imported):
    return {row["name"]: row["amount"] for row in imported.form.tables["flows"]}


def test_a_bill_joined_by_codes_divides_the_ledger(read):
    bill = """产品编码,物料编码,物料名称,单件用量,单位
P1,M1,面纸,500,g
P2,M1,面纸,200,g
P9,M1,面纸,1,g
"""
    imported = read(产量=MADE, 领料=ISSUED, BOM=bill)
    assert not imported.questions
    assert flows(imported) == {"箱板纸": 99}
    # The bills need 50 + 40 kg, and 99 were issued.
    assert totals(imported) == pytest.approx({"甲": 0.55, "乙": 0.22})
    assert "P9" in " ".join(render(notice, "en") for notice in imported.notices)
    assert imported.document()
    assert read(mapping=imported.mapping, 产量=MADE, 领料=ISSUED, BOM=bill).form == imported.form


def test_the_ledger_keeps_its_name_where_the_bill_has_a_shorter_one(read):
    bill = "产品编码,物料编码,物料名称,单件用量,单位\nP1,M1,板纸,500,g\nP2,M1,板纸,200,g\n"
    imported = read(产量=MADE, 领料=ISSUED, BOM=bill)
    assert flows(imported) == {"箱板纸": 99}
    assert [row["name"] for row in imported.form.tables["bills"]] == ["箱板纸", "箱板纸"]


def test_a_sub_assembly_that_takes_the_ledgers_name_keeps_its_own_lines(read):
    issued = ISSUED + "2025-03-02,S1,三层隔板,只,100\n"
    bill = """产品名称,物料编码,物料名称,单件用量,单位
甲,S1,隔板,1,只
隔板,M1,箱板纸,300,g
乙,M1,箱板纸,200,g
"""
    imported = read(产量=MADE, 领料=issued, BOM=bill)
    lines = {(row["product"], row["name"]) for row in imported.form.tables["bills"]}
    assert lines == {("甲", "三层隔板"), ("三层隔板", "箱板纸"), ("乙", "箱板纸")}


def test_parents_and_children_with_a_material_that_only_the_bill_gives(read):
    bill = """母件编码,母件名称,子件编码,子件名称,子件单位,单位用量,损耗率
P1,甲,S1,内衬,个,2,
S1,内衬,M1,箱板纸,kg,0.25,
P2,乙,M1,箱板纸,kg,0.2,
P2,乙,G1,胶水,kg,0.01,
G1,胶水,M2,淀粉,kg,0.5,10%
"""
    imported = read(产量=MADE, 领料=ISSUED, BOM=bill)
    assert not imported.questions
    # 200 × 0.01 kg of glue × 0.5 × 1.1.
    assert flows(imported) == pytest.approx({"箱板纸": 99, "淀粉": 1.1})
    assert totals(imported) == pytest.approx({"甲": 0.55, "乙": 0.22 + 0.0055})


def test_an_indented_bill_of_several_products(read):
    bill = """层级,物料编码,物料名称,单位,单位用量
0,P1,甲,只,1
1,S1,内衬,个,2
2,M1,箱板纸,kg,0.25
0,P2,乙,只,1
1,M1,箱板纸,kg,0.2
"""
    assert totals(read(产量=MADE, 领料=ISSUED, BOM=bill)) == pytest.approx({"甲": 0.55, "乙": 0.22})


def test_one_material_under_two_names_is_asked_about(read):
    bill = "产品名称,物料名称,单件用量,单位\n甲,牛卡,500,g\n乙,牛卡,200,g\n"
    (question,) = read(产量=MADE, 领料=ISSUED, BOM=bill).questions
    assert "counts twice" in str(question.problem.message)


def test_a_bill_whose_basis_is_open_is_asked_about(read):
    made = "产品名称,产量,单位\n甲,0.05,t\n乙,0.04,t\n"
    files = {"产量": made, "领料": ISSUED}
    files["BOM"] = "产品名称,物料名称,单位用量,单位\n甲,箱板纸,1000,kg\n乙,箱板纸,1100,kg\n"
    (question,) = read(**files).questions
    answered = read(mapping=[attrs.evolve(question.choice, value="per_tonne")], **files)
    assert [row["per"] for row in answered.form.tables["bills"]] == ["1 t", "1 t"]
    assert flows(answered) == {"箱板纸": 99}


@pytest.mark.parametrize(
    "made",
    [
        "产品名称,长(cm),宽(cm),高(cm),材质,产量,单位\n箱,25,20,27,K3,100,只\n箱,55,40,57,K3,100,只\n",
        "产品名称,规格(mm),材质,产量,单位\n箱,250*200*270,K3,100,只\n箱,550*400*570,K3,100,只\n",
    ],
)
def test_sizes_and_board_codes_give_the_bills(read, made):
    boards = "材质,原纸,克重,楞型\nK3,箱板纸,100,\n,箱板纸,100,B楞\n,箱板纸,100,\n"
    imported = read(standard="carton", 产量=made, 领料=ISSUED, 材质=boards)
    assert not imported.questions
    # The blanks are 2 × 0.5 × 0.5 and 2 × 1 × 1 m2, so the 99 kg go as 1 to 4.
    assert list(totals(imported).values()) == pytest.approx([0.198, 0.792])
    assert {row["imported"] for row in imported.form.tables["boards"]} == {"proposed"}
    confirmed = [table.edit.confirm() for table in imported.tables]
    again = read("carton", confirmed, 产量=made, 领料=ISSUED, 材质=boards)
    assert {row["imported"] for row in again.form.tables["boards"]} == {"confirmed"}
    assert imported.document()
    other = read(产量=made, 领料=ISSUED, 材质=boards)
    assert "does not use" in " ".join(render(notice, "en") for notice in other.notices)


def test_a_parent_that_is_named_only_on_its_first_line(read):
    bill = """母件名称,子件名称,子件单位,单位用量
甲,箱板纸,kg,0.5
,淀粉,kg,0.02
乙,箱板纸,kg,0.2
,淀粉,kg,0.01
"""
    imported = read(产量=MADE, 领料=ISSUED, BOM=bill)
    assert totals(imported) == pytest.approx({"甲": 0.55 + 0.02, "乙": 0.22 + 0.01})


@pytest.mark.parametrize(("second", "is_asked"), [("甲,B", True), ("乙,B", False)])
def test_two_versions_of_one_bill_are_asked_about(read, second, is_asked):
    bill = f"母件名称,版本,子件名称,子件单位,单位用量\n甲,A,箱板纸,kg,0.5\n{second},箱板纸,kg,0.2\n"
    questions = read(产量=MADE, 领料=ISSUED, BOM=bill).questions
    assert any("versions" in str(one.problem.message) for one in questions) == is_asked
