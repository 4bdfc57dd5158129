"""A good's figures: embedded emissions, free allocation, certificates and their cost.

SEE is a good's specific embedded emissions, and SEFA its specific embedded free allocation.
Both are in tCO2e for a tonne of the good.
"""

import collections
import math
import statistics
from collections.abc import Mapping

import attrs

from cfp.sector import Link, Phrase, cache_per_object, name_key
from cfp_cbam.codes import heading_of
from cfp_cbam.installation import Installation, Owner, amount_in_a_tonne, amount_of, owner_of
from cfp_cbam.inventory.precursors import per_tonne
from cfp_cbam.inventory.running_totals import EmissionSource, Lot, LotBasis, tonnes_of
from cfp_cbam.legal_figures import CertificatePrice, LegalFigure
from cfp_cbam.output_roles import OutputRole
from cfp_cbam.processes import code_of
from cfp_cbam.tables import CbamOutput
from cfp_cbam.texts import words


def round_half_up(value: float, decimals: int) -> float:
    """Halves go up, as in a spreadsheet, though a float holds 1.387425 as 1.38742499…"""
    return round(value + math.copysign(1e-12, value), decimals)


@attrs.frozen(kw_only=True)
class Tariff:
    """The certificate prices that a cost is worked out at, in euros."""

    price: float
    basis: Phrase
    published: tuple[CertificatePrice, ...]
    """Those of the study's year."""
    yearly_mean: float
    """What turns a carbon price that was paid into certificates."""


@attrs.frozen(kw_only=True)
class Liability:
    """What an importer owes for one tonne of a good, in tCO2e and euros."""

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
        """max(0, SEE − SEFA − deduction). Goods do not offset each other (2023/956, art. 6(2))."""
        see = self.see
        sefa = self.sefa
        if self.rounding == "three_decimals":
            see = round_half_up(see, decimals=3)
            sefa = round_half_up(sefa, decimals=3)
        certificates = max(0.0, see - sefa - self.deduction)
        if self.rounding == "whole" and self.tonnes:
            # Rounding first keeps a float's last digit from costing a whole certificate.
            return math.ceil(round(certificates * self.tonnes, 6)) / self.tonnes
        return certificates

    @property
    def cost(self) -> float:
        return self.certificates * self.price


@attrs.frozen
class Allowance:
    """One step of the plant's own that earns free allocation."""

    code: str
    tonnes: float
    """For a tonne of the good."""
    benchmark: LegalFigure


@attrs.frozen(kw_only=True)
class Saving:
    """What a verifier's report on a precursor would save, in certificates for a tonne of a good."""

    lot: Lot
    certificates: float
    is_ceiling: bool
    """True where the supplier has named no figure, and one of zero is taken."""


@attrs.frozen(kw_only=True)
class GoodResult:
    """The figures of one CN code: with the plant's `actual` data, and `on_defaults` alone."""

    code: str
    products: tuple[CbamOutput, ...]
    tonnes: float
    """Its activity level."""
    actual: Liability
    on_defaults: Liability
    default: LegalFigure
    """Before its mark-up."""
    default_benchmark: LegalFigure
    allowances: tuple[Allowance, ...]
    lots: Mapping[Lot, float]
    """The tonnes of each bought precursor in a tonne."""
    sources: Mapping[EmissionSource, float]
    """They add up to the embedded emissions."""
    scrap: float
    """Tonnes for a tonne, over all of the plant's own steps."""

    @property
    def default_share(self) -> float:
        """The share of the embedded emissions that rests on default values."""
        if not self.actual.see:
            return 0.0
        defaulted = [lot for lot in self.lots if lot.basis is LotBasis.DEFAULT]
        return math.fsum(map(self._emissions_of, defaulted)) / self.actual.see

    @property
    def best_saving(self) -> Saving | None:
        """The precursor that it would pay most to have verified, if any would."""
        # Monthly rows of one supplier's precursor count as one.
        groups: dict[object, list[Lot]] = collections.defaultdict(list)
        for lot in self.lots:
            if lot.basis is LotBasis.DEFAULT:
                groups[name_key(lot.row.name), lot.row.supplier, lot.code, lot.origin].append(lot)
        # Where several would each clear the whole cost, the largest comes first.
        ranked = sorted(groups.values(), key=lambda lots: -sum(map(self._emissions_of, lots)))
        savings = [saving for saving in map(self._saving, ranked) if saving.certificates > 0]
        return max(savings, key=lambda saving: saving.certificates, default=None)

    def _emissions_of(self, lot: Lot) -> float:
        return self.lots[lot] * lot.see

    def _saving(self, lots: list[Lot]) -> Saving:
        see = self.actual.see
        sefa = self.actual.sefa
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
    prices = [price for price in plant.law.prices() if price.year <= plant.year]
    latest = prices[-1]
    of_year = tuple(price for price in prices if price.year == plant.year)
    stated = plant.settings.certificate_price
    basis = words("result.published_price", period=latest.period, published=latest.published)
    price = latest.euros
    if stated is not None:
        basis = words("result.stated_price")
        price = stated
    mean = statistics.fmean([published.euros for published in of_year] or [price])
    return Tariff(price=price, basis=basis, published=of_year, yearly_mean=mean)


@cache_per_object
def results_of(plant: Installation) -> dict[str, GoodResult]:
    """The figures of each of the installation's goods, by CN code."""
    return {code: _result_of(plant, code) for code in plant.goods}


