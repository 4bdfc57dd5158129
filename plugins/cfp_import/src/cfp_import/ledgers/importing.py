"""From files to a study, with the reconciliation, the open questions and the mapping."""

import collections
import functools
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

import attrs

from cfp.extension import Form, columns_of, find_standard
from cfp.sector import Document, Language, Phrase, Standard, StudyError
from cfp_import.ledgers.answers import PossibleAnswer, answers_to, contrast
from cfp_import.ledgers.earlier_guesses import Dispute, tables_read_otherwise
from cfp_import.ledgers.files import Sheets, name_files, open_sheets, relative_paths, tables_in
from cfp_import.ledgers.interpreter.tallies import Fate, SourceTable
from cfp_import.ledgers.line_accounts import TableAccount, account_of
from cfp_import.ledgers.proof.status import ProofResult, judge
from cfp_import.ledgers.proposer.period import period_of
from cfp_import.ledgers.reading import TableReading, read_tables
from cfp_import.ledgers.recipes.choices import Choice, Question, earlier_guess_reason
from cfp_import.ledgers.recipes.decisions import Decisions, with_reasons_of
from cfp_import.ledgers.reconciliation import reconciliation
from cfp_import.ledgers.tables import LedgerTable
from cfp_import.ledgers.text.dates import Span
from cfp_import.ledgers.text.vocabulary import mentions
from cfp_import.ledgers.to_study.coverage import ask_about_uncounted
from cfp_import.ledgers.to_study.row_cells import RowCells
from cfp_import.ledgers.to_study.steps import fill_study
from cfp_import.ledgers.to_study.study_rows import StudyRows
from cfp_import.translations import words

# The parts of a progress bar that opening the files and reading their tables are given.
_OPENING = 0.4
_READING = 0.58
# Showing an answer's figures takes one more import, which is only worth it within these limits.
_MOST_ROWS_RERUN = 30_000
_MOST_QUESTIONS_RERUN = 6
_MOST_HEADERS_KEPT = 50


