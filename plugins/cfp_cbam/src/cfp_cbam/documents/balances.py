"""The operator's report: balances of energy and metal, and how emissions were attributed."""

import collections
import math
from collections.abc import Iterator

from cfp.sector import Block, Paragraph, Phrase, ToComplete, Value, name_key, percent
from cfp_cbam.codes import spaced
from cfp_cbam.documents.common_blocks import amount, grid, intensity, whole
from cfp_cbam.documents.english import English
from cfp_cbam.installation import amount_of
from cfp_cbam.inventory.running_totals import Source, tonnes_of
from cfp_cbam.output_roles import METAL, Role, own_source
from cfp_cbam.processes import code_of
from cfp_cbam.product_result import Answer
from cfp_cbam.tables import Input
from cfp_cbam.texts import words

_ROUNDING = 1e-9


def heat_traded(answer: Answer, english: English) -> Block:
    """Item 2: with whom heat is traded."""
    plant = answer.plant
    rows: list[tuple[Value, ...]] = []
    for line in plant.lines:
        if line.measurement == Source.HEAT_IN and isinstance(line.row, Input):
            supplier = line.row.supplier or ToComplete(words("headers.counterparty"), "supplier")
            rows.append((words("items.heat_bought"), english(line.name), supplier))
    sold = [
        row for row in answer.footprint.study.rows(Input) if row.kind == "heat" and row.sign < 0
    ]
    leaving = [(row.name, row.note) for row in sold]
    for made in plant.outputs:
        taken = math.fsum(amount_of(link) for link in plant.links if link.product == made.product)
        if plant.role(made) is Role.HEAT and taken < made.amount * (1 - _ROUNDING):
            leaving.append((made.product, made.note))
    for name, note in dict(reversed(leaving)).items():
        buyer = note or ToComplete(words("headers.counterparty"), "note")
        rows.append((words("items.heat_sold"), english(name), buyer))
    return grid("heat_traded", "direction name counterparty", dict.fromkeys(rows))


def energy(answer: Answer, english: English) -> Iterator[Block]:
    """Item 17."""
    study, plant = answer.footprint.study, answer.plant
    for kind, role, unit in (("heat", Role.HEAT, "TJ"), ("electricity", Role.ELECTRICITY, "MWh")):
        sums: dict[tuple[str, str, str, str], float] = collections.defaultdict(float)
        entries = [(o, o.product, "made") for o in plant.outputs if plant.role(o) is role]
        for row in study.rows(Input):
            if row.kind == kind and row.sign:
                way = "own" if own_source(study, row) or row.supply == "own" else "bought"
                entries.append((row, row.name, way if row.sign > 0 else "passed_on"))  # type: ignore[arg-type]
        for entry, name, way in entries:
            converted = entry.amount_in(unit)
            shown = entry.unit.text if converted is None else unit
            sums[entry.process, name, way, shown] += (
                entry.amount if converted is None else converted
            )
        rows = [
            (english(process), english(name), words(f"items.way_{way}"), f"{amount(value)} {shown}")
            for (process, name, way, shown), value in sums.items()
        ]
        yield grid(kind, "process name direction #amount", rows)
    yield Paragraph(words("items.no_waste_gas"))


def attribution(answer: Answer, english: English) -> Iterator[Block]:
    """Items 29 and 30."""
    plant = answer.plant
    yield Paragraph(words("items.attribution"))
    rows = []
    for key, made in plant.processes.items():
        if any(plant.role(output) in METAL for output in made):
            released, attributed = plant.own_sources(key), plant.attributed(key)
            figures = map(whole, (released, attributed - released, attributed))
            rows.append((english(made[0].process), amount(plant.activity_level(key)), *figures))
    yield grid("attributed", "process #activity_level #own_sources #energy #attributed", rows)
    shares = [
        (
            english(shared.process),
            words(f"items.by_{shared.method}"),
            english(product),
            percent(share, 6),
        )
        for key, shared in plant.allocations.items()
        if len(shared.shares) > 1 and key in plant.within
        for product, share in shared.shares.items()
    ]
    if shares:
        yield grid("shares", "process method product #share", shares)
    heat: list[tuple[Value, ...]] = [
        (
            english(line.row.process),
            english(line.name),
            f"{amount(amount_of(line))} {line.factor.quantity.unit.per} × {line.factor}",
            whole(tonnes_of(line)),
        )
        for line in plant.lines
        if line.measurement == Source.HEAT_IN
        or (line.measurement == Source.HEAT_OUT and line.kg < 0)
    ]
    for link in plant.links:
        made_by = plant.output(link.product)
        if plant.role(made_by) is Role.HEAT:
            terms = [str(link.amount), *(step.text for step in link.steps)]
            terms.append(f"{amount(plant.embedded(made_by, 1.0))} tCO2/{made_by.unit}")
            tonnes = whole(plant.embedded(made_by, amount_of(link)))
            heat.append(
                (english(link.row.process), english(link.product), " × ".join(terms), tonnes)
            )
    if heat:
        yield grid("heat_emissions", "process name formula #emissions", heat)


def masses(answer: Answer, english: English) -> Iterator[Block]:
    """Items 18 to 21 and 27."""
    plant = answer.plant
    tonnes: dict[tuple[str, str, str, str, str], float] = collections.defaultdict(float)
    for row, source in plant.own_precursors:
        if name_key(row.process) != name_key(source.process):
            each = plant.embedded(source, source.amount / (source.amount_in("t") or 1.0))
            site: Phrase = words("items.own_site")
            key = (
                row.process,
                source.product,
                code_of(source) or "",
                english(site),
                intensity(each),
            )
            tonnes[key] += row.amount_in("t") or 0.0
    for lot in plant.lots.values():
        site = lot.row.installation or lot.row.supplier or words("items.not_known")
        key = (
            lot.row.process,
            lot.row.name,
            lot.code,
            f"{english(site)} ({lot.origin})",
            intensity(lot.see),
        )
        tonnes[key] += lot.tonnes
    rows = [
        (english(process), english(name), spaced(code) or "—", site, amount(mass), see)
        for (process, name, code, site, see), mass in tonnes.items()
    ]
    yield grid("masses", "process name code site #tonnes #see", rows)
    totals: dict[tuple[str, bool], float] = collections.defaultdict(float)
    for (_, _, code, site, _), mass in tonnes.items():
        if code:
            totals[code, site == english(words("items.own_site"))] += mass
    rows_by_code = [
        (
            spaced(code),
            amount(totals.get((code, True), 0.0)),
            amount(totals.get((code, False), 0.0)),
        )
        for code in dict.fromkeys(code for code, _ in totals)
    ]
    yield grid("masses_by_code", "code #own_tonnes #bought_tonnes", rows_by_code)
