"""The sampling rule: the weighted mean of the suppliers or routes with data stands for the rest.

A row whose factor is `average` is divided among the sampled rows' factors, in proportion to their
amounts. Its own cells still count: its calorific value, its purity, its evidence.
"""

import collections
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias, cast

import attrs

from cfp.base.figures import formula_figure, percent
from cfp.base.names import name_key
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.verdict_evidence import left_open, on_evidence
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.flow_rows import average_rows, is_average
from cfp.builtin.iso14067.inventory.flows import bridges_of, enter_emissions
from cfp.builtin.iso14067.inventory.freight import enter_transport, tonne_kilometres, tonnes_carried
from cfp.builtin.iso14067.inventory.multipliers import step
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.transport import Transport
from cfp.model.checklist import Assessment, Compared
from cfp.model.columns import columns_of
from cfp.model.inventory import Line
from cfp.units.conversion import Step, amount_in_unit, apply, convert

_Row: TypeAlias = Flow | Transport

_RULE = "sampling.coverage"
_SUPPLIED = ("material", "water", "electricity", "heat")
"""The categories in which it is a supplier's factor that is sampled."""
_LEAST_SAMPLED = 0.5
"""The share of an amount that its sample must cover."""
_COVERAGE = _LEAST_SAMPLED - 1e-12
_FOR_A_DEFAULT = tuple(
    name for name, column in columns_of(Flow).items() if {"fuel", "waste"} & set(column.kinds)
)
"""The cells from which a sampled row with no factor has its own worked out."""


class _Mean(NamedTuple):
    weights: list[tuple[_Row, Step]]
    """Each sampled row with its weight."""
    coverage: float
    """The share of the whole amount that they cover."""


def enter_averages(ledger: CoreLedger) -> None:
    """Enter the rows whose factor is `average`, once all other flows and hauls are in."""
    flows = ledger.study.rows(Flow)
    hauls = ledger.study.rows(Transport)
    marked: list[_Row] = [*average_rows(flows), *average_rows(hauls)]
    if marked:
        ledger.each(marked, _Samples([*flows, *hauls], ledger.lines).enter)


class _Samples:
    """The rows of each kind and name: those that have factors, and the rest that they stand for."""

    def __init__(self, rows: Sequence[_Row], lines: Sequence[Line]) -> None:
        with_factor = {
            id(line.row)
            for line in lines
            if isinstance(line.row, Transport) or line.category != "transport"
        }
        self._sampled: dict[tuple[str, str], list[_Row]] = collections.defaultdict(list)
        self._rest: dict[tuple[str, str], list[_Row]] = collections.defaultdict(list)
        self._means: dict[object, _Mean] = {}
        self._factors = {id(line.row): line.factor for line in lines if line.category in _SUPPLIED}
        for row in rows:
            if is_average(row):
                self._rest[_group(row)].append(row)
            elif id(row) in with_factor:
                self._sampled[_group(row)].append(row)

    def enter(self, ledger: CoreLedger, row: _Row) -> None:
        key = _group(row), row.unit
        if key not in self._means:
            self._means[key] = self._mean(ledger, row)
            ledger.append(self._verdict(ledger, row))
        shares, coverage = self._means[key]
        for sample, share in shares:
            _enter_part(ledger, row, sample, share)
        if coverage < _COVERAGE:
            part = percent(coverage)
            ledger.flag(_RULE, "warning", "inventory.thin_sample", row, share=part)

    def _verdict(self, ledger: CoreLedger, row: _Row) -> Assessment:
        """A published factor is secondary data, and no sample of what suppliers emit."""
        sampled = self._sampled[_group(row)]
        rest = self._rest[_group(row)]
        size, _ = _measurer(ledger, row, [*sampled, *rest])
        whole = sum(map(size, [*sampled, *rest]))
        primary = 0.0
        unstated = 0.0
        for sample in sampled:
            # A route or a treatment is sampled by its own cells, whatever its factor.
            factor = self._factors.get(id(sample))
            if factor is None or factor.provenance == "supplier" or factor.primary_share:
                primary += size(sample) / whole
            elif factor.tier == "own" and factor.basis != "proxy":
                unstated += size(sample) / whole
        values = {"name": row.name, "share": percent(primary), "unstated": percent(unstated)}
        if primary >= _COVERAGE:
            return on_evidence(
                _RULE, "sampled", Compared(primary, at_least=_LEAST_SAMPLED), **values
            )
        at = row.at.in_column("factor")
        if primary + unstated >= _COVERAGE:
            return left_open(_RULE, "not_checked", "sample_unstated", at, **values)
        return left_open(_RULE, "not_met", "sample_published", at, **values)

    def _mean(self, ledger: CoreLedger, row: _Row) -> _Mean:
        sampled = self._sampled[_group(row)]
        rest = self._rest[_group(row)]
        if not sampled:
            raise words.refusal("inventory.nothing_sampled", "factor", name=row.name)
        size, unit = _measurer(ledger, row, [*sampled, *rest])
        if isinstance(row, Transport):
            # A freight factor is per tonne-kilometre, so its mean is too.
            unit = "tkm"
            hauls = cast("list[Transport]", sampled)
            weights = [tonne_kilometres(ledger, haul) for haul in hauls]
        else:
            weights = list(map(size, sampled))
        whole = sum(weights)
        if not whole:
            raise words.refusal("inventory.nothing_sampled", "factor", name=row.name)
        of_whole = f"{unit} / {formula_figure(whole)} {unit}"
        shares = [
            (other, step("sample", weight / whole, f"({formula_figure(weight)} {of_whole})"))
            for other, weight in zip(sampled, weights, strict=True)
        ]
        coverage = sum(map(size, sampled)) / sum(map(size, [*sampled, *rest]))
        return _Mean(shares, coverage)


