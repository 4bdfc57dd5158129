"""The item that a tally is of, and its department or meter, from its line and its column."""

import attrs

from cfp_import.ledgers.interpreter.tallies import Fate, OwnSupply, Source, Tally
from cfp_import.ledgers.recipes.choices import Decisions
from cfp_import.ledgers.recipes.recipe import Holds, Kind, Role
from cfp_import.ledgers.text.cells import ranges, text_of
from cfp_import.ledgers.text.names import Meter, carrier_in, is_meter, meter_of
from cfp_import.ledgers.text.units import is_money, measures, split_rate, unit_of, without_year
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


def name_items(source: Source, decisions: Decisions) -> None:
    surroundings = _surroundings(source)
    for tally in source.tallies:
        # 产量 in a log of power is not of the power.
        is_beside = tally.side is Role.PRODUCED and source.holds is not Holds.OUTPUTS
        own = attrs.evolve(surroundings, carrier="") if is_beside else surroundings
        _name(tally, own)
        tally.name = tally.name or own.carrier
        if found := syntax("output_name").fullmatch(tally.name):
            tally.name = found[1]
            tally.side = Role.PRODUCED
        if tally.side is Role.RATE and "/" not in tally.unit:
            header = source.recipe.columns[min(tally.positions)].header
            if mentions("headers.per_tonne", header):
                tally.unit += "/t"
            else:
                tally.lacks_basis = True
        if is_money(tally.unit):
            tally.left_out = Fate.MONEY
        elif mentions("lines.part", tally.name):
            tally.left_out = Fate.PART

    repeated = [row for tally in source.tallies if tally.is_metered for row in tally.repeated_rows]
    if repeated and not source.recipe.positions(Role.DOCUMENT) and not _has_accounts(source):
        decisions.doubt("month_twice", source.table.at, rows=ranges(repeated))


def _has_accounts(source: Source) -> bool:
    """Whether the table has the bills of several accounts, each of which has every month."""
    rows = [source.table.sheet.rows[row] for tally in source.tallies for row in tally.rows]
    return any(
        mentions("headers.account", column.header)
        and len({row[position : position + 1] for row in rows}) > 1
        for position, column in source.recipe.columns.items()
    )


def _surroundings(source: Source) -> _Surroundings:
    table = source.table
    items = [amount.item for amount in source.recipe.amounts]
    rows = (text_of(table.sheet.rows[number]) for number in table.body[:_SAMPLED_ROWS])
    said = " ".join([*items, *table.texts, *rows])
    gases = [gas for gas in map(spelling, ("natural_gas", "fuel_gas")) if gas in said]
    carrier = next(filter(None, map(carrier_in, table.texts)), "")
    return _Surroundings(
        carrier=carrier,
        gas=gases[0] if gases else spelling("gas"),
        is_english=all(column.header.isascii() for column in source.recipe.columns.values()),
        is_log=not source.recipe.positions(Role.DATE),
        has_main_meter=any(spells("names.main_meter", item) for item in items),
    )


def _name(tally: Tally, table: _Surroundings) -> None:
    line = tally.line
    label = syntax("before_steam").sub(" ", syntax("bare_gas").sub(table.gas, tally.item))
    group, _, item = label.partition(" ")
    if item and spells("categories.heading", group):
        # 原材料 above 水泥.
        label = item
    if spells("names.any_gas_or_steam", label) and table.carrier.endswith(label):
        label = table.carrier
    if spells("names.heat_content", label) and meter_of(table.carrier).kind is Kind.HEAT:
        label = table.carrier
    name = _own_name(tally)
    is_use = _has_carrier(label)
    if table.is_log and (use := _as_use(name, table.gas)):
        name = use
        is_use = True
    tally.place = line.department
    tally.product = line.product
    if not name and not label:
        name = line.product or line.meter or line.code
        tally.product = ""

    unit = unit_of(split_rate(without_year(tally.unit)[0])[0])
    is_power = unit is not None and unit.name.endswith("watt_hour")
    if label and not _is_where(label) and not meter_of(label).kind:
        _name_by_label(tally, name, label, table, is_power=is_power)
        return
    if label and not name and not meter_of(label).kind:
        name = line.product
        tally.product = ""

    texts = [text for text in dict.fromkeys((label, name, line.meter)) if text]
    if _is_own_supply(tally, texts, is_power=is_power):
        return
    is_metered = tally.is_read or bool(line.meter) or table.has_main_meter or is_use
    carrier = _carrier(tally, texts, table, is_loose=is_power or is_metered, is_power=is_power)
    if carrier is None:
        tally.name = name or label
        tally.place = label if name and label else tally.place
    else:
        _name_meter(tally, carrier, list(map(meter_of, texts)))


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
    if found := syntax("indicator").fullmatch(name):
        tally.indicator = name
        name = found[1]
    return name


def _as_use(name: str, gas: str) -> str:
    """染色用汽 says where steam was used, and is a meter."""
    found = syntax("use_of_carrier").fullmatch(name)
    if found is None:
        return ""
    in_full = {spelling("gas"): gas, spelling("short_steam"): spelling("steam")}
    use = f"{found[1]} {in_full.get(found[2], found[2])}"
    return use if _has_carrier(use) else ""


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
    elif _is_own_supply(tally, [label], is_power=is_power):
        return
    elif mentions("names.own_power", label):
        tally.name = label
        tally.own_supply = OwnSupply.POWER
    elif is_power or meter_of(table.carrier).kind is Kind.ELECTRICITY:
        tally.name = table.power
        tally.place = label
        tally.is_metered = True
    else:
        tally.name = label


def _is_own_supply(tally: Tally, texts: list[str], *, is_power: bool) -> bool:
    """Power or steam that is made on site or passed on keeps its own name."""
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
    tally: Tally, texts: list[str], table: _Surroundings, *, is_loose: bool, is_power: bool
) -> str | None:
    """The name of what a meter measures. None for goods."""
    if is_power:
        return table.power
    may_be_a_meter = bool(tally.item) or mentions("names.meter", tally.name)
    found = None
    for meter in map(meter_of, texts):
        is_placed = _is_plainly_where(meter.place) or (may_be_a_meter and is_meter(meter.place))
        if meter.kind and (is_loose or is_placed):
            found = meter
            break

    name = table.carrier
    if _is_goods(tally.unit, found):
        found = None
        name = ""
    are_places = all(map(_is_where, texts))
    if found:
        name = found.carrier
    elif not name and is_loose and are_places:
        # Nothing says what these meters measure, but a main one still holds the others.
        name = "Meter" if table.is_english else spelling("meter")
    elif not name or not (is_loose or are_places):
        return None
    return table.power if meter_of(name).kind is Kind.ELECTRICITY else name


def _name_meter(tally: Tally, carrier: str, meters: list[Meter]) -> None:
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


def _is_goods(unit: str, meter: Meter | None) -> bool:
    """No carrier is counted or comes by the metre, and power has no weight: 车间电扇 is a thing."""
    is_power = meter is not None and meter.kind is Kind.ELECTRICITY
    plain = split_rate(without_year(unit)[0])[0]
    return measures(plain, "pcs") or measures(plain, "m") or (is_power and measures(plain, "kg"))


def _is_plainly_where(place: str) -> bool:
    """1#电表 is a meter, but 0#柴油 and 1#洗车水 are goods."""
    return not place or (is_meter(place) and is_meter(without("names.number_sign", place) or "?"))


def _is_where(label: str) -> bool:
    return is_meter(meter_of(label).place)
