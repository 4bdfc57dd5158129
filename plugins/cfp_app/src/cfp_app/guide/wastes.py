"""What left the plant beside its products: solid waste and wastewater."""

from collections.abc import Iterator

from cfp.extension import new_form
from cfp.sector import Balance, BalanceKind, Phrase, Vocabulary, figure, percent
from cfp_app.guide.blank_cells import with_last_period
from cfp_app.guide.questions import (
    Blank,
    Edit,
    FormLine,
    GuideQuestion,
    insert_row,
    make_question,
)
from cfp_app.guide.study_state import EditedRow, StudyState
from cfp_app.studies.study_cells import Cells
from cfp_app.texts import words

_SEWAGE = Vocabulary().term("goods.sewage")
_FREE_LINES = 2
_MOST_GAPS = 5


def ask_solid_waste(state: StudyState) -> Iterator[GuideQuestion]:
    """Ask for solid waste, unless the study lists some or says that there was none."""
    denial = words("wordings.no_waste")
    if state.assumes(denial) or not all(map(_is_sewage, _plants_wastes(state))):
        return
    usual = _usual_wastes(state)
    lines = [_waste_line(state, key=name, name=name) for name in usual]
    free = max(1, _FREE_LINES - len(usual))
    lines += [_waste_line(state, key=f"other-{number}", name="") for number in range(free)]
    surplus = sum(max(balance.unexplained, 0) for balance in _open_balances(state))
    gap: Phrase = ""
    if surplus:
        gap = words("guide.waste_gap", tonnes=figure(surplus))
    yield make_question(
        "waste",
        values={"gap": gap},
        lines=lines,
        reply=words("guide.no_waste"),
        reply_edits=state.add_assumption(denial),
    )


def ask_wastewater(state: StudyState) -> Iterator[GuideQuestion]:
    """Ask for wastewater, unless the study lists some or says that there was none."""
    denial = words("wordings.no_wastewater")
    is_listed = state.rows("wastewater") or any(map(_is_sewage, _plants_wastes(state)))
    if is_listed or state.assumes(denial):
        return
    yield make_question(
        "wastewater",
        lines=[_discharge_line(state), _treatment_line(state)],
        reply=words("guide.no_wastewater"),
        reply_edits=state.add_assumption(denial),
    )


def ask_about_mass_gaps(state: StudyState) -> Iterator[GuideQuestion]:
    """Ask why more goes into a process than comes out, or less."""
    outputs = {row.id: row for row in state.rows("outputs")}
    lines = []
    for balance in _open_balances(state)[:_MOST_GAPS]:
        row = outputs.get(state.outcome.counted_rows.id_at(balance.at) or "")
        if row is None:
            continue
        direction = "more_in" if balance.unexplained > 0 else "more_out"
        offers = state.wordings(direction)
        blank = Blank(row.columns["mass_gap_reason"], offers=offers, is_prose=True)
        figures = words(
            "guide.gap_figures",
            taken=figure(balance.total_in),
            given=figure(balance.total_out),
            share=percent(round(balance.gap, 3)),
        )
        lines.append(
            FormLine(
                key=row.id,
                label=balance.process,
                remark=figures,
                blanks=[with_last_period(state, row, blank)],
                write=row.set_cells,
            )
        )
    point = state.points.get("balance.mass")
    # A gap that keeps the study from being ready is a slip, which no wording mends.
    if lines and point and not point.is_blocking and not state.outcome.rows_without_amount:
        yield make_question("mass_gap", lines=lines, rules=["balance.mass"])


def _open_balances(state: StudyState) -> list[Balance]:
    footprint = state.outcome.footprint
    if footprint is None:
        return []
    return [
        balance
        for balance in footprint.balances
        if balance.kind is BalanceKind.MASS and not balance.holds and not balance.unmeasured
    ]


def _plants_wastes(state: StudyState) -> list[EditedRow]:
    """The rows of waste, without the product's own at the end of its life."""
    rows = (*state.rows("flows"), *state.rows("excluded"))
    wastes = (row for row in rows if row.value("kind") == "waste")
    return [row for row in wastes if row.value("stage") != "end_of_life"]


def _is_sewage(row: EditedRow) -> bool:
    return _SEWAGE.find(row.name) is not None


def _usual_wastes(state: StudyState) -> list[str]:
    """The names of the solid wastes in the standard's template."""
    template = new_form(state.outcome.form.standard.id, lang=state.lang)
    columns = state.columns("flows")
    rows = (EditedRow("flows", "", cells, columns) for cells in template.tables["flows"])
    return [row.name for row in rows if row.value("kind") == "waste" and not _is_sewage(row)]


def _waste_line(state: StudyState, key: str, name: str) -> FormLine:
    columns = state.columns("flows")
    blanks = [
        Blank(columns["amount"], unit="t"),
        state.blank(columns["treatment"]),
        state.blank(columns["waste_type"], label=words("guide.waste_type"), is_needed=False),
        state.source_blank("flows"),
    ]
    fixed: Cells = {"kind": state.spell("flows", "kind", "waste"), "unit": "t"}
    if name:
        fixed["name"] = name
    else:
        blanks.insert(0, Blank(columns["name"]))
    return _new_row_line(state, key, name or words("guide.other_waste"), "flows", blanks, fixed)


def _discharge_line(state: StudyState) -> FormLine:
    amount = state.columns("flows")["amount"]
    blanks = [
        Blank(amount, label=words("guide.volume"), unit="m³"),
        state.source_blank("flows"),
    ]
    fixed: Cells = {
        "kind": state.spell("flows", "kind", "waste"),
        "name": state.say(words("guide.sewage")),
        "unit": "m3",
        "treatment": state.spell("flows", "treatment", "contractor"),
    }
    return _new_row_line(state, "discharged", words("guide.discharged"), "flows", blanks, fixed)


def _treatment_line(state: StudyState) -> FormLine:
    columns = state.columns("wastewater")
    blanks = [
        Blank(columns["volume"], unit="m³"),
        Blank(columns["cod_in"], unit="mg/L"),
        Blank(columns["cod_out"], unit="mg/L"),
        state.blank(columns["treatment"]),
        state.source_blank("wastewater"),
    ]
    return _new_row_line(state, "treated", words("guide.treated"), "wastewater", blanks, fixed={})


def _new_row_line(
    state: StudyState, key: str, label: Phrase, table: str, blanks: list[Blank], fixed: Cells
) -> FormLine:
    """The process is asked for only where there are several."""
    process = state.blank(state.columns(table)["process"])
    if len(process.offers) == 1:
        fixed = {"process": state.say(process.offers[0].value), **fixed}
    else:
        blanks = [process, *blanks]

    def write(cells: Cells) -> list[Edit]:
        return [insert_row(table, state.with_data_type(table, {**fixed, **cells}))]

    return FormLine(key=key, label=label, blanks=blanks, write=write)
