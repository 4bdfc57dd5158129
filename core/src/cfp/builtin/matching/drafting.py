"""A draft: the study with each of its gaps filled, and a list of all that was assumed."""

import math
from collections.abc import Iterator, Mapping
from typing import TypeAlias

import attrs

from cfp.base.figures import figure, percent
from cfp.base.names import name_key
from cfp.base.problems import Finding, Place
from cfp.base.sparse import changed
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.matching.assumptions import Assumed, assume
from cfp.builtin.matching.reasons import SENTENCES, described
from cfp.builtin.matching.search import Candidate
from cfp.builtin.matching.single_row import Trial, completed, likeness
from cfp.builtin.matching.study_gaps import assumption, with_period, with_rest_assumed
from cfp.engine.system import System, prepare
from cfp.model.columns import Row, columns_of
from cfp.model.study import Study, require_footprint
from cfp.plugins.discovery import find_plugin

_Key: TypeAlias = tuple[Place, str]


def _key(row: Row) -> _Key:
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
    might_add: Mapping[Place, float] = attrs.field(factory=dict)
    """The period's kgCO2e by that stand-in, for the row at each place."""

    def finding(self) -> Finding:
        mass = _of_the_mass(self.mass_share)
        if self.proposal is None:
            return assumption("uncounted", self.at, name=self.name, mass=mass, why=self.uncounted)
        said = joined(self.proposal.reason, *self.proposal.remarks, between=SENTENCES)
        factor = described(self.proposal)
        return assumption("proposed", self.at, name=self.name, mass=mass, factor=factor, said=said)


@attrs.frozen
class Draft:
    study: Study
    """It can be calculated. Its findings list what was assumed."""
    rows: tuple[DraftRow, ...]
    """Largest mass first."""
    _system: System | None = None

    def system(self) -> System:
        """As `prepare` gives for its study. Making the draft has mostly worked it out already."""
        return self._system or prepare(self.study)


def make_draft(study: Study, *, choose_product: bool = True) -> Draft:
    require_footprint(study)
    if any(f.rule == "draft" and f.level == "error" for f in study.findings):
        return Draft(study, ())
    study = with_period(find_plugin(study.standard.id).one("cfp_draft_study", Study, study=study))
    trial = Trial(completed(study))
    flows = trial.study.rows(Flow)
    assumed = dict(_assumed(trial, flows))
    rows = _listed(trial, flows, assumed)
    study = attrs.evolve(
        study,
        tables={
            table: tuple(_filled(row, assumed.get(_key(row))) for row in table_rows)
            for table, table_rows in study.tables.items()
        },
        findings=(*study.findings, *_remarks(flows, assumed)),
    )
    study, system = with_rest_assumed(study, choose_product=choose_product)
    others = sum(finding.rule == "draft" for finding in study.findings)
    said = (_summary(rows, others), *(row.finding() for row in rows))
    if system is not None:
        system = attrs.evolve(
            system, study=_headed(system.study, said), findings=(*said, *system.findings)
        )
    return Draft(_headed(study, said), rows, system)


def _headed(study: Study, findings: tuple[Finding, ...]) -> Study:
    return attrs.evolve(study, findings=(*findings, *study.findings))


def _assumed(trial: Trial, flows: tuple[Flow, ...]) -> Iterator[tuple[_Key, Assumed]]:
    known: dict[object, Assumed | None] = {}
    for row in flows:
        if (key := likeness(row)) not in known:
            known[key] = assume(trial, row)
        if assumed := known[key]:
            yield _key(row), assumed


def _filled(row: Row, assumed: Assumed | None) -> Row:
    if assumed is None:
        return row
    # A row from which a sector derives flows has only some of their columns.
    columns = columns_of(type(row))
    return changed(row, **{n: cell for n, cell in assumed.cells.items() if n in columns})


def _listed(
    trial: Trial, flows: tuple[Flow, ...], assumed: dict[_Key, Assumed]
) -> tuple[DraftRow, ...]:
    masses = [trial.input_mass(row) or 0.0 for row in flows]
    bought = math.fsum(masses)
    alike: dict[tuple[str, str], list[tuple[Flow, float]]] = {}
    for row, mass in zip(flows, masses, strict=True):
        if (one := assumed.get(_key(row))) and (one.proposal or one.uncounted):
            outcome = one.proposal.id if one.proposal else str(one.uncounted)
            alike.setdefault((name_key(row.name), outcome), []).append((row, mass))
    listed = []
    for rows in alike.values():
        first = rows[0][0]
        mass = math.fsum(kg for _, kg in rows)
        stand_in = None if assumed[_key(first)].proposal else _likely_class(trial, first)
        listed.append(
            DraftRow(
                name=first.name,
                at=first.at,
                proposal=assumed[_key(first)].proposal,
                uncounted=assumed[_key(first)].uncounted,
                mass_share=mass / bought if mass else None,
                stand_in=stand_in,
                might_add=_might_add(rows, stand_in) if stand_in else {},
            )
        )
    return tuple(sorted(listed, key=lambda row: -(row.mass_share or 0.0)))


def _likely_class(trial: Trial, row: Flow) -> Candidate | None:
    return next((c for c in trial.stand_ins(row)[:1] if c.is_likely_class and c.unit_fits), None)


def _might_add(rows: list[tuple[Flow, float]], stand_in: Candidate) -> dict[Place, float]:
    per_kg = stand_in.factor.per_kg or 0.0
    return {row.at: mass * per_kg for row, mass in rows if mass}


def _remarks(flows: tuple[Flow, ...], assumed: dict[_Key, Assumed]) -> Iterator[Finding]:
    said: set[tuple[str, str]] = set()
    for row in flows:
        for remark in assumed.get(_key(row), Assumed()).remarks:
            if (key := (name_key(row.name), str(remark))) not in said:
                said.add(key)
                yield assumption("remark", row.at, name=row.name, remark=remark)


def _summary(rows: tuple[DraftRow, ...], others: int) -> Finding:
    if not rows and not others:
        return words.finding("draft", "error", "draft.nothing_assumed")
    parts = []
    for key, wanted in (("proposed", True), ("uncounted", False)):
        if shares := [r.mass_share for r in rows if (r.proposal is not None) == wanted]:
            mass = _of_the_mass(math.fsum(filter(None, shares)))
            parts.append(words(f"draft.sum_{key}", count=len(shares), mass=mass))
    if might_add := math.fsum(kg for row in rows for kg in row.might_add.values()):
        parts.append(words("stand_ins.might_add", tonnes=figure(might_add / 1000, 2)))
    if others:
        parts.append(words("draft.sum_others", count=others))
    return words.finding("draft", "error", "draft.summary", parts=joined(*parts, between=SENTENCES))


def _of_the_mass(share: float | None) -> Phrase:
    return words("draft.mass_share", share=percent(share)) if share else ""
