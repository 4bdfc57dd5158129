"""Asking the installed extensions for what they offer. Each is imported only when it is reached."""

import functools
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
from cfp.plugins.plugin_errors import blamed, fault, register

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


def offered(kind: type[T]) -> Iterator[T]:
    """The offers of one kind, the core's first. An extension that is broken is passed over."""
    for point in _points():
        yield from _offers(point, kind)[0]


def for_suffix(kind: type[S], path: Path) -> S | None:
    return next((offer for offer in offered(kind) if path.suffix.lower() in offer.suffixes), None)


def suffixes_of(kind: type[S]) -> list[str]:
    return [offer.suffixes[0] for offer in offered(kind) if offer.suffixes[0]]


def broken_extensions() -> list[Problem]:
    """Why each extension that is passed over is. It may be why something was not found."""
    found = [_offers(point, kind)[1] for point in _points() for kind in _HOOKS]
    return list(StudyError(problem for problems in found for problem in problems).problems)


def not_offered(problem: Problem) -> StudyError:
    return StudyError([problem, *broken_extensions()])


def advice(study: Study, row: Row) -> Phrase:
    return joined(*(adviser.advise(study, row) for adviser in offered(FactorAdviser)), between="")


def view(kind: str, *arguments: object) -> object:
    return next(offer for offer in offered(View) if offer.kind == kind).show(*arguments)


def _points() -> list[EntryPoint]:
    return list({p.value: p for points in declared(EXTENSIONS).values() for p in points}.values())


@functools.cache
def _manager(point: EntryPoint) -> pluggy.PluginManager:
    manager = pluggy.PluginManager("cfp")
    manager.add_hookspecs(extension_hookspecs)
    register(manager, point)
    return manager


@per_class
def _offers(point: EntryPoint, kind: type) -> tuple[tuple[Any, ...], tuple[Problem, ...]]:
    hook = _HOOKS[kind]
    try:
        ask = getattr(_manager(point).hook, hook)
    except StudyError as error:
        return (), error.problems
    try:
        offers = tuple(offer for answer in ask() for offer in answer)
    except Exception as error:
        if refusal := blamed(point, hook, error):
            return (), refusal.problems
        raise
    if wrong := [offer for offer in offers if not isinstance(offer, kind)]:
        answer = f"{type(wrong[0]).__name__} ≠ {kind.__name__}"
        return (), fault(point, "plugins.wrong_answer", hook=hook, answer=answer).problems
    return offers, ()
