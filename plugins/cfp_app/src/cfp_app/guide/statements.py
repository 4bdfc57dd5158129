"""What the report states in words. A wording is only offered, and is true only if chosen."""

import datetime
from collections.abc import Iterator, Sequence

from cfp.extension import Column, library_of
from cfp.sector import TextCell, first_few, percent
from cfp_app.guide.blank_cells import with_last
from cfp_app.guide.questions import Blank, Edit, Line, Offer, Question, question, setting
from cfp_app.guide.study_state import Entry, Situation
from cfp_app.pages.other_standard import own_details
from cfp_app.pages.schema import is_particular
from cfp_app.studies.sheets import SETTINGS, Cells
from cfp_app.texts import words

_INCOMPLETE = "report.incomplete"
_COMPANY = ("producer", "address", "contact")
_STATEMENTS = {
    "making": (("process_description", "data_collection"), _INCOMPLETE),
    "land_use": (("land_use",), "land.use"),
    "purpose": (("application", "study_reason", "audience"), "goal.stated"),
}
"""By question: the keys, and the requirement that they settle."""
_QUALITY = ("precision", "consistency", "reproducibility")


def details(situation: Situation) -> Iterator[Question]:
    """The keys that the standard's report cannot do without, in groups that are asked together."""
    if not situation.standard.is_footprint:
        yield from _keys(situation, "report", own_details(situation.standard), _INCOMPLETE)
        return
    for id, (keys, rule) in _STATEMENTS.items():
        yield from _keys(situation, id, keys, rule)
    yield from _keys(situation, "company", _COMPANY, _INCOMPLETE)
    standard = situation.outcome.form.standard
    reported = [column for column in situation.settings.columns.values() if column.report]
    own = [c.name for c in reported if is_particular(standard, standard.row_class(SETTINGS), c)]
    particulars = [name for name in own if name != "report_number"]
    yield from _product(situation, particulars)
    # The purpose's three statements stand in for the goal.
    grouped = {"goal", *_COMPANY, *own, *(key for keys, _ in _STATEMENTS.values() for key in keys)}
    others = [column.name for column in reported if column.name not in grouped]
    yield from _keys(situation, "report", ["report_number", *others], _INCOMPLETE)
    yield from _keys(situation, "quality", _QUALITY, "data.described")
    yield from _other_products(situation, particulars)


def biogenic_carbon(situation: Situation) -> Iterator[Question]:
    column = situation.columns("outputs")["biogenic_carbon"]
    is_wanted = column.report or "biogenic.carbon" in situation.points
    lacking = [row for row in situation.products if column.name not in row.cells]
    if not is_wanted or not lacking or situation.product is None:
        return
    own = [row for row in lacking if row.id == situation.product.id]
    others = [row for row in lacking if row.id != situation.product.id]
    lines = [_carbon_line(situation, column, rows) for rows in (own, others) if rows]
    yield question("biogenic", lines=lines, fills_down=True, rules=["biogenic.carbon", _INCOMPLETE])


def _carbon_line(situation: Situation, column: Column, rows: Sequence[Entry]) -> Line:
    parameters = library_of(situation.standard).parameters
    dry, carbon, fossil = (parameters[f"{name}.paper"] for name in ("dry", "carbon", "fossil"))
    of_paper = percent(round(dry.value * carbon.value * (1 - fossil.value), 2))
    offers = [
        Offer(of_paper, words("guide.of_paper", share=of_paper)),
        Offer("0%", words("guide.no_biomass")),
    ]

    def write(cells: Cells) -> list[Edit]:
        edits = setting("outputs", *(row.id for row in rows))(cells)
        if cells[column.name] == of_paper:
            stated = words("wordings.paper_carbon", share=of_paper, source=carbon.source)
            edits += situation.assuming(stated)
        return edits

    is_one = len(rows) == 1
    return Line(
        key=rows[0].id,
        label=rows[0].name if is_one else words("guide.other_products", count=len(rows)),
        remark="" if is_one else first_few(row.name for row in rows),
        blanks=[Blank(column, offers=offers)],
        write=write,
    )


