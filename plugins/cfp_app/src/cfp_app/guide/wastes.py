"""What left the plant beside its products: solid waste and wastewater."""

from collections.abc import Iterator

from cfp.extension import new_form
from cfp.sector import Balance, BalanceKind, Phrase, Vocabulary, figure, percent
from cfp_app.guide.blank_cells import with_last
from cfp_app.guide.questions import Blank, Edit, Line, Question, insertion, question, setting
from cfp_app.guide.study_state import Entry, Situation
from cfp_app.studies.sheets import Cells
from cfp_app.texts import words

_SEWAGE = Vocabulary().term("goods.sewage")
_FREE_LINES = 2
_MOST_GAPS = 5


def solid_waste(situation: Situation) -> Iterator[Question]:
    denial = words("wordings.no_waste")
    if situation.assumes(denial) or not all(map(_is_sewage, _wastes(situation))):
        return
    usual = _usual_wastes(situation)
    lines = [_waste_line(situation, name, name) for name in usual]
    free = max(1, _FREE_LINES - len(usual))
    lines += [_waste_line(situation, f"other-{number}", "") for number in range(free)]
    surplus = sum(max(balance.unexplained, 0) for balance in _open_balances(situation))
    gap = words("guide.waste_gap", tonnes=figure(surplus)) if surplus else ""
    yield question(
        "waste",
        values={"gap": gap},
        lines=lines,
        reply=words("guide.no_waste"),
        reply_edits=situation.assuming(denial),
    )


def wastewater(situation: Situation) -> Iterator[Question]:
    denial = words("wordings.no_wastewater")
    is_listed = situation.rows("wastewater") or any(map(_is_sewage, _wastes(situation)))
    if is_listed or situation.assumes(denial):
        return
    yield question(
        "wastewater",
        lines=[_discharge_line(situation), _treatment_line(situation)],
        reply=words("guide.no_wastewater"),
        reply_edits=situation.assuming(denial),
    )


def mass_gaps(situation: Situation) -> Iterator[Question]:
    outputs = {row.id: row for row in situation.rows("outputs")}
    lines = []
    for balance in _open_balances(situation)[:_MOST_GAPS]:
        row = outputs.get(situation.outcome.counted_rows.cell(balance.at)["row"] or "")
        if row is None:
            continue
        offers = situation.wordings("more_in" if balance.unexplained > 0 else "more_out")
        blank = Blank(row.columns["mass_gap_reason"], offers=offers, is_prose=True)
        figures = words(
            "guide.gap_figures",
            taken=figure(balance.total_in),
            given=figure(balance.total_out),
            share=percent(round(balance.gap, 3)),
        )
        lines.append(
            Line(
                key=row.id,
                label=balance.process,
                remark=figures,
                blanks=[with_last(situation, row, blank)],
                write=setting("outputs", row.id),
            )
        )
    point = situation.points.get("balance.mass")
    # A gap that keeps the study from being ready is a slip, which no wording mends.
    if lines and point and not point.is_blocking and not situation.outcome.rows_without_amount:
        yield question("mass_gap", lines=lines, rules=["balance.mass"])


def _open_balances(situation: Situation) -> list[Balance]:
    footprint = situation.outcome.footprint
    return [
        balance
        for balance in (footprint.balances if footprint else ())
        if balance.kind is BalanceKind.MASS and not balance.holds and not balance.unmeasured
    ]


def _wastes(situation: Situation) -> list[Entry]:
    """The plant's own, and not the product's at the end of its life."""
    rows = (*situation.rows("flows"), *situation.rows("excluded"))
    wastes = (row for row in rows if row.value("kind") == "waste")
    return [row for row in wastes if row.value("stage") != "end_of_life"]


def _is_sewage(row: Entry) -> bool:
    return _SEWAGE.find(row.name) is not None


def _usual_wastes(situation: Situation) -> list[str]:
    """Those of the standard's template."""
    template = new_form(situation.outcome.form.standard.id, lang=situation.lang)
    columns = situation.columns("flows")
    rows = (Entry("flows", "", cells, columns) for cells in template.tables["flows"])
    return [row.name for row in rows if row.value("kind") == "waste" and not _is_sewage(row)]


def _waste_line(situation: Situation, key: str, name: str) -> Line:
    columns = situation.columns("flows")
    blanks = [
        Blank(columns["amount"], unit="t"),
        situation.blank(columns["treatment"]),
        situation.blank(columns["waste_type"], label=words("guide.waste_type"), is_needed=False),
        situation.source_blank("flows"),
    ]
    fixed: Cells = {"kind": situation.spelled("flows", "kind", "waste"), "unit": "t"}
    if name:
        fixed["name"] = name
    else:
        blanks.insert(0, Blank(columns["name"]))
    return _new_row(situation, key, name or words("guide.other_waste"), "flows", blanks, fixed)


def _discharge_line(situation: Situation) -> Line:
    amount = situation.columns("flows")["amount"]
    blanks = [
        Blank(amount, label=words("guide.volume"), unit="m³"),
        situation.source_blank("flows"),
    ]
    fixed: Cells = {
        "kind": situation.spelled("flows", "kind", "waste"),
        "name": situation.say(words("guide.sewage")),
        "unit": "m3",
        "treatment": situation.spelled("flows", "treatment", "contractor"),
    }
    return _new_row(situation, "discharged", words("guide.discharged"), "flows", blanks, fixed)


def _treatment_line(situation: Situation) -> Line:
    columns = situation.columns("wastewater")
    blanks = [
        Blank(columns["volume"], unit="m³"),
        Blank(columns["cod_in"], unit="mg/L"),
        Blank(columns["cod_out"], unit="mg/L"),
        situation.blank(columns["treatment"]),
        situation.source_blank("wastewater"),
    ]
    return _new_row(situation, "treated", words("guide.treated"), "wastewater", blanks, {})


def _new_row(
    situation: Situation, key: str, label: Phrase, table: str, blanks: list[Blank], fixed: Cells
) -> Line:
    """The process is asked for only where there are several."""
    process = situation.blank(situation.columns(table)["process"])
    if len(process.offers) == 1:
        fixed = {"process": situation.say(process.offers[0].value), **fixed}
    else:
        blanks = [process, *blanks]

    def write(cells: Cells) -> list[Edit]:
        return [insertion(table, situation.with_data_type(table, {**fixed, **cells}))]

    return Line(key=key, label=label, blanks=blanks, write=write)
