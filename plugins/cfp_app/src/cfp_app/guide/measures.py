"""The forms for a measure: one for each sort that the table `measures` can hold."""

from collections.abc import Iterator, Sequence

from cfp.sector import name_key
from cfp_app.guide.freight import mode_blank
from cfp_app.guide.questions import Blank, Edit, FormLine, GuideQuestion, Offer, insert_row
from cfp_app.guide.study_state import EditedRow, StudyState
from cfp_app.studies.study_cells import Cells
from cfp_app.texts import words

_TABLE = "measures"


def measure_forms(state: StudyState) -> Iterator[GuideQuestion]:
    """The forms of those sorts of measure for which the study has something to change."""
    columns = state.columns(_TABLE)
    share = Blank(columns["share"], unit="%", hint=words("measures.all"), is_needed=False)
    flows = state.rows("flows")
    if flows:
        reduction = Blank(columns["reduction"], unit="%")
        yield _form(state, "less", [_choice_of_name(state, flows), reduction])

    if any(row.value("kind") == "electricity" for row in flows):
        yield _form(state, "green", [Blank(columns["green_power"], unit="%")])

    outputs = {name_key(row.name) for row in state.rows("outputs")}
    materials = [row for row in flows if row.value("kind") == "material"]
    bought = [row for row in materials if name_key(row.name) not in outputs]
    if bought:
        factor = Blank(columns["factor"], unit="kgCO2e/kg", hint=words("measures.factor_hint"))
        yield _form(state, "supplier", [_choice_of_name(state, bought), factor, share])

    carried = [row for row in (*flows, *state.rows("transport")) if "distance" in row.cells]
    if carried:
        distance = Blank(columns["distance"], unit="km", is_needed=False)
        mode = mode_blank(state, _TABLE, is_needed=False)
        yield _form(state, "freight", [_choice_of_name(state, carried), distance, mode, share])


def _choice_of_name(state: StudyState, rows: Sequence[EditedRow]) -> Blank:
    offers = [Offer(name) for name in dict.fromkeys(row.name for row in rows)]
    column = state.columns(_TABLE)["name"]
    return Blank(column, label=words("measures.what"), offers=offers, is_closed=True)


def _form(state: StudyState, sort: str, blanks: Sequence[Blank]) -> GuideQuestion:
    columns = state.columns(_TABLE)
    title = Blank(columns["measure"], hint=words("measures.named"), is_needed=False)
    basis = Blank(columns["source"], hint=columns["source"].help, is_needed=False)

    def write(cells: Cells) -> list[Edit]:
        name = str(cells.get("measure") or state.say(words(f"measures.{sort}_name", **cells)))
        # Rows of one name would be taken together, as one measure.
        if any(row.cells.get("measure") == name for row in state.rows(_TABLE)):
            raise words.refusal("measures.taken", name=name)
        return [insert_row(_TABLE, {**cells, "measure": name})]

    return GuideQuestion(
        id=sort,
        topic=words(f"measures.{sort}"),
        title=words(f"measures.{sort}"),
        lines=[FormLine(key=sort, blanks=[*blanks, title, basis], write=write)],
    )
