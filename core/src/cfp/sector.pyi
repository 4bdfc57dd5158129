# What type checkers and editors see of sector.py. A test holds the two to the same names.

from cfp.base.caching import cache_per_object
from cfp.base.figures import figure, formula_figure, percent
from cfp.base.names import name_key
from cfp.base.problems import Finding, Level, Place, Problem, StudyError
from cfp.base.text import Language, Phrase, Text, first_few, joined
from cfp.base.translations import Translations
from cfp.base.vocabulary import Guess, Hint, Term, TermChoice, Vocabulary
from cfp.builtin.iso14067.checks.hotspots import largest
from cfp.builtin.iso14067.checks.intake import Amount, Intake, intakes
from cfp.builtin.iso14067.checks.norms import Norms, Range, sorted_out
from cfp.builtin.iso14067.checks.required_inputs import Need
from cfp.builtin.iso14067.checks.row_types import Types
from cfp.builtin.iso14067.checks.scoring import Datum, Scoring
from cfp.builtin.iso14067.checks.sector_rules import (
    listed_mass,
    physical_first,
    recycled_burden_findings,
)
from cfp.builtin.iso14067.checks.verdict_evidence import quote_cell
from cfp.builtin.iso14067.checks.weighted_scores import FactorScores, WeightedScore, weighted_score
from cfp.builtin.iso14067.formula_terms import process_terms, terms
from cfp.builtin.iso14067.inventory.direct import gases_of
from cfp.builtin.iso14067.inventory.flow_rows import named_output, plain_name
from cfp.builtin.iso14067.inventory.fuels import fuel_bridges, fuel_of
from cfp.builtin.iso14067.inventory.heat import heat_bridges
from cfp.builtin.iso14067.inventory.ledger import Ledger
from cfp.builtin.iso14067.report.formatting import setting_facts
from cfp.builtin.iso14067.report.full_report import (
    full_report,
    place_section,
    report_chapter,
    report_section,
)
from cfp.builtin.iso14067.report.status_notices import status_notices
from cfp.builtin.iso14067.settlement.settle import settle, settled_study
from cfp.builtin.iso14067.settlement.settled_values import Settlement, Use
from cfp.builtin.iso14067.specifications import CodeTable, sides_in_metres, with_specified_bills
from cfp.builtin.iso14067.tables.bills import Bill, Dose, Ingredient
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.transport import Transport
from cfp.builtin.iso14067.tables.treatment import Wastewater
from cfp.builtin.library.data_files import read_data
from cfp.builtin.library.gwp import ipcc_characterization
from cfp.model.balance import Balance, BalanceItem, BalanceKind
from cfp.model.carry_over import CarryOver
from cfp.model.cells import (
    Cell,
    ChoiceCell,
    FactorCell,
    FlagCell,
    NumberCell,
    QuantityCell,
    RateCell,
    TextCell,
    UnitCell,
)
from cfp.model.checklist import Assessment, Compared, Examined, Quoted, Verdict
from cfp.model.choices import Kind
from cfp.model.columns import Row, Table, column
from cfp.model.contributions import Contribution, Transfer
from cfp.model.document import (
    BarChart,
    Block,
    Branch,
    Bullets,
    Diagram,
    DiagramProcess,
    DiagramStage,
    Document,
    Drilldown,
    Facts,
    Grid,
    Histogram,
    Paragraph,
    Picture,
    ReportRequest,
    Sankey,
    Section,
    ToComplete,
    Tornado,
    Value,
    Waterfall,
)
from cfp.model.factor import Coverage, Factor, Provenance, Rival, Spread, Tier
from cfp.model.footprint import Footprint, StageState
from cfp.model.formats import Edition
from cfp.model.inventory import Category, Inventory, Line, Link
from cfp.model.library import Library
from cfp.model.library_entries import Entry, Fuel, Parameter
from cfp.model.method import Allocation, Boundary, Characterization, CutOff, GwpTable
from cfp.model.netting import Deduction, Netting
from cfp.model.period import Period
from cfp.model.readiness import Counts, OpenPoint, Readiness, ReadinessStatus
from cfp.model.review import Breakdown, Hotspots, Part, Quality, Review
from cfp.model.roles import Role
from cfp.model.shares import Draw, Share
from cfp.model.stages import IsoStage, Stage, iso_stage, stage_label
from cfp.model.standard import Rule, Standard
from cfp.model.study import Study
from cfp.model.supplement import Supplement, WorkbookRow
from cfp.model.supplier_statement import Supplied
from cfp.model.tables.activity import Activity
from cfp.model.tables.declarations import Excluded
from cfp.model.tables.outputs import Output
from cfp.model.tables.settings import Settings
from cfp.plugins.hookspecs import hookimpl
from cfp.units.conversion import Step, UnitBridge, amount_in_unit
from cfp.units.quantity import GasQuantity, GasUnit, Quantity
from cfp.units.registry import Unit

