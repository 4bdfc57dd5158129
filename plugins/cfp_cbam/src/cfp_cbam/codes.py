"""CN codes: which are CBAM goods, and what they are called."""

import enum
import functools

import attrs

from cfp.sector import Language, Phrase, Text, first_few, name_key, read_data
from cfp_cbam.texts import HERE, words

DIGITS = 8
UNWROUGHT_ALUMINIUM = "7601"
IRON = ("2601", "7201", "7203")
# Goods whose own process may melt iron and scrap.
CASTINGS = ("7205", "7303", "730711", "730719")

_IRON_AND_CRUDE_STEEL = (*IRON, "7202", "7206", "7207", "7218", "7224")
_SCRAP = ("7204", "7602", "2619", "2620")
# Regulation 2023/956, annex I.
_METAL_GOODS = (
    "260112",
    "7201",
    "720211",
    "720219",
    "720241",
    "720249",
    "720260",
    "7203",
    *map(str, range(7205, 7230)),
    *map(str, range(7301, 7312)),
    "7318",
    "7326",
    "7601",
    *map(str, range(7603, 7615)),
    "7616",
)
_OTHER_SECTORS = ("25070080", "2523", "280410", "2808", "2814", "283421", "3102", "3105")


class CodeScope(enum.Enum):
    """What a CN code is to CBAM."""

    GOOD = enum.auto()
    SCRAP = enum.auto()
    OTHER_SECTOR = enum.auto()
    """Cement, fertiliser or hydrogen: a CBAM good that cfp does not cover."""
    OUTSIDE = enum.auto()


@attrs.frozen
class Good:
    """A CBAM good of the tariff.

    Attributes:
        code: Its eight digits.
        description: The official English, and an abridged Chinese that is model-translated.
    """

    code: str
    description: Text

    def short_description(self, lang: Language) -> str:
        """The description without its list of exclusions."""
        return self.description.render(lang).partition(" (excl")[0]


def scope_of(code: str) -> CodeScope:
    """A code that is too short to tell counts as a good if any code under it is one."""
    if code.startswith(_SCRAP):
        return CodeScope.SCRAP
    if code.startswith(_METAL_GOODS) or any(heading.startswith(code) for heading in _METAL_GOODS):
        return CodeScope.GOOD
    if code.startswith(_OTHER_SECTORS):
        return CodeScope.OTHER_SECTOR
    return CodeScope.OUTSIDE


def heading_of(code: str) -> str:
    """The first four digits."""
    return code[:4]


def is_aluminium(code: str) -> bool:
    return code.startswith("76")


def is_iron_or_crude_steel(code: str) -> bool:
    return code.startswith(_IRON_AND_CRUDE_STEEL)


def format_code(code: str) -> str:
    """The code as the tariff prints it: 7604 21 00."""
    return " ".join(part for part in (code[:4], code[4:6], code[6:8]) if part)


@functools.cache
def goods() -> dict[str, Good]:
    """Every good that cfp covers, by its code."""
    chinese = {row["cn"]: row["zh"] for row in read_data(HERE / "data" / "goods_zh.csv")}
    by_code = {}
    for row in read_data(HERE / "data" / "goods.csv"):
        code = row["cn"]
        zh = words("codes.chinese", heading=chinese[heading_of(code)], detail=chinese[code])
        by_code[code] = Good(code, Text(row["description"], zh.render("zh")))
    return by_code


def codes_under(typed: str) -> list[str]:
    """The goods that begin with these digits. A national tariff's further digits do not count."""
    start = typed[:DIGITS]
    if start in goods():
        return [start]
    codes = [code for code in goods() if code.startswith(start)]
    if not codes:
        raise words.refusal(
            "codes.unknown", "cn_code", code=format_code(typed), near=_nearby_codes(typed)
        )
    return codes


def exact_code(typed: str) -> str:
    """The one good that these digits mean. Refuses digits that fit several, or none."""
    codes = codes_under(typed)
    if len(codes) > 1:
        raise words.refusal(
            "codes.short", "cn_code", code=format_code(typed), near=_nearby_codes(typed)
        )
    return codes[0]


def _nearby_codes(typed: str) -> Phrase:
    for digits in (6, 4, 2):
        codes = [format_code(code) for code in goods() if code.startswith(typed[:digits])]
        if codes:
            return first_few(codes, most=8)
    return "—"


def search(query: str) -> list[Good]:
    """The goods whose code begins with the query's digits, and that have each of its words."""
    terms = query.replace(".", " ").split()
    digits = "".join(term for term in terms if term.isdecimal())[:DIGITS]
    wanted = [_spellings(term) for term in terms if not term.isdecimal()]
    matches = []
    for good in goods().values():
        if not good.code.startswith(digits):
            continue
        # What follows "excl." is what the good is not.
        english = good.description.en.partition("(excl")[0]
        text = name_key(f"{english}|{good.description.zh}")
        if all(any(word in text for word in spellings) for spellings in wanted):
            matches.append(good)
    return matches


def _spellings(term: str) -> tuple[str, ...]:
    """The term, its singular, and the tariff's words for what the trade calls so."""
    key = name_key(term)
    return (key, key.removesuffix("s") or key, *_trade_names().get(key, ()))


@functools.cache
def _trade_names() -> dict[str, list[str]]:
    rows = read_data(HERE / "data" / "trade_names.csv")
    return {name_key(row["name"]): name_key(row["tariff_words"]).split("|") for row in rows}
