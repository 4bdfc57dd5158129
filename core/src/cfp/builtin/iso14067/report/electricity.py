"""The section on how electricity was counted (ISO 14067 6.4.9.4)."""

import collections
import math
from collections.abc import Iterator

from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.grid_scenario import other_grid_case
from cfp.builtin.iso14067.inventory.electricity import has_evidence
from cfp.builtin.iso14067.report.formatting import (
    in_result_unit,
    listed,
    operand,
    per_unit,
    sentences,
    share_of_total,
    statement,
    with_unit,
)
from cfp.builtin.iso14067.report.lines import citations
from cfp.builtin.iso14067.report.unit_inventory import consumption
from cfp.builtin.iso14067.tables.choices import SUPPLY
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.columns import columns_of
from cfp.model.document import Block, Grid, Paragraph, ReportRequest, Value
from cfp.model.footprint import Contribution, Footprint
from cfp.model.inventory import Link

_CRITERIA = (
    "contract_volume",
    "contract_period",
    "contract_market",
    "contract_exclusive",
    "contract_retired",
)


def electricity(request: ReportRequest) -> Iterator[Block]:
    footprint = request.footprint
    supplies = _supplies(footprint)
    own = own_power(footprint)
    if not (supplies or own):
        yield Paragraph(words("data.no_electricity"))
        return
    said: list[Phrase] = []
    if len(supplies) == 1:
        ((supply, factor),) = supplies
        rows = (part.line.row for part in supplies[supply, factor])
        if supply == "grid" and not any(getattr(row, "supply", None) for row in rows):
            said.append(words("data.grid_assumed", factor=factor))
        else:
            said.append(words("data.one_supply", supply=SUPPLY.label(supply), factor=factor))
    for process, (kwh, kg) in own.items():
        said.append(words("data.own_power", process=process, kwh=kwh, factor=kg / kwh))
    yield Paragraph(sentences(*said, _contracts(footprint)))
    if len(supplies) > 1:
        yield _table(footprint, supplies)
    yield from _instruments(footprint)
    if case := other_grid_case(footprint):
        total = with_unit(footprint, case.total)
        yield Paragraph(words("data.other_grid", label=case.label, total=total))


def _supplies(footprint: Footprint) -> dict[tuple[str, str], list[Contribution]]:
    """The lines of power, by how it is supplied and by its factor as printed."""
    mark = citations(footprint).mark
    groups: dict[tuple[str, str], list[Contribution]] = collections.defaultdict(list)
    for part in footprint.lines:
        if part.line.category == "electricity":
            factor = part.line.factor
            value = f"{operand(factor.quantity.value)} {factor.quantity.unit}{mark(factor)}"
            groups[_supply(part), value].append(part)
    return groups


def _table(footprint: Footprint, supplies: dict[tuple[str, str], list[Contribution]]) -> Grid:
    rows: list[tuple[Value, ...]] = []
    for (supply, factor), parts in supplies.items():
        kg = math.fsum(part.value for part in parts)
        names = listed((part.line.name for part in parts), 4)
        result = in_result_unit(footprint, kg), share_of_total(footprint, kg)
        rows.append((names, SUPPLY.label(supply), consumption(parts), factor, *result))
    keys = ("report.item", "data.supply", "data.use_per_unit", "data.factor")
    return Grid(
        caption=words("data.electricity_caption"),
        headers=(*map(words, keys), per_unit(footprint), words("report.share")),
        rows=tuple(rows),
        numeric=(2, 3, 4, 5),
    )


def _instruments(footprint: Footprint) -> Iterator[Grid]:
    """What the producer states of each contract, against the criteria of ISO 14067 6.4.9.4.4."""
    claims = {id(part.line.row): part.line.row for part in footprint.lines if part.line.contract}
    rows = [row for row in claims.values() if isinstance(row, Flow)]
    if not any(getattr(row, name) is not None for row in rows for name in _CRITERIA):
        return

    def cell(row: Flow, name: str) -> Value:
        return words("impact.not_stated") if getattr(row, name) is None else statement(row, name)

    labels = (columns_of(Flow)[name].label for name in _CRITERIA)
    yield Grid(
        caption=words("data.instruments_caption"),
        headers=(words("report.item"), *labels),
        rows=tuple((row.name, *(cell(row, name) for name in _CRITERIA)) for row in rows),
    )


def own_power(footprint: Footprint) -> dict[str, tuple[float, float]]:
    """For each process that generates power: the kWh that one unit takes, and their kgCO2e."""
    taken: dict[str, float] = collections.defaultdict(float)
    burdens: dict[str, float] = collections.defaultdict(float)
    for share in footprint.shares:
        for draw in share.draws:
            is_outward = footprint.shares[draw.taker].process != share.process
            if draw.link and is_outward and _is_power(draw.link):
                taken[share.process] += (
                    draw.link.amount.to("kWh") * footprint.shares[draw.taker].value
                )
    for transfer in footprint.transfers:
        if transfer.process != transfer.supplier and _is_power(transfer.link):
            burdens[transfer.supplier] += transfer.value
    return {process: (kwh, burdens[process]) for process, kwh in taken.items() if kwh > 0}


def _is_power(link: Link) -> bool:
    return getattr(link.row, "kind", "") == "electricity" and link.amount.unit.is_like("kWh")


def _contracts(footprint: Footprint) -> Phrase:
    total = with_unit(footprint, footprint.separate["grid_mix_total"])
    claims = [part.line.row for part in footprint.lines if part.line.contract]
    if not claims:
        return words("data.no_contract")
    evidence = [row.evidence for row in claims if isinstance(row, Flow) and has_evidence(row)]
    grid = (c.line.factor.quantity for c in footprint.set_aside if c.line.aside == "grid_mix")
    return sentences(
        words("data.contract", evidence=listed(filter(None, evidence))) if evidence else "",
        words("data.unproven") if len(evidence) < len(claims) else "",
        words("data.grid_mix", factors=listed(map(str, grid)), total=total),
    )


def _supply(part: Contribution) -> str:
    """A contract without its evidence was counted as grid power."""
    if part.line.contract:
        return "contract"
    supply: str = getattr(part.line.row, "supply", None) or "grid"
    return "grid" if supply == "contract" else supply
