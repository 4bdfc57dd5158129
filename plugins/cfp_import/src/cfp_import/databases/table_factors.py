"""The factors in one table of results: each product's figures, for one unit of it."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import attrs

from cfp.extension import RawSheet, parse_number
from cfp.sector import Coverage, Phrase, StudyError, joined
from cfp_import.databases import indicators
from cfp_import.databases.indicators import ResultUnit, result_unit
from cfp_import.databases.model import (
    FactorImportOptions,
    Identity,
    ImportedFactor,
    Skipped,
    StatedFigure,
)
from cfp_import.databases.result_tables import (
    ProductFacts,
    ProductResults,
    ResultCell,
    ResultTable,
    text_of,
)
from cfp_import.databases.terms import term
from cfp_import.databases.units import known_unit, ratio, split_amount
from cfp_import.translations import words

_BLANK = term("results.blank")
_LED_BY_AMOUNT = re.compile(r"(?P<number>\d[\d.,]*) (?P<unit>\S+) (?P<name>.+)")
_YEAR = re.compile(r"(?<![\d.])(?:19|20)\d\d(?!\d)")
_REGION_IN_NAME = re.compile(r"\{([\w ,-]+)\}|, [US] - ([\w -]+)$")
"""As in `Steel {GLO}` and `Steel, U - GLO`."""
_REGIONS_IN_TITLES = ("GB", "CN")
_TO_GATE_MODULE = re.compile("A1 ?[-–~] ?A3")
_BARE_UNIT = re.compile(r"^(?:kg|t) ?co2e$", re.IGNORECASE)
_MOST_CLASSES = 2


class _NoFactorError(Exception):
    """A product's figures give no factor. `reason` is a key in the words of `datasets`."""

    def __init__(self, reason: str) -> None:
        self.reason = reason


class _UnitFigures(NamedTuple):
    """A product's figures for one `unit` of it."""

    figures: list[StatedFigure]
    unit: str
    is_treatment: bool
    """Whether they were for a negative amount, which is how a treatment is listed."""


