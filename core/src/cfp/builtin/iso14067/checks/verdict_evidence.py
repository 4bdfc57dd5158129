"""Verdicts that are made from their evidence, in the words of `words/bases.toml`."""

import functools
import re

import attrs

from cfp.base.names import name_key
from cfp.base.problems import Place
from cfp.base.text import Phrase, Text, joined
from cfp.base.translations import words
from cfp.base.vocabulary import Term, vocabulary
from cfp.model.checklist import Assessment, Evidence, Quoted, Verdict
from cfp.model.study import Study

_PLACEHOLDER = vocabulary.term("statements.placeholder")
_PUT_OFF = vocabulary.term("statements.put_off")


def on_evidence(rule: str, key: str, /, *evidence: Evidence, **values: object) -> Assessment:
    """Met where the evidence holds, and else not checked. The words must be true either way."""
    return Assessment.of(rule, words(f"bases.{key}", **values), *evidence)


def left_open(
    rule: str, verdict: Verdict, key: str, at: Place | None = None, /, **values: object
) -> Assessment:
    """A verdict other than met, with the remedy in its words and the cell at which to apply it."""
    said = words.problem(f"bases.{key}", **values)
    return Assessment(rule, verdict, said.message, remedy=said.remedy, at=at)


def in_format_2(study: Study, open_point: Assessment) -> Assessment:
    """For a remedy that names a column which an older study does not have yet."""
    if study.format >= 2:
        return open_point
    remedy = joined(open_point.remedy, words("bases.upgrade"), between=Text(" ", ""))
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


def quoted(text: Phrase | None) -> Quoted:
    """A cell as evidence. One that says nothing is none."""
    return Quoted(None if says_nothing(text) else text)
