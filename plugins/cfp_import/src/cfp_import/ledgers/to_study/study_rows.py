"""The tallies that count, as the rows of a study."""

import collections
from collections.abc import Container, Mapping, Sequence

import attrs

from cfp.extension import NEWEST_EDITION, Column, Form, columns_of, render, with_choices_noted
from cfp.sector import Language, Phrase, Place, Problem, Standard, StudyError, first_few, name_key
from cfp_import.ledgers.interpreter.tallies import (
    Fate,
    Source,
    Tally,
    Target,
)
from cfp_import.ledgers.proof.status import Status
from cfp_import.ledgers.recipes.choices import LEAVE_OUT, Decisions, Topic
from cfp_import.ledgers.recipes.recipe import Kind
from cfp_import.ledgers.text.cells import exact, ranges
from cfp_import.ledgers.text.units import unit_of
from cfp_import.ledgers.text.vocabulary import mentions
from cfp_import.ledgers.to_study.products import size_of
from cfp_import.ledgers.to_study.row_cells import (
    MOST_LISTED,
    cloth_cells,
    common_unit,
    distinct,
    origins,
    source_of,
    tell_strengths_apart,
    unit_mass,
)
from cfp_import.translations import words

Cells = dict[str, str | float | bool]


def _apart(tally: Tally) -> tuple[object, ...]:
    """Tallies that differ in any of these are rows of their own."""
    line = tally.line
    item = (tally.target, name_key(tally.name), tally.kind, tally.family, tally.is_blank)
    haul = (line.distance, line.mode, line.origin, line.destination)
    cells = (tally.process, tally.product, line.treatment, line.factor, bool(line.unit_mass))
    return (*item, *haul, *cells, tally.lacks_amount)


def _specification(alike: Sequence[Tally], columns: Container[str]) -> Cells:
    """A product's size and board code, where all its lines agree on them."""
    found = {
        "size": distinct(map(size_of, alike)),
        "material": distinct(t.line.board for t in alike),
    }
    return {name: own[0] for name, own in found.items() if name in columns and len(own) == 1}