class TableFactors:
    """Reads the results for one indicator, whose labels are `family`."""

    def __init__(
        self, sheet: RawSheet, table: ResultTable, family: list[str], options: FactorImportOptions
    ) -> None:
        self._table = table
        self._family = family
        self._options = options
        self._read_number = sheet.number_reader({cell.column for cell in table.cells()})
        self._unit_in_heading = _unit_in_heading(table.heading)
        self._year_in_heading = _year_in_heading(table.heading)
        self._region_in_heading = _region_in_heading(table.heading)

    def factors(self) -> Iterator[ImportedFactor | Skipped]:
        """One for each product, whose figures may stand on several rows."""
        groups_by_product: dict[object, list[list[ProductResults]]] = {}
        for row in self._table.products:
            groups = groups_by_product.setdefault(_product_key(row), [])
            if groups and self._continues(groups[-1], row):
                groups[-1].append(row)
            else:
                groups.append([row])
        for groups in groups_by_product.values():
            yield from map(self._make_factor, groups)

    def _continues(self, group: list[ProductResults], row: ProductResults) -> bool:
        """Another indicator or gas of the same product does; a second figure for one does not."""
        earlier = set().union(*map(_labels_and_gases, group))
        new = _labels_and_gases(row)
        if earlier & new:
            return False
        has_total = any(gas == "CO2e" for _, gas in earlier | new)
        return self._table.is_long or not has_total

    def _make_factor(self, rows: Sequence[ProductResults]) -> ImportedFactor | Skipped:
        first = rows[0]
        facts = first.facts
        identity, per = _take_amount_from_name(self._make_identity(first), facts.per)
        if not identity.name:
            return Skipped(identity, "no_name", joined(first.at))
        if term("sums.any").whole(identity.name):
            return Skipped(identity, "sum", joined(first.at))
        if facts.module and not _TO_GATE_MODULE.fullmatch(facts.module):
            return Skipped(identity, "other_module", facts.module)
        try:
            per_unit = self._read_figures(self._filled_cells(rows), facts.amount, per)
        except StudyError as error:
            return Skipped(identity, "bad_figure", joined(error.problems[0].placed(first.at)))
        except _NoFactorError as error:
            return Skipped(identity, error.reason, joined(first.at))
        gases = indicators.gases_of(per_unit.figures, self._family)
        if gases is None:
            return Skipped(identity, "no_figure", joined(first.at))
        covers = _find_coverage(identity.name, facts, indicator=self._family[0])
        if per_unit.is_treatment:
            covers = "treatment"
        return ImportedFactor(
            identity=identity,
            per=per_unit.unit,
            gases=gases.kg,
            covers=covers,
            incomplete=bool(term("results.gate_to_gate").find(facts.boundary)),
            caveats=(*gases.caveats, *self._caveats(facts, per, per_unit.unit)),
            stated_unit=per,
        )

    def _filled_cells(self, rows: Sequence[ProductResults]) -> list[ResultCell]:
        cells = (cell for row in rows for cell in row.cells)
        of_indicator = (cell for cell in cells if cell.label in self._family)
        return [cell for cell in of_indicator if not _BLANK.whole(text_of(cell.value))]

    def _caveats(self, facts: ProductFacts, per: str, unit: str) -> Iterator[Phrase]:
        if not _BARE_UNIT.search(self._family[0]):
            yield words("datasets.of_indicator", indicator=indicators.title(self._family))
        if per and not known_unit(per) and not per.endswith(unit):
            yield words("datasets.stated_per", per=per)
        if facts.boundary:
            yield words("datasets.boundary", boundary=facts.boundary)
        if facts.note:
            yield facts.note

    def _read_figures(self, cells: Sequence[ResultCell], amount: str, per: str) -> _UnitFigures:
        """All are brought to the unit of the first."""
        if not cells:
            raise _NoFactorError("no_figure")
        figures = []
        unit = ""
        for cell in cells:
            gas_unit = self._unit_of(cell)
            if gas_unit is None:
                raise _NoFactorError("no_result_unit")
            value = self._read_number(cell.value)
            size, cells_unit = _product_amount(gas_unit.per, amount, per, self._options.per)
            unit = unit or cells_unit
            conversion = ratio(unit, cells_unit)
            if conversion is None:
                raise _NoFactorError("two_units")
            kg = value * gas_unit.kg * conversion / abs(size)
            figures.append(StatedFigure(cell.label, kg, gas_unit.gas))
        return _UnitFigures(figures, unit, is_treatment=size < 0)

    def _unit_of(self, cell: ResultCell) -> ResultUnit | None:
        """The unit beside a result, or else that in its label, in the heading or in `--unit`."""
        in_label = (result_unit(part) for part in reversed(cell.label.split(" | ")))
        stated = result_unit(cell.unit) or next(filter(None, in_label), None)
        if stated is None and cell.unit:
            return None
        in_option = result_unit(self._options.unit)
        unit = stated or self._unit_in_heading or in_option
        if unit and in_option and not unit.per:
            return attrs.evolve(unit, per=in_option.per)
        return unit

    def _make_identity(self, row: ProductResults) -> Identity:
        facts = row.facts
        names = dict.fromkeys(filter(None, (facts.product, facts.name)))
        name = " | ".join(names) or _name_from_levels(row.levels)
        if name and not _BLANK.whole(facts.grade):
            name = f"{name} ({facts.grade})"
        region = facts.region or _region_in_name(name)
        return Identity(
            name=name,
            id=facts.id,
            version=facts.version,
            other_names=tuple(filter(None, facts.alias.split("|"))),
            region=region or self._options.region or self._region_in_heading,
            year=_find_year(facts.year) or self._options.year or self._year_in_heading,
            licence=facts.licence,
            source=facts.source,
        )


