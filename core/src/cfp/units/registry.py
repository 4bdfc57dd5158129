"""From the spelling of a unit to its size and dimension."""

import functools
import re
from typing import TypeAlias

import attrs

from cfp.base.frozen import frozen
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
    """A unit as it was typed, with its size and the kind of thing that it measures.

    A `UnitCell` holds one. Ask `unit.is_like("kg")` whether it is a mass.

    Attributes:
        text: The spelling.
        scale: Its size in kg, m, MJ, pieces, MPa, °C, minutes, mV and CNY: 1000 for a tonne.
        dimension: Its power of each of those.
        name: The registry's name without any multiplier: `tonne` for 万吨. Blank for a compound.
        offset: What its zero is: one atmosphere for a gauge pressure.
    """

    text: str
    scale: float
    dimension: Dimension
    name: str = ""
    offset: float = attrs.field(default=0.0, repr=False)

    @property
    def pack(self) -> str:
        """For a count of boxes, drums or the like, which of them. One is not one piece."""
        if self.name.startswith("pack_"):
            return self.name.removeprefix("pack_")
        return ""

    def __str__(self) -> str:
        """The spelling for use inside another unit."""
        if self.text[:1].isdecimal() or " " in self.text or "/" in self.text:
            return f"({self.text})"
        return self.text

    def __mul__(self, other: "Unit") -> "Unit":
        dimension = tuple(a + b for a, b in zip(self.dimension, other.dimension, strict=True))
        return Unit(f"{self}·{other}", self.scale * other.scale, dimension)

    def __truediv__(self, other: "Unit") -> "Unit":
        dimension = tuple(a - b for a, b in zip(self.dimension, other.dimension, strict=True))
        return Unit(f"{self}/{other}", self.scale / other.scale, dimension)

    def is_like(self, other: "Unit | str") -> bool:
        """Whether both measure the same kind of thing."""
        if isinstance(other, str):
            other = parse_unit(other)
        return self.dimension == other.dimension


@functools.lru_cache(maxsize=4096)
def parse_unit(spelling: str) -> Unit:
    """Read a unit as people type it, in either language, or raise `StudyError`.

    Everything after the first `/` divides: `kg/t·km` is kg per t·km.
    """
    text = " ".join(spelling.split())
    if len(text) > LONGEST_UNIT:
        raise words.refusal("cells.unit_too_long", limit=LONGEST_UNIT)
    plain = plain_spelling(PER_YEAR.sub("/year", text))
    unit = _marked_pressure(plain, text) or _unit_said_twice(plain, text) or _quotient(plain, text)
    return attrs.evolve(unit, text=text)


def _marked_pressure(plain: str, typed: str) -> Unit | None:
    """A pressure that says whether it is gauge or absolute, such as `MPa(g)`."""
    match = _PRESSURE.fullmatch(plain)
    if match is None:
        return None
    spelling, gauge_mark = match.groups()
    unit = _quotient(spelling, typed)
    if not unit.is_like("MPa"):
        return None
    offset = _ATMOSPHERE_MPA if gauge_mark else 0.0
    return attrs.evolve(unit, offset=offset)


def _unit_said_twice(plain: str, typed: str) -> Unit | None:
    """One unit in two languages, such as `吨(t)`."""
    match = _TWICE.fullmatch(plain)
    if match is None:
        return None
    try:
        first, second = (_quotient(spelling, typed) for spelling in match.groups())
    except StudyError:
        return None
    if (first.scale, first.dimension, first.pack) != (second.scale, second.dimension, second.pack):
        return None
    return first


def _quotient(plain: str, typed: str) -> Unit:
    first, *divisors = (_product(part, typed) for part in plain.split("/"))
    if first.name == "year":
        raise words.refusal("cells.unknown_unit", unit=typed, hint="")
    return functools.reduce(Unit.__truediv__, divisors, first)


def _product(part: str, typed: str) -> Unit:
    part = part.strip(" ()")
    if part.removeprefix("万").casefold() not in _spellings():
        part, _label = split_label(part)
    multiplier = 1.0
    if power := _POWER_OF_TEN.match(part):
        exponent, written_out = power.groups()
        multiplier = 10.0 ** int(exponent) if exponent else float(written_out)
        part = part[power.end() :]
    part = re.sub(r"(?<=[万亿千]) ", "", part)
    units = [_listed_unit(token, typed) for token in _TIMES.split(part) if token]
    # Only freight multiplies units; any other pair is a slip such as `k g` or `N m3`.
    if not units or (len(units) > 1 and not functools.reduce(Unit.__mul__, units).is_like("tkm")):
        raise words.refusal("cells.unknown_unit", unit=typed, hint="")
    unit = functools.reduce(Unit.__mul__, units)
    return attrs.evolve(unit, scale=unit.scale * multiplier)


def _listed_unit(token: str, typed: str) -> Unit:
    if token in _AMBIGUOUS:
        raise words.refusal("cells.ambiguous_unit", unit=token)
    known = _spellings()
    for prefix, multiplier in _PREFIXES.items():
        rest = token.removeprefix(prefix).casefold()
        if token.startswith(prefix) and rest in known:
            name = resolved()["names"][known[rest]]
            size, *powers = resolved()["units"][name]
            scale = float(f"{size * multiplier:.15g}")  # Without the noise of floating point.
            return Unit(token, scale, tuple(powers), name)
    if mistake := known_mistake(token, typed):
        raise StudyError([mistake])
    raise words.refusal("cells.unknown_unit", unit=typed, hint=_LazySuggestion(token))


@frozen
class _LazySuggestion:
    """It is looked for only if shown: an importer asks of many cells whether they are units."""

    token: str

    def render(self, lang: Language) -> str:
        return render(_suggest_unit(self.token), lang)


def _suggest_unit(token: str) -> Phrase:
    """Offer only units with the same multiplier, since taking the hint must not change the size."""
    prefix = max((prefix for prefix in _PREFIXES if token.startswith(prefix)), key=len)
    metric_prefix = ""
    if letter := re.match(r"(?i)[kmg]", token.removeprefix(prefix)):
        metric_prefix = letter[0].casefold()
    multipliers = ("万", "千", "百") if prefix else ("万", "百万")
    candidates = [
        prefix + name
        for name in _spellings().values()
        if "_" not in name
        and not name.startswith(multipliers)
        and name.casefold().startswith(metric_prefix)
    ]
    return suggestion(token, candidates)


@functools.cache
def _spellings() -> dict[str, str]:
    return {name.casefold(): name for name in resolved()["names"]}
