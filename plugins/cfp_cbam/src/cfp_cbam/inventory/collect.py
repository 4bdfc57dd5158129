"""Going through a whole study, to give its `Installation`."""

import collections
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import TypeVar

import attrs

from cfp.sector import (
    Activity,
    Allocation,
    Finding,
    Ledger,
    Library,
    Line,
    Link,
    Problem,
    Settings,
    Step,
    Study,
    StudyError,
    Transport,
    Wastewater,
    formula_figure,
    name_key,
)
from cfp_cbam.installation import Installation
from cfp_cbam.inventory import heat, potlines, precursors, releases, shares
from cfp_cbam.inventory.consumption import net_flows
from cfp_cbam.inventory.flows import enter_flow
from cfp_cbam.inventory.fuels import enter_fuel
from cfp_cbam.inventory.furnaces import enter_furnaces
from cfp_cbam.inventory.metal import check_metal, routes_of
from cfp_cbam.inventory.running_totals import LeftOutRow, Reason, RunningTotals
from cfp_cbam.legal_figures import FIRST_YEAR, Law, check_update
from cfp_cbam.origins import UNKNOWN, is_exempt, origin_of
from cfp_cbam.output_roles import OutputRole, own_source, processes_within, roles_of
from cfp_cbam.processes import code_of
from cfp_cbam.tables import CbamFlow, CbamOutput, CbamPotline
from cfp_cbam.texts import words
from cfp_cbam.updates import Update

_Item = TypeVar("_Item", Line, Link)

_OTHER_TABLES: dict[type[Activity], Reason] = {
    Transport: Reason.TRANSPORT,
    Wastewater: Reason.WATER_AND_WASTE,
}


def assess_installation(study: Study, library: Library) -> Installation:
    """Enter every row by CBAM's rules. Raises `StudyError` with every problem found."""
    totals = _start_totals(study, library)
    within = processes_within(study, totals.roles)
    # What is wrong with a process outside the boundary keeps no good from its figure.
    outside = attrs.evolve(totals, ledger=totals.new_ledger())
    _enter_flows(totals, outside, within)
    _enter_potlines(totals, outside, within)
    precursors.enter_averaged(totals)
    releases.flag_stacks(totals)
    enter_furnaces(totals, within)
    allocations = _allocate_processes(totals, outside, within)
    _leave_out_other_tables(totals)
    _raise_problems(totals.ledger)

    inside = totals.ledger.inventory()
    beside = outside.ledger.inventory()
    lines = tuple(_share_within_codes(study, (*inside.lines, *beside.lines)))
    links = tuple(_share_within_codes(study, (*inside.links, *beside.links)))
    routes = routes_of(totals, lines)
    check_metal(totals, lines, within)
    _look_up_defaults(totals)
    _flag_own_power(totals, within)
    _raise_problems(totals.ledger)
    return Installation(
        settings=totals.settings,
        law=totals.law,
        year=totals.year,
        country=totals.country,
        outputs=study.rows(CbamOutput),
        roles=totals.roles,
        within=frozenset(within),
        lines=lines,
        links=links,
        unmeasured=totals.unmeasured,
        unattributed=tuple(totals.unattributed),
        allocations=allocations,
        routes=routes,
        lots=totals.lots,
        own_precursors=totals.own_precursors,
        burnt=totals.burnt,
        scrap=totals.scrap,
        finishing=totals.finishing,
        left_out=totals.left_out,
        findings=_cbam_findings(totals.ledger),
    )


def _cbam_findings(ledger: Ledger) -> tuple[Finding, ...]:
    """The ledger's findings, without those that it adds itself about a footprint's factors."""
    findings = ledger.inventory().findings
    return tuple(finding for finding in findings if not finding.rule.startswith("factor."))


def _start_totals(study: Study, library: Library) -> RunningTotals:
    """Refuses a study that lacks what every row depends on: its year, its country and a good."""
    ledger = Ledger(study, library)
    ledger.each(study.rows(Update), lambda _, row: check_update(row))
    for problem in _setting_problems(study.settings):
        ledger.append(problem)
    roles = roles_of(ledger)
    outputs = study.rows(CbamOutput)
    if not any(map(code_of, outputs)) and not ledger.inventory().problems:
        # In a footprint of format 1, a column `cn_code` is the user's own and is not read.
        is_format_1 = study.original is not None and study.format < 2
        key = "goods.none_in_format_1" if is_format_1 else "goods.none"
        ledger.append(words.problem(key, outputs[-1].at.in_column("cn_code")))
    _raise_problems(ledger)
    assert study.settings.period is not None
    return RunningTotals(
        ledger=ledger,
        law=Law(study.rows(Update)),
        year=max(study.settings.period.year, FIRST_YEAR),
        country=origin_of(study.settings.country or ""),
        roles=roles,
    )


def _setting_problems(settings: Settings) -> Iterator[Problem]:
    if settings.period is None:
        yield words.problem("law.needs_period", settings.at.in_column("period"))
    country = origin_of(settings.country or "")
    at = settings.at.in_column("country")
    if not country:
        yield words.problem("law.needs_country", at)
    elif country == UNKNOWN:
        yield words.problem("law.no_origin", at)
    elif is_exempt(country):
        yield words.problem("law.exempt_country", at, country=country)


def _raise_problems(ledger: Ledger) -> None:
    problems = ledger.inventory().problems
    if problems:
        raise StudyError(problems)


def _enter_flows(totals: RunningTotals, outside: RunningTotals, within: set[str]) -> None:
    losses = _heat_losses(totals, outside, within)
    for row, is_in_stack in net_flows(totals):
        if is_in_stack:
            _note_measured(totals, row)
        elif name_key(row.process) in within:
            with totals.keeping_problems(row):
                enter_flow(totals, row, losses, is_within=True)
        else:
            _enter_outside(outside, row, losses)


