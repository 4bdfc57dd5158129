"""A study's chosen factors as a `--factors` file, in which next year's rows find them by name."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import attrs

from cfp.base.figures import percent
from cfp.base.names import name_key
from cfp.base.problems import StudyError
from cfp.base.text import Language, joined, render
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.name_lookup import given_factors
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.matching.factor_cells import at_concentration, spell_factor_cells
from cfp.builtin.matching.partial_study import PartialStudy
from cfp.builtin.matching.reasons import BETWEEN_SENTENCES
from cfp.builtin.matching.single_row import RowTrial
from cfp.model.columns import columns_with
from cfp.model.factor import Factor
from cfp.model.form import Cells
from cfp.model.roles import Role
from cfp.model.tables.factors import FactorRow

_BOUGHT = ("material", "water", "waste")
_QUALIFYING = ("proposal", "proxy", "concentration")
"""The cells that this module reads beside those that choose the factor."""
_MOST_COMPARED = 20


@attrs.frozen
class ChoicesToSave:
    """What can be saved of a study's factors, and the names that cannot."""

    rows: tuple[Cells, ...]
    name_count: int
    unconfirmed: tuple[str, ...]
    """The names that are left out because they still hold a proposal."""
    divided: tuple[str, ...]
    """The names whose rows have different factors, as two suppliers' may."""
    faulty: tuple[str, ...]
    """The names for which a cell that decides the factor cannot be read."""


class _FactorChoice(NamedTuple):
    row: Flow
    factors: Sequence[Factor]


def choices_to_save(unfinished: PartialStudy, lang: Language) -> ChoicesToSave:
    """The factor of each purchase that has one and is not waiting to be confirmed."""
    trial = RowTrial(unfinished.study)
    # Each of these is by `name_key`. A name's choices are by the keys of their factors.
    choices: dict[str, dict[tuple[str, ...], _FactorChoice]] = {}
    waiting: dict[str, str] = {}
    faulty: dict[str, str] = {}
    faulty_factors = set(map(name_key, unfinished.faulty_names(FactorRow.table.name)))
    for row in trial.study.rows(Flow):
        name = name_key(row.name)
        if row.awaits_confirmation:
            waiting[name] = row.name
            continue
        factors = _factors_to_save(trial, row, faulty_factors)
        if factors is None or _has_unread_deciding_cell(unfinished, row):
            faulty[name] = row.name
        elif factors:
            keys = tuple(factor.key for factor in factors)
            choices.setdefault(name, {}).setdefault(keys, _FactorChoice(row, factors))

    agreed = []
    divided = []
    for name, by_keys in choices.items():
        if name in waiting or name in faulty:
            continue  # A name that is confirmed in January and not in June is still open.
        first, *others = by_keys.values()
        if others:
            divided.append(first.row.name)
        else:
            agreed.append(first)
    return ChoicesToSave(
        rows=tuple(cells for choice in agreed for cells in _factor_rows(trial, choice, lang)),
        name_count=len(agreed),
        unconfirmed=tuple(waiting.values()),
        divided=tuple(divided),
        faulty=tuple(faulty.values()),
    )


def _has_unread_deciding_cell(unfinished: PartialStudy, row: Flow) -> bool:
    deciding = (*columns_with(type(row), Role.FACTOR), *_QUALIFYING)
    return not unfinished.unread.get(row.at, set()).isdisjoint(deciding)


def _factors_to_save(
    trial: RowTrial, row: Flow, faulty_factors: set[str]
) -> Sequence[Factor] | None:
    """None where the row names no known factor, or one whose own rows have a fault."""
    if row.kind not in _BOUGHT and row.proposal != "confirmed":
        return ()
    try:
        factors = given_factors(trial.ledger, row).factors
    except StudyError:
        return None
    for factor in factors:
        if factor.provenance == "table" and name_key(str(factor.name)) in faulty_factors:
            return None
    # A supplier's file has a validity of its own, and next year's study names next year's file.
    if any(factor.provenance == "supplier" for factor in factors):
        return ()
    return factors


def _factor_rows(trial: RowTrial, choice: _FactorChoice, lang: Language) -> Iterator[Cells]:
    """Several figures for one gas, such as two suppliers' weighted ones, are named as parts."""
    row, factors = choice
    has_parts = len({(factor.gas, factor.origin) for factor in factors}) < len(factors)
    for number, factor in enumerate(factors, 1):
        cells = _factor_cells(row, _as_bought(row, _mark_if_proxy(trial, row, factor)), lang)
        if has_parts:
            part = words("matching.part", number=number, share=percent(factor.share))
            cells = {**cells, "component": part.render(lang)}
        yield cells


def _mark_if_proxy(trial: RowTrial, row: Flow, factor: Factor) -> Factor:
    """Under the plant's own name, nothing else would show that a factor is for a near material."""
    is_near = factor.provenance != "table" and any(
        candidate.factor.key == factor.key and candidate.closeness != "same"
        for candidate in trial.candidates(row, _MOST_COMPARED)
    )
    if not (row.proxy or is_near):
        return factor
    caveat = joined(words("matching.stands_in"), factor.caveat, between=BETWEEN_SENTENCES)
    return attrs.evolve(factor, basis="proxy", caveat=caveat)


def _as_bought(row: Flow, factor: Factor) -> Factor:
    """At the row's concentration, so that a row which states none next year is still right."""
    if not row.concentration or not factor.concentration:
        return attrs.evolve(factor, concentration=None)
    return at_concentration(factor, row.concentration)


def _factor_cells(row: Flow, factor: Factor, lang: Language) -> Cells:
    source = factor.source
    name = render(factor.name, lang)
    if name_key(name) != name_key(row.name):
        source = joined(name, source, between=words("matching.colon"))
    data = "primary" if factor.basis == "primary" else None
    return spell_factor_cells(
        lang,
        name=row.name,
        value=factor.quantity.value,
        unit=factor.quantity.unit,
        source=render(source, lang),
        year=factor.year,
        region=factor.region,
        origin=factor.origin,
        uncertainty=factor.uncertainty,
        data=data,
        proxy=factor.basis == "proxy",
        tier=factor.tier,
        covers=factor.covers,
        concentration=factor.concentration,
        licence=render(factor.credit, lang),
        caveat=render(factor.caveat, lang),
        # Unlike `leaves_out`, this column is read with a study of any format.
        incomplete=bool(factor.leaves_out),
    )
