"""A study or a result as a notebook shows it: a line, a table and bars. Users' text stays text."""

import functools
import html
from collections.abc import Sequence
from typing import NamedTuple

from cfp.api.calculating import AllFootprints
from cfp.base.figures import figure, percent
from cfp.base.text import Language, Phrase, render
from cfp.base.translations import words
from cfp.builtin.analysis.comparison_result import Comparison
from cfp.builtin.calc_and_check.plant import assess_plant
from cfp.builtin.iso14067.report.status_notices import stages_in
from cfp.cli.language import system_language
from cfp.engine.system import prepare
from cfp.model.analysis import Sensitivity, Uncertainty
from cfp.model.footprint import Footprint, StageState
from cfp.model.stages import stage_label
from cfp.model.study import Study

_MOST_ROWS = 10
_BAR_PIXELS = 160
_ABOVE_ZERO = "#2E7D8C"
_BELOW_ZERO = "#7FA650"
_LEFT = ' style="text-align:left"'


class _Bars(NamedTuple):
    """A table whose last column draws its figures."""

    heading: Phrase
    unit: Phrase
    rows: Sequence[tuple[Phrase, float]]


class _NotebookView(NamedTuple):
    title: Phrase
    tables: Sequence[_Bars] = ()
    notes: Sequence[Phrase] = ()


def html_of(value: object) -> str:
    """The HTML that a notebook shows for a study or a result, in the system's language."""
    lang = system_language()
    view = _view_of(value)
    parts = [f"<p><strong>{_text(view.title, lang)}</strong></p>"]
    parts += (f"<p>{_text(note, lang)}</p>" for note in view.notes if note)
    parts += (_table(bars, lang) for bars in view.tables if bars.rows)
    # These classes keep Jupyter from taking a pair of dollar signs for a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


@functools.singledispatch
def _view_of(value: object) -> _NotebookView:
    return _NotebookView(repr(value))


@_view_of.register
def _study_view(study: Study) -> _NotebookView:
    title = words("notebook.study", name=study.file or "—", standard=study.standard.title)
    counts = [(rows[0].table.title, len(rows)) for rows in study.tables.values() if rows]
    return _NotebookView(title, [_Bars(words("notebook.table"), words("notebook.rows"), counts)])


@_view_of.register
def _footprint_view(footprint: Footprint) -> _NotebookView:
    unit = str(footprint.declared_unit)
    title = words("notebook.footprint", product=footprint.product, total=footprint.total, unit=unit)
    notes: list[Phrase] = []
    if footprint.is_draft:
        notes.append(words("files.draft"))
    if footprint.is_estimate:
        notes.append(words("quotes.notice"))
    errors = sum(finding.level == "error" for finding in footprint.findings)
    if errors:
        notes.append(words("notebook.errors", count=errors))
    if footprint.study.settings.made_up:
        notes.append(words("notebook.made_up"))
    # A bar of zero would say that a stage with no data emits nothing.
    empty = stages_in(footprint, StageState.NO_DATA)
    if empty:
        notes.append(words("scope.no_data", stages=[stage_label(stage) for stage in empty]))
    stages = [
        (stage_label(stage), kg) for stage, kg in footprint.stages.items() if stage not in empty
    ]
    largest = sorted(footprint.lines, key=lambda part: -abs(part.value))
    tables = [
        _Bars(words("notebook.stage"), "kgCO₂e", stages),
        _Bars(words("notebook.line"), "kgCO₂e", [(part.name, part.value) for part in largest]),
    ]
    return _NotebookView(title, tables, notes)


@_view_of.register
def _products_view(footprints: AllFootprints) -> _NotebookView:
    rows = [
        (f"{product.output.product} ({product.declared_unit})", product.total)
        for product in assess_plant(prepare(footprints.study)).products
    ]
    title = words("notebook.products", count=len(rows))
    return _NotebookView(title, [_Bars(words("notebook.product"), "kgCO₂e", rows)])


@_view_of.register
def _uncertainty_view(spread: Uncertainty) -> _NotebookView:
    low, high = map(spread.rounded, (spread.p2_5, spread.p97_5))
    title = words("notebook.interval", low=low, high=high, share=percent(0.95), draws=spread.draws)
    drivers = [(driver.label, 100 * driver.share) for driver in spread.drivers]
    bars = _Bars(words("notebook.input"), words("notebook.variance"), drivers)
    return _NotebookView(title, [bars], notes=[spread.caveat])


@_view_of.register
def _sensitivity_view(sensitivity: Sensitivity) -> _NotebookView:
    swings = [(swing.label, swing.high) for swing in sensitivity.swings]
    others = [(other.name, other.total) for other in sensitivity.alternatives]
    tables = [
        _Bars(words("notebook.input"), "Δ kgCO₂e", swings),
        _Bars(words("notebook.method"), "kgCO₂e", others),
    ]
    return _NotebookView(words("notebook.swings"), tables, notes=[sensitivity.caveat])


@_view_of.register
def _comparison_view(comparison: Comparison) -> _NotebookView:
    title = words(
        "notebook.change",
        before=comparison.before.total,
        after=comparison.after.total,
        unit=str(comparison.before.declared_unit),
    )
    changes = [(change.name, change.difference) for change in comparison.lines if change.difference]
    notes = []
    if not comparison.comparable:
        notes.append(words("notebook.not_comparable"))
    return _NotebookView(title, [_Bars(words("notebook.line"), "Δ kgCO₂e", changes)], notes)


def _table(bars: _Bars, lang: Language) -> str:
    first = bars.rows[:_MOST_ROWS]
    values = [value for _, value in first]
    low = min(0.0, *values)
    scale = _BAR_PIXELS / (max(0.0, *values) - low or 1)
    rows = [
        f"<tr><td{_LEFT}>{_text(label, lang)}</td><td>{_figure(value)}</td>"
        f"<td>{_bar(value, low, scale)}</td></tr>"
        for label, value in first
    ]
    more = len(bars.rows) - len(first)
    if more:
        note = _text(words("notebook.more", count=more), lang)
        rows.append(f'<tr><td colspan="3"{_LEFT}>{note}</td></tr>')
    head = f"<th{_LEFT}>{_text(bars.heading, lang)}</th><th>{_text(bars.unit, lang)}</th><th></th>"
    return f"<table><thead><tr>{head}</tr></thead><tbody>{''.join(rows)}</tbody></table>"


def _bar(value: float, low: float, scale: float) -> str:
    """One bar as SVG. `low` is the value at the left edge, and `scale` is in pixels."""
    x = (min(value, 0) - low) * scale
    colour = _ABOVE_ZERO if value > 0 else _BELOW_ZERO
    return (
        f'<svg width="{_BAR_PIXELS}" height="12">'
        f'<rect x="{x:.1f}" width="{abs(value) * scale:.1f}" height="12" fill="{colour}"/></svg>'
    )


def _figure(value: float) -> str:
    return figure(value, padded=not isinstance(value, int))


def _text(phrase: Phrase, lang: Language) -> str:
    return html.escape(render(phrase, lang))