def _group(row: _Row) -> tuple[str, str]:
    return getattr(row, "kind", ""), name_key(row.name)


def _measurer(
    ledger: CoreLedger, row: _Row, rows: list[_Row]
) -> tuple[Callable[[_Row], float], str]:
    """A function that sizes rows, and its unit: kg if each has a mass, else that of `row`."""

    def kg(other: _Row) -> float | None:
        if isinstance(other, Transport):
            return tonnes_carried(ledger, other)
        return amount_in_unit(other.quantity, "kg", bridges_of(ledger, other))

    def in_unit(other: _Row) -> float:
        if isinstance(other, Transport):
            return tonne_kilometres(ledger, other)
        return apply(other.amount, convert(other.unit, row.unit, bridges_of(ledger, other)))

    if None in map(kg, rows):
        return in_unit, str(row.unit)
    return (lambda other: kg(other) or 0.0), "kg"


def _enter_part(ledger: CoreLedger, row: _Row, sample: _Row, share: Step) -> None:
    """Enter so much of a row as if it had the factor of one sampled row."""
    scratch = ledger.scratch()
    if isinstance(row, Flow) and isinstance(sample, Flow):
        lent = {name: getattr(sample, name) for name in _FOR_A_DEFAULT if sample.factor is None}
        lent["upstream"] = sample.upstream
        cells = {name: value for name, value in lent.items() if getattr(row, name) is None}
        cells |= {"origin": row.origin or sample.origin, "covers": row.covers or sample.covers}
        alike = attrs.evolve(row, factor=sample.factor, source=sample.source, **cells)
        enter_emissions(scratch, alike, (*bridges_of(ledger, row), *bridges_of(ledger, sample)))
    elif isinstance(row, Transport) and isinstance(sample, Transport):
        cells = {name: getattr(sample, name) for name in ("factor", "mode", "aircraft", "source")}
        enter_transport(scratch, attrs.evolve(row, **cells))
    for line in scratch.lines:
        detail = words("inventory.sampled")
        ledger.append(attrs.evolve(line, row=row, detail=detail, steps=(share, *line.steps)))
    ledger.findings.extend(scratch.findings)
