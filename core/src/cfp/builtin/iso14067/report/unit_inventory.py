"""What one declared unit uses and releases, such as kWh/t."""

import collections
import functools
import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cfp.base.figures import brief
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.flow_rows import is_average
from cfp.builtin.iso14067.report.chain import upstream_first
from cfp.builtin.iso14067.report.lines import numbered_lines
from cfp.builtin.iso14067.report.shown import (
    amount,
    bracketed,
    category_label,
    declared,
    operand,
    tidy_formula,
)
from cfp.builtin.iso14067.tables.flows import Flow, Transport
from cfp.builtin.iso14067.tables.treatment import Wastewater
from cfp.model.document import Block, Grid, Paragraph, ReportRequest, Value
from cfp.model.footprint import Contribution, Footprint
from cfp.model.inventory import Line
from cfp.model.stages import after_gate, stage_label
from cfp.units.conversion import apply
from cfp.units.quantity import Quantity
from cfp.units.registry import Unit

_GROUPS = ("material", "fuel", "electricity", "heat", "water", "transport", "waste", "released")
_GROUP_OF = {"combustion": "fuel", "fuel_supply": "fuel"}
_USUAL_UNITS = ("kg", "m3", "m2", "MJ", "tkm")
_SMALLEST_KG = 0.01


class _Flow(NamedTuple):
    process: str
    group: str
    name: Phrase
    amount: Quantity
    share: float
    stage: str
    """Blank up to the gate."""


def unit_inventory(request: ReportRequest) -> Iterator[Block]:
    footprint = request.footprint
    flows: dict[tuple[object, ...], list[_Flow]] = collections.defaultdict(list)
    for flow in (*_own_products(footprint), *_flows(footprint.lines)):
        key = (
            flow.process,
            flow.group,
            str(flow.name),
            flow.amount.unit.text,
            flow.share,
            flow.stage,
        )
        flows[key].append(flow)
    if not flows:
        return
    processes = {name: index for index, name in enumerate(upstream_first(footprint))}
    stages = {stage: index for index, stage in enumerate(footprint.stages)}
    labels = {group: category_label(group) for group in _GROUPS}

    def row(like: list[_Flow]) -> tuple[Value, ...]:
        process, group, name, first, share, stage = like[0]
        whole = Quantity(math.fsum(flow.amount.value for flow in like), first.unit)
        printed = math.prod(float(operand(x).replace(",", "")) for x in (whole.value, share))
        each = _in_usual_unit(Quantity(printed, first.unit), group)
        where = bracketed(process, stage and stage_label(stage))
        return where, labels[group], name, amount(whole), operand(share), each

    keys = ("report.process", "data.kind", "data.name", "data.in_period", "data.s")
    ordered = sorted(
        flows.values(),
        key=lambda f: (
            stages.get(f[0].stage, -1),
            processes.get(f[0].process, 0),
            _GROUPS.index(f[0].group),
        ),
    )
    yield Paragraph(words("data.unit_inventory"))
    yield Grid(
        caption=words("data.unit_caption"),
        headers=(*map(words, keys), words("data.per_unit", unit=declared(footprint.declared_unit))),
        rows=tuple(map(row, ordered)),
        numeric=(3, 4, 5),
    )
    yield from _derived_amounts(footprint)


def consumption(parts: list[Contribution]) -> str:
    """How much of one thing a declared unit uses. Nothing where its rows have no common unit."""
    used = [flow for flow in _flows(parts) if flow.group != "released"]
    if not used:
        return ""
    if len({(flow.amount.unit.dimension, flow.amount.unit.pack) for flow in used}) > 1:
        weighed = all((per := c.line.factor.quantity.unit.per) and per.is_like("kg") for c in parts)
        return _in_usual_unit(Quantity.of(activity(parts, "kg"), "kg"), "") if weighed else ""
    unit = used[0].amount.unit
    each = math.fsum(flow.amount.to(unit) * flow.share for flow in used)
    return _in_usual_unit(Quantity(each, unit), used[0].group)


