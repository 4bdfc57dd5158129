"""What the factors' own sources leave out or doubt, for the report's limitations."""

import collections
import math

from cfp.base.figures import share
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.report.shown import listed
from cfp.model.footprint import Contribution, Footprint

_MOST_CAVEATS, _MOST_NAMED = 6, 3
_WORTH_QUOTING = 0.01


def factor_caveats(footprint: Footprint) -> list[Phrase]:
    """Those of the largest sources in full. The table of factors has every one."""
    groups: dict[str, list[Contribution]] = collections.defaultdict(list)
    for part in footprint.lines:
        if caveat := part.line.factor.caveat:
            groups[str(caveat)].append(part)
    sized = [(math.fsum(abs(part.value) for part in parts), parts) for parts in groups.values()]
    sized.sort(key=lambda pair: -pair[0])
    gross = footprint.gross
    said: list[Phrase] = [
        words(
            "limits.caveat",
            names=listed((part.line.name for part in parts), _MOST_NAMED),
            share=share(size, gross),
            caveat=parts[0].line.factor.caveat,
        )
        for size, parts in sized[:_MOST_CAVEATS]
        if size >= _WORTH_QUOTING * gross
    ]
    if rest := sized[len(said) :]:
        names = listed((part.line.name for _, parts in rest for part in parts), _MOST_NAMED)
        together = share(math.fsum(size for size, _ in rest), gross)
        table = words("data.factor_sources")
        said.append(words("limits.other_caveats", names=names, share=together, table=table))
    return said
