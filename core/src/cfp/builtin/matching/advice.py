"""The best candidates, as the refusal of a row without a factor shows them."""

import attrs

from cfp.base.text import Language, Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.matching.reasons import BETWEEN_SENTENCES, cell_of, facts_of, way_by_class
from cfp.builtin.matching.single_row import RowTrial
from cfp.model.columns import Row
from cfp.model.study import Study

_MOST_SHOWN = 3


def advise(study: Study, row: Row) -> Phrase:
    """What to add to the refusal of a row that has no factor."""
    if not isinstance(row, Flow):
        return ""
    return joined(_LazyAdvice(study, row))


@attrs.frozen(eq=False)
class _LazyAdvice:
    """It searches only when it is shown, which the refusals that a draft mends never are."""

    study: Study
    row: Flow

    def render(self, lang: Language) -> str:
        trial = RowTrial(self.study)
        candidates = trial.candidates(self.row, _MOST_SHOWN)
        if not candidates:
            way = way_by_class(trial.stand_ins(self.row))
            if not way:
                return ""
            return joined(way, BETWEEN_SENTENCES, between="").render(lang)
        quoted = [
            words("matching.quoted", cell=cell_of(candidate), facts=facts_of(candidate))
            for candidate in candidates
        ]
        key = "matching.related" if candidates[0].closeness == "related" else "matching.candidates"
        return words(key, candidates=quoted).render(lang)
