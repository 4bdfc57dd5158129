"""What every format is read into."""

from collections.abc import Callable, Mapping, Sequence
from typing import Literal, NamedTuple, TypeAlias

import attrs

from cfp.sector import Coverage, Phrase, Text
from cfp_import.translations import words

Progress: TypeAlias = Callable[[float], None]
"""Takes the part of the work that is done."""

FlowKind: TypeAlias = Literal["product", "waste", "elementary", "unknown"]


class Gas(NamedTuple):
    """A gas as the tables of GWPs name it, or `CO2e`, and its origin."""

    formula: str
    origin: str = "fossil"


CO2E = Gas("CO2e")


@attrs.frozen(kw_only=True)
class DatasetFlow:
    """What an exchange is of. Its kind is unknown where the archive lacks its file."""

    id: str
    name: str
    kind: FlowKind
    other_names: tuple[str, ...] = ()
    cas: str = ""
    compartment: str = ""
    kg_each: float | None = None
    """The mass of one of its own unit."""


class StatedAmount(NamedTuple):
    amount: float
    unit: str


@attrs.define(kw_only=True)
class Exchange:
    """An input or output, in the flow's own unit. The unit is blank where it cannot be found."""

    flow: DatasetFlow
    amount: float
    unit: str
    is_input: bool
    key: str = ""
    """Its id within the dataset, by which a share may name it."""
    is_reference: bool = False
    is_avoided: bool = False
    provider: str = ""
    """The id of the dataset that supplies it, if it names one."""
    comment: str = ""
    as_stated: StatedAmount | None = None
    """Where the dataset states it in another unit."""


@attrs.frozen(kw_only=True)
class Identity:
    """What a factor keeps of its dataset."""

    name: str
    id: str = ""
    version: str = ""
    other_names: tuple[str, ...] = ()
    region: str = ""
    year: int | None = None
    licence: str = ""
    source: str = ""


@attrs.frozen
class StatedFigure:
    """A stated result for one climate indicator, in kg of `gas`."""

    label: str
    kg: float | None
    gas: str = "CO2e"


ALL_OTHERS = ""
"""The key of a product's share in the exchanges for which it has none of their own."""
Shares: TypeAlias = Mapping[str, Mapping[str, float]]
"""By the id of a product's flow: its share of each exchange, by that exchange's key."""


@attrs.frozen(kw_only=True)
class Dataset:
    """A process, or an environmental product declaration."""

    identity: Identity
    exchanges: Sequence[Exchange]
    allocations: Mapping[str, Shares] = attrs.field(factory=dict)
    """By method."""
    default_allocation: str = ""
    stated: Sequence[StatedFigure] = ()
    is_declaration: bool = False
    caveats: tuple[Phrase, ...] = ()


@attrs.frozen(kw_only=True)
class ImportedFactor:
    """A usable factor: kg of each gas for one `per`."""

    identity: Identity
    per: str
    gases: Mapping[Gas, float]
    covers: Coverage | None = None
    incomplete: bool = False
    caveats: tuple[Phrase, ...] = ()
    stated_unit: str = ""
    """The unit as a table words it, which may tell two rows of one name apart."""


@attrs.frozen
class Skipped:
    """A dataset or row that gives no factor. `reason` is a key in the words of `datasets`."""

    identity: Identity
    reason: str
    detail: Phrase = ""

    @property
    def why(self) -> Text:
        """The reason and what to do about it."""
        return words(f"datasets.{self.reason}")


@attrs.define
class FactorImport:
    """All that came of a source."""

    results: list[ImportedFactor] = attrs.Factory(list)
    left_out: list[Skipped] = attrs.Factory(list)
    notices: list[Phrase] = attrs.Factory(list)

    def add(self, item: ImportedFactor | Skipped) -> None:
        """Put it among the results, or among what was left out."""
        if isinstance(item, ImportedFactor):
            self.results.append(item)
        else:
            self.left_out.append(item)


@attrs.frozen(kw_only=True)
class FactorImportOptions:
    """The user's answers to what a source leaves open."""

    indicator: str = ""
    sheet: str = ""
    unit: str = ""
    per: str = ""
    encoding: str | None = None
    allocation: str = ""
    link: bool | None = None
    providers: tuple[str, ...] = ()
    source: str = ""
    region: str = ""
    year: int | None = None
    licence: str = ""
