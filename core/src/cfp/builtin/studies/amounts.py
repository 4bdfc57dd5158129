"""A row's amount and its unit, which may stand in the unit's cell, the amount's or its header."""

import contextlib

from cfp.base.caching import per_class
from cfp.base.problems import StudyError
from cfp.base.translations import words
from cfp.model.cells import EmissionCell, FactorUnitCell, NumberCell, QuantityCell, RateCell
from cfp.model.columns import Column, Row, columns_of
from cfp.model.raw import NOT_APPLICABLE, Fault
from cfp.model.tables.prices import PriceCell
from cfp.units.numbers import MULTIPLIERS, finite_float, split_number, tidy
from cfp.units.quantity import parse_gas_unit
from cfp.units.registry import parse_unit


@per_class
def amount_column(row_class: type[Row]) -> str | None:
    """The column of numbers whose unit is in the column `unit`, if the table has such a pair."""
    columns = columns_of(row_class)
    if "unit" not in columns:
        return None
    for name in ("amount", "value"):
        if name in columns and isinstance(columns[name].cell, NumberCell):
            return name
    return None


def is_measure(column: Column) -> bool:
    """Whether a column holds a number that may have a unit."""
    return isinstance(column.cell, NumberCell | QuantityCell | EmissionCell | PriceCell)


def is_numeric(column: Column) -> bool:
    """Whether a column holds any kind of number, a share included."""
    return is_measure(column) or isinstance(column.cell, RateCell)


def adds_up(column: Column) -> bool:
    """Whether it holds totals for the period, unlike a distance or a concentration."""
    if isinstance(column.cell, QuantityCell) and column.cell.like and column.name != "unit_mass":
        return any(parse_unit(column.cell.like[0]).is_like(unit) for unit in ("kg", "m3", "MJ"))
    return column.name == "amount" or isinstance(column.cell, EmissionCell)


def settle_unit(row_class: type[Row], cells: dict[str, object], header_unit: str = "") -> None:
    """Leave a number in the amount's cell and a unit in the unit's, or a fault if they conflict."""
    name = amount_column(row_class)
    if name is None or name not in cells:
        return
    try:
        if header_unit and cells[name] not in NOT_APPLICABLE:
            _take_header_unit(row_class, cells, header_unit)
        raw = cells[name]
        if isinstance(raw, str) and not raw.replace(".", "").isdecimal():
            cells[name] = _without_unit(row_class, cells, raw)
    except StudyError as error:
        cells[name] = Fault(error.problems[0])


def _take_header_unit(row_class: type[Row], cells: dict[str, object], unit: str) -> None:
    rows_unit = cells.get("unit", "—")
    if rows_unit in NOT_APPLICABLE:
        cells["unit"] = unit
    elif rows_unit != unit and _differ(row_class, unit, rows_unit):
        raise words.refusal("reading.header_conflict", header=unit, unit=str(rows_unit))


def _without_unit(row_class: type[Row], cells: dict[str, object], raw: str) -> object:
    """The number in an amount such as `12 t`. Its unit fills a blank cell, or must match it."""
    number, rest = split_number(raw) or (None, "")
    if number is None or not rest:
        return raw
    if rest in MULTIPLIERS:
        if tidy(str(cells.get("unit", ""))).startswith(("万", "亿", "百万", "千万", "10")):
            raise words.refusal("reading.multiplied_twice", value=raw, unit=str(cells["unit"]))
        return raw
    if _size(row_class, rest) is None:
        return raw
    unit = cells.setdefault("unit", rest)
    # 3万t agrees with a unit of 万t as 3, and with a unit of t as 30,000.
    for prefix, multiplier in {"": 1, **MULTIPLIERS}.items():
        if not rest.startswith(prefix):
            continue
        bare_unit = rest.removeprefix(prefix)
        if _size(row_class, bare_unit) and not _differ(row_class, bare_unit, unit):
            return finite_float(number * multiplier)
    raise words.refusal("reading.unit_conflict", value=raw, unit=str(unit))


def _differ(row_class: type[Row], unit: str, cell: object) -> bool:
    """Whether a cell holds another unit. One that holds none is reported on its own account."""
    return _size(row_class, str(cell)) not in (None, _size(row_class, unit))


def _size(row_class: type[Row], spelling: str) -> object:
    """What two spellings of one unit have in common; None for what is not a unit."""
    with contextlib.suppress(StudyError):
        if isinstance(columns_of(row_class)["unit"].cell, FactorUnitCell):
            gas = parse_gas_unit(spelling)
            return gas.gas, gas.mass.scale, gas.per and (gas.per.scale, gas.per.dimension)
        unit = parse_unit(spelling)
        return unit.scale, unit.dimension, unit.pack
    return None
