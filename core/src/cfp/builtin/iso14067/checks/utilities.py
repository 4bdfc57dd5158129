"""Power, heat and water, which every plant uses, and how a finding speaks of their use."""

from typing import NamedTuple

from cfp.base.problems import Finding
from cfp.base.text import Phrase, Text
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.intake import MJ_PER_KWH, Amount, Intake, kg_of, largest_of
from cfp.builtin.iso14067.checks.norms import Range
from cfp.model.columns import columns_of
from cfp.model.tables.outputs import Output


class Utility(NamedTuple):
    """Something that every plant uses.

    Attributes:
        key: Its key among a sector's ranges.
        kinds: The kinds of its rows.
        unit: The unit of its use for each kg of product.
        per_unit: The MJ or kg for each kg of product, in one `unit`.
        of_any_site: What lights, heating and idle machines take in a year of a mid-sized site,
            whatever it makes, in `unit` times kg.
        column: Where an output states how much of it is expected, if it can.
    """

    key: str
    kinds: tuple[str, ...]
    unit: str
    per_unit: float
    of_any_site: float
    column: str = ""


ELECTRICITY = Utility(
    key="electricity",
    kinds=("electricity",),
    unit="kWh/kg",
    per_unit=MJ_PER_KWH,
    of_any_site=2e6,
    column="expected_power",
)
HEAT = Utility(
    key="heat",
    kinds=("heat", "fuel"),
    unit="MJ/kg",
    per_unit=1.0,
    of_any_site=1e7,
    column="expected_heat",
)
WATER_SUPPLY = Utility(key="water", kinds=("water",), unit="t/t", per_unit=1.0, of_any_site=5e7)


def expected_use(intake: Intake, utility: Utility) -> float | None:
    """What the process's outputs state, in the utility's unit and weighted by their masses."""
    if not utility.column:
        return None
    use = 0.0
    mass = 0.0
    for output in intake.outputs:
        expected = getattr(output, utility.column)
        if expected is None:
            continue
        kg = kg_of(output)
        if kg:
            use += expected.to(utility.unit) * kg
            mass += kg
    if not mass:
        return None
    return use / mass


def remedy_by_stating(utility: Utility) -> Phrase:
    """The remedy that names the column in which a process's real use can be stated."""
    column = columns_of(Output)[utility.column]
    return words("bounds.state_expected", column=Text(column.name, column.label.zh))


def intensity_finding(
    usual: Range, value: float, key: str, amounts: list[Amount], who: Phrase
) -> Finding:
    """The warning that `who` uses `value` of the thing with this key, at its largest row."""
    row = largest_of(amounts).row
    subject = words("sizes.intensity", what=words(f"sizes.of_{key}"), who=who, name=row.name)
    return usual.finding(value, subject, row.at)


def process_label(intake: Intake) -> Phrase:
    """What a finding calls a process."""
    return words("sizes.process", name=intake.process)


def two_figures(limit: float) -> float:
    """A limit as a finding shows it. It is too rough for more figures."""
    return float(f"{limit:.2g}")
