"""Precursors: the plant's own, a supplier's verified figure, or the default (annex III B)."""

import collections
import math

import attrs

from cfp.sector import Factor, GasQuantity, Link, Phrase, Quantity, Step, formula_figure, name_key
from cfp_cbam.codes import codes_under, spaced
from cfp_cbam.inventory.factors import proof_in
from cfp_cbam.inventory.running_totals import KG_PER_TONNE, Basis, Books, Lot, Source, tonnes_used
from cfp_cbam.legal_figures import FIRST_YEAR, Figure
from cfp_cbam.origins import UNKNOWN, is_exempt, origin_of
from cfp_cbam.processes import code_of
from cfp_cbam.tables import Input, Product
from cfp_cbam.texts import words

RULE = "precursors.verified"

_MOST_OVER_DEFAULT = 2.0
"""Times the default for unknown origin, which is that of the worst country."""


def enter_bought(books: Books, row: Input) -> None:
    """Fewer than eight digits will do where every code under them gives the same figures."""
    assert row.cn_code is not None
    codes = codes_under(row.cn_code)
    lots = [_lot(books, row, code) for code in codes]
    if len({(lot.see, lot.sefa) for lot in lots}) > 1:
        near = [spaced(code) for code in codes[:8]]
        raise words.refusal("codes.short", "cn_code", code=spaced(row.cn_code), near=near)
    lot = lots[0] if len(lots) == 1 else attrs.evolve(lots[0], code=row.cn_code)
    books.lots[f"cbam:lot:{len(books.lots)}"] = lot
    _flag(books, lot, codes[0])
    is_told_by_origin = not (row.factor or row.see or row.verification or row.supplier)
    if is_told_by_origin and books.study.output(row.name):
        books.flag(RULE, "warning", "precursors.taken_as_bought", row, "country")


def _lot(books: Books, row: Input, code: str) -> Lot:
    is_verified = row.see is not None and bool(proof_in(row.verification)) and not _is_old(row)
    if row.country is None and not is_verified:
        raise words.refusal("precursors.needs_country", "country", name=row.name)
    if (row.production_year or 0) > books.year:
        raise words.refusal("precursors.later_year", "production_year", year=books.year)
    law, origin = books.law, origin_of(row.country or UNKNOWN)
    year = max(row.production_year or books.year, FIRST_YEAR)
    lot = Lot(
        row=row, code=code, origin=origin, year=year, tonnes=tonnes_used(row),
        basis=Basis.EXEMPT, see=0.0, sefa=0.0,
    )  # fmt: skip
    if is_exempt(origin):
        return lot
    if is_verified and row.see is not None:
        lot = attrs.evolve(lot, basis=Basis.VERIFIED, see=per_tonne(row.see, "see"))
        if row.sefa is not None:
            return attrs.evolve(lot, sefa=per_tonne(row.sefa, "sefa"))
        if not law.has_routes("B", code):
            # Only the route would come from the origin's table, so none is needed.
            return _with_benchmark(books, lot, law.benchmark("B", code, "", year))
    default = law.default(origin, code, year)
    lot = _with_benchmark(books, lot, law.benchmark("B", code, default.route, year))
    if is_verified:
        return lot
    return attrs.evolve(lot, basis=Basis.DEFAULT, see=law.marked_up(default, year), default=default)


def _with_benchmark(books: Books, lot: Lot, benchmark: Figure) -> Lot:
    sefa = books.law.allowance_factor(lot.year) * benchmark.value
    return attrs.evolve(lot, sefa=sefa, benchmark=benchmark)


def _is_old(row: Input) -> bool:
    """Stock from before the first year has no verified figure."""
    return (row.production_year or FIRST_YEAR) < FIRST_YEAR


def per_tonne(figure: GasQuantity, column: str) -> float:
    """In tCO2e/t."""
    per = figure.unit.per
    if per is None or not per.is_like("t"):
        raise words.refusal("precursors.not_an_intensity", column, value=str(figure))
    return figure.kg / KG_PER_TONNE / Quantity(1.0, per).to("t")


def _flag(books: Books, lot: Lot, code: str) -> None:
    row = lot.row
    if lot.basis is Basis.EXEMPT:
        books.flag(RULE, "note", "precursors.exempt", row, "country", country=lot.origin)
    elif lot.basis is Basis.VERIFIED:
        worst = books.law.default(UNKNOWN, code, lot.year)
        benchmark = books.law.benchmark("B", code, worst.route, lot.year)
        for column, value, usual in (("see", lot.see, worst), ("sefa", lot.sefa, benchmark)):
            if value > _MOST_OVER_DEFAULT * usual.value and getattr(row, column):
                books.flag(
                    RULE, "warning", "precursors.large", row, column, value=value, usual=usual.value
                )
        if row.country is None:
            books.flag("report.complete", "warning", "precursors.needs_country", row, "country")
        if row.sefa is None:
            books.flag(RULE, "note", "precursors.no_sefa", row, "sefa", sefa=lot.sefa)
    elif row.see and _is_old(row):
        books.flag(RULE, "warning", "precursors.old_stock", row, "production_year", see=lot.see)
    elif row.see:
        per_tonne(row.see, "see")
        books.flag(RULE, "warning", "precursors.unverified", row, "verification", see=lot.see)
    elif row.sefa or proof_in(row.verification):
        books.flag(RULE, "warning", "precursors.no_see", row, "see", see=lot.see)
    elif row.factor and books.study.original is None:
        books.flag(RULE, "warning", "precursors.life_cycle", row, "factor", see=lot.see)
    else:
        books.flag(RULE, "note", "precursors.defaulted", row, "see", see=lot.see)


