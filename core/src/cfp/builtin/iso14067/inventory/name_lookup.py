"""What a row's name finds: one of the plant's products, or one of the user's factors.

A name only suggests. What it finds must fit the row's kind, and covers only what it covers.
"""

import functools
import weakref

import attrs

from cfp.base.names import name_key
from cfp.base.problems import Level
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.inventory.direct import is_its_gwp, is_known_emission
from cfp.builtin.iso14067.inventory.factor_book import FactorBook
from cfp.builtin.iso14067.inventory.flow_rows import (
    GAS_KINDS,
    named_output,
    namesake,
    plain_name,
)
from cfp.builtin.iso14067.inventory.ledger import Ledger, book_of, flag
from cfp.builtin.iso14067.inventory.waste import has_default
from cfp.builtin.iso14067.settlement.factor_coverage import by_supplier
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.treatment import Recycling
from cfp.model.factor import Factor
from cfp.model.study import Study
from cfp.model.tables.outputs import Output

_WASTE = vocabulary.term("counting.waste")
_UNFIT = {
    **dict.fromkeys(("material", "water", "avoided"), ("combustion", "treatment")),
    **dict.fromkeys(("fuel", "carbonate", "electricity", "heat"), ("treatment",)),
    **dict.fromkeys(GAS_KINDS, ("supply", "generation", "treatment")),
    "waste": ("supply", "combustion", "generation"),
}
"""What a factor may cover that a row of each kind is not."""
_BOUGHT_KINDS = ("material", "fuel", "water", "carbonate")


class Names:
    """What the other rows of a study say about a name."""

    def __init__(self, study: Study) -> None:
        self._study = study

    @functools.cached_property
    def materials(self) -> set[str]:
        """The names of its materials, and of the factors that they name."""
        recycled = self._study.rows(Recycling)
        cells = {cell for row in recycled for cell in (row.name, row.virgin)}
        return self._of(("material",)) | {name_key(c) for c in cells if isinstance(c, str)}

    @functools.cached_property
    def bought(self) -> set[str]:
        """The same for all that it buys by amount."""
        return self.materials | self._of(_BOUGHT_KINDS[1:])

    @functools.cached_property
    def power_factors(self) -> int:
        """How many different factors its rows of electricity name."""
        return len({row.factor for row in self._study.rows(Flow) if row.kind == "electricity"})

    def makes(self, row: Flow) -> bool:
        """Whether a row's `factor` is the one that a material has: by name, or typed alike."""
        if isinstance(row.factor, str):
            return name_key(row.factor) in self.materials
        return (name_key(row.name), row.factor) in self._typed

    @functools.cached_property
    def _typed(self) -> set[tuple[str, object]]:
        rows = (row for row in self._study.rows(Flow) if row.kind == "material")
        return {(name_key(r.name), r.factor) for r in rows if getattr(r.factor, "value", 0)}

    def is_goods(self, output: Output) -> bool:
        """Whether a product is a thing that is made, and so no service that treats waste."""
        main = name_key(self._study.settings.product or "")
        return name_key(output.product) == main or id(output) in self._goods

    @functools.cached_property
    def _goods(self) -> set[int]:
        """Products that are used as materials or fuel, and those that are made from such."""
        study, goods, processes = self._study, set(), set()
        for row in study.rows(Flow):
            if row.kind in ("material", "fuel") and (output := namesake(study, row)):
                goods.add(id(output))
                if not output.unit.is_like("m3"):  # Any process may draw compressed air or water.
                    processes.add(name_key(row.process))
        made = (output for process in processes for output in study.outputs_of(process))
        return goods | {id(output) for output in made if not _WASTE.find(output.product)}

    def _of(self, kinds: tuple[str, ...]) -> set[str]:
        rows = [row for row in self._study.rows(Flow) if row.kind in kinds]
        names = {row.name for row in rows}
        cells = {row.factor for row in rows if isinstance(row.factor, str)}
        return set(map(name_key, {*names, *map(plain_name, names), *cells}))


_NAMES: weakref.WeakKeyDictionary[FactorBook, Names] = weakref.WeakKeyDictionary()


def names_of(ledger: Ledger) -> Names:
    """One for a ledger and all its drafts."""
    if (book := book_of(ledger)) not in _NAMES:
        _NAMES[book] = Names(ledger.study)
    return _NAMES[book]


def linked_output(ledger: Ledger, row: Flow) -> Output | None:
    """The product that a row uses. Waste links only to a service that treats it."""
    output = named_output(ledger.study, row) if row.factor is None else None
    if output is None or row.kind != "waste":
        return output
    if names_of(ledger).is_goods(output):
        return None
    if not _WASTE.find(output.product):
        flag(ledger, "name.kind", "warning", "kinds.treated_by", row, "name", by=output.process)
    return output


@attrs.frozen
class Given:
    """The factors that the user gave a row, if any fit it."""

    factors: tuple[Factor, ...] = ()
    misfit: bool = False
    """Its name finds a product or a factor that is for something else."""


