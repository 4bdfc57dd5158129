"""Precursors: the plant's own, a supplier's verified figure, or the default (annex III B)."""

import collections
import math

import attrs

from cfp.sector import Factor, GasQuantity, Link, Phrase, Quantity, Step, formula_figure, name_key
from cfp_cbam.codes import DIGITS, codes_under, format_code
from cfp_cbam.inventory.factors import proof_in
from cfp_cbam.inventory.running_totals import (
    KG_PER_TONNE,
    EmissionSource,
    Lot,
    LotBasis,
    RunningTotals,
    tonnes_used,
)
from cfp_cbam.legal_figures import FIRST_YEAR, LegalFigure
from cfp_cbam.origins import UNKNOWN, is_exempt, origin_of
from cfp_cbam.processes import code_of
from cfp_cbam.tables import CbamFlow, CbamOutput
from cfp_cbam.texts import words

RULE = "precursors.verified"

# A supplier's figure is doubted above so many times the default for unknown origin, which is that
# of the worst country.
_MOST_OVER_DEFAULT = 2.0


def enter_bought(totals: RunningTotals, row: CbamFlow) -> None:
    """Keep a bought precursor as a lot, for `enter_averaged` to enter.

    Fewer than eight digits will do where every code under them gives the same figures.
    """
    assert row.cn_code is not None
    codes = codes_under(row.cn_code)
    lots = [_lot_of(totals, row, code) for code in codes]
    if len({(lot.see, lot.sefa) for lot in lots}) > 1:
        near = [format_code(code) for code in codes[:8]]
        raise words.refusal("codes.short", "cn_code", code=format_code(row.cn_code), near=near)
    lot = lots[0]
    if len(lots) > 1:
        lot = attrs.evolve(lot, code=row.cn_code)
    totals.lots[f"cbam:lot:{len(totals.lots)}"] = lot
    _flag_lot(totals, lot, codes[0])
    is_told_by_origin = not (row.factor or row.see or row.verification or row.supplier)
    if is_told_by_origin and totals.study.output(row.name):
        totals.flag(RULE, "warning", "precursors.taken_as_bought", row, "country")


def _lot_of(totals: RunningTotals, row: CbamFlow, code: str) -> Lot:
    """A supplier's figure counts only with a verifier's report (annex II A.1(4) and (5))."""
    is_verified = row.see is not None and bool(proof_in(row.verification)) and not _is_old(row)
    if row.country is None and not is_verified:
        raise words.refusal("precursors.needs_country", "country", name=row.name)
    if (row.production_year or 0) > totals.year:
        raise words.refusal("precursors.later_year", "production_year", year=totals.year)
    law = totals.law
    origin = origin_of(row.country or UNKNOWN)
    year = max(row.production_year or totals.year, FIRST_YEAR)
    lot = Lot(
        row=row,
        code=code,
        origin=origin,
        year=year,
        tonnes=tonnes_used(row),
        basis=LotBasis.EXEMPT,
        see=0.0,
        sefa=0.0,
    )
    if is_exempt(origin):
        return lot
    if is_verified and row.see is not None:
        lot = attrs.evolve(lot, basis=LotBasis.VERIFIED, see=per_tonne(row.see, "see"))
        if row.sefa is not None:
            return attrs.evolve(lot, sefa=per_tonne(row.sefa, "sefa"))
        if not law.has_routes("B", code):
            # Only the route would come from the origin's table, so none is needed.
            return _with_benchmark(totals, lot, law.benchmark("B", code, "", year))
    default = law.default(origin, code, year)
    lot = _with_benchmark(totals, lot, law.benchmark("B", code, default.route, year))
    if is_verified:
        return lot
    return attrs.evolve(
        lot, basis=LotBasis.DEFAULT, see=law.with_markup(default, year), default=default
    )


def _with_benchmark(totals: RunningTotals, lot: Lot, benchmark: LegalFigure) -> Lot:
    """The lot with SEFA = k × column B, where k is that of its own year."""
    sefa = totals.law.allowance_factor(lot.year) * benchmark.value
    return attrs.evolve(lot, sefa=sefa, benchmark=benchmark)


