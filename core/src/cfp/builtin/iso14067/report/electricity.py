"""The section on how electricity was counted (ISO 14067 6.4.9.4)."""

import collections
import math
from collections.abc import Iterator
from typing import NamedTuple

from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.grid_scenario import other_grid_case
from cfp.builtin.iso14067.inventory.electricity import has_evidence
from cfp.builtin.iso14067.report.formatting import (
    factor_value,
    name_list,
    per_unit,
    result_and_share,
    sentences,
    statement,
    with_unit,
)
from cfp.builtin.iso14067.report.lines import citations
from cfp.builtin.iso14067.report.unit_inventory import consumption
from cfp.builtin.iso14067.tables.choices import SUPPLY
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.columns import columns_of
from cfp.model.contributions import Contribution
from cfp.model.document import Block, Grid, Paragraph, ReportRequest, Value
from cfp.model.footprint import Footprint
from cfp.model.inventory import Link

_CRITERIA = (
    "contract_volume",
    "contract_period",
    "contract_market",
    "contract_exclusive",
    "contract_retired",
)


class OwnPower(NamedTuple):
    """What one declared unit takes from a process that generates power."""

    kwh: float
    kg: float


class _PowerSupply(NamedTuple):
    kind: str
    """One of the choices of the column `supply`."""
    factor: str
    """As it is printed, with the number by which it is cited."""


def electricity(request: ReportRequest) -> Iterator[Block]:
    """Each supply with its factor, any contracts, and the total under another grid factor."""
    footprint = request.footprint
    supplies = _supplies(footprint)
    generated = own_power(footprint)
    if not (supplies or generated):
        yield Paragraph(words("data.no_electricity"))
        return
    phrases = []
    if len(supplies) == 1:
        ((supply, parts),) = supplies.items()
        phrases.append(_only_supply(supply, parts))
    for process, (kwh, kg) in generated.items():
        phrases.append(words("data.own_power", process=process, kwh=kwh, factor=kg / kwh))
    yield Paragraph(sentences(*phrases, _contracts(footprint)))
    if len(supplies) > 1:
        yield _table(footprint, supplies)
    yield from _instruments(footprint)
    case = other_grid_case(footprint)
    if case:
        total = with_unit(footprint, case.total)
        yield Paragraph(words("data.other_grid", label=case.label, total=total))


def _supplies(footprint: Footprint) -> dict[_PowerSupply, list[Contribution]]:
    """The lines of power, by how it is supplied and by its factor."""
    mark = citations(footprint).mark
    supplies: dict[_PowerSupply, list[Contribution]] = collections.defaultdict(list)
    for part in footprint.lines:
        if part.line.category == "electricity":
            factor = part.line.factor
            printed = factor_value(factor.quantity) + mark(factor)
            supplies[_PowerSupply(_kind_of_supply(part), printed)].append(part)
    return supplies


def _only_supply(supply: _PowerSupply, parts: list[Contribution]) -> Phrase:
    is_stated = any(getattr(part.line.row, "supply", None) for part in parts)
    if supply.kind == "grid" and not is_stated:
        return words("data.grid_assumed", factor=supply.factor)
    return words("data.one_supply", supply=SUPPLY.label(supply.kind), factor=supply.factor)


def _table(footprint: Footprint, supplies: dict[_PowerSupply, list[Contribution]]) -> Grid:
    rows = tuple(
        (
            name_list((part.line.name for part in parts), most=4),
            SUPPLY.label(supply.kind),
            consumption(parts),
            supply.factor,
            *result_and_share(footprint, math.fsum(part.value for part in parts)),
        )
        for supply, parts in supplies.items()
    )
    keys = ("report.item", "data.supply", "data.use_per_unit", "data.factor")
    return Grid(
        caption=words("data.electricity_caption"),
        headers=(*map(words, keys), per_unit(footprint), words("report.share")),
        rows=rows,
        numeric=(2, 3, 4, 5),
    )


def _instruments(footprint: Footprint) -> Iterator[Grid]:
    """What the producer states of each contract, against the criteria of ISO 14067 6.4.9.4.4."""
    claims = {id(part.line.row): part.line.row for part in footprint.lines if part.line.contract}
    rows = [row for row in claims.values() if isinstance(row, Flow)]
    if not any(getattr(row, name) is not None for row in rows for name in _CRITERIA):
        return

    def cell(row: Flow, name: str) -> Value:
        if getattr(row, name) is None:
            return words("impact.not_stated")
        return statement(row, name)

    labels = (columns_of(Flow)[name].label for name in _CRITERIA)
    yield Grid(
        caption=words("data.instruments_caption"),
        headers=(words("report.item"), *labels),
        rows=tuple((row.name, *(cell(row, name) for name in _CRITERIA)) for row in rows),
    )


def own_power(footprint: Footprint) -> dict[str, OwnPower]:
    """By process, the power that the plant generates and hands to its other processes."""
    taken: dict[str, float] = collections.defaultdict(float)
    for share in footprint.shares:
        for draw in share.draws:
            taker = footprint.shares[draw.taker]
            if draw.link and taker.process != share.process and _is_power(draw.link):
                taken[share.process] += draw.link.amount.to("kWh") * taker.value
    burdens: dict[str, float] = collections.defaultdict(float)
    for transfer in footprint.transfers:
        if transfer.process != transfer.supplier and _is_power(transfer.link):
            burdens[transfer.supplier] += transfer.value
    return {process: OwnPower(kwh, burdens[process]) for process, kwh in taken.items() if kwh > 0}


def _is_power(link: Link) -> bool:
    return getattr(link.row, "kind", "") == "electricity" and link.amount.unit.is_like("kWh")


def _contracts(footprint: Footprint) -> Phrase:
    claims = [part.line.row for part in footprint.lines if part.line.contract]
    if not claims:
        return words("data.no_contract")
    phrases = []
    evidence = [row.evidence for row in claims if isinstance(row, Flow) and has_evidence(row)]
    if evidence:
        phrases.append(words("data.contract", evidence=name_list(filter(None, evidence))))
    if len(evidence) < len(claims):
        phrases.append(words("data.unproven"))
    grid_lines = (part.line for part in footprint.set_aside if part.line.aside == "grid_mix")
    factors = name_list(str(line.factor.quantity) for line in grid_lines)
    total = with_unit(footprint, footprint.separate["grid_mix_total"])
    return sentences(*phrases, words("data.grid_mix", factors=factors, total=total))


def _kind_of_supply(part: Contribution) -> str:
    if part.line.contract:
        return "contract"
    stated: str | None = getattr(part.line.row, "supply", None)
    if not stated or stated == "contract":  # A contract without evidence was counted as grid power.
        return "grid"
    return stated
