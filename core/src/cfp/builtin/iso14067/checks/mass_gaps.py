"""A gap in a mass balance, and the rows in which one slip would explain it."""

import functools
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import attrs

from cfp.base.figures import percent
from cfp.base.problems import Finding, Place
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.intake import Amount, kg_of, known_sum
from cfp.builtin.iso14067.checks.norms import CENTI, REAM, SLIPS, slip_ratios, slip_words
from cfp.builtin.iso14067.checks.yields import is_minor, is_packaging, stays_in_product
from cfp.model.tables.outputs import Output

CLOSE = 1.4
"""A slip explains a gap if, once mended, in and out differ by no more than this factor."""
_VERY_CLOSE = 1.15
_MOST_SUSPECTS = 10
"""Among more products than this, some small one fits any shortfall by chance."""
_MOST_NAMED = 3
"""The likeliest row, and two others beside it."""
_FEWEST_ROWS = 3
_SURPLUS = 1.9
"""Beyond it, the one row that is over weighs about as much as all that comes out."""
_HALF_WATER = 0.5
_SLIPS_OF_OUTPUTS = tuple(sorted((*SLIPS, CENTI)))
_PAPER_UNITS = ("sheet", "ream")


@attrs.define(eq=False)
class WeighedRow:
    """A row of materials or an output, with its kg. An output has no `amount`."""

    name: str
    at: Place
    kg: float
    amount: Amount | None = None

    @property
    def source(self) -> Output | None:
        """The plant's own product that it uses."""
        return self.amount.source if self.amount else None


@attrs.define(kw_only=True, eq=False)
class MassFlows:
    """The rows of a process, or of one of its products beside what they all share.

    Attributes:
        taken: The kg of `materials`, as far as they are known.
        waste: The kg of the process's solid waste.
        unweighed: The most that the other materials and what the product takes up can weigh.
        carbonates: They may be among the materials as well.
        may_be_wet: Whether its products may be in large part the plant's water.
        water_share: The most of its products that can be that water, where their names limit it.
        apart: The kg of its materials that cannot end in its products.
    """

    name: str
    outputs: Sequence[Output]
    materials: list[Amount]
    taken: float
    waste: float
    unweighed: float
    carbonates: Sequence[Amount] = ()
    may_be_wet: bool = False
    water_share: float | None = None
    apart: float = 0.0


class _Suspect(NamedTuple):
    """A row that may be so many `times` too large.

    `misfit` is the logarithm of what would be left of the gap once the row is mended.
    """

    row: WeighedRow
    times: float = 1.0
    misfit: float = math.inf

    @property
    def fits_well(self) -> bool:
        return self.misfit <= math.log(_VERY_CLOSE)


def find_gap(flows: MassFlows, gain_allowed: float, loss_allowed: float) -> list[Finding]:
    """Where more comes out than can, or far less than went in: a finding at each likely row."""
    masses = [kg_of(output) for output in flows.outputs]
    made = sum(filter(None, masses))
    rows = flows.materials
    taken = flows.taken
    # Carbonates that outweigh all materials cannot be among them.
    if known_sum(flows.carbonates) > taken:
        rows = [*rows, *flows.carbonates]
        taken = known_sum(rows)
    is_gain = made > (flows.taken - flows.apart + flows.unweighed) * gain_allowed
    is_loss = None not in masses and taken > (made + flows.waste) * loss_allowed
    if not is_gain and not is_loss:
        return []

    inputs = _weighed_rows(rows)
    pairs = zip(flows.outputs, masses, strict=True)
    products = [WeighedRow(output.product, output.at, kg) for output, kg in pairs if kg]
    findings: list[Finding] = []
    for likeliest, *others in _find_suspects(inputs, products, flows, is_gain=is_gain):
        key = "rules.mass_gained" if is_gain else "rules.mass_lost"
        finding = _gap_finding(key, flows, likeliest, taken=taken, made=made)
        remarks = _remarks(flows, others, is_gain=is_gain)
        findings += _at_rows_to_mend(finding, likeliest, remarks)
    return findings


def find_surplus_row(flows: MassFlows, made: float) -> Iterator[Finding]:
    """A loss that some plant could have, but that is all in one row: the rest make the product."""
    out = made + flows.waste
    if flows.taken < out * _SURPLUS or len(flows.materials) < _FEWEST_ROWS:
        return
    # The product may be weighed without its packaging.
    contents = [amount for amount in flows.materials if not is_packaging(amount)]
    if known_sum(contents) < out * _SURPLUS:
        return
    for suspect in _fit_slips(_weighed_rows(contents), out, SLIPS):
        amount = suspect.row.amount
        if suspect.fits_well and amount and not amount.source and stays_in_product(amount):
            yield _gap_finding("rules.mass_lost", flows, suspect, taken=flows.taken, made=made)
            return


def heaviest_row(amounts: Iterable[Amount]) -> WeighedRow:
    """The heaviest of the rows as they were typed. Some must have a mass."""
    return max(_weighed_rows(amounts), key=_kg)


def _gap_finding(
    key: str, flows: MassFlows, suspect: _Suspect, *, taken: float, made: float
) -> Finding:
    row = suspect.row
    slip = slip_words(suspect.times)
    return words.finding(
        "balance.mass",
        "warning",
        key,
        row.at,
        process=flows.name,
        taken=taken / 1000,
        made=made / 1000,
        waste=flows.waste / 1000,
        suspect=words("rules.suspect", name=row.name, tonnes=row.kg / 1000, slip=slip),
    )


