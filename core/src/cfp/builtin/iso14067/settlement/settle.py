"""Settling a study's flows: parts first, then what is passed on, then stacks, then bills."""

from collections.abc import Hashable

from cfp.base.caching import cache_per_object
from cfp.base.columnar import cells, having
from cfp.base.names import name_key
from cfp.builtin.iso14067.inventory.flow_rows import plain_name
from cfp.builtin.iso14067.settlement.settled_values import Settlement, origin_key
from cfp.builtin.iso14067.tables.bills import Bill, DriverRow
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.library import Library
from cfp.model.quotes import with_quotes_apart
from cfp.model.study import Study
from cfp.plugins.discovery import find_plugin


def settled_study(study: Study, library: Library | None = None) -> Study:
    """The study with flows that simply add up to what was really consumed or released.

    Parts are rows of their own, what is passed on is deducted, a measured stack is divided among
    its fuels, and memos are gone. It needs no factors and refuses nothing: what cannot be settled
    is refused when the study is calculated. The result is for reading, since its fuels no longer
    say that their gas is measured.
    """
    if not needs_settling(study) and not has_bills(study):
        return study
    library = library or find_plugin(study.standard.id).library_for(study)
    return settle(study, library).applied_to(study)


def needs_settling(study: Study) -> bool:
    """Whether any row of flows does not simply add to the others."""
    return any(row.sign < 1 for row in having(study.rows(Flow), "part_of", "counting"))


def has_bills(study: Study) -> bool:
    """Whether bills or drivers have a say. They have none under rules such as CBAM's."""
    if not study.standard.is_footprint:
        return False
    marked = having(study.rows(Flow), "divided_by", "billed_as", "from_bills")
    return bool(study.rows(Bill) or study.rows(DriverRow) or marked)


def billed_parts(study: Study) -> set[Hashable]:
    """The `origin_key`s of the parts that a bill names, which need rows of their own."""
    parts = having(study.rows(Flow), "part_of")
    if not parts or not has_bills(study):
        return set()
    names = {name_key(plain_name(name)) for name in set(cells(study.rows(Bill), "name"))}
    return {origin_key(row) for row in parts if name_key(plain_name(row.name)) in names}


def with_billed_rows(study: Study, library: Library) -> Study:
    """The study with a row of flows for each thing that only the bills give, for matching."""
    if not study.rows(Bill):
        return study
    settlement = settle(study, library)
    places = {line.at for line in study.rows(Bill)}
    billed = [row for row in (*settlement.flows, *settlement.quoted) if row.at in places]
    return study.with_rows(Flow, (*study.rows(Flow), *billed))


@cache_per_object
def settle(study: Study, library: Library) -> Settlement:
    """Work out what a study's flows really consumed or released, and how each amount came about.

    Use it where a plugin must trace a net amount back to the rows that the user typed.
    `settled_study` is simpler where only the amounts matter. The study must have been completed by
    its sector, as it is in every hook after `cfp_complete_study`. The result is worked out once for
    a study. What cannot be settled is in its `problems`, and is not raised.
    """
    settlement = _settle_without_bills(study, library)
    if not has_bills(study):
        return settlement
    # Most studies have no bills, and then start without these modules.
    from cfp.builtin.iso14067.settlement.bills.dividing import divide_by_bills

    return divide_by_bills(with_quotes_apart(study), library, settlement)


def _settle_without_bills(study: Study, library: Library) -> Settlement:
    if not needs_settling(study):
        return Settlement(flows=study.rows(Flow))
    # Most studies have nothing to settle, and then start without these modules.
    from cfp.builtin.iso14067.settlement.deductions import Account
    from cfp.builtin.iso14067.settlement.flow_accounts import FlowAccounts
    from cfp.builtin.iso14067.settlement.stacks import divide_stack

    books = FlowAccounts(study, library, apart=billed_parts(study))
    portions: dict[Account, list[Account]] = {}
    for stack in books.stacks():
        portions |= divide_stack(books.ledger, stack)
    return books.closed(portions)
