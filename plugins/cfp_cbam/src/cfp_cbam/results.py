"""A good's figures: embedded emissions, free allocation, certificates and their cost."""

import collections
import math
import statistics
from collections.abc import Mapping

import attrs

from cfp.sector import Link, Phrase, name_key, per_object
from cfp_cbam.installation import Installation, Owner, amount_of, owner_of
from cfp_cbam.inventory.precursors import per_tonne
from cfp_cbam.inventory.running_totals import Basis, Lot, Source, tonnes_of
from cfp_cbam.legal_figures import Figure, Price
from cfp_cbam.output_roles import Role
from cfp_cbam.processes import code_of
from cfp_cbam.tables import Product
from cfp_cbam.texts import words


def rounded(value: float, decimals: int) -> float:
    """Halves go up, as in a spreadsheet, though a float holds 1.387425 as 1.38742499…"""
    return round(value + math.copysign(1e-12, value), decimals)


@attrs.frozen(kw_only=True)
class Tariff:
    """The certificate prices that a bill is worked out at, in euros."""

    price: float
    basis: Phrase
    published: tuple[Price, ...]
    """Those of the study's year."""
    yearly_mean: float
    """What turns a carbon price that was paid into certificates."""


@attrs.frozen(kw_only=True)
class Bill:
    """For one tonne of a good, in tCO2e and euros."""

    see: float
    sefa: float
    deduction: float
    """For the carbon price that was paid."""
    price: float
    rounding: str
    tonnes: float | None
    """What is sent to the EU, if the study says."""

    @property
    def certificates(self) -> float:
        """Never below zero, as goods do not offset each other (Regulation 2023/956, art. 6(2))."""
        see, sefa = self.see, self.sefa
        if self.rounding == "three_decimals":
            see = rounded(see, 3)
            sefa = rounded(sefa, 3)
        each = max(0.0, see - sefa - self.deduction)
        if self.rounding == "whole" and self.tonnes:
            return math.ceil(round(each * self.tonnes, 6)) / self.tonnes
        return each

    @property
    def cost(self) -> float:
        return self.certificates * self.price


@attrs.frozen
class Allowance:
    """One step of the plant's own that earns free allocation."""

    code: str
    tonnes: float
    """For a tonne of the good."""
    benchmark: Figure


@attrs.frozen(kw_only=True)
class Saving:
    """What a verifier's report on a precursor would save, in certificates for a tonne of a good."""

    lot: Lot
    certificates: float
    is_ceiling: bool
    """True where the supplier has named no figure, and one of zero is taken."""


@attrs.frozen(kw_only=True)
class GoodResult:
    code: str
    products: tuple[Product, ...]
    tonnes: float
    """Its activity level."""
    actual: Bill
    on_defaults: Bill
    default: Figure
    """Before its mark-up."""
    default_benchmark: Figure
    allowances: tuple[Allowance, ...]
    lots: Mapping[Lot, float]
    """The tonnes of each bought precursor in a tonne."""
    sources: Mapping[Source, float]
    """They add up to the embedded emissions."""
    scrap: float
    """Tonnes for a tonne, over all of the plant's own steps."""

    @property
    def default_share(self) -> float:
        """The share of the embedded emissions that rests on default values."""
        defaulted = [t * lot.see for lot, t in self.lots.items() if lot.basis is Basis.DEFAULT]
        return math.fsum(defaulted) / self.actual.see if self.actual.see else 0.0

    @property
    def best_saving(self) -> Saving | None:
        """Monthly rows of one supplier's precursor are one lot here."""
        groups: dict[object, list[Lot]] = collections.defaultdict(list)
        for lot in self.lots:
            if lot.basis is Basis.DEFAULT:
                groups[name_key(lot.row.name), lot.row.supplier, lot.code, lot.origin].append(lot)
        # Where several would each clear the whole bill, the largest comes first.
        ranked = sorted(groups.values(), key=lambda lots: -sum(self.lots[x] * x.see for x in lots))
        savings = [saving for saving in map(self._saving, ranked) if saving.certificates > 0]
        return max(savings, key=lambda saving: saving.certificates, default=None)

    def _saving(self, lots: list[Lot]) -> Saving:
        see, sefa = self.actual.see, self.actual.sefa
        for lot in lots:
            claimed = per_tonne(lot.row.see, "see") if lot.row.see else 0.0
            see -= self.lots[lot] * (lot.see - claimed)
            if lot.row.sefa:
                sefa += self.lots[lot] * (per_tonne(lot.row.sefa, "sefa") - lot.sefa)
        verified = attrs.evolve(self.actual, see=see, sefa=sefa)
        return Saving(
            lot=lots[0],
            certificates=self.actual.certificates - verified.certificates,
            is_ceiling=not all(lot.row.see for lot in lots),
        )


