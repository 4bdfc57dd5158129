"""Which lines count: rules on the cells of a status, a plant or a movement."""

import collections
import re
from collections.abc import Iterator, Sequence

import attrs

from cfp.sector import name_key
from cfp_import.ledgers.interpreter.figures import FigureReader
from cfp_import.ledgers.interpreter.grid import DataLines
from cfp_import.ledgers.proposer.movements import effect_between, effect_of
from cfp_import.ledgers.proposer.plants import PlantChooser
from cfp_import.ledgers.recipes.choices import OPTIONS, Topic
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.edits import column_subjects, position_mark
from cfp_import.ledgers.recipes.known_layouts import KnownLayout
from cfp_import.ledgers.recipes.options import LEAVE_OUT
from cfp_import.ledgers.recipes.recipe import (
    ItemCategory,
    LineEffect,
    LineRule,
    Recipe,
    TableContents,
)
from cfp_import.ledgers.recipes.roles import AMOUNTS, SUBJECTS, ColumnRole
from cfp_import.ledgers.tables import LedgerTable
from cfp_import.ledgers.text.cells import PLACEHOLDERS, agree, tidy
from cfp_import.ledgers.text.names import category_of
from cfp_import.ledgers.text.units import is_unit_like
from cfp_import.ledgers.text.vocabulary import mentions, mentions_any, spells
from cfp_import.translations import words

_AS_OFFERED = {
    LineEffect.ISSUE: LineEffect.ISSUE,
    LineEffect.USE: LineEffect.ISSUE,
    LineEffect.RETURN: LineEffect.RETURN,
    LineEffect.PRODUCTION: LineEffect.PRODUCTION,
    LineEffect.UNMADE: LineEffect.PRODUCTION,
}
"""How a mapping lists each effect that counts. All others are listed as left out."""
_LONGEST_STATUS = 10
_DOCUMENT_NUMBER = re.compile(r"[A-Za-z-]*\d{4,}[\d-]*")


def chosen_effect(value: str) -> LineEffect:
    """Turn the user's answer into an effect, which is OPEN while there is none.

    What the user calls an issue counts, whichever column its figure is in.
    """
    if not value:
        return LineEffect.OPEN
    if value == LineEffect.ISSUE:
        return LineEffect.USE
    return LineEffect(value)


