"""The report of two periods or designs, and the same in brief as a section of a full report."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

import attrs

from cfp.base.figures import share
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.analysis.change_tables import METHOD_CAUSES, RoundedComparison
from cfp.builtin.analysis.comparison_page import condition_titles, period_doubt, probability_text
from cfp.builtin.iso14067.report.annexes import provenance
from cfp.builtin.iso14067.report.formatting import sentences, setting_facts, with_detail
from cfp.builtin.iso14067.report.status_notices import status_notices
from cfp.model.analysis import round_to_spread
from cfp.model.columns import columns_of
from cfp.model.document import (
    Block,
    Bullets,
    Document,
    Facts,
    Grid,
    Paragraph,
    Section,
    Waterfall,
)
from cfp.model.footprint import Footprint

if TYPE_CHECKING:
    from cfp.builtin.analysis.comparison_result import Change, Comparison

_MOST_LINES = 30
_MOST_IN_SECTION = 8
_MOST_NAMED = 3


class _SideLabels(NamedTuple):
    first: Phrase
    second: Phrase


def tracking_report(comparison: Comparison) -> Document:
    """The whole report of a comparison."""
    after = comparison.after
    first, second = _labels(comparison)
    figures = RoundedComparison(comparison)
    title = "tracking.title" if _is_over_time(comparison) else "tracking.other_title"
    products = dict.fromkeys((comparison.before.product, after.product))
    columns = columns_of(type(after.settings))
    signers = ("prepared_by", "checked_by", "approved_by")
    return Document(
        title=words(title),
        subtitle=joined(*products, between=" / "),
        headline=words(
            "tracking.headline", first=first, second=second, moved=_whole_change(figures)
        ),
        notices=warnings_of(comparison),
        cover=_cover(comparison),
        signatures=tuple((columns[key].label, "") for key in signers),
        blocks=tuple(_sections(figures)),
        footer=after.product,
    )


def with_tracking(document: Document, comparison: Comparison) -> Document:
    """A full report whose section on performance tracking has this comparison."""
    section = _brief_section(comparison)
    is_placed = False

    def with_section_replaced(blocks: Iterable[Block]) -> Iterator[Block]:
        nonlocal is_placed
        for block in blocks:
            if not isinstance(block, Section):
                yield block
            elif block.key == section.key:
                is_placed = True
                yield attrs.evolve(section, title=block.title)
            else:
                yield attrs.evolve(block, blocks=tuple(with_section_replaced(block.blocks)))

    blocks = list(with_section_replaced(document.blocks))
    if not is_placed:
        blocks.append(section)
    return attrs.evolve(document, blocks=tuple(blocks))


def warnings_of(comparison: Comparison) -> tuple[Phrase, ...]:
    """What a reader must see first: failed conditions, and each side's notices, told once."""
    warnings: list[Phrase] = []
    failed = [
        condition.title for condition in comparison.conditions if condition.outcome == "failed"
    ]
    if failed:
        warnings.append(words("tracking.not_comparable", names=failed))
    both_sides = (*status_notices(comparison.before), *status_notices(comparison.after))
    warnings += {str(notice): notice for notice in both_sides}.values()
    return tuple(warnings)


def _cover(comparison: Comparison) -> Facts:
    after = comparison.after
    first, second = _labels(comparison)
    return Facts(
        (
            *setting_facts(after.settings, "producer").items,
            (words("tracking.compared"), words("tracking.pair", before=first, after=second)),
            (words("report.standard"), after.study.standard.reference),
            *setting_facts(after.settings, "assessor").items,
        )
    )


def _sections(figures: RoundedComparison) -> Iterator[Section]:
    comparison = figures.comparison
    contents: dict[str, Iterable[Block]] = {
        "conclusion": (*_conclusion(figures), _verdict(comparison), _waterfall(figures)),
        "conditions": _conditions(comparison),
        "causes": _causes(figures),
        "spread": _spread(figures),
        "findings": _findings(comparison),
        "record": _provenance(comparison),
    }
    for key, content in contents.items():
        blocks = tuple(content)
        if blocks:
            yield Section(key, words(f"tracking.on_{key}"), blocks)


