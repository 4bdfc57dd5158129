"""What this built-in offers."""

from collections.abc import Iterator

from cfp.plugins.extension_types import ReportFormat, lazy
from cfp.plugins.hookspecs import hookimpl


@hookimpl
def cfp_register_report_formats() -> Iterator[ReportFormat]:
    yield ReportFormat(suffixes=(".docx",), render=lazy("cfp.builtin.word.package:render_word"))
