"""CSV and TOML as Excel and Notepad save them, and the files that a study names."""

import codecs

import pytest

import cfp

CHINESE = "工序,类别,名称,数量,单位\r\np,电力,外购电力,1200,千瓦时\r\n"
HEADER = "process,kind,name,amount,unit"
TOML = """outputs = [{ process = "p", product = "goods", amount = 1, unit = "t" }]
%s
[study]
standard = "iso14067"
"""


@pytest.fixture
def toml(tmp_path):
    def write(line, encoding="utf-8"):
        (tmp_path / "plant.toml").write_bytes((TOML % line).replace("\n", "\r\n").encode(encoding))
        return tmp_path / "plant.toml"

    return write


def gases(delimiter, *amounts):
    rows = [HEADER.split(","), *(["p", "emission", "CO2", amount, "kg"] for amount in amounts)]
    return "".join(delimiter.join(row) + "\n" for row in rows)


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "gbk", "gb18030", "utf-16", "utf-16-le", "utf-16-be", "utf-32"],
)
def test_encodings(folder, toml, flows_of, encoding):
    read = [("外购电力", 1200, "千瓦时")]
    assert flows_of(folder(flows=CHINESE.encode(encoding))) == read
    line = '"清单" = [{process="p", "类别"="电力", name="外购电力", amount=1200, unit="千瓦时"}]'
    assert flows_of(toml(line, encoding)) == read


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("煤", "gbk"),
        ("纸", "gbk"),
        ("水", "gbk"),
        ("Perú", "utf-8"),
        ("m³ at 20 °C", "utf-8"),
        ("уголь", "utf-8"),
    ],
)
def test_bytes_that_are_valid_in_two_encodings(folder, flows_of, name, encoding):
    content = f"{HEADER}\np,material,{name},1,t\n".encode(encoding)
    assert content.decode("utf-8")
    assert content.decode("gb18030")
    assert flows_of(folder(flows=content), "name") == [(name,)]


def test_another_code_page_must_be_named(folder, flows_of, refusal):
    path = folder(flows=f"{HEADER}\np,material,Döner,1,t\n".encode("cp1252"))
    assert "--encoding" in refusal(path)
    assert flows_of(path, "name", encoding="cp1252") == [("Döner",)]
    assert "not the name of an encoding" in refusal(path, encoding="latin-99")
    assert "not valid text in the encoding utf-8" in refusal(
        folder(flows=codecs.BOM_UTF8 + b"\xff")
    )


@pytest.mark.parametrize(
    ("text", "amounts"),
    [
        (gases(";", "1,5", "1,200", "1.200,5", "2,1622"), [1.5, 1.2, 1200.5, 2.1622]),
        (gases("\t", "1,200.5", "1,200"), [1200.5, 1200]),
        (gases("\t", "1.200"), [1.2]),
        (gases(",", "1.200", "8.000", "9600", "5"), [1.2, 8, 9600, 5]),
        (gases(",", '"1,200"', "1.200"), [1200, 1.2]),
        ("sep=;\n" + gases(";", "0,125"), [0.125]),
        ("Flows, 2024\n" + gases(";", "7"), [7]),
        (gases(", ", "7").replace("\n", "\r"), [7]),
        (gases(",", "7", "8").replace("kg\n", "kg,\n"), [7, 8]),
    ],
)
def test_delimiters_and_decimal_marks(folder, flows_of, text, amounts):
    assert flows_of(folder(flows=text), "amount") == [(amount,) for amount in amounts]


@pytest.mark.parametrize(
    "text",
    [
        gases(";", "1,200"),
        gases("\t", "1,200"),
        gases(";", "1.200", "0,5"),
        gases(";", "1,200", "0.5"),
        gases(",", "1.200", "960", "8.000"),
        gases(";", "1,200", "0,5", "0.5"),
        gases(",", '"1,200"', '"0,5"'),
    ],
)
def test_a_number_with_two_readings_is_refused(folder, refusal, text):
    message = refusal(folder(flows=text))
    assert "cell D2" in message
    assert "could be 1200 or 1.2" in message


