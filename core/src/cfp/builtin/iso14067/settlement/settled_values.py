"""The settled values: what a study's rows of flows really consumed or released."""

import functools
from collections.abc import Hashable, Mapping

import attrs

from cfp.base.problems import Finding, Problem
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.checklist import Assessment
from cfp.model.netting import Netting
from cfp.model.study import Study
from cfp.model.tables.activity import Activity

RELEASING = ("combustion", "process")
"""The categories of the lines that a stack may replace."""


@attrs.frozen(kw_only=True, eq=False)
class Use:
    """A settled row that differs from what the study states, and how it came about.

    `Settlement.use_of` gives one. A plugin needs it only to name, in a finding or a report, the
    row that the user typed.

    Attributes:
        row: The row as it counts by itself: its amount is net, and it has the cells that it takes
            from a whole. Its name is the one that decides its calculation, which for a part may be
            its whole's.
        netting: How its amount follows from the stated one.
        stated: The row as the study states it.
        whole: For a part, the row that it takes after.
        borrowed: The columns in which a part follows its whole, whether or not they are filled in.
        stack: For a fuel or carbonate, the name of the emission in which its gas is measured.
        unmeasured: For each gas that such a stack replaces, the share of its calculated lines that
            stays.
        burnt: For a portion of a stack that has its fuel's origin, that fuel as it is stated.
    """

    row: Flow
    netting: Netting
    stated: Flow
    whole: Flow | None = None
    borrowed: frozenset[str] = frozenset()
    stack: str | None = None
    unmeasured: Mapping[str, float] = attrs.Factory(dict)
    burnt: Flow | None = None


@attrs.frozen(kw_only=True, eq=False)
class Settlement:
    """All of a study's flows, turned into what was really consumed or released; see `settle`.

    Attributes:
        flows: The settled rows. None is a part of another, passed on or a memo: they simply add up.
        uses: How each of `flows` came about that is not as the study states it.
        inside: The stated parts that are counted within their wholes, and so are not among `flows`.
        others: The rows of each other table in which bills divide some, such as freight.
        quoted: What only a product that is not made yet needs. It is no part of the plant's use.
        assessments: What the comparison of bills with real use has shown, for the checklist.
        findings: What was noticed while settling.
        problems: What could not be settled. Any of them stops the calculation.
    """

    flows: tuple[Flow, ...]
    uses: tuple[Use, ...] = ()
    inside: tuple[Flow, ...] = ()
    others: Mapping[type[Activity], tuple[Activity, ...]] = attrs.Factory(dict)
    quoted: tuple[Flow, ...] = ()
    assessments: tuple[Assessment, ...] = ()
    findings: tuple[Finding, ...] = ()
    problems: tuple[Problem, ...] = ()

    def use_of(self, row: object) -> Use | None:
        """How one of `flows` came about. None for a row that counts as it was stated."""
        return self._uses.get(id(row))

    @functools.cached_property
    def _uses(self) -> dict[int, Use]:
        return {id(use.row): use for use in self.uses}

    def follows_whole(self, row: Flow) -> bool:
        """Whether a stated row is a part that is counted by its whole's factor, or by none."""
        return origin_key(row) in self._followers

    @functools.cached_property
    def _followers(self) -> set[Hashable]:
        split = (use.stated for use in self.uses if "factor" in use.borrowed)
        return set(map(origin_key, (*self.inside, *split)))

    def applied_to(self, study: Study) -> Study:
        """The study with these flows in place of its own."""
        for table, rows in self.others.items():
            study = study.with_rows(table, rows)
        if self.flows is study.rows(Flow):
            return study
        return study.with_rows(Flow, self.flows)


def origin_key(row: Activity) -> Hashable:
    """A key that a study's row shares with the rows into which a sector has divided it."""
    return row.at, row.process, getattr(row, "kind", ""), getattr(row, "name", "")