def given_factors(ledger: Ledger, row: Flow) -> Given:
    """The row's `factor`, else the user's factor that has the row's name and fits its kind."""
    book = book_of(ledger)
    unfit = _UNFIT.get(row.kind, ())
    if row.factor is not None:
        found = book.find(row.factor, unfit) if isinstance(row.factor, str) else None
        factors = found or ledger.factors(row.factor, row, row.name)
        factors = _covering(row, _fitting(row, factors) or factors)
        if row.kind == "waste" and factors[0].covers is None and names_of(ledger).makes(row):
            flag(ledger, "name.kind", "warning", "kinds.made_again", row, "factor")
        return Given(factors)
    names = names_of(ledger)
    name = row.name if book.has(row.name) else plain_name(row.name)
    factors = _covering(row, _fitting(row, book.own(name, unfit) or ()))
    if not factors:
        return Given(misfit=row.kind in ("waste", *GAS_KINDS) and bool(namesake(ledger.study, row)))
    if row.covers or all(map(_is_partial, by_supplier(factors))):
        return Given(factors)
    if row.kind == "waste":
        return _for_waste(ledger, row, factors, name_key(name) in names.bought)
    if row.kind in GAS_KINDS:
        return _for_gas(ledger, row, factors, name_key(name) in names.bought)
    if row.kind in ("fuel", "carbonate") and name_key(name) in names.materials:
        return _for_supply(ledger, row, factors)
    return Given(factors)


def _is_partial(factors: tuple[Factor, ...]) -> bool:
    """Whether a supplier's figure says that it is for one step of the life cycle."""
    return any(factor.covers not in (None, "life_cycle") for factor in factors)


def _fitting(row: Flow, factors: tuple[Factor, ...]) -> tuple[Factor, ...]:
    """Where only some suppliers' figures fit, the rest stay, or their share would be lost."""
    suppliers = [(own, _fitting_of_one(row, own)) for own in by_supplier(factors)]
    if not any(fitting for _, fitting in suppliers):
        return ()
    return tuple(factor for own, fitting in suppliers for factor in fitting or own)


def _fitting_of_one(row: Flow, factors: tuple[Factor, ...]) -> tuple[Factor, ...]:
    unfit = _UNFIT.get(row.kind, ())
    if row.kind == "waste" and any(factor.covers == "treatment" for factor in factors):
        return tuple(factor for factor in factors if factor.covers == "treatment")
    return tuple(factor for factor in factors if factor.covers not in unfit)


def fits(row: Flow, factor: Factor) -> bool:
    """Whether what a factor covers is what a row of this kind stands for."""
    return factor.provenance == "supplier" or factor.covers not in _UNFIT.get(row.kind, ())


def _covering(row: Flow, factors: tuple[Factor, ...]) -> tuple[Factor, ...]:
    """The row's `covers` speaks for a factor that does not say, and its `proxy` for any."""
    if row.proxy:
        factors = tuple(_standing_in(row, factor) for factor in factors)
    if row.covers is None:
        return factors
    return tuple(attrs.evolve(factor, covers=factor.covers or row.covers) for factor in factors)


def _standing_in(row: Flow, factor: Factor) -> Factor:
    """A proposal's mark does not pass to a figure of the user's own that has taken its place."""
    is_replaced = row.proposal is not None and factor.provenance in ("typed", "supplier")
    return factor if is_replaced else attrs.evolve(factor, basis="proxy")


def _for_waste(ledger: Ledger, row: Flow, factors: tuple[Factor, ...], is_bought: bool) -> Given:
    if is_bought:
        return Given(misfit=True)
    if _WASTE.find(row.name):
        return Given(factors)
    if has_default(row):
        flag(ledger, "name.kind", "warning", "kinds.treatment_decides", row, "treatment")
        return Given()
    level: Level = "note" if book_of(ledger).is_in_study(factors[0]) else "warning"
    flag(ledger, "name.kind", level, "kinds.taken_for_treatment", row, "factor")
    return Given(factors)


def _for_gas(ledger: Ledger, row: Flow, factors: tuple[Factor, ...], is_bought: bool) -> Given:
    is_known = is_known_emission(row.name)
    if is_bought and is_known:
        return Given()
    if is_bought:
        flag(ledger, "name.kind", "warning", "kinds.taken_for_gas", row, "factor")
    elif is_known and not is_its_gwp(row.name, factors):
        flag(ledger, "name.kind", "warning", "kinds.not_its_gwp", row, "factor")
    return Given(factors)


def _for_supply(ledger: Ledger, row: Flow, factors: tuple[Factor, ...]) -> Given:
    """A material's factor is for making it, unless a supplier's figure says more."""
    settled: list[Factor] = []
    for own in by_supplier(factors):
        if _is_partial(own) or (row.kind == "fuel" and own[0].covers == "life_cycle"):
            settled += own
        else:
            settled += (attrs.evolve(factor, covers="supply") for factor in own)
    if tuple(settled) != factors:
        flag(ledger, "name.kind", "note", f"kinds.{row.kind}_and_material", row, "factor")
    return Given(tuple(settled))
