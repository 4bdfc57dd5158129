"""The one way from a guess to a decision: through the user's mapping, and into the new one."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import attrs

from cfp.sector import Phrase, Place, Problem, first_few, name_key
from cfp_import.ledgers.recipes.choices import OPTIONS, Choice, Question, Topic
from cfp_import.ledgers.recipes.options import LEAVE_OUT
from cfp_import.ledgers.text.vocabulary import syntax
from cfp_import.translations import words

_OF_ONE_FILE = (Topic.DOUBT, Topic.LINE, Topic.ROWS, Topic.TIME)
"""These are about particular rows or figures, and must not serve another year's file."""
_NOT_KEPT = (Topic.DOUBT, Topic.STATUS)
"""To confirm every table is for one import, and the mapping then lists each by its header."""
_OWN_REMEDIES = {"earlier_guess": "doubts.earlier_guess_remedy"}
"""For the doubts that mending the imported file would not settle."""
_LONGEST_SUBJECT = 200
MOST_NAMED = 20
"""In a notice that lists items for the user to look through."""


class _Key(NamedTuple):
    """What a choice is about, without the differences of spelling that do not count."""

    topic: str
    file: str
    subject: str

    def for_any_year(self) -> "_Key":
        """The same for any year's file."""
        return self._replace(file=syntax("year_in_name").sub("", self.file))


class UnreadableError(Exception):
    """Stops the reading of a table for which a blocking question was asked."""


