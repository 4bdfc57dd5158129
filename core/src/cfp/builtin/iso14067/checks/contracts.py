"""Whether bought green power meets the five criteria for a contract (ISO 14067 6.4.9.4.4).

The instrument carries the power's attributes, is claimed once, is tracked and retired, is for the
study's period, and comes from the plant's own market.
"""

import collections
import datetime
from collections.abc import Iterator

from cfp.base.columnar import having, where
from cfp.base.names import name_key
from cfp.base.problems import Finding
from cfp.base.text import first_few
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.plant_data import PlantData
from cfp.builtin.iso14067.checks.verdict_evidence import (
    Outcome,
    in_format_2,
    left_open,
    not_applicable,
    on_evidence,
    quote_cell,
    says_nothing,
)
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.checklist import Compared, Examined
from cfp.model.columns import columns_of
from cfp.model.period import Period
from cfp.model.study import Study

_RULE = "electricity.contract"
_CRITERIA = (
    "contract_volume",
    "contract_period",
    "contract_market",
    "contract_exclusive",
    "contract_retired",
)
_ROUNDING = 1.001
_GRACE = datetime.timedelta(days=31)
"""Certificates are issued by the month, so their period may overhang the study's by one."""
_ABROAD = vocabulary.term("statements.abroad")


def check_contracts(plant: PlantData) -> Iterator[Outcome]:
    study = plant.settled
    claiming = {id(line.row): line.row for line in where(plant.inventory.lines, "contract", [True])}
    contracts = [row for row in claiming.values() if isinstance(row, Flow)]
    direct = where(having(study.rows(Flow), "supply"), "supply", ["direct"])
    if not contracts and not direct:
        yield not_applicable(_RULE, "no_contract")
    if direct:
        papers = [quote_cell(row.evidence) for row in direct]
        names = first_few(paper.text for paper in papers if paper.holds)
        yield on_evidence(_RULE, "direct_line", *papers, evidence=names)
    by_instrument: dict[str, list[Flow]] = collections.defaultdict(list)
    for row in contracts:
        by_instrument[name_key(row.evidence or "")].append(row)
    for rows in by_instrument.values():
        yield from _check_instrument(study, rows)


def _check_instrument(study: Study, rows: list[Flow]) -> Iterator[Outcome]:
    """Rows that name the same evidence share its volume, and any of them may state its terms."""
    for row in rows:
        yield from _find_broken_terms(study, row)
    first = rows[0]
    used = sum(row.amount_in("MWh") or 0.0 for row in rows if row.counting != "passed_on")
    volumes = [row.contract_volume.to("MWh") for row in rows if row.contract_volume]
    volume = max(volumes, default=0.0)
    if volumes and used > volume * _ROUNDING:
        at = first.at.in_column("contract_volume")
        yield words.finding(
            _RULE, "warning", "rules.contract_short", at, name=first.name, used=used, volume=volume
        )
    terms = {column: _first_stated(rows, column) for column in _CRITERIA}
    blank = [column for column, term in terms.items() if term is None]
    if blank:
        labels = [columns_of(type(first))[column].label for column in blank]
        at = first.at.in_column(blank[0])
        point = left_open(_RULE, "not_checked", "contract_open", at, name=first.name, keys=labels)
        yield in_format_2(study, point)
        return
    yield on_evidence(
        _RULE,
        "contract",
        Compared(used, at_most=volume * _ROUNDING),
        quote_cell(first.evidence),
        Examined(len(_CRITERIA)),
        evidence=first.evidence,
        used=used,
        volume=volume,
        period=str(terms["contract_period"]),
        market=terms["contract_market"],
    )


def _first_stated(rows: list[Flow], column: str) -> object:
    for row in rows:
        cell = getattr(row, column)
        is_placeholder = isinstance(cell, str) and says_nothing(cell)
        if cell is not None and not is_placeholder:
            return cell
    return None


def _find_broken_terms(study: Study, row: Flow) -> Iterator[Finding]:
    def warning(column: str, **values: object) -> Finding:
        at = row.at.in_column(column)
        return words.finding(_RULE, "warning", f"rules.{column}", at, name=row.name, **values)

    period = study.settings.period
    if period and row.contract_period and not _is_for_period(row.contract_period, period):
        yield warning("contract_period", covered=str(row.contract_period), period=str(period))
    is_in_china = (study.settings.country or "CN").startswith("CN")
    if is_in_china and row.contract_market and _ABROAD.find(row.contract_market):
        yield warning("contract_market", market=row.contract_market)
    if row.contract_exclusive is False:
        yield warning("contract_exclusive")
    if row.contract_retired is False:
        yield warning("contract_retired")


def _is_for_period(contract: Period, period: Period) -> bool:
    # A contract for several years covers the period too.
    if contract.start <= period.start and contract.end >= period.end:
        return True
    is_early = contract.end < period.start or contract.start < period.start - _GRACE
    is_late = contract.start > period.end or contract.end > period.end + _GRACE
    return not is_early and not is_late
