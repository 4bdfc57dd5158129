"""The cut-off list of clause 6.4. The limits by emissions are the core's."""

from collections.abc import Iterator, Sequence

from cfp.sector import (
    Assessment,
    Examined,
    Excluded,
    Finding,
    Level,
    Study,
    first_few,
    listed_mass,
    percent,
)
from cfp_carton.translations import words

_ALWAYS_LISTED = ("fuel", "electricity", "heat", "material", "emission", "carbonate")
# An auxiliary material may be left out under 1 % of the raw materials, and ordinary solid waste
# under 1 % of all solid waste. A share of exactly 1 % must fail, whatever the rounding.
_JUDGED_BY_MASS = ("auxiliary", "waste")
_MASS_LIMIT = 0.01 - 1e-12


def cut_off_checks(study: Study) -> Iterator[Finding | Assessment]:
    """Whether each row of `excluded` is of a kind, and a mass, that may be left out."""
    rows = study.rows(Excluded)
    if not rows:
        for rule in ("cutoff.listed", "cutoff.mass"):
            yield Assessment(rule, "not_applicable", words("checks.none_cut"))
        return
    yield _assess_kinds(rows)
    yield _assess_masses(rows)
    excluded_waste_kg = sum(row.mass.to("kg") for row in rows if row.mass and row.kind == "waste")
    materials_kg = listed_mass(study, "material")
    waste_kg = listed_mass(study, "waste") + excluded_waste_kg
    for row in rows:
        if row.kind in _ALWAYS_LISTED or (row.kind == "waste" and row.hazardous):
            yield words.finding("cutoff.listed", "error", "checks.listed", row.at, name=row.name)
        elif row.kind == "auxiliary" and row.mass is not None:
            yield from _check_mass(row, whole_kg=materials_kg)
        elif row.kind == "waste" and row.mass is not None:
            yield from _check_mass(row, whole_kg=waste_kg)
        elif row.estimate is None:
            yield words.finding(
                "cutoff.estimate", "warning", "checks.unjudged", row.at, name=row.name
            )
            if row.kind is None:
                yield from _check_mass(row, whole_kg=materials_kg)


def _assess_kinds(rows: Sequence[Excluded]) -> Assessment:
    without_kind = [row.name for row in rows if row.kind is None]
    if without_kind:
        basis = words("checks.no_kind", names=first_few(without_kind))
        return Assessment("cutoff.listed", "not_checked", basis)
    return Assessment.of("cutoff.listed", words("checks.kinds"), Examined(len(rows)))


def _assess_masses(rows: Sequence[Excluded]) -> Assessment:
    judged = [row for row in rows if row.kind is None or row.kind in _JUDGED_BY_MASS]
    without_mass = [row.name for row in judged if row.mass is None]
    if without_mass:
        basis = words("checks.no_mass", names=first_few(without_mass))
        return Assessment("cutoff.mass", "not_checked", basis)
    basis = words("checks.weighed", count=len(judged))
    return Assessment.of("cutoff.mass", basis, Examined(len(judged)), otherwise="not_applicable")


def _check_mass(row: Excluded, *, whole_kg: float) -> Iterator[Finding]:
    if row.mass is None:
        return
    kg = row.mass.to("kg")
    share = kg / whole_kg if whole_kg else 1.0
    if kg and share >= _MASS_LIMIT:
        # With an estimate, it may still be left out as a source under 1 % of the footprint.
        level: Level = "error" if row.estimate is None else "warning"
        key = f"checks.heavy_{row.kind or 'auxiliary'}"
        yield words.finding("cutoff.mass", level, key, row.at, name=row.name, share=percent(share))
