"""Dividing a process: goods by mass, and cogeneration by its efficiencies (annex III A.2)."""

import math
from collections.abc import Mapping, Sequence

from cfp.sector import Allocation, name_key, percent
from cfp_cbam.inventory.fuels import guessed_category
from cfp_cbam.inventory.heat import RULE, gigajoules_made, users_of
from cfp_cbam.inventory.running_totals import Books
from cfp_cbam.legal_figures import constant, table
from cfp_cbam.output_roles import BY_MASS, Role
from cfp_cbam.tables import Input, Product
from cfp_cbam.texts import words

_NEWEST, _NEWER = 2016, 2012


def is_utility(books: Books, outputs: Sequence[Product]) -> bool:
    """Whether a process makes nothing but heat and power, and perhaps ash."""
    return not any(books.role(output) in BY_MASS for output in outputs)


def by_mass(books: Books, outputs: Sequence[Product]) -> Allocation:
    """Scrap and by-products carry nothing, and energy only what is moved to it."""
    sharing = [output for output in outputs if books.role(output) in BY_MASS] or list(outputs)
    sizes = {output.product: output.amount_in("t") or 0.0 for output in sharing}
    if not any(sizes.values()):
        sizes = dict.fromkeys(sizes, 1.0)
    return _divided(outputs, "mass", sizes)


def by_energy(books: Books, outputs: Sequence[Product], flows: Sequence[Input]) -> Allocation:
    """Each kind of energy weighs its efficiency over its reference. The fuel's energy cancels."""
    energies = [o for o in outputs if books.role(o) in (Role.HEAT, Role.ELECTRICITY)]
    if len(energies) < 2:
        return _divided(outputs, "amount", {o.product: 1.0 for o in energies or outputs})
    sizes = {o.product: gigajoules_made(books, o, users_of(books, flows, o)) for o in energies}
    if len({books.role(output) for output in energies}) == 1:
        return _divided(outputs, "amount", sizes)
    built = next((output.commissioned for output in outputs if output.commissioned), None)
    fuels = _fuel_mix(books, outputs[0])
    _check_efficiency(books, outputs[0], math.fsum(sizes.values()))
    for output in energies:
        reference = _reference(books, output, fuels, built or _NEWEST)
        if built is None and reference != _reference(books, output, fuels, _NEWER - 1):
            books.flag(RULE, "warning", "heat.needs_year", output, "commissioned")
        sizes[output.product] /= reference
        shown = percent(reference, 4)
        books.flag(RULE, "note", "heat.reference", output, name=output.product, reference=shown)
    return _divided(outputs, "cogeneration", sizes)


def _divided(outputs: Sequence[Product], method: str, sizes: Mapping[str, float]) -> Allocation:
    whole = math.fsum(sizes.values())
    if whole <= 0 or min(sizes.values()) < 0:
        raise words.refusal("heat.more_than_made", "amount", name=outputs[0].product)
    shares = {output.product: sizes.get(output.product, 0.0) / whole for output in outputs}
    return Allocation(process=outputs[0].process, method=method, shares=shares)


def _fuel_mix(books: Books, output: Product) -> dict[str, float]:
    """The share of each class of fuel, by energy."""
    burnt = [one for one in books.burnt if name_key(one.row.process) == name_key(output.process)]
    if not burnt:
        raise words.refusal("heat.no_fuel", "process", process=output.process)
    classes = [one.category or guessed_category(books, one.row) for one in burnt]
    if len(set(classes)) == 1:
        return {classes[0]: 1.0}
    mix = dict.fromkeys(classes, 0.0)
    for category, one in zip(classes, burnt, strict=True):
        if one.gigajoules is None:
            at = one.row.at.in_column("ncv")
            raise words.refusal("fuels.needs_ncv", at, name=one.row.name, unit=one.row.unit.text)
        mix[category] += one.gigajoules
    whole = math.fsum(mix.values()) or 1.0
    return {category: gigajoules / whole for category, gigajoules in mix.items()}


def _check_efficiency(books: Books, output: Product, made: float) -> None:
    burnt = [one for one in books.burnt if name_key(one.row.process) == name_key(output.process)]
    fuel = math.fsum(one.gigajoules or 0.0 for one in burnt)
    if all(one.gigajoules is not None for one in burnt) and made > fuel > 0:
        books.flag(RULE, "error", "heat.over_unity", output, share=percent(made / fuel))


def _reference(books: Books, output: Product, fuels: Mapping[str, float], built: int) -> float:
    age = "from_2016" if built >= _NEWEST else "before_2016"
    medium = output.cbam_role or "steam"
    added = 0.0
    if books.role(output) is Role.ELECTRICITY:
        medium = "electricity"
        if built < _NEWEST:
            age = "2012_2015" if built >= _NEWER else "before_2012"
    elif medium == "steam_no_return":
        medium = "steam"
        added = constant("steam_without_return").value
    listed = {
        row["category"]: float(row[f"{medium}_{age}"]) / 100 for row in table("chp_reference")
    }
    return math.fsum(listed[category] * share for category, share in fuels.items()) + added
