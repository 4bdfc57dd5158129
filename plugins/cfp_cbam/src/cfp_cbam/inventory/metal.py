"""Where each process's metal comes from: its route, and whether a precursor is missing."""

import collections
import enum
import math
from collections.abc import Collection, Mapping, Sequence

import attrs

from cfp.sector import Line, first_few, name_key, percent
from cfp_cbam.codes import CASTINGS, IRON, UNWROUGHT_ALUMINIUM, heading_of, is_aluminium
from cfp_cbam.inventory.running_totals import EmissionSource, Reason, RunningTotals
from cfp_cbam.output_roles import METAL, OutputRole
from cfp_cbam.processes import code_of
from cfp_cbam.tables import CbamFlow, CbamOutput, CbamPotline
from cfp_cbam.texts import vocabulary, words

RULE = "precursors.complete"
# The letters of the two routes of unwrought aluminium, in the table of benchmarks.
PRIMARY = "K"
SECONDARY = "L"

# The metal that a process takes in, over its output. Alloying elements and coatings may make up
# what is short.
_LEAST_METAL = 0.9
_MOST_METAL = 3.0
# What is used of an output, over what was made.
_OVERDRAWN = 1.001


class _Feed(enum.Enum):
    ELECTROLYSIS = enum.auto()
    PRECURSOR = enum.auto()
    IRON = enum.auto()
    SCRAP = enum.auto()


@attrs.frozen(kw_only=True)
class MetalRoute:
    """Where a process's unwrought aluminium comes from, as shares of the metal taken in."""

    electrolysed: float
    scrap: float

    def letter(self, reading: str) -> str:
        """K or L. The texts leave open which it is where most of the metal is bought ingot."""
        if reading == "scrap":
            return SECONDARY if self.scrap > 0.5 else PRIMARY
        return PRIMARY if self.electrolysed >= 0.5 else SECONDARY


def routes_of(totals: RunningTotals, lines: Sequence[Line]) -> dict[str, MetalRoute]:
    """The route of each process that makes unwrought aluminium, by its key."""
    routes = {}
    for output in totals.study.rows(CbamOutput):
        process = name_key(output.process)
        if process in routes or heading_of(code_of(output) or "") != UNWROUGHT_ALUMINIUM:
            continue
        feeds = _metal_feeds(totals, lines, process)
        whole = math.fsum(feeds.values()) or 1.0
        route = MetalRoute(
            electrolysed=feeds[_Feed.ELECTROLYSIS] / whole, scrap=feeds[_Feed.SCRAP] / whole
        )
        routes[process] = route
        if route.letter("electrolysis") != route.letter("scrap"):
            totals.flag(
                "allocation.route",
                "warning",
                "goods.route_unsettled",
                output,
                process=output.process,
                route=route.letter(totals.settings.unwrought_route),
                electrolysed=percent(route.electrolysed),
                scrap=percent(route.scrap),
            )
    return routes


def _metal_feeds(
    totals: RunningTotals, lines: Sequence[Line], process: str, seen: Collection[str] = ()
) -> dict[_Feed, float]:
    """The tonnes of metal that a process takes. An intermediate counts as what it was made from.

    `seen` are the processes that asked, so that a loop ends.
    """
    feeds = dict.fromkeys(_Feed, 0.0)
    for lot in totals.lots.values():
        if name_key(lot.row.process) == process:
            feed = _Feed.IRON if lot.code.startswith(IRON) else _Feed.PRECURSOR
            feeds[feed] += lot.tonnes
    for row in totals.scrap:
        if name_key(row.process) == process:
            feeds[_Feed.SCRAP] += row.amount_in("t") or 0.0
    for row, source in totals.own_precursors:
        maker = name_key(source.process)
        if name_key(row.process) != process or maker in (process, *seen):
            continue
        made_from = {_Feed.PRECURSOR: 1.0}
        if totals.role(source) is OutputRole.INTERMEDIATE:
            made_from = _metal_feeds(totals, lines, maker, (process, *seen))
        for feed, tonnes in made_from.items():
            share = tonnes / (math.fsum(made_from.values()) or 1.0)
            feeds[feed] += share * (row.amount_in("t") or 0.0)
    if _electrolyses(lines, process):
        # Where no potline states its metal, the cells made what the other feeds leave.
        potlines = (
            row for row in totals.study.rows(CbamPotline) if name_key(row.process) == process
        )
        tapped = math.fsum(row.metal.to("t") for row in potlines if row.metal)
        unexplained = _net_output(totals, process) - math.fsum(feeds.values())
        feeds[_Feed.ELECTROLYSIS] = tapped or max(unexplained, 0.0)
    return feeds


def _electrolyses(lines: Sequence[Line], process: str) -> bool:
    return any(
        line.measurement in (EmissionSource.ANODE, EmissionSource.PFC)
        and name_key(line.row.process) == process
        for line in lines
    )


