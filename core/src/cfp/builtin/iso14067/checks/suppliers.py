"""Whether a supplier's figure may be used as it is, in this study."""

import datetime
import re
from collections.abc import Iterator, Sequence

import attrs

from cfp.base.columnar import distinct, having
from cfp.base.figures import percent
from cfp.base.names import name_key
from cfp.base.problems import Finding, Level
from cfp.base.translations import words
from cfp.model.columns import Row
from cfp.model.factor import Factor
from cfp.model.inventory import Line
from cfp.model.study import Study
from cfp.model.supplier_statement import Supplied
from cfp.units.spellings import is_of_another_thing, label_of

_RULE = "factor.supplier"
_DOUBTS_TO_NOTE = ("beyond_gate", "uptake")
_MOST_EXEMPTED = 0.05
"""cfp's own default for all cut-offs together."""
_DAY = datetime.timedelta(days=1)


def supplier_findings(study: Study, lines: Sequence[Line]) -> list[Finding]:
    """For each row that uses a supplier's file or figure. A product that no row uses gets none.

    A `Ledger` calls it, so that it covers the lines of a sector's own tables too.
    """
    factors: list[Factor] = distinct(lines, "factor")
    findings: list[Finding] = []
    if having(factors, "supplied"):
        findings += _check_files(study, lines)
    units = [factor.quantity.unit.per for factor in factors]
    if any(map(label_of, {unit.text for unit in units if unit})):
        findings += _check_units(lines)
    return findings


def _check_units(lines: Sequence[Line]) -> Iterator[Finding]:
    """A figure per tonne of aluminium is a figure per tonne, whatever row it is put on."""
    for line in lines:
        unit = line.factor.quantity.unit
        if unit.per and type(line.name) is str and is_of_another_thing(unit.per.text, line.name):
            yield words.finding(
                "factor.scope",
                "note",
                "units.per_other_thing",
                line.row.at,
                unit=unit.text,
                name=line.name,
            )


def _check_files(study: Study, lines: Sequence[Line]) -> Iterator[Finding]:
    uses = {
        id(line.row): (line.row, line.factor.supplied) for line in lines if line.factor.supplied
    }
    for row, supplied in uses.values():
        yield from _find_doubts(study, row, supplied)
    for row, supplied in uses.values():
        yield from _check_form(row, supplied)


def _find_doubts(study: Study, row: Row, supplied: Supplied) -> Iterator[Finding]:
    def doubt(level: Level, key: str, **values: object) -> Finding:
        return words.finding(
            _RULE, level, f"supplier.{key}", row.at, product=supplied.product, **values
        )

    for key in supplied.doubts:
        level: Level = "note" if key in _DOUBTS_TO_NOTE else "warning"
        yield doubt(level, key)
    # A start of validity after the period is no fault: a year's footprint comes after the year.
    until = supplied.valid_until
    if until:
        period = study.settings.period
        last_day = str(until - _DAY)
        if period is None:
            yield doubt("note", "no_period", day=last_day)
        elif until <= period.start:
            yield doubt("warning", "expired", day=last_day)
        # Many write the last day as its first second, so an end on that day passes.
        elif until < period.end:
            yield doubt("warning", "expires", day=last_day)
    gwp = study.settings.gwp
    others = [name for name in supplied.gwp_sets if name_key(name) != name_key(gwp)]
    if others:
        yield doubt("warning", "other_gwp", theirs=others, own=gwp)
    if supplied.exempted_share:
        level = "warning" if supplied.exempted_share > _MOST_EXEMPTED else "note"
        yield doubt(level, "exempted", share=percent(supplied.exempted_share, 3))


def _check_form(row: Row, supplied: Supplied) -> Iterator[Finding]:
    """These findings stand at the study's row, and name the cell of the supplier's form."""
    for remark in supplied.remarks:
        message = words("asking.about_cell", place=remark.at, message=remark.message)
        yield attrs.evolve(remark, message=message, at=row.at)
    name = str(getattr(row, "name", supplied.product))
    shorter, longer = sorted((name_key(name), name_key(supplied.product)), key=len)
    if supplied.is_asked_for and shorter not in longer:
        yield words.finding(
            _RULE, "note", "asking.other_product", row.at, product=supplied.product, name=name
        )
    if supplied.matches:
        yield _report_matches(row, [dict(cells) for cells in supplied.matches])


def _report_matches(row: Row, matches: list[dict[str, str | float | bool]]) -> Finding:
    """The factors that cfp chose for the supplier's own materials, each as a row of factors."""
    pairs = []
    for match in matches:
        # Such a row is named "product / material", and its source begins with the entry's name.
        _, _, material = str(match["name"]).partition(" / ")
        entry, *_ = re.split(": |：", str(match["source"]))
        pairs.append(f"{material} → {entry}")
    if getattr(row, "proposal", None) == "confirmed":
        return words.finding(_RULE, "note", "asking.confirmed_matches", row.at, pairs=pairs)
    return words.finding(
        _RULE, "warning", "asking.matched", row.at, pairs=pairs, row=matches[0]["name"]
    )
