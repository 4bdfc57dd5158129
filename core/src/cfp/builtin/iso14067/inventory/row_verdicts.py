"""What the checks of rows have shown, for the checklist. A finding overrides a verdict of met."""

from collections.abc import Iterator, Sequence

from cfp.base.columnar import cells, where
from cfp.base.text import first_few
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.fuels import fuel_of
from cfp.builtin.iso14067.inventory.ledger import Ledger, book_of, entries_of
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.checklist import Assessment, Examined
from cfp.model.inventory import Line
from cfp.model.tables.factors import FactorRow
from cfp.model.tables.outputs import Output


def assessments(ledger: Ledger, lines: Sequence[Line]) -> Iterator[Assessment]:
    """`lines` are at least those that are not for materials or freight."""
    study, (_, links, findings) = ledger.study, entries_of(ledger)
    flows = study.rows(Flow)
    energy = where(flows, "kind", ("electricity", "heat"))
    own_energy = [row for row in energy if row.supply == "own"]
    made = [unit for unit in cells(study.rows(Output), "unit") if unit.is_like("MJ")]
    defaults = [finding for finding in findings if finding.rule == "factor.default"]
    factor_rows = sum(map(len, (study.rows(FactorRow), *study.outside_factors)))
    examined = {
        "electricity.own": len(own_energy) + len(made),
        "fuel.linked": sum(getattr(link.row, "kind", "") == "fuel" for link in links),
        "factor.sum": factor_rows if book_of(ledger).has_summed else 0,
        "factor.default": len(defaults),
        "name.kind": len(flows),
        "sum.once": len(flows),
        "offset.apart": len(flows),
    }
    for rule, count in examined.items():
        key = f"verdicts.{rule.replace('.', '_')}"
        basis = words(key if count else f"{key}_none", count=count)
        yield Assessment.of(rule, basis, Examined(count), otherwise="not_applicable")
    # Each average has a verdict of its own, which outranks this.
    no_sample = words("verdicts.sampling_coverage_none")
    yield Assessment("sampling.coverage", "not_applicable", no_sample)
    yield _fuels(ledger, [line for line in lines if line.category in ("combustion", "fuel_supply")])
    yield _coverage([line for line in lines if line.category in ("electricity", "heat")])


def _fuels(ledger: Ledger, lines: list[Line]) -> Assessment:
    if not lines:
        return Assessment("fuel.complete", "not_applicable", words("verdicts.fuel_complete_none"))
    own = {
        str(line.name): None
        for line in lines
        if line.category == "combustion" and line.factor.provenance != "method"
        if line.factor.covers is None
    }
    fuels = {name: fuel_of(ledger.library, name) for name in own}
    if unknown := [name for name, fuel in fuels.items() if fuel is None or fuel.biogenic_co2]:
        basis = words("verdicts.unstated", names=first_few(unknown))
        return Assessment("fuel.complete", "not_checked", basis)
    count = len({str(line.name) for line in lines})
    basis = words("verdicts.fuel_complete", count=count)
    return Assessment.of("fuel.complete", basis, Examined(count))


def _coverage(energy: list[Line]) -> Assessment:
    unshown = {line.name: None for line in energy if line.factor.covers in (None, "generation")}
    if unshown:
        basis = words("verdicts.unstated", names=first_few(unshown))
        return Assessment("factor.scope", "not_checked", basis)
    count = len({line.factor.key for line in energy})
    basis = words("verdicts.factor_scope" if count else "verdicts.factor_scope_none", count=count)
    return Assessment.of("factor.scope", basis, Examined(count), otherwise="not_applicable")
