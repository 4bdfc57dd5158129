"""What is gathered while a study's rows are gone through."""

import contextlib
import enum
from collections.abc import Iterator, Mapping

import attrs

from cfp.sector import Activity, Ledger, Level, Line, Phrase, Row, Study, StudyError, name_key
from cfp_cbam.legal_figures import Law, LegalFigure, constant
from cfp_cbam.output_roles import OutputRole
from cfp_cbam.tables import CbamFlow, CbamOutput, CbamSettings
from cfp_cbam.texts import words

KG_PER_TONNE = 1000
GWPS = {
    "CO2": 1.0,
    "CO2e": 1.0,
    "CF4": constant("gwp_cf4").value,
    "C2F6": constant("gwp_c2f6").value,
}


class EmissionSource(enum.StrEnum):
    """What a line stands for. It is the line's `measurement`."""

    FUEL = "fuel"
    PROCESS = "process"
    ANODE = "anode"
    PFC = "pfc"
    MEASURED = "measured"
    HEAT_IN = "heat_in"
    HEAT_OUT = "heat_out"
    PRECURSOR = "precursor"


# What the installation itself emits.
RELEASED = (
    EmissionSource.FUEL,
    EmissionSource.PROCESS,
    EmissionSource.ANODE,
    EmissionSource.PFC,
    EmissionSource.MEASURED,
)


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
class LeftOutRow:
    """A row that adds nothing to any good, as the documents list it."""

    row: Activity
    name: Phrase
    reason: Reason


@attrs.frozen(kw_only=True)
class BurntFuel:
    """A fuel, as the sharing of heat needs it."""

    row: CbamFlow
    gigajoules: float | None
    category: str
    """Its class among the reference efficiencies of cogeneration, if it has one."""
    proof: str = ""
    """For biomass that counts as zero."""


class LotBasis(enum.StrEnum):
    """Where a bought precursor's figures come from."""

    VERIFIED = "verified"
    DEFAULT = "default"
    EXEMPT = "exempt"


@attrs.frozen(kw_only=True, eq=False)
class Lot:
    """A row of a bought precursor, with the figures that count for it, in tCO2e/t."""

    row: CbamFlow
    code: str
    origin: str
    year: int
    tonnes: float
    basis: LotBasis
    see: float
    sefa: float
    default: LegalFigure | None = None
    """Before its mark-up."""
    benchmark: LegalFigure | None = None
    """Column B, where that gave the free allocation."""


@attrs.frozen(kw_only=True)
class RunningTotals:
    """What the functions that enter rows read and add to. It becomes the `Installation`.

    A copy with another ledger shares the lists, and so keeps only its lines, findings and
    problems apart.
    """

    ledger: Ledger
    law: Law
    year: int
    """The year whose rules apply."""
    country: str
    roles: Mapping[str, OutputRole]
    left_out: list[LeftOutRow] = attrs.Factory(list)
    unattributed: list[Line] = attrs.Factory(list)
    """What the installation emits outside the boundary, in a process that may lie within it."""
    unmeasured: list[Activity] = attrs.Factory(list)
    """Rows outside the boundary that could not be worked out for the installation's total."""
    burnt: list[BurntFuel] = attrs.Factory(list)
    lots: dict[str, Lot] = attrs.Factory(dict)
    """By the key of the factor on their lines."""
    own_precursors: list[tuple[CbamFlow, CbamOutput]] = attrs.Factory(list)
    scrap: list[CbamFlow] = attrs.Factory(list)
    finishing: list[CbamFlow] = attrs.Factory(list)
    """The rows that count under one reading of "finishing", and not under the other."""

    @property
    def study(self) -> Study:
        return self.ledger.study

    @property
    def settings(self) -> CbamSettings:
        assert isinstance(self.study.settings, CbamSettings)
        return self.study.settings

    def role(self, output: CbamOutput) -> OutputRole:
        return self.roles[name_key(output.product)]

    def new_ledger(self) -> Ledger:
        """An empty ledger, for rows whose findings and problems must not count."""
        return Ledger(self.study, self.ledger.library)

    def fuels_of(self, process: str) -> list[BurntFuel]:
        """The fuels entered so far that this process burns."""
        return [fuel for fuel in self.burnt if name_key(fuel.row.process) == name_key(process)]

    @contextlib.contextmanager
    def keeping_problems(self, row: Row) -> Iterator[None]:
        """A refusal is kept with the row's place, so that one bad row does not hide the next."""
        try:
            yield
        except StudyError as error:
            for problem in error.problems:
                self.ledger.append(problem.placed(row.at))

    def leave_out(self, row: CbamFlow, reason: Reason) -> None:
        self.left_out.append(LeftOutRow(row, row.name, reason))

    def flag(
        self, rule: str, level: Level, key: str, row: Row, column: str = "", /, **values: object
    ) -> None:
        """Add a finding about a row. Its words have the row's `name`."""
        values.setdefault("name", getattr(row, "name", ""))
        self.ledger.append(words.finding(rule, level, key, row.at.in_column(column), **values))


def tonnes_of(line: Line) -> float:
    """A line's tCO2e for the period, with the regulation's own GWPs."""
    return line.kg * GWPS[line.factor.gas] / KG_PER_TONNE


def tonnes_used(row: CbamFlow) -> float:
    """A row's tonnes. Refuses a row that has no mass."""
    tonnes = row.amount_in("t")
    if tonnes is None:
        raise words.refusal("goods.needs_mass", "unit", name=row.name)
    return tonnes
