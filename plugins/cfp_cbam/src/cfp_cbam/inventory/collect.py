"""Going through a whole study."""

import collections
import math
from collections.abc import Iterator, Sequence
from typing import TypeVar

import attrs

from cfp.sector import (
    Activity,
    Allocation,
    Ledger,
    Library,
    Line,
    Link,
    Step,
    Study,
    StudyError,
    Transport,
    Wastewater,
    formula_figure,
    name_key,
)
from cfp_cbam.cells import Update
from cfp_cbam.installation import Installation
from cfp_cbam.inventory import heat, potlines, precursors, releases, shares
from cfp_cbam.inventory.consumption import consumed
from cfp_cbam.inventory.flows import enter_flow
from cfp_cbam.inventory.fuels import enter_fuel
from cfp_cbam.inventory.furnaces import enter_furnaces
from cfp_cbam.inventory.metal import check_metal, routes_of
from cfp_cbam.inventory.running_totals import Books, LeftOut, Reason
from cfp_cbam.legal_figures import FIRST_YEAR, Law, check_update
from cfp_cbam.origins import UNKNOWN, is_exempt, origin_of
from cfp_cbam.output_roles import Role, own_source, processes_within, roles_of
from cfp_cbam.processes import code_of
from cfp_cbam.tables import Cells, Input, Product
from cfp_cbam.texts import words

_Item = TypeVar("_Item", Line, Link)

_OTHER_TABLES: dict[type[Activity], Reason] = {
    Transport: Reason.TRANSPORT,
    Wastewater: Reason.WATER_AND_WASTE,
}


def assess(study: Study, library: Library) -> Installation:
    """Raises `StudyError` with every problem found."""
    books = _opened(study, library)
    within = processes_within(study, books.roles)
    # What is wrong with a process outside the boundary keeps no good from its figure.
    outside = attrs.evolve(books, ledger=Ledger(study, library))
    _enter_flows(books, outside, within)
    entered = books.ledger.inventory().lines
    for enter in (potlines.enter_anodes, potlines.enter_pfc):
        for row in study.rows(Cells):
            kept = books if name_key(row.process) in within else outside
            with kept.keeping_problems(row):
                enter(kept, row, entered)
    precursors.enter_averaged(books)
    releases.flag_stacks(books)
    enter_furnaces(books, within)
    allocations = _allocations(books, outside, within)
    for row_class, reason in _OTHER_TABLES.items():
        for other in study.rows(row_class):
            name = getattr(other, "name", None) or row_class.table.title
            books.left_out.append(LeftOut(other, name, reason))
    _raise_problems(books.ledger)
    inventory, beside = books.ledger.inventory(), outside.ledger.inventory()
    lines = tuple(_for_each_code(study, (*inventory.lines, *beside.lines)))
    links = tuple(_for_each_code(study, (*inventory.links, *beside.links)))
    routes = routes_of(books, lines)
    check_metal(books, lines, within)
    _check_rules(books)
    _flag_own_power(books, within)
    _raise_problems(books.ledger)
    return Installation(
        settings=books.settings,
        law=books.law,
        year=books.year,
        country=books.country,
        outputs=study.rows(Product),
        roles=books.roles,
        within=frozenset(within),
        lines=lines,
        links=links,
        unmeasured=books.unmeasured,
        unattributed=tuple(books.unattributed),
        allocations=allocations,
        routes=routes,
        lots=books.lots,
        own_precursors=books.own_precursors,
        burnt=books.burnt,
        scrap=books.scrap,
        finishing=books.finishing,
        left_out=books.left_out,
        # The ledger's own findings are about a footprint's factors.
        findings=tuple(
            f for f in books.ledger.inventory().findings if not f.rule.startswith("factor.")
        ),
    )


def _opened(study: Study, library: Library) -> Books:
    settings, ledger = study.settings, Ledger(study, library)
    ledger.each(study.rows(Update), lambda _, row: check_update(row))
    if settings.period is None:
        ledger.append(words.problem("law.needs_period", settings.at.in_column("period")))
    country, at = origin_of(settings.country or ""), settings.at.in_column("country")
    if not country:
        ledger.append(words.problem("law.needs_country", at))
    elif country == UNKNOWN:
        ledger.append(words.problem("law.no_origin", at))
    elif is_exempt(country):
        ledger.append(words.problem("law.exempt_country", at, country=country))
    roles = roles_of(ledger)
    if not any(map(code_of, study.rows(Product))) and not ledger.inventory().problems:
        is_old = study.original is not None and study.format < 2
        at = study.rows(Product)[-1].at.in_column("cn_code")
        ledger.append(words.problem("goods.none_in_format_1" if is_old else "goods.none", at))
    _raise_problems(ledger)
    assert settings.period is not None
    return Books(
        ledger=ledger,
        law=Law(study.rows(Update)),
        year=max(settings.period.year, FIRST_YEAR),
        country=country,
        roles=roles,
    )


