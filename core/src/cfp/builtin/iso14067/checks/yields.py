"""How far a process's products may rightly weigh more or less than its materials."""

from collections.abc import Iterator, Mapping

from cfp.base.problems import Finding
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.base.vocabulary import cached_by_name, vocabulary
from cfp.builtin.iso14067.checks.intake import Amount, Intake, kg_of, known_sum, largest_of
from cfp.builtin.iso14067.checks.norms import SLIPS, slip_words
from cfp.builtin.iso14067.checks.row_types import GAS, PRECIOUS, WATER
from cfp.builtin.iso14067.checks.usual_sizes import material_kind, minor_role, product_kind

_LEAN = vocabulary.term("processes.lean_feed")
_WET_FEED = vocabulary.term("processes.wet_feed")
_WON = vocabulary.term("processes.mined_or_grown")
_DRIED = vocabulary.term("processes.dried")
_WET = vocabulary.term("goods.wet")
_ARTICLE = vocabulary.term("goods.article")
_SHAPING = vocabulary.term("processes.shaping")
_DRYING = vocabulary.term("processes.drying")
_DYEING = vocabulary.term("processes.dyeing")
_GLASS_PACKAGING = vocabulary.term("goods.glass_packaging")
_SPENT = vocabulary.term("processes.spent")
_find_packaging = cached_by_name(vocabulary.term("goods.packaging").find)
_find_sown = cached_by_name(vocabulary.term("processes.sown").find)
_FEED_GAS = vocabulary.term("processes.feed_gas")
_WITH_AIR = vocabulary.term("processes.made_with_air")
_MOST_FROM_AIR = 6.0
"""Sulfur gives 3.1 times its mass of acid, ammonia 3.7, and hydrogen 5.7 of ammonia."""
_LEANEST = 500.0
"""Beyond it, kg for t is the likelier cause, unless the product is precious."""
_WETTEST = 40.0
"""Fruit, roots, hides and logs are at least a twentieth solids, of which half may be spoil."""
_LEAST_WON = 20.0
"""A mine or a farm buys next to nothing of its product's mass."""
_LEAST_YIELD = 0.03
"""A part that is milled from a solid block still keeps a twentieth of it."""
DAMP = 0.1
"""The most water in dry goods, such as paper or a pressed tile."""
_LEFT_AFTER_DRYING = 0.2
"""Dried noodles keep 14 % of water, and set gypsum binds nearly a fifth."""
_METALS = ("steel", "stainless", "aluminium", "copper", "zinc_lead", "ferroalloy")
_SOLIDS = (*_METALS, "plastics", "glass", "paper", "panel")
_DRY = (*_SOLIDS, "wood", "fibre", "cloth")
_VOLATILE = (
    "mineral",
    "filler",
    "wood",
    "logs",
    "coating",
    "crop",
    "salt_acid",
    "alkali",
    "petrochemical",
)
_MIXED_WITH_WATER = ("cement", "crop", "milk", "salt_acid", "alkali")
_MOST_BESIDE = 1.0
_SEVERAL = 3
_FILLED_ARTICLE = 0.3
"""The most water in what is built mainly of solids, and then perhaps filled or soaked."""
_OFFCUTS = 0.03
"""So much listed waste for each kg of product shows that the plant lists its offcuts."""
_MOSTLY = 0.6
_LOSS_OF_SOLIDS = 1.4
"""What is left for stocks, tools, and the lesser wastes that nobody weighs."""
_NEARLY_ALL = 0.9
_ROUNDING = 1.001
_MOST_READ = 20


def loss_allowed(intake: Intake) -> float:
    """The most that its materials can weigh for each kg of its products and waste, by names."""
    taken = intake.total("material", "carbonate")

    def is_enough(limit: float) -> bool:
        """Whether its only product passes already, so that no more names need be read."""
        return len(intake.outputs) == 1 and taken <= (intake.made or 0.0) * limit

    if is_enough(_LOSS_OF_SOLIDS):
        return _LOSS_OF_SOLIDS  # No limit is closer.
    of_kind = max(product_kind(output.product).loss for output in intake.outputs[:_MOST_READ])
    limit = min(of_kind, _loss_from_solids(intake) or of_kind)
    if is_enough(limit):
        return limit
    return limit + _beside_the_product(intake)


def _beside_the_product(intake: Intake) -> float:
    """A dye bath's salts, or jars around a product that is weighed net, for each kg of it."""
    if _DYEING.find(intake.process):
        return _MOST_BESIDE
    rows = intake.of("material")[:_MOST_READ]
    jars = known_sum(amount for amount in rows if _is_glass_packaging(amount.row.name))
    if not intake.made:
        return 0.0
    return min(jars / intake.made, _MOST_BESIDE)


@cached_by_name
def _is_glass_packaging(name: str) -> bool:
    return bool(_GLASS_PACKAGING.find(name))


def _loss_from_solids(intake: Intake) -> float | None:
    """Metal, plastic and board do not evaporate: with offcuts listed, little is unexplained."""
    made = intake.made
    waste = known_sum(intake.solid_waste)
    if not made or waste < made * _OFFCUTS or "carbonate" in intake.kinds:
        return None
    kinds = [(material_kind(row.name), kg or 0.0) for row, kg, _ in intake.of("material")]
    solids = sum(kg for kind, kg in kinds if kind in _SOLIDS)
    volatile = sum(kg for kind, kg in kinds if kind in _VOLATILE)
    if solids < made * _MOSTLY:
        return None
    return _LOSS_OF_SOLIDS + volatile / (made + waste)