class StudyRows:
    def __init__(
        self, standard: Standard, lang: Language, decisions: Decisions, records: Mapping[str, str]
    ) -> None:
        """`records` has the way from the study to each file that lies in its folder."""
        self._records = records
        self._sources: list[tuple[Cells, Target, set[Source]]] = []
        self.standard, self.lang, self.decisions = standard, lang, decisions
        self.tables: dict[str, list[Cells]] = {"outputs": [], "flows": [], "transport": []}

    def add(self, tallies: Sequence[Tally]) -> None:
        self._products = {name_key(t.name) for t in tallies if t.target is Target.OUTPUTS}
        self._inputs = {name_key(t.name): t.kind for t in tallies if t.target is Target.FLOWS}
        units = {(t.target, name_key(t.name)): t.unit for t in tallies if not t.is_blank}
        tell_strengths_apart([t for t in tallies if name_key(t.name) not in self._products])
        groups = collections.defaultdict(list)
        for tally in tallies:
            if tally.is_blank and not tally.unit:
                tally.unit = units.get((tally.target, name_key(tally.name)), "")
            if self._products and name_key(tally.product) not in self._products:
                tally.product = ""
            groups[_apart(tally)].append(tally)
        for alike in groups.values():
            if row := self._row(alike):
                self.keep(row, alike[0].target, {tally.source for tally in alike})

    def keep(self, row: Cells, target: Target, sources: set[Source]) -> None:
        self.tables[target].append(row)
        self._sources.append((row, target, sources))

    def mark(self, statuses: Mapping[Source, Status | None]) -> None:
        """Give each row the status of the least sure table that it comes from."""
        for row, target, sources in self._sources:
            status = max((statuses[s] or Status.PROPOSED for s in sources), key=list(Status).index)
            if _is_the_cores(columns_of(self.standard.row_class(target)), "imported"):
                row["imported"] = self.spelled(target, "imported", status)

    def _row(self, alike: list[Tally]) -> Cells:
        first = alike[0]
        unit = common_unit(alike)
        known = unit_of(unit)
        amount = float(f"{sum(tally.size for tally in alike) / (known.scale if known else 1):.12g}")
        notes = [note for tally in alike for note in tally.notes]
        row: Cells = {
            "process": first.process,
            "amount": amount,
            "unit": "" if first.lacks_unit else self._spelled_unit(unit),
        }
        if first.is_blank:
            rows = ranges(number for tally in alike for number in tally.rows)
            self._gap(notes, words.problem("asking.blank", first.at, name=first.name, rows=rows))
        elif (
            abs(amount) < 1e-9 * max(abs(tally.amount) + abs(tally.negative) for tally in alike)
            or not amount
        ):
            for tally in alike:
                tally.left_out = Fate.NOTHING
            return {}
        elif amount < 0:
            self._gap(
                notes,
                words.problem(
                    "asking.negative", first.at, name=first.name, amount=exact(amount), unit=unit
                ),
            )
        if first.is_blank or amount < 0 or first.lacks_amount:
            row["amount"] = ""
        if not first.name:
            self._gap(notes, words.problem("asking.no_name", first.source.table.at))
        row |= self._own_cells(first, notes) | {"unit_mass": unit_mass(alike)}
        columns = columns_of(self.standard.row_class(first.target))
        row |= cloth_cells(alike, columns)
        if first.target is Target.OUTPUTS:
            row |= _specification(alike, columns)
        if _is_the_cores(columns, "record"):
            files = (self._records.get(tally.source.table.at.file, "") for tally in alike)
            row["record"] = "; ".join(distinct(files))
        if row.get("stage") == LEAVE_OUT:
            return {}
        suppliers = distinct(tally.line.supplier for tally in alike)
        if first.target is Target.FLOWS and len(suppliers) == 1:
            row["supplier"] = suppliers[0]
        notes += origins(alike, unit)
        source = source_of(alike)
        if _is_the_cores(columns, "recorded_as") and first.name and row["amount"] and row["unit"]:
            row["recorded_as"] = f"{first.name} = {amount:.12g} {row['unit']}"
        has_source = "source" in columns
        row["source" if has_source else "note"] = render(source, self.lang)
        said = distinct(
            render(note, self.lang) for note in (*notes, *([] if has_source else [source]))
        )
        row["note"] = render(words("rows.space"), self.lang).join(said)
        return {name: cell for name, cell in row.items() if cell != ""}

    def _own_cells(self, tally: Tally, notes: list[Phrase]) -> Cells:
        if tally.target is Target.OUTPUTS:
            return {"product": tally.name}
        cells: Cells = {
            "distance": tally.line.distance,
            "mode": tally.line.mode,
            "factor": tally.line.factor,
            "product": tally.product,
        }
        if tally.target is Target.FLOWS:
            cells["kind"] = self.spelled("flows", "kind", tally.kind or "")
            return cells | {"name": tally.name, "treatment": tally.line.treatment}
        route = " → ".join(filter(None, (tally.line.origin, tally.line.destination)))
        notes += [words("rows.route", route=route)] if route else []
        is_haul = (unit := unit_of(tally.unit)) and unit.is_like("tkm")
        for role, is_needless in (("distance", is_haul), ("mode", tally.line.factor)):
            if not cells[role] and not is_needless:
                self._gap(
                    notes,
                    words.problem(f"asking.{role}", tally.at, name=f"{tally.name} {route}".strip()),
                )
        return cells | {"name": tally.name, "stage": self._stage(tally)}

    def _stage(self, tally: Tally) -> str | float | bool:
        key = name_key(tally.name)
        said = f"{tally.source.table.description} {tally.line.category} {tally.line.warehouse}"
        is_out = key in self._products or mentions("titles.outbound", said)
        is_in = self._inputs.get(key, Kind.WASTE) is not Kind.WASTE or mentions(
            "titles.inbound", said
        )
        if is_out != is_in or key in self._products:
            value = self.decisions.decide(
                Topic.STAGE,
                "",
                tally.name,
                "distribution" if is_out else "raw_transport",
                words("reasons.table"),
            )
        else:
            problem = words.problem("asking.stage", tally.at, name=tally.name)
            asked = len(self.decisions.questions)
            value = self.decisions.ask(Topic.STAGE, "", tally.name, problem)
            self.decisions.doubts += [problem] * (len(self.decisions.questions) - asked)
        if value == LEAVE_OUT:
            tally.left_out = Fate.BY_MAPPING
            return value
        return self.spelled("transport", "stage", value)

    def spelled(self, table: str, column: str, value: str) -> str | float | bool:
        cell = columns_of(self.standard.row_class(table))[column].cell
        try:
            return cell.spell(cell.parse(str(value)), self.lang) if value else ""
        except StudyError:
            return value

    @staticmethod
    def _spelled_unit(text: str) -> str:
        return unit.text if (unit := unit_of(text)) else text

    def _gap(self, notes: list[Phrase], problem: Problem) -> None:
        self.decisions.gap(problem)
        notes.append(problem.message)

    def complete(self) -> None:
        """Add a blank output for each process that has none, and say how outputs share."""
        outputs, flows = self.tables["outputs"], self.tables["flows"]
        users = [row for row in (*flows, *self.tables["transport"]) if "process" in row]
        making = {row.get("process") for row in outputs}
        wanted = distinct(
            (row["process"], row.get("product", ""))
            for row in users
            if row["process"] not in making
        )
        with_products = {process for process, product in wanted if product}
        for process, product in wanted:
            if product or process not in with_products:
                problem = words.problem("asking.no_output", process=process)
                self.decisions.gap(problem)
                outputs.append(
                    {
                        "process": process,
                        **({"product": product} if product else {}),
                        "note": render(problem.message, self.lang),
                    }
                )
        named = collections.Counter(str(row["product"]) for row in outputs if "product" in row)
        for name in (name for name, count in named.items() if count > 1):
            self.decisions.doubt("output_twice", Place(), name=name)
        made = {(row.get("process"), name_key(str(row.get("product")))) for row in outputs}
        for row in flows:
            if (row.get("process"), name_key(str(row.get("name")))) in made and "name" in row:
                self.decisions.doubt("own_product", Place(), name=row["name"])
        used = {name_key(str(row.get("name"))) for row in flows}
        final = [
            row
            for row in outputs
            if "amount" in row and name_key(str(row.get("product"))) not in used
        ]
        names = first_few((row.get("product", "") for row in final), MOST_LISTED)
        if len({row.get("process") for row in final}) > 1:
            self.decisions.doubt("unlinked", Place(), names=names)
        elif len(final) > 1:
            self.decisions.notice("shared", names=names)

    def form(self, settings: Cells) -> Form:
        """Each doubt is a row with no amount, so that the study is refused until it is deleted."""
        first = next((row["process"] for row in self.tables["outputs"] if "process" in row), "")
        kind, name = (
            self.spelled("flows", "kind", "material"),
            render(words("rows.to_settle"), self.lang),
        )
        marks: list[Cells] = [
            {
                "process": first or name,
                "kind": kind,
                "name": name,
                "unit": "kg",
                "note": attrs.evolve(problem, remedy=words("rows.delete")).render(self.lang),
            }
            for problem in self.decisions.doubts
        ]
        form = Form(
            self.standard,
            self.lang,
            {**settings, "defaults_edition": NEWEST_EDITION.value},
            self.tables | {"flows": [*self.tables["flows"], *marks]},
        )
        return with_choices_noted(form)


def _is_the_cores(columns: Mapping[str, Column], name: str) -> bool:
    """An older plugin may have a column of its own under one of the core's later names."""
    return name in columns and columns[name].since > 1
