"""Tables of results, as SimaPro, openLCA and databases' publishers write them."""

from pathlib import Path

from cfp.extension import RawSheet, read_sheets
from cfp.sector import Place, StudyError, joined, name_key
from cfp_import.databases import indicators
from cfp_import.databases.export_settings import lists_substances, settings_of, with_simapro_amounts
from cfp_import.databases.indicators import result_unit
from cfp_import.databases.model import FactorImport, FactorImportOptions
from cfp_import.databases.result_finder import ResultFinder
from cfp_import.databases.table_factors import TableFactors
from cfp_import.databases.terms import term
from cfp_import.databases.units import stated_amount
from cfp_import.translations import words


def read_tables(path: Path, options: FactorImportOptions) -> FactorImport:
    """The results in every sheet that has some."""
    _check_options(options)
    sheets = read_sheets(path, options.encoding, keep_unreadable=True)
    openlca_setup = next((sheet for sheet in sheets if sheet.at.table == "Calculation setup"), None)
    wanted = _wanted_sheets(sheets, options.sheet, is_openlca=openlca_setup is not None)
    with_results = [sheet for sheet in wanted if not lists_substances(sheet)]

    outcome = FactorImport()
    titles_read = set()
    other_indicators: list[str] = []
    for sheet in with_results:
        settings = settings_of(openlca_setup or sheet)
        table = ResultFinder(sheet, settings).find_table()
        if table is None:
            continue
        table = with_simapro_amounts(table, settings)
        labels = [cell.label for cell in table.cells()]
        family = indicators.choose(labels, options.indicator, sheet.at)
        if not family:
            other_indicators += dict.fromkeys(labels)
            continue
        titles_read.add(sheet.at.table)
        for factor in TableFactors(sheet, table, family, options).factors():
            outcome.add(factor)
        indicator = indicators.title(family)
        outcome.notices.append(words("results.read", place=sheet.at, indicator=indicator))
        if table.has_contributions:
            outcome.notices.append(words("results.contributions", place=sheet.at))

    faults = [sheet.problem for sheet in wanted if sheet.problem]
    if not titles_read:
        if faults:
            raise StudyError(faults)
        has_substances = len(with_results) < len(wanted)
        raise _no_results(path, options, other_indicators, has_substances=has_substances)
    outcome.notices += map(joined, faults)
    unread = [
        sheet.at.table for sheet in sheets if sheet.at.table not in titles_read and sheet.rows
    ]
    if unread and not options.sheet and openlca_setup is None:
        outcome.notices.append(words("results.passed_over", names=unread))
    return outcome


def _check_options(options: FactorImportOptions) -> None:
    if options.unit and not result_unit(options.unit):
        raise words.refusal("results.bad_unit", unit=options.unit)
    if options.per:
        stated_amount(options.per)


def _wanted_sheets(sheets: list[RawSheet], name: str, *, is_openlca: bool) -> list[RawSheet]:
    if name:
        named = [sheet for sheet in sheets if name_key(sheet.at.table) == name_key(name)]
        if named:
            return named
        names = [sheet.at.table for sheet in sheets]
        raise words.refusal("results.no_sheet", Place(sheets[0].at.file), wanted=name, names=names)
    visible = [sheet for sheet in sheets if not sheet.hidden]
    if not is_openlca:
        return visible
    return [sheet for sheet in visible if not term("results.contributions").find(sheet.at.table)]


def _no_results(
    path: Path, options: FactorImportOptions, other_indicators: list[str], *, has_substances: bool
) -> StudyError:
    at = Place(path.name)
    if has_substances and not other_indicators:
        return words.refusal("results.of_substances", at)
    key = "results.no_such" if other_indicators else "results.no_table"
    choices = indicators.menu_of(other_indicators)
    return words.refusal(key, at, wanted=options.indicator, choices=choices)
