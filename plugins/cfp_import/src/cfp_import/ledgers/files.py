"""Opening a plant's files, and cutting their sheets into tables."""

import collections
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from cfp.extension import RawSheet, read_sheets
from cfp.sector import Place, Problem, StudyError
from cfp_import.ledgers.proposer.side_by_side import cut_apart
from cfp_import.ledgers.proposer.table_finder import tables_of
from cfp_import.ledgers.recipes.choices import Topic
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.edits import row_ranges
from cfp_import.ledgers.recipes.options import LEAVE_OUT
from cfp_import.ledgers.tables import LedgerTable
from cfp_import.translations import words

Sheets = Sequence[tuple[Place, RawSheet]]
"""Each with its place as the reconciliation and the mapping name it."""


def name_files(paths: Sequence[Path]) -> dict[str, Path]:
    """Give each file the name that a mapping knows it by. Namesakes go by their folders too."""
    namesakes = collections.Counter(path.name for path in paths)
    by_name = {}
    seen = set()
    for path in paths:
        absolute = path.resolve()
        if absolute in seen:
            raise words.refusal("asking.file_twice", Place(str(path)))
        seen.add(absolute)
        name = path.name
        if namesakes[name] > 1:
            name = f"{path.parent.name}/{name}"
        if name in by_name:
            name = absolute.as_posix()
        by_name[_as_text(name)] = path
    return by_name


def relative_paths(folder: Path, paths: Mapping[str, Path]) -> dict[str, str]:
    """Find the way from `folder` to each file that lies in it, for the study's column `record`."""
    root = folder.resolve()
    ways = {}
    for name, path in paths.items():
        absolute = path.resolve()
        if not absolute.is_relative_to(root):
            continue
        way = absolute.relative_to(root).as_posix()
        # A semicolon divides that column's cell into several files.
        if not re.search("[;；]", way):
            ways[name] = _as_text(way)
    return ways


def open_sheets(
    paths: Mapping[str, Path], encoding: str | None, report: Callable[[float], None]
) -> Sheets:
    """Read every sheet that has cells. The files that cannot be read are refused together."""
    placed_sheets = []
    problems: list[Problem] = []
    for done, (name, path) in enumerate(paths.items()):
        report(done / len(paths))
        try:
            sheets = read_sheets(path, encoding, keep_unreadable=True)
        except StudyError as error:
            problems += error.problems
            continue
        if not any(sheet.rows for sheet in sheets):
            faults = [sheet.problem for sheet in sheets if sheet.problem]
            problems += faults or [words.problem("asking.empty", Place(str(path)))]
        for sheet in sheets:
            if sheet.rows or sheet.problem:
                # The one sheet of a CSV file has no name of its own.
                sheet_name = "" if sheet.delimiter else sheet.at.table
                placed_sheets.append((Place(name, sheet_name), sheet))
    if problems:
        raise StudyError(problems)
    return placed_sheets


def tables_in(sheets: Sheets, decisions: Decisions) -> list[LedgerTable]:
    """Cut the sheets into tables, at the headers that the user chose or that are found."""
    labels = [LedgerTable(sheet, sheet, at).label for at, sheet in sheets]
    decisions.expect(labels)
    tables = []
    for label, (at, sheet) in zip(labels, sheets, strict=True):
        if sheet.problem:
            pass_over(label, sheet.problem, decisions, is_hidden=sheet.hidden)
            continue
        chosen_rows = decisions.stated(Topic.HEADER, label)
        headers = None
        if chosen_rows:
            headers = row_ranges(chosen_rows, at)
        tables += cut_apart(tables_of(sheet, at, headers))
    decisions.expect([*labels, *(table.label for table in tables)])
    return tables


def pass_over(
    label: str, problem: Problem, decisions: Decisions, *, is_hidden: bool = False
) -> None:
    """A sheet that cannot be read is asked about, and does not stop the others."""
    given = decisions.given(Topic.HOLDS, label)
    if given and given != LEAVE_OUT:
        raise StudyError([problem])
    if is_hidden:
        return
    asked = words.problem(
        "asking.unreadable", problem.at, why=problem.message, remedy=problem.remedy
    )
    decisions.ask(Topic.HOLDS, label, "", asked, blocking=True, offered=[LEAVE_OUT])


def _as_text(name: str) -> str:
    """Under an ASCII locale, Python keeps the bytes of a Chinese name as lone surrogates."""
    return name.encode("utf-8", "surrogateescape").decode("utf-8", "replace")