@attrs.frozen
class RuleProposer:
    """Proposes the rules of one table's recipe, from the texts that its lines have."""

    table: LedgerTable
    recipe: Recipe
    lines: DataLines
    layout: KnownLayout | None
    columns_label: str
    decisions: Decisions
    is_of_purchases: bool
    """Whether what was bought is to stand for what was used."""

    @property
    def plant_chooser(self) -> PlantChooser:
        return PlantChooser(self.table, self.columns_label, self.decisions)

    @property
    def usual_effect(self) -> LineEffect:
        """That of an ordinary line of this table, as a mapping lists it."""
        if self.recipe.holds is TableContents.OUTPUTS:
            return LineEffect.PRODUCTION
        return LineEffect.ISSUE

    def rules(self) -> tuple[LineRule, ...]:
        """List the rules in the order in which they hold."""
        left_out = (
            *self._void_documents(),
            *self._no_amounts(),
            *self._unknown_statuses(),
            *self._earlier_steps(),
        )
        return (*self._plants(), *self.users_rules(), *left_out, *self._movements())

    def categories(self) -> dict[str, ItemCategory]:
        """Read each category and each store that a line, a heading or the title names."""
        texts: set[str] = set()
        for role in (ColumnRole.CATEGORY, ColumnRole.WAREHOUSE):
            for position in self.recipe.positions(role):
                texts.update(self._texts(position))
            for heading in (self.recipe.title, *self.recipe.headings.values()):
                texts.add(heading.cells.get(role, ""))
        parts = sorted({part for text in texts for part in text.split(" / ")})
        categories = {part: category_of(part) for part in parts}
        return {part: category for part, category in categories.items() if category}

    def decide(self, subject: str, guess: LineEffect, row: int | None = None) -> LineEffect:
        """Decide how a kind of movement counts. If the guess is OPEN, ask, and point at `row`."""
        label = self.table.label
        if guess is LineEffect.OPEN:
            problem = words.problem("asking.movement", self.table.place(row), value=subject)
            offered = OPTIONS[Topic.MOVEMENT]
            value = self.decisions.ask(
                Topic.MOVEMENT, label, subject, problem, blocking=True, offered=offered
            )
            return chosen_effect(value)
        if guess is LineEffect.BY_COLUMN:
            value = self.decisions.stated(Topic.MOVEMENT, label, subject)
            return chosen_effect(value) if value else guess
        option = _AS_OFFERED.get(guess, LineEffect.LEAVE_OUT)
        if guess is LineEffect.INWARD and self.recipe.holds is TableContents.OUTPUTS:
            option = LineEffect.PRODUCTION
        value = self.decisions.decide(Topic.MOVEMENT, label, subject, option, words("reasons.word"))
        if value == option:
            # The guess is finer than the option that stands for it.
            return guess
        return chosen_effect(value)

    def users_rules(self) -> Iterator[LineRule]:
        """Make the rules that the mapping gives by subjects such as `仓库 = 成品库`."""
        positions = {
            name_key(position_mark(position)): position for position in self.recipe.columns
        }
        for position, header in column_subjects(self.recipe.columns).items():
            positions[name_key(header)] = position
        for subject in self.decisions.subjects(Topic.LINES, self.columns_label):
            header, _, wanted = subject.partition("=")
            if name_key(header) not in positions:
                raise words.refusal("mapping.no_column", self.table.at, subject=subject)
            position = positions[name_key(header)]
            effect = chosen_effect(self.decisions.stated(Topic.LINES, self.columns_label, subject))
            for text in self._texts(position):
                if name_key(text.removesuffix(" 00:00:00")) == name_key(wanted):
                    yield LineRule((position,), (text,), effect)

    def _distinct(self, positions: Sequence[int]) -> dict[tuple[str, ...], int]:
        """Each set of texts in these columns, with the first row that has it, in that order."""
        # Going backwards lets the first row win, with no loop in Python over a long ledger.
        columns = (reversed(self.lines.column(position)) for position in positions)
        by_cells = dict(zip(zip(*columns, strict=True), reversed(self.lines.rows), strict=False))
        by_texts: dict[tuple[str, ...], int] = {}
        for cells in sorted(by_cells, key=by_cells.__getitem__):
            by_texts.setdefault(tuple(map(tidy, cells)), by_cells[cells])
        return by_texts

    def _texts(self, position: int) -> dict[str, int]:
        """The same for one column."""
        return {text: row for (text,), row in self._distinct([position]).items()}

    def _plants(self) -> Iterator[LineRule]:
        if self.recipe.holds is TableContents.SALES:
            # The companies in a list of sales are its customers.
            return
        for position in self.recipe.positions(ColumnRole.PLANT):
            plants = list(filter(None, self._texts(position)))
            has_whole = len(plants) > 2 and self._has_whole(position)
            for plant in self.plant_chooser.others(plants, has_whole=has_whole):
                yield LineRule((position,), (plant,), LineEffect.OTHER_PLANT)

    def _has_whole(self, position: int) -> bool:
        """Whether the lines with one text in this column add up to all the others."""
        amount = self.recipe.position(*AMOUNTS)
        if amount is None:
            return False
        figures = FigureReader(self.table, self.recipe).column(self.lines.column(amount))
        sums: dict[object, float] = collections.defaultdict(float)
        for cell, figure in zip(self.lines.column(position), figures, strict=True):
            sums[cell] += figure or 0.0
        return agree(2 * max(sums.values()), sum(sums.values()))

    def _void_documents(self) -> Iterator[LineRule]:
        for position in self.recipe.positions(ColumnRole.STATUS, ColumnRole.MOVEMENT):
            is_void_flag = mentions("headers.void", self.recipe.columns[position].header)
            for text in self._texts(position):
                if mentions("lines.cancelled", text) or (
                    is_void_flag and spells("lines.yes", text)
                ):
                    yield LineRule((position,), (text,), LineEffect.CANCELLED)
        for position in self.recipe.positions(ColumnRole.REMARK):
            for cell in set(self.lines.column(position)):
                if len(str(cell)) < _LONGEST_STATUS and spells("lines.cancelled", tidy(cell)):
                    yield LineRule((position,), (tidy(cell),), LineEffect.CANCELLED)

    def _no_amounts(self) -> Iterator[LineRule]:
        """Figures that are not of anything that was used, such as reactive power or a fee."""
        units = self.recipe.positions(ColumnRole.UNIT)[:1]
        for position in self.recipe.positions(
            *SUBJECTS, ColumnRole.MOVEMENT, ColumnRole.CATEGORY, ColumnRole.UNIT
        ):
            role = self.recipe.columns[position].role
            if role in (ColumnRole.CODE, ColumnRole.SPEC):
                continue
            cells = set(self.lines.column(position))
            if not any(_of_no_amount(tidy(cell), role) for cell in cells):
                continue
            for texts in self._distinct([position, *units]):
                effect = _of_no_amount(texts[0], role)
                # 无功补偿电容 is counted in pieces, and is a thing.
                is_a_thing = is_unit_like(texts[-1], "pcs") and effect is not LineEffect.MONEY
                if effect and not is_a_thing:
                    yield LineRule((position, *units), texts, effect)

    def _unknown_statuses(self) -> Iterator[LineRule]:
        """Beside documents that were carried out, one of any other status is asked about."""
        for position in self.recipe.positions(ColumnRole.STATUS):
            header = self.recipe.columns[position].header
            statuses = self._texts(position)
            has_done = any(mentions("lines.done", status) for status in statuses)
            if not has_done or not spells("headers.own_status", header):
                continue
            for status, row in statuses.items():
                if not status or is_known_status(status):
                    continue
                value = self.decisions.ask(
                    Topic.MOVEMENT,
                    self.table.label,
                    f"{header}: {status}",
                    words.problem("asking.status", self.table.place(row), value=status),
                    blocking=True,
                    offered=(self.usual_effect, LEAVE_OUT),
                )
                if value != self.usual_effect:
                    yield LineRule((position,), (status,), chosen_effect(value))

    def _earlier_steps(self) -> Iterator[LineRule]:
        """A product that is reported at each step is made once, at the step that is listed last."""
        steps = self.recipe.position(ColumnRole.DEPARTMENT)
        names = self.recipe.named
        if steps is None or names is None or self.recipe.holds is not TableContents.OUTPUTS:
            return
        if not mentions("headers.step", self.recipe.columns[steps].header):
            return
        pairs = [(product, step) for product, step in self._distinct([names, steps])]
        last_steps = dict(pairs)
        for product, step in pairs:
            last_step = last_steps[product]
            if step != last_step:
                effect = self.decide(f"{product} / {step}", LineEffect.INTERMEDIATE)
                self.decisions.notice("last_step", self.table.at, name=product, step=last_step)
                yield LineRule((names, steps), (product, step), effect)

    def _movements(self) -> Iterator[LineRule]:
        """One rule for each type of movement, and for each pair of stores that goods go between."""
        recipe = self.recipe
        type_positions = recipe.positions(ColumnRole.MOVEMENT)
        positions = tuple(type_positions)
        origin = recipe.position(ColumnRole.FROM_STORE)
        destination = recipe.position(ColumnRole.TO_STORE)
        if origin is not None and destination is not None:
            positions += (origin, destination)
        if not positions:
            return
        movements = self._distinct(positions)
        is_two_sided = recipe.positions(ColumnRole.RECEIVED) and recipe.positions(ColumnRole.ISSUED)
        # A type that every line has tells none of them apart.
        if_unknown = LineEffect.OPEN
        if is_two_sided or len(movements) == 1:
            if_unknown = LineEffect.BY_COLUMN
        for texts, row in movements.items():
            types = texts[: len(type_positions)]
            if any(mentions("lines.cancelled", text) for text in types):
                continue
            subject, guess = _guess_movement(types, stores=texts[len(type_positions) :])
            if self.layout:
                guess = self.layout.effect_of(types) or guess
            guess = guess or if_unknown
            if self.is_of_purchases:
                guess = _as_purchase(subject, guess)
            yield LineRule(positions, texts, self.decide(subject, guess, row))


