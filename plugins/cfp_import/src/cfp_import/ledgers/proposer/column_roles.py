"""Each column's role: the user's choice, or else a known layout's, or else a guess."""

import collections
from collections.abc import Callable, Mapping, Sequence

import attrs

from cfp.sector import Phrase
from cfp_import.ledgers.proof.relations import Relation
from cfp_import.ledgers.proposer.amount_columns import keep_one_column_per_amount
from cfp_import.ledgers.proposer.amount_groups import amounts_of
from cfp_import.ledgers.proposer.column_draft import ColumnDraft, ColumnQuestion, sample_of
from cfp_import.ledgers.proposer.figure_columns import roles_by_words
from cfp_import.ledgers.proposer.related_columns import roles_by_arithmetic, roles_by_balance
from cfp_import.ledgers.proposer.text_columns import keep_one_of_each, roles_by_cells
from cfp_import.ledgers.recipes.choices import Topic
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.edits import column_subjects, position_mark
from cfp_import.ledgers.recipes.known_layouts import KnownLayout, header_key
from cfp_import.ledgers.recipes.recipe import AmountColumns
from cfp_import.ledgers.recipes.roles import QUANTITIES, ColumnRole
from cfp_import.ledgers.tables import LedgerTable
from cfp_import.ledgers.text.cells import column_letter
from cfp_import.ledgers.text.units import is_unit
from cfp_import.translations import words

_ONE_COLUMN_EACH = (*QUANTITIES, ColumnRole.UNIT, ColumnRole.NAME, ColumnRole.DATE, ColumnRole.CODE)


@attrs.frozen
class ColumnProposer:
    """Gives one table's columns their roles, and asks about those that stay unclear."""

    table: LedgerTable
    label: str
    """How a mapping names the table. Sheets with one header share it."""
    layout: KnownLayout | None
    relations_of: Callable[[ColumnDraft], Sequence[Relation]]
    is_one_of_a_series: bool
    decisions: Decisions

    def propose(self) -> tuple[ColumnDraft, tuple[AmountColumns, ...]]:
        """The draft has `open` columns or `rivals` where a question was asked."""
        values = sample_of(self.table)
        # The pure guess comes first, so that the mapping can tell what the user changed.
        guessed, amounts = self._draft_with({}, values)
        subjects = column_subjects(guessed.columns)
        chosen = self._chosen_roles(subjects)
        draft = guessed
        is_as_guessed = all(_is_as_guessed(guessed, p, role) for p, role in chosen.items())
        if guessed.rivals or not is_as_guessed:
            draft, amounts = self._draft_with(chosen, values)
        answers = self._ask_about_rivals(draft, subjects)
        if answers:
            draft, amounts = self._draft_with(chosen | answers, values)
        self._record(draft, guessed, subjects)
        return draft, amounts

    def _chosen_roles(self, subjects: Mapping[int, str]) -> dict[int, ColumnRole]:
        roles = {}
        for position in subjects:
            subject = self._chosen_subject(Topic.COLUMN, position, subjects)
            if subject:
                roles[position] = ColumnRole(
                    self.decisions.given(Topic.COLUMN, self.label, subject)
                )
        return roles

    def _chosen_subject(self, topic: Topic, position: int, subjects: Mapping[int, str]) -> str:
        """A column answers to its number, to its letter and to its header."""
        names = [position_mark(position), subjects[position]]
        if column_letter(position) not in subjects.values():
            names.insert(0, column_letter(position))
        return next((name for name in names if self.decisions.given(topic, self.label, name)), "")

    def _draft_with(
        self, chosen: Mapping[int, ColumnRole], values: dict[int, list[object]]
    ) -> tuple[ColumnDraft, tuple[AmountColumns, ...]]:
        """Guess the roles that neither the user nor the layout gives."""
        draft = ColumnDraft(self.table, values)
        by_layout = _without_displaced(self._layout_roles(draft), chosen)
        fixed = by_layout | dict(chosen)
        for position, role in fixed.items():
            if role not in QUANTITIES:
                draft.fix(position, role)
        self._give_units(draft)
        roles_by_cells(draft)
        keep_one_of_each(draft)

        relations = self.relations_of(draft)
        roles_by_balance(draft, relations)
        roles_by_words(draft, is_one_of_a_series=self.is_one_of_a_series)
        roles_by_arithmetic(draft, relations)
        # Columns of figures are fixed last, since the guesses work out which item each is of.
        for position, role in fixed.items():
            if role in QUANTITIES:
                _fix_figures(draft, position, role, is_known=by_layout.get(position) is role)
        keep_one_column_per_amount(draft, relations)
        return draft, amounts_of(draft)

    def _layout_roles(self, draft: ColumnDraft) -> dict[int, ColumnRole]:
        """Where an export has several of a layout's columns for one role, the guess picks one."""
        if self.layout is None:
            return {}
        roles = {}
        for position, column in draft.columns.items():
            role = self.layout.role_of(column.header)
            if role:
                roles[position] = role
        counts = collections.Counter(roles.values())
        doubled = {role for role in _ONE_COLUMN_EACH if counts[role] > 1}
        has_rival_unit = counts[ColumnRole.UNIT] and not roles.keys() >= set(
            draft.positions(ColumnRole.UNIT)
        )
        if has_rival_unit or doubled & {*QUANTITIES, ColumnRole.UNIT}:
            # An amount and its unit must be picked together.
            doubled.update(QUANTITIES, [ColumnRole.UNIT])
        return {position: role for position, role in roles.items() if role not in doubled}

    def _give_units(self, draft: ColumnDraft) -> None:
        subjects = column_subjects(draft.columns)
        for position, column in list(draft.columns.items()):
            subject = self._chosen_subject(Topic.MEASURE, position, subjects)
            if subject:
                unit = self.decisions.stated(Topic.MEASURE, self.label, subject)
                if not is_unit(unit):
                    raise words.refusal("mapping.not_a_size", subject=subject, value=unit)
                draft.give_unit(position, unit)
            elif self.layout and not column.unit:
                draft.give_unit(position, self.layout.units.get(header_key(column.header), ""))

    def _ask_about_rivals(
        self, draft: ColumnDraft, subjects: Mapping[int, str]
    ) -> dict[int, ColumnRole]:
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
                roles[position] = draft.columns[position].role if is_picked else ColumnRole.UNUSED
        return roles

    def _record(
        self, draft: ColumnDraft, guessed: ColumnDraft, subjects: Mapping[int, str]
    ) -> None:
        """Enter each column in the mapping, but for empty ones and those of single months."""
        reason: Phrase = words("reasons.header")
        if self.layout:
            reason = self.layout.title
        undecided = {position for rivals in guessed.rivals for position in rivals}
        for position, column in draft.columns.items():
            chosen_subject = self._chosen_subject(Topic.COLUMN, position, subjects)
            if position in draft.open:
                self.decisions.ask(
                    Topic.COLUMN,
                    self.label,
                    subjects[position],
                    words.problem(draft.open[position], self.table.at, header=column.header),
                    blocking=True,
                    offered=_roles_to_offer(draft, position),
                )
            elif chosen_subject:
                guess = "" if position in guessed.open else _as_option(guessed.role(position))
                self.decisions.decide(Topic.COLUMN, self.label, chosen_subject, guess, reason)
            elif column.span is None and draft.values[position] and position not in undecided:
                role = _as_option(column.role)
                self.decisions.decide(Topic.COLUMN, self.label, subjects[position], role, reason)


