"""What this built-in offers."""

from collections.abc import Iterator

from cfp.plugins.extension_types import ExportFormat, lazy
from cfp.plugins.hookspecs import hookimpl


@hookimpl
def cfp_register_export_formats() -> Iterator[ExportFormat]:
    yield ExportFormat(
        suffixes=(".xlsx",),
        write=lazy("cfp.builtin.calculation_workbook.workbook:export_workbook"),
        for_verifiers=True,
    )
