"""Factors for the supplier's own materials: the buyer's choice, or else the same thing's."""

import functools
from collections.abc import Container

import attrs

from cfp.base.figures import figure
from cfp.base.names import name_key
from cfp.base.text import Language, Phrase, joined, render
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.matching.factor_cells import at_concentration, spell_factor_cells
from cfp.builtin.matching.search import Candidate, FactorSearch
from cfp.builtin.supplier_forms.form_header import language_of
from cfp.builtin.supplier_forms.saved_matches import find_saved_match
from cfp.builtin.supplier_forms.supplier_inputs import SupplierInput
from cfp.model.formats import Edition
from cfp.model.library import Library
from cfp.model.supplier_statement import FactorCells
from cfp.plugins.discovery import find_plugin
from cfp.plugins.entry_points import CORE_ID
from cfp.units.quantity import parse_gas_unit

EDITION = Edition.V1_2
"""Fixed, so that a later edition of the defaults moves no factor that was worked out."""
_MOST_CANDIDATES = 4
_RECOVERED = vocabulary.term("supplier_form.recovered")


@attrs.frozen(kw_only=True)
class MaterialOption:
    """A factor that the buyer might give to a supplier's material.

    Attributes:
        label: Its name and figure, for a list to choose from.
        cells: The row of factors that chooses it for this product alone, as pairs of a column's
            name and its cell. Add `dict(option.cells)` to the study's table `factors`.
        is_likely: False for the stand-ins of classes to which the name does not seem to belong.
    """

    label: Phrase
    cells: FactorCells
    is_likely: bool


@attrs.frozen(kw_only=True)
class MaterialChoice:
    """A supplier's material for which the buyer's study has no factor, and what might serve.

    `SupplierAnswer.choices` lists them.

    Attributes:
        material: Its name on the form.
        amount: How much of it the supplier uses, with the unit.
        options: The factors that might serve, best first.
        is_matched: Whether the first option is for the very same thing. That one counts until the
            buyer decides.
    """

    material: str
    amount: str
    options: tuple[MaterialOption, ...]
    is_matched: bool


def library() -> Library:
    """The library by which every supplier's inputs are calculated."""
    return find_plugin(CORE_ID).library_in(EDITION)


@functools.cache
def _search() -> FactorSearch:
    return FactorSearch(library())


def row_name(product: str, material: SupplierInput) -> str:
    """The name of a row of factors that is for this material in this product alone."""
    return f"{product} / {material.name}"


def chosen_name(product: str, used: SupplierInput, own_names: Container[str]) -> str | None:
    """The name of the buyer's own factor that serves this input. `own_names` are by `name_key`."""
    if used.kind not in ("material", "fuel"):
        return None
    names = [row_name(product, used)]
    # The buyer's figure for its own fuel says nothing of what the supplier burns.
    if used.kind == "material":
        names.append(used.name)
    return next((name for name in names if name_key(name) in own_names), None)


def choice_for(product: str, material: SupplierInput) -> MaterialChoice:
    """The published factors and the stand-ins that might serve a material."""
    name = row_name(product, material)
    lang = language_of(material.name)
    unit = material.amount.unit
    candidates = _search().find(material.name, unit, "material", _MOST_CANDIDATES, converts=True)
    is_matched = (
        bool(candidates) and _is_usable(candidates[0]) and candidates[0].closeness == "same"
    )
    options = [_option(name, candidate, lang) for candidate in filter(_is_usable, candidates)]
    if _RECOVERED.find(material.name):
        # A class's figure is for making the thing anew, and would be far too high.
        options.append(_option_without_burden(name, unit.text, lang))
    else:
        stand_ins = _search().stand_ins(material.name, unit)
        options += [_option(name, stand_in, lang) for stand_in in filter(_is_usable, stand_ins)]
    return MaterialChoice(
        material=material.name,
        amount=str(material.amount),
        options=tuple(options),
        is_matched=is_matched,
    )


def matched_cells(product: str, material: SupplierInput) -> FactorCells | None:
    """The published factor for the very thing that the supplier names, as a row of factors."""
    if cells := find_saved_match(row_name(product, material)):
        return cells
    choice = choice_for(product, material)
    if not choice.is_matched:
        return None
    return choice.options[0].cells


def _is_usable(candidate: Candidate) -> bool:
    return candidate.unit_fits and candidate.column == "factor"


def _option(name: str, candidate: Candidate, lang: Language) -> MaterialOption:
    source = joined(candidate.name, candidate.factor.source, between=words("matching.colon"))
    factor = attrs.evolve(candidate.factor, source=source)
    if candidate.concentration and factor.concentration:
        factor = at_concentration(factor, candidate.concentration)
    quantity = factor.quantity
    cells = spell_factor_cells(
        lang,
        name=name,
        value=quantity.value,
        unit=quantity.unit,
        source=render(factor.source, lang),
        year=factor.year,
        region=factor.region,
        uncertainty=factor.uncertainty,
        proxy=factor.basis == "proxy" or candidate.closeness != "same",
        tier=factor.tier,
        licence=render(factor.credit, lang),
        caveat=render(factor.caveat, lang),
        incomplete=bool(factor.leaves_out),
    )
    return MaterialOption(
        label=joined(candidate.name, f"{figure(quantity.value)} {quantity.unit}", between=" = "),
        cells=tuple(cells.items()),
        is_likely=candidate.group != "stand_in" or candidate.is_likely_class,
    )


def _option_without_burden(name: str, unit: str, lang: Language) -> MaterialOption:
    label = words("asking.without_burden")
    per = parse_gas_unit(f"kgCO2e/{unit}")
    cells = spell_factor_cells(lang, name=name, value=0.0, unit=per, source=label.render(lang))
    return MaterialOption(
        label=joined(label, "0", between=" = "), cells=tuple(cells.items()), is_likely=True
    )
