"""What release 1.1 guessed wrongly is not taken for the user's choice in silence."""

import attrs
import pytest

import cfp
from cfp_import import Choice, ProofStatus, import_files, read_mapping, write_mapping

WEIGHBRIDGE = "日期,货物名称,毛重(t),皮重(t)\n2025-01-05,烟煤,45,15\n2025-02-05,烟煤,44,14\n"
OUTPUT = "产品名称,产量,单位\n砖,100,t\n"
# Release 1.1 took the gross weight for the amount.
MAPPING = """事项,文件,对象,选择,依据
列,过磅单.csv,货物名称,名称,根据表头和该列内容
列,过磅单.csv,毛重(t),本行总重,{reason}
列,过磅单.csv,皮重(t),不使用,{reason}
类别,,烟煤,燃料,根据名称
"""
GROSS = 45 + 44
CONFIRM_ALL = Choice("status", "", "", "confirmed")


@pytest.fixture
def import_with(tmp_path):
    def run(mapping):
        files = {tmp_path / "过磅单.csv": WEIGHBRIDGE, tmp_path / "产量.csv": OUTPUT}
        for path, text in files.items():
            path.write_text(text, "utf-8")
        return import_files(files, standard="iso14067", period="2025", mapping=mapping)

    return run


@pytest.fixture
def mapping_of_1_1(tmp_path):
    def read(reason="根据表头和该列内容"):
        (tmp_path / "old.csv").write_text(MAPPING.format(reason=reason), "utf-8")
        return read_mapping(tmp_path / "old.csv")

    return read


def coal_in(imported):
    return imported.form.tables["flows"][0]["amount"]


def test_the_guess_is_followed_with_a_doubt_that_gives_both_amounts(import_with, mapping_of_1_1):
    imported = import_with([*mapping_of_1_1(), CONFIRM_ALL])
    assert coal_in(imported) == GROSS
    (question,) = imported.questions
    assert f"{GROSS} t" in str(question.problem.message)
    assert f"{GROSS - 15 - 14} t" in str(question.problem.message)
    statuses = [table.status for table in imported.tables]
    assert statuses == [ProofStatus.PROPOSED, ProofStatus.CONFIRMED]
    with pytest.raises(cfp.StudyError):
        cfp.build(imported.form.to_dict())


@pytest.mark.parametrize("lang", ["en", "zh"])
def test_the_doubt_outlasts_saving_until_it_is_accepted(
    import_with, mapping_of_1_1, tmp_path, lang
):
    def saved(imported):
        write_mapping(imported.mapping, tmp_path / "new.csv", lang=lang, overwrite=True)
        return read_mapping(tmp_path / "new.csv")

    mapping = saved(import_with(mapping_of_1_1()))
    (question,) = import_with(mapping).questions
    accepted = import_with([*mapping, attrs.evolve(question.choice, value="accept")])
    for imported in (accepted, import_with(saved(accepted))):
        assert (coal_in(imported), imported.questions) == (GROSS, ())


@pytest.mark.parametrize("reason", ["按您的映射表", "Your mapping says so", ""])
def test_what_the_user_chose_draws_no_doubt(import_with, mapping_of_1_1, reason):
    imported = import_with(mapping_of_1_1(reason))
    assert (coal_in(imported), imported.questions) == (GROSS, ())


def test_the_remedy_is_about_the_mapping_and_gives_the_net_weight(import_with, mapping_of_1_1):
    (question,) = import_with(mapping_of_1_1()).questions
    assert "import again without this mapping" in str(question.problem.remedy)
    assert "改正文件" not in question.problem.remedy.render("zh")
    without_rows = [choice for choice in mapping_of_1_1() if choice.topic != "column"]
    for mapping in ([], without_rows):
        assert coal_in(import_with(mapping)) == GROSS - 15 - 14
