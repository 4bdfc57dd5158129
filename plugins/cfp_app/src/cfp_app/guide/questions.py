"""A question, its blanks, and how what is filled in becomes edits of the study."""

import secrets
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import attrs

from cfp import Problem, StudyError
from cfp.extension import Column, parse_number
from cfp.sector import NumberCell, Phrase, joined
from cfp_app.studies.study_cells import Cells
from cfp_app.texts import words

Edit: TypeAlias = dict[str, Any]
"""One of the three that studies/study_cells.py describes."""


@attrs.frozen
class Offer:
    """Something to choose in place of typing it. Nothing is ever chosen beforehand."""

    value: Phrase
    label: Phrase = ""


@attrs.frozen
class Blank:
    """One input, for one column."""

    column: Column
    label: Phrase = attrs.field(default="", kw_only=True)
    hint: Phrase = attrs.field(default="", kw_only=True)
    unit: str = attrs.field(default="", kw_only=True)
    """It stands beside the input, and is that of a bare number."""
    offers: Sequence[Offer] = attrs.field(default=(), kw_only=True)
    is_closed: bool = attrs.field(default=False, kw_only=True)
    """Whether only an offer will do."""
    is_prose: bool = attrs.field(default=False, kw_only=True)
    is_exclusive: bool = attrs.field(default=False, kw_only=True)
    """Whether at most one of its wordings can be true."""
    is_needed: bool = attrs.field(default=True, kw_only=True)
    """Whether its line is of no use without it."""

    @property
    def title(self) -> Phrase:
        return self.label or self.column.label

    @property
    def is_repeatable(self) -> bool:
        """Whether the line below may be given the same. An amount is a line's own."""
        return bool(self.offers) or self.column.name == "distance"

    def cell_for(self, typed: str) -> str:
        """The cell for what was typed. It raises `StudyError` if the column cannot read it."""
        if self.unit and not isinstance(self.column.cell, NumberCell) and _is_bare_number(typed):
            space = "" if self.unit == "%" else " "
            typed = f"{typed}{space}{self.unit}"
        self.column.cell.parse(typed)
        return typed


@attrs.frozen(kw_only=True)
class FormLine:
    """The blanks of one row. A line in which nothing is filled in is passed over."""

    key: str
    blanks: Sequence[Blank]
    write: Callable[[Cells], list[Edit]]
    label: Phrase = ""
    remark: Phrase = ""
    removal: Sequence[Edit] = ()
    """Where the user may say that there was none of it in this period."""

    def edits(self, typed: Mapping[str, str]) -> list[Edit]:
        """The edits for what was typed into each column. All faults are raised together."""
        cells: Cells = {}
        problems = []
        for blank in self.blanks:
            text = typed.get(blank.column.name, "").strip()
            place = joined(self.label, blank.title, between=" · ")
            try:
                if text:
                    cells[blank.column.name] = blank.cell_for(text)
                elif blank.is_needed:
                    problems.append(Problem(words("guide.needed", place=place)))
            except StudyError as error:
                fault = error.problems[0]
                message = words("guide.unreadable", place=place, why=fault.message)
                problems.append(Problem(message, fault.remedy))
        if problems:
            raise StudyError(problems)
        return self.write(cells)


@attrs.frozen(kw_only=True)
class GuideQuestion:
    """One step of the guide. It is answered in its lines, by its reply, or on another page."""

    id: str
    topic: Phrase
    """A word or two, for the list of what is left."""
    title: Phrase
    why: Phrase = ""
    lines: Sequence[FormLine] = ()
    facts: Sequence[Sequence[Phrase]] = ()
    """A table to look at before answering."""
    reply: Phrase = ""
    """The words of a button that answers it whole, such as "there was none"."""
    reply_edits: Sequence[Edit] = ()
    page: str = ""
    """The page on which it is answered, if not here."""
    problem: Problem | None = None
    """Leads to the cell in which it is answered, if not here."""
    fills_down: bool = False
    """Whether one answer often serves all lines."""
    rules: Sequence[str] = ()
    """The requirements that an answer settles, so that they are not asked about twice."""


def make_question(
    id: str, topic: str = "", /, *, values: Mapping[str, object] | None = None, **more: Any
) -> GuideQuestion:
    """A question in the words `guide.TOPIC`, `guide.TOPIC_title` and `guide.TOPIC_why`."""
    key = f"guide.{topic or id}"
    values = values or {}
    return GuideQuestion(
        id=id,
        topic=words(key, **values),
        title=words(f"{key}_title", **values),
        why=words(f"{key}_why", **values),
        **more,
    )


def set_cells(table: str, row_ids: Iterable[str], cells: Cells) -> list[Edit]:
    """The edits that write the same cells into each of these rows."""
    return [{"op": "set", "table": table, "row": id, "cells": cells} for id in row_ids]


def insert_row(table: str, cells: Cells) -> Edit:
    """The edit that adds a row at the end of a table."""
    row = {"id": secrets.token_hex(6), "cells": cells, "before": None}
    return {"op": "insert", "table": table, "rows": [row]}


def _is_bare_number(text: str) -> bool:
    try:
        parse_number(text)
    except StudyError:
        return False
    return True