# Old names
Bridge = UnitBridge
Catalogue = Translations
fold = name_key
previous_life = recycled_burden_findings
short = formula_figure
stated = setting_facts

__all__ = [
    "Activity",
    "Allocation",
    "Amount",
    "Assessment",
    "Balance",
    "BalanceItem",
    "BalanceKind",
    "BarChart",
    "Bill",
    "Block",
    "Boundary",
    "Branch",
    "Breakdown",
    "Bridge",
    "Bullets",
    "CarryOver",
    "Catalogue",
    "Category",
    "Cell",
    "Characterization",
    "ChoiceCell",
    "CodeTable",
    "Compared",
    "Contribution",
    "Counts",
    "Coverage",
    "CutOff",
    "Datum",
    "Deduction",
    "Diagram",
    "DiagramProcess",
    "DiagramStage",
    "Document",
    "Dose",
    "Draw",
    "Drilldown",
    "Edition",
    "Entry",
    "Examined",
    "Excluded",
    "Factor",
    "FactorCell",
    "FactorScores",
    "Facts",
    "Finding",
    "FlagCell",
    "Flow",
    "Footprint",
    "Fuel",
    "GasQuantity",
    "GasUnit",
    "Grid",
    "Guess",
    "GwpTable",
    "Hint",
    "Histogram",
    "Hotspots",
    "Ingredient",
    "Intake",
    "Inventory",
    "IsoStage",
    "Kind",
    "Language",
    "Ledger",
    "Level",
    "Library",
    "Line",
    "Link",
    "Need",
    "Netting",
    "Norms",
    "NumberCell",
    "OpenPoint",
    "Output",
    "Paragraph",
    "Parameter",
    "Part",
    "Period",
    "Phrase",
    "Picture",
    "Place",
    "Problem",
    "Provenance",
    "Quality",
    "Quantity",
    "QuantityCell",
    "Quoted",
    "Range",
    "RateCell",
    "Readiness",
    "ReadinessStatus",
    "ReportRequest",
    "Review",
    "Rival",
    "Role",
    "Row",
    "Rule",
    "Sankey",
    "Scoring",
    "Section",
    "Settings",
    "Settlement",
    "Share",
    "Spread",
    "Stage",
    "StageState",
    "Standard",
    "Step",
    "Study",
    "StudyError",
    "Supplement",
    "Supplied",
    "Table",
    "Term",
    "TermChoice",
    "Text",
    "TextCell",
    "Tier",
    "ToComplete",
    "Tornado",
    "Transfer",
    "Translations",
    "Transport",
    "Types",
    "Unit",
    "UnitBridge",
    "UnitCell",
    "Use",
    "Value",
    "Verdict",
    "Vocabulary",
    "Wastewater",
    "Waterfall",
    "WeightedScore",
    "WorkbookRow",
    "amount_in_unit",
    "cache_per_object",
    "column",
    "figure",
    "first_few",
    "fold",
    "formula_figure",
    "fuel_bridges",
    "fuel_of",
    "full_report",
    "gases_of",
    "heat_bridges",
    "hookimpl",
    "intakes",
    "ipcc_characterization",
    "iso_stage",
    "joined",
    "largest",
    "listed_mass",
    "name_key",
    "named_output",
    "percent",
    "physical_first",
    "place_section",
    "plain_name",
    "previous_life",
    "process_terms",
    "quote_cell",
    "read_data",
    "recycled_burden_findings",
    "report_chapter",
    "report_section",
    "setting_facts",
    "settle",
    "settled_study",
    "short",
    "sides_in_metres",
    "sorted_out",
    "stage_label",
    "stated",
    "status_notices",
    "terms",
    "weighted_score",
    "with_specified_bills",
]
