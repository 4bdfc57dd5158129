"""The forms for a measure: one for each sort that the table `measures` can hold."""

from collections.abc import Callable, Iterator, Sequence

from cfp.sector import name_key
from cfp_app.guide.freight import mode_blank
from cfp_app.guide.questions import Blank, Edit, Line, Offer, Question, insertion
from cfp_app.guide.study_state import Entry, Situation
from cfp_app.studies.sheets import Cells
from cfp_app.texts import words

_TABLE = "measures"


def measure_forms(situation: Situation) -> Iterator[Question]:
    """Only those for which the study has something to change."""
    columns = situation.columns(_TABLE)
    share = Blank(columns["share"], unit="%", hint=words("measures.all"), is_needed=False)
    own = {name_key(row.name) for row in situation.rows("outputs")}
    flows = situation.rows("flows")

    def naming(rows: Sequence[Entry], test: Callable[[Entry], bool]) -> Blank:
        offers = [Offer(name) for name in dict.fromkeys(row.name for row in rows if test(row))]
        return Blank(columns["name"], label=words("measures.what"), offers=offers, is_closed=True)

    used = naming(flows, lambda row: True)
    if used.offers:
        yield _form(situation, "less", [used, Blank(columns["reduction"], unit="%")])
    if any(row.value("kind") == "electricity" for row in flows):
        yield _form(situation, "green", [Blank(columns["green_power"], unit="%")])
    bought = naming(flows, lambda r: r.value("kind") == "material" and name_key(r.name) not in own)
    if bought.offers:
        factor = Blank(columns["factor"], unit="kgCO2e/kg", hint=words("measures.factor_hint"))
        yield _form(situation, "supplier", [bought, factor, share])
    carried = naming([*flows, *situation.rows("transport")], lambda row: "distance" in row.cells)
    if carried.offers:
        distance = Blank(columns["distance"], unit="km", is_needed=False)
        mode = mode_blank(situation, _TABLE, is_needed=False)
        yield _form(situation, "freight", [carried, distance, mode, share])


def _form(situation: Situation, sort: str, blanks: Sequence[Blank]) -> Question:
    columns = situation.columns(_TABLE)
    title = Blank(columns["measure"], hint=words("measures.named"), is_needed=False)
    basis = Blank(columns["source"], hint=columns["source"].help, is_needed=False)

    def write(cells: Cells) -> list[Edit]:
        name = str(cells.get("measure") or situation.say(words(f"measures.{sort}_name", **cells)))
        # Rows of one name would be taken together, as one measure.
        if any(row.cells.get("measure") == name for row in situation.rows(_TABLE)):
            raise words.refusal("measures.taken", name=name)
        return [insertion(_TABLE, {**cells, "measure": name})]

    return Question(
        id=sort,
        topic=words(f"measures.{sort}"),
        title=words(f"measures.{sort}"),
        lines=[Line(key=sort, blanks=[*blanks, title, basis], write=write)],
    )
