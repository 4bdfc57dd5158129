"""From the spelling of a unit to its size and dimension."""

import contextlib
import functools
import re
from typing import TypeAlias

import attrs

from cfp.base.problems import StudyError
from cfp.base.text import Language, Phrase, render
from cfp.base.translations import suggestion, words
from cfp.units.numbers import MULTIPLIERS
from cfp.units.resolved import resolved
from cfp.units.spellings import PER_YEAR, known_mistake, plain_spelling, split_label

LONGEST_UNIT = 60

Dimension: TypeAlias = tuple[int, ...]

# Each of these could be the metric prefix mega or a slip of the shift key.
_AMBIGUOUS = {"Mt", "Mg", "ML", "Ml", "Mm3"}
_PREFIXES = {"": 1, **MULTIPLIERS, "十万": 10**5, "百": 100}
_ATMOSPHERE_MPA = 0.101325
_PRESSURE = re.compile(
    r"(?i)(.*(?:pa|bar|psi|cm\^?2|帕))[ (,]*(?:(g|gauge|表压?)|a|abs|绝压?|绝对压力)\)?"
)
_TWICE = re.compile(r"([^()]+)\(([^()]+)\)")
_POWER_OF_TEN = re.compile(r"[×x*]?\s*(?:10\^|1e\+?)(-?\d{1,2})(?!\d)|(10{2,8})(?!\d)")
_TIMES = re.compile(r"[ ·⋅•∙・*×.()-]+")


@attrs.frozen(cache_hash=True)
class Unit:
    """A unit as it was typed, with its size in kg, m, MJ, pieces, MPa, °C, minutes, mV and CNY."""

    text: str
    scale: float
    dimension: Dimension
    name: str = ""
    """The registry's name without any multiplier: `tonne` for 万吨. Blank for a compound unit."""
    offset: float = attrs.field(default=0.0, repr=False)
    """What its zero is: one atmosphere for a gauge pressure."""

    @property
    def pack(self) -> str:
        """For a count of boxes, drums or the like, which of them. One is not one piece."""
        return self.name.removeprefix("pack_") if self.name.startswith("pack_") else ""

    def __str__(self) -> str:
        """The spelling for use inside another unit."""
        return f"({self.text})" if re.search(r"^\d|[ /]", self.text) else self.text

    def __mul__(self, other: "Unit") -> "Unit":
        dimension = tuple(a + b for a, b in zip(self.dimension, other.dimension, strict=True))
        return Unit(f"{self}·{other}", self.scale * other.scale, dimension)

    def __truediv__(self, other: "Unit") -> "Unit":
        dimension = tuple(a - b for a, b in zip(self.dimension, other.dimension, strict=True))
        return Unit(f"{self}/{other}", self.scale / other.scale, dimension)

    def is_like(self, other: "Unit | str") -> bool:
        """Whether both measure the same kind of thing."""
        return self.dimension == (parse_unit(other) if isinstance(other, str) else other).dimension


@functools.lru_cache(maxsize=4096)
def parse_unit(spelling: str) -> Unit:
    """Resolve a spelling. Everything after the first `/` divides: `kg/t·km` is kg per t·km."""
    text = " ".join(spelling.split())
    if len(text) > LONGEST_UNIT:
        raise words.refusal("cells.unit_too_long", limit=LONGEST_UNIT)
    plain = plain_spelling(PER_YEAR.sub("/year", text))
    if (pressure := _PRESSURE.fullmatch(plain)) and (unit := _quotient(pressure[1], text)).is_like(
        "MPa"
    ):
        return attrs.evolve(unit, text=text, offset=_ATMOSPHERE_MPA if pressure[2] else 0.0)
    if twice := _TWICE.fullmatch(plain):
        # One unit in two languages: 吨(t).
        with contextlib.suppress(StudyError):
            unit, again = _quotient(twice[1], text), _quotient(twice[2], text)
            if (unit.scale, unit.dimension, unit.pack) == (
                again.scale,
                again.dimension,
                again.pack,
            ):
                return attrs.evolve(unit, text=text)
    return attrs.evolve(_quotient(plain, text), text=text)


def _quotient(plain: str, typed: str) -> Unit:
    first, *divisors = (_product(part, typed) for part in plain.split("/"))
    if first.name == "year":
        raise words.refusal("cells.unknown_unit", unit=typed, hint="")
    return functools.reduce(Unit.__truediv__, divisors, first)


def _product(part: str, typed: str) -> Unit:
    part = part.strip(" ()")
    if part.removeprefix("万").casefold() not in _spellings():
        part = split_label(part)[0]
    multiplier = 1.0
    if power := _POWER_OF_TEN.match(part):
        multiplier = 10.0 ** int(power[1]) if power[1] else float(power[2])
        part = part[power.end() :]
    part = re.sub(r"(?<=[万亿千]) ", "", part)
    units = [_single(token, typed) for token in _TIMES.split(part) if token]
    # Only freight multiplies units; any other pair is a slip such as `k g` or `N m3`.
    if not units or (len(units) > 1 and not functools.reduce(Unit.__mul__, units).is_like("tkm")):
        raise words.refusal("cells.unknown_unit", unit=typed, hint="")
    unit = functools.reduce(Unit.__mul__, units)
    return attrs.evolve(unit, scale=unit.scale * multiplier)


def _single(token: str, typed: str) -> Unit:
    if token in _AMBIGUOUS:
        raise words.refusal("cells.ambiguous_unit", unit=token)
    known = _spellings()
    for prefix, multiplier in _PREFIXES.items():
        rest = token.removeprefix(prefix).casefold()
        if token.startswith(prefix) and rest in known:
            name = resolved()["names"][known[rest]]
            size, *powers = resolved()["units"][name]
            return Unit(token, float(f"{size * multiplier:.15g}"), tuple(powers), name)
    problem = known_mistake(token, typed)
    raise StudyError(
        [problem or words.problem("cells.unknown_unit", unit=typed, hint=_Hint(token))]
    )


@attrs.frozen
class _Hint:
    """It is looked for only if shown: an importer asks of many cells whether they are units."""

    token: str

    def render(self, lang: Language) -> str:
        return render(_hint(self.token), lang)


def _hint(token: str) -> Phrase:
    """Only units with the same multiplier, since taking the hint must not change the size."""
    prefix = max((p for p in _PREFIXES if token.startswith(p)), key=len)
    size = re.match(r"(?i)[kmg]?", token.removeprefix(prefix))
    return suggestion(
        token,
        [
            prefix + name
            for name in _spellings().values()
            if "_" not in name
            and not name.startswith(("万", "千", "百") if prefix else ("万", "百万"))
            and name.casefold().startswith(size[0].casefold() if size else "")
        ],
    )


@functools.cache
def _spellings() -> dict[str, str]:
    return {name.casefold(): name for name in resolved()["names"]}
