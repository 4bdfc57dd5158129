"""The items of Regulation 2025/2547, annex IV, that the report and its summary both have."""

import math
from collections.abc import Iterator

from cfp.sector import Block, Facts, Paragraph, Phrase, ToComplete, Value, name_key, percent
from cfp_cbam.codes import UNWROUGHT_ALUMINIUM, format_code, goods, is_aluminium
from cfp_cbam.documents.common_blocks import (
    few_or_dash,
    format_intensity,
    format_tonnes,
    grid,
    other_readings,
    with_detail,
)
from cfp_cbam.documents.english import EnglishNames
from cfp_cbam.installation import Installation
from cfp_cbam.inventory.factors import proof_in
from cfp_cbam.inventory.metal import PRIMARY
from cfp_cbam.inventory.running_totals import EmissionSource, Lot, LotBasis, tonnes_of
from cfp_cbam.legal_figures import LegalFigure
from cfp_cbam.output_roles import OutputRole
from cfp_cbam.processes import code_of
from cfp_cbam.product_result import ProductResult
from cfp_cbam.results import GoodResult
from cfp_cbam.tables import CbamFlow
from cfp_cbam.texts import words


def or_to_complete(value: str | None, column: str) -> Value:
    """A cell's text, or a mark that the operator must still fill that column in."""
    return value or ToComplete(words(f"items.{column}"), column)


def identity(result: ProductResult) -> Facts:
    """Item 1: the operator and the installation."""
    settings = result.plant.settings
    address = settings.address_en or settings.address
    cells = {
        "producer": settings.producer_en or settings.producer,
        "operator_id": settings.operator_id,
        "operator_address": settings.operator_address or address,
        "installation": settings.installation,
        "installation_id": settings.installation_id,
        "locode": settings.locode,
        "address": address,
        "country": result.plant.country,
        "coordinates": settings.coordinates,
        "period": str(settings.period),
    }
    return Facts(
        tuple((words(f"items.{name}"), or_to_complete(cell, name)) for name, cell in cells.items())
    )


def route_of(plant: Installation, code: str) -> Phrase:
    """The name of a good's production route."""
    if not is_aluminium(code):
        return words("items.steel_products")
    if not code.startswith(UNWROUGHT_ALUMINIUM):
        return words("items.aluminium_products")
    route = plant.routes[name_key(plant.goods[code][0].process)]
    if route.letter(plant.settings.unwrought_route) == PRIMARY:
        return words("items.primary")
    return words("items.secondary")


def routes(result: ProductResult, english: EnglishNames) -> Block:
    """Item 2: the CBAM processes, their routes and their goods."""
    rows = [
        (
            english(made[0].process),
            route_of(result.plant, code),
            format_code(code),
            goods()[code].description,
        )
        for code, made in result.plant.goods.items()
    ]
    return grid("routes", "process route code description", rows)


def good_figures(result: ProductResult, english: EnglishNames) -> list[Block]:
    """Item 15, and the free allocation with its benchmarks and method."""
    plant = result.plant
    rows = [
        (
            format_code(code),
            few_or_dash(english(product.product) for product in good.products),
            format_intensity(good.actual.see),
            percent(good.default_share, digits=4),
            format_intensity(good.actual.sefa),
        )
        for code, good in result.goods.items()
    ]
    benchmarks = [row for good in result.goods.values() for row in _benchmark_rows(good)]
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
        *other_readings(result, with_cost=False),
    ]


def _benchmark_rows(good: GoodResult) -> Iterator[tuple[Value, ...]]:
    def cells_of(benchmark: LegalFigure) -> tuple[Value, ...]:
        return benchmark.source, benchmark.route or "—", f"{benchmark.value:.3f}"

    code = format_code(good.code)
    for step in good.allowances:
        yield code, words("items.own_step", code=format_code(step.code)), *cells_of(step.benchmark)
    for lot in good.lots:
        bought = words("items.bought", code=format_code(lot.code), origin=lot.origin)
        if lot.benchmark is not None:
            yield code, bought, *cells_of(lot.benchmark)
        else:
            yield code, bought, words(f"items.sefa_{lot.basis}"), "—", format_intensity(lot.sefa)


def direct_emissions(result: ProductResult, english: EnglishNames) -> list[Block]:
    """Item 7: the direct emissions of the installation, and of each process."""
    plant = result.plant
    rows = [
        (english(made[0].process), format_tonnes(plant.direct_emissions(key)))
        for key, made in plant.processes.items()
    ]
    total = (words("items.installation_total"), format_tonnes(plant.direct_emissions()))
    blocks = [grid("direct", "process #emissions", rows, total=total)]
    outside = math.fsum(map(tonnes_of, plant.unattributed))
    if outside:
        blocks.append(
            Paragraph(words("items.total_outside", tonnes=format_tonnes(outside)), style="small")
        )
    if plant.unmeasured:
        processes = few_or_dash(english(row.process) for row in plant.unmeasured)
        blocks.append(Paragraph(words("items.total_lacks", processes=processes), style="small"))
    return blocks


