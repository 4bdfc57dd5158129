"""A fabric's bill from its composition and its route. Its grammage and width give its mass."""

import math
import re
import unicodedata
from typing import ClassVar

import attrs

from cfp.sector import (
    Bill,
    CodeTable,
    Dose,
    Flow,
    Ingredient,
    Quantity,
    Study,
    Table,
    TextCell,
    column,
    name_key,
    with_specified_bills,
)
from cfp_fabric.routes import MATERIALS
from cfp_fabric.tables import MillOutput
from cfp_fabric.translations import words

_SHARE = re.compile(r"(\d+(?:\.\d+)?)\s*%")
_SEPARATORS = " ,;/+:、"
_PERCENT = Quantity.of(1, "%").unit
# The per cents of a composition may miss 100 by so much, which lets 33.3 % three times pass.
_SUM_TOLERANCE = 0.5


@attrs.frozen(kw_only=True)
class Fibre(Ingredient):
    """A row of `fibres`: the material that a fibre of a composition is bought as."""

    table: ClassVar[Table] = Table("fibres", "纤维用料", words("cloths.fibres_table"), since=2)

    fibre: str = column(
        TextCell(),
        zh="纤维",
        help_en="As the compositions in outputs name it, such as polyester.",
        help_zh="与“产出”表“纤维成分”中的写法一致，如“涤纶”。",
        required=True,
    )


@attrs.frozen(kw_only=True)
class RouteStep(Dose):
    """A row of `routes`: what a route takes for so much fabric."""

    table: ClassVar[Table] = Table("routes", "工艺路线", words("cloths.routes_table"), since=2)

    route: str = column(
        TextCell(),
        zh="工艺路线",
        help_en="As a fabric has it under route in outputs.",
        help_zh="与“产出”表的“工艺路线”一致。",
        required=True,
    )


def with_cloths(study: Study) -> Study:
    """The study with a bill for each fabric, from the tables `fibres` and `routes`."""
    fibres = CodeTable(study, Fibre, "fibre")
    routes = CodeTable(study, RouteStep, "route")
    products = (*study.rows(MillOutput), *study.quotes)
    if not fibres and not any(getattr(product, "route", None) for product in products):
        return study
    finishers = _find_finishers(study)

    def specify_cloth(cloth: MillOutput) -> tuple[MillOutput, list[Bill]]:
        bill = []
        if fibres and cloth.composition and name_key(cloth.process) not in finishers:
            bill += _fibre_bill(cloth, fibres)
        if cloth.route is not None:
            bill += [_step_as_bill(cloth, step) for step in routes.rows(cloth.route, "route")]
        return cloth, bill

    return with_specified_bills(study, specify_cloth)


def _find_finishers(study: Study) -> set[str]:
    """The processes that take cloth which is already made, and so have their fibre in that."""
    finishers = _buyers_of_greige(study)
    for row in study.rows(Flow):
        if row.kind == "material" and _is_cloth_from_elsewhere(study, row.name, row.process):
            finishers.add(name_key(row.process))
    for part in study.rows(Bill):
        product = study.output(part.product)
        if product and _is_cloth_from_elsewhere(study, part.name, product.process):
            finishers.add(name_key(product.process))
    return finishers


def _is_cloth_from_elsewhere(study: Study, material: str, process: str) -> bool:
    """Whether the material is cloth that another of the mill's processes makes."""
    source = study.output(material)
    if not isinstance(source, MillOutput) or not source.is_cloth:
        return False
    return name_key(source.process) != name_key(process)


def _buyers_of_greige(study: Study) -> set[str]:
    """The processes that take greige and no yarn. One that takes both weaves some of its cloth."""
    yarns = {name_key(fibre.name) for fibre in study.rows(Fibre)}
    buyers = set()
    weavers = set()
    for row in study.rows(Flow):
        if name_key(row.billed_as or row.name) in yarns:
            weavers.add(name_key(row.process))
        elif row.kind == "material" and row.counting is None and MATERIALS.of(row) == "greige":
            buyers.add(name_key(row.process))
    return buyers - weavers


def _fibre_bill(cloth: MillOutput, fibres: CodeTable[Fibre]) -> list[Bill]:
    bill = []
    for fibre, share in _read_composition(cloth):
        material, *repeats = fibres.rows(fibre, "composition")
        if repeats:
            raise words.refusal("cloths.fibre_twice", repeats[0].at.in_column("fibre"), name=fibre)
        bill.append(Bill.specified(material, product=cloth.product, amount=share, unit=_PERCENT))
    return bill


def _read_composition(cloth: MillOutput) -> list[tuple[str, float]]:
    """Each fibre with its per cent, which may stand before it or after it."""
    # Splitting on a group gives the texts and the shares in turn.
    pieces = _SHARE.split(unicodedata.normalize("NFKC", cloth.composition or ""))
    texts = [text.strip(_SEPARATORS) for text in pieces[::2]]
    names = [text for text in texts if text]
    shares = [float(share) for share in pieces[1::2]]
    if not shares:
        shares = [100.0]
    if len(names) != len(shares) or abs(math.fsum(shares) - 100) > _SUM_TOLERANCE:
        raise words.refusal("cloths.composition", "composition", name=cloth.product)
    return list(zip(names, shares, strict=True))


def _step_as_bill(cloth: MillOutput, step: RouteStep) -> Bill:
    # Fabrics of one route are counted in different units, so a step must say what it is per.
    if step.per is None and "/" not in step.unit.text and not step.unit.is_like("%"):
        raise words.refusal("cloths.needs_per", step.at.in_column("per"), name=step.name)
    return Bill.specified(step, product=cloth.product)