def enter_own(books: Books, row: Input, source: Product) -> None:
    tonnes_used(row)
    if source.amount_in("t") is None:
        raise words.refusal("goods.needs_mass", source.at.in_column("unit"), name=source.product)
    is_other_code = row.cn_code and not (source.cn_code or row.cn_code).startswith(row.cn_code[:8])
    if is_other_code or (row.country and origin_of(row.country) != books.country):
        raise words.refusal("precursors.own_or_bought", "name", name=row.name)
    if row.country or row.supplier:
        books.flag(RULE, "warning", "precursors.taken_as_own", row, "name")
    books.own_precursors.append((row, source))


@attrs.frozen
class _Use:
    row: Input
    tonnes: float
    source: str | Product
    """The key of a lot, or the plant's own product."""


def enter_averaged(books: Books) -> None:
    """Lots of one code are averaged over the installation (art. 14), and then entered."""
    pools: dict[object, list[_Use]] = collections.defaultdict(list)
    uses = [(_Use(lot.row, lot.tonnes, key), lot.code) for key, lot in books.lots.items()]
    for row, source in books.own_precursors:
        uses.append((_Use(row, tonnes_used(row), source), code_of(source) or ""))
    for use, code in uses:
        made_here = {
            code_of(o) for o in books.study.outputs_of(use.row.process) if isinstance(o, Product)
        }
        # A process that makes the code is one of its sources, so what it remelts stays its own.
        is_apart = not code or code in made_here or proof_in(use.row.dedicated)
        pools[id(use) if is_apart else code].append(use)
    for pool in pools.values():
        _enter_pool(books, pool)


def _enter_pool(books: Books, pool: list[_Use]) -> None:
    takers: dict[tuple[str, str], list[_Use]] = collections.defaultdict(list)
    for use in pool:
        takers[name_key(use.row.process), name_key(use.row.product or "")].append(use)
    whole = math.fsum(use.tonnes for use in pool)
    if len(takers) == 1 or not whole or len({_kind_of(books, use) for use in pool}) == 1:
        for use in pool:
            _enter(books, use, use.row, ())
        return
    books.flag("precursors.average", "note", "precursors.averaged", pool[0].row, "dedicated")
    for own in takers.values():
        taken = math.fsum(use.tonnes for use in own)
        text = f"{formula_figure(taken)} t/{formula_figure(whole)} t"
        share = Step(taken / whole, text, label=words("labels.average"))
        for use in pool:
            row = attrs.evolve(use.row, process=own[0].row.process, product=own[0].row.product)
            _enter(books, use, row, (share,))


def _kind_of(books: Books, use: _Use) -> object:
    """Where all uses are of one kind, their average is each of them."""
    if isinstance(use.source, Product):
        return use.source.product
    lot = books.lots[use.source]
    return lot.see, lot.sefa, lot.basis


def _enter(books: Books, use: _Use, row: Input, steps: tuple[Step, ...]) -> None:
    if isinstance(use.source, Product):
        unit = use.source.unit
        amount = Quantity(use.tonnes * use.source.amount / (use.source.amount_in("t") or 1), unit)
        product = use.source.product
        link = Link(row=row, product=product, stage="raw_materials", amount=amount, steps=steps)
        books.ledger.append(link)
        return
    lot = books.lots[use.source]
    source: Phrase = words("precursors.exempt_source", country=lot.origin)
    derivation = ""
    if lot.default is not None:
        source = lot.default.source
        markup = books.law.yearly("markup", lot.year)
        derivation = f"{formula_figure(lot.default.value)} × {formula_figure(1 + markup)}"
    elif lot.basis is Basis.VERIFIED:
        source = words("precursors.verified_source", report=lot.row.verification)
    factor = Factor.of(
        lot.see,
        "tCO2e/t",
        source,
        use.source,
        year=lot.year,
        derivation=derivation,
        basis="primary" if lot.basis is Basis.VERIFIED else "secondary",
        tier="own" if lot.basis is Basis.VERIFIED else "mainland",
    )
    books.ledger.add(
        row,
        row.name,
        row.quantity,
        [factor],
        category="material",
        stage="raw_materials",
        bridges=row.bridges(),
        steps=steps,
        measurement=Source.PRECURSOR,
    )
