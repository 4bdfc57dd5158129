"""Each item's name in the study, so that one item has one name and two products have two."""

import collections
from collections.abc import Sequence

from cfp.sector import name_key
from cfp_import.ledgers.interpreter.tallies import SourceTable, Tally, TargetTable, counted_in
from cfp_import.ledgers.recipes.choices import Topic
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.roles import ColumnRole
from cfp_import.ledgers.text.units import is_rate
from cfp_import.translations import words


def unify_names(sources: Sequence[SourceTable], decisions: Decisions) -> None:
    """Rename the tallies by their codes and by the user's mapping."""
    tallies = counted_in(sources)
    _shorten_names(tallies, decisions)
    _tell_specifications_apart([tally for tally in tallies if tally.target is TargetTable.OUTPUTS])


def _shorten_names(tallies: Sequence[Tally], decisions: Decisions) -> None:
    """One code is one item where one of its names is only a longer form of the other."""
    shortest_of_all: dict[str, str] = {}
    shortest_in_records: dict[str, str] = {}
    for tally in sorted(tallies, key=lambda tally: len(tally.name)):
        code = tally.line.code
        shortest = shortest_of_all.setdefault(code, tally.name)
        if not _is_line_of_bill(tally):
            in_records = shortest_in_records.setdefault(code, tally.name)
            if tally.target is TargetTable.FLOWS:
                # A bill takes the ledger's name for a material, and never gives it its own.
                shortest = in_records
        guess = ""
        if code and name_key(shortest) != tally.key and name_key(shortest) in tally.key:
            guess = shortest
        if guess or decisions.given(Topic.NAME, "", tally.name):
            reason = words("reasons.code", code=code)
            tally.name = decisions.decide(Topic.NAME, "", tally.name, guess, reason)


def _is_line_of_bill(tally: Tally) -> bool:
    is_per_product = tally.side is ColumnRole.RATE or is_rate(tally.unit)
    return tally.source.recipe.is_bill or (is_per_product and bool(tally.product))


def _tell_specifications_apart(outputs: Sequence[Tally]) -> None:
    specs = collections.defaultdict(set)
    for output in outputs:
        specs[output.key].add(output.line.spec)
    for output in outputs:
        if len(specs[output.key]) > 1:
            output.name = f"{output.name} {output.line.spec}".strip()
