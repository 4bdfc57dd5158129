"""The steps from the tallies of all tables to the rows of a study, in their order."""

from collections.abc import Sequence

from cfp.extension import NEWEST_EDITION, library_of
from cfp.sector import Library
from cfp_import.ledgers.interpreter.tallies import SourceTable, TargetTable, counted_in
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.text.dates import Span
from cfp_import.ledgers.to_study.basis import decide_basis
from cfp_import.ledgers.to_study.between_stores import doubt_moves_between_ledgers
from cfp_import.ledgers.to_study.bills import (
    bill_lines,
    drop_recorded_bill_lines,
    release_period_totals,
    take_bills,
)
from cfp_import.ledgers.to_study.catalogue_rows import add_bills, add_boards
from cfp_import.ledgers.to_study.coverage import check_months, check_outside, check_unread
from cfp_import.ledgers.to_study.intermediates import drop_intermediates, drop_own_issues
from cfp_import.ledgers.to_study.item_names import unify_names
from cfp_import.ledgers.to_study.item_units import decide_unit
from cfp_import.ledgers.to_study.kinds import decide_kind
from cfp_import.ledgers.to_study.meters import count_meters_once
from cfp_import.ledgers.to_study.outputs import check_outputs
from cfp_import.ledgers.to_study.overlaps import drop_earlier_returns, resolve_overlaps
from cfp_import.ledgers.to_study.processes import assign_processes
from cfp_import.ledgers.to_study.products import join_products
from cfp_import.ledgers.to_study.rates import drop_derived, drop_narrower, multiply_rates
from cfp_import.ledgers.to_study.side_records import decide_side_records
from cfp_import.ledgers.to_study.study_rows import StudyRows


def fill_study(rows: StudyRows, sources: Sequence[SourceTable], period: Span) -> None:
    """Decide which tallies count and as what, and add them to `rows`."""
    decisions = rows.decisions
    _identify_items(sources, period, library_of(rows.standard, NEWEST_EDITION), decisions)
    _count_each_once(sources, decisions)

    check_outside(sources, decisions)
    check_unread(sources, decisions)
    check_months(sources, period, decisions)

    tallies = [tally for tally in counted_in(sources) if tally.target is not TargetTable.BILLS]
    tallies = assign_processes(tallies, rows.lang, decisions)
    tallies = drop_intermediates(tallies, decisions)
    multiply_rates(tallies, decisions)
    rows.add(tallies)
    add_bills(rows, bill_lines(sources, decisions))
    add_boards(rows, sources)

    if any(question.blocking for question in decisions.questions):
        # The study's blank cells may yet be filled by what could not be read.
        decisions.questions = [question for question in decisions.questions if question.choice]
    else:
        check_outputs(rows)
        decisions.notice_unmatched()


def _identify_items(
    sources: Sequence[SourceTable], period: Span, library: Library, decisions: Decisions
) -> None:
    """Give each tally its name, kind and unit, and drop what a table says twice by itself."""
    drop_earlier_returns(sources, decisions)
    decide_side_records(sources, library, decisions)
    unify_names(sources, decisions)
    for source in sources:
        drop_narrower(source)
        for tally in source.counted:
            decide_kind(tally, library, decisions)
        # A unit may follow from the kind: an electricity meter with none counts kWh.
        for tally in source.counted:
            decide_unit(tally, period, decisions)
        drop_derived(source, decisions)
        count_meters_once(source, decisions)
    join_products(sources, decisions)


def _count_each_once(sources: Sequence[SourceTable], decisions: Decisions) -> None:
    """Set the tables against each other, so that no use is taken from two of them."""
    take_bills(sources, decisions)
    drop_recorded_bill_lines(sources, decisions)
    resolve_overlaps(sources, decisions)
    doubt_moves_between_ledgers(sources, decisions)
    drop_own_issues(sources, decisions)
    decide_basis(sources, decisions)
    # The user may only now have said whether a table is for one product or for the period.
    take_bills(sources, decisions)
    release_period_totals(sources)
    drop_recorded_bill_lines(sources, decisions)
