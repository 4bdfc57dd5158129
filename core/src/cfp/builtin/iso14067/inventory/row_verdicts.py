"""What the checks of rows have shown, for the checklist. A finding overrides a verdict of met."""

from collections.abc import Iterator, Sequence

from cfp.base.columnar import cells, where
from cfp.base.text import first_few
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.fuels import fuel_of
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.checklist import Assessment, Examined
from cfp.model.inventory import Line
from cfp.model.tables.factors import FactorRow
from cfp.model.tables.outputs import Output


def row_assessments(ledger: CoreLedger, lines: Sequence[Line]) -> Iterator[Assessment]:
    """The verdicts on the rules that are checked while rows are entered.

    `lines` are at least those that are not for materials or freight.
    """
    study = ledger.study
    flows = study.rows(Flow)
    energy = where(flows, "kind", ("electricity", "heat"))
    own_energy = [row for row in energy if row.supply == "own"]
    energy_products = [unit for unit in cells(study.rows(Output), "unit") if unit.is_like("MJ")]
    fuel_links = [link for link in ledger.links if getattr(link.row, "kind", "") == "fuel"]
    defaults = [finding for finding in ledger.findings if finding.rule == "factor.default"]
    summed_rows = 0
    if ledger.factor_book.has_summed:
        summed_rows = sum(map(len, (study.rows(FactorRow), *study.outside_factors)))
    yield _on_count("electricity.own", len(own_energy) + len(energy_products))
    yield _on_count("fuel.linked", len(fuel_links))
    yield _on_count("factor.sum", summed_rows)
    yield _on_count("factor.default", len(defaults))
    yield _on_count("name.kind", len(flows))
    yield _on_count("sum.once", len(flows))
    yield _on_count("offset.apart", len(flows))
    # Each average has a verdict of its own, which outranks this.
    no_sample = words("verdicts.sampling_coverage_none")
    yield Assessment("sampling.coverage", "not_applicable", no_sample)
    yield _on_fuels(ledger, where(lines, "category", ("combustion", "fuel_supply")))
    yield _on_coverage(where(lines, "category", ("electricity", "heat")))


def _on_count(rule: str, examined: int) -> Assessment:
    """Met where anything was examined, and else not applicable."""
    key = f"verdicts.{rule.replace('.', '_')}"
    if not examined:
        key += "_none"
    basis = words(key, count=examined)
    return Assessment.of(rule, basis, Examined(examined), otherwise="not_applicable")


def _on_fuels(ledger: CoreLedger, lines: list[Line]) -> Assessment:
    if not lines:
        return Assessment("fuel.complete", "not_applicable", words("verdicts.fuel_complete_none"))
    # A factor that does not say what it covers can be judged only beside a known fossil fuel.
    unstated = dict.fromkeys(str(line.name) for line in lines if _is_users_bare_factor(line))
    fuels = {name: fuel_of(ledger.library, name) for name in unstated}
    unknown = [name for name, fuel in fuels.items() if fuel is None or fuel.biogenic_co2]
    if unknown:
        basis = words("verdicts.unstated", names=first_few(unknown))
        return Assessment("fuel.complete", "not_checked", basis)
    count = len({str(line.name) for line in lines})
    basis = words("verdicts.fuel_complete", count=count)
    return Assessment.of("fuel.complete", basis, Examined(count))


def _is_users_bare_factor(line: Line) -> bool:
    factor = line.factor
    return line.category == "combustion" and factor.provenance != "method" and factor.covers is None


def _on_coverage(energy: list[Line]) -> Assessment:
    unshown = {line.name: None for line in energy if line.factor.covers in (None, "generation")}
    if unshown:
        basis = words("verdicts.unstated", names=first_few(unshown))
        return Assessment("factor.scope", "not_checked", basis)
    return _on_count("factor.scope", len({line.factor.key for line in energy}))
