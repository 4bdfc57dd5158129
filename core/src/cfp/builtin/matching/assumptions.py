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
from cfp.builtin.matching.reasons import is_proxy, lacks_only_a_mass
from cfp.builtin.matching.search import Candidate
from cfp.builtin.matching.single_row import RowTrial
from cfp.model.columns import Row
from cfp.units.quantity import Quantity, parse_gas_unit

_NO_FREIGHT: dict[str, Any] = {"distance": None, "mode": None}
_STEAM = Quantity.of(1.0, "MPa")
"""Saturated steam from 0.1 to 4 MPa holds within 4 % of the heat that it holds at this."""
_NO_DEFAULT = (("emission", "name"), ("carbonate", "name"), ("fuel", "name"), ("fuel", "unit"))
"""A row's kind, and the column at which it is refused when the library has no default for it."""
_MOST_CANDIDATES_TRIED = 3


@attrs.define
class RowAssumptions:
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


def assume_for_row(trial: RowTrial, row: Flow) -> RowAssumptions | None:
    """Fill the row's gaps, if any. What is wrong, and not just missing, is left to be refused."""
    problems = trial.problems(row)
    if not problems:
        return None
    assumed = RowAssumptions()
    if row.distance is None and row.mode is None:
        _assume_factor(trial, row, problems, assumed)
    else:
        unhauled = changed(row, **_NO_FREIGHT)
        _assume_factor(trial, unhauled, trial.problems(unhauled), assumed)
        _assume_freight(trial, changed(row, **assumed.cells), assumed)
    return assumed


def _assume_factor(
    trial: RowTrial, row: Flow, problems: tuple[Problem, ...], assumed: RowAssumptions
) -> None:
    lacks_factor = any(isinstance(problem, NoFactor) for problem in problems)
    if lacks_factor:
        problems = _try_proposal(trial, row, problems, assumed)
    if not problems:
        return

    def is_mended_by(**cells: Any) -> bool:
        return not trial.problems(changed(row, **(assumed.cells | cells)))

    if row.kind == "electricity" and lacks_factor and is_mended_by(supply="grid"):
        assumed.cells["supply"] = "grid"
        assumed.remarks.append(words("draft.grid"))
    elif _is_steam_without_state(row) and is_mended_by(pressure=_STEAM):
        assumed.cells["pressure"] = _STEAM
        assumed.remarks.append(words("draft.steam", pressure=str(_STEAM)))
    elif lacks_factor:
        _count_nothing(row, assumed, _why_no_proposal(trial, row))
    elif row.factor is None and row.kind != "waste" and named_output(trial.study, row):
        return  # Counting nothing would cut off all the processes that make it.
    elif row.unit_mass is None and is_mended_by(unit_mass=_any_mass(row)):
        _count_nothing(row, assumed, words("draft.no_mass", unit=row.unit.text))
    elif all(is_gap(problem, row) or _has_no_default(problem, row) for problem in problems):
        _count_nothing(row, assumed, problems[0].message)


def _try_proposal(
    trial: RowTrial, row: Flow, problems: tuple[Problem, ...], assumed: RowAssumptions
) -> tuple[Problem, ...]:
    """Take the best proposal, if there is one, and give the problems that remain."""
    hint = trial.own_product_hint(row)
    if hint:
        assumed.remarks.append(hint)
    proposal = trial.proposal(row)
    if proposal is None:
        return problems
    _take_proposal(proposal, row, assumed)
    if _needs_no_retrial(proposal, row, problems):
        return ()
    return trial.problems(changed(row, **assumed.cells))


def _take_proposal(proposal: Candidate, row: Flow, assumed: RowAssumptions) -> None:
    assumed.proposal = proposal
    assumed.cells[proposal.column] = proposal.cell("en")
    assumed.cells["proxy"] = is_proxy(proposal) or row.proxy
    if proposal.concentration:
        assumed.cells["concentration"] = proposal.concentration


def _needs_no_retrial(proposal: Candidate, row: Flow, problems: tuple[Problem, ...]) -> bool:
    """A material that lacked only a factor needs no second trial: the search has tried its unit."""
    return row.kind == proposal.group == "material" and len(problems) == 1


def _has_no_default(problem: Problem, row: Flow) -> bool:
    """Such as a pollutant that is no greenhouse gas, or a fuel in a unit with no heating value."""
    return row.factor is None and (row.kind, problem.at.column) in _NO_DEFAULT


def _assume_freight(trial: RowTrial, row: Flow, assumed: RowAssumptions) -> None:
    problems = trial.problems(row)
    if not problems:
        return
    if trial.problems(changed(row, **_NO_FREIGHT)):
        return  # The fault is not in its freight.
    mode = proposed_mode(trial, row.mode, problems)
    if mode:
        assumed.cells["mode"] = mode.cell("en")
        assumed.remarks.append(words("draft.mode", typed=row.mode, mode=mode.name))
        problems = trial.problems(changed(row, mode=assumed.cells["mode"]))
    if problems:
        assumed.cells.update(_NO_FREIGHT)
        assumed.remarks.append(words("draft.no_freight", why=problems[0].message))


def proposed_mode(trial: RowTrial, mode: object, problems: tuple[Problem, ...]) -> Candidate | None:
    """For a mode in the plant's own words, such as 卡车, the nearest of the library's."""
    if isinstance(mode, str) and any(problem.at.column == "mode" for problem in problems):
        return trial.search.propose(mode, "tkm", "freight")
    return None


def _is_steam_without_state(row: Flow) -> bool:
    is_bare = row.pressure is None and row.temperature is None and row.enthalpy is None
    return row.kind == "heat" and is_bare


def _any_mass(row: Flow) -> Quantity:
    """A mass for the row's unit, to try whether that is all that the row lacks."""
    for per in ("L", "m2", "m"):
        if row.unit.is_like(per):
            return Quantity.of(1.0, f"kg/{per}")
    return Quantity.of(1.0, "kg")


def _why_no_proposal(trial: RowTrial, row: Flow) -> Phrase:
    if any(map(lacks_only_a_mass, trial.candidates(row, _MOST_CANDIDATES_TRIED))):
        return words("draft.no_mass", unit=row.unit.text)
    if row.kind != "waste":
        return words("draft.no_factor")
    if row.treatment:
        return words("draft.no_waste_type")
    return words("draft.no_treatment")


def _count_nothing(row: Flow, assumed: RowAssumptions, why: Phrase) -> None:
    """The row stays, with its freight and its place in the balances."""
    assumed.cells = {"factor": Uncounted(0.0, parse_gas_unit(f"kgCO2e/{row.unit}"))}
    if row.concentration:
        assumed.cells["concentration"] = None
    if row.kind == "heat":
        assumed.cells.update(pressure=None, temperature=None)
    assumed.proposal = None
    assumed.uncounted = why
