"""Trying one row of flows by itself, to learn what it lacks and which factors might serve it."""

import functools
import math
import operator
from collections.abc import Callable
from typing import NamedTuple

from cfp.api.standards import library_of
from cfp.base.caching import per_class
from cfp.base.names import name_key, near
from cfp.base.problems import Place, Problem, StudyError
from cfp.base.text import Phrase, render
from cfp.base.translations import words
from cfp.base.vocabulary import Term, vocabulary
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.flow_rows import named_output
from cfp.builtin.iso14067.inventory.flows import bridges_of, enter_flow
from cfp.builtin.iso14067.inventory.freight import enter_transport
from cfp.builtin.iso14067.inventory.missing_factor import NoFactor
from cfp.builtin.iso14067.settlement.settle import settle, with_billed_rows
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.transport import Transport
from cfp.builtin.library.freight_words import mode_meant
from cfp.builtin.matching.search import Candidate, FactorSearch
from cfp.model.columns import columns_with
from cfp.model.formats import NEWEST_EDITION
from cfp.model.inventory import Line
from cfp.model.quotes import with_quotes_apart
from cfp.model.roles import COUNTED, Role
from cfp.model.study import Study
from cfp.model.tables.factors import FactorRow
from cfp.model.tables.outputs import Output
from cfp.model.taken_names import taken_names
from cfp.plugins.discovery import find_plugin
from cfp.units.conversion import UnitBridge, amount_in_unit

_WAYS = {way: vocabulary.term(f"treatments.{way}") for way in ("incineration", "landfill")}
_EVERY_TREATMENT = 50
"""Enough candidates to hold each way of treating one waste."""
_MOST_PRODUCTS = 30


class _EnteredRow(NamedTuple):
    lines: list[Line]
    problems: tuple[Problem, ...]


