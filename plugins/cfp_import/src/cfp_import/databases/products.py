"""What a dataset makes, and each product's share of its inputs and emissions."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence

import attrs

from cfp.sector import Phrase, first_few, name_key, percent
from cfp_import.databases.model import Dataset, Exchange, Identity, LeftOut, Shares
from cfp_import.databases.suspect_data import unit_doubt
from cfp_import.databases.terms import term
from cfp_import.databases.units import ratio
from cfp_import.translations import words

_WASTE = term("datasets.waste")
_RECOVERED = term("datasets.recovered")
# As the US LCI states its refineries' shares.
_MASS_IN_COMMENT = re.compile(r"Mass \((\d*\.\d+) kg/kg[^)]*\) used for allocation")
_SHARES_MAY_MISS = 0.02
_MINOR_MASS, _MINOR_MJ_PER_KG = 0.05, 1.0
_MOST_OWN_USE = 10


@attrs.frozen
class Product:
    """One product or service of a dataset."""

    dataset: Dataset
    exchange: Exchange
    shares: Mapping[str, float] = attrs.field(factory=lambda: {"": 1.0})
    caveats: tuple[Phrase, ...] = ()
    is_alone: bool = True

    @property
    def is_treatment(self) -> bool:
        """Whether its service is to take the flow. Some databases say so by a negative output."""
        return self.exchange.is_input or self.exchange.amount < 0

    @property
    def identity(self) -> Identity:
        """The dataset's, with the product's name where the dataset has several."""
        identity, flow = self.dataset.identity, self.exchange.flow
        if not self.is_alone and name_key(flow.name) != name_key(identity.name):
            return attrs.evolve(identity, name=f"{flow.name} | {identity.name}", other_names=())
        made = () if self.is_treatment else (flow.name, *flow.other_names)
        return attrs.evolve(identity, other_names=(*identity.other_names, *made))

    def per_unit(self, exchange: Exchange) -> float:
        """How much of an exchange falls to one unit of it."""
        share = self.shares.get(exchange.key, self.shares.get("", 0.0))
        return exchange.amount * share / self.exchange.amount


def is_waste(name: str) -> bool:
    """Whether a flow's name is that of a waste or of its disposal, whatever its type says."""
    return bool(_WASTE.find(name))


def products_of(dataset: Dataset, allocation: str) -> Iterator[Product | LeftOut]:
    """Each product with its share, or why the dataset has none that can be used."""
    flagged = [e for e in dataset.exchanges if e.is_reference and e.amount]
    outputs = _outputs(dataset)
    if not flagged:
        yield LeftOut(dataset.identity, "no_reference")
        return
    main = _main(dataset, flagged[0], outputs)
    if main.is_input and main.flow.kind != "waste" and not is_waste(main.flow.name):
        yield LeftOut(dataset.identity, "no_reference", main.flow.name)
        return
    own_use = sum(e.amount for e in dataset.exchanges if e.is_input and e.flow.id == main.flow.id)
    if own_use > _MOST_OWN_USE * abs(main.amount):
        yield LeftOut(dataset.identity, "totals", f"{main.amount:.6g} {main.unit}")
        return
    others = [e for e in outputs if e.flow.id != main.flow.id]
    main = next((e for e in outputs if e.flow.id == main.flow.id and not main.is_input), main)
    caveats = dataset.caveats
    if main.flow.id != flagged[0].flow.id:
        caveats += (words("datasets.reference_moved", flagged=flagged[0].flow.name),)
    if main.flow.kind == "elementary":
        caveats += (words("datasets.elementary_reference"),)
    for found in _divided(dataset, main, others, allocation):
        if isinstance(found, LeftOut):
            yield found
        elif reason := unit_doubt(found.exchange):
            yield LeftOut(found.identity, reason, found.exchange.unit or found.exchange.flow.name)
        else:
            yield attrs.evolve(found, caveats=(*caveats, *found.caveats))


def _outputs(dataset: Dataset) -> list[Exchange]:
    """One for each product, though it be listed twice."""
    found: dict[str, Exchange] = {}
    for e in dataset.exchanges:
        if (
            (e.flow.kind == "product" or e.is_reference)
            and not (e.is_input or e.is_avoided)
            and e.amount > 0
        ):
            first = found.setdefault(e.flow.id, e)
            if first is not e and (size := ratio(e.unit, first.unit)):
                amount = first.amount + e.amount * size
                found[e.flow.id] = attrs.evolve(first, amount=amount, shown=None)
    return list(found.values())


