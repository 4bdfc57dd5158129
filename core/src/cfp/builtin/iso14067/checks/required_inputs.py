"""The inputs without which a product cannot be made."""

from collections.abc import Iterator, Sequence

import attrs

from cfp.base.frozen import frozen
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.intake import Amount, Intake, amounts_of, known_sum, largest_of
from cfp.builtin.iso14067.checks.row_types import Types
from cfp.builtin.iso14067.checks.verdict_evidence import (
    Outcome,
    not_applicable,
    not_checked,
    on_count,
)
from cfp.model.stages import iso_stage
from cfp.model.study import Study
from cfp.model.tables.outputs import Output

_RULE = "process.complete"


@frozen
class Need:
    """An input without which a product cannot be made, so that a study must have a row for it.

    A sector checks it in `cfp_collect_inventory`, and declares the rule `process.complete`:

        power = Need(words("labels.power"), kinds=("electricity",))
        paper = Need(words("labels.paper"), types=MATERIALS, of=("paper", "pulp"))
        outcomes = paper.check(study, list(intakes(study, library).values()))

    Attributes:
        what: What a finding calls the input.
        kinds: The kinds of flow that can be it.
        types: What tells one row of those kinds from another. Without it, any row will do.
        of: The types that are this input.
        least: Rows of no known type may be it, if they weigh so much for each kg of product. The
            rule is then not checked, in place of not met.
    """

    what: Phrase
    kinds: tuple[str, ...] = ("material",)
    types: Types | None = None
    of: tuple[str, ...] = ()
    least: float = 0.5

    def check(
        self, study: Study, process: Intake | Sequence[Intake], who: Phrase = ""
    ) -> Iterator[Outcome]:
        """The verdict on `process.complete` for one process, or for several as one plant.

        `who` is what the finding calls the place that lacks it.
        """
        stage = "raw_materials" if "material" in self.kinds else "production"
        if study.settings.stages and stage not in map(iso_stage, study.settings.stages):
            yield not_applicable(_RULE, "need_outside")
        elif isinstance(process, Intake):
            who = who or words("sizes.process", name=process.process)
            rows = process.of(*self.kinds)
            yield from self._check_rows(rows, process.made or 0.0, who, process.outputs)
        else:
            rows = amounts_of(process, *self.kinds)
            # The plant's own product does not show that the plant buys what it is made of.
            if self.types:
                rows = [amount for amount in rows if amount.source is None]
            made = max(intake.made or 0.0 for intake in process)
            yield from self._check_rows(rows, made, who or words("sizes.plant"), ())

    def _check_rows(
        self, rows: list[Amount], made: float, who: Phrase, outputs: Sequence[Output]
    ) -> Iterator[Outcome]:
        """`outputs` are those that an error concerns. With none, it concerns all."""
        matching = rows
        untyped: list[Amount] = []
        if self.types is not None:
            matching = [amount for amount in rows if self.types.of(amount.row) in self.of]
            untyped = [amount for amount in rows if self.types.of(amount.row) is None]
        if matching:
            key = "need_listed" if any(map(self._is_stated, matching)) else "need_named"
            yield on_count(_RULE, key, count=len(matching), what=self.what)
        elif untyped and self._may_be_among(untyped, made):
            row = largest_of(untyped).row
            yield words.finding(
                _RULE, "note", "rules.need_unsure", row.at, who=who, what=self.what, name=row.name
            )
            yield not_checked(_RULE, "need_unshown", what=self.what)
        else:
            key = "rules.need" if all(map(self._is_stated, rows)) else "rules.need_by_name"
            error = words.finding(_RULE, "error", key, who=who, what=self.what)
            if not outputs:
                yield attrs.evolve(error, effect=1.0)
            for output in outputs:
                yield attrs.evolve(error, effect=1.0, at=outputs[0].at, via=output.at)

    def _is_stated(self, amount: Amount) -> bool:
        """Whether a column, and not only its name, tells what the row is."""
        return self.types is None or bool(self.types.stated(amount.row))

    def _may_be_among(self, untyped: list[Amount], made: float) -> bool:
        is_weighed = all(amount.value for amount in untyped)
        return not is_weighed or known_sum(untyped) >= made * self.least
