"""Clause 6.3.3: a process that is in two stages counts as two."""

import collections

from cfp.sector import Footprint, Hotspots, largest


def hotspots(footprint: Footprint) -> Hotspots:
    parts: dict[tuple[str, str], float] = collections.defaultdict(float)
    for line in footprint.lines:
        parts[line.process, line.stage] += line.value
    chosen = largest(parts)
    return Hotspots(
        stages=largest(footprint.stages),
        processes=tuple(process for process, _ in chosen),
        process_stages=tuple(stage for _, stage in chosen),
    )
