"""Whether a table's amounts are for the period or for one product, which a bill does not say."""

from collections.abc import Sequence

from cfp.sector import name_key
from cfp_import.ledgers.interpreter.tallies import (
    SourceTable,
    Tally,
    TargetTable,
    counted_in,
    total_size,
)
from cfp_import.ledgers.recipes.choices import Topic
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.options import AmountBasis
from cfp_import.ledgers.recipes.recipe import FlowKind
from cfp_import.ledgers.tables import LedgerTable
from cfp_import.ledgers.text.units import is_unit_like
from cfp_import.ledgers.text.vocabulary import mentions
from cfp_import.ledgers.to_study.rates import output_in
from cfp_import.translations import words

_INPUTS = (TargetTable.FLOWS, TargetTable.BILLS)
_PER: dict[str, str] = {AmountBasis.PER_PIECE: "pcs", AmountBasis.PER_TONNE: "t"}
_LEAST_INPUT = 0.02
"""Materials that weigh less than this share of the products are hardly a period's totals."""
_LEAST_KILOGRAMS = 50
"""Where the products have no mass, the materials must also weigh less than this."""


def decide_basis(sources: Sequence[SourceTable], decisions: Decisions) -> None:
    """Give `per` to the amounts that are for one product, and ask where they may be."""
    outputs = counted_in(sources, TargetTable.OUTPUTS)
    production_reports = {output.source for output in outputs}
    in_pieces = {output.key for output in outputs if is_unit_like(output.unit, "pcs")} - {""}
    are_inputs_slight = _are_inputs_slight(sources, outputs)
    for source in sources:
        plain = [tally for tally in source.counted if tally.target in _INPUTS and not tally.per]
        if not plain:
            continue
        rates = [tally for tally in plain if tally.lacks_basis]
        stands_apart = outputs and not source.dated and source not in production_reports
        is_titled_as_bill = mentions("titles.bill", source.table.description)
        looks_like_bill = is_titled_as_bill or any(tally.product for tally in plain)
        is_slight = are_inputs_slight and any(tally.kind is FlowKind.MATERIAL for tally in plain)
        may_be_rates = rates or (stands_apart and (looks_like_bill or is_slight))
        if may_be_rates or decisions.given(Topic.BASIS, source.table.label):
            basis = _decide_for_table(source.table, plain, in_pieces, decisions)
            for tally in rates or plain:
                tally.per = _PER.get(basis, "")


def _decide_for_table(
    table: LedgerTable, tallies: Sequence[Tally], in_pieces: set[str], decisions: Decisions
) -> str:
    """`in_pieces` are the products that are counted, and whose bills are thus for one piece."""
    if all(tally.lacks_basis and name_key(tally.product) in in_pieces for tally in tallies):
        reason = words("reasons.parent")
        return decisions.decide(Topic.BASIS, table.label, "", AmountBasis.PER_PIECE, reason)
    problem = words.problem("asking.basis", table.at)
    return decisions.ask(Topic.BASIS, table.label, "", problem, blocking=True)


def _are_inputs_slight(sources: Sequence[SourceTable], outputs: Sequence[Tally]) -> bool:
    """Whether all the materials weigh too little to have made the outputs."""
    totals = [tally for tally in counted_in(sources) if tally.target in _INPUTS and not tally.per]
    materials = [tally for tally in totals if tally.kind is FlowKind.MATERIAL]
    used = total_size(tally for tally in materials if is_unit_like(tally.unit, "kg"))
    made = sum(output_in("kg", output) or 0 for output in outputs)
    if made:
        return used < _LEAST_INPUT * made
    return used < min(_LEAST_INPUT * total_size(outputs), _LEAST_KILOGRAMS)
