"""What a draft assumes for the cells and the anode furnace, where their tables say too little."""

import math
from collections.abc import Iterator

import attrs

from cfp.sector import Finding, Flow, Ledger, Library, Output, Quantity, Study, gases_of, name_key
from cfp_aluminium.carbon import Baking, Calcining
from cfp_aluminium.defaults import parameter, vocabulary, words
from cfp_aluminium.pfc import enter_pfc
from cfp_aluminium.potlines import Potline, by_process, metal_made_together
from cfp_aluminium.products import MATERIALS, PASTE, type_of

_NO_DEFAULTS = Library(entries={}, fuels={}, parameters={})
_GREEN_FEED = vocabulary.term("smelting.green_feed")
_NET_USE = vocabulary.term("smelting.net_use")
# Feed of more than so many times the baked mass is a slip, or sold coke: calcining and baking
# together do not lose that much.
_MOST_GREEN_PER_BAKED = 1.5


def with_cells_assumed(study: Study) -> Study:
    """The study in which each process that smelts has potlines that can be calculated."""
    assumptions: list[Finding] = []
    potrooms = by_process(study.rows(Potline))
    for output in _metal_from_alumina(study):
        process = name_key(output.process)
        if process not in potrooms:
            potline = Potline(process=output.process, at=output.at)
            potrooms[process] = [potline]
            assumptions.append(_assumption("potline", potline))
    anodes = _materials_by_process(study, "anode")
    rows = []
    for process, potlines in potrooms.items():
        if len(potlines) == 1:
            potlines = [_with_anodes(potlines[0], anodes.get(process, []), assumptions)]
        else:
            potlines = _with_metal_shared(study, potlines, assumptions)
        rows += [_with_pfc_method(study, row, assumptions) for row in potlines]
    return attrs.evolve(study.with_rows(Potline, rows), findings=(*study.findings, *assumptions))


def _materials_by_process(study: Study, material_type: str) -> dict[str, list[Flow]]:
    materials = (row for row in study.rows(Flow) if row.kind == "material" and row.sign == 1)
    return by_process(row for row in materials if MATERIALS.of(row) == material_type)


def _metal_from_alumina(study: Study) -> Iterator[Output]:
    """Metal that is made from alumina, in a process that does not list the cells' gases itself."""
    taking_alumina = _materials_by_process(study, "alumina")
    listing_gases = {
        name_key(row.process)
        for row in study.rows(Flow)
        if row.kind == "emission" and "CF4" in gases_of(row.name)
    }
    for output in study.rows(Output):
        process = name_key(output.process)
        is_metal = type_of(output) == "metal" and output.amount_in("t")
        if is_metal and process in taking_alumina and process not in listing_gases:
            yield output


def _with_metal_shared(
    study: Study, potlines: list[Potline], assumptions: list[Finding]
) -> list[Potline]:
    """The potlines, of which any that state no metal share equally what the others leave."""
    without_metal = [row for row in potlines if row.metal is None]
    made = metal_made_together(study, potlines)
    if not without_metal or made is None:
        return potlines
    stated = math.fsum(row.metal.to("t") for row in potlines if row.metal)
    tonnes_each = (made - stated) / len(without_metal)
    if tonnes_each <= 0:
        return potlines
    assumptions.append(_assumption("metal", without_metal[0], tonnes=tonnes_each))
    share = Quantity.of(tonnes_each, "t")
    return [attrs.evolve(row, metal=row.metal or share) for row in potlines]


def _with_anodes(potline: Potline, anodes: list[Flow], assumptions: list[Finding]) -> Potline:
    """A potline with no anode data takes the anodes in flows: as gross, unless named as net."""
    if potline.anode_gross or potline.anode_net:
        return potline
    tonnes = math.fsum(row.amount_in("t") or 0.0 for row in anodes)
    if not tonnes:
        assumptions.append(_assumption("no_anodes", potline))
        return potline
    if potline.anode_loss is None and all(_NET_USE.find(row.name) for row in anodes):
        assumptions.append(_assumption("net_anodes", potline, tonnes=tonnes))
        return attrs.evolve(potline, anode_net=Quantity.of(tonnes, "t"))
    assumptions.append(_assumption("gross_anodes", potline, tonnes=tonnes))
    return attrs.evolve(potline, anode_gross=Quantity.of(tonnes, "t"))


def _with_pfc_method(study: Study, potline: Potline, assumptions: list[Finding]) -> Potline:
    """A potline whose method fails only for blank cells takes the default factors."""
    trial = Ledger(study, _NO_DEFAULTS)
    trial.each([attrs.evolve(potline, metal=Quantity.of(1, "t"))], enter_pfc)
    refused_columns = [problem.at.column for problem in trial.inventory().problems]
    if refused_columns and all(getattr(potline, column, "") is None for column in refused_columns):
        potline = attrs.evolve(potline, pfc_method="default")
    if potline.pfc_method == "default":
        assumptions.append(_assumption("effects", potline))
    return potline


def with_baking_assumed(study: Study) -> Study:
    """The study in which a plant that makes anodes, and lists no furnace, bakes them.

    Its green anodes are taken to weigh what its coke, pitch and butts do.
    """
    if any(study.rows(table) for table in (Baking, Calcining)):
        return study
    flows = by_process(
        row for row in study.rows(Flow) if row.kind in ("material", "emission") and row.sign == 1
    )
    furnaces = []
    assumptions = []
    for process, rows in flows.items():
        anodes = [output for output in study.outputs_of(process) if _is_baked_anode(output)]
        baked = math.fsum(output.amount_in("t") or 0.0 for output in anodes)
        if not baked or any(map(_counts_baking, rows)):
            continue
        feed = math.fsum(row.amount_in("t") or 0.0 for row in rows if _GREEN_FEED.find(row.name))
        # The green mass at which only the hydrogen is lost, so that just the packing coke counts.
        least_green = baked / (1 - parameter("green_hydrogen").value) * (1 + 1e-9)
        if least_green < feed <= baked * _MOST_GREEN_PER_BAKED:
            green = feed
            key = "baking"
        else:
            green = least_green
            key = "packing"
        furnace = Baking(
            process=anodes[0].process,
            at=anodes[0].at,
            green=Quantity.of(green, "t"),
            baked=Quantity.of(baked, "t"),
            derivation=f"{feed:g} t",
        )
        furnaces.append(furnace)
        assumptions.append(_assumption(key, furnace, green=feed, baked=baked))
    study = study.with_rows(Baking, furnaces)
    return attrs.evolve(study, findings=(*study.findings, *assumptions))


def _is_baked_anode(output: Output) -> bool:
    return type_of(output) == "anode" and not PASTE.find(output.product)


def _counts_baking(row: Flow) -> bool:
    """Bought anodes have the baking in their factor, and measured CO2 may be the furnace's."""
    if row.kind == "emission":
        return "CO2" in gases_of(row.name)
    return MATERIALS.of(row) == "anode"


def _assumption(key: str, row: Potline | Baking, **values: object) -> Finding:
    """The finding that says what was assumed, and marks the result as a draft."""
    return words.finding("draft", "warning", f"draft.{key}", row.at, process=row.process, **values)
