"""Each process's mass as a table, and the verdicts that a product's tables support."""

import collections
from collections.abc import Iterator, Sequence

import attrs

from cfp.base.columnar import where
from cfp.base.figures import percent
from cfp.base.names import name_key
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.intake import Intake, kg_of, known_sum
from cfp.builtin.iso14067.checks.mass import most_kg, unweighed_rows
from cfp.builtin.iso14067.checks.plant_data import PlantData
from cfp.builtin.iso14067.checks.verdict_evidence import (
    BETWEEN_SENTENCES,
    in_format_2,
    left_open,
    letters_beyond,
    not_applicable,
    not_checked,
    says_nothing,
)
from cfp.builtin.iso14067.tables.treatment import Wastewater, cubic_metres
from cfp.model.balance import TOLERANCE, Balance, BalanceItem, BalanceKind
from cfp.model.checklist import Assessment
from cfp.model.footprint import Footprint
from cfp.model.inventory import Line
from cfp.model.study import Study
from cfp.model.tables.declarations import Excluded

_LOSS_FILLER = vocabulary.term("statements.loss_filler")
_MOST_QUOTED = 3
_ROUNDING = 1e-9


def draw_up_mass_tables(plant: PlantData) -> Iterator[Balance]:
    """One for each process that makes goods."""
    makers = {
        key: intake
        for key, intake in plant.makers.items()
        if intake.made or "material" in intake.kinds
    }
    effluent = _effluent_tonnes(plant.study)
    calcined = _calcined_tonnes(plant.inventory.lines)
    # What is cut off belongs to no process, and so can be placed only where there is one.
    cut_off = plant.study.rows(Excluded) if len(makers) == 1 else ()
    for key, intake in makers.items():
        table = _dry_table(intake, cut_off, calcined.get(key, 0.0))
        unweighed = _unweighed_names(table, intake, plant)
        if unweighed:
            table = attrs.evolve(table, unmeasured=tuple(unweighed))
        # Cooling and washing water would swamp the table, unless it is part of the product.
        if "water" in intake.kinds and not table.is_close and table.unexplained < 0:
            wet = _with_water(table, intake, effluent.get(key, 0.0))
            if wet.is_close:
                table = wet
        yield table


def _effluent_tonnes(study: Study) -> dict[str, float]:
    tonnes: dict[str, float] = collections.defaultdict(float)
    for row in study.rows(Wastewater):
        tonnes[name_key(row.process)] += cubic_metres(row)
    return tonnes


def _calcined_tonnes(lines: Sequence[Line]) -> dict[str, float]:
    """The CO2 that each process drives out of its carbonates."""
    tonnes: dict[str, float] = collections.defaultdict(float)
    for line in where(lines, "category", ["process"]):
        if getattr(line.row, "kind", "") == "carbonate":
            tonnes[name_key(line.row.process)] += line.kg / 1000
    return tonnes


def _dry_table(intake: Intake, cut_off: Sequence[Excluded], calcined: float) -> Balance:
    inputs = _item("materials", intake.total("material") / 1000)
    if "carbonate" in intake.kinds:
        inputs += _item("carbonates", _carbonate_kg(intake, is_calcined=bool(calcined)) / 1000)
    outputs = _item("products", _product_kg(intake) / 1000)
    if "waste" in intake.kinds:
        outputs += _item("waste", known_sum(intake.solid_waste) / 1000)
    # Beside a fuel, a row of gas may be the fuel's, and the fuel is not in the table.
    released = 0.0 if "fuel" in intake.kinds else intake.total("emission")
    outputs += _item("released", released / 1000 + calcined)
    if cut_off:
        inputs += _item("cut_materials", _cut_tonnes(cut_off, "material", "auxiliary"))
        outputs += _item("cut_waste", _cut_tonnes(cut_off, "waste"))
    return Balance(
        kind=BalanceKind.MASS,
        process=intake.process,
        inputs=inputs,
        outputs=outputs,
        reason=_reason_for_gap(intake),
        at=intake.outputs[0].at.in_column("mass_gap_reason"),
    )


def _item(key: str, tonnes: float) -> tuple[BalanceItem, ...]:
    """One line of a table, named by its key in `words/balances.toml`, or none for a zero."""
    if not tonnes:
        return ()
    return (BalanceItem(words(f"balances.{key}"), tonnes),)


def _product_kg(intake: Intake) -> float:
    """The mass of its products, as far as it is known."""
    if intake.made is not None:
        return intake.made
    goods = [output for output in intake.outputs if not output.unit.is_like("MJ")]
    return sum(kg_of(output) or 0.0 for output in goods)


