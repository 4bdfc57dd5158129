"""What a draft assumes for a row of flows that cannot be calculated as it stands."""

from typing import Any

import attrs

from cfp.base.problems import Problem
from cfp.base.sparse import changed
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.flow_rows import named_output
from cfp.builtin.iso14067.inventory.missing_factor import NoFactor, Uncounted
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.matching.reasons import lacks_only_a_mass, stands_in
from cfp.builtin.matching.search import Candidate
from cfp.builtin.matching.single_row import Trial
from cfp.model.columns import Row
from cfp.units.quantity import Quantity, parse_gas_unit

_NO_FREIGHT: dict[str, Any] = {"distance": None, "mode": None}
_STEAM = Quantity.of(1.0, "MPa")
"""Saturated steam from 0.1 to 4 MPa holds within 4 % of the heat that it holds at this."""
_NO_DEFAULT = (("emission", "name"), ("carbonate", "name"), ("fuel", "name"), ("fuel", "unit"))


@attrs.define
class Assumed:
    """The cells that a draft sets in one row, and what it says of them."""

    cells: dict[str, Any] = attrs.Factory(dict)
    proposal: Candidate | None = None
    uncounted: Phrase = ""
    """Why the row counts as nothing, where it does."""
    remarks: list[Phrase] = attrs.Factory(list)
    """What else was assumed or left out."""


def is_gap(problem: Problem, row: Row) -> bool:
    """Whether a refusal is for a blank cell. One that was filled in wrongly is no gap."""
    return getattr(row, problem.at.column, "") is None


def assume(trial: Trial, row: Flow) -> Assumed | None:
    """Fill the row's gaps, if any. What is wrong, and not just missing, is left to be refused."""
    if not (found := trial.problems(row)):
        return None
    assumed = Assumed()
    if row.distance is None and row.mode is None:
        _assume_factor(trial, row, found, assumed)
    else:
        unhauled = changed(row, **_NO_FREIGHT)
        _assume_factor(trial, unhauled, trial.problems(unhauled), assumed)
        _assume_freight(trial, changed(row, **assumed.cells), assumed)
    return assumed


def _assume_factor(trial: Trial, row: Flow, found: tuple[Problem, ...], assumed: Assumed) -> None:
    def problems(**cells: Any) -> tuple[Problem, ...]:
        return trial.problems(changed(row, **{**assumed.cells, **cells}))

    def is_mended_by(**cells: Any) -> bool:
        return not problems(**cells)

    lacks_factor = any(isinstance(problem, NoFactor) for problem in found)
    if lacks_factor and (hint := trial.own_product_hint(row)):
        assumed.remarks.append(hint)
    if lacks_factor and (proposal := trial.proposal(row)):
        _take(proposal, row, assumed)
        found = () if _settles(proposal, row, found) else problems()
    if not found:
        return
    if row.kind == "electricity" and lacks_factor and is_mended_by(supply="grid"):
        assumed.cells["supply"] = "grid"
        assumed.remarks.append(words("draft.grid"))
    elif _is_steam(row) and is_mended_by(pressure=_STEAM):
        assumed.cells["pressure"] = _STEAM
        assumed.remarks.append(words("draft.steam", pressure=str(_STEAM)))
    elif lacks_factor:
        _count_nothing(row, assumed, _why_no_proposal(trial, row))
    elif row.factor is None and row.kind != "waste" and named_output(trial.study, row):
        return  # Counting nothing would cut off all the processes that make it.
    elif row.unit_mass is None and is_mended_by(unit_mass=_any_mass(row)):
        _count_nothing(row, assumed, words("draft.no_mass", unit=row.unit.text))
    elif all(is_gap(problem, row) or _has_no_default(problem, row) for problem in found):
        _count_nothing(row, assumed, found[0].message)


def _take(proposal: Candidate, row: Flow, assumed: Assumed) -> None:
    assumed.proposal = proposal
    assumed.cells[proposal.column] = proposal.cell("en")
    assumed.cells["proxy"] = stands_in(proposal) or row.proxy
    if proposal.concentration:
        assumed.cells["concentration"] = proposal.concentration


def _settles(proposal: Candidate, row: Flow, found: tuple[Problem, ...]) -> bool:
    """A material that lacked only a factor needs no second trial: the search has tried its unit."""
    return row.kind == proposal.group == "material" and len(found) == 1


def _has_no_default(problem: Problem, row: Flow) -> bool:
    """Such as a pollutant that is no greenhouse gas, or a fuel in a unit with no heating value."""
    return row.factor is None and (row.kind, problem.at.column) in _NO_DEFAULT


def _assume_freight(trial: Trial, row: Flow, assumed: Assumed) -> None:
    found = trial.problems(row)
    if not found or trial.problems(changed(row, **_NO_FREIGHT)):
        return
    if mode := proposed_mode(trial, row.mode, found):
        assumed.cells["mode"] = mode.cell("en")
        assumed.remarks.append(words("draft.mode", typed=row.mode, mode=mode.name))
        found = trial.problems(changed(row, mode=assumed.cells["mode"]))
    if found:
        assumed.cells.update(_NO_FREIGHT)
        assumed.remarks.append(words("draft.no_freight", why=found[0].message))


def proposed_mode(trial: Trial, mode: object, found: tuple[Problem, ...]) -> Candidate | None:
    """For a mode in the plant's own words, such as 卡车, the nearest of the library's."""
    if isinstance(mode, str) and any(problem.at.column == "mode" for problem in found):
        return trial.search.propose(mode, "tkm", "freight")
    return None


def _is_steam(row: Flow) -> bool:
    is_bare = row.pressure is None and row.temperature is None and row.enthalpy is None
    return row.kind == "heat" and is_bare


def _any_mass(row: Flow) -> Quantity:
    """To try whether a mass is all that the row lacks."""
    per = next((per for per in ("L", "m2", "m") if row.unit.is_like(per)), None)
    return Quantity.of(1.0, f"kg/{per}" if per else "kg")


def _why_no_proposal(trial: Trial, row: Flow) -> Phrase:
    if any(map(lacks_only_a_mass, trial.candidates(row, 3))):
        return words("draft.no_mass", unit=row.unit.text)
    if row.kind != "waste":
        return words("draft.no_factor")
    return words("draft.no_waste_type" if row.treatment else "draft.no_treatment")


def _count_nothing(row: Flow, assumed: Assumed, why: Phrase) -> None:
    """The row stays, with its freight and its place in the balances."""
    assumed.cells = {"factor": Uncounted(0.0, parse_gas_unit(f"kgCO2e/{row.unit}"))}
    if row.concentration:
        assumed.cells["concentration"] = None
    if row.kind == "heat":
        assumed.cells.update(pressure=None, temperature=None)
    assumed.proposal, assumed.uncounted = None, why
