"""Turns a plant's own files and factor databases into cfp studies and factors.

Start with `import_files`, which reads ledgers and writes nothing:

    imported = cfp_import.import_files(["stores.xlsx"], standard="carton", period="2025")

Its result has the study, an account of each table, and the questions that the files leave open.
Answer those with a `Choice` each, and import again. docs/importing.md explains the whole.
"""

import importlib
from typing import TYPE_CHECKING

# Each name is imported when it is first used, so that registering the commands costs nothing.
_MODULES = {
    "ledgers.examples": ("example_files",),
    "ledgers.importing": ("Imported", "import_files"),
    "ledgers.interpreter.tallies": ("TotalCheck",),
    "ledgers.line_accounts": ("LineGroup", "TableAccount"),
    "ledgers.recipes.choices": ("Choice", "Question"),
    "ledgers.recipes.mapping_file": ("read_mapping", "write_mapping"),
    "ledgers.recipes.options": ("ProofStatus",),
    "ledgers.recipes.recipe": ("LineEffect", "TableContents"),
    "ledgers.recipes.roles": ("ColumnRole",),
    "periods.carrying": ("carry_over", "lasting_choices"),
    "periods.changes": ("ToFill", "left_to_fill", "period_changes"),
}

if TYPE_CHECKING:
    from cfp_import.ledgers.examples import example_files
    from cfp_import.ledgers.importing import Imported, import_files
    from cfp_import.ledgers.interpreter.tallies import TotalCheck
    from cfp_import.ledgers.line_accounts import LineGroup, TableAccount
    from cfp_import.ledgers.recipes.choices import Choice, Question
    from cfp_import.ledgers.recipes.mapping_file import read_mapping, write_mapping
    from cfp_import.ledgers.recipes.options import ProofStatus
    from cfp_import.ledgers.recipes.recipe import LineEffect, TableContents
    from cfp_import.ledgers.recipes.roles import ColumnRole
    from cfp_import.periods.carrying import carry_over, lasting_choices
    from cfp_import.periods.changes import ToFill, left_to_fill, period_changes
else:

    def __getattr__(name: str) -> object:
        for module, names in _MODULES.items():
            if name in names:
                return getattr(importlib.import_module(f"cfp_import.{module}"), name)
        raise AttributeError(f"module 'cfp_import' has no attribute {name!r}")


__all__ = [
    "Choice",
    "ColumnRole",
    "Imported",
    "LineEffect",
    "LineGroup",
    "ProofStatus",
    "Question",
    "TableAccount",
    "TableContents",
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
