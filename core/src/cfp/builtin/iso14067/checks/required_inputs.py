"""The inputs without which a product cannot be made."""

from collections.abc import Iterator, Sequence

import attrs

from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.intake import Amount, Intake, known_sum
from cfp.builtin.iso14067.checks.norms import Outcome, stated
from cfp.builtin.iso14067.checks.row_types import Types
from cfp.model.stages import iso_stage
from cfp.model.study import Study

_RULE = "process.complete"


@attrs.frozen
class Need:
    """An input that must have a row of one of `kinds`. A material must also be one `of` `types`."""

    what: Phrase
    kinds: tuple[str, ...] = ("material",)
    types: Types | None = None
    of: tuple[str, ...] = ()
    least: float = 0.5
    """Rows of no known type may be this input if they weigh so much for each kg of product."""

    def check(
        self, study: Study, process: Intake | Sequence[Intake], who: Phrase = ""
    ) -> Iterator[Outcome]:
        """The verdict on `process.complete` for one process, or for several as one plant.

        `who` is what the finding calls the place that lacks it.
        """
        intakes = [process] if isinstance(process, Intake) else process
        stage = "raw_materials" if "material" in self.kinds else "production"
        if study.settings.stages and stage not in map(iso_stage, study.settings.stages):
            yield stated(_RULE, "not_applicable", "need_outside")
            return
        rows = [amount for intake in intakes for amount in intake.of(*self.kinds)]
        if not isinstance(process, Intake) and self.types:
            rows = [amount for amount in rows if amount.source is None]
        found, unknown = self._sorted(rows)
        made = max(intake.made or 0.0 for intake in intakes)
        if isinstance(process, Intake):
            who = who or words("sizes.process", name=process.process)
        who = who or words("sizes.plant")
        if found:
            is_stated = self.types is None or any(self.types.stated(a.row) for a in found)
            key = "need" if is_stated else "need_named"
            yield stated(_RULE, "met", key, what=self.what, count=len(found))
        elif unknown and (
            known_sum(unknown) >= made * self.least or not all(a.value for a in unknown)
        ):
            row = max(unknown, key=lambda amount: amount.value or 0.0).row
            values = {"who": who, "what": self.what, "name": row.name}
            yield words.finding(_RULE, "note", "checks.need_unsure", row.at, **values)
            yield stated(_RULE, "not_checked", "need_unsure", what=self.what)
        else:
            is_named = self.types and not all(self.types.stated(amount.row) for amount in rows)
            key = "checks.need_by_name" if is_named else "checks.need"
            at = process.outputs[0].at if isinstance(process, Intake) else None
            error = attrs.evolve(
                words.finding(_RULE, "error", key, at, who=who, what=self.what), effect=1.0
            )
            outputs = process.outputs if isinstance(process, Intake) else ()
            yield from [attrs.evolve(error, via=output.at) for output in outputs] or [error]

    def _sorted(self, rows: list[Amount]) -> tuple[list[Amount], list[Amount]]:
        """The rows that are this input, and those that may be."""
        if self.types is None:
            return rows, []
        typed = [(self.types.of(amount.row), amount) for amount in rows]
        return [a for kind, a in typed if kind in self.of], [a for kind, a in typed if kind is None]
