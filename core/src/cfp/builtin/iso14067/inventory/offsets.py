"""Offsets never enter a footprint (ISO 14067 6.3.4.1)."""

from collections.abc import Iterable

from cfp.base.names import name_key
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.model.inventory import Line, stated_row
from cfp.model.tables.declarations import Offset

_IN_ANY_CELL = vocabulary.term("offsets.credit")
_IN_A_NAME = vocabulary.term("offsets.name")


def names_an_offset(name: str) -> bool:
    return bool(_IN_A_NAME.find(name) or _IN_ANY_CELL.find(name))


def flag_offsets(ledger: CoreLedger, lines: Iterable[Line]) -> None:
    """Flag the lines that count against the total and look like offsets. None is removed."""
    listed = {name_key(offset.name) for offset in ledger.study.rows(Offset)}
    for line in lines:
        is_credit = line.category in ("removal", "avoided") or line.factor.quantity.value < 0
        if not is_credit or getattr(stated_row(line), "counting", None) == "additional":
            continue
        if name_key(str(line.name)) in listed or _has_words_of_offset(line):
            ledger.flag("offset.apart", "error", "sums.offset", line.row, name=line.name)
        elif line.category == "removal" and line.factor.key == "gas:CO2e":
            ledger.flag("offset.apart", "warning", "sums.removed_co2e", line.row, name=line.name)


def _has_words_of_offset(line: Line) -> bool:
    # The carbon stock of the land that grows the product belongs to its footprint.
    if line.origin != "land_use" and _IN_A_NAME.find(str(line.name)):
        return True
    row = line.row
    texts = [line.name, line.factor.name, row.source, row.note, getattr(row, "evidence", "")]
    if line.factor.provenance == "table":
        texts.append(line.factor.source)
    return bool(_IN_ANY_CELL.find(" ".join(str(text) for text in texts if text)))
