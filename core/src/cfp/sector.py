"""Everything that a sector plugin may import from the core."""

from cfp.base.catalogue import Catalogue
from cfp.base.figures import figure, percent, short
from cfp.base.names import fold
from cfp.base.problems import Finding, Problem, StudyError
from cfp.base.text import Phrase, Text, joined
from cfp.iso14067.checks.hotspots import largest
from cfp.iso14067.checks.quality import weighted_score
from cfp.iso14067.checks.sector_rules import listed_mass, physical_first, previous_life
from cfp.iso14067.inventory.flow_rows import plain_name
from cfp.iso14067.inventory.ledger import Ledger
from cfp.iso14067.report.parts import full_report, report_chapter, report_section
from cfp.iso14067.report.shown import stated
from cfp.iso14067.terms import process_terms, terms
from cfp.library.data_files import read_data
from cfp.library.gwp import ipcc_characterization
from cfp.library.library import Library
from cfp.model.cells import (
    ChoiceCell,
    FactorCell,
    FlagCell,
    NumberCell,
    QuantityCell,
    RateCell,
    TextCell,
    UnitCell,
)
from cfp.model.choices import stage_label
from cfp.model.columns import Row, Table, column
from cfp.model.document import (
    Block,
    Bullets,
    Document,
    Facts,
    Grid,
    Paragraph,
    ReportRequest,
    Section,
    ToComplete,
)
from cfp.model.factor import Factor
from cfp.model.footprint import Breakdown, Contribution, Footprint, Hotspots, Part, Quality, Review
from cfp.model.inventory import Inventory, Line
from cfp.model.method import Allocation, Boundary, Characterization, CutOff
from cfp.model.standard import Rule, Standard
from cfp.model.study import Study
from cfp.model.tables.activity import Activity
from cfp.model.tables.declarations import Excluded
from cfp.model.tables.flows import Flow, Transport
from cfp.model.tables.outputs import Output
from cfp.model.tables.settings import Settings
from cfp.model.tables.treatment import Wastewater
from cfp.plugins.hookspecs import hookimpl
from cfp.units.conversion import Bridge, Step
from cfp.units.quantity import GasQuantity, Quantity
from cfp.units.registry import Unit

__all__ = [
    "Activity",
    "Allocation",
    "Block",
    "Boundary",
    "Breakdown",
    "Bridge",
    "Bullets",
    "Catalogue",
    "Characterization",
    "ChoiceCell",
    "Contribution",
    "CutOff",
    "Document",
    "Excluded",
    "Factor",
    "FactorCell",
    "Facts",
    "Finding",
    "FlagCell",
    "Flow",
    "Footprint",
    "GasQuantity",
    "Grid",
    "Hotspots",
    "Inventory",
    "Ledger",
    "Library",
    "Line",
    "NumberCell",
    "Output",
    "Paragraph",
    "Part",
    "Phrase",
    "Problem",
    "Quality",
    "Quantity",
    "QuantityCell",
    "RateCell",
    "ReportRequest",
    "Review",
    "Row",
    "Rule",
    "Section",
    "Settings",
    "Standard",
    "Step",
    "Study",
    "StudyError",
    "Table",
    "Text",
    "TextCell",
    "ToComplete",
    "Transport",
    "Unit",
    "UnitCell",
    "Wastewater",
    "column",
    "figure",
    "fold",
    "full_report",
    "hookimpl",
    "ipcc_characterization",
    "joined",
    "largest",
    "listed_mass",
    "percent",
    "physical_first",
    "plain_name",
    "previous_life",
    "process_terms",
    "read_data",
    "report_chapter",
    "report_section",
    "short",
    "stage_label",
    "stated",
    "terms",
    "weighted_score",
]
