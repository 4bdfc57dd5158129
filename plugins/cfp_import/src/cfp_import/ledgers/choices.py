"""What an import decided, and what it leaves to the user."""

import re
from collections.abc import Iterable, Sequence

import attrs

from cfp.sector import Phrase, Place, Problem, first_few, name_key
from cfp_import.translations import words

LEAVE_OUT = "leave_out"
ROLES = (
    "name", "amount", "unit", "date", "department", "used", "issued", "returned", "received",
    "produced", "opening", "closing", "weight", "item", "previous", "current", "reading",
    "multiplier", "meter", "tariff", "movement", "category", "status", "year", "month", "code",
    "spec", "product", "unit_mass", "grammage", "width",
    "supplier", "source", "origin", "destination", "distance",
    "mode", "treatment", "factor", "level", "document", "remark", "money", "total", "unused",
)  # fmt: skip
KINDS = ("material", "fuel", "electricity", "heat", "water", "waste", "emission", "carbonate")
OPTIONS: dict[str, tuple[str, ...]] = {
    "holds": ("consumption", "outputs", "mixed", "wastes", "emissions", "freight", LEAVE_OUT),
    "column": ROLES,
    "dates": ("ymd", "dmy", "mdy"),
    "signs": ("positive", "negative"),
    "figures": ("amounts", "readings"),
    "movement": ("issue", "return", "production", LEAVE_OUT),
    "basis": ("period", "per_piece", "per_tonne"),
    "overlap": ("add", "instead", LEAVE_OUT),
    "meter": ("main", "sub", "separate", LEAVE_OUT),
    "kind": (*KINDS, "output", LEAVE_OUT),
    "output": ("output", "waste", LEAVE_OUT),
    "stage": ("raw_transport", "distribution", LEAVE_OUT),
    "doubt": ("accept",),
    "process": (),
    "name": (),
    "unit": (),
}
"""The topics of a mapping, each with its values. One with none takes free text."""


@attrs.frozen
class Choice:
    """One line of a mapping: in this `file`, this `subject` is read as `value`."""

    topic: str
    """`holds`, `column`, `kind`, `process` and so on, as docs/importing.md lists them."""
    file: str
    """The file and sheet, or blank where it holds for all."""
    subject: str
    """A header, an item or a department, as the file spells it."""
    value: str
    """Blank while it is open."""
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
        fixed = self.value in (*OPTIONS[self.topic], LEAVE_OUT)
        return words(f"options.{self.value}") if fixed else self.value


@attrs.frozen
class Question:
    """Something that the files do not settle. The study is refused until the user has."""

    problem: Problem
    choice: Choice | None = None
    """The line of the mapping that answers it. With none, it is answered in the study."""
    blocking: bool = False
    """Whether a table cannot be read without the answer, so that the study lacks its rows."""


class UnreadableError(Exception):
    """Stops the reading of a table for which a blocking question was asked."""