class RowTrial:
    """A study's factors and products, against which rows are tried. Nothing in it changes."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.ledger = CoreLedger(study, library_of(study.standard, study.edition))
        self._lacking: dict[object, bool] = {}

    @functools.cached_property
    def search(self) -> FactorSearch:
        tables = (*self.study.outside_factors, self.study.rows(FactorRow))
        # A supplier's file is chosen by its path, and for the one row that names it.
        own = tuple(row for rows in tables for row in rows if row.at.table)
        return _search(self.study.standard.id, own)

    def problems(self, row: Flow) -> tuple[Problem, ...]:
        """Why the row would be refused. A memo, a mere part or what is passed on never is."""
        if row.counting in ("passed_on", "memo"):
            return ()
        if row.part_of and settle(self.study, self.ledger.library).follows_whole(row):
            return ()
        return self._enter(row).problems

    def lacks_factor(self, row: Flow) -> bool:
        key = likeness(row)
        if key not in self._lacking:
            problems = self.problems(row)
            self._lacking[key] = any(isinstance(problem, NoFactor) for problem in problems)
        return self._lacking[key]

    def candidates(self, row: Flow, most: int) -> list[Candidate]:
        """Best first, with the proposal, if there is one, at the head."""
        if row.kind == "waste":
            for way, term in _WAYS.items():
                if (row.treatment or "").startswith(way):
                    return self._treatments(row, term)[:most]
        return self.search.find(
            row.name,
            row.unit,
            row.kind,
            most,
            bridges=self._bridges(row),
            concentration=row.concentration,
            converts=row.kind == "material" and self._takes_concentration(row),
        )

    def _treatments(self, row: Flow, way: Term) -> list[Candidate]:
        """A waste that is said to be burnt is never given a landfill's factor."""
        name = f"{row.name} {way.words[0]}"
        bridges = self._bridges(row)
        candidates = self.search.find(name, row.unit, row.kind, _EVERY_TREATMENT, bridges=bridges)
        return [candidate for candidate in candidates if way.find(render(candidate.name, "en"))]

    def stand_ins(self, row: Flow) -> tuple[Candidate, ...]:
        """The classes that can serve the row, the likely one first."""
        if row.kind != "material" or row.unit.is_like("CNY"):
            return ()
        return self.search.stand_ins(row.name, row.unit, bridges=self._bridges(row))

    def knows_mode(self, mode: str) -> bool:
        try:
            factors = self.ledger.factor_book.find(mode)
        except StudyError:
            return True  # It names a factor, whose own fault is reported elsewhere.
        return bool(factors) or mode_meant(mode, self.ledger.library.entries) is not None

    def _takes_concentration(self, row: Flow) -> bool:
        return row.at not in self._other_tables and "concentration" not in taken_names(type(row))

    @functools.cached_property
    def _other_tables(self) -> set[Place]:
        """A flow that a sector derives is at such a place, and has no cell for a concentration."""
        tables = self.study.tables.values()
        return {row.at for rows in tables for row in rows if not isinstance(row, Flow)}

    def proposal(self, row: Flow) -> Candidate | None:
        return next((best for best in self.candidates(row, 1) if best.proposable), None)

    def own_product_hint(self, row: Flow) -> Phrase:
        """A caution where the name is nearly that of an own product, or else a blank.

        A misspelt link would be bought in, and the processes that make it would be lost.
        """
        if row.kind != "material":
            return ""
        products = self._products_like(row)
        nearest = products and near(row.name, products, most=1)
        if not nearest:
            return ""
        return words("matching.own_product", product=nearest[0])

    def emissions(self, row: Flow) -> float | None:
        """The row's kg of CO2e and CO2 for the period, without its freight; None if refused."""
        return _kg([line for line in self._enter(row).lines if line.category != "transport"])

    def freight_emissions(self, row: Flow | Transport) -> float | None:
        """The same for its freight alone."""
        lines = self._enter(row).lines
        return _kg([line for line in lines if line.category == "transport" and not line.aside])

    def input_mass(self, row: Flow) -> float | None:
        """The kg of a material that is bought. None for any other row, or one with no mass."""
        is_own = row.factor is None and named_output(self.study, row) is not None
        if row.kind != "material" or is_own or row.scenario or row.sign != 1:
            return None
        return amount_in_unit(row.quantity, "kg", self._bridges(row))

    def _products_like(self, row: Flow) -> list[str]:
        """A few of other processes' products that have the name's rarest characters.

        Comparing the name with every product would be slow.
        """
        process = name_key(row.process)
        characters = dict.fromkeys(name_key(row.name))
        sharing = [self._products_by_character.get(character, []) for character in characters]
        products: dict[str, None] = {}
        for outputs in sorted(sharing, key=len):
            for output in outputs[:_MOST_PRODUCTS]:
                if name_key(output.process) != process:
                    products[output.product] = None
            if len(products) >= _MOST_PRODUCTS:
                break
        return list(products)

    @functools.cached_property
    def _products_by_character(self) -> dict[str, list[Output]]:
        index: dict[str, list[Output]] = {}
        for output in self.study.rows(Output):
            for character in set(name_key(output.product)):
                index.setdefault(character, []).append(output)
        return index

    def _enter(self, row: Flow | Transport) -> _EnteredRow:
        ledger = self.ledger.scratch()
        problems: tuple[Problem, ...] = ()
        try:
            if isinstance(row, Flow):
                enter_flow(ledger, row)
            else:
                enter_transport(ledger, row)
        except StudyError as error:
            problems = tuple(problem.placed(row.at) for problem in error.problems)
        lines = ledger.lines
        return _EnteredRow(lines, problems)

    def _bridges(self, row: Flow) -> tuple[UnitBridge, ...]:
        try:
            return bridges_of(self.ledger, row)
        except StudyError:
            return ()


def _kg(lines: list[Line]) -> float | None:
    if not lines:
        return None
    return math.fsum(line.kg for line in lines if line.factor.gas in ("CO2e", "CO2"))


def sum_if_known(parts: list[float | None]) -> float | None:
    """The sum, or None if any part is unknown."""
    if None in parts:
        return None
    return math.fsum(filter(None, parts))


def likeness(row: Flow) -> object:
    """Equal for rows that lack the same, as one material's twelve months do."""
    return _deciding_cells(type(row))(row)


@per_class
def _deciding_cells(row_class: type[Flow]) -> Callable[[Flow], object]:
    # By the roles that the columns declare, so that a new column needs no entry here.
    return operator.attrgetter(*columns_with(row_class, Role.OWNER, *COUNTED))


def with_derived_rows(study: Study) -> Study:
    """The study with the rows that its sector derives, each at the place of its source."""
    plugin = find_plugin(study.standard.id)
    whole = plugin.one("cfp_complete_study", Study, study=with_quotes_apart(study))
    return with_billed_rows(whole, plugin.library_for(whole))


@functools.lru_cache(maxsize=4)
def _search(standard: str, own: tuple[FactorRow, ...]) -> FactorSearch:
    return FactorSearch(find_plugin(standard).library_in(NEWEST_EDITION), own)
