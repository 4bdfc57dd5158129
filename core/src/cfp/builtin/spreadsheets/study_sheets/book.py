"""A study as sheets: those of a workbook, or the CSV files of a folder."""

import functools
from collections.abc import Iterable, Sequence
from typing import NamedTuple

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

_INSTRUCTIONS_TITLE = vocabulary.term("sheets.instructions_title")
_NUMBERING = vocabulary.term("sheets.numbering")
_MOST_TITLES_LISTED = 12
# How many of a table's columns a sheet must have to be taken for that table.
_TELLING_COLUMNS = 4
_TELLING_COLUMNS_UNDER_A_LIKE_TITLE = 2


def read_study_from_tabs(tabs: Sequence[Tab], file: str, reading: Reading) -> RawStudy:
    """Read the study's keys, and then each table that its standard declares."""
    tabs = [_read_once(tab) for tab in tabs]
    standard, settings = sheet_settings(_find_settings_tab(tabs, file).read(), reading)
    as_written = standard_in_format(standard, _find_format(standard.tables, tabs, reading))
    tables: dict[str, Sequence[Record]] = {}
    for row_class in as_written.tables:
        if issubclass(row_class, Settings):
            continue
        try:
            tab = _find_tab(row_class, tabs)
            if tab:
                tables[row_class.table.name] = _read_records(row_class, tab, reading)
        except StudyError as error:
            reading.refuse(error, Place(file))
            reading.unread.add(row_class.table.name)

    present = {"study", *reading.unread, *(name for name, records in tables.items() if records)}
    for tab in _data_tabs(tabs):
        if _find_table(tab, as_written.tables):
            continue
        newer = _find_table(tab, standard.tables)
        if newer:
            key = "formats.newer_name" if newer.table.since == FORMAT else "formats.own_sheet"
            reading.warn(key, tab.at, name=tab.title)
        else:
            _report_unknown(tab, as_written, present, reading)
    return RawStudy(standard, settings, tables)


def read_table_from_tabs(
    row_class: type[Row], tabs: Sequence[Tab], file: str, reading: Reading
) -> list[Record]:
    """Read one table from a file of its own: the sheet with its name, or else the only sheet."""
    tab = _read_once(_choose_tab(row_class, tabs, file))
    format: float = reading.format
    if format == 1 and _shows_release_1_1(row_class, tab):
        format = FORMAT_1_EXTENDED
    elif format > 1 and issubclass(row_class, FactorRow):
        # Such a file serves many studies and states no format, so it may be older than this one.
        format = format_of_factor_file(row_class, tab.read())
    return list(_read_records(in_format(row_class, format), tab, reading))


def _read_once(tab: Tab) -> Tab:
    return attrs.evolve(tab, raw=functools.cache(tab.raw))


def _find_settings_tab(tabs: Sequence[Tab], file: str) -> Tab:
    tab = _find_tab(Settings, tabs)
    is_csv = file.lower().endswith(".csv")
    if tab is None or (is_csv and len(tabs) == 1 and tab.at.file == file):
        key = "sheets.lone_csv" if is_csv else "sheets.no_study"
        titles = [other.title for other in tabs] or ["—"]
        raise words.refusal(key, Place(file), found=first_few(titles, _MOST_TITLES_LISTED))
    return tab


def _choose_tab(row_class: type[Row], tabs: Sequence[Tab], file: str) -> Tab:
    if len(tabs) == 1:
        return tabs[0]
    tab = _find_tab(row_class, tabs)
    if tab:
        return tab
    in_use = [tab for tab in _data_tabs(tabs) if not tab.hidden and tab.read().rows]
    if len(in_use) != 1:
        raise words.refusal("sheets.which_sheet", Place(file), table=row_class.table.title)
    return in_use[0]


