"""The study that `cfp import --from` names, and the mapping that was saved beside it."""

from pathlib import Path

import attrs

from cfp.extension import Form, read_form, tell
from cfp.sector import Language
from cfp_import.ledgers.recipes.choices import Choice
from cfp_import.ledgers.recipes.mapping_file import read_mapping
from cfp_import.periods.carrying import lasting_choices
from cfp_import.translations import words


@attrs.frozen
class LastPeriod:
    """The study that a new period starts from, and its import's mapping if that was found."""

    path: Path
    form: Form
    mapping: Path | None

    @classmethod
    def read(cls, path: Path, lang: Language) -> "LastPeriod":
        """Read both, and tell the user what will not be carried over for want of being read."""
        form = read_form(path, lang=lang)
        for finding in form.findings:
            tell(words("periods.unread", what=finding.message).render(lang))
        mapping = _mapping_beside(path)
        if mapping:
            tell(words("periods.mapping", mapping=str(mapping)).render(lang))
        else:
            tell(words("periods.no_mapping", study=str(path)).render(lang))
        return cls(path, form, mapping)

    @property
    def folder(self) -> Path:
        return self.path if self.path.is_dir() else self.path.parent

    @property
    def files(self) -> list[Path]:
        return [path for path in (self.path, self.mapping) if path]

    def choices(self) -> list[Choice]:
        """The last import's choices that serve the new files too."""
        if self.mapping is None:
            return []
        return lasting_choices(read_mapping(self.mapping))


def _mapping_beside(study: Path) -> Path | None:
    """`cfp import` names it after its study, which `cfp match` then writes as NAME-matched."""
    study = study.absolute()
    for stem in (study.stem, study.stem.removesuffix("-matched")):
        for suffix in (".xlsx", ".csv"):
            mapping = study.with_name(f"{stem}.mapping{suffix}")
            if mapping.is_file():
                return mapping
    return None
