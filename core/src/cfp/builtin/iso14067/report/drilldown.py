"""The result as a tree of stages, processes and lines."""

import collections
import functools
from collections.abc import Sequence
from typing import Any

from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.report.data_trace import input_row
from cfp.builtin.iso14067.report.formatting import in_result_unit, per_unit
from cfp.builtin.iso14067.report.lines import PrintedLine, printed_lines
from cfp.model.document import Branch, Drilldown
from cfp.model.footprint import Footprint
from cfp.model.stages import stage_label


def drilldown(footprint: Footprint) -> Drilldown:
    """The tree that a reader of the HTML report opens level by level."""
    return Drilldown(
        caption=words("impact.drilldown"),
        unit=per_unit(footprint),
        total=in_result_unit(footprint, max(footprint.total, 0.0)),
        branches=_Stages(footprint),
    )


class _Stages(Sequence[Branch]):
    """Made when first read, since only HTML shows them."""

    def __init__(self, footprint: Footprint) -> None:
        self._footprint = footprint

    def __len__(self) -> int:
        return len(self._branches)

    def __getitem__(self, index: Any) -> Any:
        return self._branches[index]

    @functools.cached_property
    def _branches(self) -> tuple[Branch, ...]:
        labels = [words(f"data.{key}") for key in ("number", "formula", "source", "input_row")]
        tree: dict[str, dict[str, list[Branch]]] = {
            stage: collections.defaultdict(list) for stage in self._footprint.stages
        }
        for line in printed_lines(self._footprint):
            tree[line.part.stage][line.part.process].append(_leaf(line, labels))
        return tuple(
            _branch(stage_label(stage), [_branch(*process) for process in processes.items()])
            for stage, processes in tree.items()
            if processes
        )


def _leaf(line: PrintedLine, labels: Sequence[Phrase]) -> Branch:
    terms = line.amount, line.parameters, line.factor, line.scale, line.share
    formula = joined(*(term for term in terms if term != "—"), between=" × ")
    facts = (line.number, formula, line.part.source, input_row(line.part.line.row))
    return Branch(label=line.label, value=line.result, facts=tuple(zip(labels, facts, strict=True)))


def _branch(label: Phrase, children: list[Branch]) -> Branch:
    ranked = sorted(children, key=lambda child: -abs(child.value))
    return Branch(
        label=label, value=sum((child.value for child in ranked), 0.0), children=tuple(ranked)
    )
