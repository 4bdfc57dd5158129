"""The types of cell. Each reads what a user typed, and spells a value so that it reads back."""

import datetime
import math
import re
from collections.abc import Mapping
from typing import Any, Protocol

import attrs

from cfp.base.figures import exact, formula_figure, percent
from cfp.base.frozen import frozen
from cfp.base.names import name_key
from cfp.base.text import Language, Text
from cfp.base.translations import suggestion, words
from cfp.model.period import Period, parse_period
from cfp.units.gases import CO2E
from cfp.units.numbers import finite_float, parse_number, split_number, tidy
from cfp.units.quantity import (
    GasQuantity,
    GasUnit,
    Quantity,
    parse_gas_quantity,
    parse_gas_unit,
    parse_quantity,
)
from cfp.units.registry import Unit, parse_unit

_PLAIN_FACTOR = re.compile(r"(\d{1,9}(?:\.\d{1,20})?) ?((?:kg|g|t) ?CO2e?/[A-Za-z]+\d?)", re.ASCII)
"""As most factors are typed. It needs none of the care that other spellings do."""


class Cell(Protocol):
    """A type of cell: how a column reads what a user typed, and how it writes a value back.

    `column` takes one. Where none of cfp's fits, write a class with these two methods. If it also
    has a method `suggestions(lang)`, the app offers those texts in a drop-down list.
    """

    def parse(self, raw: object) -> Any:
        """Turn a cell that is not blank into its value, or raise `StudyError`."""

    def spell(self, value: Any, lang: Language) -> str | float | bool:
        """What to write in a cell for this value."""


@frozen
class TextCell:
    """A cell of any text. The row gets a `str`, without the spaces around it.

    A number or a date, which a spreadsheet makes of some texts, is turned back into text.
    """

    def parse(self, raw: object) -> str:
        if isinstance(raw, str):
            return raw.strip()
        if isinstance(raw, datetime.date):
            return raw.isoformat().removesuffix("T00:00:00")
        if isinstance(raw, int) and not isinstance(raw, bool):
            return str(raw)
        if isinstance(raw, float) and math.isfinite(raw):
            return exact(raw)
        raise words.refusal("cells.not_text", value=str(raw))

    def spell(self, value: str, lang: Language) -> str:
        return value


@frozen
class NumberCell:
    """A cell with a plain number, such as `1,200` or `12.5万`. The row gets a `float`.

    `NumberCell(1, 5, whole=True)` is a score. For a number with a unit use `QuantityCell`, and for
    a share `RateCell`.

    Attributes:
        low: The least that is accepted.
        high: The most that is accepted.
        whole: Whether it must be a whole number. The row then gets an `int`.
        positive: Whether zero is refused.
    """

    low: float = 0
    high: float = math.inf
    whole: bool = False
    positive: bool = False

    def parse(self, raw: object) -> float:
        value = parse_number(raw)
        _check_sign(value, allow_negative=self.low < 0, allow_zero=not self.positive)
        if not self.low <= value <= self.high:
            raise words.refusal(
                "cells.outside",
                value=formula_figure(value),
                low=formula_figure(self.low),
                high=formula_figure(self.high),
            )
        if self.whole and not value.is_integer():
            raise words.refusal("cells.not_whole", value=formula_figure(value))
        return int(value) if self.whole else value

    def spell(self, value: float, lang: Language) -> float:
        return value


def _check_sign(value: float, *, allow_negative: bool = False, allow_zero: bool = True) -> None:
    if value < 0 and not allow_negative:
        raise words.refusal("cells.negative", value=formula_figure(value))
    if value == 0 and not allow_zero:
        raise words.refusal("cells.zero")


