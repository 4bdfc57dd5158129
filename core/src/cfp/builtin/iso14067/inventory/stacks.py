"""A gas that is entered beside the rows from which cfp works out the same gas."""

import collections
from collections.abc import Iterable, Sequence
from typing import TypeAlias

import attrs

from cfp.base.columnar import where
from cfp.base.names import name_key
from cfp.base.text import first_few
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.inventory.alike_rows import enter_alike
from cfp.builtin.iso14067.inventory.flow_rows import namesake, plain_name
from cfp.builtin.iso14067.inventory.flows import enter_flow
from cfp.builtin.iso14067.inventory.ledger import Ledger, book_of, entries_of, flag
from cfp.builtin.iso14067.inventory.settled_lines import trace_lines
from cfp.builtin.iso14067.settlement.settle import settle
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.library.gwp import ipcc_characterization
from cfp.model.inventory import Line, stated_row
from cfp.model.library import Library
from cfp.model.stages import after_gate
from cfp.model.study import Study
from cfp.units.gases import CO2E

_Place: TypeAlias = tuple[str, bool, bool]
"""A process, whether after the gate, and whether biogenic."""

_RULE = "sum.once"
_MOST_COMPARED = 5
_ALIKE, _NEAR, _SAME = (0.6, 1.6), (0.8, 1.25), (0.9, 1.1)
"""An entered gas over the one worked out. Other calorific values give the first range; a kiln's
own CO2 is further from that of its fuel."""
_STACK = vocabulary.term("counting.stack")
_REACTION = vocabulary.term("counting.reaction")
_TOTAL = vocabulary.term("counting.all_gases")
_BARE_CO2E = vocabulary.term("counting.bare_co2e")


def with_stacks_stated(study: Study, library: Library) -> Study:
    """With `part_of` filled in where `flag_stacks` takes a fossil gas for the burning of fuels."""
    settlement = settle(study, library)
    gases = where(settlement.flows, "kind", ["emission"])
    fuels = where(settlement.flows, "kind", ["fuel", "carbonate"])
    if not gases or not fuels:
        return study
    ledger = Ledger(study, library)
    rows = [row for row in (*gases, *fuels) if not row.scenario]
    enter_alike(ledger, rows, enter_flow)
    trace_lines(ledger, settlement)
    replaced = flag_stacks(ledger, list(entries_of(ledger)[0]))
    stacks = {
        id(stated_row(line)): str(gas.name) for line, gas in replaced if gas.origin == "fossil"
    }
    if not stacks:
        return study
    flows = study.rows(Flow)
    stated = (attrs.evolve(r, part_of=stacks[id(r)]) if id(r) in stacks else r for r in flows)
    return study.with_rows(Flow, stated)


def flag_stacks(ledger: Ledger, lines: Sequence[Line]) -> list[tuple[Line, Line]]:
    """`lines` are at least those of combustion, of processes and of waste.

    It gives each line that it has taken out of the ledger, with the gas that stands in for it.
    """
    entered: dict[tuple[_Place, str], list[Line]] = collections.defaultdict(list)
    worked: dict[tuple[_Place, str], list[Line]] = collections.defaultdict(list)
    emitted = [line for line in lines if getattr(line.row, "kind", "") == "emission"]
    gases = {line.factor.gas for line in emitted}
    gases |= {"CO2", CO2E} if gases & {"CO2", CO2E} else set()
    for line in lines if gases else ():
        is_release = line.category in ("combustion", "process") or _is_treated(line)
        if is_release and line.factor.gas in gases and line.origin in ("fossil", "biogenic"):
            place = name_key(line.row.process), after_gate(line.stage), line.origin == "biogenic"
            gas = "CO2" if line.factor.gas == CO2E else line.factor.gas
            is_entered = getattr(line.row, "kind", "") == "emission"
            (entered if is_entered else worked)[place, gas].append(line)
    _flag_totals(ledger, [line for gas_lines in entered.values() for line in gas_lines])
    plant: dict[tuple[object, ...], float] = collections.defaultdict(float)
    for (place, gas), gas_lines in worked.items():
        plant[place[1:], gas] += _kg(gas_lines)
    links = entries_of(ledger)[1]
    own_fuel = {name_key(x.row.process) for x in links if getattr(x.row, "kind", "") == "fuel"}
    replaced: list[tuple[Line, Line]] = []
    for (place, gas), gas_lines in entered.items():
        sources = _Sources(line for line in worked.get((place, gas), ()) if not _is_stated(line))
        for named in _by_name(filter(_may_repeat, gas_lines)):
            if sources.lines:
                stood_for = _compare(ledger, named, sources, place[0] in own_fuel)
                replaced += ((line, named[0]) for line in stood_for)
            elif (place, gas) not in worked and _is_near(_kg(named), plant[place[1:], gas], _NEAR):
                flag(ledger, _RULE, "warning", "sums.plant_stack", named[0].row, "counting")
    if replaced:
        dropped = {id(line) for line, _ in replaced}
        kept = entries_of(ledger)[0]
        kept[:] = [line for line in kept if id(line) not in dropped]
    return replaced