@attrs.frozen(kw_only=True)
class Imported:
    """What `import_files` made of a plant's files: a study, and the account of how it came about.

    Attributes:
        form: The study. Pass `form.to_dict()` to `cfp.build`. While a question is open the study
            has a blank cell, for which it is refused.
        tables: What became of each table's lines and columns, and how its own totals compare.
        questions: What the files do not decide. Those that block the study come first.
        notices: What the user should know, and need not answer.
        mapping: Each choice that was made or is open. `write_mapping` saves it.
    """

    form: Form
    tables: tuple[TableAccount, ...]
    questions: tuple[Question, ...]
    notices: tuple[Phrase, ...]
    mapping: tuple[Choice, ...]
    _form_with: Callable[[Choice], Form] | None = attrs.field(default=None, repr=False, eq=False)
    _answers: dict[int, tuple[PossibleAnswer, ...]] = attrs.field(
        factory=dict, init=False, repr=False, eq=False
    )

    def document(self) -> Document:
        """Lay out the reconciliation, for the terminal or a page."""
        answers = [self.answers(question) for question in self.questions]
        return reconciliation(
            self.form, self.tables, self.questions, answers, self.notices, self.mapping
        )

    def answers(self, question: Question) -> tuple[PossibleAnswer, ...]:
        """List the answers to one of `questions`, each with its `choice`, `label` and `figures`.

        The figures take one more reading of the tables for each answer. So only the first few
        questions get them, and long files go without.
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
    """Read a plant's ledgers, meter logs and production reports as a study. Nothing is written.

        imported = import_files(["stores.xlsx", "output.csv"], standard="carton", period="2025")
        if not imported.questions:
            study = cfp.build(imported.form.to_dict())

    Args:
        files: Workbooks or CSV files.
        standard: The id of the standard that the study follows.
        period: Such as `2025` or `2024-07/2025-06`. With None it is taken from the files.
        mapping: The user's choices, which go before every guess. Of two on one subject, the later
            wins.
        lang: The language of the study's notes and choices.
        encoding: That of the CSV files, where it cannot be recognised.
        progress: Is called with the part of the work that is done, from 0 to 1.
        folder: Where the study will lie. A row names as its `record` those of its files that are
            inside this folder.
        keep_unreadable: Whether a table with a cell that cannot be read gives a question and no
            error, so that its recipe can still be changed.

    Raises:
        cfp.StudyError: A file or a cell cannot be read, or the files hold nothing of the period.
    """
    chosen_standard = find_standard(standard)
    report = progress or (lambda _: None)
    paths = name_files([Path(file) for file in files])
    sheets = open_sheets(paths, encoding, lambda part: report(_OPENING * part))
    records = {}
    if folder:
        records = relative_paths(Path(folder), paths)
    open_files = _OpenFiles(
        sheets, chosen_standard, period, lang, records, keep_unreadable=keep_unreadable
    )
    choices = list(mapping)
    imported = open_files.run(choices, report)
    return _with_earlier_guesses_checked(imported, open_files, choices)


@attrs.frozen
class _OpenFiles:
    """Files that are open, and can be read with any mapping."""

    sheets: Sheets
    standard: Standard
    period: str | None
    lang: Language
    records: Mapping[str, str]
    keep_unreadable: bool

    def run(
        self,
        mapping: Sequence[Choice],
        report: Callable[[float], None] = lambda _: None,
        *,
        spare_answers: Sequence[Choice] = (),
        dispute: Dispute | None = None,
    ) -> Imported:
        decisions = Decisions(mapping, spare_answers)
        tables = tables_in(self.sheets, decisions)
        period_cell = columns_of(self.standard.row_class("study"))["period"].cell
        period = period_cell.parse(self._period(tables, decisions))
        span = Span(period.start, period.end)
        readings = read_tables(
            tables,
            span,
            decisions,
            lambda part: report(_OPENING + _READING * part),
            keep_unreadable=self.keep_unreadable,
        )
        sources = [reading.source for reading in readings]
        rows = StudyRows(self.standard, self.lang, decisions, self.records)
        fill_study(rows, sources, span)
        if not any(rows.tables.values()) and not decisions.questions:
            ask_about_uncounted(sources, decisions)
            if not decisions.questions:
                raise _nothing_found(sources, str(period))
        if dispute:
            dispute.raise_doubt(decisions)

        judgements = {
            reading.source: judge(reading.source, reading.proposal, reading.holding, decisions)
            for reading in readings
        }
        rows.mark({source: judgement.status for source, judgement in judgements.items()})
        accounts = _account_for(readings, judgements)

        settings: RowCells = {"standard": self.standard.id, "period": str(period)}
        if any(mentions("titles.made_up", title) for table in tables for title in table.titles):
            settings["made_up"] = True
        form_with = None
        if sum(len(table.body) for table in tables) <= _MOST_ROWS_RERUN:
            form_with = functools.partial(self._form_with, mapping)
        blocking_first = sorted(decisions.questions, key=lambda question: not question.blocking)
        report(1)
        return Imported(
            form=rows.form(settings),
            tables=accounts,
            questions=tuple(blocking_first),
            notices=tuple(decisions.notices),
            mapping=tuple(decisions.mapping()),
            form_with=form_with,
        )

    def _form_with(self, mapping: Sequence[Choice], answer: Choice) -> Form:
        return self.run([*mapping, answer]).form

    def _period(self, tables: Sequence[LedgerTable], decisions: Decisions) -> str:
        if self.period is not None:
            return str(self.period)
        period = period_of(tables)
        if not period:
            raise words.refusal("asking.no_period")
        decisions.notice("period", period=period)
        return period


def _with_earlier_guesses_checked(
    imported: Imported, open_files: _OpenFiles, mapping: Sequence[Choice]
) -> Imported:
    """The same import, with a doubt if guesses of release 1.1 in the mapping change its amounts."""
    mark = earlier_guess_reason()
    guesses = [choice for choice in mapping if choice.reason == mark]
    if not guesses:
        return imported
    own_choices = [choice for choice in mapping if choice.reason != mark]
    try:
        fresh = open_files.run(own_choices, spare_answers=guesses)
    except StudyError:
        return imported  # There is no other reading to set against it.
    amounts = contrast(imported.form, fresh.form)
    if not amounts:
        return imported

    mapped_amounts, fresh_amounts = amounts
    tables = tables_read_otherwise(imported.tables, fresh.tables)
    dispute = Dispute(tables=tables, mapped=mapped_amounts, fresh=fresh_amounts)
    doubted = open_files.run(mapping, dispute=dispute)
    if len(doubted.questions) == len(imported.questions):
        return doubted  # The user has accepted it, so the guesses are now theirs.
    # The new mapping must draw the same doubt.
    return attrs.evolve(doubted, mapping=tuple(with_reasons_of(guesses, doubted.mapping)))


def _account_for(
    readings: Sequence[TableReading], judgements: Mapping[SourceTable, ProofResult]
) -> tuple[TableAccount, ...]:
    # A choice of header rows is for a whole sheet, so it must repeat those of its other tables.
    headers_by_sheet = collections.defaultdict(list)
    for reading in readings:
        table = reading.source.table
        if reading.source.counted and table.header_rows:
            headers_by_sheet[table.at].append(table.header_rows)

    accounts = []
    for reading in readings:
        table = reading.source.table
        headers = headers_by_sheet[table.at][:_MOST_HEADERS_KEPT]
        other_headers = [header for header in headers if header != table.header_rows]
        accounts.append(account_of(reading, judgements[reading.source], other_headers))
    return tuple(accounts)


def _nothing_found(sources: Sequence[SourceTable], period: str) -> StudyError:
    if not any(Fate.OUTSIDE in source.fates.values() for source in sources):
        return words.refusal("asking.nothing")
    period_of_files = period_of([source.table for source in sources])
    if period_of_files and period_of_files != period:
        return words.refusal("asking.other_period", period=period, found=period_of_files)
    return words.refusal("asking.none_in_period", period=period)