def _product_key(row: ProductResults) -> object:
    """Equal for two rows that may be of one product."""
    facts = row.facts
    naming = (facts.product, facts.name, facts.grade, row.levels)
    return (*naming, facts.region, facts.year, facts.per, facts.boundary, facts.scope)


def _labels_and_gases(row: ProductResults) -> set[tuple[str, str]]:
    pairs = set()
    for cell in row.cells:
        unit = result_unit(cell.unit)
        gas = unit.gas if unit else ""
        pairs.add((cell.label, gas))
    return pairs


def _take_amount_from_name(identity: Identity, per: str) -> tuple[Identity, str]:
    """Where no cell says what a result is for, a name such as `1 kg Steel` may."""
    parts = _LED_BY_AMOUNT.fullmatch(identity.name)
    if not per and parts and known_unit(parts["unit"]):
        return attrs.evolve(identity, name=parts["name"]), f"{parts['number']} {parts['unit']}"
    return identity, per


def _product_amount(in_result_unit: str, amount: str, per: str, option: str) -> tuple[float, str]:
    """The amount of product that a figure is for, and its unit.

    It may follow the slash of the result's unit, stand in the cells `amount` and `per`, or be
    given with `--per`.
    """
    number, unit = split_amount(per)
    size = parse_number(number or 1) * parse_number(amount or 1)
    result_number, result_per = split_amount(in_result_unit)
    if known_unit(result_per):
        result_size = parse_number(result_number or 1)
        # "kgCO2e/kg" beside "1 t" may be for the kg or, carelessly, for the tonne.
        if known_unit(unit) and not math.isclose(
            (ratio(unit, result_per) or 0) * size, result_size
        ):
            raise _NoFactorError("two_units")
        if not result_size:
            raise _NoFactorError("no_per")
        return result_size, result_per
    if not unit and in_result_unit and not term("results.any_unit").find(in_result_unit):
        return 1.0, in_result_unit
    if not unit and option:
        number, unit = split_amount(option)
        size *= parse_number(number or 1)
    if not unit or not size:
        raise _NoFactorError("no_per")
    return size, unit


def _name_from_levels(levels: Sequence[str]) -> str:
    """The thing first, as a search expects, and the classes that it is in after a bar."""
    names = list(dict.fromkeys(filter(None, levels)))
    if not names:
        return ""
    class_count = min(_MOST_CLASSES, len(names) - 1)
    thing = ", ".join(names[class_count:])
    classes = ", ".join(names[:class_count])
    return " | ".join(filter(None, (thing, classes)))


def _find_coverage(name: str, facts: ProductFacts, indicator: str) -> Coverage | None:
    if term("results.treatment").find(name):
        return "treatment"
    if facts.scope == "Scope 1":
        return "combustion" if term("results.burnt").find(name) else None
    if facts.scope == "Scope 2":
        return "generation"
    if any(map(term("results.to_gate").find, (name, indicator, facts.boundary, facts.module))):
        return "supply"
    return None


def _title_of(heading: str) -> str:
    first_line, _, _ = heading.partition("\n")
    return first_line


def _unit_in_heading(heading: str) -> ResultUnit | None:
    statements = [match.word for match in term("results.unit_above").find_all(heading)]
    return next(filter(None, map(result_unit, (*statements, _title_of(heading)))), None)


def _year_in_heading(heading: str) -> int | None:
    statements = {match.word for match in term("results.year_of_data").find_all(heading)}
    if len(statements) != 1:
        return None
    return _find_year(statements.pop())


def _region_in_heading(heading: str) -> str:
    title = _title_of(heading)
    return next(
        (code for code in _REGIONS_IN_TITLES if term(f"results.title.{code}").find(title)), ""
    )


def _region_in_name(name: str) -> str:
    region = _REGION_IN_NAME.search(name)
    if region is None:
        return ""
    return region[1] or region[2]


def _find_year(text: str) -> int | None:
    year = _YEAR.search(text)
    return int(year[0]) if year else None
