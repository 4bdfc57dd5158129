"""The operator's report: balances of energy and metal, and how emissions were attributed."""

import collections
import math
from collections.abc import Iterator
from typing import NamedTuple

from cfp.sector import Block, Paragraph, ToComplete, Value, name_key, percent
from cfp_cbam.codes import format_code
from cfp_cbam.documents.common_blocks import format_amount, format_intensity, format_tonnes, grid
from cfp_cbam.documents.english import EnglishNames
from cfp_cbam.installation import Installation, amount_in_a_tonne, amount_of
from cfp_cbam.inventory.running_totals import EmissionSource, tonnes_of
from cfp_cbam.output_roles import METAL, OutputRole, own_source
from cfp_cbam.processes import code_of
from cfp_cbam.product_result import ProductResult
from cfp_cbam.tables import CbamFlow, CbamOutput
from cfp_cbam.texts import words

_ROUNDING = 1e-9


def heat_traded(result: ProductResult, english: EnglishNames) -> Block:
    """Item 2: with whom heat is traded."""
    counterparty = words("headers.counterparty")
    rows: list[tuple[Value, ...]] = []
    for line in result.plant.lines:
        if line.measurement == EmissionSource.HEAT_IN and isinstance(line.row, CbamFlow):
            supplier = line.row.supplier or ToComplete(counterparty, "supplier")
            rows.append((words("items.heat_bought"), english(line.name), supplier))
    # Where a name comes twice, its first note counts.
    for name, note in dict(reversed(_heat_leaving(result))).items():
        buyer = note or ToComplete(counterparty, "note")
        rows.append((words("items.heat_sold"), english(name), buyer))
    return grid("heat_traded", "direction name counterparty", dict.fromkeys(rows))


def _heat_leaving(result: ProductResult) -> list[tuple[str, str | None]]:
    """The name of each heat that leaves the site, with its row's note, which names the buyer."""
    plant = result.plant
    flows = result.footprint.study.rows(CbamFlow)
    leaving = [(row.name, row.note) for row in flows if row.kind == "heat" and row.sign < 0]
    for made in plant.outputs:
        if plant.role(made) is not OutputRole.HEAT:
            continue
        taken = math.fsum(amount_of(link) for link in plant.links if link.product == made.product)
        if taken < made.amount * (1 - _ROUNDING):
            leaving.append((made.product, made.note))
    return leaving


def energy(result: ProductResult, english: EnglishNames) -> Iterator[Block]:
    """Item 17: the heat and the electricity that each process makes, uses and passes on."""
    yield _energy_balance(result, english, OutputRole.HEAT, unit="TJ")
    yield _energy_balance(result, english, OutputRole.ELECTRICITY, unit="MWh")
    yield Paragraph(words("items.no_waste_gas"))


def _energy_balance(
    result: ProductResult, english: EnglishNames, role: OutputRole, *, unit: str
) -> Block:
    sums: dict[tuple[str, str, str, str], float] = collections.defaultdict(float)

    def add(row: CbamFlow | CbamOutput, name: str, direction: str) -> None:
        converted = row.amount_in(unit)
        if converted is None:
            sums[row.process, name, direction, row.unit.text] += row.amount
        else:
            sums[row.process, name, direction, unit] += converted

    for output in result.plant.outputs:
        if result.plant.role(output) is role:
            add(output, output.product, "made")
    kind = role.value
    study = result.footprint.study
    for flow in study.rows(CbamFlow):
        if flow.kind != kind or not flow.sign:
            continue
        if flow.sign < 0:
            add(flow, flow.name, "passed_on")
        elif own_source(study, flow) or flow.supply == "own":
            add(flow, flow.name, "own")
        else:
            add(flow, flow.name, "bought")
    rows = []
    for (process, name, direction, row_unit), value in sums.items():
        amount = f"{format_amount(value)} {row_unit}"
        rows.append((english(process), english(name), words(f"items.way_{direction}"), amount))
    return grid(kind, "process name direction #amount", rows)


def attribution(result: ProductResult, english: EnglishNames) -> Iterator[Block]:
    """Items 29 and 30: each process's attributed emissions, and how they were arrived at."""
    plant = result.plant
    yield Paragraph(words("items.attribution"))
    headers = "process #activity_level #own_sources #energy #attributed"
    yield grid("attributed", headers, _attribution_rows(plant, english))
    shares = list(_share_rows(plant, english))
    if shares:
        yield grid("shares", "process method product #share", shares)
    heat = [*_traded_heat_rows(plant, english), *_own_heat_rows(plant, english)]
    if heat:
        yield grid("heat_emissions", "process name formula #emissions", heat)