def _brief_section(comparison: Comparison) -> Section:
    figures = RoundedComparison(comparison)
    labels = _labels(comparison)
    blocks = [*_conclusion(figures), _verdict(comparison)]
    statement = comparison.after.study.settings.tracking
    if statement:
        blocks.append(Paragraph(statement))
    blocks += [
        figures.split_table(labels),
        _waterfall(figures),
        *_largest_lines(figures, _MOST_IN_SECTION),
        *_findings(comparison),
        Facts(tuple(_checksums(comparison.before, labels.first))),
    ]
    return Section("tracking", words("sections.tracking"), tuple(blocks))


def _is_over_time(comparison: Comparison) -> bool:
    first = comparison.before.study.settings.period
    second = comparison.after.study.settings.period
    return bool(first and second and first != second)


def _labels(comparison: Comparison) -> _SideLabels:
    """The least that tells the two apart."""
    before = comparison.before
    after = comparison.after
    if _is_over_time(comparison):
        return _SideLabels(_period(before), _period(after))
    if before.product != after.product:
        return _SideLabels(before.product, after.product)
    return _SideLabels(words("tracking.design", side="A"), words("tracking.design", side="B"))


def _period(footprint: Footprint) -> Phrase:
    period = footprint.study.settings.period
    assert period is not None
    if period.is_calendar_year:
        return words("tracking.year", year=period.year)
    return words("comparison.range", low=str(period.start), high=str(period.end))


def _with_unit(figures: RoundedComparison, size: float) -> str:
    return f"{figures.text(size)} {figures.unit}"


def _movement(figures: RoundedComparison, size: float) -> Phrase:
    """A change in words: up or down by so much, or the same."""
    if not figures.shows(size):
        return words("tracking.same")
    key = "tracking.up" if size > 0 else "tracking.down"
    return words(key, size=_with_unit(figures, abs(size)))


def _whole_change(figures: RoundedComparison) -> Phrase:
    comparison = figures.comparison
    change = figures.end - figures.start
    relative = ""
    if figures.shows(change) and comparison.before.total > 0:
        relative = share(abs(comparison.difference), comparison.before.total)
    return with_detail(_movement(figures, change), relative)


def _conclusion(figures: RoundedComparison) -> Iterator[Block]:
    first, second = _labels(figures.comparison)
    totals = words(
        "tracking.totals",
        first=first,
        second=second,
        before=_with_unit(figures, figures.start),
        after=_with_unit(figures, figures.end),
        moved=_whole_change(figures),
    )
    text: list[Phrase] = [totals]
    if figures.changed:
        text += _cause_sentences(figures)
    names = [with_detail(line.name, line.process) for line in figures.largest(_MOST_NAMED)]
    if names:
        text.append(words("tracking.largest", names=names))
    yield Paragraph(sentences(*text))
    caveat = figures.comparison.split.caveat
    if caveat:
        yield Paragraph(caveat, "warning")


def _cause_sentences(figures: RoundedComparison) -> Iterator[Phrase]:
    sizes = dict(figures.causes)
    sizes["method"] = sum(figures.causes.get(cause, 0) for cause in METHOD_CAUSES)
    movements = {cause: _movement(figures, size) for cause, size in sizes.items()}
    yield words("tracking.because", **movements)
    if "unsplit" in movements:
        yield words("tracking.also_unsplit", moved=movements["unsplit"])