def tariff_of(plant: Installation) -> Tariff:
    """The study's own price, or the latest that was published up to the end of its year."""
    prices = [price for price in plant.law.prices() if price.week[0] <= plant.year]
    latest = prices[-1]
    of_year = tuple(price for price in prices if price.week[0] == plant.year)
    stated = plant.settings.certificate_price
    basis = words("result.published_price", period=latest.period, published=latest.published)
    price = latest.euros
    if stated is not None:
        basis = words("result.stated_price")
        price = stated
    mean = statistics.fmean([one.euros for one in of_year] or [price])
    return Tariff(price=price, basis=basis, published=of_year, yearly_mean=mean)


@per_object
def results_of(plant: Installation) -> dict[str, GoodResult]:
    """By CN code."""
    return {code: _result(plant, code) for code in plant.goods}


def _result(plant: Installation, code: str) -> GoodResult:
    products = plant.goods[code]
    first = products[0]
    carried = plant.carried(first, first.amount / (first.amount_in("t") or 1.0))
    sources = dict.fromkeys(Source, 0.0)
    lots: dict[Lot, float] = collections.defaultdict(float)
    for owner, share in carried.items():
        for line in plant.lines_of.get(owner, ()):
            sources[Source(line.measurement)] += share * tonnes_of(line)
            if line.measurement == Source.PRECURSOR:
                lots[plant.lots[line.factor.key]] += share * amount_of(line)
    allowances = _allowances(plant, carried)
    law, year = plant.law, plant.year
    factor = law.allowance_factor(year)
    sefa = factor * math.fsum(step.tonnes * step.benchmark.value for step in allowances)
    sefa += math.fsum(tonnes * lot.sefa for lot, tonnes in lots.items())
    actual = _bill(plant, products, see=max(math.fsum(sources.values()), 0.0), sefa=sefa)
    default = law.default(plant.country, code, year)
    benchmark = law.benchmark("B", code, default.route, year)
    scrap = (carried.get(owner_of(row), 0.0) * (row.amount_in("t") or 0.0) for row in plant.scrap)
    return GoodResult(
        code=code,
        products=tuple(products),
        tonnes=math.fsum(map(plant.net_tonnes, products)),
        actual=actual,
        on_defaults=attrs.evolve(
            actual, see=law.marked_up(default, year), sefa=factor * benchmark.value
        ),
        default=default,
        default_benchmark=benchmark,
        allowances=allowances,
        lots=dict(lots),
        sources=sources,
        scrap=math.fsum(scrap),
    )


def _bill(plant: Installation, products: list[Product], *, see: float, sefa: float) -> Bill:
    tariff = tariff_of(plant)
    # Only what leaves its process is a good, so only that weighs.
    weights = [max(plant.net_tonnes(product), 0.0) for product in products]
    paid = [product.carbon_price_paid or 0.0 for product in products]
    mean_paid = statistics.fmean(paid, weights if any(weights) else None)
    sent = [product.eu_amount.to("t") for product in products if product.eu_amount]
    return Bill(
        see=see,
        sefa=sefa,
        deduction=mean_paid / tariff.yearly_mean if tariff.yearly_mean else 0.0,
        price=tariff.price,
        rounding=plant.settings.certificate_rounding,
        tonnes=math.fsum(sent) if sent else None,
    )


def _allowances(plant: Installation, carried: Mapping[Owner, float]) -> tuple[Allowance, ...]:
    """Column A once for each code that the metal passes through."""
    tonnes: dict[str, float] = collections.defaultdict(float)
    for owner, share in carried.items():
        if owner[1] and (code := code_of(output := plant.output(owner[1]))):
            tonnes[code] += share * (output.amount_in("t") or 0.0)
        for link in plant.links_of.get(owner, ()):
            made = plant.output(link.product)
            if (code := code_of(made)) and _stays_in_its_code(plant, link, code):
                tonnes[code] -= share * amount_of(link) * (made.amount_in("t") or 0.0) / made.amount
    found = []
    for code, mass in tonnes.items():
        route = plant.routes.get(name_key(plant.goods[code][0].process))
        letter = route.letter(plant.settings.unwrought_route) if route else ""
        if not math.isclose(mass, 0, abs_tol=1e-12):
            found.append(Allowance(code, mass, plant.law.benchmark("A", code, letter, plant.year)))
    return tuple(found)


def _stays_in_its_code(plant: Installation, link: Link, code: str) -> bool:
    """Whether metal only moves on within one process, as liquid metal does to become ingot.

    It must not earn its benchmark a second time. A precursor of another heading that has been
    merged into the process still earns its own.
    """
    maker, user = name_key(plant.output(link.product).process), name_key(link.row.process)
    if user != maker:
        # It may come back through a step that has no code of its own.
        outputs = plant.processes[user]
        returns = any(
            name_key(row.process) == maker and name_key(source.process) == user
            for row, source in plant.own_precursors
        )
        if not returns or any(plant.role(output) is Role.GOOD for output in outputs):
            return False
    codes = {made for output in plant.processes[maker] if (made := code_of(output))}
    return len(plant.goods[code]) > 1 or all(other[:4] == code[:4] for other in codes)
