"""An emission factor, and how uncertain an input is."""

import functools
import math
from collections.abc import Iterable
from typing import Any, Literal, TypeAlias, get_args

import attrs

from cfp.base.frozen import frozen
from cfp.base.text import Phrase
from cfp.base.vocabulary import vocabulary
from cfp.model.supplier_statement import Supplied
from cfp.units.quantity import GasQuantity, parse_gas_unit

Tier: TypeAlias = Literal["own", "mainland", "regional", "foreign", "screening"]
Tier.__doc__ = """How close a factor is to the plant's real supply.

It is a field of `Factor`. A result shows how much of it rests on each tier, and a farther tier
widens a factor's default uncertainty. Best first:

    own: the supplier's or the user's own figure.
    mainland: published for mainland China, or true anywhere.
    regional: a proxy from a neighbouring region.
    foreign: a proxy from abroad.
    screening: a rough figure, by spend or for a whole class of materials.
"""

Provenance: TypeAlias = Literal["method", "library", "pack", "table", "typed", "supplier"]
Provenance.__doc__ = """Where cfp got a factor. It is a field of `Factor`.

    method: from a formula, or a standard's default. A plugin's own factors are these.
    library: from the core's library.
    pack: from a factor pack.
    table: from the user's table of factors.
    typed: from the cell of the row that uses it.
    supplier: from a supplier's file.
"""

Coverage: TypeAlias = Literal["life_cycle", "supply", "combustion", "generation", "treatment"]
Coverage.__doc__ = """What a factor includes, so that nothing is counted twice or left out.

It is `Factor.covers`, and the column `covers` of flows and factors.

    life_cycle: the whole, as a fuel's supply and its burning.
    supply: cradle to gate. It leaves out burning the thing that was bought.
    combustion: the burning alone.
    generation: a power or heat plant's own stack, without its fuel's supply.
    treatment: treating the thing as waste.
"""

DEFAULT_UNCERTAINTY = {"primary": 0.05, "secondary": 0.30}
"""cfp's own assumption for an amount that states none: half-widths of the 95 % interval."""

DEFAULT_FACTOR_UNCERTAINTY = {"carbon": 0.05, "primary": 0.10, "secondary": 0.30, "proxy": 0.50}
"""The same for a factor, by its `basis`."""

_Z_95 = 1.96
"""The half-width of a normal distribution's 95 % interval, in standard deviations."""

TIERS: tuple[Tier, ...] = get_args(Tier)

_LEAST_UNCERTAINTY: dict[Tier, float] = {"regional": 0.40, "foreign": 0.50, "screening": 1.00}
_UNCERTAINTY_OF_AGE = ((15, 0.40), (10, 0.20), (5, 0.10))
"""What a factor gains, in quadrature, once it is more than so many years from the period."""

_REGIONAL = vocabulary.term("regions.beside_mainland")
_FOREIGN = vocabulary.term("regions.foreign")


@frozen
class Spread:
    """How uncertain an input is: a lognormal multiplier, exp(mu + sigma·z).

    Attributes:
        mu: The mean of the multiplier's logarithm.
        sigma: The standard deviation of that logarithm.
        stated: False where cfp assumed the spread, because nobody stated one.
    """

    mu: float
    sigma: float
    stated: bool

    @classmethod
    @functools.lru_cache(maxsize=1024)
    def around_mean(cls, half_width: float, *, stated: bool = True) -> "Spread":
        """Mean 1 and standard deviation `half_width` / 1.96."""
        variance = math.log1p((half_width / _Z_95) ** 2)
        return cls(-variance / 2, math.sqrt(variance), stated)

    @classmethod
    @functools.lru_cache(maxsize=1024)
    def around_median(cls, gsd: float) -> "Spread":
        """Median 1, and this geometric standard deviation."""
        return cls(mu=0.0, sigma=math.log(gsd), stated=True)

    @functools.cached_property
    def sd(self) -> float:
        """The multiplier's standard deviation."""
        return math.exp(self.mu + self.sigma**2 / 2) * math.sqrt(math.expm1(self.sigma**2))


@frozen(kw_only=True)
class Rival:
    """Another published figure for the thing that a factor is for, and far from it.

    A report shows a factor's rivals, and its uncertainty is widened until it reaches them.

    Attributes:
        name: What the other figure is called.
        quantity: The figure, with its unit.
        ratio: This figure over the factor's, in one unit and at one concentration.
        source: Where it was published.
        credit: The words that its licence asks a report to print.
    """

    name: Phrase
    quantity: GasQuantity
    ratio: float
    source: Phrase
    credit: Phrase = ""

    @property
    def half_width(self) -> float:
        """The least uncertainty of the factor whose 95 % interval reaches this figure."""
        # Solves ln(ratio) = -sigma²/2 ± 1.96 sigma. No such interval reaches over 6.8 times.
        root = math.sqrt(max(0.0, _Z_95**2 - 2 * math.log(self.ratio)))
        sigma = abs(_Z_95 - root)
        return _Z_95 * math.sqrt(math.expm1(sigma**2))


