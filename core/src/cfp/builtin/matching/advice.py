"""The best candidates, as the refusal of a row without a factor shows them."""

import attrs

from cfp.base.text import Language, Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.matching.reasons import SENTENCES, cell_of, facts_of, way_by_class
from cfp.builtin.matching.single_row import Trial
from cfp.model.columns import Row
from cfp.model.study import Study

_MOST_SHOWN = 3


def advise(study: Study, row: Row) -> Phrase:
    return joined(_Advice(study, row)) if isinstance(row, Flow) else ""


@attrs.frozen(eq=False)
class _Advice:
    """It searches only when it is shown, which the refusals that a draft mends never are."""

    study: Study
    row: Flow

    def render(self, lang: Language) -> str:
        trial = Trial(self.study)
        candidates = trial.candidates(self.row, _MOST_SHOWN)
        if not candidates:
            way = way_by_class(trial.stand_ins(self.row))
            return joined(way, SENTENCES, between="").render(lang) if way else ""
        shown = [words("matching.quoted", cell=cell_of(c), facts=facts_of(c)) for c in candidates]
        key = "related" if candidates[0].closeness == "related" else "candidates"
        return words(f"matching.{key}", candidates=shown).render(lang)
