"""The tables of a study or a result, with the columns and the values of their JSON."""

import importlib
from collections.abc import Callable
from typing import Any, TypeAlias

from cfp.api.calculating import AllFootprints, language
from cfp.api.result_json import finding_json, result_json
from cfp.base.text import Language
from cfp.base.translations import words
from cfp.builtin.analysis.as_json import comparison_json, sensitivity_json, uncertainty_json
from cfp.builtin.analysis.comparison_result import Comparison
from cfp.builtin.calc_and_check.plant import assess_plant
from cfp.engine.system import prepare
from cfp.model.analysis import Sensitivity, Uncertainty
from cfp.model.footprint import Footprint
from cfp.model.study import Study

Rows: TypeAlias = list[dict[str, Any]]


def frame_of(value: object, part: str | None, lang: Language) -> Any:
    """One of the tables of a study or a result as a DataFrame: `part`, or else the main one."""
    try:
        pandas = importlib.import_module("pandas")
    except ImportError as error:
        raise ImportError(str(words("notebook.no_pandas"))) from error
    tables = _tables_of(value, language(lang))
    if part is not None and part not in tables:
        raise ValueError(f"part must be one of {', '.join(tables)}, not {part!r}")
    rows = tables[part or next(iter(tables))]
    return pandas.DataFrame([_with_plain_text(row) for row in rows])


def _with_plain_text(row: dict[str, Any]) -> dict[str, Any]:
    """A sector's own stage is a subclass of str, which would not survive a pickle without cfp."""
    plain = {}
    for column, cell in row.items():
        plain[str(column)] = str(cell) if isinstance(cell, str) else cell
    return plain


def _tables_of(value: object, lang: Language) -> dict[str, Rows]:
    """The tables by name, the main one first."""
    make_tables = next(make for kind, make in _TABLES.items() if isinstance(value, kind))
    return make_tables(value, lang)


def _study(study: Study, lang: Language) -> dict[str, Rows]:
    data = study.to_dict()
    names = [rows.table.name for rows in study.standard.tables if rows.table.name != "study"]
    return {name: data.get(name, []) for name in ("flows", *names)}


def _footprint(footprint: Footprint, lang: Language) -> dict[str, Rows]:
    result = result_json(footprint, lang)
    views = {"stages": "stage", "processes": "process", "gases": "gas", "origins": "origin"}
    # Findings that are shown as one each get a row of their own.
    findings = [
        finding_json(case, lang)
        for finding in footprint.findings
        for case in (finding, *finding.like)
    ]
    for row in findings:
        row.pop("like", None)
    return {
        "lines": result["lines"],
        **{
            view: [{key: name, "value": kg} for name, kg in result[view].items()]
            for view, key in views.items()
        },
        "tiers": [{"tier": tier, "share": share} for tier, share in result["tiers"].items()],
        "findings": findings,
        "checklist": result["checklist"],
    }


def _products(footprints: AllFootprints, lang: Language) -> dict[str, Rows]:
    rows = [
        {
            "product": product.output.product,
            "process": product.output.process,
            "declared_unit": product.declared_unit.spelled(),
            "total": product.total,
            **product.stages,
            "made": product.output.amount,
            "leaving": product.leaving,
            "unit": product.output.unit.text,
            "carried": product.carried,
            "errors": product.errors,
            "estimate": bool(product.output.estimate),
        }
        for product in assess_plant(prepare(footprints.study)).products
    ]
    return {"products": rows}


def _uncertainty(uncertainty: Uncertainty, lang: Language) -> dict[str, Rows]:
    data = uncertainty_json(uncertainty, lang)
    edges = uncertainty.edges
    bins = zip(edges, edges[1:], uncertainty.counts, strict=False)
    return {
        "drivers": data["drivers"],
        "summary": [{key: value for key, value in data.items() if isinstance(value, int | float)}],
        "histogram": [{"low": low, "high": high, "count": count} for low, high, count in bins],
    }


def _sensitivity(sensitivity: Sensitivity, lang: Language) -> dict[str, Rows]:
    data = sensitivity_json(sensitivity, lang)
    return {part: data[part] for part in ("swings", "alternatives")}


def _comparison(comparison: Comparison, lang: Language) -> dict[str, Rows]:
    data = comparison_json(comparison, lang)
    return {part: data[part] for part in ("lines", "stages", "conditions")}


_TABLES: dict[type, Callable[[Any, Language], dict[str, Rows]]] = {
    Study: _study,
    Footprint: _footprint,
    AllFootprints: _products,
    Uncertainty: _uncertainty,
    Sensitivity: _sensitivity,
    Comparison: _comparison,
}
