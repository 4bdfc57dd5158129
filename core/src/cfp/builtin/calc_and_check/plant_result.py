"""Every product of a plant, in brief (ISO 14067 annex C)."""

from collections.abc import Mapping

import attrs

from cfp.model.study import Study
from cfp.model.tables.outputs import Output
from cfp.units.quantity import Quantity


@attrs.frozen(kw_only=True)
class PlantProduct:
    """One product of a plant, without its lines."""

    output: Output
    declared_unit: Quantity
    total: float
    """In kgCO2e per declared unit, as are `stages`."""
    stages: Mapping[str, float]
    leaving: float
    """How much leaves the plant, in the unit of `output`."""
    carried: float
    """The kgCO2e that leave with it in the period."""
    errors: int
    """The number of error-level findings."""


@attrs.frozen(kw_only=True)
class PlantResult:
    """All products, and whether what they carry adds up to what the plant emitted."""

    study: Study
    stages: tuple[str, ...]
    products: tuple[PlantProduct, ...]
    emitted: float
    """The kgCO2e of all lines within the boundary, for the period and before any allocation."""
    carried: float
    """The sum of what the products carry."""
    balanced: bool
    """Whether the two agree, but for rounding."""
