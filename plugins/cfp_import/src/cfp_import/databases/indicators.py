"""Telling climate indicators from others, and parts from totals, and choosing among them."""

import functools
import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

import attrs

from cfp.extension import find_gas
from cfp.sector import Phrase, Place, name_key
from cfp_import.databases.model import CO2E, Gas, StatedFigure
from cfp_import.databases.terms import term
from cfp_import.translations import words


def _any_of(spellings: Iterable[str]) -> str:
    return "|".join(map(re.escape, sorted(spellings, key=len, reverse=True)))


def _spellings_of(piece: str) -> str:
    return _any_of(term(f"results.unit.{piece}").words)


_KG_IN = {"g": 1e-3, "kg": 1.0, "lb": 0.45359237, "t": 1e3, "kt": 1e6, "ten_kt": 1e7}
_MASSES = {word: kg for unit, kg in _KG_IN.items() for word in term(f"results.unit.{unit}").words}
_EQUIVALENT = rf"(?:[ .,_-]*(?:{_spellings_of('equivalent')})(?![a-zä])\.?)"
_UNIT = re.compile(
    rf"""(?<![a-z\d^]) (?P<mass>{_any_of(_MASSES)})
    (?P<before>{_EQUIVALENT})? [ ·-]*
    (?P<gas>co_?\(?2\)?|ch4|n2o|sf6|c2?f[46]|{_spellings_of("co2")})
    (?P<after>{_EQUIVALENT})?
    (?:[ ]?(?:/|per[ ](?!unit)|{_spellings_of("per")})[ ]? (?P<per>\([^()]+\)|[^()\[\]|,;]+))?""",
    re.IGNORECASE | re.VERBOSE,
)
_GAS_THEN_MASS = re.compile(r"\b(co2e?|ch4|n2o) ?\((kg|g|t)\)", re.IGNORECASE)
_PARTS = {part: term(f"results.part.{part}") for part in ("uptake", "dluc", "biogenic", "fossil")}
_ONE_GAS = re.compile(rf"(?:of )?(?<![a-z])(?:co2(?!{_EQUIVALENT})|ch4|n2o)(?: per unit)?")
_PARTS_MAY_MISS = 0.02
_ORIGIN_OF_PART = {"uptake": "biogenic", "gas": "fossil", "": "fossil"}
"""Any other part has the name of its origin."""


@attrs.frozen
class ResultUnit:
    """The unit of a result, such as `kg CO2-Eq` or `tCO2e/t`."""

    kg: float
    """How many kg its unit of mass is."""
    gas: str
    per: str


@attrs.frozen
class _IndicatorLabel:
    family: str
    """The same for a total and for its parts."""
    part: str
    """A key of `_PARTS`, `gas` for the result of one gas, or a blank for a total."""


class StatedGases(NamedTuple):
    """What a dataset's figures for one indicator come to."""

    kg: Mapping[Gas, float]
    caveats: tuple[Phrase, ...] = ()


def _normalize(text: str) -> str:
    # NFKC would make 104 of 10⁴.
    (ten_thousand,) = term("results.unit.ten_thousand").words
    text = unicodedata.normalize("NFKC", re.sub(r"10(?:⁴|\^4)", ten_thousand, text))
    return _GAS_THEN_MASS.sub(r"\1 (\2 \1)", text)


@functools.lru_cache(maxsize=4096)
def result_unit(text: str) -> ResultUnit | None:
    """The mass of a gas that a text names, if it names one."""
    text = _normalize(text)
    unit = _UNIT.search(text)
    if unit is None or term("results.multiplied").find(text[: unit.start()]):
        return None
    gas = find_gas(re.sub("[_()]", "", unit["gas"])) or "CO2"
    is_equivalent = unit["before"] or unit["after"]
    if is_equivalent:
        if gas != "CO2":
            return None
        gas = CO2E.formula
    return ResultUnit(
        kg=_MASSES[unit["mass"].lower()], gas=gas, per=(unit["per"] or "").strip("() ")
    )


@functools.lru_cache(maxsize=4096)
def is_climate(label: str) -> bool:
    """Whether it may be a result in GWP100, which is the only one that a footprint can use."""
    text = _normalize(label).lower()
    return bool(term("results.climate").find(text)) and not term("results.not_gwp100").find(text)


@functools.lru_cache(maxsize=4096)
def _read_label(label: str) -> _IndicatorLabel:
    text = _UNIT.sub(" ", _normalize(label)).lower()
    joined = term("results.joined_part").find(text)
    if joined:
        text = f"{text[: joined.start]} {text[joined.start :]}"
    variants = [variant.word for variant in term("results.variant").find_all(text)]
    text = term("results.variant").removed_from(text, leaving=" ")
    part = next((name for name, wording in _PARTS.items() if wording.find(text)), "")
    if part:
        text = _PARTS[part].removed_from(text, leaving=" ")
    elif _ONE_GAS.search(text):
        part = "gas"
        text = _ONE_GAS.sub(" ", text)
    text = term("results.total").removed_from(text, leaving=" ")
    return _IndicatorLabel(" ".join(re.findall(r"[^\W_]+", text) + variants), part)