def _is_old(row: CbamFlow) -> bool:
    """Stock from before the first year has no verified figure."""
    return (row.production_year or FIRST_YEAR) < FIRST_YEAR


def per_tonne(figure: GasQuantity, column: str) -> float:
    """A supplier's figure in tCO2e/t. One that is not per mass is refused in `column`."""
    per = figure.unit.per
    if per is None or not per.is_like("t"):
        raise words.refusal("precursors.not_an_intensity", column, value=str(figure))
    return figure.kg / KG_PER_TONNE / Quantity(1.0, per).to("t")


def _flag_lot(totals: RunningTotals, lot: Lot, code: str) -> None:
    """Say on what a lot's figures rest, and why a figure that was typed does not count."""
    row = lot.row
    if lot.basis is LotBasis.EXEMPT:
        totals.flag(RULE, "note", "precursors.exempt", row, "country", country=lot.origin)
    elif lot.basis is LotBasis.VERIFIED:
        _flag_verified_lot(totals, lot, code)
    elif row.see and _is_old(row):
        totals.flag(RULE, "warning", "precursors.old_stock", row, "production_year", see=lot.see)
    elif row.see:
        per_tonne(row.see, "see")  # Refuses a wrong unit, though the figure does not count yet.
        totals.flag(RULE, "warning", "precursors.unverified", row, "verification", see=lot.see)
    elif row.sefa or proof_in(row.verification):
        totals.flag(RULE, "warning", "precursors.no_see", row, "see", see=lot.see)
    elif row.factor and totals.study.original is None:
        totals.flag(RULE, "warning", "precursors.life_cycle", row, "factor", see=lot.see)
    else:
        totals.flag(RULE, "note", "precursors.defaulted", row, "see", see=lot.see)


def _flag_verified_lot(totals: RunningTotals, lot: Lot, code: str) -> None:
    row = lot.row
    worst = totals.law.default(UNKNOWN, code, lot.year)
    benchmark = totals.law.benchmark("B", code, worst.route, lot.year)
    for column, value, usual in (("see", lot.see, worst), ("sefa", lot.sefa, benchmark)):
        if value > _MOST_OVER_DEFAULT * usual.value and getattr(row, column):
            totals.flag(
                RULE, "warning", "precursors.large", row, column, value=value, usual=usual.value
            )
    if row.country is None:
        totals.flag("report.complete", "warning", "precursors.needs_country", row, "country")
    if row.sefa is None:
        totals.flag(RULE, "note", "precursors.no_sefa", row, "sefa", sefa=lot.sefa)


def enter_own(totals: RunningTotals, row: CbamFlow, source: CbamOutput) -> None:
    """Keep a use of the plant's own metal, for `enter_averaged` to enter."""
    tonnes_used(row)  # Refuses a row that has no mass.
    if source.amount_in("t") is None:
        raise words.refusal("goods.needs_mass", source.at.in_column("unit"), name=source.product)
    has_other_code = (
        row.cn_code and source.cn_code and not source.cn_code.startswith(row.cn_code[:DIGITS])
    )
    has_other_origin = row.country and origin_of(row.country) != totals.country
    if has_other_code or has_other_origin:
        raise words.refusal("precursors.own_or_bought", "name", name=row.name)
    if row.country or row.supplier:
        totals.flag(RULE, "warning", "precursors.taken_as_own", row, "name")
    totals.own_precursors.append((row, source))


@attrs.frozen
class _PrecursorUse:
    row: CbamFlow
    code: str | None
    tonnes: float
    source: str | CbamOutput
    """The key of a lot, or the plant's own product."""


