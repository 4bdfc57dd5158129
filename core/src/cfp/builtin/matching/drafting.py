"""A draft: the study with each of its gaps filled, and a list of all that was assumed."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple, TypeAlias

import attrs

from cfp.base.figures import figure, percent
from cfp.base.names import name_key
from cfp.base.problems import Finding, Place
from cfp.base.sparse import changed
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.matching.assumptions import RowAssumptions, assume_for_row
from cfp.builtin.matching.reasons import BETWEEN_SENTENCES, describe_candidate
from cfp.builtin.matching.search import Candidate
from cfp.builtin.matching.single_row import RowTrial, likeness, with_derived_rows
from cfp.builtin.matching.study_gaps import assumption, with_period, with_rest_assumed
from cfp.engine.system import System, prepare
from cfp.model.columns import Row, columns_of
from cfp.model.contributions import Contribution
from cfp.model.study import Study, require_footprint
from cfp.plugins.discovery import find_plugin

_RowKey: TypeAlias = tuple[Place, str]


def _row_key(row: Row) -> _RowKey:
    """What a row shares with its other months, and with the flows that its sector derives."""
    return row.at, getattr(row, "name", "")


@attrs.frozen(kw_only=True)
class DraftRow:
    """Rows of one name that took the same proposal, or that count as nothing for one reason."""

    name: str
    at: Place
    proposal: Candidate | None
    uncounted: Phrase
    mass_share: float | None
    """Of all the materials bought, where it is one and has a mass."""
    stand_in: Candidate | None = None
    """For a material that counts as nothing, its likely class. The draft does not take it."""
    might_add: float = 0.0
    """The period's kgCO2e by that stand-in."""
    stand_in_rates: Mapping[_RowKey, float] = attrs.field(factory=dict)
    """The stand-in's kgCO2e for one of each row's unit."""

    def might_add_to(self, lines: Iterable[Contribution]) -> float:
        """The kgCO2e per declared unit that the stand-in would give its rows among these lines."""
        return math.fsum(
            self.stand_in_rates.get(_row_key(part.line.row), 0.0)
            * part.line.amount.value
            * part.share
            for part in lines
        )

    def finding(self) -> Finding:
        mass = _of_the_mass(self.mass_share)
        if self.proposal is None:
            return assumption("uncounted", self.at, name=self.name, mass=mass, why=self.uncounted)
        reasons = joined(self.proposal.reason, *self.proposal.remarks, between=BETWEEN_SENTENCES)
        factor = describe_candidate(self.proposal)
        return assumption(
            "proposed", self.at, name=self.name, mass=mass, factor=factor, said=reasons
        )


@attrs.frozen
class Draft:
    """A study with its gaps filled, and the rows that were given a factor or count as nothing."""

    study: Study
    """It can be calculated. Its findings list what was assumed."""
    rows: tuple[DraftRow, ...]
    """Largest mass first."""
    _system: System | None = None

    def system(self) -> System:
        """As `prepare` gives for its study. Making the draft has mostly worked it out already."""
        return self._system or prepare(self.study)


class _WeighedRow(NamedTuple):
    row: Flow
    kg: float
    """0 for a row that is no bought material, or has no mass."""


def make_draft(study: Study, *, choose_product: bool = True) -> Draft:
    """The work of `cfp.draft`. With `choose_product`, a study that names no product gets one."""
    require_footprint(study)
    if any(finding.rule == "draft" and finding.level == "error" for finding in study.findings):
        return Draft(study, rows=())  # It is a draft already.
    study = with_period(find_plugin(study.standard.id).one("cfp_draft_study", Study, study=study))
    trial = RowTrial(with_derived_rows(study))
    flows = trial.study.rows(Flow)
    assumed = dict(_assume_for_rows(trial, flows))
    rows = _draft_rows(trial, flows, assumed)
    study = attrs.evolve(
        study,
        tables={
            table: tuple(_with_assumed_cells(row, assumed.get(_row_key(row))) for row in table_rows)
            for table, table_rows in study.tables.items()
        },
        findings=(*study.findings, *_remarks(flows, assumed)),
    )
    study, system = with_rest_assumed(study, choose_product=choose_product)
    others = sum(finding.rule == "draft" for finding in study.findings)
    findings = (_summary(rows, others), *(row.finding() for row in rows))
    if system is not None:
        system = attrs.evolve(
            system,
            study=_with_findings_first(system.study, findings),
            findings=(*findings, *system.findings),
        )
    return Draft(_with_findings_first(study, findings), rows, system)


def _with_findings_first(study: Study, findings: tuple[Finding, ...]) -> Study:
    return attrs.evolve(study, findings=(*findings, *study.findings))


