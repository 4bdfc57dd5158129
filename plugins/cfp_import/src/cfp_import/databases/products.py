"""What a dataset makes, and each product's share of its inputs and emissions."""

import math
import re
from collections.abc import Collection, Iterator, Mapping, Sequence

import attrs

from cfp.sector import Phrase, first_few, name_key, percent
from cfp_import.databases.model import ALL_OTHERS, Dataset, Exchange, Identity, Shares, Skipped
from cfp_import.databases.suspect_data import unit_doubt
from cfp_import.databases.terms import term
from cfp_import.databases.units import ratio
from cfp_import.translations import words

_WASTE = term("datasets.waste")
_RECOVERED = term("datasets.recovered")
# As the US LCI states its refineries' shares.
_MASS_IN_COMMENT = re.compile(r"Mass \((\d*\.\d+) kg/kg[^)]*\) used for allocation")
_SHARES_MAY_MISS = 0.02
_COMMENTED_MASSES_MAY_MISS = 0.05
# By-products are minor up to this share of the main product, and this much energy for each kg.
_MINOR_SHARE = 0.05
_MINOR_MJ_PER_KG = 1.0
_MOST_OWN_USE = 10
"""A dataset that takes in more than this many times its own product is left out."""
_MOST_NAMED = 3


@attrs.frozen
class DatasetProduct:
    """One product or service of a dataset."""

    dataset: Dataset
    exchange: Exchange
    shares: Mapping[str, float] = attrs.field(factory=lambda: {ALL_OTHERS: 1.0})
    """Its share of each exchange, by that exchange's key."""
    caveats: tuple[Phrase, ...] = ()
    is_alone: bool = True
    """Whether no other product of the dataset bears a share."""

    @property
    def is_treatment(self) -> bool:
        """Whether its service is to take the flow. Some databases say so by a negative output."""
        return self.exchange.is_input or self.exchange.amount < 0

    @property
    def identity(self) -> Identity:
        """The dataset's, with the product's name where the dataset has several."""
        identity = self.dataset.identity
        flow = self.exchange.flow
        if not self.is_alone and name_key(flow.name) != name_key(identity.name):
            return attrs.evolve(identity, name=f"{flow.name} | {identity.name}", other_names=())
        if self.is_treatment:
            return identity
        other_names = (*identity.other_names, flow.name, *flow.other_names)
        return attrs.evolve(identity, other_names=other_names)

    def per_unit(self, exchange: Exchange) -> float:
        """How much of an exchange falls to one unit of it."""
        share = self.shares.get(exchange.key, self.shares.get(ALL_OTHERS, 0.0))
        return exchange.amount * share / self.exchange.amount


def is_waste(name: str) -> bool:
    """Whether a flow's name is that of a waste or of its disposal, whatever its type says."""
    return bool(_WASTE.find(name))


def products_of(dataset: Dataset, allocation: str) -> Iterator[DatasetProduct | Skipped]:
    """Each product with its share, or why the dataset has none that can be used."""
    references = [exchange for exchange in dataset.exchanges if exchange.is_reference]
    flagged = next((exchange for exchange in references if exchange.amount), None)
    if flagged is None:
        yield Skipped(dataset.identity, "no_reference")
        return
    outputs = _merge_outputs(dataset)
    main = _find_main(dataset, flagged, outputs.values())
    fault = _fault_of_main(dataset, main)
    if fault:
        yield fault
        return
    if not main.is_input:
        main = outputs.get(main.flow.id, main)
    others = [output for output in outputs.values() if output.flow.id != main.flow.id]

    caveats = dataset.caveats
    if main.flow.id != flagged.flow.id:
        caveats += (words("datasets.reference_moved", flagged=flagged.flow.name),)
    if main.flow.kind == "elementary":
        caveats += (words("datasets.elementary_reference"),)
    for product in _allocate(dataset, main, others, allocation):
        if isinstance(product, Skipped):
            yield product
        elif reason := unit_doubt(product.exchange):
            detail = product.exchange.unit or product.exchange.flow.name
            yield Skipped(product.identity, reason, detail)
        else:
            yield attrs.evolve(product, caveats=(*caveats, *product.caveats))


