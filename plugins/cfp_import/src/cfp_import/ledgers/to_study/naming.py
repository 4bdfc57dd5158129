"""The item that a tally is of, and its department or meter, from its line and its column."""

import attrs

from cfp_import.ledgers.interpreter.tallies import Fate, OwnSupply, SourceTable, Tally, rows_of
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.recipe import FlowKind, TableContents
from cfp_import.ledgers.recipes.roles import ColumnRole
from cfp_import.ledgers.text.cells import format_rows, text_of
from cfp_import.ledgers.text.names import MeterLabel, carrier_in, is_meter, meter_of
from cfp_import.ledgers.text.units import is_money, is_unit_like, plain_unit, unit_of
from cfp_import.ledgers.text.vocabulary import mentions, spelling, spells, syntax, without

_SAMPLED_ROWS = 50


@attrs.frozen
class _Surroundings:
    """What the table as a whole says of its items."""

    carrier: str
    """The one that its title names."""
    gas: str
    """What a bare 气 stands for."""
    is_english: bool
    is_log: bool
    """A stores ledger's names are goods, whatever they end in."""
    has_main_meter: bool

    @property
    def power(self) -> str:
        """What electricity is called, however the file spells it."""
        return "Electricity" if self.is_english else spelling("electricity")


def name_items(source: SourceTable, decisions: Decisions) -> None:
    """Give each tally its name and its place, and tell meters from goods."""
    surroundings = _surroundings(source)
    for tally in source.tallies:
        table = surroundings
        if tally.side is ColumnRole.PRODUCED and source.holds is not TableContents.OUTPUTS:
            # 产量 in a log of power is not of the power.
            table = attrs.evolve(surroundings, carrier="")
        _name(tally, table)
        tally.name = tally.name or table.carrier
        if match := syntax("output_name").fullmatch(tally.name):
            tally.name = match[1]
            tally.side = ColumnRole.PRODUCED
        if tally.side is ColumnRole.RATE and "/" not in tally.unit:
            header = source.recipe.columns[min(tally.positions)].header
            if mentions("headers.per_tonne", header):
                tally.unit += "/t"
            else:
                tally.lacks_basis = True
        if is_money(tally.unit):
            tally.left_out = Fate.MONEY
        elif mentions("lines.part", tally.name):
            tally.left_out = Fate.PART
    _doubt_repeated_months(source, decisions)


def _doubt_repeated_months(source: SourceTable, decisions: Decisions) -> None:
    meters = (tally for tally in source.tallies if tally.is_metered)
    rows = [row for meter in meters for row in meter.repeated_rows]
    if rows and not source.recipe.positions(ColumnRole.DOCUMENT) and not _has_accounts(source):
        decisions.doubt("month_twice", source.table.at, rows=format_rows(rows))


def _has_accounts(source: SourceTable) -> bool:
    """Whether the table has the bills of several accounts, each of which has every month."""
    rows = rows_of(source.tallies)
    return any(
        len(set(source.table.cells_at(position, rows))) > 1
        for position, column in source.recipe.columns.items()
        if mentions("headers.account", column.header)
    )


def _surroundings(source: SourceTable) -> _Surroundings:
    table = source.table
    items = [amount.item for amount in source.recipe.amounts]
    rows = (text_of(table.sheet.rows[row]) for row in table.body[:_SAMPLED_ROWS])
    text = " ".join([*items, *table.texts, *rows])
    gases = (gas for gas in map(spelling, ("natural_gas", "fuel_gas")) if gas in text)
    return _Surroundings(
        carrier=next(filter(None, map(carrier_in, table.texts)), ""),
        gas=next(gases, spelling("gas")),
        is_english=all(column.header.isascii() for column in source.recipe.columns.values()),
        is_log=not source.recipe.positions(ColumnRole.DATE),
        has_main_meter=any(spells("names.main_meter", item) for item in items),
    )


def _name(tally: Tally, table: _Surroundings) -> None:
    """A line gives a `name` and a header a `label`. Either may be the item, or the place."""
    line = tally.line
    label = _label_in_full(tally.item, table)
    name = _own_name(tally)
    is_use = _has_carrier(label)
    use = _as_use(name, table.gas)
    if use and table.is_log:
        name = use
        is_use = True
    tally.place = line.department
    tally.product = line.product
    if not name and not label:
        name = line.product or line.meter or line.code
        tally.product = ""

    unit = unit_of(plain_unit(tally.unit))
    is_power = unit is not None and unit.name.endswith("watt_hour")
    if label and not meter_of(label).kind:
        if not _is_where(label):
            _name_by_label(tally, name, label, table, is_power=is_power)
            return
        if not name:
            name = line.product
            tally.product = ""

    texts = [text for text in dict.fromkeys((label, name, line.meter)) if text]
    if _name_own_supply(tally, texts, is_power=is_power):
        return
    is_metered = tally.is_read or bool(line.meter) or table.has_main_meter or is_use
    carrier = table.power if is_power else _carrier(tally, texts, table, is_metered=is_metered)
    if carrier is not None:
        _name_meter(tally, carrier, list(map(meter_of, texts)))
        return
    tally.name = name or label
    if name and label:
        tally.place = label


