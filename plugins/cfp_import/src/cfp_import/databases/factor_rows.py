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
from cfp_import.databases.model import CO2E, Gas, ImportedFactor, Skipped
from cfp_import.databases.suspect_data import highest_credible
from cfp_import.databases.terms import term
from cfp_import.databases.units import known_unit
from cfp_import.translations import words

_TRACE = 0.001
"""A gas with less than this share of a result is added to a row of other gases."""
_USUALLY_BELOW = 200
"""A factor of more kgCO2e than this for each kg gets a caveat."""
_LONGEST_TEXT = 400
_LONGEST_STATEMENT = 1600
_USUAL_GASES = ("CO2e", "CO2", "CH4", "N2O")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def vet(result: ImportedFactor) -> ImportedFactor | Skipped:
    """The result as a study can use it, or why it is no factor."""
    total = co2e(result.gases)
    unit = known_unit(result.per)
    if not any(result.gases.values()):
        reason = "nothing_counted" if result.incomplete else "no_gases"
        return Skipped(result.identity, reason)
    if unit is None:
        return Skipped(result.identity, "foreign_unit", result.stated_unit or result.per)
    figure = f"{total:.4g} kgCO2e/{result.per}"
    if not math.isfinite(total) or abs(total) > highest_credible(result.per):
        return Skipped(result.identity, "incredible", figure)
    fossil = {gas: kg for gas, kg in result.gases.items() if gas.origin == "fossil"}
    if co2e(fossil) < 0 or not total:
        return Skipped(result.identity, "negative", figure)
    gases = {gas: kg for gas, kg in result.gases.items() if kg}
    caveats = result.caveats
    if unit.is_like("kg") and total / unit.scale > _USUALLY_BELOW:
        caveats = (words("datasets.high"), *caveats)
    return attrs.evolve(result, per=unit.text, gases=gases, caveats=caveats)


def with_distinct_names(results: Sequence[ImportedFactor]) -> list[ImportedFactor]:
    """Rows of one name add up, so each result gets a name of its own."""
    names = [_clean(result.identity.name) for result in results]
    marks: Sequence[Callable[[ImportedFactor], object]] = (
        lambda result: result.identity.region,
        lambda result: result.identity.year,
        lambda result: result.stated_unit or result.per,
        lambda result: result.identity.id,
    )
    for mark in marks:
        names = _mark_namesakes(names, [mark(result) for result in results])
    names = _number_namesakes(names)
    return [
        attrs.evolve(result, identity=attrs.evolve(result.identity, name=name))
        for name, result in zip(names, results, strict=True)
    ]


def _mark_namesakes(names: list[str], marks: list[object]) -> list[str]:
    """Put its mark after each name whose namesakes differ in that: `Steel {CN}`."""
    marks_by_key: dict[str, set[object]] = {}
    for name, mark in zip(names, marks, strict=True):
        marks_by_key.setdefault(name_key(name), set()).add(mark)
    marked = []
    for name, mark in zip(names, marks, strict=True):
        if mark and len(marks_by_key[name_key(name)]) > 1:
            name = f"{name} {{{mark}}}"
        marked.append(name)
    return marked


def _number_namesakes(names: list[str]) -> list[str]:
    counts = Counter(map(name_key, names))
    so_far: Counter[str] = Counter()
    numbered = []
    for name in names:
        key = name_key(name)
        if counts[key] > 1:
            so_far[key] += 1
            name = f"{name} {{{so_far[key]}}}"
        numbered.append(name)
    return numbered


def tier_of(result: ImportedFactor) -> Tier:
    """A database's figure is never the supplier's own, and is foreign unless it says otherwise."""
    unit = known_unit(result.per)
    region = unicodedata.normalize("NFKC", result.identity.region)
    region = term("datasets.region.excepted").removed_from(region)
    if unit and unit.is_like("CNY"):
        return "screening"
    if term("datasets.region.regional").find(region):
        return "regional"
    if term("datasets.region.mainland").find(region):
        return "mainland"
    return "foreign"


def factor_rows(result: ImportedFactor, lang: Language) -> Iterator[dict[str, str | float | bool]]:
    """A row for each gas and origin."""
    identity = result.identity
    columns = columns_of(FactorRow)
    aliases = {name_key(name): _clean(name).replace("|", ";") for name in identity.other_names}
    aliases.pop(name_key(identity.name), None)
    caveats = (render(caveat, lang) for caveat in result.caveats)
    between_sentences = " " if lang == "en" else ""
    shared = {
        "name": identity.name,
        "source": _clean(identity.source),
        "year": identity.year,
        "region": _clean(identity.region),
        "tier": tier_of(result),
        "covers": result.covers,
        "dataset": _clean(f"{identity.id} {identity.version}"),
        "licence": _clean(identity.licence, _LONGEST_STATEMENT),
        "caveat": _clean(between_sentences.join(caveats), _LONGEST_STATEMENT),
        "incomplete": result.incomplete,
    }
    cells = {key: columns[key].cell.spell(value, lang) for key, value in shared.items() if value}
    gases, other_co2e = _main_gases(result.gases)
    amounts = list(gases.items())
    if other_co2e:
        amounts.append((CO2E, other_co2e))
    for position, (gas, kg) in enumerate(amounts):
        row = {**cells, "value": float(f"{kg:.9g}"), "unit": f"kg{gas.formula}/{result.per}"}
        if gas.origin != "fossil":
            row["origin"] = columns["origin"].cell.spell(gas.origin, lang)
        if gases and position == len(gases):
            row["component"] = words("datasets.other_gases").render(lang)
        if aliases and position == 0:
            row["aliases"] = "|".join(aliases.values())
        yield row


def _main_gases(gases: Mapping[Gas, float]) -> tuple[dict[Gas, float], float]:
    """The gases that get a row, largest first, and the kgCO2e of the others."""
    in_co2e = {gas: kg * (gwp(gas) or 0.0) for gas, kg in gases.items()}
    least = _TRACE * sum(map(abs, in_co2e.values()))

    def gets_a_row(gas: Gas) -> bool:
        if gas.origin != "fossil" or gas.formula in _USUAL_GASES:
            return True
        # A study may choose an earlier report, which lists fewer gases.
        return in_co2e[gas] >= least and bool(gwp(gas, "AR4") and gwp(gas, "AR5"))

    largest_first = sorted(gases, key=lambda gas: -abs(in_co2e[gas]))
    main = {gas: gases[gas] for gas in largest_first if gets_a_row(gas)}
    other_co2e = sum(kg for gas, kg in in_co2e.items() if gas not in main)
    has_credit = other_co2e < 0 or any(kg < 0 for gas, kg in main.items() if gas.origin == "fossil")
    if not has_credit:
        return main, other_co2e
    # A study refuses a negative fossil row, so a credit is netted within the fossil sum.
    netted = {}
    fossil_co2e = sum(kg for gas, kg in in_co2e.items() if gas.origin == "fossil")
    if fossil_co2e:
        netted[CO2E] = fossil_co2e
    netted |= {gas: kg for gas, kg in main.items() if gas.origin != "fossil"}
    return netted, 0.0


def _clean(text: str, longest: int = _LONGEST_TEXT) -> str:
    """A text that any cell can hold."""
    text = " ".join(_UNPRINTABLE.sub(" ", text).split())
    if len(text) > longest:
        return text[: longest - 1] + "…"
    return text