def _at_rows_to_mend(gap: Finding, suspect: _Suspect, remarks: list[Phrase]) -> Iterator[Finding]:
    message = gap.message
    if remarks:
        message = joined(message, *remarks, between="")
    scale = 1.0
    if suspect.times < 1 and suspect.row.amount:
        # Far more of the footprint is at stake than the shrunken row shows.
        scale = 1 / suspect.times
    yield Finding(gap.rule, gap.level, message, gap.remedy, gap.at, scale=scale)
    source = suspect.row.source
    if source and not source.unit.is_like("kg"):
        # The row counts pieces, whose mass is on the row of the output.
        yield Finding(gap.rule, gap.level, message, gap.remedy, source.at)


def _remarks(flows: MassFlows, others: Sequence[_Suspect], *, is_gain: bool) -> list[Phrase]:
    """What else the reader needs to follow the finding."""
    remarks: list[Phrase] = []
    if others:
        names = [_in_quotes(suspect.row.name) for suspect in others]
        remarks.append(words("bounds.other_suspects", names=names))
    if is_gain and flows.water_share:
        remarks.append(words("bounds.little_water", share=percent(flows.water_share)))
    if is_gain and flows.apart:
        remarks.append(words("bounds.not_in_product", tonnes=flows.apart / 1000))
    return remarks


@functools.lru_cache(maxsize=1024)
def _in_quotes(name: str) -> Phrase:
    return words("bounds.quoted", name=name)


def _find_suspects(
    inputs: list[WeighedRow], products: list[WeighedRow], flows: MassFlows, *, is_gain: bool
) -> list[list[_Suspect]]:
    """For each side, the rows in which one slip would explain the gap; else its heaviest."""
    taken = sum([row.kg for row in inputs])
    made = sum([row.kg for row in products])
    if not is_gain and len(products) > _MOST_SUSPECTS:
        products = []
    of_inputs = _fit_slips(inputs, made + flows.waste, SLIPS, is_short=is_gain)
    if is_gain and flows.may_be_wet and not of_inputs:
        of_inputs = _fit_slips(inputs, made * _HALF_WATER, SLIPS, is_short=True)
    expected_output = max(taken - flows.waste, taken / 2)
    of_products = _fit_slips(products, expected_output, _SLIPS_OF_OUTPUTS)[:1]
    # With water in the product the masses need not agree, and a fit may be by chance.
    is_explained = not flows.may_be_wet and any(fit.fits_well for fit in of_inputs + of_products)
    if is_gain:
        missing = made / _VERY_CLOSE - (taken - flows.apart + flows.unweighed)
        of_inputs = _likely_short_rows(of_inputs, missing)
        # Bought mass that is missing is in no row. The plant's own product may be short in one.
        inputs = [row for row in inputs if row.amount and row.amount.source]
    elif len(products) == 1 and not flows.may_be_wet:
        products = []
    suspects = []
    for rows, fits in ((inputs, of_inputs), (products, of_products)):
        if fits:
            suspects.append(fits[:_MOST_NAMED])
        elif rows and not is_explained:
            suspects.append([_Suspect(max(rows, key=_kg))])
    return suspects


def _likely_short_rows(fits: list[_Suspect], missing: float) -> list[_Suspect]:
    """The first few that would make up the `missing` kg once mended."""
    main: list[_Suspect] = []
    minor: list[_Suspect] = []
    for fit in fits:
        if fit.row.kg / fit.times < missing:
            continue
        # A product is not mainly packaging or additives, however well such a row would fit.
        if fit.row.amount and is_minor(fit.row.amount):
            minor.append(fit)
        else:
            main.append(fit)
        if len(main) == _MOST_NAMED:
            break
    return main + minor


def _weighed_rows(amounts: Iterable[Amount]) -> list[WeighedRow]:
    """A row that a sector has divided among products is one row again."""
    rows: dict[object, WeighedRow] = {}
    for amount in amounts:
        at = amount.row.at
        key = at.table, at.row
        if key in rows:
            rows[key].kg += amount.value or 0.0
        else:
            rows[key] = WeighedRow(amount.row.name, at, amount.value or 0.0, amount)
    return [row for row in rows.values() if row.kg > 0]


def _fit_slips(
    rows: Sequence[WeighedRow], wanted: float, slips: tuple[int, ...], *, is_short: bool = False
) -> list[_Suspect]:
    """Each row in which a slip would bring their sum near `wanted`, the nearest first."""
    if not wanted:
        return []
    total = sum([row.kg for row in rows])
    is_over = total > wanted and not is_short
    usual_ratios = slip_ratios(slips, is_over=is_over)
    suspects = []
    for row in rows:
        ratios = usual_ratios
        if row.amount and row.amount.row.unit.name in _PAPER_UNITS:
            ratios = slip_ratios(tuple(sorted((*slips, REAM))), is_over=is_over)
        suspect = _best_fit(row, ratios, total - row.kg, wanted)
        if suspect:
            suspects.append(suspect)
    return sorted(suspects, key=lambda suspect: suspect.misfit)


def _best_fit(
    row: WeighedRow, ratios: tuple[float, ...], rest: float, wanted: float
) -> _Suspect | None:
    """`rest` is the kg of the other rows, and `ratios` begin with the smallest slip."""
    best = None
    most = wanted * CLOSE
    for times in ratios:
        mended = rest + row.kg / times
        if mended > most:
            if times < 1 or rest > most:
                break  # No larger slip comes nearer.
        elif mended >= wanted / CLOSE:
            misfit = abs(math.log(mended / wanted))
            if best is None or misfit < best.misfit:
                best = _Suspect(row, times, misfit)
    return best


def _kg(row: WeighedRow) -> float:
    return row.kg
