"""The way from a product's carbon footprint to its embedded emissions, row by row."""

import collections
import math

import attrs

import cfp
from cfp.sector import Footprint, Line, Phrase, Place, StudyError, name_key
from cfp_cbam.inventory.running_totals import KG_PER_TONNE, Reason
from cfp_cbam.output_roles import Role
from cfp_cbam.product_result import Answer
from cfp_cbam.tables import Cells
from cfp_cbam.texts import words

_Key = tuple[Place, bool]
"""A row, and whether the line is for PFC: a potline has two things to explain."""


@attrs.frozen(kw_only=True)
class BridgeRow:
    """In tCO2e for a tonne of the product."""

    at: Place
    process: str
    name: Phrase
    footprint: float
    cbam: float
    reason: Phrase


@attrs.frozen
class Bridge:
    standard: str
    rows: tuple[BridgeRow, ...]
    """The largest under either standard comes first."""

    @property
    def footprint(self) -> float:
        return math.fsum(row.footprint for row in self.rows)

    @property
    def cbam(self) -> float:
        return math.fsum(row.cbam for row in self.rows)


def bridge_of(answer: Answer) -> Bridge | None:
    """None for a study of CBAM's own, and where the footprint cannot be calculated yet."""
    original = answer.footprint.study.original
    if original is None or answer.good is None:
        return None
    try:
        footprint = cfp.calculate(original, answer.footprint.product)
    except StudyError:
        return None
    before, after = _per_tonne(footprint), _per_tonne(answer.footprint)
    lines = {_key(part.line): part.line for part in (*answer.footprint.lines, *footprint.lines)}
    counted = {_key(part.line): part.line for part in answer.footprint.lines}
    reasons = {left.row.at: left.reason for left in answer.plant.left_out}
    rows = []
    for key, line in lines.items():
        if key in counted:
            reason: Phrase = words(f"reasons.changed_{counted[key].measurement}")
        else:
            reason = _why_left_out(answer, line, reasons.get(line.row.at))
        if before[key] or after[key]:
            rows.append(
                BridgeRow(
                    at=line.row.at,
                    process=line.row.process,
                    name=_name(line),
                    footprint=before[key],
                    cbam=after[key],
                    reason=reason,
                )
            )
    rows.sort(key=lambda row: -max(abs(row.cbam), abs(row.footprint)))
    return Bridge(original.standard.id, tuple(rows))


def _name(line: Line) -> Phrase:
    if line.row.table.name == Cells.table.name:
        return line.name
    return getattr(line.row, "name", None) or line.row.table.title


def _why_left_out(answer: Answer, line: Line, reason: Reason | None) -> Phrase:
    process = name_key(line.row.process)
    makes = {answer.plant.role(output) for output in answer.plant.processes.get(process, ())}
    if Role.ELECTRICITY in makes and process not in answer.plant.within:
        return Reason.ELECTRICITY.label
    if reason is None and line.category == "transport":
        return Reason.TRANSPORT.label
    if reason is None:
        return Reason.OTHER_PROCESS.label
    return reason.label


def _key(line: Line) -> _Key:
    is_potline = line.row.table.name == Cells.table.name
    return line.row.at, is_potline and line.factor.gas != "CO2"


def _per_tonne(footprint: Footprint) -> dict[_Key, float]:
    output = footprint.output
    tonnes = footprint.reference_flow * (output.amount_in("t") or 0.0) / output.amount
    sums: dict[_Key, float] = collections.defaultdict(float)
    for part in footprint.lines:
        sums[_key(part.line)] += part.value / KG_PER_TONNE / tonnes
    return sums
