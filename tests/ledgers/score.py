"""Imports each ledger of `new.toml` alone, and says how the result compares with its right reading.

python tests/ledgers/score.py
"""

import collections
import csv
import enum
import io
import math
import tempfile
import tomllib
from pathlib import Path

import xlsxwriter

import cfp
from cfp.sector import Quantity
from cfp_import import ProofStatus, import_files


class Outcome(enum.Enum):
    RIGHT = "Right, with no question"
    RIGHT_AND_ASKED = "Right, with a question"
    ASKED = "Not right, with a question"
    REFUSED = "Refused"
    WRONG_AS_PROPOSAL = "Wrong with no question, and marked as proposed"
    WRONG_IN_SILENCE = "Wrong with no question, and not marked"


def write_ledger(case, folder):
    name, _, sheet_name = case["file"].partition("/")
    file = folder / name
    if not sheet_name:
        file.write_text(case["text"], "utf-8")
        return file
    with xlsxwriter.Workbook(file, {"strings_to_numbers": True}) as book:
        sheet = book.add_worksheet(sheet_name)
        for number, cells in enumerate(csv.reader(io.StringIO(case["text"]))):
            sheet.write_row(number, 0, cells)
    return file


def rows_with_amounts(imported):
    """The study's flows and outputs, each with a `kind` and a `name`."""
    tables = imported.form.tables
    rows = [dict(row) for row in tables.get("flows", ())]
    for output in tables.get("outputs", ()):
        rows.append({**output, "kind": "outputs", "name": output.get("product", "")})
    return [row for row in rows if "amount" in row]


def add_up_to(rows, expected):
    amount, unit = expected.split()
    if not all("unit" in row for row in rows):
        return False
    try:
        total = sum(Quantity.of(row["amount"], row["unit"]).to(unit) for row in rows)
    except (cfp.StudyError, ValueError):
        return False
    return math.isclose(total, float(amount))


def is_right(rows, amounts):
    """Whether each item has its kind and its total, and nothing else was counted."""
    for item in amounts:
        kind, word, expected = item.split(", ")
        of_item = [row for row in rows if row.get("kind") == kind and word in row["name"]]
        if not add_up_to(of_item, expected):
            return False
        rows = [row for row in rows if row not in of_item]
    return not rows


def has_question(imported):
    """A ledger that is imported alone mostly names no product. That question is left aside."""
    messages = [str(question.problem.message) for question in imported.questions]
    return any("No file says what" not in message for message in messages)


def outcome_of(case, folder):
    file = write_ledger(case, folder)
    try:
        imported = import_files([file], standard="iso14067", period=case.get("period", "2025"))
    except cfp.StudyError:
        return Outcome.REFUSED
    if is_right(rows_with_amounts(imported), case["amounts"]):
        if has_question(imported):
            return Outcome.RIGHT_AND_ASKED
        return Outcome.RIGHT
    if has_question(imported):
        return Outcome.ASKED
    if any(table.status is ProofStatus.PROPOSED for table in imported.tables):
        return Outcome.WRONG_AS_PROPOSAL
    return Outcome.WRONG_IN_SILENCE


def main():
    cases = tomllib.loads(Path(__file__).with_name("new.toml").read_text("utf-8"))
    names = collections.defaultdict(list)
    for name, case in cases.items():
        with tempfile.TemporaryDirectory() as folder:
            names[outcome_of(case, Path(folder))].append(name)
    for outcome in Outcome:
        print(f"{outcome.value}: {len(names[outcome])} of {len(cases)}")
        for name in names[outcome]:
            print(f"  {name}")


if __name__ == "__main__":
    main()
