"""Where each process's metal comes from: its route, and whether a precursor is missing."""

import collections
import enum
import math
from collections.abc import Collection, Sequence

import attrs

from cfp.sector import Line, first_few, name_key, percent
from cfp_cbam.codes import CASTINGS, IRON, UNWROUGHT_ALUMINIUM, is_aluminium
from cfp_cbam.inventory.running_totals import Books, Reason, Source
from cfp_cbam.output_roles import METAL, Role
from cfp_cbam.processes import code_of
from cfp_cbam.tables import Cells, Input, Product
from cfp_cbam.texts import vocabulary, words

RULE = "precursors.complete"
PRIMARY, SECONDARY = "K", "L"

_LEAST_METAL = 0.9
"""Of a process's output. Alloying elements and coatings may make up the rest."""
_MOST_METAL = 3.0
_OVERDRAWN = 1.001


class _Feed(enum.Enum):
    ELECTROLYSIS = enum.auto()
    PRECURSOR = enum.auto()
    IRON = enum.auto()
    SCRAP = enum.auto()


@attrs.frozen(kw_only=True)
class Route:
    """The make-up of a process that makes unwrought aluminium."""

    electrolysed: float
    scrap: float

    def letter(self, reading: str) -> str:
        """The texts leave open which it is where most of the metal is bought ingot."""
        if reading == "scrap":
            return SECONDARY if self.scrap > 0.5 else PRIMARY
        return PRIMARY if self.electrolysed >= 0.5 else SECONDARY


def routes_of(books: Books, lines: Sequence[Line]) -> dict[str, Route]:
    """By the key of each process that makes unwrought aluminium."""
    routes = {}
    for output in books.study.rows(Product):
        process = name_key(output.process)
        if (code_of(output) or "").startswith(UNWROUGHT_ALUMINIUM) and process not in routes:
            feeds = _feeds(books, lines, process)
            whole = math.fsum(feeds.values()) or 1.0
            route = Route(
                electrolysed=feeds[_Feed.ELECTROLYSIS] / whole, scrap=feeds[_Feed.SCRAP] / whole
            )
            routes[process] = route
            if route.letter("electrolysis") != route.letter("scrap"):
                books.flag(
                    "allocation.route", "warning", "goods.route_unsettled", output,
                    process=output.process, route=route.letter(books.settings.unwrought_route),
                    electrolysed=percent(route.electrolysed), scrap=percent(route.scrap),
                )  # fmt: skip
    return routes


def _feeds(
    books: Books, lines: Sequence[Line], process: str, seen: Collection[str] = ()
) -> dict[_Feed, float]:
    """Tonnes of metal in. An intermediate counts as what it was made from."""
    feeds = dict.fromkeys(_Feed, 0.0)
    for lot in books.lots.values():
        if name_key(lot.row.process) == process:
            feeds[_Feed.IRON if lot.code.startswith(IRON) else _Feed.PRECURSOR] += lot.tonnes
    for row in books.scrap:
        if name_key(row.process) == process:
            feeds[_Feed.SCRAP] += row.amount_in("t") or 0.0
    for row, source in books.own_precursors:
        maker = name_key(source.process)
        if name_key(row.process) != process or maker in (process, *seen):
            continue
        made_from = {_Feed.PRECURSOR: 1.0}
        if books.role(source) is Role.INTERMEDIATE:
            made_from = _feeds(books, lines, maker, (process, *seen))
        for feed, tonnes in made_from.items():
            share = tonnes / (math.fsum(made_from.values()) or 1.0)
            feeds[feed] += share * (row.amount_in("t") or 0.0)
    if _electrolyses(lines, process):
        made = _net_output(books, process)
        stated = [row.metal for row in books.study.rows(Cells) if name_key(row.process) == process]
        tapped = math.fsum(metal.to("t") for metal in stated if metal)
        feeds[_Feed.ELECTROLYSIS] = tapped or max(made - math.fsum(feeds.values()), 0.0)
    return feeds


def _electrolyses(lines: Sequence[Line], process: str) -> bool:
    return any(
        line.measurement in (Source.ANODE, Source.PFC) and name_key(line.row.process) == process
        for line in lines
    )


def _metal_outputs(books: Books, process: str) -> list[Product]:
    outputs = books.study.outputs_of(process)
    return [o for o in outputs if isinstance(o, Product) and books.role(o) in METAL]


def _net_output(books: Books, process: str) -> float:
    made = math.fsum(output.amount_in("t") or 0.0 for output in _metal_outputs(books, process))
    returned = (
        row.amount_in("t") or 0.0
        for row, source in books.own_precursors
        if name_key(row.process) == process == name_key(source.process)
    )
    return made - math.fsum(returned)


def check_metal(books: Books, lines: Sequence[Line], within: Collection[str]) -> None:
    """A precursor with no code would count as nothing, so the metal has to add up."""
    uncoded: dict[str, list[Input]] = collections.defaultdict(list)
    for left in books.left_out:
        row = left.row
        if left.reason is not Reason.NOT_A_GOOD or not isinstance(row, Input):
            continue
        if row.cn_code is None and row.cbam_use is None:
            uncoded[name_key(row.process)].append(row)
    for process in sorted(within):
        if outputs := _metal_outputs(books, process):
            _check_process(books, lines, outputs, uncoded[process])
    used: dict[str, float] = collections.defaultdict(float)
    for row, source in books.own_precursors:
        used[source.product] += row.amount_in("t") or 0.0
    for output in books.study.rows(Product):
        if used[output.product] > (output.amount_in("t") or 0.0) * _OVERDRAWN:
            books.flag(RULE, "warning", "goods.overdrawn", output, "amount", name=output.product)


def _check_process(
    books: Books, lines: Sequence[Line], outputs: Sequence[Product], uncoded: Sequence[Input]
) -> None:
    first, process = outputs[0], name_key(outputs[0].process)
    feeds = _feeds(books, lines, process)
    taken, made = math.fsum(feeds.values()), _net_output(books, process)
    steel = [code for o in outputs if (code := code_of(o)) and not is_aluminium(code)]
    is_melted = feeds[_Feed.IRON] + feeds[_Feed.SCRAP] > taken / 2
    if is_melted and not all(code.startswith(CASTINGS) for code in steel):
        books.ledger.append(words.problem("goods.steelmaking", first.at, process=first.process))
    is_wrought = not any(
        (code_of(o) or UNWROUGHT_ALUMINIUM)[:4] == UNWROUGHT_ALUMINIUM for o in outputs
    )
    if is_wrought and not steel and (feeds[_Feed.ELECTROLYSIS] or is_melted):
        books.flag(
            "allocation.route", "warning", "goods.unwrought_uncoded", first, process=first.process
        )
    values = {"process": first.process, "taken": taken, "made": made}
    if taken < made * _LEAST_METAL:
        largest = sorted(uncoded, key=lambda row: -(row.amount_in("t") or 0.0))
        names = first_few([row.name for row in largest] or ["—"], 3)
        books.flag(RULE, "error", "goods.metal_missing", first, names=names, **values)
    elif taken > made * _MOST_METAL:
        books.flag(RULE, "warning", "goods.metal_excess", first, **values)
    for row in uncoded:
        if row.country or vocabulary.term("inputs.metal").find(row.name):
            books.flag(RULE, "warning", "precursors.uncoded", row, "cn_code")
    sources = {line.measurement for line in lines if name_key(line.row.process) == process}
    if _electrolyses(lines, process) and not {Source.ANODE, Source.PFC} <= sources:
        books.flag("pfc", "error", "potlines.incomplete", first, process=first.process)
