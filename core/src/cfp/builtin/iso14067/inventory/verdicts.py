"""What the checks of rows have shown, for the checklist. A finding overrides a verdict of met."""

from collections.abc import Iterator, Sequence

from cfp.base.columnar import distinct, where
from cfp.base.text import first_few
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.flow_rows import average_rows
from cfp.builtin.iso14067.inventory.fuels import fuel_of
from cfp.builtin.iso14067.inventory.ledger import Ledger, book_of, entries_of
from cfp.builtin.iso14067.tables.flows import Flow, Transport
from cfp.model.checklist import Assessment
from cfp.model.inventory import Line
from cfp.model.tables.outputs import Output


def assessments(ledger: Ledger, lines: Sequence[Line]) -> Iterator[Assessment]:
    """`lines` are at least those that are not for materials or freight."""
    study, (_, links, findings) = ledger.study, entries_of(ledger)
    flows, hauls = study.rows(Flow), study.rows(Transport)
    energy = where(flows, "kind", ("electricity", "heat"))
    claims = [row for row in energy if row.supply == "direct"]
    claims += [line.row for line in lines if line.contract and isinstance(line.row, Flow)]
    makes_energy = any(unit.is_like("MJ") for unit in distinct(study.rows(Output), "unit"))
    raised = {finding.rule for finding in findings}
    has_rows: dict[str, object] = {
        "electricity.contract": claims,
        "electricity.own": makes_energy or any(row.supply == "own" for row in energy),
        "fuel.linked": any(getattr(link.row, "kind", "") == "fuel" for link in links),
        "sampling.coverage": [*average_rows(flows), *average_rows(hauls)],
        "factor.sum": book_of(ledger).has_summed,
        "factor.default": "factor.default" in raised,
        "factor.incomplete": True,
        "name.kind": flows,
        "sum.once": flows,
        "offset.apart": True,
    }
    evidence = first_few(row.evidence for row in claims if row.evidence)
    for rule, applies in has_rows.items():
        key = f"verdicts.{rule.replace('.', '_')}"
        if applies:
            yield Assessment(rule, "met", words(key, evidence=evidence))
        else:
            yield Assessment(rule, "not_applicable", words(f"{key}_none"))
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
    return Assessment("fuel.complete", "met", words("verdicts.fuel_complete"))


def _coverage(energy: list[Line]) -> Assessment:
    unshown = {line.name: None for line in energy if line.factor.covers in (None, "generation")}
    if unshown:
        basis = words("verdicts.unstated", names=first_few(unshown))
        return Assessment("factor.scope", "not_checked", basis)
    return Assessment("factor.scope", "met", words("verdicts.factor_scope"))