class Decisions:
    """Answers from the user's mapping where it has one, and keeps every choice and question."""

    def __init__(self, given: Iterable[Choice]) -> None:
        self._given = {_key(c.topic, c.file, c.subject): _checked(c) for c in given if c.value}
        self._renamed: dict[tuple[str, str, str], set[str]] = {}
        self.made: dict[tuple[str, str, str], Choice] = {}
        self.questions: list[Question] = []
        self.notices: list[Phrase] = []
        self._noticed: set[str] = set()
        self.doubts: list[Problem] = []
        """The open questions that no blank cell of an ordinary row stands for."""

    def expect(self, files: Iterable[str]) -> None:
        """Let the choices for 领料2024.xlsx, which is not among these, serve 领料2025.xlsx."""
        present = {name_key(file) for file in files}
        for (topic, file, subject), choice in self._given.items():
            if file and file not in present and topic != "doubt":
                self._renamed.setdefault((topic, _undated(file), subject), set()).add(choice.value)

    def given(self, topic: str, file: str, subject: str) -> str:
        key = _key(topic, file, subject)
        if choice := self._given.get(key):
            return choice.value
        values = self._renamed.get((topic, _undated(key[1]), key[2]), set())
        return next(iter(values)) if len(values) == 1 else ""

    def decide(self, topic: str, file: str, subject: str, found: str, reason: Phrase) -> str:
        """The user's value, or else the one that was `found`, which may be blank."""
        value = self.given(topic, file, subject) or found
        why = reason if value == found else words("reasons.mapping")
        self.made[_key(topic, file, subject)] = Choice(topic, file, subject, value, why)
        return value

    def ask(
        self, topic: str, file: str, subject: str, problem: Problem, *, blocking: bool = False
    ) -> str:
        """The user's value. Where there is none the question is kept, and the value is blank."""
        is_new = self.made.get(key := _key(topic, file, subject), _ANSWERED).value
        value = self.decide(topic, file, subject, "", problem.message)
        if not value and is_new:
            self.questions.append(Question(problem, self.made[key], blocking))
            if blocking:
                self.doubts.append(problem)
        return value

    def require(self, topic: str, file: str, subject: str, problem: Problem) -> str:
        """The user's value, without which the table is not read."""
        if value := self.ask(topic, file, subject, problem, blocking=True):
            return value
        raise UnreadableError

    def doubt(self, key: str, at: Place, **values: object) -> None:
        """Figures that may be wrong. The subject holds them, so an acceptance is for them alone."""
        message = words(f"doubts.{key}", **values)
        problem = Problem(message, words("doubts.remedy"), at)
        facts = (str(value) for value in values.values())
        subject = " ".join([key, *([str(at.row)] if at.row else []), *facts])[:200].strip()
        asked = len(self.questions)
        self.ask("doubt", f"{at.file} {at.table}".strip(), subject, problem)
        if len(self.questions) > asked:
            self.doubts.append(problem)

    def gap(self, problem: Problem) -> None:
        """A cell that the user has to fill in the study."""
        self.questions.append(Question(problem))

    def notice(self, key: str, at: Place | None = None, **values: object) -> None:
        said = words(f"notices.{key}", **values)
        if (mark := f"{key} {at} {values}") not in self._noticed:
            self._noticed.add(mark)
            self.notices.append(words("page.placed", at=at, what=said) if at else said)

    def notice_unmatched(self) -> None:
        """A misspelt subject would else be passed over in silence."""
        spare = (choice for key, choice in self._given.items() if key not in self.made)
        edits = [
            c.subject for c in spare if not c.file and (c.value == LEAVE_OUT or c.topic == "name")
        ]
        if edits:
            self.notice("unmatched", subjects=first_few(edits, 20))

    def mapping(self) -> Sequence[Choice]:
        """Open choices first. Those that were given and not needed are kept for another year."""
        spare = [c for k, c in self._given.items() if k not in self.made and not c.file]
        order = list(OPTIONS)
        choices = [*self.made.values(), *(c for c in spare if c.topic != "doubt")]
        return sorted(choices, key=lambda choice: (bool(choice.value), order.index(choice.topic)))


_ANSWERED = Choice("doubt", "", "", "accept")


def _key(topic: str, file: str, subject: str) -> tuple[str, str, str]:
    return topic, name_key(file), name_key(subject)


def _undated(file: str) -> str:
    return re.sub(r"\.(xlsx?|et|ods|csv|tsv|txt)|(19|20)\d\d[-.\d]*(年度?)?|[-()]", "", file)


def _checked(choice: Choice) -> Choice:
    known = OPTIONS.get(choice.topic)
    if known is None:
        raise words.refusal("mapping.unknown_topic", value=choice.topic, known=list(OPTIONS))
    if known and choice.value not in known:
        raise words.refusal("mapping.unknown_value", value=choice.value, known=list(known))
    return choice
