"""Each item's kind in the study: a kind of flow, a product, or nothing that counts."""

from collections.abc import Sequence
from typing import NamedTuple

from cfp.sector import Library, plain_name
from cfp_import.ledgers.interpreter.tallies import Fate, OwnSupply, Tally, TargetTable
from cfp_import.ledgers.recipes.choices import Topic
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.options import LEAVE_OUT, OUTPUT
from cfp_import.ledgers.recipes.recipe import FlowKind, ItemCategory, Signs, TableContents
from cfp_import.ledgers.recipes.roles import ColumnRole
from cfp_import.ledgers.text.names import (
    CARRIERS,
    category_of,
    is_gas,
    is_pollutant,
    kind_by_name,
    meter_of,
)
from cfp_import.ledgers.text.units import is_pack, is_unit_like
from cfp_import.ledgers.text.vocabulary import mentions
from cfp_import.translations import words

_BY_HOLDS = {
    TableContents.WASTES: ItemCategory.WASTE,
    TableContents.EMISSIONS: ItemCategory.EMISSION,
}
_KINDS = (
    ItemCategory.MATERIAL,
    ItemCategory.FUEL,
    ItemCategory.ELECTRICITY,
    ItemCategory.HEAT,
    ItemCategory.WATER,
    ItemCategory.WASTE,
)
"""The categories that are kinds of flow, and are spelt as those."""
_OWN_SUPPLY = {OwnSupply.POWER: "asking.own_power", OwnSupply.HEAT: "asking.own_heat"}
_SAMPLED_TALLIES = 50


class _KindGuess(NamedTuple):
    value: str
    """As a mapping spells it. Blank where the user has to be asked."""
    words_key: str
    """Of the reason for the value, or else of the question."""

    @classmethod
    def ask(cls, question: str) -> "_KindGuess":
        return cls("", question)


def decide_kind(tally: Tally, library: Library, decisions: Decisions) -> None:
    """Give a tally its target and its kind, or leave it out. The kind is None while it is open."""
    if tally.target is TargetTable.TRANSPORT:
        return
    if tally.target is TargetTable.OUTPUTS:
        value = _decide_output(tally, decisions)
    else:
        value = _decide_flow(tally, library, decisions)
    if value == FlowKind.MATERIAL and mentions("names.carbonate", tally.name):
        decisions.notice("carbonate", name=tally.name)
    if value == LEAVE_OUT:
        tally.is_declined_output = tally.target is TargetTable.OUTPUTS
        tally.left_out = Fate.BY_MAPPING
        if is_pollutant(tally.name):
            tally.left_out = Fate.POLLUTANT
        elif is_made_here(tally):
            tally.left_out = Fate.INTERMEDIATE
            decisions.notice("intermediate", name=tally.name)
    elif value == OUTPUT:
        tally.target = TargetTable.OUTPUTS
    else:
        tally.target = TargetTable.FLOWS
        tally.kind = FlowKind(value) if value else None


def is_made_here(tally: Tally) -> bool:
    """Whether its category says that it is semi-finished, and not that it is bought so."""
    text = tally.line.category or tally.line.warehouse
    return mentions("categories.made_here", text) and not mentions("categories.bought", text)


def _is_scrap(name: str) -> bool:
    return mentions("names.residue", name) or category_of(name) is ItemCategory.WASTE


def _decide_output(tally: Tally, decisions: Decisions) -> str:
    is_step = is_made_here(tally) or mentions("names.intermediate", tally.line.category)
    if _is_scrap(tally.name) or (tally.line.sort is ItemCategory.UNCLEAR and not is_step):
        problem = words.problem("asking.output", tally.at, name=tally.name)
        return decisions.ask(Topic.OUTPUT, "", tally.name, problem, blocking=True)
    if not tally.name:
        return OUTPUT
    return decisions.decide(Topic.OUTPUT, "", tally.name, OUTPUT, words("reasons.table"))


def _decide_flow(tally: Tally, library: Library, decisions: Decisions) -> str:
    category = tally.line.sort or _BY_HOLDS.get(tally.source.holds)
    subject = tally.name
    if category in _BY_HOLDS.values():
        # Waste paper may be both bought and thrown away.
        subject += f" ({category})"
    guess = _guess_kind(tally, category, library)
    if guess.value:
        return decisions.decide(Topic.KIND, "", subject, guess.value, words(guess.words_key))
    problem = words.problem(guess.words_key, tally.at, name=tally.name)
    value = decisions.ask(Topic.KIND, "", subject, problem, offered=_kinds_to_offer(tally))
    if not value:
        tally.notes.append(problem.message)
    return value


