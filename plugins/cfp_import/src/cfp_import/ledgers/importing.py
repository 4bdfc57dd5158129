"""From files to a study, with the reconciliation, the open questions and the mapping."""

import collections
import functools
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

import attrs

from cfp.extension import NEWEST_EDITION, Form, columns_of, find_standard, library_of
from cfp.sector import Document, Language, Phrase, Standard, StudyError
from cfp_import.ledgers.answers import Answer, answers_to
from cfp_import.ledgers.files import Sheets, by_name, open_sheets, records_in, tables_in
from cfp_import.ledgers.interpreter.tallies import Fate, Source, Target
from cfp_import.ledgers.line_accounts import TableAccount, account_of
from cfp_import.ledgers.proof.status import judge
from cfp_import.ledgers.proposer.period import period_of
from cfp_import.ledgers.reading import read_tables
from cfp_import.ledgers.recipes.choices import Choice, Decisions, Question
from cfp_import.ledgers.reconciliation import reconciliation
from cfp_import.ledgers.tables import Table
from cfp_import.ledgers.text.dates import Span
from cfp_import.ledgers.text.vocabulary import mentions
from cfp_import.ledgers.to_study.bills import bill_lines, settle_bills
from cfp_import.ledgers.to_study.catalogue_rows import add_bills, add_boards
from cfp_import.ledgers.to_study.coverage import (
    ask_about_uncounted,
    check_months,
    check_outside,
    check_unread,
)
from cfp_import.ledgers.to_study.intermediates import drop_own_issues, settle_intermediates
from cfp_import.ledgers.to_study.kinds import settle_kind, settle_names, settle_unit
from cfp_import.ledgers.to_study.meters import settle_meters
from cfp_import.ledgers.to_study.overlaps import drop_earlier_returns, settle_overlaps
from cfp_import.ledgers.to_study.processes import settle_processes
from cfp_import.ledgers.to_study.products import join_products
from cfp_import.ledgers.to_study.rates import (
    drop_derived,
    drop_narrower,
    multiply_rates,
    settle_basis,
)
from cfp_import.ledgers.to_study.side_records import settle_asides
from cfp_import.ledgers.to_study.study_rows import Cells, StudyRows
from cfp_import.translations import words

_OPENING = 0.4
_READING = 0.58
"""The parts of the work that opening the files and reading their tables are taken to be."""
_MOST_ROWS_RERUN = 30_000
_MOST_QUESTIONS_RERUN = 6


@attrs.frozen(kw_only=True)
class Imported:
    """What `import_files` made of some files."""

    form: Form
    """The study. While a question is open it has a blank cell, for which it is refused."""
    tables: tuple[TableAccount, ...]
    """What became of each line, and how the files' own totals compare."""
    questions: tuple[Question, ...]
    notices: tuple[Phrase, ...]
    """What the user should know, and need not answer."""
    mapping: tuple[Choice, ...]
    """Each choice that was made or is open."""
    _form_with: Callable[[Choice], Form] | None = attrs.field(default=None, repr=False, eq=False)
    _answers: dict[int, tuple[Answer, ...]] = attrs.field(
        factory=dict, init=False, repr=False, eq=False
    )

    def document(self) -> Document:
        """The reconciliation, for the terminal or a page."""
        answers = [self.answers(question) for question in self.questions]
        return reconciliation(
            self.form, self.tables, self.questions, answers, self.notices, self.mapping
        )

    def answers(self, question: Question) -> tuple[Answer, ...]:
        """What may be answered. The first few questions also get the figures of each answer.

        Those take one more reading of the tables for each answer, so long files go without.
        """
        index = self.questions.index(question)
        if index not in self._answers:
            form_with = self._form_with if index < _MOST_QUESTIONS_RERUN else None
            self._answers[index] = answers_to(question, form_with)
        return self._answers[index]


def import_files(
    files: Iterable[str | os.PathLike[str]],
    *,
    standard: str,
    period: str | None,
    mapping: Iterable[Choice] = (),
    lang: Language = "en",
    encoding: str | None = None,
    progress: Callable[[float], None] | None = None,
    folder: str | os.PathLike[str] | None = None,
    keep_unreadable: bool = False,
) -> Imported:
    """Read a plant's ledgers, meter logs and production reports as a study of `period`.

    With None for `period`, it is taken from the files.
    `mapping` overrules what would be decided, and of two choices on one subject the later wins.
    `progress` is called with the part that is done, from 0 to 1. `folder` is where the study will
    lie: each row names as its `record` those of its files that are inside it. Nothing is written.
    A file or a cell that cannot be read raises `cfp.StudyError`. With `keep_unreadable`, a table
    with such a cell is kept, with a question, so that its recipe can be changed.
    """
    chosen = find_standard(standard)
    report = progress or (lambda _: None)
    paths = by_name([Path(file) for file in files])
    sheets = open_sheets(paths, encoding, lambda part: report(_OPENING * part))
    records = records_in(Path(folder), paths) if folder else {}
    opened = _Import(sheets, chosen, period, lang, records, keep_unreadable=keep_unreadable)
    return opened.run(list(mapping), report)


