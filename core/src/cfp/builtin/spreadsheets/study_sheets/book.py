"""A study as sheets: those of a workbook, or the CSV files of a folder."""

import contextlib
import functools
from collections.abc import Iterable, Sequence

import attrs

from cfp.base.names import name_key, resembling
from cfp.base.problems import Place, StudyError
from cfp.base.text import first_few
from cfp.base.translations import suggestion, words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.spreadsheets.formats.sheet import Sheet, Tab
from cfp.builtin.spreadsheets.study_sheets.columns import find_header
from cfp.builtin.spreadsheets.study_sheets.release_1_0 import (
    format_of_factor_file,
    settings_show_release_1_1,
    shows_release_1_1,
)
from cfp.builtin.spreadsheets.study_sheets.settings import sheet_settings
from cfp.builtin.spreadsheets.study_sheets.table import sheet_records
from cfp.builtin.studies.name_lookup import names_table, standard_in_format, table_names
from cfp.model.columns import Row, columns_of, in_format
from cfp.model.formats import FORMAT, FORMAT_1_AS_FIRST_RELEASED, FORMAT_1_EXTENDED
from cfp.model.raw import RawStudy, Reading, Record
from cfp.model.standard import Standard
from cfp.model.tables.factors import FactorRow
from cfp.model.tables.settings import Settings
from cfp.plugins.uninstalled_cells import package_hint
from cfp.units.numbers import tidy

_FOR_PEOPLE = vocabulary.term("sheets.instructions_title")
_NUMBERING = vocabulary.term("sheets.numbering")
_TELLING_COLUMNS = 4


def book_study(tabs: Sequence[Tab], file: str, reading: Reading) -> RawStudy:
    tabs = [_read_once(tab) for tab in tabs]
    own = _tab_of(Settings, tabs)
    if own is None or (len(tabs) == 1 and own.at.file == file and file.lower().endswith(".csv")):
        key = "sheets.lone_csv" if file.lower().endswith(".csv") else "sheets.no_study"
        raise words.refusal(key, Place(file), found=first_few([t.title for t in tabs] or "—", 12))
    standard, settings = sheet_settings(own.read(), reading)
    tables: dict[str, Sequence[Record]] = {}
    as_written = standard_in_format(standard, _format_of(standard.tables, tabs, reading))
    for row_class in as_written.tables:
        try:
            if not issubclass(row_class, Settings) and (tab := _tab_of(row_class, tabs)):
                tables[row_class.table.name] = _records(row_class, tab, reading)
        except StudyError as error:
            reading.refuse(error, Place(file))
            reading.unread.add(row_class.table.name)
    filled = {"study", *reading.unread, *(name for name, records in tables.items() if records)}
    for tab in _of_data(tabs):
        if any(_is_named(tab, row_class) for row_class in as_written.tables):
            continue
        if newer := next((rows for rows in standard.tables if _is_named(tab, rows)), None):
            key = "formats.newer_name" if newer.table.since == FORMAT else "formats.own_sheet"
            reading.warn(key, tab.at, name=tab.title)
        else:
            _report_unknown(tab, as_written, filled, reading)
    return RawStudy(standard, settings, tables)


def lone_table(
    row_class: type[Row], tabs: Sequence[Tab], file: str, reading: Reading
) -> list[Record]:
    """One table from a file of its own: the sheet with its name, or else the only sheet."""
    tab = tabs[0] if len(tabs) == 1 else _tab_of(row_class, tabs)
    if tab is None:
        used = [tab for tab in _of_data(tabs) if not tab.hidden and tab.read().rows]
        if len(used) != 1:
            raise words.refusal("sheets.which_sheet", Place(file), table=row_class.table.title)
        tab = used[0]
    tab = _read_once(tab)
    format: float = reading.format
    if format == 1 and _shows_release_1_1(row_class, tab):
        format = FORMAT_1_EXTENDED
    elif format > 1 and issubclass(row_class, FactorRow):
        # Such a file serves many studies and states no format, so it may be older than this one.
        format = format_of_factor_file(row_class, tab.read())
    return list(_records(in_format(row_class, format), tab, reading))


def _read_once(tab: Tab) -> Tab:
    return attrs.evolve(tab, raw=functools.cache(tab.raw))


def _format_of(tables: Sequence[type[Row]], tabs: Sequence[Tab], reading: Reading) -> float:
    """The format whose names these sheets have. Format 1 has those of either of two releases."""
    if reading.format > 1:
        return reading.format
    for row_class in tables:
        if row_class.table.since > FORMAT_1_EXTENDED:
            continue
        named = [tab for tab in _of_data(tabs) if _is_named(tab, row_class)]
        if any(_shows_release_1_1(row_class, tab) for tab in named):
            return FORMAT_1_EXTENDED
    return FORMAT_1_AS_FIRST_RELEASED


def _shows_release_1_1(row_class: type[Row], tab: Tab) -> bool:
    shows = settings_show_release_1_1 if issubclass(row_class, Settings) else shows_release_1_1
    # A sheet that cannot be read is reported when its turn comes.
    with contextlib.suppress(StudyError):
        return shows(in_format(row_class, FORMAT_1_EXTENDED), tab.read())
    return False


def _records(row_class: type[Row], tab: Tab, reading: Reading) -> Sequence[Record]:
    records = sheet_records(row_class, tab.read(), reading)
    if records and tab.hidden:
        reading.warn("sheets.hidden_sheet", tab.at)
    return records


def _of_data(tabs: Iterable[Tab]) -> list[Tab]:
    return [
        t for t in tabs if not t.title.startswith("_") and not _FOR_PEOPLE.whole(name_key(t.title))
    ]


def _is_named(tab: Tab, row_class: type[Row]) -> bool:
    return any(
        names_table(row_class, title)
        for title in (tab.title, _NUMBERING.removed_from(tidy(tab.title)))
    )


def _tab_of(row_class: type[Row], tabs: Iterable[Tab]) -> Tab | None:
    named = [tab for tab in _of_data(tabs) if _is_named(tab, row_class)]
    if len(named) > 1:
        raise words.refusal("sheets.sheet_twice", named[1].at, first=named[0].at)
    return named[0] if named else None


def _report_unknown(tab: Tab, standard: Standard, filled: set[str], reading: Reading) -> None:
    """A warning; but an error where the sheet looks like a table that the study otherwise lacks."""
    try:
        sheet = tab.read()
    except StudyError:
        meant = None
    else:
        if not sheet.rows:
            return
        meant = _resembled(sheet, tab.title, standard)
    if meant and meant.table.name not in filled:
        reading.problems.append(words.problem("sheets.misnamed", tab.at, table=meant.table.title))
    elif not tab.hidden:
        hint = package_hint(tab.title) or suggestion(tab.title, table_names(standard))
        reading.warn("sheets.unused_sheet", tab.at, hint=hint)


def _resembled(sheet: Sheet, title: str, standard: Standard) -> type[Row] | None:
    names = table_names(standard)
    by_title = {names[name] for name in resembling(title, names)}
    fits = []
    for row_class in standard.tables:
        header_row, named = find_header(row_class, sheet)
        required = {name for name, column in columns_of(row_class).items() if column.required}
        enough = 2 if row_class in by_title else max(_TELLING_COLUMNS, len(required))
        if len(named) >= enough and len(required - named) < 2 and header_row < max(sheet.rows):
            fits.append((required <= named, len(named), row_class in by_title, row_class))
    return max(fits, key=lambda fit: fit[:3])[3] if fits else None
