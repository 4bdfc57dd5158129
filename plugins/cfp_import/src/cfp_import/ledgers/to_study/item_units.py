"""Each item's unit in the study: without a year or an amount of product, and never a pack."""

from cfp.extension import parse_quantity
from cfp.sector import StudyError
from cfp_import.ledgers.interpreter.tallies import Tally, TargetTable
from cfp_import.ledgers.recipes.choices import Topic
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.recipe import FlowKind
from cfp_import.ledgers.text.dates import Span
from cfp_import.ledgers.text.units import (
    as_quantity,
    is_pack,
    is_per_time,
    pack_size,
    split_rate,
    unit_of,
    without_year,
)
from cfp_import.translations import words


def decide_unit(tally: Tally, period: Span, decisions: Decisions) -> None:
    """Bring a tally into a unit that the study knows, or ask for one."""
    unit = without_year(tally.unit)
    if unit != tally.unit and period.days not in (365, 366):
        decisions.doubt("yearly", tally.source.table.at, period=str(period))
    tally.unit, per = split_rate(unit)
    if per and tally.target is not TargetTable.OUTPUTS:
        tally.per = per
        tally.lacks_basis = False

    subject = tally.name
    if tally.unit:
        subject += f" ({tally.unit})"
    size = _size_of_unit(tally, subject, decisions)
    if not size:
        return
    try:
        quantity = parse_quantity(as_quantity(size))
    except StudyError as error:
        raise words.refusal("mapping.not_a_size", subject=subject, value=size) from error
    if tally.unit:
        tally.notes.append(words("rows.converted", unit=tally.unit, size=size))
    tally.scale(quantity.value)
    tally.unit = quantity.unit.text


def _size_of_unit(tally: Tally, subject: str, decisions: Decisions) -> str:
    """Such as `25 kg`. Blank where the unit stays as it is."""
    if is_pack(tally.unit) and tally.target is not TargetTable.OUTPUTS:
        size = pack_size(f"{tally.line.spec} {tally.name}", tally.unit)
        if size:
            # One item may come in packs of several sizes, so each has its own subject.
            reason = words("reasons.spec")
            return decisions.decide(Topic.UNIT, "", f"{subject} {size}", size, reason)
    if not tally.unit and tally.is_read and tally.kind is FlowKind.ELECTRICITY:
        size = decisions.decide(Topic.UNIT, "", subject, "kWh", words("reasons.register"))
        if size == "kWh":
            tally.notes.append(words("notices.register"))
            tally.source.assume("register", decisions)
        return size

    is_known = unit_of(tally.unit) and not is_per_time(tally.unit)
    if tally.is_blank or (is_known and not decisions.given(Topic.UNIT, "", subject)):
        return ""
    key = "asking.unit" if tally.unit else "asking.no_unit"
    problem = words.problem(key, tally.at, name=tally.name, unit=tally.unit)
    size = decisions.ask(Topic.UNIT, "", subject, problem)
    if not size:
        tally.lacks_unit = True
        tally.notes.append(problem.message)
    return size