def _find_format(tables: Sequence[type[Row]], tabs: Sequence[Tab], reading: Reading) -> float:
    """The format whose names these sheets have. Format 1 has those of either of two releases."""
    if reading.format > 1:
        return reading.format
    for row_class in tables:
        if row_class.table.since > FORMAT_1_EXTENDED:
            continue
        if any(_shows_release_1_1(row_class, tab) for tab in _tabs_named_for(row_class, tabs)):
            return FORMAT_1_EXTENDED
    return FORMAT_1_AS_FIRST_RELEASED


def _shows_release_1_1(row_class: type[Row], tab: Tab) -> bool:
    as_in_1_1 = in_format(row_class, FORMAT_1_EXTENDED)
    try:
        if issubclass(row_class, Settings):
            return settings_show_release_1_1(as_in_1_1, tab.read())
        return shows_release_1_1(as_in_1_1, tab.read())
    except StudyError:
        # A sheet that cannot be read is reported when its turn comes.
        return False


def _read_records(row_class: type[Row], tab: Tab, reading: Reading) -> Sequence[Record]:
    records = sheet_records(row_class, tab.read(), reading)
    if records and tab.hidden:
        reading.warn("sheets.hidden_sheet", tab.at)
    return records


def _data_tabs(tabs: Iterable[Tab]) -> list[Tab]:
    """All but the instructions, and the sheets that a leading `_` sets aside."""
    return [
        tab
        for tab in tabs
        if not tab.title.startswith("_") and not _INSTRUCTIONS_TITLE.whole(name_key(tab.title))
    ]


def _is_named_for(row_class: type[Row], tab: Tab) -> bool:
    if names_table(row_class, tab.title):
        return True
    return names_table(row_class, _NUMBERING.removed_from(tidy(tab.title)))


def _tabs_named_for(row_class: type[Row], tabs: Iterable[Tab]) -> list[Tab]:
    return [tab for tab in _data_tabs(tabs) if _is_named_for(row_class, tab)]


def _find_tab(row_class: type[Row], tabs: Iterable[Tab]) -> Tab | None:
    match _tabs_named_for(row_class, tabs):
        case [tab]:
            return tab
        case [first, second, *_]:
            raise words.refusal("sheets.sheet_twice", second.at, first=first.at)
    return None


def _find_table(tab: Tab, tables: Iterable[type[Row]]) -> type[Row] | None:
    return next((row_class for row_class in tables if _is_named_for(row_class, tab)), None)


def _report_unknown(tab: Tab, standard: Standard, present: set[str], reading: Reading) -> None:
    """Warn of a sheet. It is an error if it looks like a table that is not `present`."""
    try:
        sheet = tab.read()
    except StudyError:
        meant = None
    else:
        if not sheet.rows:
            return
        meant = _find_likest_table(sheet, tab.title, standard)
    if meant and meant.table.name not in present:
        reading.problems.append(words.problem("sheets.misnamed", tab.at, table=meant.table.title))
    elif not tab.hidden:
        hint = package_hint(tab.title) or suggestion(tab.title, table_names(standard))
        reading.warn("sheets.unused_sheet", tab.at, hint=hint)


class _TableLikeness(NamedTuple):
    """How much a sheet is like a table. The earlier fields count for more."""

    has_required_columns: bool
    column_count: int
    has_like_title: bool


def _find_likest_table(sheet: Sheet, title: str, standard: Standard) -> type[Row] | None:
    names = table_names(standard)
    with_like_title = {names[name] for name in resembling(title, names)}
    likeness = {}
    for row_class in standard.tables:
        header_row, named = find_header(row_class, sheet)
        required = {name for name, column in columns_of(row_class).items() if column.required}
        has_like_title = row_class in with_like_title
        if has_like_title:
            enough = _TELLING_COLUMNS_UNDER_A_LIKE_TITLE
        else:
            enough = max(_TELLING_COLUMNS, len(required))
        lacking = required - named
        if len(named) >= enough and len(lacking) <= 1 and header_row < max(sheet.rows):
            likeness[row_class] = _TableLikeness(not lacking, len(named), has_like_title)
    return max(likeness, key=likeness.__getitem__, default=None)