@pytest.mark.parametrize(
    "text",
    [
        gases(",", "1,200"),
        "process,kind,name,重量(kg)\np,emission,CO2,1,200\n",
        "process,kind,name,重量(kg),note\np,emission,CO2,1,200,\np,emission,CO2,5,\n",
        "process,kind,name,重量(kg),note\np,emission,CO2,1,5,\np,emission,CO2,5,\n",
        "process,kind,name,重量(kg),note\np,emission,CO2,1,200\np,emission,CO2,5\n",
    ],
)
def test_an_unquoted_comma_is_refused(folder, refusal, text):
    (message,) = refusal(folder(flows=text)).splitlines()
    assert "row 2: This row's fields do not line up" in message


def test_an_open_quote_or_a_cut_is_refused(folder, refusal):
    assert "flows.csv: This file is empty" in refusal(folder(flows=b""))
    assert "row 2: A quote" in refusal(folder(flows=gases(",", '"1', "2")))
    assert "may be cut off" in refusal(
        folder(flows=f"{HEADER},factor\np,electricity,a,1,kWh,x\np,electricity,a,1,kWh")
    )


def test_a_folder_s_lock_files_and_other_files_are_passed_over(folder, flows_of, refusal):
    path = folder(flows=gases(",", "1"), **{"~$flows": b"\x05owner", "._flows": b"\0\5"})
    (path / "photo.jpg").write_bytes(b"\xff\xd8")
    assert len(flows_of(path)) == 1
    assert "lock file" in refusal(path / "~$flows.csv")
    assert "Name the folder" in refusal(path / "study.csv")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("flows = “flows.csv”", "curly quotes"),
        ('flows = "flows.csv”', "curly quotes"),
        ('flows = [{ name = "a"， unit = "t" }]', "full-width or special character “，”"),
        ("[[清单]]", "The Chinese key 清单 has no quotes"),
        ('flows = [{ name = "a", 数量 = 1 }]', "The Chinese key 数量 has no quotes"),
        ("flows = [{ unit = 吨 }]", "The text 吨 has no quotes"),
        ("flows = [{ amount = 1,200 }]", "no comma or space in the number 1,200"),
        ('flows = "data\\清单.csv"', "backslash"),
    ],
)
def test_toml_faults_name_their_cause(toml, refusal, line, cause):
    message = refusal(toml(line))
    assert message.startswith("plant.toml, row 2: ")
    assert cause in message


@pytest.mark.parametrize("line", ["a = " + "[" * 5000, "a = " + "9" * 5000, "a = = 1"], ids=len)
def test_other_toml_faults_are_refused(toml, refusal, line):
    assert "not valid TOML" in refusal(toml(line))


def test_toml_takes_a_table_from_a_file_beside_it(toml, tmp_path, flows_of, refusal):
    path = toml("flows = 'data\\2024.csv'")
    assert "2024.csv: There is no such file" in refusal(path)
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "2024.csv").write_bytes(CHINESE.encode("gbk"))
    assert flows_of(path, "amount") == [(1200,)]
    assert set(cfp.load(path).checksums) == {"plant.toml", "2024.csv"}


def test_a_factor_file_in_any_spelling(folder, workbook, tmp_path, refusal):
    study = folder(flows=f"{HEADER}\np,material,steel,2,t\n")
    rows = [["名称", "排放因子（kgCO2e/kg）", "来源"], ["steel", 1.5, "made up"]]
    (study / "ours.csv").write_text("name,value,source\nsteel,1.5 kgCO2e/kg,made up\n")
    (tmp_path / "ours.toml").write_text('"因子" = "工厂 数据/ours.csv"', "utf-8")
    for file in (
        study / "ours.csv",
        workbook(name="named.xlsx", 因子=rows),
        workbook(name="only.xlsx", study=None, outputs=None, Sheet1=rows, Sheet2=[]),
        tmp_path / "ours.toml",
    ):
        loaded = cfp.load(study, factors=[file, study / "ours.csv"])
        assert [[row.value for row in rows] for rows in loaded.outside_factors] == [[1.5], [1.5]]
        assert cfp.calculate(loaded).total == 2000 * 1.5
    (study / "ours.csv").unlink()
    assert "which sheet" in refusal(study, factors=[workbook()])
    (tmp_path / "ours.toml").write_text("format = 1")
    assert "no table of factors" in refusal(study, factors=[tmp_path / "ours.toml"])
