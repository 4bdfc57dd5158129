"""The items of Regulation 2025/2547, annex IV, that the report and its summary both have."""

import math
from collections.abc import Iterator

from cfp.sector import Block, Facts, Paragraph, Phrase, ToComplete, Value, name_key, percent
from cfp_cbam.codes import UNWROUGHT_ALUMINIUM, codes_under, goods, is_aluminium, spaced
from cfp_cbam.documents.common_blocks import (
    grid,
    intensity,
    listed,
    other_readings,
    whole,
    with_detail,
)
from cfp_cbam.documents.english import English
from cfp_cbam.installation import Installation
from cfp_cbam.inventory.factors import proof_in
from cfp_cbam.inventory.metal import PRIMARY
from cfp_cbam.inventory.running_totals import Basis, Lot, Source, tonnes_of
from cfp_cbam.legal_figures import Figure
from cfp_cbam.output_roles import Role
from cfp_cbam.processes import code_of
from cfp_cbam.product_result import Answer
from cfp_cbam.results import GoodResult
from cfp_cbam.texts import words


def stated(value: str | None, column: str) -> Value:
    return value or ToComplete(words(f"items.{column}"), column)


def identity(answer: Answer) -> Facts:
    """Item 1."""
    settings = answer.plant.settings
    address = settings.address_en or settings.address
    cells = {
        "producer": settings.producer_en or settings.producer,
        "operator_id": settings.operator_id,
        "operator_address": settings.operator_address or address,
        "installation": settings.installation,
        "installation_id": settings.installation_id,
        "locode": settings.locode,
        "address": address,
        "country": answer.plant.country,
        "coordinates": settings.coordinates,
        "period": str(settings.period),
    }
    return Facts(
        tuple((words(f"items.{name}"), stated(cell, name)) for name, cell in cells.items())
    )


def route_of(plant: Installation, code: str) -> Phrase:
    if not code.startswith(UNWROUGHT_ALUMINIUM):
        return words("items.aluminium_products" if is_aluminium(code) else "items.steel_products")
    route = plant.routes[name_key(plant.goods[code][0].process)]
    is_primary = route.letter(plant.settings.unwrought_route) == PRIMARY
    return words("items.primary" if is_primary else "items.secondary")


def routes(answer: Answer, english: English) -> Block:
    """Item 2: the CBAM processes, their routes and their goods."""
    rows = [
        (
            english(made[0].process),
            route_of(answer.plant, code),
            spaced(code),
            goods()[code].description,
        )
        for code, made in answer.plant.goods.items()
    ]
    return grid("routes", "process route code description", rows)


def good_figures(answer: Answer, english: English) -> list[Block]:
    """Item 15, and the free allocation with its benchmarks and method."""
    plant = answer.plant
    rows = [
        (
            spaced(code),
            listed(english(product.product) for product in good.products),
            intensity(good.actual.see),
            percent(good.default_share, 4),
            intensity(good.actual.sefa),
        )
        for code, good in answer.goods.items()
    ]
    benchmarks = [
        (spaced(code), *cells) for code, good in answer.goods.items() for cells in _benchmarks(good)
    ]
    method = words(
        "items.sefa_method",
        year=plant.year,
        factor=f"{plant.law.yearly('cbam_factor', plant.year):g}",
        cscf=f"{plant.law.yearly('cscf', plant.year):g}",
    )
    return [
        grid("goods", "code product #see #default_share #sefa", rows),
        Paragraph(words("items.direct_only")),
        Paragraph(method),
        grid("benchmarks", "code applied_to benchmark route #per_tonne", dict.fromkeys(benchmarks)),
        *other_readings(answer, with_cost=False),
    ]


def _benchmarks(good: GoodResult) -> Iterator[tuple[Value, ...]]:
    def cells(figure: Figure) -> tuple[Value, ...]:
        return figure.source, figure.route or "—", f"{figure.value:.3f}"

    for step in good.allowances:
        yield words("items.own_step", code=spaced(step.code)), *cells(step.benchmark)
    for lot in good.lots:
        bought = words("items.bought", code=spaced(lot.code), origin=lot.origin)
        if lot.benchmark is not None:
            yield bought, *cells(lot.benchmark)
        else:
            yield bought, words(f"items.sefa_{lot.basis}"), "—", intensity(lot.sefa)


