"""The hotspots of clause 6.3.3."""

import collections

from cfp.sector import Footprint, Hotspots, largest


def find_hotspots(footprint: Footprint) -> Hotspots:
    """The largest stages and processes, until they reach 80 %.

    A process that is in two stages counts as two.
    """
    by_process_and_stage: dict[tuple[str, str], float] = collections.defaultdict(float)
    for part in footprint.lines:
        by_process_and_stage[part.process, part.stage] += part.value
    hotspots = largest(by_process_and_stage)
    return Hotspots(
        stages=largest(footprint.stages),
        processes=tuple(process for process, _ in hotspots),
        process_stages=tuple(stage for _, stage in hotspots),
    )
