"""An emission factor, and how uncertain an input is."""

import functools
import math
from collections.abc import Iterable
from typing import Any, Literal, TypeAlias, get_args

import attrs

from cfp.base.text import Phrase
from cfp.base.vocabulary import vocabulary
from cfp.model.supplier_statement import Supplied
from cfp.units.quantity import GasQuantity, parse_gas_unit

Tier: TypeAlias = Literal["own", "mainland", "regional", "foreign", "screening"]
"""How close a factor is to the plant's real supply, best first: the supplier's or the user's own;
published for mainland China, or true anywhere; a regional proxy; a foreign proxy; a rough
figure, by spend or for a whole class of materials."""

Provenance: TypeAlias = Literal["method", "library", "pack", "table", "typed", "supplier"]
"""Where cfp got a factor: from a formula or a standard's default, the core's library, a factor
pack, a table of factors, a cell that it was typed into, or a supplier's file."""

Coverage: TypeAlias = Literal["life_cycle", "supply", "combustion", "generation", "treatment"]
"""What a factor includes. `supply` is cradle to gate: it leaves out burning the thing bought."""

DEFAULT_UNCERTAINTY = {"primary": 0.05, "secondary": 0.30}
"""cfp's own assumption for an amount that states none: half-widths of the 95 % interval."""

DEFAULT_FACTOR_UNCERTAINTY = {"carbon": 0.05, "primary": 0.10, "secondary": 0.30, "proxy": 0.50}
"""The same for a factor, by its `basis`."""

_Z_95 = 1.96

TIERS: tuple[Tier, ...] = get_args(Tier)

_LEAST_UNCERTAINTY: dict[Tier, float] = {"regional": 0.40, "foreign": 0.50, "screening": 1.00}
_UNCERTAINTY_OF_AGE = ((15, 0.40), (10, 0.20), (5, 0.10))
"""What a factor gains, in quadrature, once it is more than so many years from the period."""

_REGIONAL = vocabulary.term("regions.beside_mainland")
_FOREIGN = vocabulary.term("regions.foreign")


@attrs.frozen
class Spread:
    """An input's lognormal multiplier, exp(mu + sigma·z), and whether anyone stated it."""

    mu: float
    sigma: float
    stated: bool

    @classmethod
    @functools.lru_cache(maxsize=1024)
    def around_mean(cls, half_width: float, *, stated: bool = True) -> "Spread":
        """Mean 1 and standard deviation `half_width` / 1.96."""
        variance = math.log1p((half_width / 1.96) ** 2)
        return cls(-variance / 2, math.sqrt(variance), stated)

    @classmethod
    @functools.lru_cache(maxsize=1024)
    def around_median(cls, gsd: float) -> "Spread":
        return cls(0.0, math.log(gsd), True)

    @functools.cached_property
    def sd(self) -> float:
        """The multiplier's standard deviation."""
        return math.exp(self.mu + self.sigma**2 / 2) * math.sqrt(math.expm1(self.sigma**2))


@attrs.frozen(kw_only=True)
class Rival:
    """Another published figure for the thing that a factor is for, and far from it."""

    name: Phrase
    quantity: GasQuantity
    ratio: float
    """This figure over the factor's, in one unit and at one concentration."""
    source: Phrase
    credit: Phrase = ""

    @property
    def half_width(self) -> float:
        """The least uncertainty of the factor whose 95 % interval reaches this figure."""
        # Solves ln(ratio) = -sigma²/2 ± 1.96 sigma. No such interval reaches over 6.8 times.
        root = math.sqrt(max(0.0, _Z_95**2 - 2 * math.log(self.ratio)))
        sigma = abs(_Z_95 - root)
        return _Z_95 * math.sqrt(math.expm1(sigma**2))


