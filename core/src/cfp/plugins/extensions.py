"""Asking the installed extensions for what they offer. Each is imported only when it is reached."""

import functools
import itertools
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeVar

import pluggy
from importlib_metadata import EntryPoint

from cfp.base.caching import per_class
from cfp.base.problems import Problem, StudyError
from cfp.base.text import Phrase, joined
from cfp.model.columns import Row
from cfp.model.library_entries import FactorPack
from cfp.model.study import Study
from cfp.plugins import extension_hookspecs
from cfp.plugins.entry_points import EXTENSIONS, declared
from cfp.plugins.extension_types import (
    Command,
    ExportFormat,
    FactorAdviser,
    FactorReader,
    ReportFormat,
    StudyReader,
    StudyWriter,
    View,
)
from cfp.plugins.plugin_errors import blame_plugin, plugin_refusal, register

T = TypeVar("T")
S = TypeVar("S", FactorReader, StudyWriter, ReportFormat, ExportFormat)

_HOOKS: dict[type, str] = {
    FactorPack: "cfp_register_factor_packs",
    StudyReader: "cfp_register_study_readers",
    FactorReader: "cfp_register_factor_readers",
    FactorAdviser: "cfp_register_factor_advisers",
    StudyWriter: "cfp_register_study_writers",
    ReportFormat: "cfp_register_report_formats",
    ExportFormat: "cfp_register_export_formats",
    View: "cfp_register_views",
    Command: "cfp_register_commands",
}


def offers_of(kind: type[T]) -> Iterator[T]:
    """The offers of one kind, the core's first. An extension that is broken is passed over."""
    for point in _points():
        offers, _ = _ask_extension(point, kind)
        yield from offers


def for_suffix(kind: type[S], path: Path) -> S | None:
    """The first offer of one kind that takes files with this path's suffix."""
    return next((offer for offer in offers_of(kind) if path.suffix.lower() in offer.suffixes), None)


def suffixes_of(kind: type[S]) -> list[str]:
    """The main suffix of each offer of one kind, for a message that lists them."""
    return [offer.suffixes[0] for offer in offers_of(kind) if offer.suffixes[0]]


def broken_extensions() -> list[Problem]:
    """What is wrong with each extension that is passed over. It may be why something is missing."""
    every_problem: list[Problem] = []
    for point, kind in itertools.product(_points(), _HOOKS):
        _, problems = _ask_extension(point, kind)
        every_problem += problems
    # One that cannot be imported fails for each hook. The error keeps its problem once.
    return list(StudyError(every_problem).problems)


def refuse_as_missing(problem: Problem) -> StudyError:
    """Refuse what no extension offers, and name the broken ones, which might have."""
    return StudyError([problem, *broken_extensions()])


def advice(study: Study, row: Row) -> Phrase:
    """What every adviser says of a row that has no factor."""
    return joined(*(adviser.advise(study, row) for adviser in offers_of(FactorAdviser)), between="")


def view(kind: str, *arguments: object) -> object:
    """Show a value by the first view of this kind."""
    return next(offer for offer in offers_of(View) if offer.kind == kind).show(*arguments)


def _points() -> list[EntryPoint]:
    """One for each module, which both `cfp-all` and its own distribution may declare."""
    points = itertools.chain.from_iterable(declared(EXTENSIONS).values())
    return list({point.value: point for point in points}.values())


@functools.cache
def _manager(point: EntryPoint) -> pluggy.PluginManager:
    manager = pluggy.PluginManager("cfp")
    manager.add_hookspecs(extension_hookspecs)
    register(manager, point)
    return manager


@per_class
def _ask_extension(point: EntryPoint, kind: type) -> tuple[tuple[Any, ...], tuple[Problem, ...]]:
    """One extension's offers of one kind, or else the problems for which it is passed over."""
    hook = _HOOKS[kind]
    try:
        ask = getattr(_manager(point).hook, hook)
    except StudyError as error:
        return (), error.problems
    try:
        offers = tuple(offer for answer in ask() for offer in answer)
    except Exception as error:
        if refusal := blame_plugin(point, hook, error):
            return (), refusal.problems
        raise
    for offer in offers:
        if not isinstance(offer, kind):
            answer = f"{type(offer).__name__} ≠ {kind.__name__}"
            return (), plugin_refusal(
                point, "plugins.wrong_answer", hook=hook, answer=answer
            ).problems
    return offers, ()
