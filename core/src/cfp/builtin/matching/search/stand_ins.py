"""The stand-ins by class, for a material that no factor is for."""

from collections.abc import Iterable

from cfp.base.translations import words
from cfp.builtin.matching.listing import Listed
from cfp.builtin.matching.search.candidate import Candidate
from cfp.builtin.matching.search.name_meaning import rewritten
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
    text = rewritten(name)
    noun = leading_words(text)
    found = next((found for ending, found in patterns.classes if ending.search(noun)), "")
    if meaning and meaning.doubtful and found != meaning.thing.material_class:
        return ""
    if found in patterns.marks:
        marked = {other for other, mark in patterns.marks.items() if mark.search(text)}
        if marked - {found}:
            return ""
    return found


def offered(classes: Iterable[Listed], likely: str, *, unit_fits: bool) -> tuple[Candidate, ...]:
    """The likely class comes first. All are only related, so that none is ever proposed."""
    candidates = [
        Candidate(
            id=item.id,
            name=item.name,
            group=item.group,
            factor=item.factor,
            closeness="related",
            reason=words("stand_ins.likely" if item.id == _ID_PREFIX + likely else "stand_ins.any"),
            remarks=(item.factor.caveat,),
            unit_fits=unit_fits,
            is_likely_class=item.id == _ID_PREFIX + likely,
        )
        for item in classes
    ]
    return tuple(sorted(candidates, key=lambda candidate: not candidate.is_likely_class))
