"""The checks of rows and processes. They run once for a study, however many products it has."""

import collections
from collections.abc import Iterable, Iterator

import attrs

from cfp.base.names import name_key
from cfp.base.problems import Finding
from cfp.builtin.iso14067.checks.balance_tables import mass_balances
from cfp.builtin.iso14067.checks.certificates import certificate_findings
from cfp.builtin.iso14067.checks.changed_rows import change_checks
from cfp.builtin.iso14067.checks.contracts import contract_checks
from cfp.builtin.iso14067.checks.duplicate_rows import repeat_checks
from cfp.builtin.iso14067.checks.energy import energy_balances, energy_checks
from cfp.builtin.iso14067.checks.factors import factor_checks
from cfp.builtin.iso14067.checks.freight_and_disposal import (
    inbound_checks,
    later_stage_checks,
    leaving_mass,
)
from cfp.builtin.iso14067.checks.intake import intakes
from cfp.builtin.iso14067.checks.intensities import intensity_checks
from cfp.builtin.iso14067.checks.mass import mass_checks
from cfp.builtin.iso14067.checks.norms import Outcome, sorted_out
from cfp.builtin.iso14067.checks.plastics import converters
from cfp.builtin.iso14067.checks.product_balance import own_use, use_checks
from cfp.builtin.iso14067.checks.quantities import quantity_checks
from cfp.builtin.iso14067.checks.releases import effluent_checks, release_checks
from cfp.builtin.iso14067.checks.unconfirmed_imports import import_checks
from cfp.builtin.iso14067.settlement.settle import settled
from cfp.model.inventory import Inventory
from cfp.model.library import Library
from cfp.model.study import Study
from cfp.model.tables.outputs import Output

_MOST_SPREAD = 3
_GOODS = {"material", "fuel"}


def study_checks(study: Study, library: Library, inventory: Inventory) -> Inventory:
    """Findings, assessments and balances alone, for an inventory that has no problems."""
    # Only the checks of what was typed read `study`. Those of amounts read it as it is settled.
    net = settled(study, library)
    processes, used = intakes(study, library), own_use(inventory)
    used_as: dict[str, set[str]] = collections.defaultdict(set)
    for link in inventory.links:
        if not link.credit:
            used_as[name_key(link.product)].add(getattr(link.row, "kind", "material"))
    makers = {
        name_key(output.process)
        for output in study.rows(Output)
        if not _GOODS.isdisjoint(used_as.get(name_key(output.product), _GOODS))
        and not output.unit.is_like("MJ")
    }
    utilities = processes.keys() - makers
    leaving = [
        kg
        for key, intake in processes.items()
        for output in intake.outputs
        if key not in utilities
        and ((kg := leaving_mass(output, used)) is not None or output.product not in used)
    ]
    goods = None if None in leaving else sum(filter(None, leaving))
    plastics = converters(processes)
    outcomes = (
        *use_checks(study, inventory, used),
        *mass_checks(study, processes, utilities, used, plastics),
        *energy_checks(processes, used_as, library),
        *intensity_checks(study, processes, utilities, goods, plastics, used, inventory.lines),
        *release_checks(processes),
        *effluent_checks(study, processes),
        *factor_checks(study, library, inventory),
        *quantity_checks(study, library),
        *contract_checks(net, inventory.lines),
        *repeat_checks(study),
        *certificate_findings(study),
        *import_checks(study),
        *change_checks(study),
        *later_stage_checks(net, used),
        *inbound_checks(net, processes, inventory),
    )
    balances = (
        *mass_balances(study, processes, utilities, inventory.lines),
        *energy_balances(processes, used_as),
    )
    return Inventory(**sorted_out(_to_co_products(study, outcomes)), balances=balances)


def _to_co_products(study: Study, outcomes: Iterable[Outcome]) -> Iterator[Outcome]:
    """A wrong output moves the shares of all that its process makes, so each is told.

    Only the first few of a process are, or a catalogue would grow with the square of its size.
    """
    outputs = study.rows(Output)
    processes = {output.at.row: output.process for output in outputs}
    spread: collections.Counter[str] = collections.Counter()
    for one in outcomes:
        at = one.via or one.at if isinstance(one, Finding) else None
        process = processes.get(at.row) if at and at.table == outputs[0].at.table else None
        if isinstance(one, Finding) and process and spread[process] < _MOST_SPREAD:
            spread[process] += 1
            yield from (attrs.evolve(one, via=output.at) for output in study.outputs_of(process))
        else:
            yield one
