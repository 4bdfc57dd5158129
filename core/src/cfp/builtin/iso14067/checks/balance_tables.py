"""Each process's mass as a table, and the verdicts that a product's tables support."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import attrs

from cfp.base.columnar import where
from cfp.base.figures import percent
from cfp.base.names import name_key
from cfp.base.text import Phrase, Text, joined
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.intake import Amount, Intake, kg_of, known_sum
from cfp.builtin.iso14067.checks.mass import adds_mass, most_kg
from cfp.builtin.iso14067.checks.norms import Norms, norms_of, stated
from cfp.builtin.iso14067.checks.verdict_evidence import (
    in_format_2,
    left_open,
    letters_beyond,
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
_SPACE = Text(" ", "")


def mass_balances(
    study: Study, intakes: Mapping[str, Intake], utilities: set[str], lines: Sequence[Line]
) -> Iterator[Balance]:
    """One for each process that makes goods. `utilities` supply energy, water or treatment."""
    making = {
        key: intake
        for key, intake in intakes.items()
        if key not in utilities and (intake.made or "material" in intake.kinds)
    }
    effluent = _by_process((row.process, cubic_metres(row)) for row in study.rows(Wastewater))
    calcined = _by_process(
        (line.row.process, line.kg / 1000)
        for line in where(lines, "category", ["process"])
        if getattr(line.row, "kind", "") == "carbonate"
    )
    # What is cut off belongs to no process, and so can be placed only where there is one.
    cut_off = study.rows(Excluded) if len(making) == 1 else ()
    norms = norms_of(study)
    for key, intake in making.items():
        dry = _dry_balance(intake, norms, cut_off, calcined.get(key, 0.0))
        if dry.is_close or "water" not in intake.kinds:
            yield dry
            continue
        # Cooling and washing water would swamp the table, unless it is part of the product.
        wet = _with_water(dry, intake, effluent.get(key, 0.0))
        yield wet if wet.is_close and dry.unexplained < 0 else dry


def _by_process(tonnes: Iterable[tuple[str, float]]) -> dict[str, float]:
    sums: dict[str, float] = {}
    for process, value in tonnes:
        sums[name_key(process)] = sums.get(name_key(process), 0.0) + value
    return sums


def _items(**tonnes: float) -> tuple[BalanceItem, ...]:
    return tuple(BalanceItem(words(f"balances.{key}"), t) for key, t in tonnes.items() if t)


def _says_where(reason: str) -> bool:
    """Such words as "normal losses" only give the gap another name."""
    return not says_nothing(reason) and letters_beyond(reason, _LOSS_FILLER) > 0


def _cut_tonnes(rows: Sequence[Excluded], *kinds: str) -> float:
    return sum(row.mass.to("t") for row in rows if row.mass and row.kind in kinds)


def _dry_balance(
    intake: Intake, norms: Norms, cut_off: Sequence[Excluded], calcined: float
) -> Balance:
    materials = intake.of("material")
    waste = intake.solid_waste if "waste" in intake.kinds else []
    goods = [output for output in intake.outputs if not output.unit.is_like("MJ")]
    masses = [kg_of(output) for output in goods]
    names = {name_key(amount.row.name) for amount in materials} if calcined else set()
    carbonates = [a for a in intake.of("carbonate") if name_key(a.row.name) not in names]
    # Beside a fuel, a row of gas may be the fuel's, and the fuel is not in the table.
    released = 0.0 if "fuel" in intake.kinds else intake.total("emission")
    reasons = [output.mass_gap_reason for output in intake.outputs]
    balance = Balance(
        kind=BalanceKind.MASS,
        process=intake.process,
        inputs=_items(
            materials=intake.total("material") / 1000,
            carbonates=known_sum(carbonates) / 1000,
            cut_materials=_cut_tonnes(cut_off, "material", "auxiliary"),
        ),
        outputs=_items(
            products=sum(filter(None, masses)) / 1000,
            waste=known_sum(waste) / 1000,
            released=released / 1000 + calcined,
            cut_waste=_cut_tonnes(cut_off, "waste"),
        ),
        reason=next((text for text in reasons if text and _says_where(text)), ""),
        at=intake.outputs[0].at.in_column("mass_gap_reason"),
    )
    unweighed = [output.product for output, kg in zip(goods, masses, strict=True) if kg is None]
    unweighed += _unweighed(balance, [*materials, *waste], norms)
    return attrs.evolve(balance, unmeasured=tuple(unweighed)) if unweighed else balance


def _unweighed(balance: Balance, amounts: list[Amount], norms: Norms) -> list[str]:
    """The rows with no mass, unless even the most that they can weigh leaves the table closed."""
    rows = [amount for amount in amounts if amount.value is None and adds_mass(amount)]
    if not rows:
        return []
    room = (TOLERANCE - balance.gap) * max(balance.total_in, balance.total_out)
    if most_kg(rows, norms) / 1000 <= room:
        return []
    return list(dict.fromkeys(amount.row.name for amount in rows))


def _with_water(dry: Balance, intake: Intake, effluent: float) -> Balance:
    sewage = (intake.total("waste") - known_sum(intake.solid_waste)) / 1000
    return attrs.evolve(
        dry,
        inputs=(*dry.inputs, *_items(water=intake.total("water") / 1000)),
        outputs=(*dry.outputs, *_items(wastewater=max(sewage, effluent))),
    )


def balance_checks(footprint: Footprint) -> Iterator[Assessment]:
    """Met only where every table closes. A gap that is merely unexplained raises no finding."""
    for kind in (BalanceKind.MASS, BalanceKind.ENERGY):
        rule = f"balance.{kind.value}"
        tables = [balance for balance in footprint.balances if balance.kind is kind]
        if unclosed := [balance for balance in tables if not balance.holds]:
            yield _unclosed(footprint.study, rule, unclosed)
        elif tables:
            yield Assessment.of(rule, _described(tables), *tables)
        elif kind is BalanceKind.MASS:
            yield stated(rule, "not_checked", "mass_none")
        else:
            yield stated(rule, "not_applicable", "energy_none")


def _unclosed(study: Study, rule: str, tables: list[Balance]) -> Assessment:
    tables = sorted(tables, key=lambda balance: -abs(balance.unexplained))
    first = tables[0]
    if first.unmeasured:
        point = left_open(rule, "not_checked", f"{first.kind.value}_unmeasured")
    elif first.kind is BalanceKind.MASS:
        point = in_format_2(study, left_open(rule, "not_checked", "mass_gap", first.at))
    else:
        point = left_open(rule, "not_checked", "energy_gap", first.at)
    basis = joined(point.basis, _described(tables), between=_SPACE)
    return attrs.evolve(point, basis=basis, evidence=tuple(tables))


def _described(tables: Sequence[Balance]) -> Phrase:
    said = [described(balance) for balance in tables[:_MOST_QUOTED]]
    if len(tables) > _MOST_QUOTED:
        said.append(words("balances.more", count=len(tables) - _MOST_QUOTED))
    return joined(*said, between=_SPACE)


def described(balance: Balance) -> Phrase:
    """A table's totals as a sentence."""
    if balance.unmeasured:
        names = list(balance.unmeasured[:_MOST_QUOTED])
        return words("balances.unmeasured", process=balance.process, names=names)
    figures = words(
        "balances.figures",
        process=balance.process or words("balances.plant"),
        taken=balance.total_in,
        given=balance.total_out,
        rest=abs(balance.unexplained) if balance.gap > 1e-9 else 0.0,
        gap=percent(round(balance.gap, 4)),
        unit=balance.kind.unit,
    )
    if balance.reason and not balance.is_close:
        return joined(figures, words("balances.explained", reason=balance.reason), between=_SPACE)
    return figures