def _metal_outputs(totals: RunningTotals, process: str) -> list[CbamOutput]:
    outputs = totals.study.outputs_of(process)
    return [
        output
        for output in outputs
        if isinstance(output, CbamOutput) and totals.role(output) in METAL
    ]


def _net_output(totals: RunningTotals, process: str) -> float:
    made = math.fsum(output.amount_in("t") or 0.0 for output in _metal_outputs(totals, process))
    returned = (
        row.amount_in("t") or 0.0
        for row, source in totals.own_precursors
        if name_key(row.process) == process == name_key(source.process)
    )
    return made - math.fsum(returned)


def check_metal(totals: RunningTotals, lines: Sequence[Line], within: Collection[str]) -> None:
    """A precursor with no code would count as nothing, so the metal has to add up."""
    uncoded = _uncoded_materials(totals)
    for process in sorted(within):
        outputs = _metal_outputs(totals, process)
        if not outputs:
            continue
        feeds = _metal_feeds(totals, lines, process)
        _check_route(totals, outputs, feeds)
        _check_balance(totals, outputs[0], feeds, uncoded[process])
        _check_cell_emissions(totals, outputs[0], lines)
    _check_overdrawn(totals)


def _uncoded_materials(totals: RunningTotals) -> dict[str, list[CbamFlow]]:
    """Each process's materials that were left out with neither a code nor a stated use."""
    uncoded: dict[str, list[CbamFlow]] = collections.defaultdict(list)
    for left in totals.left_out:
        row = left.row
        if left.reason is not Reason.NOT_A_GOOD or not isinstance(row, CbamFlow):
            continue
        if row.cn_code is None and row.cbam_use is None:
            uncoded[name_key(row.process)].append(row)
    return uncoded


def _check_route(
    totals: RunningTotals, outputs: Sequence[CbamOutput], feeds: Mapping[_Feed, float]
) -> None:
    """Refuse steelmaking, and warn of wrought aluminium whose unwrought metal has no code."""
    first = outputs[0]
    codes = [code_of(output) for output in outputs]
    steel = [code for code in codes if code and not is_aluminium(code)]
    is_melted = feeds[_Feed.IRON] + feeds[_Feed.SCRAP] > math.fsum(feeds.values()) / 2
    if is_melted and not all(code.startswith(CASTINGS) for code in steel):
        totals.ledger.append(words.problem("goods.steelmaking", first.at, process=first.process))
    is_wrought = all(code and heading_of(code) != UNWROUGHT_ALUMINIUM for code in codes)
    if is_wrought and not steel and (feeds[_Feed.ELECTROLYSIS] or is_melted):
        totals.flag(
            "allocation.route", "warning", "goods.unwrought_uncoded", first, process=first.process
        )


def _check_balance(
    totals: RunningTotals,
    output: CbamOutput,
    feeds: Mapping[_Feed, float],
    uncoded: Sequence[CbamFlow],
) -> None:
    """Whether the process of this output takes in about as much metal as it makes."""
    taken = math.fsum(feeds.values())
    made = _net_output(totals, name_key(output.process))
    figures = {"process": output.process, "taken": taken, "made": made}
    if taken < made * _LEAST_METAL:
        largest = sorted(uncoded, key=lambda row: -(row.amount_in("t") or 0.0))
        names = first_few([row.name for row in largest] or ["—"], most=3)
        totals.flag(RULE, "error", "goods.metal_missing", output, names=names, **figures)
    elif taken > made * _MOST_METAL:
        totals.flag(RULE, "warning", "goods.metal_excess", output, **figures)
    for row in uncoded:
        if row.country or vocabulary.term("inputs.metal").find(row.name):
            totals.flag(RULE, "warning", "precursors.uncoded", row, "cn_code")


def _check_cell_emissions(totals: RunningTotals, output: CbamOutput, lines: Sequence[Line]) -> None:
    """Electrolysis gives both anode CO2 and PFC, so one without the other is an error."""
    process = name_key(output.process)
    sources = {line.measurement for line in lines if name_key(line.row.process) == process}
    if (EmissionSource.ANODE in sources) != (EmissionSource.PFC in sources):
        totals.flag("pfc", "error", "potlines.incomplete", output, process=output.process)


def _check_overdrawn(totals: RunningTotals) -> None:
    used: dict[str, float] = collections.defaultdict(float)
    for row, source in totals.own_precursors:
        used[source.product] += row.amount_in("t") or 0.0
    for output in totals.study.rows(CbamOutput):
        if used[output.product] > (output.amount_in("t") or 0.0) * _OVERDRAWN:
            totals.flag(RULE, "warning", "goods.overdrawn", output, "amount", name=output.product)
