"""The hooks of an extension: a plugin that adds factors, a kind of file or a command.

An extension is a module named by an entry point in the group `cfp.extensions`. It implements any
of these hooks. None takes an argument, and each returns or yields all that the extension offers:

    @hookimpl
    def cfp_register_report_formats():
        yield ReportFormat(suffixes=(".md",), render=render_markdown)

cfp asks the core's own extensions first, then the others by name, and stops at the first offer
that fits. So an extension is imported only when it may be needed, and installing one never takes
a suffix or a command away from the core.
"""

from collections.abc import Iterable

from cfp.model.library_entries import FactorPack
from cfp.plugins.extension_types import (
    Command,
    ExportFormat,
    FactorAdviser,
    FactorReader,
    ReportFormat,
    StudyReader,
    StudyWriter,
    View,
)
from cfp.plugins.hookspecs import hookspec


@hookspec
def cfp_register_factor_packs() -> Iterable[FactorPack] | None:
    """Offer published factors. Asked for by a search, and by a factor cell that names no other."""


@hookspec
def cfp_register_study_readers() -> Iterable[StudyReader] | None:
    """Offer to open a kind of file as a study. Asked whenever a study or a table is opened."""


@hookspec
def cfp_register_factor_readers() -> Iterable[FactorReader] | None:
    """Offer to read suppliers' files. Asked where a factor cell or `--factors` names a file."""


@hookspec
def cfp_register_factor_advisers() -> Iterable[FactorAdviser] | None:
    """Offer advice on a row that has no factor. Asked for such a refusal; all advice is shown."""


@hookspec
def cfp_register_study_writers() -> Iterable[StudyWriter] | None:
    """Offer to save a study in a kind of file. Asked when a study is written."""


@hookspec
def cfp_register_report_formats() -> Iterable[ReportFormat] | None:
    """Offer to render a report. Asked by `cfp report` and `cfp.write_report`."""


@hookspec
def cfp_register_export_formats() -> Iterable[ExportFormat] | None:
    """Offer to write a result for other programs. Asked by `cfp export` and `cfp report`."""


@hookspec
def cfp_register_views() -> Iterable[View] | None:
    """Offer a way to show results. Asked by `to_frame`, and when a notebook displays a result."""


@hookspec
def cfp_register_commands() -> Iterable[Command] | None:
    """Offer commands. Asked for the command that the user typed, and by `cfp --help`."""
