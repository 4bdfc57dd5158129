"""Results as the rows of a `--factors` file."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence

import attrs

from cfp.extension import FactorRow, columns_of, render
from cfp.sector import Language, Tier, name_key
from cfp_import.databases.gases import co2e, gwp
from cfp_import.databases.model import CO2E, Gas, LeftOut, Result
from cfp_import.databases.suspect_data import highest_credible
from cfp_import.databases.terms import term
from cfp_import.databases.units import known_unit
from cfp_import.translations import words

_TRACE = 0.001
"""A gas with less than this share of a result is added to a row of other gases."""
_USUALLY_BELOW = 200
_LONGEST_TEXT = 400
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def vetted(result: Result) -> Result | LeftOut:
    """The result as a study can use it, or why it is no factor."""
    total, unit = co2e(result.gases), known_unit(result.per)
    if not any(result.gases.values()):
        return LeftOut(result.identity, "nothing_counted" if result.incomplete else "no_gases")
    if unit is None:
        return LeftOut(result.identity, "foreign_unit", result.stated_unit or result.per)
    figure = f"{total:.4g} kgCO2e/{result.per}"
    if not math.isfinite(total) or abs(total) > highest_credible(result.per):
        return LeftOut(result.identity, "incredible", figure)
    fossil = {gas: kg for gas, kg in result.gases.items() if gas.origin == "fossil"}
    if co2e(fossil) < 0 or not total:
        return LeftOut(result.identity, "negative", figure)
    gases = {gas: kg for gas, kg in result.gases.items() if kg}
    is_high = unit.is_like("kg") and total / unit.scale > _USUALLY_BELOW
    caveats = (words("datasets.high"), *result.caveats) if is_high else result.caveats
    return attrs.evolve(result, per=unit.text, gases=gases, caveats=caveats)


def told_apart(results: Sequence[Result]) -> list[Result]:
    """Rows of one name add up, so each result gets a name of its own."""
    names = [_clean(result.identity.name) for result in results]
    marks: Sequence[Callable[[Result], object]] = (
        lambda result: result.identity.region,
        lambda result: result.identity.year,
        lambda result: result.stated_unit or result.per,
        lambda result: result.identity.id,
    )
    for mark in marks:
        seen: dict[str, set[object]] = {}
        for name, result in zip(names, results, strict=True):
            seen.setdefault(name_key(name), set()).add(mark(result))
        names = [
            f"{name} {{{mark(result)}}}" if len(seen[name_key(name)]) > 1 and mark(result) else name
            for name, result in zip(names, results, strict=True)
        ]
    uses, met = Counter(map(name_key, names)), Counter[str]()
    for place, name in enumerate(names):
        if uses[key := name_key(name)] > 1:
            met[key] += 1
            names[place] = f"{name} {{{met[key]}}}"
    return [
        attrs.evolve(result, identity=attrs.evolve(result.identity, name=name))
        for name, result in zip(names, results, strict=True)
    ]


def tier_of(result: Result) -> Tier:
    """A database's figure is never the supplier's own, and is foreign unless it says otherwise."""
    unit, region = known_unit(result.per), unicodedata.normalize("NFKC", result.identity.region)
    region = term("datasets.region.excepted").removed_from(region)
    if unit and unit.is_like("CNY"):
        return "screening"
    if term("datasets.region.regional").find(region):
        return "regional"
    return "mainland" if term("datasets.region.mainland").find(region) else "foreign"


def factor_rows(result: Result, lang: Language) -> Iterator[dict[str, str | float | bool]]:
    """A row for each gas and origin."""
    about, columns = result.identity, columns_of(FactorRow)
    aliases = {name_key(name): _clean(name).replace("|", ";") for name in about.other_names}
    aliases.pop(name_key(about.name), None)
    caveats = (render(caveat, lang) for caveat in result.caveats)
    shared = {
        "name": about.name,
        "source": _clean(about.source),
        "year": about.year,
        "region": _clean(about.region),
        "tier": tier_of(result),
        "covers": result.covers,
        "dataset": _clean(f"{about.id} {about.version}"),
        "licence": _clean(about.licence, 4 * _LONGEST_TEXT),
        "caveat": _clean((" " if lang == "en" else "").join(caveats), 4 * _LONGEST_TEXT),
        "incomplete": result.incomplete,
    }
    cells = {key: columns[key].cell.spell(value, lang) for key, value in shared.items() if value}
    gases, rest = _main_gases(result.gases)
    for place, (gas, kg) in enumerate([*gases.items(), *([(CO2E, rest)] if rest else [])]):
        row = {**cells, "value": float(f"{kg:.9g}"), "unit": f"kg{gas.formula}/{result.per}"}
        if gas.origin != "fossil":
            row["origin"] = columns["origin"].cell.spell(gas.origin, lang)
        if gases and place == len(gases):
            row["component"] = words("datasets.other_gases").render(lang)
        if aliases and not place:
            row["aliases"] = "|".join(aliases.values())
        yield row


def _main_gases(gases: Mapping[Gas, float]) -> tuple[dict[Gas, float], float]:
    """The gases that get a row, largest first, and the kgCO2e of the others."""
    weighted = {gas: kg * (gwp(gas) or 0.0) for gas, kg in gases.items()}
    least = _TRACE * sum(map(abs, weighted.values()))
    kept = {
        gas: gases[gas]
        for gas in sorted(gases, key=lambda gas: -abs(weighted[gas]))
        if gas.origin != "fossil"
        or gas.formula in ("CO2e", "CO2", "CH4", "N2O")
        # A study may choose an earlier report, which lists fewer gases.
        or (weighted[gas] >= least and gwp(gas, "AR4") and gwp(gas, "AR5"))
    }
    rest = sum(kg for gas, kg in weighted.items() if gas not in kept)
    if rest < 0 or any(kg < 0 for gas, kg in kept.items() if gas.origin == "fossil"):
        # A study refuses a negative fossil row, so a credit is netted within the fossil sum.
        others = {gas: kg for gas, kg in kept.items() if gas.origin != "fossil"}
        fossil = sum(kg for gas, kg in weighted.items() if gas.origin == "fossil")
        return ({CO2E: fossil} if fossil else {}) | others, 0.0
    return kept, rest


def _clean(text: str, longest: int = _LONGEST_TEXT) -> str:
    text = " ".join(_UNPRINTABLE.sub(" ", text).split())
    return text if len(text) <= longest else text[: longest - 1] + "…"