def activity(parts: list[Contribution], unit: str) -> float:
    """How much of what their factors are per one declared unit takes. A row's gases count once."""
    sizes: dict[tuple[object, ...], float] = {}
    for part in parts:
        line, per = part.line, part.line.factor.quantity.unit.per
        if per and per.is_like(unit):
            # A row that takes the sample's mean has a weighted line for each factor in it.
            is_weighted = isinstance(line.row, Flow | Transport) and is_average(line.row)
            key = id(line.row), part.share, line.factor.name if is_weighted else ""
            sizes[key] = Quantity(apply(line.amount.value, line.steps) * part.share, per).to(unit)
    return math.fsum(sizes.values())


def _flows(parts: Iterable[Contribution]) -> Iterator[_Flow]:
    """A row counts once, however many gases it gives. Those released on site are flows too."""
    seen: set[tuple[object, ...]] = set()
    for part in parts:
        line, gas = part.line, part.line.factor.gas
        carried = part.share, part.stage if after_gate(part.stage) else ""
        if line.category in ("combustion", "process"):
            name = bracketed(gas, words("data.biogenic") if line.origin == "biogenic" else "")
            released = Quantity.of(line.kg, "kg")
            yield _Flow(part.process, "released", name, released, *carried)
        group = _group_of(line)
        key = id(line.row), line.measurement, group, carried
        if group in _GROUPS and key not in seen:
            seen.add(key)
            per = line.factor.quantity.unit.per
            if group == "transport" and per:
                hauled = apply(line.amount.value, line.steps)
                yield _Flow(
                    part.process, group, freight_mode(part), Quantity(hauled, per), *carried
                )
            elif line.category == "process" and group == "material":
                # Its purchase may be a row too, and the two are not to be added.
                name = bracketed(line.name, words("data.decomposed"))
                yield _Flow(part.process, group, name, line.amount, *carried)
            else:
                yield _Flow(part.process, group, line.name, line.amount, *carried)


def _group_of(line: Line) -> str:
    if line.category == "process" and isinstance(line.row, Wastewater):
        return "waste" if line.factor.gas == "CH4" else ""
    if line.category == "process" and getattr(line.row, "kind", "") == "carbonate":
        return "material"
    return _GROUP_OF.get(line.category, line.category)


def freight_mode(part: Contribution) -> Phrase:
    factor = part.line.factor
    return category_label("transport") if factor.provenance == "typed" else factor.name


def _own_products(footprint: Footprint) -> Iterator[_Flow]:
    seen: set[tuple[int, int]] = set()
    for draw in (draw for share in footprint.shares for draw in share.draws):
        if draw.link and not draw.link.credit and (id(draw.link), draw.taker) not in seen:
            seen.add((id(draw.link), draw.taker))
            taker, kind = footprint.shares[draw.taker], getattr(draw.link.row, "kind", "")
            says_so = draw.link.product.startswith(("自产", "自发", "自制"))
            name = bracketed(draw.link.product, "" if says_so else words("data.own_made"))
            group = kind if kind in _GROUPS else "material"
            yield _Flow(taker.process, group, name, draw.link.amount, taker.value, taker.stage)


def _in_usual_unit(quantity: Quantity, group: str) -> str:
    unit = _usual_unit(quantity.unit, group)
    value = quantity.to(unit)
    if unit == "kg" and 0 < abs(value) < _SMALLEST_KG:
        value, unit = value * 1000, "g"
    return f"{brief(value)} {unit}"


@functools.lru_cache(maxsize=64)
def _usual_unit(unit: Unit, group: str) -> str:
    if group == "electricity" and unit.is_like("kWh"):
        return "kWh"
    if unit.name in ("normal_cubic_metre", "litre"):
        return "L" if unit.name == "litre" else "Nm3"
    usual = next((name for name in _USUAL_UNITS if unit.is_like(name)), None)
    return usual or unit.text.lstrip("万亿")


def _derived_amounts(footprint: Footprint) -> Iterator[Block]:
    derived = {
        id(c.line.row): c.line for _, c in numbered_lines(footprint) if c.line.row.derivation
    }
    if derived:
        yield Grid(
            caption=words("data.derived_caption"),
            headers=(words("data.name"), words("data.derivation"), words("data.in_period")),
            rows=tuple(
                (line.name, tidy_formula(line.row.derivation), amount(line.amount))
                for line in derived.values()
            ),
            numeric=(2,),
        )
