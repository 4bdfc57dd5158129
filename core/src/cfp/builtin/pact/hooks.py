"""What this built-in offers."""

from collections.abc import Iterator

from cfp.plugins.extension_types import ExportFormat, FactorReader, lazy
from cfp.plugins.hookspecs import hookimpl


@hookimpl
def cfp_register_factor_readers() -> Iterator[FactorReader]:
    yield FactorReader(
        suffixes=(".json",), read=lazy("cfp.builtin.pact.supplier_file:supplier_factors")
    )


@hookimpl
def cfp_register_export_formats() -> Iterator[ExportFormat]:
    yield ExportFormat(suffixes=(".json",), write=lazy("cfp.builtin.pact.api:pact_file"))