@attrs.frozen(kw_only=True)
class Factor:
    """The mass of one gas, or of CO2e, for each unit of activity."""

    quantity: GasQuantity
    source: Phrase
    key: str
    """Factors with one key are one uncertain input: Monte Carlo draws them together."""
    name: Phrase = ""
    origin: str | None = None
    year: int | None = None
    region: str = ""
    uncertainty: float | None = None
    """Half-width of the 95 % interval, where the source states one."""
    basis: str = "secondary"
    """`carbon` (a carbon balance), `primary` (measured, or an official grid figure), `secondary`,
    or `proxy` (made for another region, material or technology)."""
    derivation: str = ""
    """How the figure was worked out, such as `15.3 tC/TJ × 99% × 44/12`."""
    life_cycle: bool = True
    """False for a grid factor that covers generation only."""
    checked: str = ""
    """For a library figure, what it was compared with: `original`, `transcriptions` (two or
    more), `transcription` (one), or nothing where that is not recorded."""
    tier: Tier = "mainland"
    provenance: Provenance = "method"
    covers: Coverage | None = None
    """None where the source does not say."""
    concentration: float | None = None
    """The share of substance or solids in what it is for: 1 if pure, and None if not known."""
    rivals: tuple[Rival, ...] = ()
    """Published figures for the same thing that differ from it by more than half."""
    caveat: Phrase = ""
    """What must be said wherever the figure is shown."""
    leaves_out: Phrase = ""
    """What it is known to leave out of its own scope, such as "starch and chemicals"."""
    is_measured: bool = False
    """For a carbon balance: whether the carbon content is the plant's own figure."""
    credit: Phrase = ""
    """The words that its licence asks a report to print."""
    share: float = 1.0
    """The supplier's share by which `quantity` has been weighted."""
    supplier: int = 0
    """Where a factor is made of suppliers' shares, the number of the one that this row is from."""
    supplied: Supplied | None = None
    """For a figure from a supplier's file, what else the file says."""

    @classmethod
    def of(cls, value: float, unit: str, source: Phrase, key: str, **fields: Any) -> "Factor":
        """Such as `Factor.of(0.11, "tCO2/GJ", "GB/T 32151", "heat")`, with any other fields."""
        quantity = GasQuantity(value, parse_gas_unit(unit))
        return cls(quantity=quantity, source=source, key=key, **fields)

    def __str__(self) -> str:
        return f"{self.quantity} [= {self.derivation}]" if self.derivation else str(self.quantity)

    @property
    def gas(self) -> str:
        """The gas that it counts, or `CO2e`."""
        return self.quantity.unit.gas

    @property
    def per_kg(self) -> float | None:
        """Its kg of the gas for a kilogram. None unless it is by mass."""
        per = self.quantity.unit.per
        return self.quantity.kg / per.scale if per and per.is_like("kg") else None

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
        return "foreign" if _FOREIGN.find(self.region) else "own"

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
        return abs(year - self.year) if year and self.year else None

    def half_width_in(self, year: int | None) -> float:
        """Its uncertainty as stated, or else by its basis, tier, region and age in `year`.

        It is widened until it covers any rival figures.
        """
        own = self._own_half_width(year)
        return max(own, *(rival.half_width for rival in self.rivals)) if self.rivals else own

    def _own_half_width(self, year: int | None) -> float:
        if self.uncertainty is not None:
            return self.uncertainty
        least = _LEAST_UNCERTAINTY.get(self.nearness, 0.0)
        age = self.age_in(year) or 0
        aged = next((added for years, added in _UNCERTAINTY_OF_AGE if age > years), 0.0)
        return math.hypot(max(DEFAULT_FACTOR_UNCERTAINTY[self.basis], least), aged)

    def spread_in(self, year: int | None) -> Spread:
        """Its multiplier in a study of that year."""
        return Spread.around_mean(self.half_width_in(year), stated=self.uncertainty is not None)

    @property
    def spread(self) -> Spread:
        """Its multiplier, whatever its age."""
        return self.spread_in(None)
