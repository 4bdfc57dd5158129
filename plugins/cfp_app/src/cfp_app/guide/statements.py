"""What the report states in words. A wording is only offered, and is true only if chosen."""

import datetime
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import attrs

from cfp.extension import Column, library_of
from cfp.sector import Phrase, TextCell, first_few, percent
from cfp_app.guide.blank_cells import with_last_period
from cfp_app.guide.questions import (
    Blank,
    Edit,
    FormLine,
    GuideQuestion,
    Offer,
    make_question,
    set_cells,
)
from cfp_app.guide.study_state import EditedRow, StudyState
from cfp_app.pages.other_standard import own_details
from cfp_app.pages.schema import is_particular
from cfp_app.studies.study_cells import SETTINGS, Cells
from cfp_app.texts import words

_INCOMPLETE = "report.incomplete"
_QUALITY = ("precision", "consistency", "reproducibility")


class _KeyGroup(NamedTuple):
    """Keys of the study that one question asks for, and the rule that they meet."""

    question_id: str
    keys: Sequence[str]
    rule: str = _INCOMPLETE


_FIRST_GROUPS = (
    _KeyGroup("making", ("process_description", "data_collection")),
    _KeyGroup("land_use", ("land_use",), rule="land.use"),
    _KeyGroup("purpose", ("application", "study_reason", "audience"), rule="goal.stated"),
    _KeyGroup("company", ("producer", "address", "contact")),
)


def ask_details(state: StudyState) -> Iterator[GuideQuestion]:
    """Ask, in groups, for the keys that the standard's report cannot do without."""
    if not state.standard.is_footprint:
        yield from _ask_keys(state, _KeyGroup("report", own_details(state.standard)))
        return
    # The purpose's three statements stand in for the goal.
    grouped = {"goal"}
    for group in _FIRST_GROUPS:
        yield from _ask_keys(state, group)
        grouped.update(group.keys)

    reported = [column for column in state.settings.columns.values() if column.report]
    of_product = [column.name for column in reported if _is_particular(state, SETTINGS, column)]
    particulars = [name for name in of_product if name != "report_number"]
    yield from _ask_particulars(state, particulars)
    grouped.update(of_product)

    others = [column.name for column in reported if column.name not in grouped]
    yield from _ask_keys(state, _KeyGroup("report", ["report_number", *others]))
    yield from _ask_keys(state, _KeyGroup("quality", _QUALITY, rule="data.described"))
    yield from _ask_particulars_of_others(state, particulars)


def ask_biogenic_carbon(state: StudyState) -> Iterator[GuideQuestion]:
    """Ask for the share in the report's product, and for one share in all the others."""
    column = state.columns("outputs")["biogenic_carbon"]
    is_wanted = column.report or "biogenic.carbon" in state.points
    unstated = [row for row in state.products if column.name not in row.cells]
    if not is_wanted or not unstated or state.product is None:
        return
    reported = [row for row in unstated if row.id == state.product.id]
    others = [row for row in unstated if row.id != state.product.id]
    lines = [_carbon_line(state, column, rows) for rows in (reported, others) if rows]
    rules = ["biogenic.carbon", _INCOMPLETE]
    yield make_question("biogenic", lines=lines, fills_down=True, rules=rules)


def _carbon_line(state: StudyState, column: Column, rows: Sequence[EditedRow]) -> FormLine:
    parameters = library_of(state.standard).parameters
    dry_share = parameters["dry.paper"].value
    carbon = parameters["carbon.paper"]
    fossil_share = parameters["fossil.paper"].value
    of_paper = percent(round(dry_share * carbon.value * (1 - fossil_share), 2))
    offers = [
        Offer(of_paper, words("guide.of_paper", share=of_paper)),
        Offer("0%", words("guide.no_biomass")),
    ]

    def write(cells: Cells) -> list[Edit]:
        edits = set_cells("outputs", [row.id for row in rows], cells)
        if cells[column.name] == of_paper:
            stated = words("wordings.paper_carbon", share=of_paper, source=carbon.source)
            edits += state.add_assumption(stated)
        return edits

    label: Phrase = rows[0].name
    remark: Phrase = ""
    if len(rows) > 1:
        label = words("guide.other_products", count=len(rows))
        remark = first_few(row.name for row in rows)
    return FormLine(
        key=rows[0].id,
        label=label,
        remark=remark,
        blanks=[Blank(column, offers=offers)],
        write=write,
    )