@frozen
class RateCell:
    """A cell with a share, typed as `95%` or `0.95`. The row gets the `float` 0.95.

    Keep the range as narrow as is plausible: `RateCell(high=0.05)` catches 0.4 typed for 0.4 %.

    Attributes:
        low: The least that is accepted.
        high: The most that is accepted. Where it is above 1, 100 % or more needs its `%` sign.
    """

    low: float = 0
    high: float = 1

    def parse(self, raw: object) -> float:
        high = self.high
        value = _percentage_in(raw)
        if value is None:
            value = parse_number(raw)
            if high > 1:
                # Where a rate may pass 100 %, a bare 1 is far likelier to be 1 %.
                high = 0.999
        if not self.low <= value <= high:
            typed = raw if isinstance(raw, str) else formula_figure(value)
            raise words.refusal(
                "cells.implausible_rate",
                value=typed.strip("% "),
                typed=typed,
                read=percent(value, digits=6),
                low=percent(self.low),
                high=percent(high),
            )
        return value

    def spell(self, value: float, lang: Language) -> str:
        return f"{exact(value, shift=2)}%"


def _percentage_in(raw: object) -> float | None:
    """The share in a text such as `±5%`. None for any other cell."""
    if not isinstance(raw, str):
        return None
    number, rest = split_number(raw.lstrip("± ")) or (None, "")
    if number is None or rest != "%":
        return None
    return finite_float(number / 100)


@frozen
class FlagCell:
    """A cell with yes or no, in either language or as a tick. The row gets a `bool`."""

    def parse(self, raw: object) -> bool:
        key = name_key(str(raw))
        if key in ("true", "yes", "y", "1", "1.0", "是", "有", "√", "✓", "真"):
            return True
        if key in ("false", "no", "n", "0", "0.0", "否", "无", "×", "假"):
            return False
        raise words.refusal("cells.not_yes_or_no", value=str(raw))

    def spell(self, value: bool, lang: Language) -> bool:
        return value


@frozen
class ChoiceCell:
    """A cell with one of some fixed values, in any of its spellings. The row gets the value's id.

    Workbooks and the app offer the values in a drop-down list. For example:

        ChoiceCell({"float": ("浮法",), "rolled": ("压延", "压延法", "patterned")})

    Attributes:
        names: For each id, which is also its English name: its Chinese name, then any others.
    """

    names: Mapping[str, tuple[str, ...]] = attrs.field(hash=False)
    _ids: dict[str, str] = attrs.field(init=False, eq=False, repr=False)

    @_ids.default
    def _ids_by_spelling(self) -> dict[str, str]:
        return {name_key(name): id for id, names in self.names.items() for name in (*names, id)}

    def parse(self, raw: object) -> str:
        chosen_id = self._ids.get(name_key(str(raw)))
        if chosen_id is not None:
            return chosen_id
        spellings = [name for id, names in self.names.items() for name in (id, *names)]
        raise words.refusal(
            "cells.unknown_choice",
            value=str(raw),
            hint=suggestion(str(raw), spellings),
            choices=[Text(id, names[0]) for id, names in self.names.items()],
        )

    def spell(self, value: str, lang: Language) -> str:
        return Text(value, self.names[value][0]).render(lang)

    def label(self, value: str) -> Text:
        """The value as a report shows it."""
        return Text(value.replace("_", " "), self.names[value][0])


@frozen
class ChoicesCell:
    """Several fixed values: a TOML array, or a list in one cell."""

    choice: ChoiceCell
    sets: Mapping[str, tuple[str, ...]] = attrs.field(factory=dict, hash=False)
    """Names for several values at once."""

    def parse(self, raw: object) -> tuple[str, ...]:
        set_name = name_key(str(raw)).replace("-", "")
        if set_name in self.sets:
            return self.sets[set_name]
        items = raw if isinstance(raw, list | tuple) else re.split("[,，、;；+\n]", str(raw))
        chosen = {self.choice.parse(item) for item in items if str(item).strip()}
        if not chosen:
            return (self.choice.parse(raw),)  # It refuses the cell, and lists the values.
        return tuple(id for id in self.choice.names if id in chosen)

    def spell(self, value: tuple[str, ...], lang: Language) -> str:
        return ", ".join(self.choice.spell(item, lang) for item in value)


@frozen
class UnitCell:
    """A cell with a unit alone, such as `t` or `万kWh`. The row gets a `Unit`.

    Attributes:
        like: A unit of each kind that is accepted, such as `("t", "m3")`. None at all accepts any.
    """

    like: tuple[str, ...] = ()

    def parse(self, raw: object) -> Unit:
        if re.fullmatch(r"万?(k?g|t|吨|千克)(c|碳|co\^?2.*|二氧化碳.*)", name_key(str(raw))):
            raise words.refusal("cells.gas_in_unit", unit=str(raw))
        unit = parse_unit(str(raw))
        _check_kind(unit, self.like, raw)
        return unit

    def spell(self, value: Unit, lang: Language) -> str:
        return value.text


