"""Made-up files in the layouts that plants keep. Each is read rightly, or is asked about.

A case in layouts/*.toml has `files` (CSV text; `book.xlsx/sheet` makes a sheet of a workbook) and
`rows`, the study's rows as `kind name amount unit`, worked out by arithmetic from its figures.
`asks` has words of each question. `answers` are the mapping's choices for the open ones, in order,
with which the rows must come out. `refused` has words of an error, and `status` is that of each
table that counts. `notices` has words of some of the notices.
"""

import csv
import io
import tomllib
from pathlib import Path

import attrs
import pytest
import xlsxwriter

import cfp
from cfp_import import import_files

CASES = {
    f"{file.stem}.{name}": case
    for file in sorted(Path(__file__).with_name("layouts").glob("*.toml"))
    for name, case in tomllib.loads(file.read_text("utf-8")).items()
}


def write(files, folder):
    books = {}
    for name, text in files.items():
        file, _, sheet = name.partition("/")
        if sheet:
            books.setdefault(file, {})[sheet] = text
        else:
            (folder / file).write_text(text, "utf-8")
    for file, sheets in books.items():
        with xlsxwriter.Workbook(folder / file, {"strings_to_numbers": True}) as book:
            for title, text in sheets.items():
                sheet = book.add_worksheet(title)
                for number, row in enumerate(csv.reader(io.StringIO(text))):
                    sheet.write_row(number, 0, row)
    return [folder / file for file in dict.fromkeys(name.partition("/")[0] for name in files)]


def rows_of(imported):
    return sorted(
        " ".join(
            [
                row.get("kind", "?") if table == "flows" else table,
                row.get("product" if table == "outputs" else "name", "?"),
                f"{row['amount']:.10g}" if "amount" in row else "?",
                row.get("unit", "?"),
            ]
        )
        for table, rows in imported.form.tables.items()
        if table != "bills"
        for row in rows
        if "TO SETTLE" not in row.get("name", "") and (table != "outputs" or "amount" in row)
    )


def asked(imported):
    """Most cases are of one file, and so have no output."""
    return [q for q in imported.questions if "No file says what" not in str(q.problem.message)]


@pytest.mark.parametrize("name", CASES)
def test_layout(name, tmp_path):
    case = CASES[name]
    files = write(case["files"], tmp_path)

    def read(mapping=()):
        period = case.get("period", "2025")
        return import_files(files, standard="iso14067", period=period, mapping=mapping)

    if "refused" in case:
        with pytest.raises(cfp.StudyError, match=case["refused"]):
            read()
        return
    imported = read()
    said = [str(question.problem.message) for question in asked(imported)]
    assert len(said) == len(case.get("asks", [])), said
    assert all(
        words in message for words, message in zip(case.get("asks", []), said, strict=True)
    ), said
    if said:
        with pytest.raises(cfp.StudyError):
            cfp.calculate(cfp.build(imported.form.to_dict()))
    if "answers" in case:
        choices = [question.choice for question in asked(imported)]
        answers = [attrs.evolve(c, value=v) for c, v in zip(choices, case["answers"], strict=True)]
        imported = read([*imported.mapping, *answers])
        assert [str(question.problem.message) for question in asked(imported)] == []
    assert rows_of(imported) == sorted(case["rows"])
    for words in case.get("notices", []):
        assert any(words in str(notice) for notice in imported.notices)
    if "status" in case:
        assert {table.status for table in imported.tables if table.status} == {case["status"]}
    assert read(imported.mapping).form == imported.form
    for language in ("en", "zh"):
        texts = [*imported.notices, *(question.problem for question in imported.questions)]
        texts += [text for table in imported.tables for text in table.reservations]
        assert all(text.render(language) for text in texts)
