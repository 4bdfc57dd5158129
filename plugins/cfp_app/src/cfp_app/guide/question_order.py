"""All that is left to ask, the weightiest first.

First comes what keeps the study from having a result, then what changes its figure, then what
keeps its report from being ready, and last what is only a limit of it.
"""

import re
from collections.abc import Iterator, Sequence

from cfp.sector import OpenPoint, figure, joined
from cfp_app.guide import blank_cells, freight, statements, wastes
from cfp_app.guide.questions import Blank, Line, Offer, Question, question, setting
from cfp_app.guide.study_state import Entry, Situation
from cfp_app.pages.check import split_problems
from cfp_app.pages.remedies import without_commands
from cfp_app.pages.verdict import as_problem
from cfp_app.studies.sheets import SETTINGS
from cfp_app.texts import words

_MOST_FACTS = 300
_OF_FACTORS = ("factor.unconfirmed", "draft")


def open_questions(situation: Situation) -> list[Question]:
    on_figures = [
        *blank_cells.amounts(situation),
        *_product(situation),
        *_faults(situation),
        *_readings(situation),
    ]
    on_words = []
    if situation.standard.is_footprint:
        missing = [
            *freight.inbound(situation),
            *wastes.solid_waste(situation),
            *wastes.wastewater(situation),
        ]
        # Answers open factors of their own, which are then confirmed in one visit.
        if all(row.kind in ("freight", "waste") for row in situation.outcome.open_rows):
            on_figures += [*missing, *_factors(situation)]
        else:
            on_figures += [*_factors(situation), *missing]
        on_words += [*wastes.mass_gaps(situation), *statements.biogenic_carbon(situation)]
    on_words += [*blank_cells.sources(situation), *statements.details(situation)]
    asked = [*on_figures, *on_words]
    # A blank measured value falls back on a default, and so changes the figure too.
    again = list(blank_cells.of_last_period(situation, asked))
    obstacles, limits = _steps(situation, asked)
    return [*on_figures, *obstacles, *again, *on_words, *limits]


def _product(situation: Situation) -> Iterator[Question]:
    if situation.lacks_product:
        offers = [Offer(row.name) for row in situation.products or situation.rows("outputs")]
        blank = Blank(situation.settings.columns["product"], offers=offers, is_closed=True)
        line = Line(key=SETTINGS, blanks=[blank], write=setting(SETTINGS, SETTINGS))
        yield question("product", lines=[line])


def _faults(situation: Situation) -> Iterator[Question]:
    """Cells that are wrong, and not merely blank."""
    unfilled = {row.id for row in situation.all_rows() if blank_cells.lacking(row)}
    faults = [
        problem
        for problem in split_problems(situation.outcome)[0]
        if (problem.at.table, problem.at.column) != (SETTINGS, "product")
        and situation.outcome.rows.cell(problem.at)["row"] not in unfilled
    ]
    if faults:
        first = faults[0]
        said = joined(first.message, without_commands(first.remedy))
        yield question("faults", values={"count": len(faults), "first": said}, problem=first)


def _readings(situation: Situation) -> Iterator[Question]:
    """One question for each file whose reading the import only proposed."""
    by_file: dict[str, list[Entry]] = {}
    for row in situation.all_rows():
        if row.value("imported") == "proposed":
            file = row.cells.get("record") or re.split("[,，]", str(row.cells.get("source", "")))[0]
            by_file.setdefault(str(file).rpartition("/")[2], []).append(row)
    for file, rows in by_file.items():
        confirmed = {"imported": situation.spelled(rows[0].table, "imported", "confirmed")}
        columns = situation.columns("flows")
        headers = [columns[name].label for name in ("name", "amount", "source")]
        yield question(
            f"reading {file}",
            "reading",
            values={"file": file, "count": len(rows)},
            facts=[headers, *map(_as_read, rows[:_MOST_FACTS])],
            reply=words("guide.reading_is_right"),
            reply_edits=[edit for row in rows for edit in setting(row.table, row.id)(confirmed)],
            rules=["import.confirmed"],
        )


def _as_read(row: Entry) -> list[str]:
    amount = row.value("amount")
    shown = figure(amount, 10) if isinstance(amount, float) else ""
    return [row.name, f"{shown} {row.cells.get('unit', '')}", str(row.cells.get("source", ""))]


def _factors(situation: Situation) -> Iterator[Question]:
    if count := len(situation.outcome.open_rows):
        yield question("factors", values={"count": count}, page="factors", rules=_OF_FACTORS)


def _steps(
    situation: Situation, asked: Sequence[Question]
) -> tuple[list[Question], list[Question]]:
    """The verdict's other obstacles, and those of its limits that filling in one cell lifts."""
    if situation.outcome.problems:
        # A draft's verdict is of a study that is yet to be mended.
        return [], []
    settled = {rule for one in asked for rule in one.rules}
    if any(one.id in ("waste", "wastewater") for one in asked):
        settled.add("balance.mass")
    obstacles = []
    limits = []
    for point in situation.points.values():
        if point.rule in settled or not point.remedy:
            continue
        step = _step(situation, point)
        if point.is_blocking:
            obstacles.append(step)
        elif step.lines:
            limits.append(step)
    return obstacles, limits


def _step(situation: Situation, point: OpenPoint) -> Question:
    lines = []
    row = _row_at(situation, point)
    name = point.at.column if point.at else ""
    if row and name in row.columns and name not in row.cells and name != "factor":
        column = row.columns[name]
        blank = situation.blank(column, hint=column.help)
        label = "" if row.table == SETTINGS else row.name
        lines.append(
            Line(key=row.id, label=label, blanks=[blank], write=setting(row.table, row.id))
        )
    return Question(
        id=f"step {point.rule}",
        topic=point.title,
        title=point.label,
        why=words("guide.step_why", found=point.found, remedy=without_commands(point.remedy)),
        lines=lines,
        problem=as_problem(point),
    )


def _row_at(situation: Situation, point: OpenPoint) -> Entry | None:
    cell = situation.outcome.counted_rows.cell(point.at)
    if cell["table"] == SETTINGS:
        return situation.settings
    rows = situation.rows(cell["table"]) if cell["table"] else []
    return next((row for row in rows if row.id == cell["row"]), None)