def _without_displaced(
    by_layout: dict[int, ColumnRole], chosen: Mapping[int, ColumnRole]
) -> dict[int, ColumnRole]:
    """A choice of the user's displaces the layout's column of the same role.

    A choice of another column of figures displaces all of the layout's.
    """
    kept = {
        position: role
        for position, role in by_layout.items()
        if position in chosen or role not in chosen.values()
    }
    if any(role in QUANTITIES and kept.get(p) is not role for p, role in chosen.items()):
        return {position: role for position, role in kept.items() if role not in QUANTITIES}
    return kept


def _roles_to_offer(draft: ColumnDraft, position: int) -> list[ColumnRole]:
    if draft.open[position] is ColumnQuestion.PIECE_OR_LINE:
        return [ColumnRole.UNIT_MASS, ColumnRole.WEIGHT]
    roles = [ColumnRole.USED, ColumnRole.PRODUCED, ColumnRole.UNUSED]
    if draft.positions(ColumnRole.CLOSING):
        return [ColumnRole.RECEIVED, *roles]
    if draft.columns[position].unit:
        return [ColumnRole.ITEM, *roles]
    return roles


def _as_option(role: ColumnRole) -> ColumnRole:
    """To the user, a column that is not known is simply not used."""
    return ColumnRole.UNUSED if role is ColumnRole.UNKNOWN else role


def _is_as_guessed(guessed: ColumnDraft, position: int, role: ColumnRole) -> bool:
    return position not in guessed.open and _as_option(guessed.role(position)) is role


def _fix_figures(draft: ColumnDraft, position: int, role: ColumnRole, *, is_known: bool) -> None:
    """The header names the item only where no column does, or where the user says so."""
    column = draft.columns[position]
    by_header = draft.table.headings.get(position, column)
    if role is ColumnRole.USED and by_header.role is ColumnRole.RATE:
        # A use per unit of product is still a use.
        role = ColumnRole.RATE
    item = ""
    if role is ColumnRole.ITEM:
        item = column.item or by_header.item or by_header.header
    elif is_known or draft.has_plain(ColumnRole.CLOSING):
        item = ""
    elif role is column.role:
        item = column.item
    elif not draft.positions(ColumnRole.NAME, ColumnRole.PRODUCT, ColumnRole.CODE):
        item = column.item or by_header.item
    draft.fix(position, role, item)
    if item:
        return
    # With the lines' amount known, the other columns need not be asked about.
    for other in list(draft.open):
        if not draft.columns[other].span:
            draft.propose(other, ColumnRole.UNKNOWN)