def _check_kind(unit: Unit, like: tuple[str, ...], raw: object) -> None:
    if like and not any(unit.is_like(other) for other in like):
        raise words.refusal("cells.wrong_dimension", value=str(raw), units=like)


def _has_more_than_a_number(text: str) -> bool:
    number, rest = split_number(text) or (None, "")
    return number is None or bool(rest)


@frozen
class QuantityCell:
    """A cell with a number and its unit, such as `35 g`. The row gets a `Quantity`.

    `QuantityCell(("km",), bare="km")` is a distance. A negative number is refused.

    Attributes:
        like: A unit of each kind that is accepted. None at all accepts any.
        bare: The unit of a number that is typed alone. Without it, such a number is refused.
        positive: Whether zero is refused too.
    """

    like: tuple[str, ...] = ()
    bare: str | None = None
    positive: bool = False

    def parse(self, raw: object) -> Quantity:
        if isinstance(raw, str) and _has_more_than_a_number(raw):
            quantity = parse_quantity(raw)
        else:
            number = parse_number(raw)
            if self.bare is None:
                raise words.refusal("cells.needs_unit", value=formula_figure(number))
            quantity = Quantity.of(number, self.bare)
        _check_kind(quantity.unit, self.like, raw)
        _check_sign(quantity.value, allow_zero=not self.positive)
        return quantity

    def spell(self, value: Quantity, lang: Language) -> str:
        return value.spelled()


@frozen
class FactorUnitCell:
    """The unit of an emission factor, such as `kgCO2e/t`."""

    def parse(self, raw: object) -> GasUnit:
        unit = parse_gas_unit(str(raw))
        if unit.per is None:
            raise words.refusal("cells.factor_needs_per", value=str(raw))
        return unit

    def spell(self, value: GasUnit, lang: Language) -> str:
        return value.text


@frozen
class FactorCell:
    """A cell with an emission factor, written out as `1.2 kgCO2e/kg` or given by its name.

    The row gets a `GasQuantity` or a `str`. Hand either to `Ledger.factors`.
    """

    def parse(self, raw: object) -> GasQuantity | str:
        if not isinstance(raw, str):
            raise words.refusal("cells.needs_unit", value=str(raw))
        if plain := _PLAIN_FACTOR.fullmatch(raw):
            digits, unit = plain.groups()
            return GasQuantity(finite_float(float(digits)), parse_gas_unit(unit))
        number, rest = split_number(raw) or (None, "")
        if number is None:
            return raw.strip()
        if not rest:
            raise words.refusal("cells.needs_unit", value=raw)
        # A name may start with digits too: 304 steel, 50% caustic soda, 150D/48F yarn.
        if not re.match(r"(?i)\(?(万?[吨t]|千?克|公[斤吨]|[km]?g|co2).*(/|每|co2)", rest):
            return raw.strip()
        factor = parse_gas_quantity(raw)
        if factor.unit.per is None:
            raise words.refusal("cells.factor_needs_per", value=raw)
        return factor

    def spell(self, value: GasQuantity | str, lang: Language) -> str:
        return value if isinstance(value, str) else value.spelled()


@frozen
class EmissionCell:
    """A mass of CO2e."""

    def parse(self, raw: object) -> GasQuantity:
        emission = parse_gas_quantity(tidy(str(raw)))
        if emission.unit.per is not None or emission.unit.gas not in (CO2E, "CO2"):
            raise words.refusal("cells.not_an_emission", value=str(raw))
        _check_sign(emission.value)
        return emission

    def spell(self, value: GasQuantity, lang: Language) -> str:
        return value.spelled()


@frozen
class PeriodCell:
    """A year, a month, or the span between two dates."""

    def parse(self, raw: object) -> Period:
        return parse_period(TextCell().parse(raw))

    def spell(self, value: Period, lang: Language) -> str:
        return str(value)
