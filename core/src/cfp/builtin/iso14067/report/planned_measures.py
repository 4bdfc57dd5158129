"""The measures that the study itself proposes."""

from typing import Any

from cfp.base.caching import per_object
from cfp.builtin.iso14067.measures.result import Measures
from cfp.builtin.iso14067.tables.measures import MeasureRow
from cfp.engine.system import prepare
from cfp.model.document import ReportRequest
from cfp.model.footprint import Footprint


def planned_measures(request: ReportRequest) -> Measures | None:
    """None where the study has no table of measures."""
    study, footprint = request.study, request.footprint
    if study is None or not study.rows(MeasureRow):
        return None
    if not (kept := _kept(footprint)):
        from cfp.builtin.iso14067.measures.savings import assess_measures

        found = assess_measures(study, prepare(study), footprint)
        kept.update(ranked=found.ranked, total=found.total)
    return Measures(footprint=footprint, **kept)


@per_object
def _kept(footprint: Footprint) -> dict[str, Any]:
    """Room for the fields of its `Measures`. The whole would keep the footprint alive for ever."""
    return {}