def _assume_for_rows(
    trial: RowTrial, flows: tuple[Flow, ...]
) -> Iterator[tuple[_RowKey, RowAssumptions]]:
    by_likeness: dict[object, RowAssumptions | None] = {}
    for row in flows:
        key = likeness(row)
        if key not in by_likeness:
            by_likeness[key] = assume_for_row(trial, row)
        assumed = by_likeness[key]
        if assumed:
            yield _row_key(row), assumed


def _with_assumed_cells(row: Row, assumed: RowAssumptions | None) -> Row:
    if assumed is None:
        return row
    # A row from which a sector derives flows has only some of their columns.
    columns = columns_of(type(row))
    return changed(row, **{name: cell for name, cell in assumed.cells.items() if name in columns})


def _draft_rows(
    trial: RowTrial, flows: tuple[Flow, ...], assumed: dict[_RowKey, RowAssumptions]
) -> tuple[DraftRow, ...]:
    purchases = [_WeighedRow(row, trial.input_mass(row) or 0.0) for row in flows]
    total_kg = math.fsum(purchase.kg for purchase in purchases)
    groups: dict[tuple[str, str], list[_WeighedRow]] = {}
    for purchase in purchases:
        assumptions = assumed.get(_row_key(purchase.row))
        if assumptions is None:
            continue
        name = name_key(purchase.row.name)
        if assumptions.proposal:
            groups.setdefault((name, assumptions.proposal.id), []).append(purchase)
        elif assumptions.uncounted:
            groups.setdefault((name, str(assumptions.uncounted)), []).append(purchase)
    rows = [
        _draft_row(trial, alike, assumed[_row_key(alike[0].row)], total_kg)
        for alike in groups.values()
    ]
    return tuple(sorted(rows, key=lambda row: -(row.mass_share or 0.0)))


def _draft_row(
    trial: RowTrial, alike: list[_WeighedRow], assumed: RowAssumptions, total_kg: float
) -> DraftRow:
    first = alike[0].row
    kg = math.fsum(purchase.kg for purchase in alike)
    mass_share = kg / total_kg if kg else None
    stand_in = None if assumed.proposal else _likely_class(trial, first)
    per_kg = 0.0
    if stand_in is not None:
        per_kg = stand_in.factor.per_kg or 0.0
    return DraftRow(
        name=first.name,
        at=first.at,
        proposal=assumed.proposal,
        uncounted=assumed.uncounted,
        mass_share=mass_share,
        stand_in=stand_in,
        might_add=kg * per_kg,
        stand_in_rates={_row_key(row): per_kg * mass / row.amount for row, mass in alike if mass},
    )


def _likely_class(trial: RowTrial, row: Flow) -> Candidate | None:
    stand_ins = trial.stand_ins(row)
    if stand_ins and stand_ins[0].is_likely_class and stand_ins[0].unit_fits:
        return stand_ins[0]
    return None


def _remarks(flows: tuple[Flow, ...], assumed: dict[_RowKey, RowAssumptions]) -> Iterator[Finding]:
    """Each remark once for each name, however many rows have it."""
    seen: set[tuple[str, str]] = set()
    for row in flows:
        for remark in assumed.get(_row_key(row), RowAssumptions()).remarks:
            key = (name_key(row.name), str(remark))
            if key not in seen:
                seen.add(key)
                yield assumption("remark", row.at, name=row.name, remark=remark)


def _summary(rows: tuple[DraftRow, ...], others: int) -> Finding:
    """The finding that marks the result as a draft. `others` counts the further assumptions."""
    if not rows and not others:
        return words.finding("draft", "error", "draft.nothing_assumed")
    parts = []
    proposed = [row for row in rows if row.proposal]
    if proposed:
        parts.append(_count_and_mass("draft.sum_proposed", proposed))
    uncounted = [row for row in rows if not row.proposal]
    if uncounted:
        parts.append(_count_and_mass("draft.sum_uncounted", uncounted))
    might_add = math.fsum(row.might_add for row in rows)
    if might_add:
        parts.append(words("stand_ins.might_add", tonnes=figure(might_add / 1000, 2)))
    if others:
        parts.append(words("draft.sum_others", count=others))
    return words.finding(
        "draft", "error", "draft.summary", parts=joined(*parts, between=BETWEEN_SENTENCES)
    )


def _count_and_mass(key: str, rows: list[DraftRow]) -> Phrase:
    share = math.fsum(row.mass_share or 0.0 for row in rows)
    return words(key, count=len(rows), mass=_of_the_mass(share))


def _of_the_mass(share: float | None) -> Phrase:
    if not share:
        return ""
    return words("draft.mass_share", share=percent(share))
