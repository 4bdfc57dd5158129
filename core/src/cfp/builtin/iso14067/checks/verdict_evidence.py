"""Verdicts that are made from their evidence. A `key` here names an entry of `words/rules.toml`."""

import functools
import re
from typing import TypeAlias

import attrs

from cfp.base.names import name_key
from cfp.base.problems import Finding, Place
from cfp.base.text import Phrase, Text, joined
from cfp.base.translations import words
from cfp.base.vocabulary import Term, vocabulary
from cfp.model.checklist import Assessment, Evidence, Examined, Quoted, Verdict
from cfp.model.study import Study

Outcome: TypeAlias = Finding | Assessment
"""What a check yields."""

BETWEEN_SENTENCES = Text(" ", "")

_PLACEHOLDER = vocabulary.term("statements.placeholder")
_PUT_OFF = vocabulary.term("statements.put_off")


def on_evidence(rule: str, key: str, /, *evidence: Evidence, **values: object) -> Assessment:
    """Met where the evidence holds, and else not checked. The words must be true either way."""
    return Assessment.of(rule, words(f"rules.{key}", **values), *evidence)


def on_count(rule: str, key: str, /, *, count: int, **values: object) -> Assessment:
    """Met where the check looked at `count` things, and not applicable where there were none.

    A warning or an error under the rule overrides it, so a check may give it whatever it found.
    """
    basis = words(f"rules.{key}", count=count, **values)
    return Assessment.of(rule, basis, Examined(count), otherwise="not_applicable")


@functools.cache
def not_applicable(rule: str, key: str, /) -> Assessment:
    """The verdict where the study gives no occasion for the rule."""
    return Assessment(rule, "not_applicable", words(f"rules.{key}"))


def not_checked(rule: str, key: str, /, **values: object) -> Assessment:
    """The verdict where the data cannot settle the rule, and no one cell would."""
    return Assessment(rule, "not_checked", words(f"rules.{key}", **values))


def left_open(
    rule: str, verdict: Verdict, key: str, at: Place | None = None, /, **values: object
) -> Assessment:
    """A verdict other than met, with the remedy in its words and the cell at which to apply it."""
    problem = words.problem(f"rules.{key}", **values)
    return Assessment(rule, verdict, problem.message, remedy=problem.remedy, at=at)


def in_format_2(study: Study, open_point: Assessment) -> Assessment:
    """Add the advice to upgrade, where the remedy names a column that the study's format lacks."""
    if study.format >= 2:
        return open_point
    remedy = joined(open_point.remedy, words("rules.upgrade"), between=BETWEEN_SENTENCES)
    return attrs.evolve(open_point, remedy=remedy, at=None)


@functools.lru_cache(maxsize=4096)
def says_nothing(text: Phrase | None) -> bool:
    """Whether a cell is blank, or holds only such a word as "none" or "to follow"."""
    return not text or _PLACEHOLDER.whole(name_key(str(text))) is not None


@functools.lru_cache(maxsize=4096)
def is_put_off(text: str) -> bool:
    """Whether a cell only says that it is still to be filled in."""
    return _PUT_OFF.whole(name_key(text)) is not None


def letters_beyond(text: str, filler: Term) -> int:
    """How much a statement says, once the words that any such statement has are taken out."""
    return len(re.findall(r"\w", filler.removed_from(text)))


def quote_cell(text: Phrase | None) -> Quoted:
    """Make evidence of a cell in which the user states something.

    A blank cell, or one that holds only such a word as "none" or "to follow", states nothing. Its
    evidence does not hold, so `Assessment.of(rule, basis, quoted(cell))` is then not checked.
    """
    if says_nothing(text):
        return Quoted(None)
    return Quoted(text)
