"""Everything that a sector plugin may import from the core.

A plugin needs few of these names. Start with the ones below, and ask `help()` about each.

Declare a standard:  hookimpl Standard Rule Stage Boundary Allocation
Declare its tables:  Table column Activity Flow Output Settings
                     TextCell NumberCell ChoiceCell QuantityCell RateCell
Speak to the user:   Translations Text percent StudyError
Write formulas:      Study Library Ledger Quantity Factor Step Inventory Line
Check the result:    Footprint Review Finding Assessment Examined
Add to the report:   ReportRequest Document Section Paragraph Grid place_section

The manual's page "Writing a sector" puts them to work, and "Public names" lists all the others.
"""

from cfp.base.deprecation import warn_renamed
from cfp.base.reexports import import_reexport, names_in

# Each name is imported when it is first used, so that a plugin loads only what it needs.
# Type checkers and editors read sector.pyi in place of this file.
_HOMES = {
    "base.caching": ("cache_per_object",),
    "base.figures": ("figure", "formula_figure", "percent"),
    "base.names": ("name_key",),
    "base.problems": ("Finding", "Level", "Place", "Problem", "StudyError"),
    "base.text": ("Language", "Phrase", "Text", "first_few", "joined"),
    "base.translations": ("Translations",),
    "base.vocabulary": ("Guess", "Hint", "Term", "TermChoice", "Vocabulary"),
    "builtin.iso14067.checks.hotspots": ("largest",),
    "builtin.iso14067.checks.intake": ("Amount", "Intake", "intakes"),
    "builtin.iso14067.checks.norms": ("Norms", "Range", "sorted_out"),
    "builtin.iso14067.checks.required_inputs": ("Need",),
    "builtin.iso14067.checks.row_types": ("Types",),
    "builtin.iso14067.checks.scoring": ("Datum", "Scoring"),
    "builtin.iso14067.checks.sector_rules": (
        "listed_mass",
        "physical_first",
        "recycled_burden_findings",
    ),
    "builtin.iso14067.checks.verdict_evidence": ("quote_cell",),
    "builtin.iso14067.checks.weighted_scores": ("FactorScores", "WeightedScore", "weighted_score"),
    "builtin.iso14067.formula_terms": ("process_terms", "terms"),
    "builtin.iso14067.inventory.direct": ("gases_of",),
    "builtin.iso14067.inventory.flow_rows": ("named_output", "plain_name"),
    "builtin.iso14067.inventory.fuels": ("fuel_bridges", "fuel_of"),
    "builtin.iso14067.inventory.heat": ("heat_bridges",),
    "builtin.iso14067.inventory.ledger": ("Ledger",),
    "builtin.iso14067.report.formatting": ("setting_facts",),
    "builtin.iso14067.report.full_report": (
        "full_report",
        "place_section",
        "report_chapter",
        "report_section",
    ),
    "builtin.iso14067.report.status_notices": ("status_notices",),
    "builtin.iso14067.settlement.settle": ("settle", "settled_study"),
    "builtin.iso14067.settlement.settled_values": ("Settlement", "Use"),
    "builtin.iso14067.specifications": ("CodeTable", "sides_in_metres", "with_specified_bills"),
    "builtin.iso14067.tables.bills": ("Bill", "Dose", "Ingredient"),
    "builtin.iso14067.tables.flows": ("Flow",),
    "builtin.iso14067.tables.transport": ("Transport",),
    "builtin.iso14067.tables.treatment": ("Wastewater",),
    "builtin.library.data_files": ("read_data",),
    "builtin.library.gwp": ("ipcc_characterization",),
    "model.balance": ("Balance", "BalanceItem", "BalanceKind"),
    "model.carry_over": ("CarryOver",),
    "model.cells": (
        "Cell",
        "ChoiceCell",
        "FactorCell",
        "FlagCell",
        "NumberCell",
        "QuantityCell",
        "RateCell",
        "TextCell",
        "UnitCell",
    ),
    "model.checklist": ("Assessment", "Compared", "Examined", "Quoted", "Verdict"),
    "model.choices": ("Kind",),
    "model.columns": ("Row", "Table", "column"),
    "model.contributions": ("Contribution", "Transfer"),
    "model.document": (
        "BarChart",
        "Block",
        "Branch",
        "Bullets",
        "Diagram",
        "DiagramProcess",
        "DiagramStage",
        "Document",
        "Drilldown",
        "Facts",
        "Grid",
        "Histogram",
        "Paragraph",
        "Picture",
        "ReportRequest",
        "Sankey",
        "Section",
        "ToComplete",
        "Tornado",
        "Value",
        "Waterfall",
    ),
    "model.factor": ("Coverage", "Factor", "Provenance", "Rival", "Spread", "Tier"),
    "model.footprint": ("Footprint", "StageState"),
    "model.formats": ("Edition",),
    "model.inventory": ("Category", "Inventory", "Line", "Link"),
    "model.library": ("Library",),
    "model.library_entries": ("Entry", "Fuel", "Parameter"),
    "model.method": ("Allocation", "Boundary", "Characterization", "CutOff", "GwpTable"),
    "model.netting": ("Deduction", "Netting"),
    "model.period": ("Period",),
    "model.readiness": ("Counts", "OpenPoint", "Readiness", "ReadinessStatus"),
    "model.review": ("Breakdown", "Hotspots", "Part", "Quality", "Review"),
    "model.roles": ("Role",),
    "model.shares": ("Draw", "Share"),
    "model.stages": ("IsoStage", "Stage", "iso_stage", "stage_label"),
    "model.standard": ("Rule", "Standard"),
    "model.study": ("Study",),
    "model.supplement": ("Supplement", "WorkbookRow"),
    "model.supplier_statement": ("Supplied",),
    "model.tables.activity": ("Activity",),
    "model.tables.declarations": ("Excluded",),
    "model.tables.outputs": ("Output",),
    "model.tables.settings": ("Settings",),
    "plugins.hookspecs": ("hookimpl",),
    "units.conversion": ("Step", "UnitBridge", "amount_in_unit"),
    "units.quantity": ("GasQuantity", "GasUnit", "Quantity"),
    "units.registry": ("Unit",),
}
_RENAMED = {
    "Bridge": "UnitBridge",
    "Catalogue": "Translations",
    "fold": "name_key",
    "previous_life": "recycled_burden_findings",
    "short": "formula_figure",
    "stated": "setting_facts",
}

# A released plugin may get the old names by `import *`.
__all__ = [*names_in(_HOMES), *_RENAMED]


def __getattr__(name: str) -> object:
    if name not in _RENAMED:
        return import_reexport(__name__, _HOMES, name)
    warn_renamed(f"cfp.sector.{name}", f"cfp.sector.{_RENAMED[name]}")
    return import_reexport(__name__, _HOMES, _RENAMED[name])


def __dir__() -> list[str]:
    return sorted({*globals(), *names_in(_HOMES)})
