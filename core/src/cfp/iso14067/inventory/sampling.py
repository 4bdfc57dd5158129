"""The sampling rule: the weighted mean of the suppliers with data stands for the rest."""

import collections
from collections.abc import Sequence

import attrs

from cfp.base.catalogue import words
from cfp.base.figures import percent
from cfp.base.names import fold
from cfp.iso14067.inventory.flow_rows import is_average, stage_of
from cfp.iso14067.inventory.ledger import Ledger
from cfp.model.inventory import Line
from cfp.model.tables.flows import Flow
from cfp.units.conversion import Step, apply, convert
from cfp.units.registry import Unit, parse_unit

_COVERAGE = 0.5
_ROUNDING = 1e-12


class Samples:
    """The lines of the rows that have factors, for the rows whose factor is `average`."""

    def __init__(self, rows: Sequence[Flow], lines: Sequence[Line]) -> None:
        self._rest = collections.defaultdict(list)
        for row in filter(is_average, rows):
            self._rest[_group(row)].append(row)
        self._lines = collections.defaultdict(list)
        self._sampled: dict[tuple[str, str], dict[int, Flow]] = collections.defaultdict(dict)
        for line in lines if self._rest else ():
            if isinstance(line.row, Flow) and line.category != "transport":
                self._lines[_group(line.row)].append(line)
                self._sampled[_group(line.row)][id(line.row)] = line.row

    def enter_average(self, ledger: Ledger, row: Flow) -> None:
        sampled, rest = self._sampled[_group(row)], self._rest[_group(row)]
        rows = [*sampled.values(), *rest]
        by_mass = all(other.amount_in("kg") is not None for other in rows)
        unit = parse_unit("kg") if by_mass and not row.unit.is_like("kg") else row.unit
        whole = sum(_amount(other, unit) for other in sampled.values())
        if not whole:
            raise words.refusal("inventory.nothing_sampled", "factor", name=row.name)
        to_common = convert(row.unit, unit, row.bridges())
        for line in self._lines[_group(row)]:
            assert isinstance(line.row, Flow)
            weight = _amount(line.row, unit) / whole
            # The sampled row's own steps then lead from its unit to its factor's.
            to_sampled = convert(unit, line.row.unit, line.row.bridges())
            ledger.keep(
                attrs.evolve(
                    line,
                    row=row,
                    name=row.name,
                    detail=words("inventory.sampled"),
                    stage=stage_of(row),
                    amount=row.quantity,
                    steps=(*to_common, Step(weight, percent(weight, 8)), *to_sampled, *line.steps),
                    contract=False,
                )
            )
        coverage = whole / (whole + sum(_amount(other, unit) for other in rest))
        if coverage < _COVERAGE - _ROUNDING:
            ledger.keep(
                words.finding(
                    "sampling.coverage",
                    "warning",
                    "inventory.thin_sample",
                    row.at,
                    name=row.name,
                    share=percent(coverage),
                )
            )


def _group(row: Flow) -> tuple[str, str]:
    return row.kind, fold(row.name)


def _amount(row: Flow, unit: Unit) -> float:
    return apply(row.amount, convert(row.unit, unit, row.bridges()))
