"""What the factors' own sources leave out or doubt, for the report's limitations."""

import collections
import math

from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.report.formatting import name_list, share_of_gross
from cfp.model.contributions import Contribution
from cfp.model.footprint import Footprint

_MOST_QUOTED = 4
_MOST_NAMED = 3
_WORTH_QUOTING = 0.05
_WORTH_NAMING = 0.001


def factor_caveats(footprint: Footprint) -> list[Phrase]:
    """Quote the caveats of the largest sources, and point to the table for the others."""
    groups: dict[str, list[Contribution]] = collections.defaultdict(list)
    for part in footprint.lines:
        factor = part.line.factor
        if factor.leaves_out or factor.caveat:
            groups[str(factor.leaves_out or factor.caveat)].append(part)
    ranked = sorted(groups.values(), key=_size, reverse=True)
    least = _WORTH_QUOTING * footprint.gross
    caveats: list[Phrase] = []
    for parts in ranked[:_MOST_QUOTED]:
        if _size(parts) >= least:
            caveats.append(_quote(footprint, parts))
    rest = [part for parts in ranked[len(caveats) :] for part in parts]
    if _size(rest) >= _WORTH_NAMING * footprint.gross > 0:
        caveats.append(
            _about(footprint, "limits.other_caveats", rest, words("data.factor_sources"))
        )
    return caveats


def _size(parts: list[Contribution]) -> float:
    return math.fsum(abs(part.value) for part in parts)


def _quote(footprint: Footprint, parts: list[Contribution]) -> Phrase:
    factor = parts[0].line.factor
    if factor.leaves_out:
        return _about(footprint, "limits.leaves_out", parts, factor.leaves_out)
    return _about(footprint, "limits.caveat", parts, factor.caveat)


def _about(footprint: Footprint, key: str, parts: list[Contribution], text: Phrase) -> Phrase:
    names = name_list((part.line.name for part in parts), _MOST_NAMED)
    return words(key, names=names, share=share_of_gross(footprint, parts), text=text)
