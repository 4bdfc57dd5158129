"""The stand-ins by class, for a material that no factor is for."""

from collections.abc import Iterable

from cfp.base.translations import words
from cfp.builtin.matching.listing import ListedFactor
from cfp.builtin.matching.search.candidate import Candidate
from cfp.builtin.matching.search.name_meaning import expand_abbreviations
from cfp.builtin.matching.search.patterns import shipped_patterns
from cfp.builtin.matching.search.phrase_meaning import Meaning
from cfp.builtin.matching.search.spelling import leading_words

GROUP = "stand_in"
_ID_PREFIX = "class-"


def likely_class(name: str, meaning: Meaning | None) -> str:
    """The class to name, or a blank where the name leaves any doubt of it."""
    if meaning and not (meaning.aside or meaning.doubtful or meaning.recycled):
        return meaning.thing.material_class
    patterns = shipped_patterns()
    text = expand_abbreviations(name)
    by_ending = _class_by_ending(leading_words(text))
    if meaning and meaning.doubtful and by_ending != meaning.thing.material_class:
        return ""
    if by_ending in patterns.marks:
        # A name that mentions another class's material too may be of either.
        mentioned = {other for other, mark in patterns.marks.items() if mark.search(text)}
        if mentioned - {by_ending}:
            return ""
    return by_ending


def _class_by_ending(noun: str) -> str:
    for ending, material_class in shipped_patterns().classes:
        if ending.search(noun):
            return material_class
    return ""


def offer_classes(
    classes: Iterable[ListedFactor], likely: str, *, unit_fits: bool
) -> tuple[Candidate, ...]:
    """The likely class comes first. All are only related, so that none is ever proposed."""
    candidates = []
    for item in classes:
        is_likely = item.id == _ID_PREFIX + likely
        reason = "stand_ins.likely" if is_likely else "stand_ins.any"
        candidate = Candidate(
            id=item.id,
            name=item.name,
            group=item.group,
            factor=item.factor,
            closeness="related",
            reason=words(reason),
            remarks=(item.factor.caveat,),
            unit_fits=unit_fits,
            is_likely_class=is_likely,
        )
        candidates.append(candidate)
    return tuple(sorted(candidates, key=lambda candidate: not candidate.is_likely_class))
