"""A gas that is entered beside the rows from which cfp works out the same gas."""

import collections
import itertools
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import attrs

from cfp.base.columnar import where
from cfp.base.names import name_key
from cfp.base.text import first_few
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.flow_rows import library_entry_of, namesake, plain_name
from cfp.builtin.iso14067.inventory.flows import enter_flows
from cfp.builtin.iso14067.inventory.settled_lines import trace_lines
from cfp.builtin.iso14067.settlement.settle import settle
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.library.gwp import ipcc_characterization
from cfp.model.inventory import Line, stated_row
from cfp.model.library import Library
from cfp.model.stages import after_gate
from cfp.model.study import Study
from cfp.units.gases import CO2E

_RULE = "sum.once"
_MOST_COMPARED = 5
# The ranges of an entered gas over the one that is worked out.
_ALIKE = (0.6, 1.6)
"""Other calorific values give this range. A kiln's own CO2 is further from that of its fuel."""
_NEAR = (0.8, 1.25)
_SAME = (0.9, 1.1)
_STACK = vocabulary.term("counting.stack")
_REACTION = vocabulary.term("counting.reaction")
_TOTAL = vocabulary.term("counting.all_gases")
_BARE_CO2E = vocabulary.term("counting.bare_co2e")


class _Vent(NamedTuple):
    """What an entered gas and a calculated one must share if they are to be the same gas."""

    process: str
    gas: str
    is_after_gate: bool
    is_biogenic: bool

    def in_any_process(self) -> "_Vent":
        return self._replace(process="")


def with_stacks_stated(study: Study, library: Library) -> Study:
    """With `part_of` filled in where `flag_stacks` takes a fossil gas for the burning of fuels."""
    settlement = settle(study, library)
    gases = where(settlement.flows, "kind", ["emission"])
    fuels = where(settlement.flows, "kind", ["fuel", "carbonate"])
    if not gases or not fuels:
        return study
    ledger = CoreLedger(study, library)
    rows = [row for row in (*gases, *fuels) if not row.scenario]
    enter_flows(ledger, rows)
    trace_lines(ledger, settlement)
    replaced = flag_stacks(ledger, list(ledger.lines))
    stacks = {
        id(stated_row(line)): str(gas.name) for line, gas in replaced if gas.origin == "fossil"
    }
    if not stacks:
        return study
    flows = list(study.rows(Flow))
    for index, row in enumerate(flows):
        if id(row) in stacks:
            flows[index] = attrs.evolve(row, part_of=stacks[id(row)])
    return study.with_rows(Flow, flows)


def flag_stacks(ledger: CoreLedger, lines: Sequence[Line]) -> list[tuple[Line, Line]]:
    """Flag each entered gas that may repeat a calculated one.

    `lines` are at least those of combustion, of processes and of waste. It gives each line that
    it has taken out of the ledger, with the gas that stands in for it.
    """
    entered, calculated = _releases_by_vent(lines)
    if not entered:
        return []
    _flag_totals(ledger, [line for gas_lines in entered.values() for line in gas_lines])
    plant: dict[_Vent, float] = collections.defaultdict(float)
    for vent, gas_lines in calculated.items():
        plant[vent.in_any_process()] += _kg(gas_lines)
    fuel_links = (link for link in ledger.links if getattr(link.row, "kind", "") == "fuel")
    with_own_fuel = {name_key(link.row.process) for link in fuel_links}
    replaced: list[tuple[Line, Line]] = []
    for vent, gas_lines in entered.items():
        sources = _Sources(itertools.filterfalse(_says_how_it_counts, calculated.get(vent, ())))
        for named in _by_name(filter(_may_repeat, gas_lines)):
            if sources.lines:
                own_fuel = vent.process in with_own_fuel
                stood_for = _compare_with_sources(ledger, named, sources, own_fuel=own_fuel)
                replaced += ((line, named[0]) for line in stood_for)
            elif vent not in calculated and _is_near(
                _kg(named), plant[vent.in_any_process()], _NEAR
            ):
                ledger.flag(_RULE, "warning", "sums.plant_stack", named[0].row, "counting")
    if replaced:
        dropped = {id(line) for line, _ in replaced}
        ledger.lines[:] = [line for line in ledger.lines if id(line) not in dropped]
    return replaced


def _releases_by_vent(
    lines: Sequence[Line],
) -> tuple[dict[_Vent, list[Line]], dict[_Vent, list[Line]]]:
    """The lines of gases that the user entered, and those that cfp calculated for the same."""
    entered: dict[_Vent, list[Line]] = collections.defaultdict(list)
    calculated: dict[_Vent, list[Line]] = collections.defaultdict(list)
    gases = {_vented_gas(line) for line in lines if _is_entered(line)}
    if not gases:
        return entered, calculated
    for line in lines:
        is_release = line.category in ("combustion", "process") or _is_from_treatment(line)
        if is_release and _vented_gas(line) in gases and line.origin in ("fossil", "biogenic"):
            vent = _Vent(
                process=name_key(line.row.process),
                gas=_vented_gas(line),
                is_after_gate=after_gate(line.stage),
                is_biogenic=line.origin == "biogenic",
            )
            if _is_entered(line):
                entered[vent].append(line)
            else:
                calculated[vent].append(line)
    return entered, calculated


