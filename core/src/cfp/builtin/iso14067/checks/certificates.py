"""Certificates entered as if they were more energy. They only say where some of it came from."""

from collections.abc import Iterator

from cfp.base.columnar import where
from cfp.base.problems import Finding
from cfp.base.translations import words
from cfp.base.vocabulary import cached_by_name, vocabulary
from cfp.builtin.iso14067.checks.plant_data import PlantData
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.study import Study

_KINDS = ("electricity", "heat", "fuel")
_UNCERTIFIED = vocabulary.term("power.uncertified")
_find_certificate = cached_by_name(vocabulary.term("power.certificate").find)


def check_certificates(plant: PlantData) -> Iterator[Finding]:
    """A row that is named for certificates, beside bought energy that they may be for."""
    energy = [row for row in where(plant.study.rows(Flow), "kind", _KINDS) if row.amount]
    for kind in _KINDS:
        yield from _check_kind(plant.study, [row for row in energy if row.kind == kind])


def _check_kind(study: Study, rows: list[Flow]) -> Iterator[Finding]:
    additional = [row for row in rows if row.counting is None and row.part_of is None]
    if not any(_find_certificate(row.name) for row in additional):
        return
    bought = [row for row in rows if _may_be_certified(study, row)]
    if not bought:
        return
    for row in additional:
        if hint := _find_certificate(row.name):
            whole = next((other for other in bought if other.process == row.process), bought[0])
            yield words.finding(
                "sum.once",
                "warning",
                "guesses.certificate",
                row.at.in_column("part_of"),
                name=row.name,
                word=hint.word,
                whole=whole.name,
            )


def _may_be_certified(study: Study, row: Flow) -> bool:
    is_own = row.supply == "own" or study.output(row.name) is not None
    is_apart = _find_certificate(row.name) or _UNCERTIFIED.find(row.name)
    return row.sign > 0 and not is_own and not is_apart