def _result_of(plant: Installation, code: str) -> GoodResult:
    """SEE = (attributed + Σ mass × SEE of each precursor) / activity level (equations 59, 60)."""
    products = plant.goods[code]
    # All the products of one code have the same figures, so a tonne of the first will do.
    carried = plant.shares_carried(products[0], amount_in_a_tonne(products[0]))
    sources = dict.fromkeys(EmissionSource, 0.0)
    lots: dict[Lot, float] = collections.defaultdict(float)
    for owner, share in carried.items():
        for line in plant.lines_of.get(owner, ()):
            sources[EmissionSource(line.measurement)] += share * tonnes_of(line)
            if line.measurement == EmissionSource.PRECURSOR:
                lots[plant.lots[line.factor.key]] += share * amount_of(line)
    see = max(math.fsum(sources.values()), 0.0)

    # SEFA = k × column A of each own step + Σ mass × SEFA of each precursor (2025/2620, annex).
    allowances = _allowances(plant, carried)
    k = plant.law.allowance_factor(plant.year)
    sefa = k * math.fsum(step.tonnes * step.benchmark.value for step in allowances)
    sefa += math.fsum(tonnes * lot.sefa for lot, tonnes in lots.items())
    actual = _liability(plant, products, see=see, sefa=sefa)

    # On default values, SEFA = k × column B, for the route that is printed beside the default.
    default = plant.law.default(plant.country, code, plant.year)
    benchmark = plant.law.benchmark("B", code, default.route, plant.year)
    default_see = plant.law.with_markup(default, plant.year)

    scrap = (carried.get(owner_of(row), 0.0) * (row.amount_in("t") or 0.0) for row in plant.scrap)
    return GoodResult(
        code=code,
        products=tuple(products),
        tonnes=math.fsum(map(plant.net_tonnes, products)),
        actual=actual,
        on_defaults=attrs.evolve(actual, see=default_see, sefa=k * benchmark.value),
        default=default,
        default_benchmark=benchmark,
        allowances=allowances,
        lots=dict(lots),
        sources=sources,
        scrap=math.fsum(scrap),
    )


def _liability(
    plant: Installation, products: list[CbamOutput], *, see: float, sefa: float
) -> Liability:
    tariff = tariff_of(plant)
    # A carbon price that was paid counts at the year's mean certificate price (2023/956, art. 9).
    deduction = 0.0
    if tariff.yearly_mean:
        deduction = _mean_price_paid(plant, products) / tariff.yearly_mean
    sent = [product.eu_amount.to("t") for product in products if product.eu_amount]
    tonnes_sent = math.fsum(sent) if sent else None
    return Liability(
        see=see,
        sefa=sefa,
        deduction=deduction,
        price=tariff.price,
        rounding=plant.settings.certificate_rounding,
        tonnes=tonnes_sent,
    )


def _mean_price_paid(plant: Installation, products: list[CbamOutput]) -> float:
    paid = [product.carbon_price_paid or 0.0 for product in products]
    # Only what leaves its process is a good, so only that weighs.
    weights = [max(plant.net_tonnes(product), 0.0) for product in products]
    if not any(weights):
        return statistics.fmean(paid)
    return statistics.fmean(paid, weights)


def _allowances(plant: Installation, carried: Mapping[Owner, float]) -> tuple[Allowance, ...]:
    """Column A once for each code that the metal passes through."""
    allowances = []
    for code, tonnes in _tonnes_through_each_code(plant, carried).items():
        if math.isclose(tonnes, 0, abs_tol=1e-12):
            continue
        route = plant.routes.get(name_key(plant.goods[code][0].process))
        letter = route.letter(plant.settings.unwrought_route) if route else ""
        benchmark = plant.law.benchmark("A", code, letter, plant.year)
        allowances.append(Allowance(code, tonnes, benchmark))
    return tuple(allowances)


def _tonnes_through_each_code(
    plant: Installation, carried: Mapping[Owner, float]
) -> dict[str, float]:
    tonnes: dict[str, float] = collections.defaultdict(float)
    for owner, share in carried.items():
        if owner.product:
            output = plant.output(owner.product)
            if code := code_of(output):
                tonnes[code] += share * (output.amount_in("t") or 0.0)
        for link in plant.links_of.get(owner, ()):
            made = plant.output(link.product)
            code = code_of(made)
            if code and _stays_in_its_code(plant, link, code):
                tonnes[code] -= share * amount_of(link) * (made.amount_in("t") or 0.0) / made.amount
    return tonnes


def _stays_in_its_code(plant: Installation, link: Link, code: str) -> bool:
    """Whether metal only moves on within one process, as liquid metal does to become ingot.

    It must not earn its benchmark a second time. A precursor of another heading that has been
    merged into the process still earns its own.
    """
    maker = name_key(plant.output(link.product).process)
    user = name_key(link.row.process)
    if user != maker and not _hands_metal_back(plant, user=user, maker=maker):
        return False
    if len(plant.goods[code]) > 1:
        return True
    codes_made = filter(None, map(code_of, plant.processes[maker]))
    return all(heading_of(other) == heading_of(code) for other in codes_made)


def _hands_metal_back(plant: Installation, *, user: str, maker: str) -> bool:
    """Whether `user` is a step with no code of its own, whose metal goes back to `maker`."""
    if any(plant.role(output) is OutputRole.GOOD for output in plant.processes[user]):
        return False
    return any(
        name_key(row.process) == maker and name_key(source.process) == user
        for row, source in plant.own_precursors
    )