def direct_emissions(answer: Answer, english: English) -> list[Block]:
    """Item 7: of the installation, and of each process."""
    plant = answer.plant
    rows = [
        (english(made[0].process), whole(plant.released(key)))
        for key, made in plant.processes.items()
    ]
    total = (words("items.installation_total"), whole(plant.released()))
    blocks = [grid("direct", "process #emissions", rows, total=total)]
    if outside := math.fsum(map(tonnes_of, plant.unattributed)):
        blocks.append(Paragraph(words("items.total_outside", tonnes=whole(outside)), "small"))
    if plant.unmeasured:
        processes = listed(english(row.process) for row in plant.unmeasured)
        blocks.append(Paragraph(words("items.total_lacks", processes=processes), "small"))
    return blocks


def occurrences(answer: Answer) -> Facts:
    plant = answer.plant
    has_heat = any(plant.role(output) is Role.HEAT for output in plant.outputs) or any(
        line.measurement == Source.HEAT_IN for line in plant.lines
    )
    return Facts(
        (
            (words("items.heat"), words("items.yes" if has_heat else "items.no")),
            (
                words("items.zero_rated"),
                words("items.yes" if any(one.proof for one in plant.burnt) else "items.no"),
            ),
            (words("items.waste_gases"), words("items.none_entered")),
            (words("items.capture"), words("items.none_deducted")),
        )
    )


def precursors(answer: Answer) -> list[Block]:
    """Items 22 to 25 and 28. They say nothing of how much was bought."""
    lots = list(answer.plant.lots.values())
    defaulted = [
        (spaced(lot.code), _name(lot), lot.origin, str(lot.year), _default(answer, lot))
        for lot in lots
        if lot.basis is Basis.DEFAULT
    ]
    actual = [
        (spaced(lot.code), _name(lot), lot.origin, _year(lot), intensity(lot.see), _report(lot))
        for lot in lots
        if lot.basis is not Basis.DEFAULT
    ]
    suppliers = [
        (
            spaced(lot.code),
            _supplier(lot, "supplier"),
            _supplier(lot, "installation"),
            str(lot.year),
        )
        for lot in lots
    ]
    return [
        grid("defaulted", "code name origin year #default", dict.fromkeys(defaulted)),
        grid("actual", "code name origin year #see evidence", dict.fromkeys(actual)),
        grid("averaged", "code #see over", _averages(answer)),
        grid("suppliers", "code operator installation year", dict.fromkeys(suppliers)),
    ]


def _name(lot: Lot) -> Phrase:
    """The tariff's words, without its list of exclusions."""
    if lot.code not in goods():
        return lot.row.name_en or lot.row.name
    return goods()[codes_under(lot.code)[0]].description.en.partition(" (excl")[0]


def _default(answer: Answer, lot: Lot) -> str:
    assert lot.default is not None
    markup = answer.plant.law.yearly("markup", lot.year)
    return f"{lot.default.value:.3f} × {1 + markup:g} = {intensity(lot.see)}"


def _year(lot: Lot) -> Phrase:
    return words("items.proved" if lot.row.production_year else "items.presumed", year=lot.year)


def _report(lot: Lot) -> Phrase:
    return (lot.basis is Basis.VERIFIED and lot.row.verification) or words("items.sefa_exempt")


def _supplier(lot: Lot, column: str) -> Value:
    cell: str | None = getattr(lot.row, column)
    if lot.basis is Basis.VERIFIED and cell is None:
        return ToComplete(words(f"items.of_supplier_{column}"), column)
    return cell or words("items.not_known")


def _averages(answer: Answer) -> Iterator[tuple[Value, ...]]:
    plant = answer.plant
    uses = [(lot.code, lot.row, lot.tonnes, lot.see) for lot in plant.lots.values()]
    for row, source in plant.own_precursors:
        code = code_of(source)
        if code and name_key(row.process) != name_key(source.process):
            uses.append((code, row, row.amount_in("t") or 0.0, answer.goods[code].actual.see))
    pools: dict[tuple[str, Phrase], list[tuple[float, float]]] = {}
    for code, row, tonnes, see in uses:
        over: Phrase = words("items.all_sources")
        if evidence := proof_in(row.dedicated):
            over = with_detail(words("items.subset"), evidence)
        elif code in map(code_of, plant.processes[name_key(row.process)]):
            over = words("items.remelted")
        pools.setdefault((code, str(over)), []).append((tonnes, see))
    for (code, over), pool in pools.items():
        if mass := math.fsum(tonnes for tonnes, _ in pool):
            yield spaced(code), intensity(math.fsum(t * see for t, see in pool) / mass), over
