"""The report of two periods or designs, and the same in brief as a section of a full report."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

import attrs

from cfp.base.figures import share
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.analysis.change_tables import METHOD, Printed
from cfp.builtin.analysis.comparison_page import period_doubt, probability
from cfp.builtin.iso14067.report.annexes import provenance
from cfp.builtin.iso14067.report.formatting import bracketed, sentences, setting_facts
from cfp.builtin.iso14067.report.status_notices import notices
from cfp.model.analysis import rounded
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

_MOST_LINES, _MOST_IN_SECTION, _MOST_NAMED = 30, 8, 3


def tracking_report(comparison: Comparison) -> Document:
    after, settings = comparison.after, comparison.after.settings
    columns, (first, second) = columns_of(type(settings)), _labels(comparison)
    printed = Printed(comparison)
    sections = {
        "conclusion": (*_conclusion(printed), *_verdict(comparison), _waterfall(printed)),
        "conditions": _conditions(comparison),
        "causes": _causes(printed),
        "spread": _spread(printed),
        "findings": _findings(comparison),
        "record": _record(comparison),
    }
    written = (Section(k, words(f"tracking.on_{k}"), tuple(b)) for k, b in sections.items())
    return Document(
        title=words("tracking.title" if _is_over_time(comparison) else "tracking.other_title"),
        subtitle=joined(*dict.fromkeys((comparison.before.product, after.product)), between=" / "),
        headline=words(
            "tracking.headline", first=first, second=second, moved=_whole_change(printed)
        ),
        notices=warnings_of(comparison),
        cover=Facts(
            (
                *setting_facts(settings, "producer").items,
                (words("tracking.compared"), words("tracking.pair", before=first, after=second)),
                (words("report.standard"), after.study.standard.reference),
                *setting_facts(settings, "assessor").items,
            )
        ),
        signatures=tuple(
            (columns[key].label, "") for key in ("prepared_by", "checked_by", "approved_by")
        ),
        blocks=tuple(section for section in written if section.blocks),
        footer=after.product,
    )


def with_tracking(document: Document, comparison: Comparison) -> Document:
    """A full report whose section on performance tracking has this comparison."""
    printed, stated = Printed(comparison), comparison.after.study.settings.tracking
    blocks = (
        *_conclusion(printed),
        *_verdict(comparison),
        *([Paragraph(stated)] if stated else []),
        printed.split_table(_labels(comparison)),
        _waterfall(printed),
        *_lines(printed, _MOST_IN_SECTION),
        *_findings(comparison),
        Facts(tuple(_files(comparison.before, _labels(comparison)[0]))),
    )
    section, placed = Section("tracking", words("sections.tracking"), blocks), []

    def replaced(old: Iterable[Block]) -> Iterator[Block]:
        for block in old:
            if not isinstance(block, Section):
                yield block
            elif block.key == section.key:
                placed.append(block)
                yield attrs.evolve(section, title=block.title)
            else:
                yield attrs.evolve(block, blocks=tuple(replaced(block.blocks)))

    new = tuple(replaced(document.blocks))
    return attrs.evolve(document, blocks=new if placed else (*new, section))


def warnings_of(comparison: Comparison) -> tuple[Phrase, ...]:
    failed = [c.title for c in comparison.conditions if c.outcome == "failed"]
    said = (*notices(comparison.before), *notices(comparison.after))
    own = [words("tracking.not_comparable", names=failed)] if failed else []
    return (*own, *{str(notice): notice for notice in said}.values())


def _is_over_time(comparison: Comparison) -> bool:
    first, second = (f.study.settings.period for f in (comparison.before, comparison.after))
    return bool(first and second and first != second)


def _labels(comparison: Comparison) -> tuple[Phrase, Phrase]:
    """The least that tells the two apart."""
    before, after = comparison.before, comparison.after
    if _is_over_time(comparison):
        return _period(before), _period(after)
    if before.product != after.product:
        return before.product, after.product
    return words("tracking.design", side="A"), words("tracking.design", side="B")


def _period(footprint: Footprint) -> Phrase:
    period = footprint.study.settings.period
    assert period is not None
    if period.is_calendar_year:
        return words("tracking.year", year=period.year)
    return words("comparison.range", low=str(period.start), high=str(period.end))


def _moved(printed: Printed, size: float) -> Phrase:
    if not printed.shows(size):
        return words("tracking.same")
    key = "tracking.up" if size > 0 else "tracking.down"
    return words(key, size=f"{printed.text(abs(size))} {printed.unit}")


def _whole_change(printed: Printed) -> Phrase:
    comparison, change = printed.comparison, printed.end - printed.start
    is_told = printed.shows(change) and comparison.before.total > 0
    relative = share(abs(comparison.difference), comparison.before.total) if is_told else ""
    return bracketed(_moved(printed, change), relative)


def _conclusion(printed: Printed) -> Iterator[Block]:
    first, second = _labels(printed.comparison)
    before, after = (f"{printed.text(end)} {printed.unit}" for end in (printed.start, printed.end))
    sides = {"first": first, "second": second, "before": before, "after": after}
    said: list[Phrase] = [words("tracking.totals", **sides, moved=_whole_change(printed))]
    if printed.changed:
        sizes = printed.causes | {"method": sum(printed.causes.get(key, 0) for key in METHOD)}
        said.append(words("tracking.because", **{k: _moved(printed, v) for k, v in sizes.items()}))
        if "unsplit" in sizes:
            said.append(words("tracking.also_unsplit", moved=_moved(printed, sizes["unsplit"])))
    if names := [bracketed(line.name, line.process) for line in printed.largest(_MOST_NAMED)]:
        said.append(words("tracking.largest", names=names))
    yield Paragraph(sentences(*said))
    if caveat := printed.comparison.split.caveat:
        yield Paragraph(caveat, "warning")


def _verdict(comparison: Comparison) -> Iterator[Block]:
    failed, unsettled = (
        [c.title for c in comparison.conditions if c.outcome == outcome and c.key != "period"]
        for outcome in ("failed", "open")
    )
    said = sentences(
        words("tracking.comparable") if comparison.comparable else "",
        words("tracking.differ", names=failed) if failed else "",
        period_doubt(comparison),
        words("tracking.unsettled", names=unsettled) if unsettled else "",
    )
    yield Paragraph(said, "body" if comparison.comparable else "warning")


def _waterfall(printed: Printed) -> Waterfall:
    first, second = _labels(printed.comparison)
    return Waterfall(
        caption=words("tracking.waterfall"),
        unit=printed.unit,
        start=(first, printed.start),
        changes=tuple((words(f"tracking.{key}"), size) for key, size in printed.causes.items()),
        end_label=second,
    )


def _conditions(comparison: Comparison) -> Iterator[Block]:
    yield Paragraph(words("tracking.conditions"))
    yield Grid(
        caption=words("comparison.conditions"),
        headers=(words("tracking.item"), *_labels(comparison), words("tracking.outcome")),
        rows=tuple(
            (c.title, c.before, c.after, words(f"comparison.{c.outcome}"))
            for c in comparison.conditions
        ),
    )


def _causes(printed: Printed) -> Iterator[Block]:
    yield Paragraph(words("tracking.how"))
    yield printed.split_table(_labels(printed.comparison))
    yield _changes(printed, "by_stage", printed.comparison.split.stages)
    yield from _lines(printed, _MOST_LINES)


def _changes(printed: Printed, key: str, changes: Sequence[Change]) -> Grid:
    caption = bracketed(words(f"comparison.{key}"), printed.unit)
    labels = (*_labels(printed.comparison), words("tracking.change"))
    return printed.changes_table(caption, changes, labels)


def _lines(printed: Printed, most: int) -> Iterator[Block]:
    if largest := printed.largest(most):
        yield _changes(printed, "by_line", largest)
        kg = printed.comparison.difference - sum(line.difference for line in largest)
        if printed.shows(rest := printed.size(kg)):
            count, moved = len(printed.changed) - len(largest), _moved(printed, rest)
            yield Paragraph(words("tracking.rest", count=count, moved=moved), "small")


def _spread(printed: Printed) -> Iterator[Block]:
    paired, (first, second) = printed.comparison.uncertainty, _labels(printed.comparison)
    if paired.probability_lower or paired.probability_higher:
        sd = printed.size(paired.sd)
        low, high = (rounded(printed.size(end), sd) for end in (paired.p2_5, paired.p97_5))
        said = words(
            "tracking.spread",
            draws=f"{paired.draws:,}",
            interval=joined(words("comparison.range", low=low, high=high), printed.unit),
            first=first,
            second=second,
            chance=probability(paired.probability_lower),
        )
        is_clear = paired.p2_5 > 0 or paired.p97_5 < 0
        yield Paragraph(sentences(said, "" if is_clear else words("tracking.unclear")))
    if paired.caveat:
        yield Paragraph(paired.caveat, "warning")


def _findings(comparison: Comparison) -> Iterator[Block]:
    if comparison.findings:
        yield Bullets(tuple(bracketed(f.message, f.clause) for f in comparison.findings))


def _record(comparison: Comparison) -> Iterator[Block]:
    first, second = _labels(comparison)
    software = provenance(comparison.after)[0]
    yield Facts((software, *_files(comparison.before, first), *_files(comparison.after, second)))
    yield Paragraph(words("report.not_verified"), "small")


def _files(footprint: Footprint, side: Phrase) -> Iterator[tuple[Phrase, Phrase]]:
    for name, checksum in footprint.study.checksums.items():
        yield joined(side, words("annexes.checksum", name=name), between=" · "), checksum