def _label_in_full(item: str, table: _Surroundings) -> str:
    """What a header names, with 气, 汽 or 热量 spelt out as the carrier that it stands for."""
    label = syntax("bare_gas").sub(table.gas, item)
    label = syntax("before_steam").sub(" ", label)
    group, _, rest = label.partition(" ")
    if rest and spells("categories.heading", group):
        # 原材料 above 水泥.
        label = rest
    if spells("names.any_gas_or_steam", label) and table.carrier.endswith(label):
        label = table.carrier
    if spells("names.heat_content", label) and meter_of(table.carrier).kind is FlowKind.HEAT:
        label = table.carrier
    return label


def _own_name(tally: Tally) -> str:
    """Without what systems and forms put around it: `*纸制品*`, `[RM-01]`, `一、`, `单耗`."""
    name = tally.name
    if name[:1] in "*[":
        name = without("names.bracketed_code", without("names.tax_class", name)) or name
    if mentions("names.charge", name) and not is_money(tally.unit):
        name = without("names.charge", name)
    if mentions("names.numbering", name):
        tally.is_numbered = True
        name = without("names.numbering", name)
    if match := syntax("indicator").fullmatch(name):
        tally.indicator = name
        name = match[1]
    return name


def _as_use(name: str, gas: str) -> str:
    """染色用汽 says where steam was used, and is a meter. Blank for any other name."""
    match = syntax("use_of_carrier").fullmatch(name)
    if match is None:
        return ""
    place, carrier = match.groups()
    in_full = {spelling("gas"): gas, spelling("short_steam"): spelling("steam")}
    use = f"{place} {in_full.get(carrier, carrier)}"
    if not _has_carrier(use):
        return ""
    return use


def _has_carrier(label: str) -> bool:
    """Whether a carrier stands by itself beside another word, as 蒸汽 over 染色."""
    parts = [meter_of(part) for part in label.split() if not part.isascii()]
    has_one = any(part.kind and not part.place for part in parts)
    return has_one and len(parts) > 1 and not mentions("names.not_bought", label)


def _name_by_label(
    tally: Tally, name: str, label: str, table: _Surroundings, *, is_power: bool
) -> None:
    """A column of kWh, or one under the title 用电台账, is a meter whatever it is called."""
    if name and is_power:
        tally.name = name
        tally.place = label
    elif _name_own_supply(tally, [label], is_power=is_power):
        return
    elif mentions("names.own_power", label):
        tally.name = label
        tally.own_supply = OwnSupply.POWER
    elif is_power or meter_of(table.carrier).kind is FlowKind.ELECTRICITY:
        tally.name = table.power
        tally.place = label
        tally.is_metered = True
    else:
        tally.name = label


def _name_own_supply(tally: Tally, texts: list[str], *, is_power: bool) -> bool:
    """Let power or steam that is made on site or passed on keep its name. Return whether it is."""
    for text in texts:
        if mentions("names.own_power", text) and (is_power or mentions("names.power", text)):
            tally.name = text
            tally.own_supply = OwnSupply.POWER
            return True
        if mentions("names.steam", text) and mentions("names.own_heat", text):
            tally.name = text.replace(" ", "")
            tally.own_supply = OwnSupply.HEAT
            return True
    return False


def _carrier(
    tally: Tally, texts: list[str], table: _Surroundings, *, is_metered: bool
) -> str | None:
    """The name of what a meter measures. None for goods."""
    meter = _meter_among(texts, tally, is_metered=is_metered)
    in_title = table.carrier
    if _is_goods(tally.unit, meter):
        meter = None
        in_title = ""
    are_places = all(map(_is_where, texts))
    if meter:
        carrier = meter.carrier
    elif in_title and (is_metered or are_places):
        carrier = in_title
    elif is_metered and are_places:
        # Nothing says what these meters measure, but a main one still holds the others.
        carrier = "Meter" if table.is_english else spelling("meter")
    else:
        return None
    if meter_of(carrier).kind is FlowKind.ELECTRICITY:
        return table.power
    return carrier


def _meter_among(texts: list[str], tally: Tally, *, is_metered: bool) -> MeterLabel | None:
    """The first text that names a carrier, and not goods whose name has a carrier's in it."""
    may_be_a_meter = bool(tally.item) or mentions("names.meter", tally.name)
    for meter in map(meter_of, texts):
        is_placed = _is_plainly_where(meter.place) or (may_be_a_meter and is_meter(meter.place))
        if meter.kind and (is_metered or is_placed):
            return meter
    return None


def _name_meter(tally: Tally, carrier: str, meters: list[MeterLabel]) -> None:
    department = tally.line.department
    places = [meter.place for meter in meters if meter.place]
    if not any(department in place for place in places):
        places.insert(0, department)
    tally.name = carrier
    tally.place = " ".join(dict.fromkeys(places)).strip()
    tally.is_metered = True
    tally.tariff = next((meter.tariff for meter in meters if meter.tariff), tally.line.tariff)
    if tally.line.tariff and not meter_of(tally.tariff).tariff:
        tally.tariff = ""


def _is_goods(unit: str, meter: MeterLabel | None) -> bool:
    """No carrier is counted or comes by the metre, and power has no weight: 车间电扇 is a thing."""
    is_power = meter is not None and meter.kind is FlowKind.ELECTRICITY
    plain = plain_unit(unit)
    return (
        is_unit_like(plain, "pcs")
        or is_unit_like(plain, "m")
        or (is_power and is_unit_like(plain, "kg"))
    )


def _is_plainly_where(place: str) -> bool:
    """1#电表 is a meter, but 0#柴油 and 1#洗车水 are goods."""
    return not place or (is_meter(place) and is_meter(without("names.number_sign", place) or "?"))


def _is_where(label: str) -> bool:
    return is_meter(meter_of(label).place)