def _verdict(comparison: Comparison) -> Block:
    text: list[Phrase] = []
    if comparison.comparable:
        text.append(words("tracking.comparable"))
    if failed := condition_titles(comparison, "failed"):
        text.append(words("tracking.differ", names=failed))
    text.append(period_doubt(comparison))
    if undecided := condition_titles(comparison, "open"):
        text.append(words("tracking.unsettled", names=undecided))
    if comparison.comparable:
        return Paragraph(sentences(*text))
    return Paragraph(sentences(*text), "warning")


def _waterfall(figures: RoundedComparison) -> Waterfall:
    first, second = _labels(figures.comparison)
    return Waterfall(
        caption=words("tracking.waterfall"),
        unit=figures.unit,
        start=(first, figures.start),
        changes=tuple((words(f"tracking.{key}"), size) for key, size in figures.causes.items()),
        end_label=second,
    )


def _conditions(comparison: Comparison) -> Iterator[Block]:
    yield Paragraph(words("tracking.conditions"))
    rows = [
        (
            condition.title,
            condition.before,
            condition.after,
            words(f"comparison.{condition.outcome}"),
        )
        for condition in comparison.conditions
    ]
    yield Grid(
        caption=words("comparison.conditions"),
        headers=(words("tracking.item"), *_labels(comparison), words("tracking.outcome")),
        rows=tuple(rows),
    )


def _causes(figures: RoundedComparison) -> Iterator[Block]:
    yield Paragraph(words("tracking.how"))
    yield figures.split_table(_labels(figures.comparison))
    yield _changes_table(figures, "by_stage", figures.comparison.split.stages)
    yield from _largest_lines(figures, _MOST_LINES)


def _changes_table(figures: RoundedComparison, key: str, changes: Sequence[Change]) -> Grid:
    caption = with_detail(words(f"comparison.{key}"), figures.unit)
    first, second = _labels(figures.comparison)
    return figures.changes_table(caption, changes, (first, second, words("tracking.change")))


def _largest_lines(figures: RoundedComparison, most: int) -> Iterator[Block]:
    largest = figures.largest(most)
    if not largest:
        return
    yield _changes_table(figures, "by_line", largest)
    rest = figures.size(figures.comparison.difference - sum(line.difference for line in largest))
    if figures.shows(rest):
        count = len(figures.changed) - len(largest)
        text = words("tracking.rest", count=count, moved=_movement(figures, rest))
        yield Paragraph(text, "small")


def _spread(figures: RoundedComparison) -> Iterator[Block]:
    paired = figures.comparison.uncertainty
    first, second = _labels(figures.comparison)
    if paired.probability_lower or paired.probability_higher:
        sd = figures.size(paired.sd)
        low = round_to_spread(figures.size(paired.p2_5), sd)
        high = round_to_spread(figures.size(paired.p97_5), sd)
        spread = words(
            "tracking.spread",
            draws=f"{paired.draws:,}",
            interval=joined(words("comparison.range", low=low, high=high), figures.unit),
            first=first,
            second=second,
            chance=probability_text(paired.probability_lower),
        )
        text = [spread]
        if paired.p2_5 <= 0 <= paired.p97_5:
            text.append(words("tracking.unclear"))
        yield Paragraph(sentences(*text))
    if paired.caveat:
        yield Paragraph(paired.caveat, "warning")


def _findings(comparison: Comparison) -> Iterator[Block]:
    items = [with_detail(finding.message, finding.clause) for finding in comparison.findings]
    if items:
        yield Bullets(tuple(items))


def _provenance(comparison: Comparison) -> Iterator[Block]:
    first, second = _labels(comparison)
    software = provenance(comparison.after)[0]
    files = (*_checksums(comparison.before, first), *_checksums(comparison.after, second))
    yield Facts((software, *files))
    yield Paragraph(words("report.not_verified"), "small")


def _checksums(footprint: Footprint, side: Phrase) -> Iterator[tuple[Phrase, Phrase]]:
    for name, checksum in footprint.study.checksums.items():
        yield joined(side, words("annexes.checksum", name=name), between=" · "), checksum