def _carbonate_kg(intake: Intake, *, is_calcined: bool) -> float:
    """Limestone may be entered twice: as a material for its supply, and again for its CO2."""
    carbonates = intake.of("carbonate")
    if is_calcined:
        materials = {name_key(amount.row.name) for amount in intake.of("material")}
        carbonates = [amount for amount in carbonates if name_key(amount.row.name) not in materials]
    return known_sum(carbonates)


def _cut_tonnes(rows: Sequence[Excluded], *kinds: str) -> float:
    return sum(row.mass.to("t") for row in rows if row.mass and row.kind in kinds)


def _reason_for_gap(intake: Intake) -> str:
    for output in intake.outputs:
        reason = output.mass_gap_reason
        # Such words as "normal losses" only give the gap another name.
        if reason and not says_nothing(reason) and letters_beyond(reason, _LOSS_FILLER) > 0:
            return reason
    return ""


def _unweighed_names(table: Balance, intake: Intake, plant: PlantData) -> list[str]:
    """What has no mass, but for rows that leave the table closed even at their heaviest."""
    names = []
    if intake.made is None:
        goods = [output for output in intake.outputs if not output.unit.is_like("MJ")]
        names = [output.product for output in goods if kg_of(output) is None]
    if not plant.has_unsized_rows:
        return names
    rows = unweighed_rows(intake.of("material") + intake.solid_waste)
    if rows:
        room = (TOLERANCE - table.gap) * max(table.total_in, table.total_out)
        if most_kg(rows, plant.norms) / 1000 > room:
            names += dict.fromkeys(amount.row.name for amount in rows)
    return names


def _with_water(dry: Balance, intake: Intake, effluent: float) -> Balance:
    sewage = (intake.total("waste") - known_sum(intake.solid_waste)) / 1000
    return attrs.evolve(
        dry,
        inputs=dry.inputs + _item("water", intake.total("water") / 1000),
        outputs=dry.outputs + _item("wastewater", max(sewage, effluent)),
    )


def check_mass_tables(footprint: Footprint) -> Iterator[Assessment]:
    tables = _tables_of(footprint, BalanceKind.MASS)
    if tables:
        yield _assess_tables(footprint.study, "balance.mass", tables)
    else:
        yield not_checked("balance.mass", "mass_none")


def check_energy_tables(footprint: Footprint) -> Iterator[Assessment]:
    tables = _tables_of(footprint, BalanceKind.ENERGY)
    if tables:
        yield _assess_tables(footprint.study, "balance.energy", tables)
    else:
        yield not_applicable("balance.energy", "energy_none")


def _tables_of(footprint: Footprint, kind: BalanceKind) -> list[Balance]:
    return [table for table in footprint.balances if table.kind is kind]


def _assess_tables(study: Study, rule: str, tables: list[Balance]) -> Assessment:
    """Met only where every table closes. A gap that is merely unexplained raises no finding."""
    unclosed = [table for table in tables if not table.holds]
    if not unclosed:
        return Assessment.of(rule, _describe_first_few(tables), *tables)
    unclosed.sort(key=lambda table: -abs(table.unexplained))
    worst = unclosed[0]
    if worst.unmeasured:
        point = left_open(rule, "not_checked", f"{worst.kind.value}_unmeasured")
    elif worst.kind is BalanceKind.MASS:
        point = in_format_2(study, left_open(rule, "not_checked", "mass_gap", worst.at))
    else:
        point = left_open(rule, "not_checked", "energy_gap", worst.at)
    basis = joined(point.basis, _describe_first_few(unclosed), between=BETWEEN_SENTENCES)
    return attrs.evolve(point, basis=basis, evidence=tuple(unclosed))


def _describe_first_few(tables: Sequence[Balance]) -> Phrase:
    sentences = [_describe(table) for table in tables[:_MOST_QUOTED]]
    if len(tables) > _MOST_QUOTED:
        sentences.append(words("balances.more", count=len(tables) - _MOST_QUOTED))
    return joined(*sentences, between=BETWEEN_SENTENCES)


def _describe(table: Balance) -> Phrase:
    """A table's totals as a sentence."""
    if table.unmeasured:
        names = list(table.unmeasured[:_MOST_QUOTED])
        return words("balances.unmeasured", process=table.process, names=names)
    rest = abs(table.unexplained) if table.gap > _ROUNDING else 0.0
    figures = words(
        "balances.figures",
        process=table.process or words("balances.plant"),
        taken=table.total_in,
        given=table.total_out,
        rest=rest,
        gap=percent(round(table.gap, 4)),
        unit=table.kind.unit,
    )
    if table.reason and not table.is_close:
        explanation = words("balances.explained", reason=table.reason)
        return joined(figures, explanation, between=BETWEEN_SENTENCES)
    return figures