def _is_entered(line: Line) -> bool:
    return getattr(line.row, "kind", "") == "emission"


def _vented_gas(line: Line) -> str:
    """A figure in CO2e is compared with CO2."""
    return "CO2" if line.factor.gas == CO2E else line.factor.gas


class _Sources:
    """The lines in which one process's release of one gas is worked out."""

    def __init__(self, lines: Iterable[Line]) -> None:
        self.lines = list(lines)
        self.kg = _kg(self.lines)
        self.largest = sorted(map(_kg, _by_name(self.lines)))[-_MOST_COMPARED:]
        self.names = first_few(line.name for line in self.lines)


def _compare_with_sources(
    ledger: CoreLedger, named: list[Line], sources: _Sources, *, own_fuel: bool
) -> list[Line]:
    """Flag the rows of one name. It gives any lines that they stand in for."""
    row = named[0].row
    kg = _kg(named)
    text = f"{named[0].name} {row.note or ''} {row.source or ''}"
    # The gas of a fuel that the plant makes itself has to be entered.
    has_other_cause = own_fuel or _REACTION.find(text)
    bounds = _SAME if has_other_cause else _ALIKE
    is_whole = _is_near(kg, sources.kg, bounds)
    if not kg:
        return []
    if is_whole and all(_had_a_factor(ledger, line) for line in sources.lines):
        ledger.flag(_RULE, "note", "sums.stack_counts", row, "counting", sources=sources.names)
        return sources.lines
    is_likely = _STACK.find(text) or any(_is_near(kg, part, _SAME) for part in sources.largest)
    if is_whole or (is_likely and not has_other_cause):
        ledger.flag(_RULE, "warning", "sums.stack", row, "part_of", sources=sources.names)
    elif named[0].factor.gas == "CO2" and not has_other_cause:
        ledger.flag(_RULE, "note", "sums.stack", row, "part_of", sources=sources.names)
    return []


def _is_from_treatment(line: Line) -> bool:
    return line.category == "waste" and line.factor.provenance == "method"


def _says_how_it_counts(line: Line) -> bool:
    """Whether the row says how it counts beside others."""
    return isinstance(line.row, Flow) and line.row.counting is not None


def _may_repeat(line: Line) -> bool:
    """A figure in CO2e is for other gases, unless its name says that it is for all."""
    name = str(line.name)
    is_all = _STACK.find(name) or _is_total(name)
    return not _says_how_it_counts(line) and (line.factor.gas != CO2E or bool(is_all))


def _is_total(name: str) -> bool:
    return bool(_TOTAL.find(name) or _BARE_CO2E.whole(name_key(plain_name(name))))


def _had_a_factor(ledger: CoreLedger, line: Line) -> bool:
    """Whether cfp added this release to a row whose own factor or link is for supply alone."""
    row = line.row
    if not isinstance(row, Flow) or line.factor.provenance not in ("method", "library"):
        return False
    if row.kind not in ("fuel", "carbonate") or row.covers:
        return False
    entry = library_entry_of(ledger.library, row)
    if entry:
        return entry.factors[0].covers == "supply"
    book = ledger.factor_book
    has_named_factor = book.has(row.name) or book.has(plain_name(row.name))
    return bool(row.factor or has_named_factor or namesake(ledger.study, row))


def _flag_totals(ledger: CoreLedger, entered: list[Line]) -> None:
    """A total in CO2e beside the gases that make it up."""
    table = ipcc_characterization("AR6").gwp100
    gases: dict[str, float] = collections.defaultdict(float)
    totals: dict[str, list[Line]] = collections.defaultdict(list)
    for line in entered:
        process = name_key(line.row.process)
        if line.factor.gas != CO2E:
            gases[process] += line.kg * (table.of(line.factor.gas, line.origin) or 0.0)
        elif not _says_how_it_counts(line):
            totals[process].append(line)
    plant = sum(gases.values())
    least, _ = _SAME
    for process, lines in totals.items():
        for named in _by_name(lines):
            kg = _kg(named)
            may_hold_them = 0 < gases[process] * least <= kg or _is_near(kg, plant, _SAME)
            is_called_total = _is_total(str(named[0].name))
            if _is_near(kg, gases[process], _SAME) or (is_called_total and may_hold_them):
                ledger.flag(_RULE, "warning", "sums.gas_total", named[0].row)


def _by_name(lines: Iterable[Line]) -> Iterable[list[Line]]:
    groups: dict[object, list[Line]] = collections.defaultdict(list)
    for line in lines:
        groups[line.name, line.row.note].append(line)
    return groups.values()


def _kg(lines: Iterable[Line]) -> float:
    return sum(line.kg for line in lines)


def _is_near(value: float, other: float, bounds: tuple[float, float]) -> bool:
    low, high = bounds
    return other > 0 and low <= value / other <= high