def _kinds_to_offer(tally: Tally) -> Sequence[str]:
    """Empty where any kind may be the answer."""
    if not tally.own_supply:
        return ()
    kind = FlowKind.ELECTRICITY if tally.own_supply is OwnSupply.POWER else FlowKind.HEAT
    if _is_counted_elsewhere(tally, kind):
        return (LEAVE_OUT,)
    return (kind, LEAVE_OUT)


def _is_counted_elsewhere(tally: Tally, kind: FlowKind) -> bool:
    """What is passed on came through another meter, and own steam came from the fuel."""
    if mentions("names.never_bought", tally.name):
        return True
    supplies = (other.name for other in tally.source.counted if other.is_metered)
    has_supply = any(meter_of(name).kind is kind for name in supplies)
    return has_supply and mentions("names.relayed", tally.name)


def _guess_kind(tally: Tally, category: ItemCategory | None, library: Library) -> _KindGuess:
    """`category` is what the item's line or its table says of it."""
    name = plain_name(tally.name)
    if tally.own_supply:
        return _KindGuess.ask(_OWN_SUPPLY[tally.own_supply])
    if is_made_here(tally):
        return _KindGuess(LEAVE_OUT, "reasons.intermediate")
    if is_pollutant(name) and _is_emitted(tally, category):
        return _KindGuess(LEAVE_OUT, "reasons.pollutant")
    if category is ItemCategory.EMISSION:
        return _guess_emission(name)

    by_name = kind_by_name(name, library)
    is_in_pieces = is_unit_like(tally.unit, "pcs") and not is_pack(tally.unit)
    if by_name is FlowKind.UNCLEAR and is_in_pieces and not mentions("names.residue", name):
        # 柴油滤芯 is no fuel.
        by_name = None
    if by_name in CARRIERS and category is not ItemCategory.WASTE:
        return _KindGuess(by_name, "reasons.word")
    # A store of materials may hold coal too.
    may_be_other = (
        category is ItemCategory.MATERIAL
        and by_name is FlowKind.UNCLEAR
        and not mentions("names.waste", name)
    )
    if category in _KINDS and not may_be_other:
        return _KindGuess(str(category), "reasons.table")

    is_fed = category is ItemCategory.INPUT or tally.side is ColumnRole.RATE
    if is_fed and mentions("names.recycled_feed", name):
        return _KindGuess(FlowKind.MATERIAL, "reasons.table")
    if by_name or _may_be_energy(tally, category) or not (is_fed or _is_input(tally)):
        return _KindGuess.ask("asking.kind")
    return _KindGuess(FlowKind.MATERIAL, "reasons.table")


def _is_emitted(pollutant: Tally, category: ItemCategory | None) -> bool:
    """甲苯 may as well be bought."""
    if category is ItemCategory.EMISSION:
        return True
    if category in (ItemCategory.MATERIAL, ItemCategory.INPUT):
        return False
    return pollutant.source.holds is TableContents.MIXED and not mentions(
        "names.also_goods", pollutant.name
    )


def _guess_emission(name: str) -> _KindGuess:
    if is_gas(name):
        return _KindGuess(FlowKind.EMISSION, "reasons.table")
    if _is_scrap(name):
        return _KindGuess(FlowKind.WASTE, "reasons.word")
    return _KindGuess.ask("asking.emission")


def _may_be_energy(tally: Tally, category: ItemCategory | None) -> bool:
    if tally.is_metered or is_unit_like(tally.unit, "MJ"):
        return True
    if category in (ItemCategory.ENERGY, ItemCategory.UNCLEAR):
        return True
    neighbours = tally.source.tallies[:_SAMPLED_TALLIES]
    return tally.side is ColumnRole.ITEM and any(other.is_metered for other in neighbours)


def _is_input(tally: Tally) -> bool:
    """Whether anything says that it went into the plant, and did not come out of it."""
    source = tally.source
    if (
        source.holds in (TableContents.CONSUMPTION, TableContents.PURCHASES)
        or source.recipe.signs is Signs.NEGATIVE
    ):
        return True
    if tally.side in (ColumnRole.USED, ColumnRole.ISSUED) or tally.indicator:
        return True
    if plain_name(tally.name) != tally.name:
        return True
    # In a record of output and use, the outputs say that they are, and the rest was used.
    has_output = any(
        other.side is ColumnRole.PRODUCED for other in source.tallies[:_SAMPLED_TALLIES]
    )
    return has_output and mentions("titles.consumption", source.table.description)
