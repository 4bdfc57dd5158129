"""One standard's hooks, over the core's."""

import contextlib
import functools
from typing import Any, TypeVar

import attrs
import pluggy
from importlib_metadata import EntryPoint

from cfp.base.problems import Finding, StudyError
from cfp.base.translations import words
from cfp.base.vocabulary import Vocabulary
from cfp.model.columns import gives_way
from cfp.model.formats import Edition
from cfp.model.library import Library
from cfp.model.standard import Standard
from cfp.model.study import Study
from cfp.model.tables.activity import Activity
from cfp.plugins import hookspecs
from cfp.plugins.entry_points import core_point, package_of
from cfp.plugins.extension_types import imported
from cfp.plugins.extra_cells import extra_cells, guests_of, with_extra_cells
from cfp.plugins.own_stages import with_stages
from cfp.plugins.own_titles import with_own_titles_kept
from cfp.plugins.packs import packed_entries
from cfp.plugins.plugin_errors import blamed, fault, register

T = TypeVar("T")


class Plugin:
    """Calls the hooks, and turns a plugin's own faults into one message that names it."""

    def __init__(self, point: EntryPoint) -> None:
        self._point = point
        self.package = point.module.rpartition(".")[0] or point.module
        self._manager = pluggy.PluginManager("cfp")
        self._manager.add_hookspecs(hookspecs)
        self._core = imported(core_point().value)
        self._manager.register(self._core, core_point().value)
        if point.value != core_point().value:
            register(self._manager, point)
        self._vocabulary = Vocabulary()
        self.own_standard = self._merge(self.every("cfp_declare_standard", Standard))
        self._vocabulary = self.own_standard.vocabulary
        self._libraries: dict[Edition, Library] = {}

    @functools.cached_property
    def standard(self) -> Standard:
        """With the cells that its studies may hold for other standards. This imports them."""
        own = self.own_standard
        if not own.also_under:
            return own
        tables = {row_class.table.name: row_class for row_class in own.tables}
        guests = []
        for guest, point in guests_of(own.id).items():
            # A broken guest must not take its host with it. `cfp standards` says what is wrong.
            with contextlib.suppress(StudyError):
                tables = with_extra_cells(own.id, tables, extra_cells(point))
                guests.append(guest)
        return attrs.evolve(own, tables=tuple(tables.values()), also_under=tuple(guests))

    def library_in(self, edition: Edition) -> Library:
        """The standard's defaults in one edition."""
        if edition not in self._libraries:
            empty = Library(entries={}, fuels={}, parameters={}, edition=edition)
            base = self._core.cfp_supply_defaults(library=empty)
            own = self.one("cfp_supply_defaults", Library, library=base)
            self._libraries[edition] = attrs.evolve(own, packed=packed_entries, edition=edition)
        return self._libraries[edition]

    def library_for(self, study: Study) -> Library:
        """The defaults of the study's edition, with any entries that came with the study."""
        library, packed = self.library_in(study.edition), study.packed
        if packed is None:
            return library
        return attrs.evolve(library, packed=lambda: packed)

    def one(self, hook: str, kind: type[T], **arguments: object) -> T:
        """Call a hook that has one answer."""
        return self._checked(hook, kind, self._call(hook, arguments))

    def every(self, hook: str, kind: type[T], **arguments: object) -> list[T]:
        """Call a hook whose answers add up. The core's answer comes first."""
        answers = self._checked(hook, list, self._call(hook, arguments))
        return [self._checked(hook, kind, answer) for answer in reversed(answers)]

    def uncollected(self, study: Study) -> list[Finding]:
        """For a sector that gave no inventory: an error for each of its tables that has data."""
        if len(self._manager.hook.cfp_complete_study.get_hookimpls()) > 1:
            return []  # It may have turned them into rows of the core's tables.
        core = {rows.table.name for rows in self._core.cfp_declare_standard().tables}
        return [
            words.finding(
                "input.unused",
                "error",
                "plugins.uncollected",
                rows[0].at,
                id=self.own_standard.id,
                table=name,
            )
            for name, rows in study.tables.items()
            if name not in core and rows and isinstance(rows[0], Activity)
        ]

    def wrong_answer(self, hook: str, answer: str) -> StudyError:
        return fault(self._point, "plugins.wrong_answer", hook=hook, answer=answer)

    def _call(self, hook: str, arguments: dict[str, object]) -> Any:
        try:
            with self._vocabulary.in_force():
                return getattr(self._manager.hook, hook)(**arguments)
        except StudyError:
            raise
        except Exception as error:
            if refusal := blamed(self._point, hook, error):
                raise refusal from error
            raise

    def _checked(self, hook: str, kind: type[T], answer: object) -> T:
        if not isinstance(answer, kind):
            raise self.wrong_answer(hook, f"{type(answer).__name__} ≠ {kind.__name__}")
        return answer

    def _merge(self, declared: list[Standard]) -> Standard:
        core, own = declared[0], declared[-1]
        if own.id != self._point.name:
            raise fault(self._point, "plugins.wrong_id", declared=own.id)
        tables = {row_class.table.name: row_class for row_class in core.tables}
        for row_class in own.tables:
            table = getattr(row_class, "table", None)
            base = tables.get(table.name, row_class) if table else row_class
            if table is None or not (issubclass(row_class, base) or gives_way(base)):
                raise fault(self._point, "plugins.wrong_table", table=row_class.__name__)
            tables[table.name] = row_class
        tables = with_own_titles_kept(own, tables)
        if own.stages:
            tables = {name: with_stages(rows, own) for name, rows in tables.items()}
        rules = {rule.id: rule for rule in core.rules if own.is_footprint}
        if own is not core:
            rules = {id: attrs.evolve(r, clause=f"ISO 14067 {r.clause}") for id, r in rules.items()}
        # The standard's own clauses come first in a checklist.
        own_rules = {rule.id: rule for rule in own.rules}
        rules = own_rules | rules | own_rules
        return attrs.evolve(
            own,
            tables=tuple(tables.values()),
            rules=tuple(rules.values()),
            also_under=tuple(guests_of(own.id)),
            version=package_of(self._point),
        )
