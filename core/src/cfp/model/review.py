"""What a plugin makes of a footprint: its findings, its rating and its own views of the total."""

from collections.abc import Mapping

import attrs

from cfp.base.frozen import frozen
from cfp.base.problems import Finding
from cfp.base.text import Phrase
from cfp.model.checklist import Assessment
from cfp.model.supplement import Supplement


@frozen
class Hotspots:
    """The largest stages and processes of a footprint, until they reach 80 % of it.

    Attributes:
        stages: The stages' ids, largest first.
        processes: The processes' names, largest first.
        process_stages: The stage of each of `processes`, where the standard counts a process in
            two stages as two.
    """

    stages: tuple[str, ...]
    processes: tuple[str, ...]
    process_stages: tuple[str, ...] = ()


@frozen(kw_only=True)
class Quality:
    """A rating of a footprint's data, on the standard's own scale.

    Attributes:
        score: The rating of the whole footprint.
        grade: The standard's word for that score, such as "good".
        scale: How to read the score, such as "1 (best) to 5".
        stages: The score of each stage that has one.
        suggested: The share of the footprint whose scores cfp suggested, and the user has not
            confirmed.
        best_and_worst: The ends of the scale, for a page that has no room for `scale`.
    """

    score: float
    grade: Phrase
    scale: Phrase
    stages: Mapping[str, float] = attrs.field(factory=dict, hash=False)
    suggested: float = 0.0
    best_and_worst: tuple[float, float] | None = None


@frozen
class Part:
    """One term of a `Breakdown`.

    Attributes:
        key: Its name in the JSON result.
        label: Its name for a reader.
        value: In kgCO2e per declared unit.
        process: Blank, unless the breakdown has the same keys for each process.
    """

    key: str
    label: Phrase
    value: float
    process: str = ""


@frozen
class Breakdown:
    """A standard's own view of the result, such as the terms of one of its formulas.

    A plugin gives it in its `Review`. The function `terms` makes the parts from a footprint.

    Attributes:
        key: Its name under `breakdowns` in the JSON result.
        title: Its heading for a reader.
        parts: Its terms, in the order in which they are shown.
    """

    key: str
    title: Phrase
    parts: tuple[Part, ...]


@frozen(kw_only=True)
class Review:
    """What one plugin makes of a footprint: the answer of `cfp_check`.

    The core's review and the sector's are put together, and give the footprint its findings, its
    checklist and its verdict. Every field may be left out:

        @hookimpl
        def cfp_check(footprint):
            return Review(findings=tuple(my_findings(footprint)))

    Attributes:
        findings: What is wrong or worth a note. An error or a warning fails its rule.
        breakdowns: The standard's own views of the total.
        quality: The rating of the data. A sector's replaces the core's.
        hotspots: The largest stages and processes. A sector's replace the core's.
        unchecked: The ids of the rules for which this study gives nothing to check.
        assessments: What the checks that ran have shown. A rule without one is never taken as met.
        statable: The rules whose failure is only a limit to be stated. Any other that fails leaves
            the study not ready.
        advisory: The rules that no study can settle, so that leaving them unchecked is no limit.
        supplements: The standard's own results, each under its key in the JSON result.
    """

    findings: tuple[Finding, ...] = ()
    breakdowns: tuple[Breakdown, ...] = ()
    quality: Quality | None = None
    hotspots: Hotspots | None = None
    unchecked: tuple[str, ...] = ()
    assessments: tuple[Assessment, ...] = ()
    statable: frozenset[str] = frozenset()
    advisory: frozenset[str] = frozenset()
    supplements: Mapping[str, Supplement] = attrs.field(factory=dict, hash=False)