def enter_averaged(totals: RunningTotals) -> None:
    """Enter all precursors, with those of one code averaged over the installation (art. 14)."""
    uses = [_PrecursorUse(lot.row, lot.code, lot.tonnes, key) for key, lot in totals.lots.items()]
    for row, source in totals.own_precursors:
        uses.append(_PrecursorUse(row, code_of(source), tonnes_used(row), source))
    pools: dict[object, list[_PrecursorUse]] = collections.defaultdict(list)
    for use in uses:
        pool = id(use) if _stays_apart(totals, use) else use.code
        pools[pool].append(use)
    for pooled_uses in pools.values():
        _enter_pool(totals, pooled_uses)


def _stays_apart(totals: RunningTotals, use: _PrecursorUse) -> bool:
    if not use.code or proof_in(use.row.dedicated):
        return True
    # A process that makes the code is one of its sources, so what it remelts stays its own.
    outputs = totals.study.outputs_of(use.row.process)
    return any(code_of(output) == use.code for output in outputs if isinstance(output, CbamOutput))


def _enter_pool(totals: RunningTotals, pool: list[_PrecursorUse]) -> None:
    """Each taker gets a share of every use in the pool, by the tonnes that it took."""
    takers: dict[tuple[str, str], list[_PrecursorUse]] = collections.defaultdict(list)
    for use in pool:
        takers[name_key(use.row.process), name_key(use.row.product or "")].append(use)
    whole = math.fsum(use.tonnes for use in pool)
    # Where all the uses are alike, their average is each of them.
    are_alike = len({_figures_of(totals, use) for use in pool}) == 1
    if len(takers) == 1 or not whole or are_alike:
        for use in pool:
            _enter_use(totals, use, use.row, steps=())
        return
    totals.flag("precursors.average", "note", "precursors.averaged", pool[0].row, "dedicated")
    for takers_uses in takers.values():
        taker = takers_uses[0].row
        taken = math.fsum(use.tonnes for use in takers_uses)
        text = f"{formula_figure(taken)} t/{formula_figure(whole)} t"
        share = Step(taken / whole, text, label=words("labels.average"))
        for use in pool:
            row = attrs.evolve(use.row, process=taker.process, product=taker.product)
            _enter_use(totals, use, row, steps=(share,))


def _figures_of(totals: RunningTotals, use: _PrecursorUse) -> object:
    """A value that is equal for uses which carry the same figures."""
    if isinstance(use.source, CbamOutput):
        return use.source.product
    lot = totals.lots[use.source]
    return lot.see, lot.sefa, lot.basis


def _enter_use(
    totals: RunningTotals, use: _PrecursorUse, row: CbamFlow, *, steps: tuple[Step, ...]
) -> None:
    if isinstance(use.source, CbamOutput):
        made = use.source
        amount = Quantity(use.tonnes * made.amount / (made.amount_in("t") or 1), made.unit)
        link = Link(
            row=row, product=made.product, stage="raw_materials", amount=amount, steps=steps
        )
        totals.ledger.append(link)
        return
    totals.ledger.add(
        row,
        row.name,
        row.quantity,
        [_factor_of_lot(totals, key=use.source)],
        category="material",
        stage="raw_materials",
        bridges=row.bridges(),
        steps=steps,
        measurement=EmissionSource.PRECURSOR,
    )


def _factor_of_lot(totals: RunningTotals, *, key: str) -> Factor:
    """A lot's SEE as a factor. Its key leads from a line back to the lot."""
    lot = totals.lots[key]
    if lot.basis is LotBasis.VERIFIED:
        source: Phrase = words("precursors.verified_source", report=lot.row.verification)
        return Factor.of(
            lot.see, "tCO2e/t", source, key, year=lot.year, basis="primary", tier="own"
        )
    source = words("precursors.exempt_source", country=lot.origin)
    derivation = ""
    if lot.default is not None:
        source = lot.default.source
        markup = totals.law.yearly("markup", lot.year)
        derivation = f"{formula_figure(lot.default.value)} × {formula_figure(1 + markup)}"
    return Factor.of(
        lot.see, "tCO2e/t", source, key, year=lot.year, derivation=derivation, tier="mainland"
    )