def _ask_particulars(state: StudyState, particulars: Sequence[str]) -> Iterator[GuideQuestion]:
    product = state.product
    if product is None:
        return
    of_output = [
        name
        for name, column in product.columns.items()
        if column.report and name != "biogenic_carbon"
    ]
    lines = [
        *_lines_for_blanks(state, state.settings, particulars),
        *_lines_for_blanks(state, product, of_output),
    ]
    if lines:
        values = {"product": product.name}
        yield make_question("particulars", values=values, lines=lines, rules=[_INCOMPLETE])


def _ask_particulars_of_others(
    state: StudyState, particulars: Sequence[str]
) -> Iterator[GuideQuestion]:
    """Their declarations need these too. Each answer goes to every product that lacks it."""
    if state.product is None:
        return
    others = [row for row in state.products if row.id != state.product.id]
    lacking = {name: [row for row in others if name not in row.cells] for name in particulars}
    as_named = state.say(words("guide.as_named"))
    blanks = []
    for name, rows in lacking.items():
        if not rows:
            continue
        hint = first_few((row.name for row in rows), most=3)
        blank = Blank(state.columns("outputs")[name], hint=hint, is_needed=False)
        if name == "model":
            blank = attrs.evolve(blank, offers=[Offer(as_named)])
        blanks.append(blank)

    def write(cells: Cells) -> list[Edit]:
        edits = []
        for name, text in cells.items():
            for row in lacking[name]:
                value = row.name if text == as_named else text
                edits += row.set_cells({name: value})
        return edits

    if blanks:
        yield make_question("others", lines=[FormLine(key="others", blanks=blanks, write=write)])


def _ask_keys(state: StudyState, group: _KeyGroup) -> Iterator[GuideQuestion]:
    lines = _lines_for_blanks(state, state.settings, group.keys)
    if lines:
        yield make_question(group.question_id, lines=lines, rules=[group.rule])


def _lines_for_blanks(state: StudyState, row: EditedRow, names: Sequence[str]) -> list[FormLine]:
    """One line with the blank ones among these cells, or none."""
    blanks = [
        with_last_period(state, row, _statement_blank(state, row.columns[name]))
        for name in names
        if name in row.columns and not _is_stated(state, row, name)
    ]
    if not blanks:
        return []
    return [FormLine(key=row.id, blanks=blanks, write=row.set_cells)]


def _is_particular(state: StudyState, table: str, column: Column) -> bool:
    standard = state.outcome.form.standard
    return is_particular(standard, standard.row_class(table), column)


def _is_stated(state: StudyState, row: EditedRow, name: str) -> bool:
    """A product may state its particulars in its own row, in place of the study's keys."""
    product = state.product
    if product and _is_particular(state, row.table, row.columns[name]):
        return name in row.cells or name in product.cells
    return name in row.cells


def _statement_blank(state: StudyState, column: Column) -> Blank:
    if not isinstance(column.cell, TextCell):
        return state.blank(column, hint=column.help, is_needed=False)
    period = state.settings.value("period")
    if column.name == "report_date" and period and datetime.date.today() < period.end:
        return Blank(column, hint=words("guide.date_after", end=str(period.end)), is_needed=False)
    wordings = state.wordings(column.name)
    offers = wordings or _suggestions(state, column.name)
    return Blank(
        column,
        hint=column.help,
        offers=offers,
        is_prose=bool(wordings),
        is_exclusive=column.name == "land_use",
        is_needed=False,
    )


def _suggestions(state: StudyState, key: str) -> list[Offer]:
    settings = state.settings
    if key == "report_date":
        return [Offer(datetime.date.today().isoformat())]
    if key == "assessor" and "producer" in settings.cells:
        return [Offer(words("wordings.own_assessor", producer=str(settings.cells["producer"])))]
    period = settings.value("period")
    if key == "report_number" and period:
        taken = {row.cells.get(key) for row in state.rows("outputs")}
        numbers = (f"CFP-{period.year}-{number:03}" for number in range(1, len(taken) + 2))
        return [Offer(next(number for number in numbers if number not in taken))]
    return []
