"""The Factors page: the rows that wait for a factor, and the search."""

import contextlib
from collections.abc import Mapping, Sequence
from typing import Any

from cfp import StudyError
from cfp.extension import (
    Candidate,
    FactorRow,
    OpenRow,
    columns_of,
    factor_packs,
    tier_label,
)
from cfp.sector import Flow, Phrase, Quantity, figure
from cfp_app.pages.figures import share_text, typeset
from cfp_app.pages.open_amounts import amounts_of, declared_shares
from cfp_app.server.calls import Call, Json
from cfp_app.studies.company_proposals import own_factor_names
from cfp_app.studies.factor_files import (
    SUFFIXES,
    FactorFiles,
    factor_files,
    read_factor_files,
    search_of,
)
from cfp_app.studies.folder import FACTORS
from cfp_app.studies.outcome import StudyOutcome
from cfp_app.texts import words

_MOST_ROWS = 500
_MOST_FOUND = 12
_LONGEST_SEARCH = 200


def rows(call: Call) -> Json:
    """The rows that wait for a factor, each with its proposal and its other candidates."""
    outcome = call.study.outcome()
    in_study = own_factor_names(outcome.form)
    shares = declared_shares(outcome)
    classes = search_of(outcome.form.standard.id, (), FactorFiles()).stand_ins("")
    return {
        "count": len(outcome.open_rows),
        "rows": [
            _open_row_json(call, outcome, row, in_study, shares)
            for row in outcome.open_rows[:_MOST_ROWS]
        ],
        "classes": [_candidate_json(call, stand_in) for stand_in in classes],
        "has_files": call.app.folder.inside(FACTORS).exists(),
        "has_packs": bool(factor_packs()),
        "confirmed": columns_of(Flow)["proposal"].cell.spell("confirmed", call.lang),
    }


def search(call: Call) -> Json:
    """Candidates for some words, judged by the kind and the unit of one row of flows."""
    outcome = call.study.outcome()
    row_id = call.query.get("row", "")
    cells = call.study.cells.tables["flows"].get(row_id, {})
    values = _readable_values(cells, ("kind", "unit", "concentration"))
    flow = _find_flow(outcome, row_id)
    bridges = flow.bridges() if flow else ()
    files = factor_files(call.app.folder)
    of_study = outcome.study.rows(FactorRow) if outcome.study else ()
    factors = search_of(outcome.form.standard.id, of_study, files)

    def find(name: object) -> Sequence[Candidate]:
        return factors.find(
            str(name)[:_LONGEST_SEARCH],
            unit=values.get("unit"),
            kind=values.get("kind"),
            limit=_MOST_FOUND,
            bridges=bridges,
            concentration=values.get("concentration"),
            converts=values.get("kind") == "material",
        )

    for_rows_name = {candidate.id: candidate for candidate in find(cells.get("name", ""))}
    in_study = own_factor_names(outcome.form)
    candidates = []
    for candidate in find(call.query.get("words", "")):
        offer = _offer_json(call, candidate, files, in_study)
        # Searching for a near material by its own name does not make it the row's.
        offer["stands_in"] = _stands_in(for_rows_name.get(candidate.id, candidate))
        candidates.append(offer)
    return {"candidates": candidates}


def add_file(call: Call) -> Json:
    """Keep a file of factors for every study in the folder, once it has been read without fault."""
    folder = call.app.folder
    name = call.query.get("name", "")
    with folder.scratch() as scratch:
        trial = folder.receive(scratch, name, call.content, SUFFIXES)
        count = len(read_factor_files(trial).rows)
    folder.receive(folder.make_subfolder(FACTORS), name, call.content, SUFFIXES)
    return {"count": count}


def _open_row_json(
    call: Call,
    outcome: StudyOutcome,
    row: OpenRow,
    in_study: set[str],
    shares: Mapping[str, float],
) -> Json:
    def offer(candidate: Candidate) -> Json:
        return _offer_json(call, candidate, outcome.files, in_study)

    ids = outcome.ids_of(row)
    likely_classes = (stand_in for stand_in in row.stand_ins if stand_in.is_likely_class)
    return {
        **amounts_of(row, [outcome.form.tables[row.table][index] for index in row.rows]),
        "table": row.table,
        "ids": ids,
        "column": row.column,
        # The largest, so that an estimate for a cut-off errs on the high side.
        "declared_share": max((shares[id] for id in ids if id in shares), default=None),
        "likely_class": next((stand_in.cell(call.lang) for stand_in in likely_classes), None),
        "name": row.name,
        "kind": row.kind,
        "caution": call.say(row.caution),
        "unconfirmed": row.unconfirmed,
        "tonnes": row.kg and figure(row.kg / 1000, digits=3),
        "mass_share": row.mass_share and share_text(row.mass_share),
        "proposal": row.proposal and offer(row.proposal),
        "candidates": list(map(offer, row.candidates)),
    }


def _readable_values(cells: Mapping[str, object], columns: Sequence[str]) -> dict[str, Any]:
    """The values in these columns of a row of flows, less those that are blank or faulty."""
    values = {}
    for name in columns:
        with contextlib.suppress(KeyError, StudyError):
            values[name] = columns_of(Flow)[name].cell.parse(cells[name])
    return values


def _find_flow(outcome: StudyOutcome, row_id: str) -> Flow | None:
    if outcome.study is None:
        return None
    flows = outcome.study.rows(Flow)
    return next((flow for flow in flows if outcome.counted_rows.id_at(flow.at) == row_id), None)


def _stands_in(candidate: Candidate) -> bool:
    """Whether a row that takes it has another material's factor, and must say so as a proxy."""
    return candidate.closeness != "same" and candidate.column == "factor"


def _offer_json(call: Call, candidate: Candidate, files: FactorFiles, in_study: set[str]) -> Json:
    """A candidate. One from a file comes with the rows that the study must be given."""
    offer = _candidate_json(call, candidate)
    name = files.name_of(candidate, in_study)
    if name:
        offer["copied"] = files.cells(name, call.lang)
    return offer


def _candidate_json(call: Call, candidate: Candidate) -> Json:
    factor = candidate.factor
    value = factor.quantity.value
    unit = factor.quantity.unit
    unit_text = str(unit)
    # Candidates are compared side by side, so those per tonne are shown per kilogram too.
    if unit.per and unit.per.is_like("kg"):
        value = factor.quantity.kg / Quantity(1, unit.per).to("kg")
        unit_text = f"kg{unit.gas}/kg"
    per_kg = factor.per_kg if factor.gas == "CO2e" else None
    return {
        "name": call.say(candidate.name),
        "column": candidate.column,
        "cell": candidate.cell(call.lang),
        "figure": figure(value),
        "unit": typeset(unit_text),
        "tier": candidate.tier,
        "tier_label": call.say(tier_label(candidate.tier)),
        "year": factor.year,
        "region": factor.region,
        "region_label": call.say(_region_label(factor.region)),
        "source": call.say(factor.source),
        "closeness": candidate.closeness,
        "stands_in": _stands_in(candidate),
        "per_kg": per_kg,
        "basis": factor.concentration,
        "concentration": candidate.concentration,
        "reason": call.say(candidate.reason),
        "remarks": list(map(call.say, candidate.remarks)),
    }


def _region_label(region: str) -> Phrase:
    """A region's name for its code. What a user has typed in other words stays as it is."""
    try:
        return words(f"regions.{region}")
    except KeyError:
        return region