def _merge_outputs(dataset: Dataset) -> dict[str, Exchange]:
    """One exchange for each product, though it be listed twice, by the id of its flow."""
    outputs: dict[str, Exchange] = {}
    for exchange in dataset.exchanges:
        is_product = exchange.flow.kind == "product" or exchange.is_reference
        is_made = not exchange.is_input and not exchange.is_avoided and exchange.amount > 0
        if not is_product or not is_made:
            continue
        first = outputs.get(exchange.flow.id)
        if first is None:
            outputs[exchange.flow.id] = exchange
        elif size := ratio(exchange.unit, first.unit):
            amount = first.amount + exchange.amount * size
            outputs[exchange.flow.id] = attrs.evolve(first, amount=amount, as_stated=None)
    return outputs


def _find_main(dataset: Dataset, flagged: Exchange, outputs: Collection[Exchange]) -> Exchange:
    """Where the flag is on a by-product, the output that has the dataset's own name is the main."""
    name = name_key(dataset.identity.name)
    candidates = [output for output in outputs if name_key(output.flow.name) == name]
    if not candidates and _RECOVERED.find(flagged.flow.name):
        candidates = [output for output in outputs if not _is_residue(output)]
    if len(candidates) == 1 and not flagged.is_input and not _shares_in_comments(outputs):
        return candidates[0]
    return flagged


def _fault_of_main(dataset: Dataset, main: Exchange) -> Skipped | None:
    if main.is_input and main.flow.kind != "waste" and not is_waste(main.flow.name):
        return Skipped(dataset.identity, "no_reference", main.flow.name)
    own_use = sum(
        exchange.amount
        for exchange in dataset.exchanges
        if exchange.is_input and exchange.flow.id == main.flow.id
    )
    if own_use > _MOST_OWN_USE * abs(main.amount):
        return Skipped(dataset.identity, "totals", f"{main.amount:.6g} {main.unit}")
    return None


def _is_residue(output: Exchange) -> bool:
    name = output.flow.name
    return (not output.is_reference and is_waste(name)) or bool(_RECOVERED.find(name))


def _allocate(
    dataset: Dataset, main: Exchange, others: Sequence[Exchange], wanted: str
) -> Iterator[DatasetProduct | Skipped]:
    """Divide by the dataset's own shares. `wanted` chooses among them, or serves where none are."""
    if not others:
        yield DatasetProduct(dataset, main)
        return
    outputs = [main, *others]
    stated = _stated_allocations(dataset, outputs)
    if stated:
        method = _choose_method(stated, wanted, dataset.default_allocation)
        if method:
            yield from _products_by_shares(dataset, outputs, stated[method], method)
        else:
            yield Skipped(dataset.identity, "several_allocations", ", ".join(stated))
        return

    sold = [output for output in others if not _is_residue(output)]
    masses = {
        output.flow.id: output.amount * (output.flow.kg_each or 0.0) for output in (main, *sold)
    }
    if wanted == "main" or _are_minor(main, sold):
        yield _all_to_main(dataset, main, others, sold)
    elif wanted == "mass" and all(masses.values()):
        yield from _products_by_shares(dataset, outputs, _shares_by_mass(masses), "mass")
    else:
        listed = (
            f"{output.amount:.4g} {output.unit} {output.flow.name}" for output in (main, *sold)
        )
        yield Skipped(dataset.identity, "no_allocation", first_few(listed, _MOST_NAMED))


