"""Each column's role: the user's choice, or else a known layout's, or else a guess."""

from collections.abc import Callable, Mapping, Sequence

import attrs

from cfp_import.ledgers.proof.relations import Relation
from cfp_import.ledgers.proposer.amount_columns import one_amount_each
from cfp_import.ledgers.proposer.amount_groups import amounts_of
from cfp_import.ledgers.proposer.column_draft import Draft, sample_of
from cfp_import.ledgers.proposer.figure_columns import by_words
from cfp_import.ledgers.proposer.related_columns import by_arithmetic, by_balance
from cfp_import.ledgers.proposer.text_columns import by_cells, one_of_each
from cfp_import.ledgers.recipes.choices import Decisions, Topic
from cfp_import.ledgers.recipes.edits import column_subjects, position_mark
from cfp_import.ledgers.recipes.known_layouts import KnownLayout, header_key
from cfp_import.ledgers.recipes.recipe import QUANTITIES, Amount, Role
from cfp_import.ledgers.tables import Table
from cfp_import.ledgers.text.cells import letter
from cfp_import.ledgers.text.units import is_unit
from cfp_import.translations import words

_OFFERED = {
    "asking.column": (Role.USED, Role.PRODUCED, Role.UNUSED),
    "asking.weight": (Role.UNIT_MASS, Role.WEIGHT),
}


