"""The plant's own names in English, in which the rules want the report."""

import unicodedata

from cfp.extension import library_of
from cfp.sector import Phrase, Text, fuel_of, name_key
from cfp_cbam.processes import JOINT
from cfp_cbam.product_result import ProductResult
from cfp_cbam.tables import CbamFlow

# The keys of the study that the report prints as they were typed.
_PRINTED = (
    "operator_id",
    "operator_address",
    "installation",
    "data_collection",
    "data_gaps",
    "monitoring_plan",
    "finishing_excluded",
)


class EnglishNames:
    """Called with a name, it gives the English. A name that has none stays as it was typed."""

    def __init__(self, result: ProductResult) -> None:
        self._result = result
        study = result.footprint.study
        library = library_of(study.standard, study.edition)
        self._names: dict[str, str] = {}
        for row in study.rows(CbamFlow):
            fuel = fuel_of(library, row.name) if row.kind == "fuel" else None
            if row.name_en:
                self._names[name_key(row.name)] = row.name_en
            elif fuel and _is_foreign(row.name):
                self._names.setdefault(name_key(row.name), fuel.name.en)
        for output in result.plant.outputs:
            if output.product_en:
                self._names[name_key(output.product)] = output.product_en
            if output.process_en:
                self._names[name_key(output.step or output.process)] = output.process_en

    def __call__(self, name: Phrase) -> str:
        if isinstance(name, Text):
            return name.render("en")
        return JOINT.join(self._names.get(name_key(part), part) for part in name.split(JOINT))

    @property
    def untranslated(self) -> list[str]:
        """What the report would print in another script."""
        plant = self._result.plant
        settings = plant.settings
        texts = [settings.producer_en or settings.producer, settings.address_en or settings.address]
        texts += [getattr(settings, name) for name in _PRINTED]
        for output in plant.outputs:
            texts += [self(output.process), self(output.product), output.alloying]
        for line in (*plant.lines, *plant.unattributed):
            texts += [self(line.name), self(line.source)]
        for lot in plant.lots.values():
            texts += [lot.row.supplier, lot.row.installation, lot.row.dedicated]
            texts.append(self(lot.row.name))
        return list(dict.fromkeys(text for text in texts if text and _is_foreign(text)))


def _is_foreign(text: str) -> bool:
    """Whether over a third of its letters are of another script. A cited title may hold a few."""
    letters = [character for character in text if character.isalpha()]
    foreign = [letter for letter in letters if not unicodedata.name(letter, "").startswith("LATIN")]
    return len(foreign) * 3 > len(letters)
