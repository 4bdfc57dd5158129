"""Factors for the supplier's own materials: the buyer's choice, or else the same thing's."""

import functools
from collections.abc import Mapping

import attrs

from cfp.base.figures import figure, percent
from cfp.base.names import name_key
from cfp.base.text import Language, Phrase, joined, render
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.matching.search import Candidate, FactorSearch
from cfp.builtin.supplier_forms.form_header import language_of
from cfp.builtin.supplier_forms.saved_matches import recalled
from cfp.builtin.supplier_forms.supplier_inputs import Input
from cfp.model.columns import columns_of
from cfp.model.formats import Edition
from cfp.model.library import Library
from cfp.model.supplier_statement import FactorCells
from cfp.model.tables.factors import FactorRow
from cfp.plugins.discovery import find_plugin
from cfp.plugins.entry_points import CORE_ID
from cfp.units.quantity import parse_gas_unit

EDITION = Edition.V1_2
"""Fixed, so that a later edition of the defaults moves no factor that was worked out."""
_MOST_CANDIDATES = 4
_RECOVERED = vocabulary.term("supplier_form.recovered")


@attrs.frozen(kw_only=True)
class MaterialOption:
    """A factor that the buyer might give to a supplier's material."""

    label: Phrase
    cells: FactorCells
    """The row of factors that settles it, for this product alone."""
    is_likely: bool
    """False for the stand-ins of classes to which the name does not seem to belong."""


@attrs.frozen(kw_only=True)
class MaterialChoice:
    """A supplier's material for which the study has no factor, and what might serve."""

    material: str
    amount: str
    options: tuple[MaterialOption, ...]
    is_matched: bool
    """Whether the first option is for the very same thing. It counts until the buyer decides."""


def library() -> Library:
    return find_plugin(CORE_ID).library_in(EDITION)


@functools.cache
def _search() -> FactorSearch:
    return FactorSearch(library())


def row_name(product: str, material: Input) -> str:
    return f"{product} / {material.name}"


def chosen_name(product: str, material: Input, own: Mapping[str, object]) -> str | None:
    """The name among the buyer's `own` factors, by `name_key`, that serves this material."""
    names = [row_name(product, material)]
    # The buyer's figure for its own fuel says nothing of what the supplier burns.
    if material.kind == "material":
        names.append(material.name)
    return next((name for name in names if name_key(name) in own), None)


def choice_for(product: str, material: Input) -> MaterialChoice:
    name = row_name(product, material)
    lang = language_of(material.name)
    unit = material.amount.unit
    found = _search().find(material.name, unit, "material", _MOST_CANDIDATES, converts=True)
    fitting = [one for one in found if one.unit_fits and one.column == "factor"]
    options = [_published(name, one, lang) for one in fitting]
    if _RECOVERED.find(material.name):
        # A class's figure is for making the thing anew, and would be far too high.
        options.append(_without_burden(name, unit.text, lang))
    else:
        classes = _search().stand_ins(material.name, unit)
        options += [_published(name, one, lang) for one in classes if one.unit_fits]
    return MaterialChoice(
        material=material.name,
        amount=str(material.amount),
        options=tuple(options),
        is_matched=bool(fitting) and fitting[0] is found[0] and found[0].closeness == "same",
    )


def matched_cells(product: str, material: Input) -> FactorCells | None:
    """The published factor for the very thing that the supplier names, as a row of factors."""
    if cells := recalled(row_name(product, material)):
        return cells
    choice = choice_for(product, material)
    return choice.options[0].cells if choice.is_matched else None


def _published(name: str, candidate: Candidate, lang: Language) -> MaterialOption:
    factor = candidate.factor
    source: Phrase = joined(candidate.name, factor.source, between=words("matching.colon"))
    quantity = factor.quantity
    if candidate.concentration and factor.concentration:
        ratio = candidate.concentration / factor.concentration
        quantity = attrs.evolve(quantity, value=quantity.value * ratio)
        asked = percent(candidate.concentration, 6)
        given = percent(factor.concentration, 6)
        source = words("dilution.converted", source=source, asked=asked, given=given)
    cells = _spelled(
        lang,
        name=name,
        value=quantity.value,
        unit=quantity.unit,
        source=render(source, lang),
        year=factor.year,
        region=factor.region or None,
        uncertainty=factor.uncertainty,
        proxy=factor.basis == "proxy" or candidate.closeness != "same" or None,
        tier=factor.tier,
        licence=render(factor.credit, lang) or None,
        caveat=render(factor.caveat, lang) or None,
        incomplete=bool(factor.leaves_out) or None,
    )
    shown = f"{figure(quantity.value)} {quantity.unit}"
    return MaterialOption(
        label=joined(candidate.name, shown, between=" = "),
        cells=cells,
        is_likely=candidate.group != "stand_in" or candidate.is_likely_class,
    )


def _without_burden(name: str, unit: str, lang: Language) -> MaterialOption:
    label = words("asking.without_burden")
    per = parse_gas_unit(f"kgCO2e/{unit}")
    cells = _spelled(lang, name=name, value=0.0, unit=per, source=label.render(lang))
    return MaterialOption(label=joined(label, "0", between=" = "), cells=cells, is_likely=True)


def _spelled(lang: Language, **values: object) -> FactorCells:
    columns = columns_of(FactorRow)
    given = ((name, value) for name, value in values.items() if value is not None)
    return tuple((name, columns[name].cell.spell(value, lang)) for name, value in given)
