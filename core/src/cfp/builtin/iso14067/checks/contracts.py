"""Whether bought green power meets the five criteria for a contract (ISO 14067 6.4.9.4.4).

The instrument carries the power's attributes, is claimed once, is tracked and retired, is for the
study's period, and comes from the plant's own market.
"""

import collections
import datetime
from collections.abc import Iterator, Sequence

from cfp.base.columnar import having, where
from cfp.base.names import name_key
from cfp.base.problems import Finding
from cfp.base.text import first_few
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.norms import Outcome, stated
from cfp.builtin.iso14067.checks.verdict_evidence import in_format_2, left_open, on_evidence, quoted
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.checklist import Compared, Examined
from cfp.model.columns import columns_of
from cfp.model.inventory import Line
from cfp.model.study import Study

_RULE = "electricity.contract"
_CRITERIA = (
    *("contract_volume", "contract_period", "contract_market"),
    *("contract_exclusive", "contract_retired"),
)
_ROUNDING = 1.001
_GRACE = datetime.timedelta(days=31)
"""Certificates are issued by the month, so their period may overhang the study's by one."""
_ABROAD = vocabulary.term("statements.abroad")


def contract_checks(study: Study, lines: Sequence[Line]) -> Iterator[Outcome]:
    claimed = {id(line.row): line.row for line in where(lines, "contract", [True])}
    contracts = [row for row in claimed.values() if isinstance(row, Flow)]
    direct = where(having(study.rows(Flow), "supply"), "supply", ["direct"])
    if not contracts and not direct:
        yield stated(_RULE, "not_applicable", "no_contract")
    if direct:
        papers = [quoted(row.evidence) for row in direct]
        named = first_few(paper.text for paper in papers if paper.holds)
        yield on_evidence(_RULE, "direct_line", *papers, evidence=named)
    by_instrument: dict[str, list[Flow]] = collections.defaultdict(list)
    for row in contracts:
        by_instrument[name_key(row.evidence or "")].append(row)
    for rows in by_instrument.values():
        yield from _instrument(study, rows)


def _instrument(study: Study, rows: list[Flow]) -> Iterator[Outcome]:
    """Rows that name the same evidence share its volume, and any of them may state its terms."""
    first = rows[0]
    terms = {key: _term(rows, key) for key in _CRITERIA}
    used = sum(row.amount_in("MWh") or 0.0 for row in rows if row.counting != "passed_on")
    volumes = [row.contract_volume.to("MWh") for row in rows if row.contract_volume]
    volume = max(volumes, default=0.0)
    for row in rows:
        yield from _broken_terms(study, row)
    if volumes and used > volume * _ROUNDING:
        at = first.at.in_column("contract_volume")
        values = {"name": first.name, "used": used, "volume": volume}
        yield words.finding(_RULE, "warning", "bases.contract_short", at, **values)
    if blank := [key for key, term in terms.items() if term is None]:
        columns = columns_of(type(first))
        at, keys = first.at.in_column(blank[0]), [columns[key].label for key in blank]
        point = left_open(_RULE, "not_checked", "contract_open", at, name=first.name, keys=keys)
        yield in_format_2(study, point)
        return
    yield on_evidence(
        _RULE,
        "contract",
        Compared(used, at_most=volume * _ROUNDING),
        quoted(first.evidence),
        Examined(len(_CRITERIA)),
        evidence=first.evidence,
        used=used,
        volume=volume,
        period=str(terms["contract_period"]),
        market=terms["contract_market"],
    )


def _term(rows: list[Flow], key: str) -> object:
    cells = (getattr(row, key) for row in rows)
    given = [cell for cell in cells if cell is not None]
    return next((cell for cell in given if not isinstance(cell, str) or quoted(cell).holds), None)


def _broken_terms(study: Study, row: Flow) -> Iterator[Finding]:
    def finding(column: str, **values: object) -> Finding:
        at = row.at.in_column(column)
        return words.finding(_RULE, "warning", f"bases.{column}", at, name=row.name, **values)

    period, covered = study.settings.period, row.contract_period
    if period and covered:
        is_early = covered.end < period.start or covered.start < period.start - _GRACE
        is_late = covered.start > period.end or covered.end > period.end + _GRACE
        # A contract for several years covers the period too.
        spans_period = covered.start <= period.start and covered.end >= period.end
        if (is_early or is_late) and not spans_period:
            yield finding("contract_period", covered=str(covered), period=str(period))
    is_in_china = (study.settings.country or "CN").startswith("CN")
    market = row.contract_market or ""
    if is_in_china and _ABROAD.find(market):
        yield finding("contract_market", market=market)
    if row.contract_exclusive is False:
        yield finding("contract_exclusive")
    if row.contract_retired is False:
        yield finding("contract_retired")
