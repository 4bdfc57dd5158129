"""How far the materials came, and by what."""

from collections.abc import Iterator, Sequence

import attrs

from cfp.extension import library_of
from cfp.sector import Flow, Phrase, Transport, figure, first_few, name_key
from cfp_app.guide.blank_cells import with_last_period
from cfp_app.guide.questions import (
    Blank,
    Edit,
    FormLine,
    GuideQuestion,
    Offer,
    make_question,
)
from cfp_app.guide.study_state import EditedRow, StudyState
from cfp_app.studies.study_cells import Cells
from cfp_app.texts import words

_RULE = "transport.inbound"
_MOST_NAMED = 8


@attrs.define
class _Cargo:
    """The rows of one material."""

    name: str
    rows: list[EditedRow] = attrs.Factory(list)
    kg: float = 0.0
    lacks_mass: bool = False


def ask_inbound_freight(state: StudyState) -> Iterator[GuideQuestion]:
    """Ask how far each material came, the heaviest first. The lighter ones share one answer."""
    if _RULE not in state.points:
        return
    cargoes = sorted(_find_cargoes_without_distance(state), key=lambda cargo: -cargo.kg)
    with_mass = [cargo for cargo in cargoes if not cargo.lacks_mass]
    without_mass = [cargo for cargo in cargoes if cargo.lacks_mass]
    lines = [_freight_line(state, cargo.name, [cargo]) for cargo in with_mass[:_MOST_NAMED]]
    rest = with_mass[_MOST_NAMED:]
    if rest:
        lines.append(_freight_line(state, words("guide.other_materials", count=len(rest)), rest))
    lines += [_freight_line(state, cargo.name, [cargo]) for cargo in without_mass[:_MOST_NAMED]]
    if lines:
        rules = [_RULE, "boundary.empty"]
        yield make_question("transport", lines=lines, fills_down=True, rules=rules)


def mode_blank(state: StudyState, table: str, *, is_needed: bool) -> Blank:
    """A choice of the modes of freight. Diesel trucks carry most, so they come first."""
    entries = library_of(state.standard).entries.values()
    modes = [entry for entry in entries if entry.group == "freight"]
    modes.sort(key=lambda entry: not entry.id.startswith("cn-truck-diesel"))
    offers = [Offer(entry.name) for entry in modes]
    if table != "measures":
        # The Factors page then proposes a truck, which counts once it is confirmed.
        offers.insert(0, Offer(words("guide.truck"), words("guide.any_truck")))
    column = state.columns(table)["mode"]
    return Blank(column, offers=offers, is_closed=True, is_needed=is_needed)


def _find_cargoes_without_distance(state: StudyState) -> list[_Cargo]:
    study = state.outcome.study
    if study is None:
        return []
    exempt = {name_key(trip.name) for trip in study.rows(Transport)}
    exempt |= {name_key(row.name) for row in state.rows("outputs")}
    # A part that has a bill of its own is made, and not brought.
    exempt |= {name_key(str(row.cells.get("product", ""))) for row in state.all_rows()}
    masses = {
        state.outcome.counted_rows.id_at(flow.at): flow.amount_in("kg")
        for flow in study.rows(Flow)
        if flow.kind == "material" and flow.sign > 0
    }
    in_flows = {name_key(row.name) for row in state.rows("flows")}
    cargoes: dict[str, _Cargo] = {}
    for row in state.all_rows():
        name = name_key(row.name)
        if "distance" in row.cells or name in exempt:
            continue
        if row.table == "flows":
            is_brought = row.id in masses
        else:
            is_brought = _has_own_freight(row) and name not in in_flows
        if is_brought:
            cargo = cargoes.setdefault(name, _Cargo(row.name))
            cargo.rows.append(row)
            cargo.kg += masses.get(row.id) or 0.0
            if row.table == "flows" and masses[row.id] is None:
                cargo.lacks_mass = True
    return list(cargoes.values())


def _has_own_freight(row: EditedRow) -> bool:
    """Whether it is in a sector's table that has a distance, such as a carton's layers."""
    return row.table not in ("transport", "measures") and {"distance", "mode"} <= row.columns.keys()


def _freight_line(state: StudyState, label: Phrase, cargoes: Sequence[_Cargo]) -> FormLine:
    rows = [row for cargo in cargoes for row in cargo.rows]
    columns = state.columns("flows")
    blanks = [
        Blank(columns["distance"], unit="km"),
        mode_blank(state, "flows", is_needed=False),
    ]
    if cargoes[0].lacks_mass:
        per = words("guide.mass_of_one", unit=str(rows[0].cells.get("unit", "")))
        blanks.append(Blank(columns["unit_mass"], label=per, unit="kg"))

    def write(cells: Cells) -> list[Edit]:
        is_carried = columns["distance"].cell.parse(cells["distance"]).value > 0
        if is_carried and "mode" not in cells and not all("mode" in row.cells for row in rows):
            raise words.refusal("guide.no_mode", name=label)
        return [edit for row in rows for edit in row.set_cells(cells)]

    remark: Phrase = ""
    if len(cargoes) > 1:
        remark = first_few(cargo.name for cargo in cargoes)
    elif cargoes[0].kg:
        remark = f"{figure(cargoes[0].kg / 1000)} t"
    return FormLine(
        key=rows[0].id,
        label=label,
        remark=remark,
        blanks=[with_last_period(state, rows[0], blank) for blank in blanks],
        write=write,
    )
