# What type checkers and editors see of extension.py. A test holds the two to the same names.

from cfp.api.standards import find_standard, library_of, standards
from cfp.base.confinement import confined_to
from cfp.base.files import write_file, write_folder
from cfp.base.text import render
from cfp.builtin.matching.api import OpenRow, open_rows
from cfp.builtin.matching.factor_file import factor_file_content
from cfp.builtin.matching.search import Candidate, FactorSearch
from cfp.builtin.spreadsheets.raw_sheets import RawSheet, read_sheets
from cfp.builtin.studies.factor_files import factor_reader_of
from cfp.builtin.studies.relocation import with_files_moved
from cfp.builtin.studies.saving import build_form, new_form, read_form, write_form
from cfp.cli.language import current_language
from cfp.cli.output import show, show_json, tell
from cfp.cli.progress import progress_bar
from cfp.model.choice_notes import with_choices_noted
from cfp.model.columns import Column, columns_of
from cfp.model.form import Form, form_of
from cfp.model.formats import NEWEST_EDITION
from cfp.model.library_entries import FactorPack
from cfp.model.next_period import carry_of
from cfp.model.raw import Fault, RawStudy, Reading, Record
from cfp.model.tables.factors import FactorRow
from cfp.model.tiers import SupplierAsk, tier_label, worth_asking
from cfp.plugins.extension_types import (
    Command,
    ExportFormat,
    ExportRequest,
    FactorAdviser,
    FactorReader,
    ReportFormat,
    StudyReader,
    StudyWriter,
    View,
    lazy,
)
from cfp.plugins.hookspecs import hookimpl
from cfp.plugins.packs import factor_packs
from cfp.units.gases import find_gas
from cfp.units.numbers import parse_number
from cfp.units.quantity import parse_gas_unit, parse_quantity
from cfp.units.registry import parse_unit

__all__ = [
    "NEWEST_EDITION",
    "Candidate",
    "Column",
    "Command",
    "ExportFormat",
    "ExportRequest",
    "FactorAdviser",
    "FactorPack",
    "FactorReader",
    "FactorRow",
    "FactorSearch",
    "Fault",
    "Form",
    "OpenRow",
    "RawSheet",
    "RawStudy",
    "Reading",
    "Record",
    "ReportFormat",
    "StudyReader",
    "StudyWriter",
    "SupplierAsk",
    "View",
    "build_form",
    "carry_of",
    "columns_of",
    "confined_to",
    "current_language",
    "factor_file_content",
    "factor_packs",
    "factor_reader_of",
    "find_gas",
    "find_standard",
    "form_of",
    "hookimpl",
    "lazy",
    "library_of",
    "new_form",
    "open_rows",
    "parse_gas_unit",
    "parse_number",
    "parse_quantity",
    "parse_unit",
    "progress_bar",
    "read_form",
    "read_sheets",
    "render",
    "show",
    "show_json",
    "standards",
    "tell",
    "tier_label",
    "with_choices_noted",
    "with_files_moved",
    "worth_asking",
    "write_file",
    "write_folder",
    "write_form",
]
