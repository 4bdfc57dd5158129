"""The lines of a mapping, and the questions that an import leaves to the user."""

import enum
from collections.abc import Iterable

import attrs

from cfp.sector import Phrase, Problem
from cfp_import.ledgers.recipes.options import (
    ACCEPT,
    LEAVE_OUT,
    OUTPUT,
    AmountBasis,
    FreightStage,
    MeterFigures,
    MeterRole,
    OverlapAnswer,
    ProofStatus,
)
from cfp_import.ledgers.recipes.recipe import (
    SIDE_RECORDS,
    FlowKind,
    LineEffect,
    Signs,
    TableContents,
)
from cfp_import.ledgers.recipes.roles import ColumnRole
from cfp_import.ledgers.text.dates import DateOrder
from cfp_import.translations import words


class Topic(enum.StrEnum):
    """What a line of a mapping is about, in the order in which a mapping lists them."""

    STATUS = "status"
    HOLDS = "holds"
    HEADER = "header"
    ROWS = "rows"
    COLUMN = "column"
    AMOUNT = "amount"
    MEASURE = "measure"
    ITEM = "item"
    TIME = "time"
    DATES = "dates"
    SIGNS = "signs"
    FIGURES = "figures"
    PLANT = "plant"
    MOVEMENT = "movement"
    LINES = "lines"
    LINE = "line"
    BASIS = "basis"
    OVERLAP = "overlap"
    METER = "meter"
    KIND = "kind"
    OUTPUT = "output"
    STAGE = "stage"
    DOUBT = "doubt"
    PROCESS = "process"
    NAME = "name"
    UNIT = "unit"


_EFFECTS = (LineEffect.ISSUE, LineEffect.RETURN, LineEffect.PRODUCTION, LineEffect.LEAVE_OUT)
_KINDS = [kind for kind in FlowKind if kind is not FlowKind.UNCLEAR]
_FIXED: dict[Topic, Iterable[str]] = {
    Topic.STATUS: (ProofStatus.CONFIRMED, ProofStatus.PROPOSED),
    Topic.HOLDS: [holds for holds in TableContents if holds not in SIDE_RECORDS],
    Topic.COLUMN: [role for role in ColumnRole if role is not ColumnRole.UNKNOWN],
    Topic.DATES: DateOrder,
    Topic.SIGNS: Signs,
    Topic.FIGURES: MeterFigures,
    Topic.MOVEMENT: _EFFECTS,
    Topic.LINES: _EFFECTS,
    Topic.LINE: _EFFECTS,
    Topic.BASIS: AmountBasis,
    Topic.OVERLAP: OverlapAnswer,
    Topic.METER: MeterRole,
    Topic.KIND: (*_KINDS, OUTPUT, LEAVE_OUT),
    Topic.OUTPUT: (OUTPUT, FlowKind.WASTE, LEAVE_OUT),
    Topic.STAGE: (*FreightStage, LEAVE_OUT),
    Topic.DOUBT: (ACCEPT,),
}
OPTIONS = {str(topic): tuple(map(str, _FIXED.get(topic, ()))) for topic in Topic}
"""The topics of a mapping, each with its values. One with none takes free text."""


@attrs.frozen
class Choice:
    """One line of a mapping: in this `file`, this `subject` is read as `value`.

    Pass choices to `import_files` to answer its questions, or to overrule what it would guess:

        Choice("process", "", "Office", "leave_out")

    Attributes:
        topic: What it is about: `holds`, `column`, `kind`, `process` and so on, as
            docs/importing.md lists them.
        file: The table, as `stores.xlsx / Sheet1`. It is blank where the choice holds for all.
        subject: A header, an item or a department, as the file spells it.
        value: One of `options`, or free text where there are none. It is blank while it is open.
        reason: Why the import chose so.
    """

    topic: str = attrs.field(converter=str)
    file: str
    subject: str
    value: str = attrs.field(converter=str)
    reason: Phrase = attrs.field(default="", eq=False)

    @property
    def title(self) -> Phrase:
        """The topic in words."""
        return words(f"topics.{self.topic}")

    @property
    def options(self) -> tuple[tuple[str, Phrase], ...]:
        """Each value that it may take, with its label. None are listed for free text."""
        return tuple((value, words(f"options.{value}")) for value in OPTIONS[self.topic])

    @property
    def label(self) -> Phrase:
        """The value in words."""
        if self.value in (*OPTIONS[self.topic], LEAVE_OUT):
            return words(f"options.{self.value}")
        return self.value


def earlier_guess_reason() -> Phrase:
    """The reason that marks a choice as a guess of release 1.1, which no user is known to share."""
    return words("reasons.earlier_guess")


@attrs.frozen
class Question:
    """Something that the imported files do not decide. The study is refused until the user has.

    Attributes:
        problem: What is unclear, where, and what to do about it.
        choice: The line of the mapping that answers it, with its value blank. With None, it is
            answered by filling in a cell of the study.
        blocking: Whether a table cannot be read without the answer, so that the study lacks its
            rows.
        offered: The values worth offering, where they are not simply the options of `choice`.
    """

    problem: Problem
    choice: Choice | None = None
    blocking: bool = False
    offered: tuple[str, ...] = ()