def _heat_losses(
    totals: RunningTotals, outside: RunningTotals, within: set[str]
) -> dict[str, Step]:
    """For each output of heat, the step that spreads its losses over its users."""
    losses = {}
    for made in totals.study.rows(CbamOutput):
        if totals.role(made) is OutputRole.HEAT:
            target = totals if name_key(made.process) in within else outside
            users = heat.users_of(totals, made)
            with target.keeping_problems(made):
                losses[made.product] = heat.loss_step(target, made, users)
    return losses


def _enter_outside(outside: RunningTotals, row: CbamFlow, losses: Mapping[str, Step]) -> None:
    """A row of a process outside the boundary counts only in the installation's total."""
    left_out_before = len(outside.left_out)
    try:
        enter_flow(outside, row, losses, is_within=False)
    except StudyError:
        if row.kind in ("fuel", "carbonate", "emission"):
            outside.unmeasured.append(row)
    has_another_reason = len(outside.left_out) > left_out_before
    if not has_another_reason:
        outside.leave_out(row, Reason.OTHER_PROCESS)


def _enter_potlines(totals: RunningTotals, outside: RunningTotals, within: set[str]) -> None:
    flow_lines = totals.ledger.inventory().lines
    for enter in (potlines.enter_anodes, potlines.enter_pfc):
        for row in totals.study.rows(CbamPotline):
            target = totals if name_key(row.process) in within else outside
            with target.keeping_problems(row):
                enter(target, row, flow_lines)


def _leave_out_other_tables(totals: RunningTotals) -> None:
    for table, reason in _OTHER_TABLES.items():
        for row in totals.study.rows(table):
            name = getattr(row, "name", None) or table.table.title
            totals.left_out.append(LeftOutRow(row, name, reason))


def _note_measured(totals: RunningTotals, row: CbamFlow) -> None:
    """The stack counts in its place, but a fuel's energy still bears on the sharing of heat."""
    totals.leave_out(row, Reason.IN_STACK)
    if row.kind == "fuel":
        uncounted = attrs.evolve(totals, ledger=totals.new_ledger())
        with uncounted.keeping_problems(row):
            enter_fuel(uncounted, attrs.evolve(row, verification=None, evidence=None))


def _allocate_processes(
    totals: RunningTotals, outside: RunningTotals, within: set[str]
) -> dict[str, Allocation]:
    """The shares of each process, by its key. Heat that one gives off is moved here too."""
    by_process: dict[str, list[CbamOutput]] = collections.defaultdict(list)
    for output in totals.study.rows(CbamOutput):
        by_process[name_key(output.process)].append(output)
    allocations = {}
    for process, outputs in by_process.items():
        target = totals if process in within else outside
        allocations[process] = shares.by_mass(totals, outputs)
        with target.keeping_problems(outputs[0]):
            if shares.is_utility(totals, outputs):
                allocations[process] = shares.by_energy(target, outputs)
            else:
                _enter_energy_made(target, outputs)
    return allocations


def _enter_energy_made(totals: RunningTotals, outputs: Sequence[CbamOutput]) -> None:
    """Heat and power that a process makes beside its goods take their emissions with them."""
    for made in outputs:
        if totals.role(made) is OutputRole.HEAT:
            heat.enter_recovered(totals, made)
        elif totals.role(made) is OutputRole.ELECTRICITY:
            fuels = totals.fuels_of(made.process)
            products_named = {name_key(fuel.row.product or "") for fuel in fuels}
            if fuels and name_key(made.product) not in products_named:
                totals.flag("attribution", "warning", "heat.power_inside", made, name=made.product)


def _flag_own_power(totals: RunningTotals, within: set[str]) -> None:
    burning = within & {name_key(fuel.row.process) for fuel in totals.burnt}
    for row in totals.study.rows(CbamFlow):
        is_unlisted = row.supply == "own" and own_source(totals.study, row) is None
        if row.kind == "electricity" and is_unlisted and name_key(row.process) in burning:
            totals.flag("attribution", "note", "heat.power_unlisted", row, "supply")


def _look_up_defaults(totals: RunningTotals) -> None:
    """Each good's own figures are looked up now, so that a gap in them is refused with the rest."""
    codes = filter(None, map(code_of, totals.study.rows(CbamOutput)))
    for code in dict.fromkeys(codes):
        with totals.keeping_problems(totals.settings):
            default = totals.law.default(totals.country, code, totals.year)
            totals.law.benchmark("B", code, default.route, totals.year)


def _share_within_codes(study: Study, items: Sequence[_Item]) -> Iterator[_Item]:
    """A row of one product is shared with the others of its code, as a code has one figure."""
    by_code: dict[str, list[CbamOutput]] = collections.defaultdict(list)
    for output in study.rows(CbamOutput):
        if code := code_of(output):
            by_code[code].append(output)
    sharers = {
        name_key(output.product): outputs for outputs in by_code.values() for output in outputs
    }
    for item in items:
        outputs = sharers.get(name_key(item.row.product or ""), [])
        if len(outputs) < 2:
            yield item
            continue
        whole = math.fsum(output.amount_in("t") or 0.0 for output in outputs)
        for output in outputs:
            tonnes = output.amount_in("t") or 0.0
            text = f"{formula_figure(tonnes)} t/{formula_figure(whole)} t"
            share = Step(tonnes / whole, text, label=words("labels.same_code"))
            yield _given_to(output, item, share)


def _given_to(output: CbamOutput, item: _Item, share: Step) -> _Item:
    row = attrs.evolve(item.row, product=output.product)
    return attrs.evolve(item, row=row, steps=(share, *item.steps))
