"""What the factors' own sources leave out or doubt, for the report's limitations."""

import collections
import math

from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.report.formatting import listed, share_of_gross
from cfp.model.footprint import Contribution, Footprint

_MOST_QUOTED = 4
_MOST_NAMED = 3
_WORTH_QUOTING = 0.05
_WORTH_NAMING = 0.001


def factor_caveats(footprint: Footprint) -> list[Phrase]:
    """Those of the largest sources. The table of factors has every one in full."""
    groups: dict[str, list[Contribution]] = collections.defaultdict(list)
    for part in footprint.lines:
        factor = part.line.factor
        if factor.leaves_out or factor.caveat:
            groups[str(factor.leaves_out or factor.caveat)].append(part)
    ranked = sorted(groups.values(), key=_size, reverse=True)
    least = _WORTH_QUOTING * footprint.gross
    said: list[Phrase] = []
    for parts in ranked[:_MOST_QUOTED]:
        if _size(parts) >= least:
            factor = parts[0].line.factor
            key = "limits.leaves_out" if factor.leaves_out else "limits.caveat"
            said.append(_about(footprint, key, parts, factor.leaves_out or factor.caveat))
    rest = [part for parts in ranked[len(said) :] for part in parts]
    if _size(rest) >= _WORTH_NAMING * footprint.gross > 0:
        said.append(_about(footprint, "limits.other_caveats", rest, words("data.factor_sources")))
    return said


def _size(parts: list[Contribution]) -> float:
    return math.fsum(abs(part.value) for part in parts)


def _about(footprint: Footprint, key: str, parts: list[Contribution], text: Phrase) -> Phrase:
    names = listed((part.line.name for part in parts), _MOST_NAMED)
    return words(key, names=names, share=share_of_gross(footprint, parts), text=text)
