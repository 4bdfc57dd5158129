"""Bills of materials and recipes. CBAM counts real use, and shares a process by mass."""

import collections
from collections.abc import Iterator

from cfp.extension import library_of
from cfp.sector import Bill, Finding, Ingredient, Output, Study, first_few, fuel_of, name_key
from cfp_aluminium.alloys import Charge
from cfp_cbam.installation import Installation
from cfp_cbam.inventory.releases import REAGENTS
from cfp_cbam.output_roles import METAL, Role
from cfp_cbam.processes import code_of
from cfp_cbam.tables import Input
from cfp_cbam.texts import vocabulary, words

RULE = "precursors.complete"
_EMITTING = ("fuel", "heat", "carbonate", "emission")


def bill_findings(study: Study, plant: Installation) -> Iterator[Finding]:
    yield from _without_real_use(study, plant)
    yield from _unlike_precursors(study, plant)


def _without_real_use(study: Study, plant: Installation) -> Iterator[Finding]:
    """What only a bill gives matters where it would count. Alumina or a carton would not."""
    counted = {line.row.at for line in plant.lines} | {link.row.at for link in plant.links}
    for row in study.rows(Input):
        if row.from_bills and row.at in counted:
            yield words.finding(RULE, "error", "bills.no_real_use", row.at, name=row.name)
    listed = {name_key(row.billed_as or row.name) for row in study.rows(Input)}
    lines = _of_made_products(study)
    assemblies = {name_key(line.product) for line in lines if not study.output(line.product)}
    known = listed | assemblies
    for line in (*lines, *study.rows(Charge)):
        if name_key(line.name) not in known and _would_count(study, plant, line):
            known.add(name_key(line.name))
            yield words.finding(RULE, "error", "bills.no_real_use", line.at, name=line.name)


def _of_made_products(study: Study) -> list[Bill]:
    """With those of their sub-assemblies. A quote is no output here, so its bill is passed over."""
    held = {name_key(output.product) for output in study.rows(Output)}
    while True:
        lines = [line for line in study.rows(Bill) if name_key(line.product) in held]
        names = {name_key(line.name) for line in lines}
        if names <= held:
            return lines
        held |= names


def _would_count(study: Study, plant: Installation, line: Ingredient) -> bool:
    if study.output(line.name):
        return plant.role(plant.output(line.name)) in (*METAL, Role.HEAT, Role.FUEL)
    if getattr(line, "kind", None) in _EMITTING:
        return True
    if vocabulary.term("inputs.material.scrap").find(line.name):
        return False
    library = library_of(study.standard, study.edition)
    is_metal = vocabulary.term("inputs.metal").find(line.name)
    return bool(is_metal or REAGENTS.guess(line.name) is not None or fuel_of(library, line.name))


def _unlike_precursors(study: Study, plant: Installation) -> Iterator[Finding]:
    """By mass, a good would carry a precursor that its bill does not have."""
    held: dict[str, set[str]] = collections.defaultdict(set)
    for line in study.rows(Bill):
        if study.output(line.product) and (code := code_of(plant.output(line.product))):
            held[code].add(name_key(line.name))
    rows = [lot.row for lot in plant.lots.values()] + [row for row, _ in plant.own_precursors]
    for process, outputs in plant.processes.items():
        bills = [held[code] for code in set(map(code_of, outputs)) if code in held]
        unlike = set().union(*bills) - set.intersection(*bills) if bills else set()
        shared = [row for row in rows if name_key(row.process) == process and row.product is None]
        if found := [row for row in shared if name_key(row.billed_as or row.name) in unlike]:
            at = found[0].at.in_column("product")
            names = first_few(row.name for row in found)
            yield words.finding("attribution", "warning", "bills.unlike", at, names=names)
