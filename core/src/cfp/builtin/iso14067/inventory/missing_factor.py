"""The refusal of a row that lacks a factor, which `cfp match` and a draft can mend."""

from cfp.base.frozen import frozen
from cfp.base.problems import Problem, StudyError
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.plugins.extensions import advice
from cfp.units.quantity import GasQuantity


@frozen
class NoFactor(Problem):
    """The row at `at` would be accepted with a factor."""


@frozen
class Uncounted(GasQuantity):
    """The zero that a draft puts in place of a missing factor. The user did not type it."""


def no_factor(key: str, column: str, /, **values: object) -> StudyError:
    """The refusal of a row for lack of a factor, in the words that `key` names."""
    problem = words.problem(key, column, **values)
    return StudyError([NoFactor(problem.message, problem.remedy, problem.at)])


def factor_advice(ledger: CoreLedger, row: Flow) -> Phrase:
    """The factors that may fit a row, as a sentence. Only a study's first few rows get one."""
    if not ledger.factor_book.may_suggest():
        return ""
    return advice(ledger.study, row)
