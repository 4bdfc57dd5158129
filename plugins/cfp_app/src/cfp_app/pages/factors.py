"""The Factors page: the rows that wait for a factor, and the search."""

import contextlib
from collections.abc import Mapping, Sequence

from cfp import StudyError
from cfp.extension import (
    Candidate,
    FactorRow,
    OpenRow,
    columns_of,
    factor_packs,
    tier_label,
)
from cfp.sector import Flow, Quantity, figure
from cfp_app.pages.figures import share_text, typeset
from cfp_app.pages.open_amounts import amounts_of, declared_shares
from cfp_app.server.calls import Call, Json
from cfp_app.studies.company_proposals import own_names
from cfp_app.studies.factor_files import (
    SUFFIXES,
    FactorFiles,
    factor_files,
    read_factor_files,
    search_of,
)
from cfp_app.studies.folder import FACTORS
from cfp_app.studies.outcome import Outcome

_MOST_ROWS, _MOST_FOUND, _LONGEST_SEARCH = 500, 12, 200


def rows(call: Call) -> Json:
    outcome = call.study.outcome()
    mark, names = columns_of(Flow)["proposal"].cell, own_names(outcome.form)
    shares = declared_shares(outcome)
    shown = outcome.open_rows[:_MOST_ROWS]
    classes = search_of(outcome.form.standard.id, (), FactorFiles()).stand_ins("")
    return {
        "count": len(outcome.open_rows),
        "rows": [_row(call, outcome, row, names, shares) for row in shown],
        "classes": [_candidate(call, stand_in) for stand_in in classes],
        "has_files": call.desk.folder.inside(FACTORS).exists(),
        "has_packs": bool(factor_packs()),
        "confirmed": mark.spell("confirmed", call.lang),
    }


def _row(
    call: Call, outcome: Outcome, row: OpenRow, names: set[str], shares: Mapping[str, float]
) -> Json:
    def offered(candidate: Candidate) -> Json:
        return {**_candidate(call, candidate), **_copied(call, outcome.files, names, candidate)}

    ids = outcome.ids_of(row)
    return {
        **amounts_of(row, [outcome.form.tables[row.table][index] for index in row.rows]),
        "table": row.table,
        "ids": ids,
        "column": row.column,
        "declared_share": _declared_share(outcome, row, shares),
        "likely_class": _likely_class(call, row.stand_ins),
        "name": row.name,
        "kind": row.kind,
        "caution": call.say(row.caution),
        "unconfirmed": row.unconfirmed,
        "tonnes": row.kg and figure(row.kg / 1000, 3),
        "mass_share": row.mass_share and share_text(row.mass_share),
        "proposal": row.proposal and offered(row.proposal),
        "candidates": list(map(offered, row.candidates)),
    }


def _declared_share(outcome: Outcome, row: OpenRow, shares: Mapping[str, float]) -> float | None:
    """The largest of its rows', so that an estimate for a cut-off errs on the high side."""
    return max((shares[id] for id in outcome.ids_of(row) if id in shares), default=None)


def _likely_class(call: Call, classes: Sequence[Candidate]) -> str | None:
    return next((one.cell(call.lang) for one in classes if one.is_likely_class), None)


def search(call: Call) -> Json:
    """Candidates for some words, judged by the kind and the unit of one row of flows."""
    outcome, id = call.study.outcome(), call.query.get("row", "")
    cells, typed = call.study.sheets.tables["flows"].get(id, {}), {}
    for name in ("kind", "unit", "concentration"):
        with contextlib.suppress(KeyError, StudyError):
            typed[name] = columns_of(Flow)[name].cell.parse(cells[name])
    flows = outcome.study.rows(Flow) if outcome.study else ()
    row = next((row for row in flows if outcome.counted_rows.cell(row.at)["row"] == id), None)
    own = outcome.study.rows(FactorRow) if outcome.study else ()
    files, names = factor_files(call.desk.folder), own_names(outcome.form)
    factors = search_of(outcome.form.standard.id, own, files)

    def find(words: object) -> Sequence[Candidate]:
        asked = str(words)[:_LONGEST_SEARCH], typed.get("unit"), typed.get("kind"), _MOST_FOUND
        return factors.find(
            *asked,
            bridges=row.bridges() if row else (),
            concentration=typed.get("concentration"),
            converts=typed.get("kind") == "material",
        )

    by_name = {candidate.id: candidate for candidate in find(cells.get("name", ""))}

    def offered(candidate: Candidate) -> Json:
        copied = _copied(call, files, names, candidate)
        # Searching for a near material by its own name does not make it the row's.
        stands_in = _stands_in(by_name.get(candidate.id, candidate))
        return {**_candidate(call, candidate), **copied, "stands_in": stands_in}

    return {"candidates": list(map(offered, find(call.query.get("words", ""))))}


def _copied(call: Call, files: FactorFiles, own: set[str], candidate: Candidate) -> Json:
    """The rows that the study must be given along with a factor from a file."""
    name = files.name_of(candidate, own)
    return {"copied": files.cells(name, call.lang)} if name else {}


def add_file(call: Call) -> Json:
    """Keep a file of factors for every study in the folder, once it has been read without fault."""
    folder, name = call.desk.folder, call.query.get("name", "")
    with folder.scratch() as scratch:
        trial = folder.receive(scratch, name, call.content, SUFFIXES)
        count = len(read_factor_files(trial).rows)
    folder.receive(folder.made(FACTORS), name, call.content, SUFFIXES)
    return {"count": count}


def _stands_in(candidate: Candidate) -> bool:
    """Whether a row that takes it has another material's factor, and must say so as a proxy."""
    return candidate.closeness != "same" and candidate.column == "factor"


def _candidate(call: Call, candidate: Candidate) -> Json:
    factor = candidate.factor
    value, unit = factor.quantity.value, factor.quantity.unit
    spelled = str(unit)
    # Candidates are compared side by side, so those per tonne are shown per kilogram too.
    if unit.per and unit.per.is_like("kg"):
        value, spelled = factor.quantity.kg / Quantity(1, unit.per).to("kg"), f"kg{unit.gas}/kg"
    return {
        "name": call.say(candidate.name),
        "column": candidate.column,
        "cell": candidate.cell(call.lang),
        "figure": figure(value),
        "unit": typeset(spelled),
        "tier": candidate.tier,
        "tier_label": call.say(tier_label(candidate.tier)),
        "year": factor.year,
        "region": factor.region,
        "source": call.say(factor.source),
        "closeness": candidate.closeness,
        "stands_in": _stands_in(candidate),
        "per_kg": factor.per_kg if factor.gas == "CO2e" else None,
        "basis": factor.concentration,
        "concentration": candidate.concentration,
        "reason": call.say(candidate.reason),
        "remarks": list(map(call.say, candidate.remarks)),
    }
