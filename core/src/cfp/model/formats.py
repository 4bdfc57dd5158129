"""The versions of the study format, and the editions of the defaults.

A release never gives a new meaning to a name in an older file. So each table and column states
the format that added it, and a file is read with only those of its own format.
"""

import enum

FORMAT = 2
"""The newest format that this release reads, and that of new studies."""

FORMAT_1_AS_FIRST_RELEASED = 1
FORMAT_1_EXTENDED = 1.1
"""Release 1.1 added names to format 1. Its files still say 1."""

RESULT_FORMAT = 1
"""Of results as JSON. They have only gained keys, so every release reads them."""


class Edition(enum.StrEnum):
    """An edition of the default factors and parameters, named for the release that brought it.

    A study records its edition, so that its total stays as it was signed. A sector that revises a
    default gives the new figure only from that `library.edition` on.
    """

    V1_1 = "1.1"
    V1_2 = "1.2"


NEWEST_EDITION = Edition.V1_2


def names_known(stated_format: int) -> float:
    """The latest `since` among the tables and columns that a file of this format can have."""
    return max(stated_format, FORMAT_1_EXTENDED)
