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


@attrs.frozen(kw_only=True, eq=False)
class Use:
    """A settled row that differs from what the study states, and how it came about."""

    row: Flow
    """It counts by itself: its amount is net, and it has the cells that it takes from a whole.

    Its name is the one that decides its calculation, which for a part may be its whole's.
    """
    netting: Netting
    stated: Flow
    whole: Flow | None = None
    """For a part, the row that it takes after."""
    borrowed: frozenset[str] = frozenset()
    """The columns in which a part follows its whole, whether or not they are filled in."""
    stack: str | None = None
    """For a fuel or carbonate, the name of the emission in which its gas is measured."""
    unmeasured: Mapping[str, float] = attrs.Factory(dict)
    """For each gas that such a stack replaces, the share of its calculated lines that stays."""
    burnt: Flow | None = None
    """For a portion of a stack that has its fuel's origin, that fuel as it is stated."""


@attrs.frozen(kw_only=True, eq=False)
class Settlement:
    """All of a study's flows, settled."""

    flows: tuple[Flow, ...]
    """None of them is a part of another, passed on or a memo: they simply add up."""
    uses: tuple[Use, ...] = ()
    """For those of `flows` that are not as the study states them."""
    inside: tuple[Flow, ...] = ()
    """Stated parts that are counted within their wholes, and so have no row among `flows`."""
    others: Mapping[type[Activity], tuple[Activity, ...]] = attrs.Factory(dict)
    """The rows of each other table in which bills divide some, such as a material's freight."""
    quoted: tuple[Flow, ...] = ()
    """What only a product that is not made yet needs. It is no part of the plant's use."""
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
    """The same for a row of a study and for the rows into which a sector has divided it."""
    return row.at, row.process, getattr(row, "kind", ""), getattr(row, "name", "")
