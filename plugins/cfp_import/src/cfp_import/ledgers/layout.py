"""A table's columns, once their meanings are settled."""

import attrs

from cfp_import.ledgers.dates import Span
from cfp_import.ledgers.headers import Heading

FLOWS = (
    "used", "issued", "produced", "amount", "weight", "rate", "item", "received", "returned",
    "sold",
)  # fmt: skip
"""The roles of columns whose figures add up."""
QUANTITIES = (*FLOWS, "opening", "closing", "previous", "current", "reading", "multiplier")


@attrs.frozen
class Group:
    """The columns that together give one amount of a row, such as two readings and a multiplier."""

    label: str
    span: Span | None
    columns: dict[str, int]


@attrs.frozen
class Layout:
    headings: dict[int, Heading]
    """With the roles that were settled."""
    groups: list[Group]

    @property
    def named(self) -> int | None:
        """The column that says what each row is of."""
        return next(iter(self.all("name") or self.all("product", "meter", "code")), None)

    def one(self, role: str) -> int | None:
        return next(iter(self.all(role)), None)

    def all(self, *roles: str) -> list[int]:
        return [column for column, heading in self.headings.items() if heading.role in roles]
