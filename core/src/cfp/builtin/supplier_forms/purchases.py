"""The purchases about which a supplier's answer would help most."""

import collections
from collections.abc import Iterable, Iterator

import attrs

from cfp.base.names import name_key
from cfp.base.translations import suggestion, words
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.matching.drafting import make_draft
from cfp.engine.declared_unit import main_product
from cfp.engine.footprints import Footprints
from cfp.engine.system import System
from cfp.model.inventory import Line
from cfp.model.study import Study, require_footprint
from cfp.units.conversion import amount_in_unit

_BOUGHT = ("material", "water", "heat", "fuel_supply")
"""The categories whose supplier makes a product. The grid's figure is official."""
_LEAST_SHARE = 0.01
_USUAL_UNITS = ("GJ", "m3", "m2", "m", "pcs")


@attrs.frozen(kw_only=True)
class Purchase:
    """Something that the plant buys. Only `name` and `unit` go onto its form."""

    name: str
    unit: str
    suppliers: tuple[str, ...]
    share: float | None
    """Of the result, or None where it has no factor yet."""


def purchases_to_ask_about(study: Study, *, product: str | None, most: int) -> list[Purchase]:
    """First what has no factor and some weight, then what leaves the result most in doubt."""
    require_footprint(study)
    draft = make_draft(study, choose_product=False)
    shares: dict[str, float | None] = {}
    for row in draft.rows:  # The largest mass comes first.
        if row.proposal is None and (row.mass_share or 0.0) >= _LEAST_SHARE:
            shares[name_key(row.name)] = None
    for name, share in _most_in_doubt(draft.system(), study, product):
        shares.setdefault(name, share)
    rows = _rows_by_name(study)
    return [_purchase(rows[name], share) for name, share in shares.items() if name in rows][:most]


def _most_in_doubt(
    system: System, study: Study, product: str | None
) -> Iterator[tuple[str, float]]:
    """Each purchase's `name_key` and share of the result, by how much its factor may be off."""
    period = study.settings.period
    year = period.year if period else None
    lines = list(_lines(system, product))
    gross = sum(abs(kg) for _, kg in lines)
    sizes: dict[str, float] = collections.defaultdict(float)
    doubts: dict[str, float] = collections.defaultdict(float)
    for line, kg in lines:
        factor = line.factor
        if line.category in _BOUGHT and not factor.supplied and factor.basis != "primary":
            name = name_key(str(line.name))
            sizes[name] += abs(kg)
            doubts[name] += abs(kg) * factor.half_width_in(year)
    for name in sorted(doubts, key=lambda name: -doubts[name]):
        if sizes[name] and sizes[name] >= _LEAST_SHARE * gross:
            yield name, sizes[name] / gross


def named_purchases(study: Study, names: Iterable[str]) -> list[Purchase]:
    """The purchases with these names. A name that the plant does not buy is refused."""
    rows = _rows_by_name(study)
    purchases = {}
    for name in names:
        if name_key(name) not in rows:
            hint = suggestion(name, [same[0].name for same in rows.values()])
            raise words.refusal("asking.not_bought", name=name, hint=hint)
        purchases[name_key(name)] = _purchase(rows[name_key(name)], None)
    return list(purchases.values())


def _rows_by_name(study: Study) -> dict[str, list[Flow]]:
    rows: dict[str, list[Flow]] = {}
    for row in study.rows(Flow):
        is_bought = row.kind in ("material", "fuel", "heat", "water", "carbonate")
        if is_bought and (row.factor is not None or study.output(row.name) is None):
            rows.setdefault(name_key(row.name), []).append(row)
    return rows


def _lines(system: System, product: str | None) -> Iterator[tuple[Line, float]]:
    """The lines with their kgCO2e. A study that names none of its products is taken as a whole."""
    if product is None and main_product(system) is None:
        for node in system.network.nodes:
            yield from ((line, kg) for line, _, kg in node.counted)
    else:
        yield from ((part.line, part.value) for part in Footprints(system).one(product).lines)


def _purchase(rows: list[Flow], share: float | None) -> Purchase:
    suppliers = tuple(dict.fromkeys(row.supplier for row in rows if row.supplier))
    return Purchase(name=rows[0].name, unit=_unit(rows[0]), suppliers=suppliers, share=share)


def _unit(row: Flow) -> str:
    """A unit that the row converts to. The row's own, such as 万吨, would hint at the amount."""
    if row.kind == "heat" and (row.unit.is_like("GJ") or row.pressure or row.enthalpy):
        return "GJ"
    if amount_in_unit(row.quantity, "t", row.bridges()) is not None:
        return "t"
    usual = (name for name in _USUAL_UNITS if row.unit.is_like(name) and not row.unit.pack)
    return next(usual, row.unit.text.lstrip("万亿千百"))
