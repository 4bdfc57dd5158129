"""An amount that a table gives twice: as it was measured, and after losses or deductions.

A steam bill adds the pipe's loss to what the meter showed, and a weighbridge takes dirt off the net
weight. The table's arithmetic shows which two columns are one amount, and their headers which of
them was bought.
"""

from cfp_import.ledgers.proof.relations import Relation, RelationForm
from cfp_import.ledgers.proposer.column_draft import ColumnDraft
from cfp_import.ledgers.recipes.roles import AMOUNTS, ColumnRole
from cfp_import.ledgers.text.names import meter_of
from cfp_import.ledgers.text.vocabulary import mentions


def keep_amount_after_allowances(draft: ColumnDraft, relation: Relation) -> None:
    """If the relation is such a sum, read its final amount and drop its other columns."""
    if relation.form is not RelationForm.SUM:
        return
    allowances = [p for p in relation.operands if mentions("headers.allowance", draft.header(p))]
    amounts = [position for position in relation.positions if position not in allowances]
    finals = [p for p in amounts if mentions("headers.after_allowances", draft.header(p))]
    if len(amounts) != 2 or len(finals) != 1:
        # With no such word, the sum may as well be of an input, its product and its loss.
        return
    (final,) = finals
    (measured,) = set(amounts) - {final}
    if draft.role(measured) not in AMOUNTS or draft.role(final) is ColumnRole.MONEY:
        return

    role = draft.role(measured)
    item = draft.columns[measured].item
    is_metered = role is ColumnRole.USED and not draft.positions(ColumnRole.NAME)
    if role is ColumnRole.ITEM or is_metered:
        # What remains of such a header, as 抄见 or "Metered", names no item.
        role = ColumnRole.USED
        item = meter_of(draft.header(final)).carrier or meter_of(draft.header(measured)).carrier
    if not draft.columns[final].unit:
        draft.give_unit(final, draft.columns[measured].unit)
    draft.drop((measured, *allowances))
    draft.propose(final, role, item)