def occurrences(result: ProductResult) -> Facts:
    """Annex IV 1.2: whether heat, zero-rated fuels, waste gases or the capture of CO2 occur."""
    plant = result.plant
    makes_heat = any(plant.role(output) is OutputRole.HEAT for output in plant.outputs)
    buys_heat = any(line.measurement == EmissionSource.HEAT_IN for line in plant.lines)
    has_zero_rated_fuel = any(fuel.proof for fuel in plant.burnt)
    return Facts(
        (
            (words("items.heat"), _yes_or_no(makes_heat or buys_heat)),
            (words("items.zero_rated"), _yes_or_no(has_zero_rated_fuel)),
            (words("items.waste_gases"), words("items.none_entered")),
            (words("items.capture"), words("items.none_deducted")),
        )
    )


def _yes_or_no(is_so: bool) -> Phrase:
    return words("items.yes") if is_so else words("items.no")


def precursors(result: ProductResult) -> list[Block]:
    """Items 22 to 25 and 28. They say nothing of how much was bought."""
    lots = list(result.plant.lots.values())
    defaulted = [
        (
            format_code(lot.code),
            _name_of(lot),
            lot.origin,
            str(lot.year),
            _default_working(result, lot),
        )
        for lot in lots
        if lot.basis is LotBasis.DEFAULT
    ]
    actual = [
        (
            format_code(lot.code),
            _name_of(lot),
            lot.origin,
            _year_of(lot),
            format_intensity(lot.see),
            _evidence_of(lot),
        )
        for lot in lots
        if lot.basis is not LotBasis.DEFAULT
    ]
    suppliers = [
        (
            format_code(lot.code),
            _supplier_cell(lot, "supplier"),
            _supplier_cell(lot, "installation"),
            str(lot.year),
        )
        for lot in lots
    ]
    return [
        grid("defaulted", "code name origin year #default", dict.fromkeys(defaulted)),
        grid("actual", "code name origin year #see evidence", dict.fromkeys(actual)),
        grid("averaged", "code #see over", _average_rows(result)),
        grid("suppliers", "code operator installation year", dict.fromkeys(suppliers)),
    ]


def _name_of(lot: Lot) -> Phrase:
    """The tariff's words, without its list of exclusions."""
    if lot.code not in goods():
        return lot.row.name_en or lot.row.name
    return goods()[lot.code].short_description("en")


def _default_working(result: ProductResult, lot: Lot) -> str:
    assert lot.default is not None
    markup = result.plant.law.yearly("markup", lot.year)
    return f"{lot.default.value:.3f} × {1 + markup:g} = {format_intensity(lot.see)}"


def _year_of(lot: Lot) -> Phrase:
    key = "items.proved" if lot.row.production_year else "items.presumed"
    return words(key, year=lot.year)


def _evidence_of(lot: Lot) -> Phrase:
    if lot.basis is LotBasis.VERIFIED and lot.row.verification:
        return lot.row.verification
    return words("items.sefa_exempt")


def _supplier_cell(lot: Lot, column: str) -> Value:
    cell: str | None = getattr(lot.row, column)
    if lot.basis is LotBasis.VERIFIED and cell is None:
        return ToComplete(words(f"items.of_supplier_{column}"), column)
    return cell or words("items.not_known")


def _average_rows(result: ProductResult) -> Iterator[tuple[Value, ...]]:
    """Items 24 and 25: each code's SEE, averaged by mass over all its sources or over a subset."""
    plant = result.plant
    uses = [(lot.code, lot.row, lot.tonnes, lot.see) for lot in plant.lots.values()]
    for row, source in plant.own_precursors:
        code = code_of(source)
        if code and name_key(row.process) != name_key(source.process):
            uses.append((code, row, row.amount_in("t") or 0.0, result.goods[code].actual.see))
    pools: dict[tuple[str, str], list[tuple[float, float]]] = {}
    for code, row, tonnes, see in uses:
        scope = str(_scope_of_average(plant, code, row))
        pools.setdefault((code, scope), []).append((tonnes, see))
    for (code, scope), pool in pools.items():
        mass = math.fsum(tonnes for tonnes, _ in pool)
        if mass:
            emissions = math.fsum(tonnes * see for tonnes, see in pool)
            yield format_code(code), format_intensity(emissions / mass), scope


def _scope_of_average(plant: Installation, code: str, row: CbamFlow) -> Phrase:
    if evidence := proof_in(row.dedicated):
        return with_detail(words("items.subset"), evidence)
    if code in map(code_of, plant.processes[name_key(row.process)]):
        return words("items.remelted")
    return words("items.all_sources")