def water_share(intake: Intake) -> float:
    """The most of its products' mass that can be the plant's water."""
    products = [output.product for output in intake.outputs[:_MOST_READ]]
    kinds = [product_kind(product) for product in products]
    if all(kind.is_named for kind in kinds):
        return max(kind.wet for kind in kinds)
    if any(WATER.find(product) or _WET.find(product) for product in products):
        return 1.0
    if _SHAPING.find(intake.process):
        return DAMP
    if _DRYING.find(intake.process):
        return _LEFT_AFTER_DRYING
    # Rows are counted and not weighed, since a weight may be the slip.
    rows = [amount for amount in intake.of("material")[:_MOST_READ] if not is_minor(amount)]
    materials = [material_kind(amount.row.name) for amount in rows]
    works_metal = set(materials) & set(_METALS) and not set(materials) & set(_MIXED_WITH_WATER)
    if works_metal and all(kind.key == "ordinary" for kind in kinds):
        return DAMP
    solids = sum(kind in _DRY for kind in materials)
    is_of_solids = solids >= _SEVERAL and solids > len(materials) / 2
    if is_of_solids or all(_ARTICLE.find(product) for product in products):
        return _FILLED_ARTICLE
    return 1.0


def is_minor(amount: Amount) -> bool:
    """Whether its name is that of packaging or an additive, which no product is mainly made of."""
    return is_packaging(amount) or (amount.source is None and bool(minor_role(amount.row.name)))


def is_packaging(amount: Amount) -> bool:
    """Whether it is bought, and its name is that of packaging."""
    return amount.source is None and bool(_find_packaging(amount.row.name))


def kg_kept_apart(intake: Intake) -> float:
    """The kg of sand and clay in a process that casts or forges: moulds, fluxes and grit."""
    outputs = intake.outputs[:_MOST_READ]
    if any(product_kind(output.product).key != "hot_metal" for output in outputs):
        return 0.0
    rows = intake.of("material")
    minerals = [amount for amount in rows if material_kind(amount.row.name) == "mineral"]
    return known_sum(amount for amount in minerals if not _LEAN.find(amount.row.name))


def stays_in_product(amount: Amount) -> bool:
    """Whether nothing in its name says that it may leave as gas, in water, as spoil or as jars."""
    name = amount.row.name
    if material_kind(name) in _VOLATILE:
        return False
    return not any(term.find(name) for term in (_SPENT, _LEAN, GAS, WATER, _GLASS_PACKAGING))


def find_short_own_product(intake: Intake, own_use: Mapping[str, float]) -> Iterator[Finding]:
    """Water can make up for a material that a slip has shrunk, but its maker's output tells."""
    if (intake.made or 0.0) <= intake.total("material") / _NEARLY_ALL:
        return
    for amount in intake.of("material"):
        source = amount.source
        if source is None:
            continue
        row = amount.row
        used = own_use.get(source.product, 0.0)
        for slip in SLIPS:
            if used * slip > source.amount * _ROUNDING:
                break  # The slips that follow are larger still.
            if used and used * slip >= source.amount * _NEARLY_ALL:
                yield words.finding(
                    "balance.mass",
                    "warning",
                    "bounds.short",
                    row.at,
                    name=row.name,
                    used=used,
                    made=source.amount,
                    unit=source.unit.text,
                    slip=slip_words(1 / slip),
                )


def find_low_yield(intake: Intake) -> Iterator[Finding]:
    """Waste can close a balance from which nearly all of the output is missing."""
    made = intake.made
    taken = intake.total("material")
    if not made or made >= taken * _LEAST_YIELD or has_no_balance(intake):
        return
    output = max(intake.outputs, key=lambda output: kg_of(output) or 0.0)
    times = next((slip for slip in SLIPS if made * slip >= taken * _LEAST_YIELD), 1)
    slip: Phrase = ""
    if made * times <= taken:
        slip = slip_words(1 / times)
    yield words.finding(
        "balance.mass",
        "warning",
        "bounds.little_made",
        output.at,
        process=intake.process,
        product=output.product,
        taken=taken / 1000,
        made=made / 1000,
        slip=slip,
    )


def has_no_balance(intake: Intake) -> bool:
    """Whether names suggest that it mines, grows, extracts or draws on air, as its masses do."""
    main_material = ""
    if intake.total("material"):
        main_material = largest_of(intake.of("material")).row.name
    if (intake.made or 0.0) > intake.total("material"):
        return _may_gain(intake, main_material)
    return _may_lose(intake, main_material)


def _may_gain(intake: Intake, main_material: str) -> bool:
    """Whether it grows or mines its product, or makes it from air or a gas of no stated mass."""
    made = intake.made or 0.0
    taken = intake.total("material")
    product = intake.outputs[0].product
    materials = intake.of("material")
    unweighed = [amount.row.name for amount in materials if amount.value is None]
    if _find_sown(main_material) or any(map(_FEED_GAS.find, unweighed)):
        return True
    if made > taken * _LEAST_WON and _WON.find(product):
        return not any(_WON.find(amount.row.name) for amount in materials)
    return made <= taken * _MOST_FROM_AIR and bool(_WITH_AIR.find(product))


def _may_lose(intake: Intake, main_material: str) -> bool:
    """Whether it wins its product from a lean ore, a wet crop, a gas or a solution."""
    made = intake.made or 0.0
    taken = intake.total("material")
    product = intake.outputs[0].product
    if PRECIOUS.find(product):
        return not PRECIOUS.find(main_material) or bool(_LEAN.find(main_material))
    if not product_kind(product).lean:
        return False
    if _WET_FEED.find(main_material) and not WATER.find(main_material) and not _DRIED.find(product):
        return taken <= made * _WETTEST
    is_lean = any(term.find(main_material) for term in (_LEAN, GAS, WATER))
    return (is_lean or bool(_DRIED.find(product))) and taken <= made * _LEANEST
