"""The reconciliation as a document."""

from collections.abc import Iterator, Sequence

from cfp.extension import Form
from cfp.sector import Block, Bullets, Document, Grid, Paragraph, Phrase, Section, joined
from cfp_import.ledgers.answers import Answer
from cfp_import.ledgers.line_accounts import TableAccount
from cfp_import.ledgers.proof.status import Status
from cfp_import.ledgers.recipes.choices import Choice, Question, Topic
from cfp_import.ledgers.recipes.recipe import Signs
from cfp_import.ledgers.text.cells import exact
from cfp_import.translations import words

_MOST_ROWS = 60
_MOST_TOTALS = 8
_WORTH_SHOWING = (
    *(Topic.HEADER, Topic.ROWS, Topic.AMOUNT, Topic.MEASURE, Topic.ITEM, Topic.TIME, Topic.DATES),
    *(Topic.FIGURES, Topic.PLANT, Topic.MOVEMENT, Topic.LINES, Topic.LINE, Topic.BASIS),
    *(Topic.OVERLAP, Topic.METER, Topic.NAME, Topic.UNIT, Topic.STAGE, Topic.DOUBT),
)


def reconciliation(
    form: Form,
    tables: Sequence[TableAccount],
    questions: Sequence[Question],
    answers: Sequence[Sequence[Answer]],
    notices: Sequence[Phrase],
    mapping: Sequence[Choice],
) -> Document:
    blocks: list[Block] = [_table(account) for account in tables]
    choices = [
        c for c in mapping if c.value and (c.topic in _WORTH_SHOWING or c.value == Signs.NEGATIVE)
    ]
    if choices:
        rows = [(c.title, c.subject or c.file, c.label, c.reason) for c in choices]
        blocks += _grid("choices", ("topic", "subject", "choice", "reason"), rows)
    if not any(question.blocking for question in questions):
        blocks += _grid(
            "study", ("process", "kind", "name", "amount", "unit"), list(_rows(form)), (3,)
        )
    if notices:
        blocks.append(Section("notices", words("page.notices"), (Bullets(_first(notices)),)))
    if questions:
        said = list(map(_question, questions, answers))
        blocks.append(
            Section("questions", words("page.questions", count=len(said)), (Bullets(_first(said)),))
        )
    return Document(title=words("page.title", period=form.settings["period"]), blocks=tuple(blocks))


def with_figures(answers: Sequence[Answer]) -> Phrase:
    """Each answer and what it gives. Blank where none gives a figure."""
    shown = [words("page.answer", label=a.label, figures=a.figures) for a in answers if a.figures]
    return joined(*shown, between=words("rows.space")) if shown else ""


def _question(question: Question, answers: Sequence[Answer]) -> Phrase:
    problem = question.problem
    said = problem.message
    if problem.at.file:
        said = words("page.placed", at=problem.at, what=said)
    return joined(said, with_figures(answers), problem.remedy, between=words("rows.space"))


def _status(account: TableAccount) -> list[Phrase]:
    if account.status is None:
        return []
    reservations = account.reservations if account.status is Status.PROPOSED else ()
    return [words(f"proof.{account.status}"), *account.evidence, *reservations]


def _table(account: TableAccount) -> Section:
    lines = Grid(
        caption="",
        headers=tuple(words(f"page.{key}") for key in ("lines", "fate", "rows")),
        rows=tuple((f"{group.count:,}", group.reason, group.rows) for group in account.lines),
        numeric=(0,),
    )
    blocks: list[Block] = [Bullets((account.layout, *_status(account))), lines]
    shown = sorted(account.totals, key=lambda check: check.agrees)[:_MOST_TOTALS]
    if shown:
        blocks.append(
            Grid(
                caption="",
                headers=tuple(
                    words(f"page.{key}") for key in ("total", "stated", "summed", "verdict")
                ),
                rows=tuple(
                    (
                        c.label,
                        exact(c.stated),
                        exact(c.summed),
                        words("page.agrees" if c.agrees else "page.differs"),
                    )
                    for c in shown
                ),
                numeric=(1, 2),
            )
        )
    if len(account.totals) > len(shown):
        agreeing = sum(check.agrees for check in account.totals)
        blocks.append(Paragraph(words("page.totals", agreeing=agreeing, count=len(account.totals))))
    elif not shown and any(group.used for group in account.lines):
        blocks.append(Paragraph(words("page.no_totals"), "small"))
    return Section("table", joined(account.at), tuple(blocks))


def _rows(form: Form) -> Iterator[tuple[Phrase, ...]]:
    """The period's amounts. What a bill or a board code gives is for one product."""
    for table in ("outputs", "flows", "transport"):
        for row in form.tables.get(table, ()):
            kind = str(row.get("kind", "?")) if table == "flows" else words(f"page.{table}")
            name = row.get("product" if table == "outputs" else "name", "?")
            amount = exact(float(row["amount"])) if "amount" in row else "?"
            yield str(row.get("process", "?")), kind, str(name), amount, str(row.get("unit", "?"))


def _grid(
    key: str,
    headers: Sequence[str],
    rows: Sequence[tuple[Phrase, ...]],
    numeric: tuple[int, ...] = (),
) -> list[Block]:
    titles = tuple(words(f"page.{header}") for header in headers)
    grid = Grid(
        caption=words(f"page.{key}"), headers=titles, rows=tuple(rows[:_MOST_ROWS]), numeric=numeric
    )
    return [grid, *map(Paragraph, _more(len(rows)))]


def _first(said: Sequence[Phrase]) -> tuple[Phrase, ...]:
    return (*said[:_MOST_ROWS], *_more(len(said)))


def _more(count: int) -> list[Phrase]:
    return [words("page.more", count=count - _MOST_ROWS)] if count > _MOST_ROWS else []
