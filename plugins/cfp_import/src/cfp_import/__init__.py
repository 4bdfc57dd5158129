"""Turns a plant's own files and factor databases into cfp studies and factors.

import cfp_import
imported = cfp_import.import_files(["stores.xlsx"], standard="carton", period="2025")
"""

import importlib
from typing import TYPE_CHECKING

# Each name is imported when it is first used, so that registering the commands costs nothing.
_MODULES = {
    "ledgers.line_accounts": ("ColumnAccount", "ItemSum", "LineGroup", "TableAccount"),
    "ledgers.answers": ("Answer",),
    "ledgers.examples": ("example_files",),
    "ledgers.importing": ("Imported", "import_files"),
    "ledgers.interpreter.tallies": ("TotalCheck",),
    "ledgers.proof.status": ("Status",),
    "ledgers.recipes.choices": ("Choice", "Question"),
    "ledgers.recipes.edits": ("Edits",),
    "ledgers.recipes.mapping_file": ("read_mapping", "write_mapping"),
    "ledgers.recipes.recipe": ("Effect", "Holds", "Recipe", "Role"),
    "periods.carrying": ("carry_over", "lasting_choices"),
    "periods.changes": ("PeriodChanges", "ToFill", "left_to_fill", "period_changes"),
    "periods.newer_factors": ("NewerFactor",),
    "periods.rates": ("RateChange",),
}

if TYPE_CHECKING:
    from cfp_import.ledgers.answers import Answer
    from cfp_import.ledgers.examples import example_files
    from cfp_import.ledgers.importing import Imported, import_files
    from cfp_import.ledgers.interpreter.tallies import TotalCheck
    from cfp_import.ledgers.line_accounts import ColumnAccount, ItemSum, LineGroup, TableAccount
    from cfp_import.ledgers.proof.status import Status
    from cfp_import.ledgers.recipes.choices import Choice, Question
    from cfp_import.ledgers.recipes.edits import Edits
    from cfp_import.ledgers.recipes.mapping_file import read_mapping, write_mapping
    from cfp_import.ledgers.recipes.recipe import Effect, Holds, Recipe, Role
    from cfp_import.periods.carrying import carry_over, lasting_choices
    from cfp_import.periods.changes import PeriodChanges, ToFill, left_to_fill, period_changes
    from cfp_import.periods.newer_factors import NewerFactor
    from cfp_import.periods.rates import RateChange
else:

    def __getattr__(name: str) -> object:
        for module, names in _MODULES.items():
            if name in names:
                return getattr(importlib.import_module(f"cfp_import.{module}"), name)
        raise AttributeError(f"module 'cfp_import' has no attribute {name!r}")


__all__ = [
    "Answer",
    "Choice",
    "ColumnAccount",
    "Edits",
    "Effect",
    "Holds",
    "Imported",
    "ItemSum",
    "LineGroup",
    "NewerFactor",
    "PeriodChanges",
    "Question",
    "RateChange",
    "Recipe",
    "Role",
    "Status",
    "TableAccount",
    "ToFill",
    "TotalCheck",
    "carry_over",
    "example_files",
    "import_files",
    "lasting_choices",
    "left_to_fill",
    "period_changes",
    "read_mapping",
    "write_mapping",
]