def _stated_allocations(dataset: Dataset, outputs: Sequence[Exchange]) -> dict[str, Shares]:
    """The shares of each method for which the dataset's add up."""
    stated = {
        method: shares
        for method, shares in dataset.allocations.items()
        if _add_up_to_one(shares, dataset, outputs)
    }
    in_comments = _shares_in_comments(outputs)
    if in_comments:
        stated.setdefault("physical", in_comments)
    return stated


def _choose_method(stated: Collection[str], wanted: str, default: str) -> str | None:
    for method in (wanted, default):
        if method in stated:
            return method
    if len(stated) == 1:
        return next(iter(stated))
    return None


def _all_to_main(
    dataset: Dataset, main: Exchange, others: Sequence[Exchange], sold: Sequence[Exchange]
) -> DatasetProduct:
    """The caveat names what is sold, or failing that what is recovered. Mere waste needs none."""
    unburdened = sold or [output for output in others if not is_waste(output.flow.name)]
    if not unburdened:
        return DatasetProduct(dataset, main)
    names = first_few([output.flow.name for output in unburdened], _MOST_NAMED)
    return DatasetProduct(dataset, main, caveats=(words("datasets.all_to_main", names=names),))


def _products_by_shares(
    dataset: Dataset, outputs: Sequence[Exchange], shares: Shares, method: str
) -> Iterator[DatasetProduct]:
    bearing = [output for output in outputs if any(shares.get(output.flow.id, {}).values())]
    for output in bearing:
        of_output = shares[output.flow.id]
        share: Phrase = words("datasets.by_exchange")
        if of_output.keys() == {ALL_OTHERS}:
            share = percent(of_output[ALL_OTHERS])
        caveat = words("datasets.allocated", method=words(f"datasets.by_{method}"), share=share)
        yield DatasetProduct(
            dataset, output, shares=of_output, caveats=(caveat,), is_alone=len(bearing) == 1
        )


def _add_up_to_one(shares: Shares, dataset: Dataset, outputs: Sequence[Exchange]) -> bool:
    """Whether the products' shares of every exchange add up to one."""
    product_ids = {output.flow.id for output in outputs}
    of_products = [shares[flow_id] for flow_id in product_ids if flow_id in shares]
    keys = {
        exchange.key
        for exchange in dataset.exchanges
        if exchange.amount and (exchange.is_input or exchange.flow.id not in product_ids)
    }
    keys -= {output.key for output in outputs}
    for key in keys or {ALL_OTHERS}:
        total = sum(by_key.get(key, by_key.get(ALL_OTHERS, 0.0)) for by_key in of_products)
        if not math.isclose(total, 1, abs_tol=_SHARES_MAY_MISS):
            return False
    return True


def _shares_in_comments(outputs: Collection[Exchange]) -> Shares:
    masses = {}
    for output in outputs:
        mass = _MASS_IN_COMMENT.search(output.comment)
        if mass:
            masses[output.flow.id] = float(mass[1])
    if math.isclose(sum(masses.values()), 1, abs_tol=_COMMENTED_MASSES_MAY_MISS):
        return _shares_by_mass(masses)
    return {}


def _shares_by_mass(masses: Mapping[str, float]) -> Shares:
    total = sum(masses.values())
    return {flow_id: {ALL_OTHERS: kg / total} for flow_id, kg in masses.items()}


def _are_minor(main: Exchange, others: Sequence[Exchange]) -> bool:
    """Whether any way of allocating would leave nearly all with the main product."""
    share = 0.0
    mj_per_kg = 0.0
    for other in others:
        in_mains_unit = ratio(other.unit, main.unit)
        in_mj = ratio(other.unit, "MJ")
        if in_mains_unit:
            share += other.amount * in_mains_unit / abs(main.amount)
        elif in_mj and main.flow.kg_each:
            mj_per_kg += other.amount * in_mj / abs(main.amount * main.flow.kg_each)
        else:
            return False
    return share <= _MINOR_SHARE and mj_per_kg <= _MINOR_MJ_PER_KG
