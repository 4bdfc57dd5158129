"""What is gathered while a study's rows are gone through."""

import contextlib
import enum
from collections.abc import Iterator, Mapping

import attrs

from cfp.sector import Activity, Ledger, Level, Line, Phrase, Row, Study, StudyError, name_key
from cfp_cbam.legal_figures import Figure, Law, constant
from cfp_cbam.output_roles import Role
from cfp_cbam.tables import Input, Operator, Product
from cfp_cbam.texts import words

KG_PER_TONNE = 1000
GWPS = {
    "CO2": 1.0,
    "CO2e": 1.0,
    "CF4": constant("gwp_cf4").value,
    "C2F6": constant("gwp_c2f6").value,
}


class Source(enum.StrEnum):
    """What a line stands for. It is the line's `measurement`."""

    FUEL = "fuel"
    PROCESS = "process"
    ANODE = "anode"
    PFC = "pfc"
    MEASURED = "measured"
    HEAT_IN = "heat_in"
    HEAT_OUT = "heat_out"
    PRECURSOR = "precursor"


RELEASED = (Source.FUEL, Source.PROCESS, Source.ANODE, Source.PFC, Source.MEASURED)
"""What the installation itself emits."""


class Reason(enum.StrEnum):
    """Why a row adds nothing to any good."""

    ELECTRICITY = "electricity"
    NOT_A_GOOD = "not_a_good"
    SCRAP = "scrap"
    OTHER_PROCESS = "other_process"
    VEHICLE = "vehicle"
    UPKEEP = "upkeep"
    CUTTING = "cutting"
    FINISHING = "finishing"
    TRANSPORT = "transport"
    WATER_AND_WASTE = "water_and_waste"
    OTHER_GAS = "other_gas"
    AFTER_GATE = "after_gate"
    CREDIT = "credit"
    IN_STACK = "in_stack"

    @property
    def label(self) -> Phrase:
        return words(f"reasons.{self.value}")


@attrs.frozen
class LeftOut:
    row: Activity
    name: Phrase
    reason: Reason


@attrs.frozen(kw_only=True)
class Burnt:
    """A fuel, as the sharing of heat needs it."""

    row: Input
    gigajoules: float | None
    category: str
    """Its class among the reference efficiencies of cogeneration, if it has one."""
    proof: str = ""
    """For biomass that counts as zero."""


class Basis(enum.StrEnum):
    VERIFIED = "verified"
    DEFAULT = "default"
    EXEMPT = "exempt"


@attrs.frozen(kw_only=True, eq=False)
class Lot:
    """A row of a bought precursor, with the figures that count for it, in tCO2e/t."""

    row: Input
    code: str
    origin: str
    year: int
    tonnes: float
    basis: Basis
    see: float
    sefa: float
    default: Figure | None = None
    """Before its mark-up."""
    benchmark: Figure | None = None
    """Column B, where that gave the free allocation."""


@attrs.frozen(kw_only=True)
class Books:
    ledger: Ledger
    law: Law
    year: int
    """The year whose rules apply."""
    country: str
    roles: Mapping[str, Role]
    left_out: list[LeftOut] = attrs.Factory(list)
    unattributed: list[Line] = attrs.Factory(list)
    """What the installation emits outside the boundary, in a process that may lie within it."""
    unmeasured: list[Activity] = attrs.Factory(list)
    """Rows outside the boundary that could not be worked out for the installation's total."""
    burnt: list[Burnt] = attrs.Factory(list)
    lots: dict[str, Lot] = attrs.Factory(dict)
    """By the key of the factor on their lines."""
    own_precursors: list[tuple[Input, Product]] = attrs.Factory(list)
    scrap: list[Input] = attrs.Factory(list)
    finishing: list[Input] = attrs.Factory(list)
    """The rows that count under one reading of "finishing", and not under the other."""

    @property
    def study(self) -> Study:
        return self.ledger.study

    @property
    def settings(self) -> Operator:
        assert isinstance(self.study.settings, Operator)
        return self.study.settings

    def role(self, output: Product) -> Role:
        return self.roles[name_key(output.product)]

    @contextlib.contextmanager
    def keeping_problems(self, row: Row) -> Iterator[None]:
        """A refusal is kept with the row's place, so that one bad row does not hide the next."""
        try:
            yield
        except StudyError as error:
            for problem in error.problems:
                self.ledger.append(problem.placed(row.at))

    def leave_out(self, row: Input, reason: Reason) -> None:
        self.left_out.append(LeftOut(row, row.name, reason))

    def flag(
        self, rule: str, level: Level, key: str, row: Row, column: str = "", /, **values: object
    ) -> None:
        """Add a finding about a row. Its words have the row's `name`."""
        values.setdefault("name", getattr(row, "name", ""))
        self.ledger.append(words.finding(rule, level, key, row.at.in_column(column), **values))


def tonnes_of(line: Line) -> float:
    """The period's tCO2e."""
    return line.kg * GWPS[line.factor.gas] / KG_PER_TONNE


def tonnes_used(row: Input) -> float:
    tonnes = row.amount_in("t")
    if tonnes is None:
        raise words.refusal("goods.needs_mass", "unit", name=row.name)
    return tonnes