def is_known_status(text: str) -> bool:
    """Whether it says that a document was carried out, is void, or waits for approval."""
    return mentions_any(("lines.done", "lines.cancelled", "lines.provisional"), text)


def _guess_movement(types: Sequence[str], stores: Sequence[str]) -> tuple[str, LineEffect | None]:
    """How a mapping names a movement, and what it suggests. `stores` are its two ends, if any."""
    text = " / ".join(part for part in types if part not in PLACEHOLDERS)
    subject = _DOCUMENT_NUMBER.sub("", text).strip() or "—"
    effect = effect_of(subject)
    says_little = effect in (None, LineEffect.BY_COLUMN)
    if not any(stores) or not (says_little or mentions("stores.location", " ".join(stores))):
        return subject, effect
    effect = effect_between(*stores)
    if effect is LineEffect.INWARD and mentions("movements.manufacture", text):
        effect = LineEffect.PRODUCTION
    return " → ".join(store or "—" for store in stores), effect


def _of_no_amount(text: str, role: ColumnRole) -> LineEffect | None:
    if mentions("lines.reactive", text):
        return LineEffect.REACTIVE
    if mentions("lines.sent_out", text):
        return LineEffect.SENT_OUT
    if role is ColumnRole.NAME and mentions("lines.service", text):
        return LineEffect.MONEY
    return None


def _as_purchase(subject: str, effect: LineEffect) -> LineEffect:
    """Where purchases stand for the use, a receipt counts."""
    if effect in (LineEffect.RECEIPT, LineEffect.INWARD):
        if mentions("movements.to_supplier", subject):
            return LineEffect.RETURN
        return LineEffect.USE
    if mentions("movements.outward", subject):
        # At a weighbridge, what goes out is sold.
        return LineEffect.SALE
    return effect