def _raise_problems(ledger: Ledger) -> None:
    if problems := ledger.inventory().problems:
        raise StudyError(problems)


def _enter_flows(books: Books, outside: Books, within: set[str]) -> None:
    study = books.study
    losses: dict[str, Step] = {}
    for made in study.rows(Product):
        if books.role(made) is Role.HEAT:
            kept = books if name_key(made.process) in within else outside
            users = heat.users_of(books, study.rows(Input), made)
            with kept.keeping_problems(made):
                losses[made.product] = heat.loss_step(kept, made, users)
    for row, is_in_stack in consumed(books):
        if is_in_stack:
            _note_measured(books, row)
            continue
        if name_key(row.process) in within:
            with books.keeping_problems(row):
                enter_flow(books, row, losses, is_within=True)
            continue
        listed = len(books.left_out)
        try:
            enter_flow(outside, row, losses, is_within=False)
        except StudyError:
            if row.kind in ("fuel", "carbonate", "emission"):
                books.unmeasured.append(row)
        if len(books.left_out) == listed:
            books.leave_out(row, Reason.OTHER_PROCESS)


def _note_measured(books: Books, row: Input) -> None:
    """The stack counts in its place, but a fuel's energy still bears on the sharing of heat."""
    books.leave_out(row, Reason.IN_STACK)
    if row.kind == "fuel":
        uncounted = attrs.evolve(books, ledger=Ledger(books.study, books.ledger.library))
        with uncounted.keeping_problems(row):
            enter_fuel(uncounted, attrs.evolve(row, verification=None, evidence=None))


def _allocations(books: Books, outside: Books, within: set[str]) -> dict[str, Allocation]:
    """By the key of each process. Heat that a production process gives off is moved here too."""
    by_process: dict[str, list[Product]] = collections.defaultdict(list)
    for output in books.study.rows(Product):
        by_process[name_key(output.process)].append(output)
    flows = books.study.rows(Input)
    allocations = {}
    for process, outputs in by_process.items():
        kept = books if process in within else outside
        allocations[process] = shares.by_mass(books, outputs)
        with kept.keeping_problems(outputs[0]):
            if shares.is_utility(books, outputs):
                allocations[process] = shares.by_energy(kept, outputs, flows)
            else:
                _enter_energy_made(kept, outputs, flows)
    return allocations


def _enter_energy_made(books: Books, outputs: Sequence[Product], flows: Sequence[Input]) -> None:
    for made in outputs:
        if books.role(made) is Role.HEAT:
            gigajoules = heat.gigajoules_made(books, made, heat.users_of(books, flows, made))
            heat.enter_recovered(books, made, gigajoules, books.ledger.inventory().lines)
        elif books.role(made) is Role.ELECTRICITY:
            fuels = [
                b.row for b in books.burnt if name_key(b.row.process) == name_key(made.process)
            ]
            if fuels and not any(
                name_key(f.product or "") == name_key(made.product) for f in fuels
            ):
                books.flag("attribution", "warning", "heat.power_inside", made, name=made.product)


def _flag_own_power(books: Books, within: set[str]) -> None:
    burning = within & {name_key(one.row.process) for one in books.burnt}
    for row in books.study.rows(Input):
        is_unlisted = row.supply == "own" and own_source(books.study, row) is None
        if row.kind == "electricity" and is_unlisted and name_key(row.process) in burning:
            books.flag("attribution", "note", "heat.power_unlisted", row, "supply")


def _check_rules(books: Books) -> None:
    """Each good's own figures are looked up now, so that a gap in them is refused with the rest."""
    for code in dict.fromkeys(filter(None, map(code_of, books.study.rows(Product)))):
        with books.keeping_problems(books.settings):
            default = books.law.default(books.country, code, books.year)
            books.law.benchmark("B", code, default.route, books.year)


def _for_each_code(study: Study, items: Sequence[_Item]) -> Iterator[_Item]:
    """A row of one product is shared with the others of its code, as a code has one figure."""
    same_code: dict[str, list[Product]] = collections.defaultdict(list)
    for output in study.rows(Product):
        if code := code_of(output):
            same_code[code].append(output)
    for item in items:
        owner = study.output(item.row.product or "")
        code = code_of(owner) if isinstance(owner, Product) else None
        fellows = same_code[code] if code else []
        if len(fellows) < 2:
            yield item
            continue
        whole = math.fsum(output.amount_in("t") or 0.0 for output in fellows)
        for output in fellows:
            tonnes = output.amount_in("t") or 0.0
            text = f"{formula_figure(tonnes)} t/{formula_figure(whole)} t"
            share = Step(tonnes / whole, text, label=words("labels.same_code"))
            yield _given_to(output, item, share)


def _given_to(output: Product, item: _Item, share: Step) -> _Item:
    row = attrs.evolve(item.row, product=output.product)
    return attrs.evolve(item, row=row, steps=(share, *item.steps))