def _attribution_rows(plant: Installation, english: EnglishNames) -> Iterator[tuple[Value, ...]]:
    for process, outputs in plant.processes.items():
        if any(plant.role(output) in METAL for output in outputs):
            released = plant.own_source_emissions(process)
            attributed = plant.attributed_emissions(process)
            yield (
                english(outputs[0].process),
                format_amount(plant.activity_level(process)),
                format_tonnes(released),
                format_tonnes(attributed - released),
                format_tonnes(attributed),
            )


def _share_rows(plant: Installation, english: EnglishNames) -> Iterator[tuple[Value, ...]]:
    for process, allocation in plant.allocations.items():
        if len(allocation.shares) > 1 and process in plant.within:
            method = words(f"items.by_{allocation.method}")
            for product, share in allocation.shares.items():
                yield (
                    english(allocation.process),
                    method,
                    english(product),
                    percent(share, digits=6),
                )


def _traded_heat_rows(plant: Installation, english: EnglishNames) -> Iterator[tuple[Value, ...]]:
    for line in plant.lines:
        # Recovered heat has two lines, and the one that takes it from the process is shown.
        is_heat_out = line.measurement == EmissionSource.HEAT_OUT and line.kg < 0
        if line.measurement == EmissionSource.HEAT_IN or is_heat_out:
            heat = f"{format_amount(amount_of(line))} {line.factor.quantity.unit.per}"
            tonnes = format_tonnes(tonnes_of(line))
            yield english(line.row.process), english(line.name), f"{heat} × {line.factor}", tonnes


def _own_heat_rows(plant: Installation, english: EnglishNames) -> Iterator[tuple[Value, ...]]:
    for link in plant.links:
        heat = plant.output(link.product)
        if plant.role(heat) is OutputRole.HEAT:
            factor = f"{format_amount(plant.embedded_emissions(heat, 1.0))} tCO2/{heat.unit}"
            formula = " × ".join([str(link.amount), *(step.text for step in link.steps), factor])
            tonnes = format_tonnes(plant.embedded_emissions(heat, amount_of(link)))
            yield english(link.row.process), english(link.product), formula, tonnes


class _PrecursorSupply(NamedTuple):
    """One precursor of one process from one site, as it is printed."""

    process: str
    name: str
    code: str
    site: str
    see: str


def masses(result: ProductResult, english: EnglishNames) -> Iterator[Block]:
    """Items 18 to 21 and 27: the tonnes of each precursor, by process and by code."""
    own = _own_supplies(result.plant, english)
    bought = _bought_supplies(result.plant, english)
    supplies = [*own.items(), *bought.items()]
    rows = [
        (
            english(supply.process),
            english(supply.name),
            format_code(supply.code) or "—",
            supply.site,
            format_amount(tonnes),
            supply.see,
        )
        for supply, tonnes in supplies
    ]
    yield grid("masses", "process name code site #tonnes #see", rows)
    codes = dict.fromkeys(supply.code for supply, _ in supplies if supply.code)
    rows_by_code = [
        (format_code(code), _tonnes_of_code(own, code), _tonnes_of_code(bought, code))
        for code in codes
    ]
    yield grid("masses_by_code", "code #own_tonnes #bought_tonnes", rows_by_code)


def _own_supplies(plant: Installation, english: EnglishNames) -> dict[_PrecursorSupply, float]:
    tonnes: dict[_PrecursorSupply, float] = collections.defaultdict(float)
    for row, source in plant.own_precursors:
        if name_key(row.process) != name_key(source.process):
            supply = _PrecursorSupply(
                process=row.process,
                name=source.product,
                code=code_of(source) or "",
                site=english(words("items.own_site")),
                see=format_intensity(plant.embedded_emissions(source, amount_in_a_tonne(source))),
            )
            tonnes[supply] += row.amount_in("t") or 0.0
    return tonnes


def _bought_supplies(plant: Installation, english: EnglishNames) -> dict[_PrecursorSupply, float]:
    tonnes: dict[_PrecursorSupply, float] = collections.defaultdict(float)
    for lot in plant.lots.values():
        site = lot.row.installation or lot.row.supplier or words("items.not_known")
        supply = _PrecursorSupply(
            process=lot.row.process,
            name=lot.row.name,
            code=lot.code,
            site=f"{english(site)} ({lot.origin})",
            see=format_intensity(lot.see),
        )
        tonnes[supply] += lot.tonnes
    return tonnes


def _tonnes_of_code(supplies: dict[_PrecursorSupply, float], code: str) -> str:
    return format_amount(sum(tonnes for supply, tonnes in supplies.items() if supply.code == code))
