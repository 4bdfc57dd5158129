"""Product carbon footprints under ISO 14067 and sector standards.

    import cfp
    footprint = cfp.calculate(cfp.load("plant.xlsx"))

The public names are these, those of `cfp.sector` (for plugins) and those of `cfp.testing`.
"""

from cfp.api.analysis import compare, sensitivity, uncertainty
from cfp.api.exchange import to_pact
from cfp.api.reports import write_report
from cfp.api.saving import new, save
from cfp.api.studies import build, calculate, calculate_all, load, to_json
from cfp.base.problems import Finding, Problem, StudyError
from cfp.model.analysis import Sensitivity, Uncertainty
from cfp.model.comparison import Comparison
from cfp.model.footprint import Footprint
from cfp.model.study import Study

__all__ = [
    "Comparison",
    "Finding",
    "Footprint",
    "Problem",
    "Sensitivity",
    "Study",
    "StudyError",
    "Uncertainty",
    "build",
    "calculate",
    "calculate_all",
    "compare",
    "load",
    "new",
    "save",
    "sensitivity",
    "to_json",
    "to_pact",
    "uncertainty",
    "write_report",
]
