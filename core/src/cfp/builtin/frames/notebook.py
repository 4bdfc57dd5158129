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
from cfp.cli.language import system_language
from cfp.engine.system import prepare
from cfp.model.analysis import Sensitivity, Uncertainty
from cfp.model.footprint import Footprint
from cfp.model.stages import stage_label
from cfp.model.study import Study

_MOST_ROWS = 10
_BAR_PIXELS = 160
_LEFT = ' style="text-align:left"'


class _Bars(NamedTuple):
    """A table whose last column draws its figures."""

    heading: Phrase
    unit: Phrase
    rows: Sequence[tuple[Phrase, float]]


_Shown = tuple[list[Phrase], list[_Bars]]


def html_of(value: object) -> str:
    lang = system_language()
    (title, *notes), tables = _shown(value)
    parts = [f"<p><strong>{_text(title, lang)}</strong></p>"]
    parts += (f"<p>{_text(note, lang)}</p>" for note in notes if note)
    parts += (_table(bars, lang) for bars in tables if bars.rows)
    # These classes keep Jupyter from taking a pair of dollar signs for a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


@functools.singledispatch
def _shown(value: object) -> _Shown:
    return [repr(value)], []


@_shown.register
def _(study: Study) -> _Shown:
    title = words("notebook.study", name=study.file or "—", standard=study.standard.title)
    counts = [(rows[0].table.title, len(rows)) for rows in study.tables.values() if rows]
    return [title], [_Bars(words("notebook.table"), words("notebook.rows"), counts)]


@_shown.register
def _(result: Footprint) -> _Shown:
    unit = str(result.declared_unit)
    title = words("notebook.footprint", product=result.product, total=result.total, unit=unit)
    errors = sum(finding.level == "error" for finding in result.findings)
    notes = [
        words("files.draft") if result.is_draft else "",
        words("quotes.notice") if result.is_estimate else "",
        words("notebook.errors", count=errors) if errors else "",
        words("notebook.made_up") if result.study.settings.made_up else "",
    ]
    stages = [(stage_label(stage), kg) for stage, kg in result.stages.items()]
    lines = _largest([(line.name, line.value) for line in result.lines])
    return [title, *notes], [
        _Bars(words("notebook.stage"), "kgCO₂e", stages),
        _Bars(words("notebook.line"), "kgCO₂e", lines),
    ]


@_shown.register
def _(every: AllFootprints) -> _Shown:
    products = assess_plant(prepare(every.study)).products
    rows: list[tuple[Phrase, float]] = [
        (f"{one.output.product} ({one.declared_unit})", one.total) for one in products
    ]
    title = words("notebook.products", count=len(rows))
    return [title], [_Bars(words("notebook.product"), "kgCO₂e", rows)]


@_shown.register
def _(spread: Uncertainty) -> _Shown:
    low, high = map(spread.rounded, (spread.p2_5, spread.p97_5))
    title = words("notebook.interval", low=low, high=high, share=percent(0.95), draws=spread.draws)
    drivers = [(driver.label, 100 * driver.share) for driver in spread.drivers]
    bars = _Bars(words("notebook.input"), words("notebook.variance"), drivers)
    return [title, spread.caveat], [bars]


@_shown.register
def _(found: Sensitivity) -> _Shown:
    swings = [(swing.label, swing.high) for swing in found.swings]
    others = [(other.name, other.total) for other in found.alternatives]
    return [words("notebook.swings"), found.caveat], [
        _Bars(words("notebook.input"), "Δ kgCO₂e", swings),
        _Bars(words("notebook.method"), "kgCO₂e", others),
    ]


@_shown.register
def _(found: Comparison) -> _Shown:
    before, after = found.before, found.after
    unit = str(before.declared_unit)
    title = words("notebook.change", before=before.total, after=after.total, unit=unit)
    changes = [(change.name, change.difference) for change in found.lines if change.difference]
    note = "" if found.comparable else words("notebook.not_comparable")
    return [title, note], [_Bars(words("notebook.line"), "Δ kgCO₂e", changes)]


def _largest(rows: list[tuple[Phrase, float]]) -> list[tuple[Phrase, float]]:
    return sorted(rows, key=lambda row: -abs(row[1]))


def _table(bars: _Bars, lang: Language) -> str:
    shown = bars.rows[:_MOST_ROWS]
    low, high = min(0.0, *(v for _, v in shown)), max(0.0, *(v for _, v in shown))
    scale = _BAR_PIXELS / (high - low or 1)
    rows = [
        f"<tr><td{_LEFT}>{_text(label, lang)}</td><td>{_figure(value)}</td><td>"
        f'<svg width="{_BAR_PIXELS}" height="12"><rect x="{(min(value, 0) - low) * scale:.1f}" '
        f'width="{abs(value) * scale:.1f}" height="12" '
        f'fill="{"#2E7D8C" if value > 0 else "#7FA650"}"/></svg></td></tr>'
        for label, value in shown
    ]
    if more := len(bars.rows) - len(shown):
        said = _text(words("notebook.more", count=more), lang)
        rows.append(f'<tr><td colspan="3"{_LEFT}>{said}</td></tr>')
    head = f"<th{_LEFT}>{_text(bars.heading, lang)}</th><th>{_text(bars.unit, lang)}</th><th></th>"
    return f"<table><thead><tr>{head}</tr></thead><tbody>{''.join(rows)}</tbody></table>"


def _figure(value: float) -> str:
    return figure(value, padded=not isinstance(value, int))


def _text(phrase: Phrase, lang: Language) -> str:
    return html.escape(render(phrase, lang))
