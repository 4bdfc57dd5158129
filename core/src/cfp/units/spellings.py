"""From the ways in which people write a unit to the words that the registry lists."""

import functools
import re

from cfp.base.lazy_patterns import LazyPattern
from cfp.base.problems import Problem
from cfp.base.translations import words
from cfp.units.numbers import tidy

PER_YEAR = re.compile(r"(?i)\s*(?:[/／每]|\bper\b)\s*(?:a|y|yr|year|annum|年)\s*$")

_LABELS = (
    ("al", "aluminium", "aluminum", "铝", "原铝", "铝液", "电解铝", "铝锭"),
    ("alumina", "al2o3", "氧化铝"),
    ("anode", "阳极"),
    ("steel", "钢", "粗钢", "钢材"),
    ("clinker", "熟料"),
    ("cement", "水泥"),
    ("paper", "纸"),
    ("pulp", "浆", "纸浆"),
    ("fabric", "布"),
    ("yarn", "纱"),
    ("steam", "蒸汽", "汽"),
    ("water", "水", "废水"),
    ("coal", "煤", "原煤"),
    ("diesel", "柴油"),
    ("gas", "天然气"),
    ("electricity", "power", "电"),
    ("heat", "热"),
    ("product", "产品"),
    ("material", "原料", "材料", "fuel", "燃料", "waste", "废物"),
)
"""What a unit may say that it is a unit of, `t-Al` or `吨钢`, by the names for one thing."""
_LABEL = LazyPattern(
    r"(?:(?<=[吨克斤方米升度时焦])|(?<=[a-z3])(?![a-z])|(?<=t)(?=(?-i:Al)))"
    rf"[ ·_(-]*(?:of )?({'|'.join(name for names in _LABELS for name in names)})\)?$"
)
_TRADITIONAL = str.maketrans(
    "噸個張隻萬億時釐碼塊條臺標準積捲雙", "吨个张只万亿时厘码块条台标准积卷双"
)
_REWRITES = [
    (LazyPattern(pattern), replacement)
    for pattern, replacement in (
        (r"\(e?s\)", ""),
        (r"\b([kmg]?w)[ ·⋅•∙・*×./-]?(?:h|hrs?|hours?)\b", r"\1h"),
        (r"(?<=[万亿\d])([kmg]?w)[ ·⋅•∙・*×./-]h\b", r"\1h"),
        (r"([千兆吉]瓦)[ ·⋅•∙・*×./-]?小?时", r"\1时"),
        (r"watt[ -]?(hour)", r"watt_\1"),
        (r"\b(cubic|square|metric|short|long|nautical|us|uk)[ -](?=[a-z])", r"\1_"),
        (r"\b(?:normal|standard)[ -](?=cubic)", ""),
        (r"\b(sq|cu)\.? ?(m|ft)\b", r"\1\2"),
        (r"\b(?:air[ -]dr(?:y|ied) (?:metric_)?)(?=ton)", ""),
        (r"(?<=[m米t])(?:\^|\*\*)([23])", r"\1"),
        (r"\bN[·.]m3|m3 ?\((?:n|标[准况态]?)\)", "Nm3"),
        (r"\b(kg|t) ?[ -]ce\b", r"\1ce"),
        (r"(?<![a-z])(kg|t) ?\(?标准?煤\)?", r"\1ce"),
        (r"(kgf|公斤力|千克力)/(cm2|平方厘米)", "kgf_per_cm2"),
        (r"[ ·.*]([a-z]+[23]?)\^?-1(?!\d)", r"/\1"),
        (r"^(?:k (?=pc|ea)|thousand )", "千"),
        (r"^million ", "百万"),
        (r"°\s?[cC]", "degC"),
        ("%", "percent"),
        (r"(?:rmb|cny)?¥", "CNY"),
        (r"^人民币(?=[万亿千百]+元)", ""),
        (r" per |每", "/"),
    )
]

_CHOICES = {
    r"gal|gallons?|加仑": ("US gal", "UK gal", "L"),
    r"km3": ("1000 m3", "万m3"),
    r"k": ("kg", "kpcs"),
    r"nm": ("Nm3", "nmi"),
    r"mbtu": ("MMBtu", "1000 Btu"),
    r"卡|cal": ("kcal", "MJ"),
}
_NOT_AMOUNTS = {
    "cells.other_currency": (
        r"[万亿千]*(usd|eur|gbp|jpy|hkd|twd|krw|chf|aud|cad|sgd|inr|vnd|(us_)?dollars?|euros?|yen"
        r"|(us|hk)?\$|[€£]|美[元金]|欧元|英镑|日[元圆]|港[元币]|韩元|澳元|新?台币)"
    ),
    "units.power": r"万?([kmg]?w|kva|[千兆]?瓦|(kilo|mega)?watts?)",
    "units.rate": r"days?|months?|weeks?|shifts?|[天日月周班]",
    "units.other_basis": r".*(绝干|干基|干重|折[百纯干]).*|干吨|bdm?t|odt|dmt|dry|dm",
}


def plain_spelling(text: str) -> str:
    """Rewrite a unit in the registry's words: `kW·h` as `kWh`, and `噸` as `吨`."""
    plain = tidy(text).translate(_TRADITIONAL)
    for pattern, replacement in _REWRITES:
        plain = pattern.sub(replacement, plain)
    return plain


def split_label(part: str) -> tuple[str, tuple[str, ...]]:
    """`t-Al` as the unit `t` and the names for what it is a tonne of."""
    match = _LABEL.for_text(part).search(part)
    if match is None:
        return part, ()
    label = match[1].casefold()
    return part[: match.start()], next(names for names in _LABELS if label in names)


@functools.lru_cache(maxsize=4096)
def label_of(unit: str) -> tuple[str, ...]:
    """The names for what a unit says that it is a unit of, if it does."""
    _, names = split_label(plain_spelling(unit))
    return names


def is_of_another_thing(unit: str, name: str) -> bool:
    """Whether a unit such as `t-Al` is of something that `name` does not mention."""
    labels = label_of(unit)
    if not labels or "material" in labels:  # A tonne of "material" may be of anything.
        return False
    return not any(label in name.casefold() for label in labels)


def known_mistake(token: str, typed: str) -> Problem | None:
    """Why a word that the registry lacks cannot be a unit here, where there is more to say."""
    for pattern, choices in _CHOICES.items():
        if re.fullmatch(pattern, token, re.IGNORECASE):
            return words.problem("units.choose", unit=token, choices=choices)
    for key, pattern in _NOT_AMOUNTS.items():
        if re.fullmatch(pattern, token, re.IGNORECASE):
            unit = token if key == "cells.other_currency" else typed
            return words.problem(key, unit=unit)
    return None
