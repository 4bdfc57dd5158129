"""Bills of materials and recipes. CBAM counts real use, and shares a process by mass."""

import collections
from collections.abc import Iterator

from cfp.extension import library_of
from cfp.sector import Bill, Finding, Ingredient, Output, Study, first_few, fuel_of, name_key
from cfp_aluminium.alloys import Charge
from cfp_cbam.installation import Installation, Owner, owner_of
from cfp_cbam.inventory.releases import REAGENTS
from cfp_cbam.output_roles import METAL, OutputRole
from cfp_cbam.processes import code_of
from cfp_cbam.tables import CbamFlow
from cfp_cbam.texts import vocabulary, words

RULE = "precursors.complete"
_EMITTING = ("fuel", "heat", "carbonate", "emission")


def bill_findings(study: Study, plant: Installation) -> Iterator[Finding]:
    """Point out where the study's bills say something that CBAM's figures leave out."""
    yield from _without_real_use(study, plant)
    yield from _unlike_precursors(study, plant)


def _without_real_use(study: Study, plant: Installation) -> Iterator[Finding]:
    """An error for each input that only a bill gives, if it would count. Alumina would not."""
    counted = {line.row.at for line in plant.lines} | {link.row.at for link in plant.links}
    for row in study.rows(CbamFlow):
        if row.from_bills and row.at in counted:
            yield words.finding(RULE, "error", "bills.no_real_use", row.at, name=row.name)
    parts = _parts_of_outputs(study)
    in_flows = {name_key(row.billed_as or row.name) for row in study.rows(CbamFlow)}
    assemblies = {name_key(part.product) for part in parts if not study.output(part.product)}
    accounted_for = in_flows | assemblies
    for part in (*parts, *study.rows(Charge)):
        if name_key(part.name) not in accounted_for and _would_count(study, plant, part):
            accounted_for.add(name_key(part.name))
            yield words.finding(RULE, "error", "bills.no_real_use", part.at, name=part.name)


def _parts_of_outputs(study: Study) -> list[Bill]:
    """The bills of the outputs and of their sub-assemblies. A quote's bill is passed over."""
    products = {name_key(output.product) for output in study.rows(Output)}
    while True:
        parts = [part for part in study.rows(Bill) if name_key(part.product) in products]
        names = {name_key(part.name) for part in parts}
        if names <= products:
            return parts
        products |= names


def _would_count(study: Study, plant: Installation, part: Ingredient) -> bool:
    if study.output(part.name):
        return plant.role(plant.output(part.name)) in (*METAL, OutputRole.HEAT, OutputRole.FUEL)
    if getattr(part, "kind", None) in _EMITTING:
        return True
    if vocabulary.term("inputs.material.scrap").find(part.name):
        return False
    if vocabulary.term("inputs.metal").find(part.name) or REAGENTS.guess(part.name) is not None:
        return True
    return fuel_of(library_of(study.standard, study.edition), part.name) is not None


def _unlike_precursors(study: Study, plant: Installation) -> Iterator[Finding]:
    """Warn where, by mass, a good would carry a precursor that its bill does not have."""
    parts_by_code: dict[str, set[str]] = collections.defaultdict(set)
    for part in study.rows(Bill):
        if not study.output(part.product):
            continue
        if code := code_of(plant.output(part.product)):
            parts_by_code[code].add(name_key(part.name))
    precursors = [lot.row for lot in plant.lots.values()] + [row for row, _ in plant.own_precursors]
    for process, outputs in plant.processes.items():
        codes = set(map(code_of, outputs))
        bills = [parts for code, parts in parts_by_code.items() if code in codes]
        if not bills:
            continue
        in_some_bills_only = set.union(*bills) - set.intersection(*bills)
        shared = [row for row in precursors if owner_of(row) == Owner(process)]
        unlike = [
            row for row in shared if name_key(row.billed_as or row.name) in in_some_bills_only
        ]
        if unlike:
            at = unlike[0].at.in_column("product")
            names = first_few(row.name for row in unlike)
            yield words.finding("attribution", "warning", "bills.unlike", at, names=names)
