"""The measures that the study itself proposes."""

from typing import Any

from cfp.base.caching import cache_per_object
from cfp.builtin.iso14067.measures.result import Measures
from cfp.builtin.iso14067.tables.measures import MeasureRow
from cfp.engine.system import prepare
from cfp.model.document import ReportRequest
from cfp.model.footprint import Footprint


def planned_measures(request: ReportRequest) -> Measures | None:
    """The study's measures with their savings, or None where it has no table of measures."""
    study = request.study
    footprint = request.footprint
    if study is None or not study.rows(MeasureRow):
        return None
    fields = _remembered_fields(footprint)
    if not fields:
        from cfp.builtin.iso14067.measures.savings import assess_measures

        measures = assess_measures(study, prepare(study), footprint)
        fields.update(ranked=measures.ranked, total=measures.total)
    return Measures(footprint=footprint, **fields)


@cache_per_object
def _remembered_fields(footprint: Footprint) -> dict[str, Any]:
    """Room for the fields of its `Measures`. The whole would keep the footprint alive for ever."""
    return {}
