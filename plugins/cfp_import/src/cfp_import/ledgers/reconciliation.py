"""The reconciliation as a document."""

from collections.abc import Iterator, Sequence

from cfp.extension import Form
from cfp.sector import Block, Bullets, Document, Grid, Paragraph, Phrase, Section, joined
from cfp_import.ledgers.answers import PossibleAnswer
from cfp_import.ledgers.interpreter.tallies import PERIOD_TABLES, TargetTable, TotalCheck
from cfp_import.ledgers.line_accounts import TableAccount
from cfp_import.ledgers.recipes.choices import Choice, Question, Topic
from cfp_import.ledgers.recipes.options import ProofStatus
from cfp_import.ledgers.recipes.recipe import Signs
from cfp_import.ledgers.text.cells import format_number
from cfp_import.translations import words

_MOST_ROWS = 60
_MOST_TOTALS = 8
_NOT_SHOWN = (Topic.STATUS, Topic.HOLDS, Topic.COLUMN, Topic.KIND, Topic.OUTPUT, Topic.PROCESS)
"""The tables' own sections and the study's rows already show these choices."""


def reconciliation(
    form: Form,
    tables: Sequence[TableAccount],
    questions: Sequence[Question],
    answers: Sequence[Sequence[PossibleAnswer]],
    notices: Sequence[Phrase],
    mapping: Sequence[Choice],
) -> Document:
    """Lay out an import's account. `answers` has those of each of the `questions`."""
    blocks: list[Block] = [_table_section(account) for account in tables]
    choices = [
        (choice.title, choice.subject or choice.file, choice.label, choice.reason)
        for choice in filter(_is_worth_showing, mapping)
    ]
    if choices:
        blocks += _long_grid("choices", ("topic", "subject", "choice", "reason"), choices)
    if not any(question.blocking for question in questions):
        headers = ("process", "kind", "name", "amount", "unit")
        blocks += _long_grid("study", headers, list(_study_rows(form)), numeric=(3,))
    if notices:
        blocks.append(Section("notices", words("page.notices"), (_long_list(notices),)))
    if questions:
        title = words("page.questions", count=len(questions))
        texts = list(map(_describe_question, questions, answers))
        blocks.append(Section("questions", title, (_long_list(texts),)))
    return Document(title=words("page.title", period=form.settings["period"]), blocks=tuple(blocks))


def describe_answers(answers: Sequence[PossibleAnswer]) -> Phrase:
    """Say what each answer gives. The phrase is blank where none has a figure."""
    sentences = [
        words("page.answer", label=answer.label, figures=answer.figures)
        for answer in answers
        if answer.figures
    ]
    if not sentences:
        return ""
    return joined(*sentences, between=words("rows.space"))


def _is_worth_showing(choice: Choice) -> bool:
    if choice.topic == Topic.SIGNS:
        return choice.value == Signs.NEGATIVE
    return bool(choice.value) and choice.topic not in _NOT_SHOWN


def _describe_question(question: Question, answers: Sequence[PossibleAnswer]) -> Phrase:
    problem = question.problem
    message = problem.message
    if problem.at.file:
        message = words("page.placed", at=problem.at, what=message)
    return joined(message, describe_answers(answers), problem.remedy, between=words("rows.space"))


def _describe_status(account: TableAccount) -> list[Phrase]:
    if account.status is None:
        return []
    sentences = [words(f"proof.{account.status}"), *account.evidence]
    if account.status is ProofStatus.PROPOSED:
        sentences += account.reservations
    return sentences


def _table_section(account: TableAccount) -> Section:
    lines = Grid(
        caption="",
        headers=_titles(("lines", "fate", "rows")),
        rows=tuple((f"{group.count:,}", group.reason, group.rows) for group in account.lines),
        numeric=(0,),
    )
    blocks: list[Block] = [Bullets((account.layout, *_describe_status(account))), lines]
    if account.totals:
        blocks += _totals(account.totals)
    elif any(group.used for group in account.lines):
        blocks.append(Paragraph(words("page.no_totals"), "small"))
    return Section("table", joined(account.at), tuple(blocks))


def _totals(checks: Sequence[TotalCheck]) -> Iterator[Block]:
    differing_first = sorted(checks, key=lambda check: check.agrees)
    yield Grid(
        caption="",
        headers=_titles(("total", "stated", "summed", "verdict")),
        rows=tuple(map(_total_row, differing_first[:_MOST_TOTALS])),
        numeric=(1, 2),
    )
    if len(checks) > _MOST_TOTALS:
        agreeing = sum(check.agrees for check in checks)
        yield Paragraph(words("page.totals", agreeing=agreeing, count=len(checks)))


def _total_row(check: TotalCheck) -> tuple[Phrase, ...]:
    verdict = "page.agrees" if check.agrees else "page.differs"
    return check.label, format_number(check.stated), format_number(check.summed), words(verdict)


def _study_rows(form: Form) -> Iterator[tuple[Phrase, ...]]:
    """The period's amounts, with a question mark for each blank cell."""
    for table in PERIOD_TABLES:
        for row in form.tables.get(table, ()):
            kind: Phrase = str(row.get("kind", "?"))
            if table is not TargetTable.FLOWS:
                kind = words(f"page.{table}")
            name = str(row.get(table.name_column, "?"))
            amount = "?"
            if "amount" in row:
                amount = format_number(float(row["amount"]))
            yield str(row.get("process", "?")), kind, name, amount, str(row.get("unit", "?"))


def _titles(keys: Sequence[str]) -> tuple[Phrase, ...]:
    return tuple(words(f"page.{key}") for key in keys)


def _long_grid(
    caption: str,
    headers: Sequence[str],
    rows: Sequence[tuple[Phrase, ...]],
    *,
    numeric: tuple[int, ...] = (),
) -> Iterator[Block]:
    """The first rows, and how many more there are. The caption and the headers are keys."""
    yield Grid(
        caption=words(f"page.{caption}"),
        headers=_titles(headers),
        rows=tuple(rows[:_MOST_ROWS]),
        numeric=numeric,
    )
    if len(rows) > _MOST_ROWS:
        yield Paragraph(words("page.more", count=len(rows) - _MOST_ROWS))


def _long_list(items: Sequence[Phrase]) -> Bullets:
    shown = list(items[:_MOST_ROWS])
    if len(items) > _MOST_ROWS:
        shown.append(words("page.more", count=len(items) - _MOST_ROWS))
    return Bullets(tuple(shown))
