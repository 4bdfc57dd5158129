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
from cfp.model.period import Period
from cfp.model.study import Study
from cfp.model.supplier_statement import Supplied
from cfp.units.spellings import is_of_another_thing, label_of

_NOTES = ("beyond_gate", "uptake")
_MOST_EXEMPTED = 0.05
"""cfp's own default for all cut-offs together."""
_DAY = datetime.timedelta(days=1)


def supplier_findings(study: Study, lines: Sequence[Line]) -> list[Finding]:
    """For each row that uses a supplier's file or figure. A product that no row uses gets none."""
    factors: list[Factor] = distinct(lines, "factor")
    units = {per.text for factor in factors if (per := factor.quantity.unit.per)}
    return [
        *(_of_files(study, lines) if having(factors, "supplied") else ()),
        *(_of_units(lines) if any(map(label_of, units)) else ()),
    ]


def _of_units(lines: Sequence[Line]) -> Iterator[Finding]:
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


def _of_files(study: Study, lines: Sequence[Line]) -> list[Finding]:
    used = {id(line.row): (line.row, s) for line in lines if (s := line.factor.supplied)}
    doubts = [
        words.finding(
            "factor.supplier", level, f"supplier.{key}", row.at, product=supplied.product, **values
        )
        for row, supplied in used.values()
        for level, key, values in _doubts(study, supplied)
    ]
    return [*doubts, *(finding for pair in used.values() for finding in _of_form(*pair))]


def _of_form(row: Row, supplied: Supplied) -> Iterator[Finding]:
    """They stand at the study's row, and name the cell of the supplier's form."""
    for remark in supplied.remarks:
        message = words("asking.about_cell", place=remark.at, message=remark.message)
        yield attrs.evolve(remark, message=message, at=row.at)
    name = str(getattr(row, "name", supplied.product))
    shorter, longer = sorted((name_key(name), name_key(supplied.product)), key=len)
    if supplied.is_asked_for and shorter not in longer:
        values = {"product": supplied.product, "name": name}
        yield words.finding("factor.supplier", "note", "asking.other_product", row.at, **values)
    if supplied.matches:
        yield _on_matches(row, [dict(cells) for cells in supplied.matches])


def _on_matches(row: Row, matches: list[dict[str, str | float | bool]]) -> Finding:
    # Such a row is named "product / material", and its source begins with the entry's name.
    pairs = [
        f"{str(match['name']).partition(' / ')[2]} → {re.split(': |：', str(match['source']))[0]}"
        for match in matches
    ]
    if getattr(row, "proposal", None) == "confirmed":
        key = "asking.confirmed_matches"
        return words.finding("factor.supplier", "note", key, row.at, pairs=pairs)
    values = {"pairs": pairs, "row": matches[0]["name"]}
    return words.finding("factor.supplier", "warning", "asking.matched", row.at, **values)


def _doubts(study: Study, supplied: Supplied) -> Iterator[tuple[Level, str, dict[str, object]]]:
    for key in supplied.doubts:
        yield "note" if key in _NOTES else "warning", key, {}
    if supplied.valid_until and (lapse := _lapse(study.settings.period, supplied.valid_until)):
        yield *lapse, {"day": str(supplied.valid_until - _DAY)}
    own = name_key(study.settings.gwp)
    if others := [name for name in supplied.gwp_sets if name_key(name) != own]:
        yield "warning", "other_gwp", {"theirs": others, "own": study.settings.gwp}
    if supplied.exempted_share:
        level: Level = "warning" if supplied.exempted_share > _MOST_EXEMPTED else "note"
        yield level, "exempted", {"share": percent(supplied.exempted_share, 3)}


def _lapse(period: Period | None, until: datetime.date) -> tuple[Level, str] | None:
    """A start of validity after the period is no fault: a year's footprint comes after the year."""
    if period is None:
        return "note", "no_period"
    if until <= period.start:
        return "warning", "expired"
    # Many write the last day as its first second.
    return ("warning", "expires") if until < period.end else None