def _main(dataset: Dataset, flagged: Exchange, outputs: Sequence[Exchange]) -> Exchange:
    """Where the flag is on a by-product, the output that has the dataset's own name is the main."""
    name = name_key(dataset.identity.name)
    named = [output for output in outputs if name_key(output.flow.name) == name]
    if not named and _RECOVERED.find(flagged.flow.name):
        named = [output for output in outputs if not _is_residue(output)]
    is_moved = len(named) == 1 and not flagged.is_input and not _commented(outputs)
    return named[0] if is_moved else flagged


def _is_residue(output: Exchange) -> bool:
    name = output.flow.name
    return (not output.is_reference and is_waste(name)) or bool(_RECOVERED.find(name))


def _divided(
    dataset: Dataset, main: Exchange, others: Sequence[Exchange], wanted: str
) -> Iterator[Product | LeftOut]:
    if not others:
        yield Product(dataset, main)
        return
    every, sold = [main, *others], [output for output in others if not _is_residue(output)]
    stated = {m: s for m, s in dataset.allocations.items() if _is_whole(s, dataset, every)}
    if commented := _commented(every):
        stated.setdefault("physical", commented)
    methods = (wanted, dataset.default_allocation, *(stated if len(stated) == 1 else ()))
    method = next((method for method in methods if method in stated), "")
    masses = {e.flow.id: e.amount * (e.flow.kg_each or 0.0) for e in (main, *sold)}
    if method:
        yield from _by_shares(dataset, every, stated[method], method)
    elif stated:
        yield LeftOut(dataset.identity, "several_allocations", ", ".join(stated))
    elif wanted == "mass" and sold and not _are_minor(main, sold) and all(masses.values()):
        whole = sum(masses.values())
        yield from _by_shares(
            dataset, every, {f: {"": kg / whole} for f, kg in masses.items()}, "mass"
        )
    elif wanted == "main" or _are_minor(main, sold):
        names = [e.flow.name for e in sold or others if sold or not is_waste(e.flow.name)]
        caveats = (words("datasets.all_to_main", names=first_few(names, 3)),) if names else ()
        yield Product(dataset, main, caveats=caveats)
    else:
        listed = first_few((f"{e.amount:.4g} {e.unit} {e.flow.name}" for e in (main, *sold)), 3)
        yield LeftOut(dataset.identity, "no_allocation", listed)


def _by_shares(
    dataset: Dataset, outputs: Sequence[Exchange], shares: Shares, method: str
) -> Iterator[Product]:
    bearing = [e for e in outputs if any(shares.get(e.flow.id, {}).values())]
    for output in bearing:
        own = shares[output.flow.id]
        share = percent(own[""]) if set(own) == {""} else words("datasets.by_exchange")
        caveat = words("datasets.allocated", method=words(f"datasets.by_{method}"), share=share)
        yield Product(dataset, output, own, (caveat,), is_alone=len(bearing) == 1)


def _is_whole(shares: Shares, dataset: Dataset, outputs: Sequence[Exchange]) -> bool:
    """Whether the products' shares of every exchange add up to one."""
    made = {output.flow.id for output in outputs}
    of_products = [shares[flow] for flow in made if flow in shares]
    keys = {e.key for e in dataset.exchanges if e.amount and (e.is_input or e.flow.id not in made)}
    keys -= {output.key for output in outputs}
    return all(
        math.isclose(
            sum(s.get(key, s.get("", 0.0)) for s in of_products), 1, abs_tol=_SHARES_MAY_MISS
        )
        for key in keys or {""}
    )


def _commented(outputs: Sequence[Exchange]) -> Shares:
    masses = {e.flow.id: float(m[1]) for e in outputs if (m := _MASS_IN_COMMENT.search(e.comment))}
    whole = sum(masses.values())
    is_whole = math.isclose(whole, 1, abs_tol=0.05)
    return {flow: {"": kg / whole} for flow, kg in masses.items()} if is_whole else {}


def _are_minor(main: Exchange, others: Sequence[Exchange]) -> bool:
    """Whether any way of allocating would leave nearly all with the main product."""
    alike = energy = 0.0
    for other in others:
        if size := ratio(other.unit, main.unit):
            alike += other.amount * size / abs(main.amount)
        elif (mj := ratio(other.unit, "MJ")) and main.flow.kg_each:
            energy += other.amount * mj / abs(main.amount * main.flow.kg_each)
        else:
            return False
    return alike <= _MINOR_MASS and energy <= _MINOR_MJ_PER_KG
