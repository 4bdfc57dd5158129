"""One standard's hooks, over the core's."""

import contextlib
import functools
from collections.abc import Mapping
from typing import Any, TypeVar

import attrs
import pluggy
from importlib_metadata import EntryPoint

from cfp.base.problems import Finding, StudyError
from cfp.base.translations import words
from cfp.base.vocabulary import Vocabulary
from cfp.model.columns import Row, gives_way
from cfp.model.formats import Edition
from cfp.model.library import Library
from cfp.model.standard import Rule, Standard
from cfp.model.study import Study
from cfp.model.tables.activity import Activity
from cfp.plugins import hookspecs
from cfp.plugins.entry_points import CORE_ID, core_point, package_of
from cfp.plugins.extension_types import import_target
from cfp.plugins.extra_cells import extra_cells, guests_of, with_extra_cells
from cfp.plugins.own_stages import with_stages
from cfp.plugins.own_titles import with_own_titles_kept
from cfp.plugins.packs import packed_entries
from cfp.plugins.plugin_errors import blame_plugin, plugin_refusal, register

T = TypeVar("T")


class _CoreLastManager(pluggy.PluginManager):
    """Asks the core after the standard, whatever order the standard's hooks ask for.

    Of the hooks that are marked `trylast`, pluggy calls the one last that was registered last. So
    the core's are all marked, and the core must be registered after the standard.
    """

    def __init__(self, core: object) -> None:
        super().__init__("cfp")
        self._core = core

    def parse_hookimpl_opts(self, plugin: object, name: str) -> pluggy.HookimplOpts | None:
        options = super().parse_hookimpl_opts(plugin, name)
        if options is not None and plugin is self._core:
            return {**options, "trylast": True}
        return options


class Plugin:
    """Calls the hooks, and turns a plugin's own faults into one message that names it."""

    def __init__(self, point: EntryPoint) -> None:
        self._point = point
        self.package = point.module.rpartition(".")[0] or point.module
        self._core = import_target(core_point().value)
        self._manager = _CoreLastManager(self._core)
        self._manager.add_hookspecs(hookspecs)
        if point.value != core_point().value:
            register(self._manager, point)
        self._manager.register(self._core, core_point().value)
        self._vocabulary = Vocabulary()
        self.own_standard = self._merge_with_core(self.every("cfp_declare_standard", Standard))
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
        library = self.library_in(study.edition)
        packed = study.packed
        if packed is None:
            return library
        return attrs.evolve(library, packed=lambda: packed)

    def one(self, hook: str, kind: type[T], **arguments: object) -> T:
        """Call a hook that has one answer."""
        return self._require_type(hook, kind, self._call(hook, arguments))

    def every(self, hook: str, kind: type[T], **arguments: object) -> list[T]:
        """Call a hook whose answers add up. The core's answer comes first."""
        answers = self._require_type(hook, list, self._call(hook, arguments))
        return [self._require_type(hook, kind, answer) for answer in reversed(answers)]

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
        """The refusal for an answer that breaks a hook's terms."""
        return plugin_refusal(self._point, "plugins.wrong_answer", hook=hook, answer=answer)

    def _call(self, hook: str, arguments: dict[str, object]) -> Any:
        try:
            with self._vocabulary.in_force():
                return getattr(self._manager.hook, hook)(**arguments)
        except StudyError:
            raise
        except Exception as error:
            if refusal := blame_plugin(self._point, hook, error):
                raise refusal from error
            raise

    def _require_type(self, hook: str, kind: type[T], answer: object) -> T:
        if not isinstance(answer, kind):
            raise self.wrong_answer(hook, f"{type(answer).__name__} ≠ {kind.__name__}")
        return answer

    def _merge_with_core(self, declarations: list[Standard]) -> Standard:
        # They are told apart by id, since a wrapper may reorder the answers or leave one out.
        by_id = {standard.id: standard for standard in declarations}
        core = by_id.get(CORE_ID) or self._core.cfp_declare_standard()
        own = by_id.get(self._point.name)
        if own is None:
            other_id = next((id for id in by_id if id != CORE_ID), CORE_ID)
            raise plugin_refusal(self._point, "plugins.wrong_id", declared=other_id)
        return attrs.evolve(
            own,
            tables=self._merge_tables(core, own),
            rules=_merge_rules(core, own),
            also_under=tuple(guests_of(own.id)),
            version=package_of(self._point),
        )

    def _merge_tables(self, core: Standard, own: Standard) -> tuple[type[Row], ...]:
        tables = {row_class.table.name: row_class for row_class in core.tables}
        for row_class in own.tables:
            if not _may_join(row_class, tables):
                raise plugin_refusal(self._point, "plugins.wrong_table", table=row_class.__name__)
            tables[row_class.table.name] = row_class
        tables = with_own_titles_kept(own, tables)
        if own.stages:
            return tuple(with_stages(row_class, own) for row_class in tables.values())
        return tuple(tables.values())


def _may_join(row_class: type[Row], tables: Mapping[str, type[Row]]) -> bool:
    """Whether a class declares a table that is new, or that may replace the one of its name."""
    table = getattr(row_class, "table", None)
    if table is None:
        return False
    replaced = tables.get(table.name)
    return replaced is None or issubclass(row_class, replaced) or gives_way(replaced)


def _merge_rules(core: Standard, own: Standard) -> tuple[Rule, ...]:
    """The standard's own rules come first in a checklist, and then ISO 14067's other ones."""
    rules = {rule.id: rule for rule in own.rules}
    if own.is_footprint:
        for rule in core.rules:
            if rule.id not in rules:
                rules[rule.id] = attrs.evolve(rule, clause=f"ISO 14067 {rule.clause}")
    return tuple(rules.values())
