"""Tables of results, as SimaPro, openLCA and databases' publishers write them."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import attrs

from cfp.extension import RawSheet, parse_number, read_sheets
from cfp.sector import Coverage, Phrase, Place, StudyError, joined, name_key
from cfp_import.databases import indicators
from cfp_import.databases.exports import lists_substances, settings_of, with_simapro_amounts
from cfp_import.databases.indicators import ResultUnit, result_unit
from cfp_import.databases.model import Figure, Identity, LeftOut, Options, Outcome, Result
from cfp_import.databases.result_finder import Cell, Layout, Line, Table, text_of
from cfp_import.databases.terms import term
from cfp_import.databases.units import known_unit, ratio, split_amount, stated_amount
from cfp_import.translations import words

_BLANK = term("results.blank")
_LED_BY_AMOUNT = re.compile(r"(\d[\d.,]*) (\S+) (.+)")
_YEAR = re.compile(r"(?<![\d.])(?:19|20)\d\d(?!\d)")
_REGION_IN_NAME = re.compile(r"\{([\w ,-]+)\}|, [US] - ([\w -]+)$")
_REGIONS_IN_TITLES = ("GB", "CN")


def read_tables(path: Path, options: Options) -> Outcome:
    """The results in every sheet that has some."""
    if options.unit and not result_unit(options.unit):
        raise words.refusal("results.bad_unit", unit=options.unit)
    if options.per:
        stated_amount(options.per)
    sheets = read_sheets(path, options.encoding, keep_unreadable=True)
    setup = next((s for s in sheets if s.at.table == "Calculation setup"), None)
    wanted = _wanted_sheets(sheets, options.sheet, is_openlca=setup is not None)
    outcome, read = Outcome(), set()
    unmatched: list[str] = []
    of_substances = [sheet.at.table for sheet in wanted if lists_substances(sheet)]
    for sheet in wanted:
        if sheet.at.table in of_substances:
            continue
        settings = settings_of(setup or sheet)
        table = Layout(sheet, settings).table()
        table = table and with_simapro_amounts(table, settings)
        labels = [cell.label for line in table.lines for cell in line.cells] if table else []
        family = indicators.choose(labels, options.indicator, sheet.at)
        if table is None or not family:
            unmatched += dict.fromkeys(labels)
            continue
        read.add(sheet.at.table)
        for found in _Reader(sheet, table, family, options).results():
            outcome.add(found)
        taken = indicators.title(family)
        outcome.notices.append(words("results.read", place=sheet.at, indicator=taken))
        if table.has_contributions:
            outcome.notices.append(words("results.contributions", place=sheet.at))
    faults = [sheet.problem for sheet in wanted if sheet.problem]
    if not read and faults:
        raise StudyError(faults)
    outcome.notices += map(joined, faults)
    if not read and of_substances and not unmatched:
        raise words.refusal("results.of_substances", Place(path.name))
    if not read:
        key = "results.no_such" if unmatched else "results.no_table"
        choices = indicators.listed(unmatched)
        raise words.refusal(key, Place(path.name), wanted=options.indicator, choices=choices)
    unread = [s.at.table for s in sheets if s.at.table not in read and s.rows]
    if unread and not options.sheet and setup is None:
        outcome.notices.append(words("results.passed_over", names=unread))
    return outcome


def _wanted_sheets(sheets: list[RawSheet], name: str, *, is_openlca: bool) -> list[RawSheet]:
    if name:
        if named := [sheet for sheet in sheets if name_key(sheet.at.table) == name_key(name)]:
            return named
        names = [sheet.at.table for sheet in sheets]
        raise words.refusal("results.no_sheet", Place(sheets[0].at.file), wanted=name, names=names)
    contributions = term("results.contributions")
    shown = [sheet for sheet in sheets if not sheet.hidden]
    return [s for s in shown if not (is_openlca and contributions.find(s.at.table))]


class _Reader:
    def __init__(self, sheet: RawSheet, table: Table, family: list[str], options: Options) -> None:
        self._table, self._family, self._options = table, family, options
        columns = {cell.column for line in table.lines for cell in line.cells}
        self._number: Callable[[object], float] = sheet.number_reader(columns)
        stated = [said.word for said in term("results.unit_above").find_all(table.heading)]
        titled = table.heading.partition("\n")[0]
        self._unit_above = next(filter(None, map(result_unit, (*stated, titled))), None)
        years = {year.word for year in term("results.year_of_data").find_all(table.heading)}
        self._year = _year(years.pop()) if len(years) == 1 else None
        named = (code for code in _REGIONS_IN_TITLES if term(f"results.title.{code}").find(titled))
        self._region = next(named, "")

    def results(self) -> Iterator[Result | LeftOut]:
        """One for each product, whose figures may stand on several rows."""
        products: dict[object, list[list[Line]]] = {}
        for line in self._table.lines:
            roles = ("product", "name", "grade", "region", "year", "per", "boundary", "scope")
            groups = products.setdefault((*map(line.about.get, roles), line.levels), [[]])
            if not self._belongs(line, groups[-1]):
                groups.append([])
            groups[-1].append(line)
        for lines in (lines for groups in products.values() for lines in groups):
            yield self._result(lines)

    def _belongs(self, line: Line, group: list[Line]) -> bool:
        """Another indicator or gas of the same product does; a second figure for one does not."""

        def kinds(line: Line) -> set[tuple[str, str]]:
            units = ((cell.label, result_unit(cell.unit)) for cell in line.cells)
            return {(label, unit.gas if unit else "") for label, unit in units}

        if not group:
            return True
        held = set().union(*map(kinds, group))
        has_total = any(gas == "CO2e" for _, gas in held | kinds(line))
        return not held & kinds(line) and (self._table.is_long or not has_total)

    def _result(self, lines: Sequence[Line]) -> Result | LeftOut:
        line, about = lines[0], lines[0].about
        identity = self._identity(line)
        cells = [c for one in lines for c in one.cells if c.label in self._family]
        cells = [cell for cell in cells if not _BLANK.whole(text_of(cell.value))]
        per = about.get("per", "")
        if not per and (led := _LED_BY_AMOUNT.fullmatch(identity.name)) and known_unit(led[2]):
            per, identity = f"{led[1]} {led[2]}", attrs.evolve(identity, name=led[3])
        if not identity.name or term("sums.any").whole(identity.name):
            return LeftOut(identity, "sum" if identity.name else "no_name", joined(line.at))
        if about.get("module") and not re.fullmatch("A1 ?[-–~] ?A3", about["module"]):
            return LeftOut(identity, "other_module", about["module"])
        try:
            read = self._figures(cells, about.get("amount", ""), per)
        except StudyError as error:
            return LeftOut(identity, "bad_figure", joined(error.problems[0].placed(line.at)))
        if isinstance(read, str):
            return LeftOut(identity, read, joined(line.at))
        figures, unit, is_taken = read
        stated = indicators.gases_of(figures, self._family)
        if stated is None:
            return LeftOut(identity, "no_figure", joined(line.at))
        caveats: list[Phrase] = [*stated[1]]
        if not re.search(r"^(?:kg|t) ?co2e$", self._family[0], re.IGNORECASE):
            caveats.append(words("datasets.of_indicator", indicator=indicators.title(self._family)))
        if per and not known_unit(per) and not per.endswith(unit):
            caveats.append(words("datasets.stated_per", per=per))
        if boundary := about.get("boundary"):
            caveats.append(words("datasets.boundary", boundary=boundary))
        return Result(
            identity=identity,
            per=unit,
            gases=stated[0],
            covers="treatment" if is_taken else _coverage(identity.name, line, self._family[0]),
            incomplete=bool(term("results.gate_to_gate").find(boundary or "")),
            caveats=(*caveats, *filter(None, [about.get("note")])),
            stated_unit=per,
        )

    def _figures(
        self, cells: Sequence[Cell], amount: str, per: str
    ) -> tuple[list[Figure], str, bool] | str:
        """Kg for one of a unit, that unit, and whether the amount is negative; or else a reason."""
        figures, unit, size = [], "", 1.0
        for cell in cells:
            said = self._unit(cell)
            if said is None:
                return "no_result_unit"
            try:
                value = self._number(cell.value)
                size, own_unit = _basis(said.per, amount, per, self._options.per)
            except LookupError as error:
                return str(error.args[0])
            unit = unit or own_unit
            if (within := ratio(unit, own_unit)) is None:
                return "two_units"
            figures.append(Figure(cell.label, value * said.kg * within / abs(size), said.gas))
        return (figures, unit, size < 0) if figures else "no_figure"

    def _unit(self, cell: Cell) -> ResultUnit | None:
        in_label = (result_unit(part) for part in reversed(cell.label.split(" | ")))
        stated = result_unit(cell.unit) or next(filter(None, in_label), None)
        given = result_unit(self._options.unit)
        if stated is None and cell.unit:
            return None
        found = stated or self._unit_above or given
        return attrs.evolve(found, per=given.per) if found and given and not found.per else found

    def _identity(self, line: Line) -> Identity:
        about = line.about
        names = dict.fromkeys(filter(None, (about.get("product"), about.get("name"))))
        name = " | ".join(names) or _from_levels(line.levels)
        if name and not _BLANK.whole(about.get("grade", "")):
            name = f"{name} ({about['grade']})"
        in_name = _REGION_IN_NAME.search(name)
        region = about.get("region") or (in_name and (in_name[1] or in_name[2]))
        return Identity(
            name=name,
            id=about.get("id", ""),
            version=about.get("version", ""),
            other_names=tuple(filter(None, about.get("alias", "").split("|"))),
            region=region or self._options.region or self._region,
            year=_year(about.get("year", "")) or self._options.year or self._year,
            licence=about.get("licence", ""),
            source=about.get("source", ""),
        )


def _basis(in_unit: str, amount: str, per: str, given: str) -> tuple[float, str]:
    """The amount of product that a figure is for. A LookupError says why there is none."""
    number, unit = split_amount(per)
    size = parse_number(number or 1) * parse_number(amount or 1)
    if in_unit and known_unit(split_amount(in_unit)[1]):
        own_number, own_unit = split_amount(in_unit)
        # "kgCO2e/kg" beside "1 t" may be for the kg or, carelessly, for the tonne.
        own_size = parse_number(own_number or 1)
        if known_unit(unit) and not math.isclose((ratio(unit, own_unit) or 0) * size, own_size):
            raise LookupError("two_units")
        if not own_size:
            raise LookupError("no_per")
        return own_size, own_unit
    if not unit and in_unit and not term("results.any_unit").find(in_unit):
        return 1.0, in_unit
    if not unit and given:
        number, unit = split_amount(given)
        size *= parse_number(number or 1)
    if not unit or not size:
        raise LookupError("no_per")
    return size, unit


def _from_levels(levels: Sequence[str]) -> str:
    """The thing first, as a search expects, and the classes that it is in after a bar."""
    filled = list(dict.fromkeys(filter(None, levels)))
    classes = min(2, len(filled) - 1)
    parts = ", ".join(filled[classes:]), ", ".join(filled[:classes])
    return " | ".join(filter(None, parts)) if filled else ""


def _coverage(name: str, line: Line, indicator: str) -> Coverage | None:
    if term("results.treatment").find(name):
        return "treatment"
    if line.about.get("scope") == "Scope 1":
        return "combustion" if term("results.burnt").find(name) else None
    if line.about.get("scope") == "Scope 2":
        return "generation"
    said = name, indicator, line.about.get("boundary", ""), line.about.get("module", "")
    return "supply" if any(map(term("results.to_gate").find, said)) else None


def _year(text: str) -> int | None:
    found = _YEAR.search(text)
    return int(found[0]) if found else None
