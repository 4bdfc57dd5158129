"""What this built-in offers."""

from collections.abc import Iterator

from cfp.plugins.extension_types import StudyReader, StudyWriter, lazy
from cfp.plugins.hookspecs import hookimpl


@hookimpl
def cfp_register_study_readers() -> Iterator[StudyReader]:
    yield StudyReader(
        accepts=lazy("cfp.builtin.spreadsheets.reader:accepts"),
        read=lazy("cfp.builtin.spreadsheets.reader:read_study"),
        read_table=lazy("cfp.builtin.spreadsheets.reader:read_table"),
    )


@hookimpl
def cfp_register_study_writers() -> Iterator[StudyWriter]:
    yield StudyWriter(
        suffixes=(".xlsx",), write=lazy("cfp.builtin.spreadsheets.workbook:workbook_bytes")
    )
    yield StudyWriter(suffixes=("",), write=lazy("cfp.builtin.spreadsheets.csv_folder:csv_files"))
