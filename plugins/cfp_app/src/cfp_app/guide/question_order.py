"""All that is left to ask, the weightiest first.

First comes what keeps the study from having a result, then what changes its figure, then what
keeps its report from being ready, and last what is only a limit of it.
"""

import re
from collections.abc import Iterator, Sequence

from cfp.sector import OpenPoint, figure, joined
from cfp_app.guide import blank_cells, freight, statements, wastes
from cfp_app.guide.questions import (
    Blank,
    FormLine,
    GuideQuestion,
    Offer,
    make_question,
)
from cfp_app.guide.study_state import EditedRow, StudyState
from cfp_app.pages.check import split_problems
from cfp_app.pages.remedies import without_commands
from cfp_app.pages.verdict import as_problem
from cfp_app.studies.study_cells import SETTINGS
from cfp_app.texts import words

_MOST_FACTS = 300
_OF_FACTORS = ("factor.unconfirmed", "draft")


def open_questions(state: StudyState) -> list[GuideQuestion]:
    """Every question that is left, in the order in which to ask them."""
    on_figures = [
        *blank_cells.ask_amounts(state),
        *_ask_product(state),
        *_point_to_faults(state),
        *_ask_to_confirm_imports(state),
    ]
    on_words: list[GuideQuestion] = []
    if state.standard.is_footprint:
        on_missing_rows = [
            *freight.ask_inbound_freight(state),
            *wastes.ask_solid_waste(state),
            *wastes.ask_wastewater(state),
        ]
        # Answers open factors of their own, which are then confirmed in one visit.
        if all(row.kind in ("freight", "waste") for row in state.outcome.open_rows):
            on_figures += [*on_missing_rows, *_point_to_factors(state)]
        else:
            on_figures += [*_point_to_factors(state), *on_missing_rows]
        on_words += wastes.ask_about_mass_gaps(state)
        on_words += statements.ask_biogenic_carbon(state)
    on_words += blank_cells.ask_sources(state)
    on_words += statements.ask_details(state)
    asked = [*on_figures, *on_words]
    # A blank measured value falls back on a default, and so changes the figure too.
    as_last_period = list(blank_cells.ask_as_last_period(state, asked))
    obstacles, limits = _remaining_steps(state, asked)
    return [*on_figures, *obstacles, *as_last_period, *on_words, *limits]


def _ask_product(state: StudyState) -> Iterator[GuideQuestion]:
    if state.lacks_product:
        offers = [Offer(row.name) for row in state.products or state.rows("outputs")]
        blank = Blank(state.settings.columns["product"], offers=offers, is_closed=True)
        line = FormLine(key=SETTINGS, blanks=[blank], write=state.settings.set_cells)
        yield make_question("product", lines=[line])


def _point_to_faults(state: StudyState) -> Iterator[GuideQuestion]:
    """Cells that are wrong, and not merely blank."""
    unfilled = {row.id for row in state.all_rows() if row.blank_required_columns()}
    faults = [
        problem
        for problem in split_problems(state.outcome).in_cells
        if (problem.at.table, problem.at.column) != (SETTINGS, "product")
        and state.outcome.rows.id_at(problem.at) not in unfilled
    ]
    if faults:
        first = faults[0]
        summary = joined(first.message, without_commands(first.remedy))
        yield make_question(
            "faults", values={"count": len(faults), "first": summary}, problem=first
        )


def _ask_to_confirm_imports(state: StudyState) -> Iterator[GuideQuestion]:
    """One question for each file whose reading the import only proposed."""
    by_file: dict[str, list[EditedRow]] = {}
    for row in state.all_rows():
        if row.value("imported") == "proposed":
            by_file.setdefault(_ledger_name(row), []).append(row)
    for file, rows in by_file.items():
        confirmed = {"imported": state.spell(rows[0].table, "imported", "confirmed")}
        columns = state.columns("flows")
        headers = [columns[name].label for name in ("name", "amount", "source")]
        yield make_question(
            f"reading {file}",
            "reading",
            values={"file": file, "count": len(rows)},
            facts=[headers, *map(_imported_facts, rows[:_MOST_FACTS])],
            reply=words("guide.reading_is_right"),
            reply_edits=[edit for row in rows for edit in row.set_cells(confirmed)],
            rules=["import.confirmed"],
        )


def _ledger_name(row: EditedRow) -> str:
    """The file that an imported row comes from: its record, or else how its source begins."""
    cited, *_ = re.split("[,，]", str(row.cells.get("source", "")))
    _, _, name = str(row.cells.get("record") or cited).rpartition("/")
    return name


def _imported_facts(row: EditedRow) -> list[str]:
    amount = row.value("amount")
    number = ""
    if isinstance(amount, float):
        number = figure(amount, digits=10)
    return [row.name, f"{number} {row.cells.get('unit', '')}", str(row.cells.get("source", ""))]


def _point_to_factors(state: StudyState) -> Iterator[GuideQuestion]:
    count = len(state.outcome.open_rows)
    if count:
        yield make_question("factors", values={"count": count}, page="factors", rules=_OF_FACTORS)


def _remaining_steps(
    state: StudyState, asked: Sequence[GuideQuestion]
) -> tuple[list[GuideQuestion], list[GuideQuestion]]:
    """The verdict's other obstacles, and those of its limits that filling in one cell lifts."""
    if state.outcome.problems:
        # A draft's verdict is of a study that is yet to be mended.
        return [], []
    covered = {rule for question in asked for rule in question.rules}
    if any(question.id in ("waste", "wastewater") for question in asked):
        covered.add("balance.mass")
    obstacles = []
    limits = []
    for point in state.points.values():
        if point.rule in covered or not point.remedy:
            continue
        step = _step_question(state, point)
        if point.is_blocking:
            obstacles.append(step)
        elif step.lines:
            limits.append(step)
    return obstacles, limits


def _step_question(state: StudyState, point: OpenPoint) -> GuideQuestion:
    return GuideQuestion(
        id=f"step {point.rule}",
        topic=point.title,
        title=point.label,
        why=words("guide.step_why", found=point.found, remedy=without_commands(point.remedy)),
        lines=_lines_for_step(state, point),
        problem=as_problem(point),
    )


def _lines_for_step(state: StudyState, point: OpenPoint) -> list[FormLine]:
    """A line for the step's cell if that is blank. A factor is chosen on its own page."""
    row = _row_at(state, point)
    if row is None or point.at is None:
        return []
    column = row.columns.get(point.at.column)
    if column is None or column.name in row.cells or column.name == "factor":
        return []
    blank = state.blank(column, hint=column.help)
    label = "" if row.table == SETTINGS else row.name
    return [FormLine(key=row.id, label=label, blanks=[blank], write=row.set_cells)]


def _row_at(state: StudyState, point: OpenPoint) -> EditedRow | None:
    cell = state.outcome.counted_rows.locate(point.at)
    if cell["table"] == SETTINGS:
        return state.settings
    if not cell["table"]:
        return None
    return next((row for row in state.rows(cell["table"]) if row.id == cell["row"]), None)