class Decisions:
    """Answers from the user's mapping where it has one, and keeps every choice and question.

    `spare_answers` overrule no guess, and serve only where a question would be left open.
    """

    def __init__(self, mapping: Iterable[Choice], spare_answers: Iterable[Choice] = ()) -> None:
        self._spare_answers = {_key_for_any_year(choice): choice for choice in spare_answers}
        self._given: dict[_Key, Choice] = {}
        for choice in mapping:
            if choice.value:
                _check_choice(choice)
                self._given[_key(choice.topic, choice.file, choice.subject)] = choice
        self._topics = {key.topic for key in self._given}
        self._of_other_years: dict[_Key, set[str]] = {}
        self._noticed: set[str] = set()
        self._made: dict[_Key, Choice] = {}
        self.questions: list[Question] = []
        self.notices: list[Phrase] = []
        self.doubts: list[Problem] = []
        """The open questions that no blank cell of an ordinary row stands for."""
        self.overruled: set[str] = set()
        """The tables in which the user chose otherwise than was guessed."""
        self.doubted: set[tuple[str, str]] = set()
        """The files and sheets that drew a doubt, though the user may have accepted it."""
        self.disputed: set[str] = set()
        """The tables whose reading cannot be confirmed until the user has accepted a doubt."""

    def expect(self, files: Iterable[str]) -> None:
        """Let the choices for 领料2024.xlsx, which is not among these, serve 领料2025.xlsx."""
        present = {name_key(file) for file in files}
        self._of_other_years = {}
        for key, choice in self._given.items():
            if key.file and key.file not in present and key.topic not in _OF_ONE_FILE:
                self._of_other_years.setdefault(key.for_any_year(), set()).add(choice.value)

    def given(self, topic: Topic, file: str, subject: str = "") -> str:
        """Look up the user's value, which is blank if there is none. Nothing is recorded."""
        if topic not in self._topics:
            return ""
        key = _key(topic, file, subject)
        if key in self._given:
            return self._given[key].value
        values = self._of_other_years.get(key.for_any_year(), set())
        if len(values) != 1:
            return ""
        (value,) = values
        return value

    def subjects(self, topic: Topic, file: str) -> list[str]:
        """List the subjects on which the user has chosen for this table, the latest first."""
        if topic not in self._topics:
            return []
        subjects = [choice.subject for choice in self._given.values() if choice.topic == topic]
        latest_first = dict.fromkeys(reversed(subjects))
        return [subject for subject in latest_first if self.given(topic, file, subject)]

    def stated(self, topic: Topic, file: str, subject: str = "") -> str:
        """Take the user's value for something that a mapping lists only if they choose it."""
        if not self.given(topic, file, subject):
            return ""
        return self.decide(topic, file, subject, guess="", reason="")

    def decide(self, topic: Topic, file: str, subject: str, guess: str, reason: Phrase) -> str:
        """Take the user's value, or else the guess, and record it for the new mapping."""
        value = self.given(topic, file, subject) or guess
        if value != guess:
            reason = words("reasons.mapping")
            self.overruled.add(file)
        self._made[_key(topic, file, subject)] = Choice(topic, file, subject, value, reason)
        return value

    def ask(
        self,
        topic: Topic,
        file: str,
        subject: str,
        problem: Problem,
        *,
        blocking: bool = False,
        offered: Iterable[str] = (),
        marks_study: bool = False,
    ) -> str:
        """Take the user's value. Where there is none, keep the question and return a blank.

        An open question must keep the study from being calculated. Either the caller leaves a cell
        blank, or the question is `blocking`, or `marks_study` adds a row for the user to delete.
        """
        key = _key(topic, file, subject)
        was_asked = self._is_open(key)
        spare_answer = self._spare_answers.get(key.for_any_year())
        if spare_answer and not self.given(topic, file, subject):
            self._given[key] = spare_answer
            self._topics.add(topic)
        value = self.decide(topic, file, subject, guess="", reason=problem.message)
        if not value and not was_asked:
            question = Question(
                problem, self._made[key], blocking=blocking, offered=tuple(map(str, offered))
            )
            self.questions.append(question)
            if blocking or marks_study:
                self.doubts.append(problem)
        return value

    def require(
        self, topic: Topic, file: str, subject: str, problem: Problem, offered: Iterable[str] = ()
    ) -> str:
        """Take the user's value. Where there is none, ask, and stop the reading of the table."""
        value = self.ask(topic, file, subject, problem, blocking=True, offered=offered)
        if not value:
            raise UnreadableError
        return value

    def withdraw(self, topic: Topic, file: str, subject: str) -> None:
        """Take back an open question, whose subject has turned out not to count."""
        key = _key(topic, file, subject)
        if self._is_open(key):
            choice = self._made.pop(key)
            self.questions = [
                question for question in self.questions if question.choice is not choice
            ]

    def doubt(self, key: str, at: Place, **values: object) -> bool:
        """Ask about figures that may be wrong, in the words that `key` has in doubts.toml.

        Return whether the user has accepted them.
        """
        remedy = words(_OWN_REMEDIES.get(key, "doubts.remedy"))
        problem = Problem(words(f"doubts.{key}", **values), remedy, at)
        # The subject holds the figures, so that an acceptance is for them alone. Saved mappings
        # have them in the order of `values`.
        facts = [key]
        if at.row:
            facts.append(str(at.row))
        facts += map(str, values.values())
        subject = " ".join(facts)[:_LONGEST_SUBJECT].strip()
        self.doubted.add((at.file, at.table))
        file = f"{at.file} {at.table}".strip()
        return bool(self.ask(Topic.DOUBT, file, subject, problem, marks_study=True))

    def gap(self, problem: Problem) -> None:
        """Ask the user to fill in a cell of the study."""
        self.questions.append(Question(problem))

    def notice(self, key: str, at: Place | None = None, **values: object) -> None:
        """Tell the user once, in the words that `key` has in notices.toml."""
        mark = f"{key} {at} {values}"
        if mark in self._noticed:
            return
        self._noticed.add(mark)
        message = words(f"notices.{key}", **values)
        if at:
            message = words("page.placed", at=at, what=message)
        self.notices.append(message)

    def notice_unmatched(self) -> None:
        """Name the choices that met nothing, so that a misspelt subject is not passed over."""
        unmatched = []
        stale = []
        for choice in self._unused_choices():
            if not choice.file and (choice.value == LEAVE_OUT or choice.topic == Topic.NAME):
                unmatched.append(choice.subject)
            if choice.topic in (Topic.LINE, Topic.ROWS):
                stale.append(f"{choice.file} {choice.subject}")
        if unmatched:
            self.notice("unmatched", subjects=first_few(unmatched, MOST_NAMED))
        if stale:
            self.notice("stale_rows", subjects=first_few(stale, MOST_NAMED))

    def mapping(self) -> Sequence[Choice]:
        """List the new mapping, with its open choices first."""
        for_another_year = [
            choice
            for choice in self._unused_choices()
            if not choice.file and choice.topic not in _NOT_KEPT
        ]
        choices = [*self._made.values(), *for_another_year]
        order = list(OPTIONS)
        return sorted(choices, key=lambda choice: (bool(choice.value), order.index(choice.topic)))

    def _is_open(self, key: _Key) -> bool:
        return key in self._made and not self._made[key].value

    def _unused_choices(self) -> list[Choice]:
        return [choice for key, choice in self._given.items() if key not in self._made]


def _key(topic: str, file: str, subject: str) -> _Key:
    return _Key(topic, name_key(file), name_key(subject))


def with_reasons_of(sources: Iterable[Choice], mapping: Iterable[Choice]) -> list[Choice]:
    """The mapping, in which each choice that came from one of `sources` has that one's reason."""
    reasons = {(_key_for_any_year(choice), choice.value): choice.reason for choice in sources}
    choices = []
    for choice in mapping:
        reason = reasons.get((_key_for_any_year(choice), choice.value), choice.reason)
        choices.append(attrs.evolve(choice, reason=reason))
    return choices


def _key_for_any_year(choice: Choice) -> _Key:
    return _key(choice.topic, choice.file, choice.subject).for_any_year()


def _check_choice(choice: Choice) -> None:
    options = OPTIONS.get(choice.topic)
    if options is None:
        raise words.refusal("mapping.unknown_topic", value=choice.topic, known=list(OPTIONS))
    if options and choice.value not in options:
        raise words.refusal("mapping.unknown_value", value=choice.value, known=list(options))
