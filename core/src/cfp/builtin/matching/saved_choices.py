"""A study's settled factors as a `--factors` file, in which next year's rows find them by name."""

from collections.abc import Iterator, Sequence

import attrs

from cfp.base.figures import percent
from cfp.base.names import name_key
from cfp.base.problems import StudyError
from cfp.base.text import Language, joined, render
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.name_lookup import given_factors
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.matching.partial_study import UnfinishedStudy
from cfp.builtin.matching.reasons import SENTENCES
from cfp.builtin.matching.single_row import Trial
from cfp.model.columns import columns_of
from cfp.model.factor import Factor
from cfp.model.form import Cells
from cfp.model.tables.factors import FactorRow

_BOUGHT = ("material", "water", "waste")
_DECIDING = {"factor", "proposal", "proxy", "covers"}
_MOST_COMPARED = 20


@attrs.frozen
class Choices:
    rows: tuple[Cells, ...]
    names: int
    unconfirmed: tuple[str, ...]
    """The names that are left out because they still hold a proposal."""
    divided: tuple[str, ...]
    """Those left out because their rows have different factors, as two suppliers' may."""
    faulty: tuple[str, ...]
    """Those left out because a cell that decides their factor cannot be read."""


def settled_choices(unfinished: UnfinishedStudy, lang: Language) -> Choices:
    """The factor of each purchase that has one and is not waiting to be confirmed."""
    trial = Trial(unfinished.study)
    chosen: dict[str, dict[tuple[str, ...], tuple[Flow, Sequence[Factor]]]] = {}
    waiting: dict[str, str] = {}
    faulty: dict[str, str] = {}
    doubtful = set(map(name_key, unfinished.faulty_names(FactorRow.table.name)))
    for row in trial.study.rows(Flow):
        if row.awaits_confirmation:
            waiting[name_key(row.name)] = row.name
            continue
        factors = _factors_of(trial, row, doubtful)
        if factors is None or _DECIDING & unfinished.unread.get(row.at, set()):
            faulty[name_key(row.name)] = row.name
        elif factors:
            keys = tuple(factor.key for factor in factors)
            chosen.setdefault(name_key(row.name), {}).setdefault(keys, (row, factors))
    # A name that is confirmed in January and not in June is not settled.
    left_out = waiting | faulty
    settled = [list(found.values()) for name, found in chosen.items() if name not in left_out]
    agreed = [found[0] for found in settled if len(found) == 1]
    return Choices(
        rows=tuple(cells for row, factors in agreed for cells in _rows(trial, row, factors, lang)),
        names=len(agreed),
        unconfirmed=tuple(waiting.values()),
        divided=tuple(found[0][0].name for found in settled if len(found) > 1),
        faulty=tuple(faulty.values()),
    )


def _factors_of(trial: Trial, row: Flow, doubtful: set[str]) -> Sequence[Factor] | None:
    """None where the row names no known factor, or one whose own rows have a fault."""
    if row.kind not in _BOUGHT and row.proposal != "confirmed":
        return ()
    try:
        factors = given_factors(trial.ledger, row).factors
    except StudyError:
        return None
    if any(f.provenance == "table" and name_key(str(f.name)) in doubtful for f in factors):
        return None
    # A supplier's file has a validity of its own, and next year's study names next year's file.
    return () if any(factor.provenance == "supplier" for factor in factors) else factors


def _rows(trial: Trial, row: Flow, factors: Sequence[Factor], lang: Language) -> Iterator[Cells]:
    """Several figures for one gas, such as two suppliers' weighted ones, are named as parts."""
    has_parts = len({(factor.gas, factor.origin) for factor in factors}) < len(factors)
    for number, factor in enumerate(factors, 1):
        cells = _cells(row, _as_bought(row, _marked(trial, row, factor)), lang)
        part = words("matching.part", number=number, share=percent(factor.share)).render(lang)
        yield {**cells, "component": part} if has_parts else cells


def _marked(trial: Trial, row: Flow, factor: Factor) -> Factor:
    """Under the plant's own name, nothing else would show that a factor is for a near material."""
    found = (c for c in trial.candidates(row, _MOST_COMPARED) if c.factor.key == factor.key)
    is_near = factor.provenance != "table" and any(c.closeness != "same" for c in found)
    if not (row.proxy or is_near):
        return factor
    caveat = joined(words("matching.stands_in"), factor.caveat, between=SENTENCES)
    return attrs.evolve(factor, basis="proxy", caveat=caveat)


def _as_bought(row: Flow, factor: Factor) -> Factor:
    """At the row's concentration, so that a row which states none next year is still right."""
    if not row.concentration or not factor.concentration:
        return attrs.evolve(factor, concentration=None)
    ratio = row.concentration / factor.concentration
    shares = {"asked": percent(row.concentration, 6), "given": percent(factor.concentration, 6)}
    return attrs.evolve(
        factor,
        quantity=attrs.evolve(factor.quantity, value=factor.quantity.value * ratio),
        source=words("dilution.converted", source=factor.source, **shares),
        concentration=row.concentration,
    )


def _cells(row: Flow, factor: Factor, lang: Language) -> Cells:
    name = render(factor.name, lang)
    is_borrowed = name_key(name) != name_key(row.name)
    source = joined(name if is_borrowed else "", factor.source, between=words("matching.colon"))
    values = {
        "name": row.name,
        "value": factor.quantity.value,
        "unit": factor.quantity.unit,
        "source": source.render(lang),
        "year": factor.year,
        "region": factor.region or None,
        "origin": factor.origin,
        "uncertainty": factor.uncertainty,
        "data": "primary" if factor.basis == "primary" else None,
        "proxy": True if factor.basis == "proxy" else None,
        "tier": factor.tier,
        "covers": factor.covers,
        "concentration": factor.concentration,
        "licence": render(factor.credit, lang) or None,
        "caveat": render(factor.caveat, lang) or None,
    }
    columns = columns_of(FactorRow)
    return {n: columns[n].cell.spell(v, lang) for n, v in values.items() if v is not None}