def menu_of(labels: Iterable[str]) -> str:
    """The indicators, a line for each, under the numbers that choose them."""
    families = _group_into_families(labels)
    return _menu(families, offered=families)


def choose(labels: Iterable[str], wanted: str, at: Place) -> list[str]:
    """The labels of one indicator, its total first. Empty where none is the one that is wanted."""
    families = _group_into_families(labels)
    if wanted.isdecimal() and 0 < int(wanted) <= len(families):
        return families[int(wanted) - 1]
    fitting = families
    if wanted:
        fitting = _find_families(families, wanted)
    if len(fitting) > 1:
        raise words.refusal("results.several", at, choices=_menu(families, offered=fitting))
    return next(iter(fitting), [])


def title(family: Sequence[str]) -> str:
    """A total's label, or the sum of the parts."""
    if _is_part(family[0]):
        return " + ".join(family)
    return family[0]


def gases_of(figures: Sequence[StatedFigure], family: Sequence[str]) -> StatedGases | None:
    """The result by origin where its parts add up, or else whole. None where none is stated."""
    stated = [figure for figure in figures if figure.label in family and figure.kg is not None]
    in_co2e = [figure for figure in stated if figure.gas == CO2E.formula]
    totals = [figure for figure in in_co2e if not _is_part(figure.label)]
    if totals:
        parts = [figure for figure in stated if _read_label(figure.label).part not in ("", "gas")]
        return _divide_total(totals[0].kg or 0.0, parts)
    masses = [figure for figure in stated if figure.gas != CO2E.formula]
    if masses:
        return StatedGases(_sum_by_gas(masses))
    has_every_part = bool(stated) and {figure.label for figure in stated} == set(family)
    if not _is_part(family[0]) or not has_every_part:
        return None
    if len(family) == 1:
        return StatedGases(_sum_by_gas(stated), caveats=(words("datasets.one_part"),))
    return StatedGases(_sum_by_gas(stated))


def _is_part(label: str) -> bool:
    return bool(_read_label(label).part)


def _menu(families: Sequence[list[str]], offered: Sequence[list[str]]) -> str:
    numbers: dict[str, int] = {}
    for number, family in enumerate(families, start=1):
        numbers |= dict.fromkeys(family, number)
    return "".join(f"\n  {numbers[family[0]]}. {title(family)}" for family in offered) + "\n"


def _group_into_families(labels: Iterable[str]) -> list[list[str]]:
    """Each indicator's labels: its total, and then its parts."""
    families: dict[object, list[str]] = {}
    for label in sorted(dict.fromkeys(labels), key=_is_part):
        name = _read_label(label).family
        if name in families and not _is_part(label):
            # Two totals that differ only in their units are two choices.
            families[name, label] = [label]
        else:
            families.setdefault(name, []).append(label)
    return list(families.values())


def _find_families(families: Sequence[list[str]], wanted: str) -> list[list[str]]:
    """Search by a whole label, by a whole cell of one, and then by words. Totals come first."""
    key = name_key(wanted)
    word_keys = [name_key(word) for word in wanted.split()]
    tests: Sequence[Callable[[str], bool]] = (
        lambda label: name_key(label) == key,
        lambda label: key in (name_key(cell) for cell in label.split(" | ")),
        lambda label: all(word in name_key(label) for word in word_keys),
    )
    labels = [label for family in families for label in family]
    for fits in tests:
        wholes = [family for family in families if fits(title(family))]
        if wholes:
            return wholes
        parts = [[label] for label in labels if fits(label)]
        if parts:
            return parts
    return []


def _divide_total(total: float, parts: Sequence[StatedFigure]) -> StatedGases:
    added = sum(part.kg or 0.0 for part in parts)
    if added and math.isclose(total, added, rel_tol=_PARTS_MAY_MISS):
        # Rounded parts are brought to the total, which is the figure that was published.
        return StatedGases({gas: kg * total / added for gas, kg in _sum_by_gas(parts).items()})
    if len(parts) > 2:
        return StatedGases({CO2E: total}, caveats=(words("datasets.parts_differ"),))
    return StatedGases({CO2E: total})


def _sum_by_gas(figures: Iterable[StatedFigure]) -> dict[Gas, float]:
    gases: dict[Gas, float] = {}
    for figure in figures:
        part = _read_label(figure.label).part
        gas = Gas(figure.gas, origin=_ORIGIN_OF_PART.get(part, part))
        gases[gas] = gases.get(gas, 0.0) + (figure.kg or 0.0)
    return gases
