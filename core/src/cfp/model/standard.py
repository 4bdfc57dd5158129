"""What a plugin declares about its standard."""

import functools
from collections.abc import Mapping
from pathlib import Path

import attrs

from cfp.base.frozen import frozen
from cfp.base.text import Language, Text
from cfp.base.translations import Translations, words
from cfp.base.vocabulary import Vocabulary
from cfp.model.columns import Row
from cfp.model.stages import STAGES, Stage, in_life_cycle_order


@frozen
class Rule:
    """A requirement of a standard, which is one line of the clause-by-clause check.

    List it in `Standard.rules`, and give an `Assessment` for it, or it is shown as not checked:

        Rule("kiln.fuel", "5.2", Text("Each kiln has its fuel", "各窑炉均填报了燃料"))

    Attributes:
        id: The name by which findings and assessments refer to it.
        clause: Where the standard states it.
        title: The requirement, in a few words.
    """

    id: str
    clause: str
    title: Text
    _catalogue: Translations | None = attrs.field(default=None, eq=False, repr=False, kw_only=True)

    @classmethod
    def of(cls, id: str, clause: str, catalogue: Translations) -> "Rule":
        """Make a rule whose title is in the catalogue's `rules.toml`, where `a.b` is `a_b`.

        A rule of the core that is not there keeps the core's title, under this clause.
        """
        key = f"rules.{id.replace('.', '_')}"
        try:
            return cls(id, clause, catalogue(key), catalogue=catalogue)
        except KeyError:
            return cls(id, clause, words(key))

    def shortfall(self, verdict: str) -> Text | None:
        """What falls short, as `a_b_not_met` or `a_b_not_checked` in its `shortfalls.toml` says."""
        if self._catalogue is None:
            return None
        return _optional_words(self._catalogue, f"shortfalls.{self.id.replace('.', '_')}_{verdict}")


@functools.cache
def _optional_words(translations: Translations, key: str) -> Text | None:
    """Cached, since looking for a file that is not there would slow each product of a catalogue."""
    try:
        return translations(key)
    except (KeyError, FileNotFoundError):
        return None


@frozen(kw_only=True)
class Standard:
    """A standard as its plugin declares it. `cfp_declare_standard` returns it.

    The least that it needs:

        Standard(id="lime", title=Text("Lime", "石灰"), reference="T/X 1—2025", samples=folder)

    The core adds ISO 14067's tables and rules, so the `standard` of a study holds them all.

    Attributes:
        id: The name by which a study asks for it. It is also the name of the plugin's entry point.
        title: Its name for a reader.
        reference: How a report cites it, such as `DB15/T 4188.3—2025`.
        samples: A folder with `example.toml` (a whole made-up plant), `starter.toml` (the usual
            rows, with no amounts), both in English, and `glossary.toml`, which gives their texts in
            Chinese.
        tables: Its `Row` classes. One with the name of a core table replaces that, and must be its
            subclass.
        rules: Its requirements. One with the id of a core rule replaces its clause and title.
        stages: Stages of the sector's own, in order. Each `stage` column accepts them beside ISO's.
        aliases: Other names that a study may give for it, a Chinese one among them.
        result_unit: What people are shown: `kgCO2e` or `tCO2e`. JSON is always in kgCO2e.
        norms: A `Norms`: the sizes usual in the sector, by which the core judges its rows.
        vocabulary: The words of the trade. Those under a key of the core's count in the core's
            rules too.
        needs_evidence: Whether a verdict of met counts only with its evidence, as `Assessment.of`
            makes it.
        issuer: The body that issued it, where that is known.
        is_footprint: False where the total follows other rules than ISO 14067's. The core then
            counts no row, lists no rule, checks only records and imports, and never gives the total
            as a footprint.
        documents: Further kinds of document that its `cfp_report` writes, each with its title.
        report_language: Where the standard prescribes one: for the report, its summary, the
            workbook and the evidence pack.
        also_under: The ids of the standards under which its studies can be read too. The core fills
            it in.
        version: The name and version of the plugin's distribution. The core fills it in.
    """

    id: str
    title: Text
    reference: str
    samples: Path
    tables: tuple[type[Row], ...] = ()
    rules: tuple[Rule, ...] = ()
    stages: tuple[Stage, ...] = ()
    aliases: tuple[str, ...] = ()
    result_unit: str = "kgCO2e"
    norms: object = None
    vocabulary: Vocabulary = attrs.field(factory=Vocabulary)
    needs_evidence: bool = False
    issuer: str = ""
    is_footprint: bool = True
    documents: Mapping[str, Text] = attrs.field(factory=dict, hash=False)
    report_language: Language | None = None
    also_under: tuple[str, ...] = ()
    version: str = ""

    @property
    def life_cycle(self) -> tuple[str, ...]:
        """ISO 14067's stages and the sector's own, in order."""
        return in_life_cycle_order((*self.stages, *STAGES))

    def row_class(self, table: str) -> type[Row]:
        """The declaration of the table with this English name."""
        return next(row_class for row_class in self.tables if row_class.table.name == table)
