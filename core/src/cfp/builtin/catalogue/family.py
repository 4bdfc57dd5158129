"""What a family of products has in common, gathered from their footprints one at a time."""

import collections
import math
from collections.abc import Mapping, Sequence

import attrs

from cfp.api.exporting import refuse_draft
from cfp.base.problems import Finding
from cfp.base.text import Phrase
from cfp.builtin.catalogue.listing import ProductSummary, Summariser
from cfp.builtin.catalogue.selection import Catalogue, Progress
from cfp.builtin.iso14067.verification import Verification, verification_of
from cfp.model.contributions import Contribution, Transfer
from cfp.model.footprint import Footprint
from cfp.model.method import Allocation
from cfp.model.tables.declarations import Excluded


@attrs.frozen(kw_only=True)
class Member:
    """One product of a family, with what the report needs of its footprint."""

    summary: ProductSummary
    declared_units: float
    """How many of its declared unit left the plant in the period."""
    origins: Mapping[str, float]
    separate: Mapping[str, float]
    has_contract: bool
    verification: Verification | None
    cut_offs: Mapping[int, float | None]
    """By the `id` of each cut-off row that concerns it, the estimate's share if it has one."""
    findings: Mapping[str, Phrase]
    """By rule, what the first of its errors and warnings says."""

    @property
    def carried(self) -> float:
        """The kgCO2e that left the plant with it in the period."""
        return self.summary.total * self.declared_units


@attrs.frozen(kw_only=True)
class Family:
    """Some products of one study, and the inventory that they share."""

    members: tuple[Member, ...]
    together: Footprint
    """The lines of all members, each with the share that the period's sales of them carry.

    It serves the sections that name what is counted. It has no declared unit and no verdict.
    """
    allocations: tuple[Allocation, ...]
    cut_offs: tuple[Excluded, ...]

    @property
    def largest(self) -> Member:
        """The member that carries most of the period's emissions."""
        return max(self.members, key=lambda member: abs(member.carried))


def gather_family(
    catalogue: Catalogue, indices: Sequence[int], progress: Progress | None
) -> Family:
    """Calculate each product in turn, keeping only its summary and its part of the sums."""
    summariser = Summariser(catalogue)
    sums = _FamilySums()
    members = []
    # A family of intermediate products leaves the plant only inside others.
    is_sold = any(map(catalogue.leaving, indices))
    for index, footprint in zip(indices, catalogue.calculate_each(indices, progress), strict=True):
        refuse_draft(footprint)
        amount = catalogue.leaving(index) if is_sold else footprint.output.amount
        member = _member(summariser.of(index, footprint), footprint, amount)
        members.append(member)
        sums.add(footprint, member.declared_units)
    return Family(
        members=tuple(members),
        together=sums.together(),
        allocations=tuple(sums.allocations.values()),
        cut_offs=tuple(sums.cut_offs.values()),
    )


def _member(summary: ProductSummary, footprint: Footprint, amount: float) -> Member:
    findings: dict[str, Phrase] = {}
    for finding in footprint.findings:
        if finding.level != "note":
            findings.setdefault(finding.rule, finding.message)
    cut_offs: dict[int, float | None] = dict.fromkeys(map(id, footprint.excluded))
    for row in footprint.excluded:
        if row.estimate:
            cut_offs[id(row)] = footprint.cut_off_share(row.estimate.kg)
    return Member(
        summary=summary,
        declared_units=amount / footprint.reference_flow,
        origins=footprint.origins,
        separate=footprint.separate,
        has_contract=any(part.line.contract for part in footprint.lines),
        verification=verification_of(footprint.settings),
        cut_offs=cut_offs,
        findings=findings,
    )


class _FamilySums:
    """The members' lines, added up for the period, and all else that they share, once each."""

    def __init__(self) -> None:
        self.allocations: dict[str, Allocation] = {}
        self.cut_offs: dict[int, Excluded] = {}
        self._lines: dict[tuple[int, str], Contribution] = {}
        self._shares: dict[tuple[int, str], float] = collections.defaultdict(float)
        self._transfers: dict[tuple[str, str, str], Transfer] = {}
        self._findings: dict[tuple[str, object], Finding] = {}
        self._first: Footprint | None = None

    def add(self, footprint: Footprint, declared_units: float) -> None:
        self._first = self._first or footprint
        for part in footprint.lines:
            key = id(part.line), part.stage
            self._lines.setdefault(key, part)
            self._shares[key] += part.share * declared_units
        for transfer in footprint.transfers:
            link = transfer.supplier, transfer.process, transfer.link.product
            self._transfers.setdefault(link, transfer)
        for finding in footprint.findings:
            self._findings.setdefault((finding.rule, finding.at), finding)
        self.allocations |= {shared.process: shared for shared in footprint.allocations}
        self.cut_offs |= {id(row): row for row in footprint.excluded}

    def together(self) -> Footprint:
        assert self._first is not None
        lines = []
        stages = dict.fromkeys(self._first.stages, 0.0)
        processes: dict[str, float] = collections.defaultdict(float)
        for key, part in self._lines.items():
            value = part.line.kg * part.gwp * self._shares[key]
            lines.append(attrs.evolve(part, share=self._shares[key], value=value))
            stages[part.stage] += value
            processes[part.process] += value
        return attrs.evolve(
            self._first,
            lines=tuple(lines),
            total=math.fsum(part.value for part in lines),
            stages=stages,
            processes=dict(processes),
            transfers=tuple(self._transfers.values()),
            findings=tuple(self._findings.values()),
        )
