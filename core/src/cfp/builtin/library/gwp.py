"""Global warming potentials, as a footprint is characterized with them."""

import functools

import attrs

from cfp.base.text import Phrase
from cfp.builtin.library.data_files import DATA, read_data
from cfp.model.method import Characterization, GwpTable
from cfp.units.gases import CO2E
from cfp.units.gwp_tables import gwp_tables

_OTHER_METRICS = {"gwp20": "GWP20", "gtp100": "GTP100"}


@functools.cache
def ipcc_characterization(
    report: str, *, split_methane: bool = True, source: Phrase = ""
) -> Characterization:
    """The IPCC's global warming potentials, as the hook `cfp_characterize` returns them.

    A plugin needs it where its standard prescribes one report or one value for methane. The result
    has that report's GWP100, and AR6's GWP20 and GTP100 to show beside it.

    Args:
        report: `AR6`, `AR5` or `AR4`.
        split_methane: Whether fossil and non-fossil methane have values of their own. Otherwise
            both have the report's one value.
        source: What reports cite for the table, such as the clause that prescribes it.
    """
    table = _table(report, "GWP100", split_methane=split_methane)
    return Characterization(
        gwp100=attrs.evolve(table, source=source or table.source),
        others={
            key: _table("AR6", metric, split_methane=split_methane)
            for key, metric in _OTHER_METRICS.items()
        },
    )


def _table(report: str, metric: str, *, split_methane: bool) -> GwpTable:
    values = {**gwp_tables()[report + metric], "CO2": 1.0, CO2E: 1.0}
    table = GwpTable(
        name=f"{report} {metric}",
        source=f"IPCC {report}",
        values=values,
        non_fossil_methane=values["CH4"],
    )
    if not split_methane:
        return table
    row = next(row for row in read_data(DATA / "methane.csv") if row["table"] == report + metric)
    return attrs.evolve(
        table,
        values={**values, "CH4": float(row["fossil"])},
        non_fossil_methane=float(row["non_fossil"]),
    )
