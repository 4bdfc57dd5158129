"""What this built-in offers."""

from collections.abc import Iterator

from cfp.plugins.extension_types import Command, FactorReader, lazy
from cfp.plugins.hookspecs import hookimpl


@hookimpl
def cfp_register_commands() -> Iterator[Command]:
    yield Command.in_module("ask", "cfp.builtin.supplier_forms.command")


@hookimpl
def cfp_register_factor_readers() -> Iterator[FactorReader]:
    yield FactorReader(
        suffixes=(".xlsx", ".xls", ".xlsm", ".xlsb", ".et", ".ods", ".csv"),
        read=lazy("cfp.builtin.supplier_forms.factors:form_factors"),
        accepts=lazy("cfp.builtin.supplier_forms.returned_form:is_supplier_form"),
    )