def _product(situation: Situation, particulars: Sequence[str]) -> Iterator[Question]:
    product = situation.product
    if product is None:
        return
    of_output = [
        name
        for name, column in product.columns.items()
        if column.report and name != "biogenic_carbon"
    ]
    lines = [
        *_lines(situation, situation.settings, particulars),
        *_lines(situation, product, of_output),
    ]
    if lines:
        values = {"product": product.name}
        yield question("particulars", values=values, lines=lines, rules=[_INCOMPLETE])


def _other_products(situation: Situation, particulars: Sequence[str]) -> Iterator[Question]:
    """Their declarations need these too. Each answer goes to every product that lacks it."""
    if situation.product is None:
        return
    others = [row for row in situation.products if row.id != situation.product.id]
    lacking = {name: [row for row in others if name not in row.cells] for name in particulars}
    as_named = situation.say(words("guide.as_named"))
    blanks = [
        Blank(
            situation.columns("outputs")[name],
            hint=first_few((row.name for row in rows), 3),
            offers=[Offer(as_named)] if name == "model" else [],
            is_needed=False,
        )
        for name, rows in lacking.items()
        if rows
    ]

    def write(cells: Cells) -> list[Edit]:
        return [
            edit
            for name, text in cells.items()
            for row in lacking[name]
            for edit in setting("outputs", row.id)({name: row.name if text == as_named else text})
        ]

    if blanks:
        yield question("others", lines=[Line(key="others", blanks=blanks, write=write)])


def _keys(situation: Situation, id: str, keys: Sequence[str], rule: str) -> Iterator[Question]:
    if lines := _lines(situation, situation.settings, keys):
        yield question(id, lines=lines, rules=[rule])


def _lines(situation: Situation, row: Entry, names: Sequence[str]) -> list[Line]:
    """One line with the blank ones among these cells, or none."""
    blanks = [
        with_last(situation, row, _blank(situation, row.columns[name]))
        for name in names
        if name in row.columns and not _is_stated(situation, row, name)
    ]
    return [Line(key=row.id, blanks=blanks, write=setting(row.table, row.id))] if blanks else []


def _is_stated(situation: Situation, row: Entry, name: str) -> bool:
    standard = situation.outcome.form.standard
    product = situation.product
    if product and is_particular(standard, standard.row_class(row.table), row.columns[name]):
        return name in row.cells or name in product.cells
    return name in row.cells


def _blank(situation: Situation, column: Column) -> Blank:
    if not isinstance(column.cell, TextCell):
        return situation.blank(column, hint=column.help, is_needed=False)
    period = situation.settings.value("period")
    if column.name == "report_date" and period and datetime.date.today() < period.end:
        return Blank(column, hint=words("guide.date_after", end=str(period.end)), is_needed=False)
    wordings = situation.wordings(column.name)
    offers = wordings or _suggestions(situation, column.name)
    return Blank(
        column,
        hint=column.help,
        offers=offers,
        is_prose=bool(wordings),
        is_exclusive=column.name == "land_use",
        is_needed=False,
    )


def _suggestions(situation: Situation, key: str) -> list[Offer]:
    settings = situation.settings
    if key == "report_date":
        return [Offer(datetime.date.today().isoformat())]
    if key == "assessor" and "producer" in settings.cells:
        return [Offer(words("wordings.own_assessor", producer=str(settings.cells["producer"])))]
    if key == "report_number" and (period := settings.value("period")):
        taken = {row.cells.get(key) for row in situation.rows("outputs")}
        numbers = (f"CFP-{period.year}-{number:03}" for number in range(1, len(taken) + 2))
        return [Offer(next(number for number in numbers if number not in taken))]
    return []
