"""A standard's choices of method: the boundary, allocation and characterization."""

from collections.abc import Collection, Mapping

import attrs

from cfp.base.frozen import frozen
from cfp.base.problems import Finding
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.model.stages import DOWNSTREAM_STAGES, GATE_STAGES
from cfp.units.quantity import Quantity


@frozen(kw_only=True)
class CutOff:
    """A standard's rule for what a study may leave out. It is a part of its `Boundary`.

    Attributes:
        single: Each source that is left out must be under this share of the whole.
        total: All of them together may be at most this share.
        by_mass: Whether the sector itself judges, by its mass, an item that has no estimate.
        statement: What the standard says beyond the two limits, for the report.
    """

    single: float = 0.01
    total: float = 0.05
    by_mass: bool = False
    statement: Phrase = ""


@frozen(kw_only=True)
class Boundary:
    """What a standard includes in a footprint, and per what it is given.

    `cfp_define_boundary` returns it. This one is from cradle to gate, and has no later stage:

        Boundary(optional=(), cut_off=CutOff(single=0.01, total=0.05))

    Attributes:
        required: The stages of a study that names none.
        optional: The stages that such a study has too where it has data for them. A stage that is
            neither required nor optional is outside the standard.
        least: The stages that no study may leave out, whatever its reason.
        merged: Stages that this standard counts in another: `{"raw_transport": "raw_materials"}`.
        declared_units: By product, for a study that names none. Else it is one of the output's own
            unit.
        also_per: The total is also given per each of these, where the product converts to it.
        cut_off: The rule for leaving things out.
        statement: What the standard includes and leaves out, for the report.
    """

    required: tuple[str, ...] = GATE_STAGES
    optional: tuple[str, ...] = DOWNSTREAM_STAGES
    least: tuple[str, ...] = ()
    merged: Mapping[str, str] = attrs.field(factory=dict, hash=False)
    declared_units: Mapping[str, Quantity] = attrs.field(factory=dict, hash=False, repr=False)
    also_per: tuple[Quantity, ...] = ()
    cut_off: CutOff = attrs.field(factory=CutOff)
    statement: Phrase = ""


@frozen(kw_only=True)
class Allocation:
    """How the rows that one process's products share are divided among them.

    `cfp_allocate` returns it:

        Allocation(process="kiln", method="mass", shares={"lime": 0.9, "dust": 0.1})

    A wrapper may refine the core's answer with `noting` and `without`.

    Attributes:
        process: The process.
        method: `mass`, `economic`, `amount`, `share`, or a name of the plugin's own.
        shares: By product. They name each of the process's products, and add up to 1.
        findings: What a verifier should know of the choice. One whose `at` is a row of outputs
            reaches only the footprints that draw on that product.
    """

    process: str
    method: str
    shares: Mapping[str, float] = attrs.field(hash=False, repr=False)
    findings: tuple[Finding, ...] = ()

    def noting(self, *findings: Finding) -> "Allocation":
        """A copy with more findings."""
        return attrs.evolve(self, findings=(*self.findings, *findings))

    def without(self, products: Collection[str]) -> "Allocation":
        """A copy in which these products get no share, and the others get the whole."""
        weights = dict(self.shares)
        for name in self.shares:
            if name in products:
                weights[name] = 0.0
        whole = sum(weights.values())
        if not whole:
            raise words.refusal("allocation.none_left", process=self.process)
        return attrs.evolve(self, shares={name: part / whole for name, part in weights.items()})


@frozen(kw_only=True)
class GwpTable:
    """One set of global warming potentials: the kgCO2e for each kg of a gas.

    Attributes:
        name: What a report calls it.
        source: Where it is published.
        values: By gas. `CH4` is fossil methane.
        non_fossil_methane: The value for methane of any other origin.
    """

    name: str
    source: Phrase
    values: Mapping[str, float] = attrs.field(hash=False, repr=False)
    non_fossil_methane: float

    def of(self, gas: str, origin: str = "fossil") -> float | None:
        """A gas's GWP, or None where the table lacks the gas."""
        if gas == "CH4" and origin != "fossil":
            return self.non_fossil_methane
        return self.values.get(gas)


@frozen(kw_only=True)
class Characterization:
    """The potentials by which gases become CO2e. `cfp_characterize` returns it.

    Attributes:
        gwp100: The set that gives the footprint.
        others: Metrics that are shown beside it, by their key in `separate`: `gwp20`, `gtp100`.
    """

    gwp100: GwpTable
    others: Mapping[str, GwpTable] = attrs.field(factory=dict, hash=False)