@attrs.frozen
class ColumnProposer:
    table: Table
    label: str
    """How a mapping names the table. Sheets with one header share it."""
    layout: KnownLayout | None
    relations_of: Callable[[Draft], Sequence[Relation]]
    is_one_of_a_series: bool
    decisions: Decisions

    def propose(self) -> tuple[Draft, tuple[Amount, ...]]:
        """The draft has `open` columns or `rivals` where a question was asked."""
        values = sample_of(self.table)
        guessed, amounts = self._drafted(Draft(self.table, values), {})
        subjects = column_subjects(guessed.columns)
        given = self._given_roles(subjects)
        draft = guessed
        changed = [p for p, role in given.items() if not _is_as_guessed(guessed, p, role)]
        if changed or guessed.rivals:
            draft, amounts = self._drafted(Draft(self.table, values), given)
        if picked := self._picked(draft, subjects):
            draft, amounts = self._drafted(Draft(self.table, values), given | picked)
        self._record(draft, guessed, subjects)
        return draft, amounts

    def _given_roles(self, subjects: Mapping[int, str]) -> dict[int, Role]:
        roles = {}
        for position in subjects:
            if subject := self._chosen_subject(Topic.COLUMN, position, subjects):
                roles[position] = Role(self.decisions.given(Topic.COLUMN, self.label, subject))
        return roles

    def _chosen_subject(self, topic: Topic, position: int, subjects: Mapping[int, str]) -> str:
        """A column answers to its number, to its letter and to its header."""
        names = [position_mark(position), subjects[position]]
        if letter(position) not in subjects.values():
            names.insert(0, letter(position))
        return next((name for name in names if self.decisions.given(topic, self.label, name)), "")

    def _drafted(self, draft: Draft, given: Mapping[int, Role]) -> tuple[Draft, tuple[Amount, ...]]:
        known = self._known_roles(draft)
        # A choice of the user's displaces the layout's column of the same role.
        known = {p: role for p, role in known.items() if role not in given.values() or p in given}
        if any(role in QUANTITIES and known.get(p) is not role for p, role in given.items()):
            known = {p: role for p, role in known.items() if role not in QUANTITIES}
        fixed = known | dict(given)
        for position, role in fixed.items():
            if role not in QUANTITIES:
                draft.fix(position, role)
        self._give_units(draft)
        by_cells(draft)
        one_of_each(draft)

        relations = self.relations_of(draft)
        by_balance(draft, relations)
        by_words(draft, is_one_of_a_series=self.is_one_of_a_series)
        by_arithmetic(draft, relations)
        for position, role in fixed.items():
            if role in QUANTITIES:
                _fix_figures(draft, position, role, is_known=known.get(position) is role)
        one_amount_each(draft, relations)
        return draft, amounts_of(draft)

    def _known_roles(self, draft: Draft) -> dict[int, Role]:
        """Where an export has several of a layout's columns for one role, the guess picks one."""
        if self.layout is None:
            return {}
        keys = {position: header_key(column.header) for position, column in draft.columns.items()}
        roles = {p: self.layout.roles[key] for p, key in keys.items() if key in self.layout.roles}
        listed = list(roles.values())
        single = (*QUANTITIES, Role.UNIT, Role.NAME, Role.DATE, Role.CODE)
        doubled = {role for role in single if listed.count(role) > 1}
        if doubled & {*QUANTITIES, Role.UNIT} or self._has_rival_unit(draft, roles):
            doubled.update(QUANTITIES, [Role.UNIT])
        return {position: role for position, role in roles.items() if role not in doubled}

    @staticmethod
    def _has_rival_unit(draft: Draft, roles: Mapping[int, Role]) -> bool:
        return Role.UNIT in roles.values() and not roles.keys() >= set(draft.positions(Role.UNIT))

    def _give_units(self, draft: Draft) -> None:
        subjects = column_subjects(draft.columns)
        for position, column in list(draft.columns.items()):
            if subject := self._chosen_subject(Topic.MEASURE, position, subjects):
                unit = self.decisions.stated(Topic.MEASURE, self.label, subject)
                if not is_unit(unit):
                    raise words.refusal("mapping.not_a_size", subject=subject, value=unit)
                draft.give_unit(position, unit)
            elif self.layout and not column.unit:
                draft.give_unit(position, self.layout.units.get(header_key(column.header), ""))

    def _picked(self, draft: Draft, subjects: Mapping[int, str]) -> dict[int, Role]:
        """Ask once about each set of rival columns. Return the roles that the answers give."""
        roles = {}
        for rivals in draft.rivals:
            names = [subjects[position] for position in rivals]
            problem = words.problem(
                "asking.which_column", self.table.at, headers=[f"“{name}”" for name in names]
            )
            subject = " | ".join(names)
            answer = self.decisions.ask(
                Topic.AMOUNT, self.label, subject, problem, blocking=True, offered=names
            )
            if not answer:
                continue
            if header_key(answer) not in map(header_key, names):
                raise words.refusal("mapping.unknown_value", value=answer, known=names)
            for position in rivals:
                is_picked = header_key(subjects[position]) == header_key(answer)
                roles[position] = draft.columns[position].role if is_picked else Role.UNUSED
        return roles

    def _record(self, draft: Draft, guessed: Draft, subjects: Mapping[int, str]) -> None:
        reason = self.layout.title if self.layout else words("reasons.header")
        undecided = {position for rivals in guessed.rivals for position in rivals}
        for position, column in draft.columns.items():
            subject = self._chosen_subject(Topic.COLUMN, position, subjects)
            if position in draft.open:
                key = draft.open[position]
                problem = words.problem(key, self.table.at, header=column.header)
                offered = _OFFERED[key]
                if key == "asking.column" and draft.positions(Role.CLOSING):
                    offered = (Role.RECEIVED, *offered)
                elif column.unit and key == "asking.column":
                    offered = (Role.ITEM, *offered)
                self.decisions.ask(
                    Topic.COLUMN,
                    self.label,
                    subjects[position],
                    problem,
                    blocking=True,
                    offered=offered,
                )
            elif subject:
                found = "" if position in guessed.open else _offered(guessed.columns[position].role)
                self.decisions.decide(Topic.COLUMN, self.label, subject, found, reason)
            elif column.span is None and draft.values[position] and position not in undecided:
                role = _offered(column.role)
                self.decisions.decide(Topic.COLUMN, self.label, subjects[position], role, reason)


def _offered(role: Role) -> Role:
    return Role.UNUSED if role is Role.UNKNOWN else role


def _is_as_guessed(guessed: Draft, position: int, role: Role) -> bool:
    return position not in guessed.open and _offered(guessed.columns[position].role) is role


def _fix_figures(draft: Draft, position: int, role: Role, *, is_known: bool) -> None:
    """The header names the item only where no column does, or where the user says so."""
    column = draft.columns[position]
    own = draft.table.headings.get(position, column)
    if role is Role.USED and own.role is Role.RATE:
        # A use per unit of product is still a use.
        role = Role.RATE
    item = ""
    if role is Role.ITEM:
        item = column.item or own.item or own.header
    elif is_known or any(not draft.columns[p].item for p in draft.positions(Role.CLOSING)):
        item = ""
    elif role is column.role:
        item = column.item
    elif not draft.positions(Role.NAME, Role.PRODUCT, Role.CODE):
        item = column.item or own.item
    draft.fix(position, role, item)
    if not item:
        for other in [p for p in draft.open if not draft.columns[p].span]:
            draft.propose(other, Role.UNKNOWN)