class _Sources:
    """The lines in which one process's release of one gas is worked out."""

    def __init__(self, lines: Iterable[Line]) -> None:
        self.lines = list(lines)
        self.kg = _kg(self.lines)
        self.largest = sorted(map(_kg, _by_name(self.lines)))[-_MOST_COMPARED:]
        self.names = first_few(line.name for line in self.lines)


def _compare(ledger: Ledger, named: list[Line], sources: _Sources, own_fuel: bool) -> list[Line]:
    """Flag the rows of one name. It gives any lines that they stand in for."""
    row, kg = named[0].row, _kg(named)
    said = f"{named[0].name} {row.note or ''} {row.source or ''}"
    # The gas of a fuel that the plant makes itself has to be entered.
    has_other_cause = own_fuel or _REACTION.find(said)
    is_whole = _is_near(kg, sources.kg, _SAME if has_other_cause else _ALIKE)
    if not kg:
        return []
    if is_whole and all(_had_a_factor(ledger, line) for line in sources.lines):
        flag(ledger, _RULE, "note", "sums.stack_counts", row, "counting", sources=sources.names)
        return sources.lines
    is_likely = _STACK.find(said) or any(_is_near(kg, part, _SAME) for part in sources.largest)
    if is_whole or (is_likely and not has_other_cause):
        flag(ledger, _RULE, "warning", "sums.stack", row, "part_of", sources=sources.names)
    elif named[0].factor.gas == "CO2" and not has_other_cause:
        flag(ledger, _RULE, "note", "sums.stack", row, "part_of", sources=sources.names)
    return []


def _is_treated(line: Line) -> bool:
    return line.category == "waste" and line.factor.provenance == "method"


def _is_stated(line: Line) -> bool:
    """Whether the row says how it counts beside others."""
    return isinstance(line.row, Flow) and line.row.counting is not None


def _may_repeat(line: Line) -> bool:
    """A figure in CO2e is for other gases, unless its name says that it is for all."""
    name = str(line.name)
    is_all = _STACK.find(name) or _is_total(name)
    return not _is_stated(line) and (line.factor.gas != CO2E or bool(is_all))


def _is_total(name: str) -> bool:
    return bool(_TOTAL.find(name) or _BARE_CO2E.whole(name_key(plain_name(name))))


def _had_a_factor(ledger: Ledger, line: Line) -> bool:
    """Whether cfp added this release to a row whose own factor or link is for supply alone."""
    row = line.row
    if not isinstance(row, Flow) or line.factor.provenance not in ("method", "library"):
        return False
    if row.kind not in ("fuel", "carbonate") or row.covers:
        return False
    book = book_of(ledger)
    cell = ledger.library.entry(row.factor) if isinstance(row.factor, str) else None
    named = book.has(row.name) or book.has(plain_name(row.name)) or namesake(ledger.study, row)
    return bool(cell.factors[0].covers == "supply" if cell else row.factor or named)


def _flag_totals(ledger: Ledger, entered: list[Line]) -> None:
    """A total in CO2e beside the gases that make it up."""
    table = ipcc_characterization("AR6").gwp100
    gases: dict[str, float] = collections.defaultdict(float)
    totals: dict[str, list[Line]] = collections.defaultdict(list)
    for line in entered:
        process = name_key(line.row.process)
        if line.factor.gas != CO2E:
            gases[process] += line.kg * (table.of(line.factor.gas, line.origin) or 0.0)
        elif not _is_stated(line):
            totals[process].append(line)
    plant = sum(gases.values())
    for process, lines in totals.items():
        for named in _by_name(lines):
            kg, is_total = _kg(named), _is_total(str(named[0].name))
            beside = gases[process]
            if _is_near(kg, beside, _SAME) or (
                is_total and (0 < beside * _SAME[0] <= kg or _is_near(kg, plant, _SAME))
            ):
                flag(ledger, _RULE, "warning", "sums.gas_total", named[0].row)


def _by_name(lines: Iterable[Line]) -> Iterable[list[Line]]:
    groups: dict[object, list[Line]] = collections.defaultdict(list)
    for line in lines:
        groups[line.name, line.row.note].append(line)
    return groups.values()


def _kg(lines: Iterable[Line]) -> float:
    return sum(line.kg for line in lines)


def _is_near(value: float, other: float, bounds: tuple[float, float]) -> bool:
    return other > 0 and bounds[0] <= value / other <= bounds[1]
