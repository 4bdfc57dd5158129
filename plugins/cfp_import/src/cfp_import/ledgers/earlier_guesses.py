"""A mapping of release 1.1 holds that release's guesses, some of which misread a ledger.

They are still followed, since the user may have meant them. But where today's guesses would give
other amounts, the user is asked.
"""

from collections.abc import Sequence

import attrs

from cfp.sector import Phrase
from cfp_import.ledgers.line_accounts import TableAccount
from cfp_import.ledgers.recipes.decisions import Decisions


@attrs.frozen(kw_only=True)
class Dispute:
    """The tables that are read otherwise without the earlier guesses, and the amounts each way."""

    tables: Sequence[TableAccount]
    mapped: Phrase
    fresh: Phrase

    def raise_doubt(self, decisions: Decisions) -> None:
        """One doubt stands for all the tables, and none can be confirmed while it is open."""
        at = self.tables[0].at
        is_accepted = decisions.doubt("earlier_guess", at, mapped=self.mapped, fresh=self.fresh)
        for table in self.tables:
            decisions.doubted.add((table.at.file, table.at.table))
            if not is_accepted:
                decisions.disputed.add(table.label)


def tables_read_otherwise(
    mapped: Sequence[TableAccount], fresh: Sequence[TableAccount]
) -> Sequence[TableAccount]:
    """The tables of `mapped` whose sums differ. Where none does, any may be the cause."""
    fresh_sums = {table.label: table.sums for table in fresh}
    return [table for table in mapped if table.sums != fresh_sums.get(table.label)] or mapped
