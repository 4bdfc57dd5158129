"""A pattern that is compiled only in part must match just as the whole of it does."""

import random
import re
from pathlib import Path

import pytest

from cfp.base.lazy_patterns import LazyPattern
from cfp.base.needed_text import has_needs, needs_of, without_case
from cfp.base.term_files import CORE_TERMS, entry_of, keys_in, matcher_of

ROOT = Path(__file__).parents[3]
FOLDERS = [CORE_TERMS, *sorted(ROOT.glob("plugins/*/src/**/terms"))]


def spans(pattern, text):
    return [match.span() for match in pattern.finditer(text)], bool(pattern.fullmatch(text))


def differences(lazy, texts):
    # A new one for each text, since one that has met many texts compiles all of itself.
    return [
        (lazy.source, text)
        for text in texts
        if spans(LazyPattern(*lazy.patterns, words=lazy.words).for_text(text), text)
        != spans(lazy.whole, text)
    ]


@pytest.mark.parametrize(
    ("source", "text", "could_match"),
    [
        ("waste ?water", "Waste paper", False),
        ("waste ?water", "WASTEWATER", True),
        ("pipes?", "pipe", True),
        ("外[供售]", "外购", False),
        ("外[供售]", "外售", True),
        ("(hot|cold) (water|air)", "hot oil", False),
        ("(hot )?water", "water", True),
        ("(?<!non-)green", "green", True),
        ("ab{0,2}c", "ac", True),
        ("[a-c]", "b", True),
        ("[^a]", "b", True),
        ("oil|", "gas", True),
    ],
)
def test_a_text_that_lacks_what_a_pattern_needs_is_ruled_out(source, text, could_match):
    assert has_needs(without_case(text), needs_of(source)) == could_match


@pytest.mark.parametrize(
    "source", [r"(a)\1", r"\x41", "(?x)a b", "(?P<n>a)", "[]a]", "(", ")", "*"]
)
def test_nothing_is_assumed_of_rarer_syntax(source):
    assert needs_of(source) is None


@pytest.mark.parametrize(("word", "text"), [("oil", "OİL"), ("oil", "oıl"), ("gas", "gaſ")])
def test_case_is_ignored_as_re_ignores_it(word, text):
    assert re.fullmatch(word, text, re.IGNORECASE)
    assert LazyPattern(word).for_text(text).fullmatch(text)


def test_generated_patterns_match_alike_in_part_and_whole():
    choose = random.Random(1).choices
    pieces = [*"aabB水 -.|()?*+^$", "(?:", "(?!", "(?<=", "[ab]", "[^a]", "{2}", r"\b", r"\."]
    tried = 0
    for _ in range(3000):
        patterns = ["".join(choose(pieces, k=length)) for length in (5, 3)]
        if all(map(is_valid, patterns)):
            texts = ["".join(choose("aAb水 -.", k=length)) for length in range(6)]
            assert not differences(LazyPattern(*patterns, words=["a b", "水"]), texts)
            tried += 1
    assert tried > 100


def is_valid(source):
    try:
        re.compile(source)
    except re.error:
        return False
    return True


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.parent.name)
def test_each_shipped_term_matches_alike_in_part_and_whole(folder):
    folders = (CORE_TERMS, folder)
    for key in keys_in(folder):
        entry = entry_of(key, folders)
        names = [*entry.examples, *entry.counterexamples, *entry.words[:5], ""]
        matcher = matcher_of(key, folders, ())
        assert not differences(matcher.pattern, names)
        assert not differences(matcher.lookalikes, names)


def test_a_rewrite_leaves_a_text_that_it_cannot_match():
    rewrite = LazyPattern(r"watt (hour)")
    assert rewrite.sub(r"watt_\1", "kg") == "kg"
    assert rewrite.sub(r"watt_\1", "Watt hour") == "watt_hour"
