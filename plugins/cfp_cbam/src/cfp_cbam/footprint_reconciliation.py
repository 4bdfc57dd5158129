"""The way from a product's carbon footprint to its embedded emissions, row by row."""

import collections
import math
from typing import NamedTuple

import attrs

import cfp
from cfp.sector import Footprint, Line, Phrase, Place, StudyError, name_key
from cfp_cbam.inventory.running_totals import KG_PER_TONNE, Reason
from cfp_cbam.output_roles import OutputRole
from cfp_cbam.product_result import ProductResult, declared_tonnes
from cfp_cbam.tables import CbamPotline
from cfp_cbam.texts import words


class _LineGroup(NamedTuple):
    """The lines that are explained together: those of one row, but a potline's PFC apart."""

    at: Place
    is_pfc: bool


@attrs.frozen(kw_only=True)
class ReconciledRow:
    """What one row adds under each standard, in tCO2e for a tonne, and why the two differ."""

    at: Place
    process: str
    name: Phrase
    footprint: float
    cbam: float
    reason: Phrase


@attrs.frozen
class FootprintReconciliation:
    """A product's rows under both standards. The largest under either comes first."""

    rows: tuple[ReconciledRow, ...]

    @property
    def footprint(self) -> float:
        return math.fsum(row.footprint for row in self.rows)

    @property
    def cbam(self) -> float:
        return math.fsum(row.cbam for row in self.rows)


def reconcile(result: ProductResult) -> FootprintReconciliation | None:
    """Set the result beside the footprint that the same study gives under its own standard.

    None for a study of CBAM's own, and where the footprint cannot be calculated yet.
    """
    original = result.footprint.study.original
    if original is None or result.good is None:
        return None
    try:
        footprint = cfp.calculate(original, result.footprint.product)
    except StudyError:
        return None
    in_footprint = _emissions_per_tonne(footprint)
    in_cbam = _emissions_per_tonne(result.footprint)
    cbam_lines = _line_of_each_group(result.footprint)
    reasons = {left.row.at: left.reason for left in result.plant.left_out}
    rows = []
    for group, line in (cbam_lines | _line_of_each_group(footprint)).items():
        if not in_footprint[group] and not in_cbam[group]:
            continue
        if group in cbam_lines:
            reason: Phrase = words(f"reasons.changed_{cbam_lines[group].measurement}")
        else:
            reason = _why_left_out(result, line, reasons.get(line.row.at)).label
        rows.append(
            ReconciledRow(
                at=line.row.at,
                process=line.row.process,
                name=_name_of(line),
                footprint=in_footprint[group],
                cbam=in_cbam[group],
                reason=reason,
            )
        )
    rows.sort(key=lambda row: -max(abs(row.cbam), abs(row.footprint)))
    return FootprintReconciliation(tuple(rows))


def _is_potline(line: Line) -> bool:
    # By the table's name, since each standard has its own class for it.
    return line.row.table.name == CbamPotline.table.name


def _name_of(line: Line) -> Phrase:
    if _is_potline(line):
        return line.name
    return getattr(line.row, "name", None) or line.row.table.title


def _why_left_out(result: ProductResult, line: Line, recorded: Reason | None) -> Reason:
    plant = result.plant
    process = name_key(line.row.process)
    roles = {plant.role(output) for output in plant.processes.get(process, ())}
    if OutputRole.ELECTRICITY in roles and process not in plant.within:
        return Reason.ELECTRICITY
    if recorded is not None:
        return recorded
    if line.category == "transport":
        return Reason.TRANSPORT
    return Reason.OTHER_PROCESS


def _group_of(line: Line) -> _LineGroup:
    return _LineGroup(line.row.at, is_pfc=_is_potline(line) and line.factor.gas != "CO2")


def _line_of_each_group(footprint: Footprint) -> dict[_LineGroup, Line]:
    return {_group_of(part.line): part.line for part in footprint.lines}


def _emissions_per_tonne(footprint: Footprint) -> dict[_LineGroup, float]:
    tonnes = declared_tonnes(footprint)
    sums: dict[_LineGroup, float] = collections.defaultdict(float)
    for part in footprint.lines:
        sums[_group_of(part.line)] += part.value / KG_PER_TONNE / tonnes
    return sums