@frozen(kw_only=True)
class Factor:
    """An emission factor: the mass of one gas, or of CO2e, for each unit of activity.

    Every line has one. `Ledger.factors` gives those that a user's cell stands for, and `Factor.of`
    makes one from a standard's own figure. What emits several gases has a factor for each.

        Factor.of(0.11, "tCO2/GJ", source="GB/T 32151", key="heat")

    Attributes:
        quantity: The figure with its unit, such as 0.11 tCO2/GJ.
        source: Where it comes from, as a report cites it.
        key: What identifies it. Factors with one key are one uncertain input, which Monte Carlo
            draws once.
        name: What it is for.
        origin: The origin of its carbon, such as `biogenic`. None leaves that to the row.
        year: The year that it describes.
        region: The place that it describes.
        uncertainty: The half-width of its 95 % interval as a fraction, where the source states one.
        basis: `carbon` (a carbon balance), `primary` (measured, or an official grid figure),
            `secondary`, or `proxy` (made for another region, material or technology).
        derivation: How the figure was worked out, such as `15.3 tC/TJ × 99% × 44/12`.
        life_cycle: False for a grid factor that covers generation only.
        checked: For a library figure, what it was compared with: `original`, `transcriptions` (two
            or more), `transcription` (one), or nothing where that is not recorded.
        tier: How close it is to the plant's real supply; see `Tier`.
        provenance: Where cfp got it; see `Provenance`.
        covers: What it includes; see `Coverage`. None where the source does not say.
        concentration: The share of substance or solids in what it is for: 1 if pure, and None if
            not known.
        rivals: Published figures for the same thing that differ from it by more than half.
        caveat: What must be said wherever the figure is shown.
        leaves_out: What it is known to leave out of its own scope, such as "starch and chemicals".
        is_measured: For a carbon balance, whether the carbon content is the plant's own figure.
        credit: The words that its licence asks a report to print.
        share: The supplier's share by which `quantity` has been weighted.
        supplier: Where a factor is made of suppliers' shares, the number of this one's supplier.
        supplied: For a figure from a supplier's file, what else the file says.
    """

    quantity: GasQuantity
    source: Phrase
    key: str
    name: Phrase = ""
    origin: str | None = None
    year: int | None = None
    region: str = ""
    uncertainty: float | None = None
    basis: str = "secondary"
    derivation: str = ""
    life_cycle: bool = True
    checked: str = ""
    tier: Tier = "mainland"
    provenance: Provenance = "method"
    covers: Coverage | None = None
    concentration: float | None = None
    rivals: tuple[Rival, ...] = ()
    caveat: Phrase = ""
    leaves_out: Phrase = ""
    is_measured: bool = False
    credit: Phrase = ""
    share: float = 1.0
    supplier: int = 0
    supplied: Supplied | None = None

    @classmethod
    def of(cls, value: float, unit: str, source: Phrase, key: str, **fields: Any) -> "Factor":
        """Such as `Factor.of(0.11, "tCO2/GJ", "GB/T 32151", "heat")`, with any other fields."""
        quantity = GasQuantity(value, parse_gas_unit(unit))
        return cls(quantity=quantity, source=source, key=key, **fields)

    def __str__(self) -> str:
        if self.derivation:
            return f"{self.quantity} [= {self.derivation}]"
        return str(self.quantity)

    @property
    def gas(self) -> str:
        """The gas that it counts, or `CO2e`."""
        return self.quantity.unit.gas

    @property
    def per_kg(self) -> float | None:
        """Its kg of the gas for a kilogram. None unless it is by mass."""
        per = self.quantity.unit.per
        if per is None or not per.is_like("kg"):
            return None
        return self.quantity.kg / per.scale

    def with_rivals(self, others: Iterable["Factor"]) -> "Factor":
        """A copy that knows of other figures for the same thing. All must be by mass."""
        rivals = [
            Rival(
                name=other.name,
                quantity=other.quantity,
                ratio=other._per_kg_undiluted() / self._per_kg_undiluted(),
                source=other.source,
                credit=other.credit,
            )
            for other in others
        ]
        return attrs.evolve(self, rivals=tuple(rivals))

    def _per_kg_undiluted(self) -> float:
        if not self.per_kg:
            raise ValueError(f"{self.key} is not a factor by mass that is above zero")
        return self.per_kg / (self.concentration or 1.0)

    @property
    def nearness(self) -> Tier:
        """Its tier; but a published figure that the user brought ranks by its stated region."""
        if self.tier != "own" or self.basis == "primary":
            return self.tier
        if _REGIONAL.find(self.region):
            return "regional"
        if _FOREIGN.find(self.region):
            return "foreign"
        return "own"

    @property
    def primary_share(self) -> float:
        """How much of it was measured by the plant or its supplier. Nothing published was."""
        if self.supplied is not None:
            return self.supplied.primary_share or 0.0
        if self.provenance in ("library", "pack"):
            return 0.0
        # A gas that is entered by its own mass has a factor of exactly one.
        is_exact = self.provenance == "method" and self.uncertainty == 0
        return float(self.basis == "primary" or self.is_measured or is_exact)

    def age_in(self, year: int | None) -> int | None:
        """How many years it lies from `year`, before or after. None where either is unknown."""
        if not year or not self.year:
            return None
        return abs(year - self.year)

    def half_width_in(self, year: int | None) -> float:
        """Its uncertainty as stated, or else by its basis, tier, region and age in `year`.

        It is widened until it covers any rival figures.
        """
        return max([self._own_half_width(year), *(rival.half_width for rival in self.rivals)])

    def _own_half_width(self, year: int | None) -> float:
        if self.uncertainty is not None:
            return self.uncertainty
        least = _LEAST_UNCERTAINTY.get(self.nearness, 0.0)
        age = self.age_in(year) or 0
        for_age = next((added for years, added in _UNCERTAINTY_OF_AGE if age > years), 0.0)
        return math.hypot(max(DEFAULT_FACTOR_UNCERTAINTY[self.basis], least), for_age)

    def spread_in(self, year: int | None) -> Spread:
        """Its multiplier in a study of that year."""
        return Spread.around_mean(self.half_width_in(year), stated=self.uncertainty is not None)

    @property
    def spread(self) -> Spread:
        """Its multiplier, whatever its age."""
        return self.spread_in(None)