@attrs.frozen
class _Import:
    """Files that are open, and can be read with any mapping."""

    sheets: Sheets
    standard: Standard
    period: str | None
    lang: Language
    records: Mapping[str, str]
    keep_unreadable: bool

    def run(self, mapping: Sequence[Choice], report: Callable[[float], None]) -> Imported:
        decisions = Decisions(mapping)
        tables = tables_in(self.sheets, decisions)
        period = columns_of(self.standard.row_class("study"))["period"].cell.parse(
            self._period(tables, decisions)
        )
        span = Span(period.start, period.end)
        read = read_tables(
            tables,
            span,
            decisions,
            lambda part: report(_OPENING + _READING * part),
            keep_unreadable=self.keep_unreadable,
        )
        sources = [table.source for table in read]
        rows = StudyRows(self.standard, self.lang, decisions, self.records)
        _settle(sources, span, rows)
        if not any(rows.tables.values()) and not decisions.questions:
            ask_about_uncounted(sources, decisions)
        if not any(rows.tables.values()) and not decisions.questions:
            raise _nothing_found(sources, str(period))

        judgements = {t.source: judge(t.source, t.proposal, t.holding, decisions) for t in read}
        rows.mark({source: judgement.status for source, judgement in judgements.items()})
        headers = collections.defaultdict(list)
        for source in sources:
            if source.counted and source.table.header_rows:
                headers[source.table.at].append(source.table.header_rows)
        accounts = []
        for table in read:
            own = table.source.table
            others = [header for header in headers[own.at][:50] if header != own.header_rows]
            accounts.append(account_of(table, judgements[table.source], others))

        settings: Cells = {"standard": self.standard.id, "period": str(period)}
        if any(mentions("titles.made_up", title) for table in tables for title in table.titles):
            settings["made_up"] = True

        is_short = sum(len(table.body) for table in tables) <= _MOST_ROWS_RERUN
        report(1)
        return Imported(
            form=rows.form(settings),
            tables=tuple(accounts),
            questions=tuple(
                sorted(decisions.questions, key=lambda question: not question.blocking)
            ),
            notices=tuple(decisions.notices),
            mapping=tuple(decisions.mapping()),
            form_with=functools.partial(self._form_with, mapping) if is_short else None,
        )

    def _form_with(self, mapping: Sequence[Choice], answer: Choice) -> Form:
        return self.run([*mapping, answer], lambda _: None).form

    def _period(self, tables: Sequence[Table], decisions: Decisions) -> str:
        if self.period is not None:
            return str(self.period)
        found = period_of(tables)
        if not found:
            raise words.refusal("asking.no_period")
        decisions.notice("period", period=found)
        return found


def _nothing_found(sources: Sequence[Source], period: str) -> StudyError:
    if not any(Fate.OUTSIDE in source.fates.values() for source in sources):
        return words.refusal("asking.nothing")
    found = period_of([source.table for source in sources])
    if found and found != period:
        return words.refusal("asking.other_period", period=period, found=found)
    return words.refusal("asking.none_in_period", period=period)


def _settle(sources: Sequence[Source], period: Span, rows: StudyRows) -> None:
    """Decide which tallies count and as what, and add them to `rows`."""
    library = library_of(rows.standard, NEWEST_EDITION)
    decisions = rows.decisions
    drop_earlier_returns(sources, decisions)
    settle_asides(sources, library, decisions)
    settle_names(sources, decisions)
    for source in sources:
        drop_narrower(source)
        for tally in source.counted:
            settle_kind(tally, library, decisions)
        for tally in source.counted:
            settle_unit(tally, period, decisions)
        drop_derived(source, decisions)
        settle_meters(source, decisions)
    join_products(sources, decisions)
    settle_bills(sources, decisions, is_last=False)
    settle_overlaps(sources, decisions)
    drop_own_issues(sources, decisions)
    settle_basis(sources, decisions)
    # The user may only now have said that a table is for one product.
    settle_bills(sources, decisions, is_last=True)

    check_outside(sources, decisions)
    check_unread(sources, decisions)
    check_months(sources, period, decisions)
    counted = [t for source in sources for t in source.counted if t.target is not Target.BILLS]
    tallies = settle_intermediates(settle_processes(counted, rows.lang, decisions), decisions)
    multiply_rates(tallies, decisions)
    rows.add(tallies)
    add_bills(rows, bill_lines(sources, decisions))
    add_boards(rows, sources)
    if any(question.blocking for question in decisions.questions):
        # The study's blank cells may yet be filled by what could not be read.
        decisions.questions = [question for question in decisions.questions if question.choice]
    else:
        rows.complete()
        decisions.notice_unmatched()
