"""What an extension may import from the core, beside `cfp` and `cfp.sector`."""

from cfp.base.reexports import import_reexport, names_in

# Each name is imported when it is first used, so that an extension loads only what it needs.
# Type checkers and editors read extension.pyi in place of this file.
_HOMES = {
    "api.standards": ("find_standard", "library_of", "standards"),
    "base.confinement": ("confined_to",),
    "base.files": ("write_file", "write_folder"),
    "base.text": ("render",),
    "builtin.matching.api": ("OpenRow", "open_rows"),
    "builtin.matching.factor_file": ("factor_file_content",),
    "builtin.matching.search": ("Candidate", "FactorSearch"),
    "builtin.spreadsheets.raw_sheets": ("RawSheet", "read_sheets"),
    "builtin.studies.factor_files": ("factor_reader_of",),
    "builtin.studies.relocation": ("with_files_moved",),
    "builtin.studies.saving": ("build_form", "new_form", "read_form", "write_form"),
    "cli.language": ("current_language",),
    "cli.output": ("show", "show_json", "tell"),
    "cli.progress": ("progress_bar",),
    "model.choice_notes": ("with_choices_noted",),
    "model.columns": ("Column", "columns_of"),
    "model.form": ("Form", "form_of"),
    "model.formats": ("NEWEST_EDITION",),
    "model.library_entries": ("FactorPack",),
    "model.next_period": ("carry_of",),
    "model.raw": ("Fault", "RawStudy", "Reading", "Record"),
    "model.tables.factors": ("FactorRow",),
    "model.tiers": ("SupplierAsk", "tier_label", "worth_asking"),
    "plugins.extension_types": (
        "Command",
        "ExportFormat",
        "ExportRequest",
        "FactorAdviser",
        "FactorReader",
        "ReportFormat",
        "StudyReader",
        "StudyWriter",
        "View",
        "lazy",
    ),
    "plugins.hookspecs": ("hookimpl",),
    "plugins.packs": ("factor_packs",),
    "units.gases": ("find_gas",),
    "units.numbers": ("parse_number",),
    "units.quantity": ("parse_gas_unit", "parse_quantity"),
    "units.registry": ("parse_unit",),
}

__all__ = names_in(_HOMES)


def __getattr__(name: str) -> object:
    return import_reexport(__name__, _HOMES, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
