"""Product carbon footprints under ISO 14067 and sector standards.

    import cfp
    footprint = cfp.calculate(cfp.load("plant.xlsx"))

The public names are these. Plugins also have `cfp.sector`, `cfp.extension` and `cfp.testing`.
"""

import importlib
from typing import TYPE_CHECKING

from cfp.model import notebook_display as _viewable

# Each name is imported when it is first used, so that a command loads only what it needs.
_MODULES = {
    "api.calculating": ("AllFootprints", "calculate", "calculate_all", "to_json"),
    "api.exporting": ("export",),
    "api.other_standards": ("under_standard",),
    "base.problems": ("Finding", "Problem", "StudyError"),
    "builtin.analysis.api": ("compare", "sensitivity", "uncertainty", "write_comparison"),
    "builtin.analysis.comparison_result": (
        "Change",
        "Comparison",
        "PairedDraws",
        "Split",
    ),
    "builtin.analysis.comparability": ("Condition",),
    "builtin.analysis.what_if": ("with_amount", "with_cells", "with_factor", "with_settings"),
    "builtin.supplier_forms.api": ("SupplierAnswer", "ask", "read_supplier_form"),
    "builtin.supplier_forms.material_factors": ("MaterialChoice", "MaterialOption"),
    "builtin.catalogue.api": (
        "list_products",
        "write_declarations",
        "write_family_report",
        "write_products",
    ),
    "builtin.catalogue.declarations": ("Declared",),
    "builtin.catalogue.listing": ("ProductSummary",),
    "builtin.iso14067.measures.savings": ("measures",),
    "builtin.iso14067.measures.result": ("Measure", "Measures"),
    "builtin.matching.api": ("draft", "match"),
    "builtin.pact.api": ("to_pact",),
    "builtin.reporting.api": ("write_report",),
    "builtin.studies.api": ("build", "load"),
    "builtin.studies.saving": ("new", "save"),
    "model.analysis": ("Alternative", "Driver", "Sensitivity", "Swing", "Uncertainty"),
    "model.footprint": ("Footprint",),
    "model.study": ("Study",),
}

if TYPE_CHECKING:
    from cfp.api.calculating import AllFootprints, calculate, calculate_all, to_json
    from cfp.api.exporting import export
    from cfp.api.other_standards import under_standard
    from cfp.base.problems import Finding, Problem, StudyError
    from cfp.builtin.analysis.api import compare, sensitivity, uncertainty, write_comparison
    from cfp.builtin.analysis.comparability import Condition
    from cfp.builtin.analysis.comparison_result import (
        Change,
        Comparison,
        PairedDraws,
        Split,
    )
    from cfp.builtin.analysis.what_if import with_amount, with_cells, with_factor, with_settings
    from cfp.builtin.catalogue.api import (
        list_products,
        write_declarations,
        write_family_report,
        write_products,
    )
    from cfp.builtin.catalogue.declarations import Declared
    from cfp.builtin.catalogue.listing import ProductSummary
    from cfp.builtin.iso14067.measures.result import Measure, Measures
    from cfp.builtin.iso14067.measures.savings import measures
    from cfp.builtin.matching.api import draft, match
    from cfp.builtin.pact.api import to_pact
    from cfp.builtin.reporting.api import write_report
    from cfp.builtin.studies.api import build, load
    from cfp.builtin.studies.saving import new, save
    from cfp.builtin.supplier_forms.api import SupplierAnswer, ask, read_supplier_form
    from cfp.builtin.supplier_forms.material_factors import MaterialChoice, MaterialOption
    from cfp.model.analysis import Alternative, Driver, Sensitivity, Swing, Uncertainty
    from cfp.model.footprint import Footprint
    from cfp.model.study import Study
else:

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return importlib.import_module("cfp.plugins.entry_points").core_version()
        for module, names in _MODULES.items():
            if name in names:
                return getattr(importlib.import_module(f"cfp.{module}"), name)
        raise AttributeError(f"module 'cfp' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__


def _view(kind: str, *arguments: object) -> object:
    from cfp.plugins.extensions import view

    return view(kind, *arguments)


# The values lie below the hooks, so they cannot ask an extension for a view themselves.
_viewable.take_views_from(_view)

__all__ = [
    "AllFootprints",
    "Alternative",
    "Change",
    "Comparison",
    "Condition",
    "Declared",
    "Driver",
    "Finding",
    "Footprint",
    "MaterialChoice",
    "MaterialOption",
    "Measure",
    "Measures",
    "PairedDraws",
    "Problem",
    "ProductSummary",
    "Sensitivity",
    "Split",
    "Study",
    "StudyError",
    "SupplierAnswer",
    "Swing",
    "Uncertainty",
    "ask",
    "build",
    "calculate",
    "calculate_all",
    "compare",
    "draft",
    "export",
    "list_products",
    "load",
    "match",
    "measures",
    "new",
    "read_supplier_form",
    "save",
    "sensitivity",
    "to_json",
    "to_pact",
    "uncertainty",
    "under_standard",
    "with_amount",
    "with_cells",
    "with_factor",
    "with_settings",
    "write_comparison",
    "write_declarations",
    "write_family_report",
    "write_products",
    "write_report",
]
