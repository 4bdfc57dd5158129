"""The requirements of ISO 14067:2018 that cfp checks, in the standard's order.

This table is all that the engine, the checklist and the report know of a rule. Its words stand
together in `words/rules.toml`. What can be seen only while a row is being read, settled or entered
in the inventory is raised there, so a few rules have no function here.
"""

from cfp.base.translations import words
from cfp.builtin.iso14067 import evidence_records
from cfp.builtin.iso14067.checks import (
    allocation,
    balance_tables,
    biogenic_carbon,
    certificates,
    changed_rows,
    coal,
    contracts,
    cut_off,
    data_quality,
    duplicate_rows,
    energy,
    factors,
    freight_and_disposal,
    inbound_freight,
    intensities,
    mass,
    missing_details,
    own_energy,
    period,
    product_balance,
    quantities,
    releases,
    result_size,
    scope,
    statements,
    unconfirmed_imports,
    unread_bills,
)
from cfp.builtin.iso14067.checks.declaration import CoreRule, OfResult, OfRows
from cfp.model.standard import Rule

CORE_RULES = (
    # Goal and scope
    CoreRule("goal.stated", "6.3.1", OfResult(statements.check_goal)),
    CoreRule("unit.declared", "6.3.3", OfResult(scope.check_unit, turn=16)),
    CoreRule("boundary.empty", "6.3.4", OfResult(scope.check_empty_stages, turn=3)),
    CoreRule("boundary.reason", "6.3.4", OfResult(scope.check_omitted_stages, turn=3)),
    CoreRule("boundary.outside", "6.3.4", OfResult(scope.check_lines_inside), routine=True),
    CoreRule("boundary.downstream", "6.3.4", OfResult(scope.check_downstream), routine=True),
    CoreRule(
        "boundary.unlinked", "6.3.4", OfResult(scope.check_links), advisory=True, routine=True
    ),
    CoreRule(
        "boundary.form", "6.3.4", OfResult(scope.check_form, turn=1, errors=scope.form_errors)
    ),
    CoreRule(
        "boundary.covered",
        "6.3.4",
        OfRows(freight_and_disposal.check_masses, turn=16),
        OfResult(scope.check_later_stages, turn=3),
    ),
    CoreRule("transport.inbound", "6.3.4", OfRows(inbound_freight.check_freight, turn=17)),
    CoreRule("offset.apart", "6.3.4.1"),
    CoreRule(
        "cutoff.single",
        "6.3.4.3",
        OfResult(cut_off.check_each, turn=2, errors=cut_off.errors_of_each),
    ),
    CoreRule(
        "cutoff.total",
        "6.3.4.3",
        OfResult(cut_off.check_total, turn=2, errors=cut_off.errors_of_total),
    ),
    CoreRule("cutoff.estimate", "6.3.4.3", OfResult(cut_off.check_estimates, turn=2)),
    # Data and their quality
    CoreRule(
        "data.primary", "6.3.5", OfResult(data_quality.check_site_data, turn=10), statable=True
    ),
    CoreRule("data.described", "6.3.5", OfResult(statements.check_data_description)),
    CoreRule(
        "data.made_up",
        "6.3.5",
        OfResult(scope.check_made_up, turn=19),
        statable=True,
        advisory=True,
        routine=True,
    ),
    CoreRule("draft", "6.3.5", OfResult(data_quality.check_no_assumptions), routine=True),
    CoreRule(
        "factor.unconfirmed",
        "6.3.5",
        OfRows(changed_rows.check_choices, turn=15),
        OfResult(scope.check_proposals),
        routine=True,
    ),
    CoreRule(
        "factor.screening",
        "6.3.5",
        OfResult(data_quality.check_spend, turn=13, errors=data_quality.spend_errors),
        routine=True,
    ),
    CoreRule("factor.source", "6.3.5", OfResult(data_quality.check_factor_sources, turn=8)),
    CoreRule(
        "factor.supplier", "6.3.5", OfResult(data_quality.check_supplier_share), limiting=True
    ),
    CoreRule("factor.proxy", "6.3.5", OfResult(data_quality.check_proxies, turn=6), statable=True),
    CoreRule("factor.sum", "6.3.5", routine=True),
    CoreRule(
        "factor.default",
        "6.3.5",
        OfResult(coal.check_calorific_value, turn=14),
        statable=True,
        routine=True,
        limiting=True,
    ),
    CoreRule(
        "factor.incomplete",
        "6.3.5",
        OfResult(data_quality.check_completeness, turn=9),
        statable=True,
    ),
    CoreRule("factor.plausible", "6.3.5", OfRows(factors.check_sizes, turn=7), routine=True),
    CoreRule("factor.outdated", "6.3.5", OfResult(data_quality.check_years, turn=7), statable=True),
    CoreRule("sampling.coverage", "6.3.5", statable=True, limiting=True),
    CoreRule(
        "period", "6.3.6", OfResult(period.check_period, turn=20, errors=period.period_errors)
    ),
    CoreRule("scenario.stated", "6.3.7, 6.3.8", OfResult(scope.check_scenarios, turn=17)),
    # The inventory
    CoreRule(
        "input.unused",
        "6.4.2",
        OfRows(unread_bills.check_bills_are_read, under_any_standard=True),
        OfResult(scope.check_rows_used),
        routine=True,
    ),
    CoreRule(
        "record.found",
        "6.4.2",
        OfRows(changed_rows.check_citations, turn=15),
        OfRows(
            evidence_records.check_files, turn=18, under_any_standard=True, tells_co_products=False
        ),
        routine=True,
    ),
    CoreRule(
        "import.confirmed",
        "6.4.2",
        OfRows(unconfirmed_imports.check_imports, turn=14, under_any_standard=True),
        routine=True,
    ),
    CoreRule("name.kind", "6.4.2", routine=True),
    CoreRule(
        "sum.once",
        "6.4.2",
        OfRows(duplicate_rows.check_year_beside_months, turn=11),
        OfRows(certificates.check_certificates, turn=13),
    ),
    CoreRule("row.repeated", "6.4.2", OfRows(duplicate_rows.check_twins, turn=10), routine=True),
    CoreRule("fuel.complete", "6.4.2", statable=True, limiting=True),
    CoreRule("fuel.linked", "6.4.2", OfRows(own_energy.check_own_fuel, turn=1), routine=True),
    CoreRule(
        "balance.mass",
        "6.4.3",
        OfRows(mass.check_mass, turn=3),
        OfRows(balance_tables.draw_up_mass_tables, turn=3),
        OfRows(releases.check_effluent, turn=6),
        OfResult(balance_tables.check_mass_tables),
    ),
    CoreRule(
        "balance.energy",
        "6.4.3",
        OfRows(energy.check_energy, turn=4),
        OfResult(balance_tables.check_energy_tables),
    ),
    CoreRule("balance.use", "6.4.3", OfRows(product_balance.check_own_use, turn=2)),
    CoreRule("balance.bills", "6.4.3"),
    CoreRule(
        "plausibility",
        "6.4.3",
        OfRows(intensities.check_intensities, turn=5),
        OfRows(intensities.check_compressors, turn=5),
        OfRows(releases.check_gases, turn=5),
        OfRows(quantities.check_cells, turn=8),
        OfRows(duplicate_rows.check_odd_months, turn=12),
        OfResult(result_size.check_against_sector, turn=4),
        OfResult(result_size.check_credits, turn=5),
    ),
    CoreRule("allocation.method", "6.4.6", OfResult(allocation.check_method)),
    CoreRule("biogenic.carbon", "6.4.9", OfResult(biogenic_carbon.check_content, turn=15)),
    CoreRule("electricity.contract", "6.4.9.4", OfRows(contracts.check_contracts, turn=9)),
    CoreRule("electricity.own", "6.4.9.4", OfRows(own_energy.check_own_power, turn=1)),
    CoreRule("factor.scope", "6.4.9.4", statable=True, limiting=True),
    CoreRule("land.use", "6.4.9.5, 6.4.9.6", OfResult(statements.check_land_use, turn=21)),
    # The impact, and the report
    CoreRule(
        "gwp.latest",
        "6.5",
        OfResult(data_quality.check_characterized_factors, turn=12),
        OfResult(scope.check_gwp, turn=18),
        statable=True,
    ),
    CoreRule("biogenic.balance", "6.5.2"),
    CoreRule(
        "statement.agrees",
        "7.1",
        OfResult(statements.check_claims),
        OfResult(period.check_report_date),
    ),
    CoreRule(
        "report.incomplete",
        "7.3",
        OfResult(data_quality.check_collection, turn=11),
        OfResult(missing_details.check_details, turn=23),
    ),
    CoreRule("verification.claim", "8", OfResult(statements.check_verification, turn=22)),
)

RULES = tuple(Rule.of(rule.id, rule.clause, words) for rule in CORE_RULES)
STATABLE = frozenset(rule.id for rule in CORE_RULES if rule.statable)
ADVISORY = frozenset(rule.id for rule in CORE_RULES if rule.advisory)
ROUTINE = frozenset(rule.id for rule in CORE_RULES if rule.routine)
LIMITING = frozenset(rule.id for rule in CORE_RULES if rule.limiting)
