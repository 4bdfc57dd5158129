"""How far the materials came, and by what."""

from collections.abc import Iterator, Sequence

import attrs

from cfp.extension import library_of
from cfp.sector import Flow, Phrase, Transport, figure, first_few, name_key
from cfp_app.guide.blank_cells import with_last
from cfp_app.guide.questions import Blank, Edit, Line, Offer, Question, question, setting
from cfp_app.guide.study_state import Entry, Situation
from cfp_app.studies.sheets import Cells
from cfp_app.texts import words

_RULE = "transport.inbound"
_MOST_NAMED = 8


@attrs.define
class _Cargo:
    """The rows of one material."""

    name: str
    rows: list[Entry] = attrs.Factory(list)
    kg: float = 0.0
    lacks_mass: bool = False


def inbound(situation: Situation) -> Iterator[Question]:
    if _RULE not in situation.points:
        return
    cargoes = sorted(_unhauled(situation), key=lambda cargo: -cargo.kg)
    weighed = [cargo for cargo in cargoes if not cargo.lacks_mass]
    counted = [cargo for cargo in cargoes if cargo.lacks_mass]
    lines = [_line(situation, cargo.name, [cargo]) for cargo in weighed[:_MOST_NAMED]]
    if rest := weighed[_MOST_NAMED:]:
        lines.append(_line(situation, words("guide.other_materials", count=len(rest)), rest))
    lines += [_line(situation, cargo.name, [cargo]) for cargo in counted[:_MOST_NAMED]]
    if lines:
        yield question("transport", lines=lines, fills_down=True, rules=[_RULE, "boundary.empty"])


def mode_blank(situation: Situation, table: str, *, is_needed: bool) -> Blank:
    """Diesel trucks carry most, so they come first."""
    entries = library_of(situation.standard).entries.values()
    modes = [entry for entry in entries if entry.group == "freight"]
    modes.sort(key=lambda entry: not entry.id.startswith("cn-truck-diesel"))
    offers = [Offer(entry.name) for entry in modes]
    if table != "measures":
        # The Factors page then proposes a truck, which counts once it is confirmed.
        offers.insert(0, Offer(words("guide.truck"), words("guide.any_truck")))
    column = situation.columns(table)["mode"]
    return Blank(column, offers=offers, is_closed=True, is_needed=is_needed)


def _unhauled(situation: Situation) -> list[_Cargo]:
    study = situation.outcome.study
    if study is None:
        return []
    exempt = {name_key(trip.name) for trip in study.rows(Transport)}
    exempt |= {name_key(row.name) for row in situation.rows("outputs")}
    # A part that has a bill of its own is made, and not brought.
    exempt |= {name_key(str(row.cells.get("product", ""))) for row in situation.all_rows()}
    masses = {
        situation.outcome.counted_rows.cell(flow.at)["row"]: flow.amount_in("kg")
        for flow in study.rows(Flow)
        if flow.kind == "material" and flow.sign > 0
    }
    in_flows = {name_key(row.name) for row in situation.rows("flows")}
    cargoes: dict[str, _Cargo] = {}
    for row in situation.all_rows():
        name = name_key(row.name)
        if "distance" in row.cells or name in exempt:
            continue
        is_bought = row.id in masses if row.table == "flows" else _has_own_freight(row)
        if is_bought and (row.table == "flows" or name not in in_flows):
            cargo = cargoes.setdefault(name, _Cargo(row.name))
            cargo.rows.append(row)
            cargo.kg += masses.get(row.id) or 0.0
            cargo.lacks_mass |= row.table == "flows" and masses[row.id] is None
    return list(cargoes.values())


def _has_own_freight(row: Entry) -> bool:
    """As a sector's table of materials has, such as a carton's layers."""
    return row.table not in ("transport", "measures") and {"distance", "mode"} <= row.columns.keys()


def _line(situation: Situation, label: Phrase, cargoes: Sequence[_Cargo]) -> Line:
    rows = [row for cargo in cargoes for row in cargo.rows]
    columns = situation.columns("flows")
    blanks = [
        Blank(columns["distance"], unit="km"),
        mode_blank(situation, "flows", is_needed=False),
    ]
    if cargoes[0].lacks_mass:
        per = words("guide.mass_of_one", unit=str(rows[0].cells.get("unit", "")))
        blanks.append(Blank(columns["unit_mass"], label=per, unit="kg"))

    def write(cells: Cells) -> list[Edit]:
        is_carried = columns["distance"].cell.parse(cells["distance"]).value > 0
        if is_carried and "mode" not in cells and not all("mode" in row.cells for row in rows):
            raise words.refusal("guide.no_mode", name=label)
        return [edit for row in rows for edit in setting(row.table, row.id)(cells)]

    remark: Phrase = ""
    if len(cargoes) > 1:
        remark = first_few(cargo.name for cargo in cargoes)
    elif cargoes[0].kg:
        remark = f"{figure(cargoes[0].kg / 1000)} t"
    return Line(
        key=rows[0].id,
        label=label,
        remark=remark,
        blanks=[with_last(situation, rows[0], blank) for blank in blanks],
        write=write,
    )
