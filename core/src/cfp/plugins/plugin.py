"""One standard's hooks, over the core's."""

import functools
import importlib
from typing import Any, TypeVar

import attrs
import pluggy

from cfp.base.catalogue import words
from cfp.base.problems import StudyError
from cfp.library.library import Library
from cfp.library.shipped import shipped_library
from cfp.model.standard import Standard
from cfp.plugins import hookspecs

CORE_ID = "iso14067"
CORE_MODULE = "cfp.iso14067.hooks"

T = TypeVar("T")


class Plugin:
    """Calls the hooks, and turns a plugin's own faults into one message that names it."""

    def __init__(self, standard_id: str, module: str, version: str) -> None:
        self._id, self._version = standard_id, version
        self._manager = pluggy.PluginManager("cfp")
        self._manager.add_hookspecs(hookspecs)
        try:
            for name in dict.fromkeys([CORE_MODULE, module]):
                self._manager.register(_import(name), name)
            self._manager.check_pending()
        except (Exception, SystemExit) as error:
            raise self._fault("plugins.unloadable", error=_one_line(error)) from error
        self.standard = self._merge(self.every("cfp_declare_standard", Standard))

    @functools.cached_property
    def library(self) -> Library:
        return self.one("cfp_supply_defaults", Library, library=shipped_library())

    def one(self, hook: str, kind: type[T], **arguments: object) -> T:
        """Call a hook that has one answer."""
        return self._checked(hook, kind, self._call(hook, arguments))

    def every(self, hook: str, kind: type[T], **arguments: object) -> list[T]:
        """Call a hook whose answers add up. The core's answer comes first."""
        answers = self._checked(hook, list, self._call(hook, arguments))
        return [self._checked(hook, kind, answer) for answer in reversed(answers)]

    def wrong_answer(self, hook: str, answer: str) -> StudyError:
        return self._fault("plugins.wrong_answer", hook=hook, answer=answer)

    def _call(self, hook: str, arguments: dict[str, object]) -> Any:
        try:
            return getattr(self._manager.hook, hook)(**arguments)
        except StudyError:
            raise
        except Exception as error:
            raise self._fault("plugins.raised", hook=hook, error=_one_line(error)) from error

    def _checked(self, hook: str, kind: type[T], answer: object) -> T:
        if not isinstance(answer, kind):
            raise self.wrong_answer(hook, f"{type(answer).__name__} ≠ {kind.__name__}")
        return answer

    def _fault(self, key: str, **values: object) -> StudyError:
        return words.refusal(key, id=self._id, package=self._version, **values)

    def _merge(self, declared: list[Standard]) -> Standard:
        core, own = declared[0], declared[-1]
        if own.id != self._id:
            raise self._fault("plugins.wrong_id", declared=own.id)
        tables = {row_class.table.name: row_class for row_class in core.tables}
        for row_class in own.tables:
            table = getattr(row_class, "table", None)
            if table is None or not issubclass(row_class, tables.get(table.name, row_class)):
                raise self._fault("plugins.wrong_table", table=row_class.__name__)
            tables[table.name] = row_class
        rules = {rule.id: rule for rule in core.rules}
        if own is not core:
            rules = {id: attrs.evolve(r, clause=f"ISO 14067 {r.clause}") for id, r in rules.items()}
        # The standard's own clauses come first in a checklist.
        own_rules = {rule.id: rule for rule in own.rules}
        rules = own_rules | rules | own_rules
        return attrs.evolve(
            own, tables=tuple(tables.values()), rules=tuple(rules.values()), version=self._version
        )


def _import(target: str) -> object:
    module, _, attribute = target.partition(":")
    found = importlib.import_module(module)
    return functools.reduce(getattr, attribute.split("."), found) if attribute else found


def _one_line(error: BaseException) -> str:
    return " ".join(f"{type(error).__name__}: {error}".split())
