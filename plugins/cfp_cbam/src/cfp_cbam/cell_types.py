"""The types of cell that only CBAM has: codes, intensities, euros and its fixed choices."""

import re

from cfp.sector import (
    ChoiceCell,
    FactorCell,
    GasQuantity,
    Language,
    NumberCell,
    TextCell,
    name_key,
)
from cfp_cbam.texts import words

_TEXT = TextCell()


class CodeCell:
    """The digits of a CN code, however they are spaced. Its description may follow a colon."""

    def parse(self, raw: object) -> str:
        typed = _TEXT.parse(raw)
        digits = re.sub(r"^cn|[.\-]", "", name_key(typed).partition(":")[0])
        if not re.fullmatch(r"([0-9]{2}){2,5}", digits):
            raise words.refusal("codes.malformed", code=typed)
        return digits

    def spell(self, value: str, lang: Language) -> str:
        return value

    def suggestions(self, lang: Language) -> list[str]:
        """Every good, for the drop-down list."""
        from cfp_cbam.codes import goods

        return [f"{code}: {good.short_description(lang)}" for code, good in goods().items()]


class IntensityCell:
    """Emissions per unit. A bare number is tCO2e/t, as suppliers' reports give it."""

    def parse(self, raw: object) -> GasQuantity:
        typed = _TEXT.parse(raw)
        if bare := re.fullmatch(r"([0-9.]+) *(t/t)?", typed):
            typed = f"{bare[1]} tCO2e/t"
        value = FactorCell().parse(typed)
        if isinstance(value, str) or value.value < 0 or value.unit.gas not in ("CO2", "CO2e"):
            raise words.refusal("precursors.not_an_intensity", value=typed)
        return value

    def spell(self, value: GasQuantity, lang: Language) -> str:
        return value.spelled()


class EuroCell:
    """A price in euros, with or without its currency."""

    def parse(self, raw: object) -> float:
        number = re.sub(r"(?i)eur|€|/t\w*", "", _TEXT.parse(raw))
        return NumberCell(low=0, high=10_000).parse(number.strip())

    def spell(self, value: float, lang: Language) -> float:
        return value


OUTPUT_ROLE = ChoiceCell(
    {
        "intermediate": ("中间产品",),
        "scrap": ("废料或副产品", "废料", "副产品", "by-product"),
        "other": ("非CBAM产品",),
        "electricity": ("电力",),
        "steam": ("蒸汽", "heat"),
        "steam_no_return": ("蒸汽（未扣除冷凝水回水）",),
        "hot_water": ("热水",),
        "exhaust": ("烟气直接供热",),
    }
)
FLOW_USE = ChoiceCell(
    {
        "production": ("生产",),
        "vehicle": ("车辆",),
        "upkeep": ("设备维护",),
        "cutting": ("切割、焊接或电镀", "welding", "plating"),
        "finishing": ("精整",),
        "scrap": ("废料",),
        "not_precursor": ("非前体",),
    }
)
ROUTE_READING = ChoiceCell({"electrolysis": ("按电解占比",), "scrap": ("按废料占比",)})
ROUNDING = ChoiceCell(
    {"none": ("不修约",), "three_decimals": ("保留三位小数",), "whole": ("整批向上取整",)}
)
