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
    try:
        pandas = importlib.import_module("pandas")
    except ImportError as error:
        raise ImportError(str(words("notebook.no_pandas"))) from error
    tables = tables_of(value, language(lang))
    if part is not None and part not in tables:
        raise ValueError(f"part must be one of {', '.join(tables)}, not {part!r}")
    rows = tables[part or next(iter(tables))]
    # A sector's own stage is a subclass of str, which would not survive a pickle without cfp.
    plain = [{str(k): str(v) if isinstance(v, str) else v for k, v in row.items()} for row in rows]
    return pandas.DataFrame(plain)


def tables_of(value: object, lang: Language) -> dict[str, Rows]:
    """By name, the main one first."""
    return next(make for kind, make in _TABLES.items() if isinstance(value, kind))(value, lang)


def _study(study: Study, lang: Language) -> dict[str, Rows]:
    data = study.to_dict()
    names = [rows.table.name for rows in study.standard.tables if rows.table.name != "study"]
    return {name: data.get(name, []) for name in ("flows", *names)}


def _footprint(footprint: Footprint, lang: Language) -> dict[str, Rows]:
    result = result_json(footprint, lang)
    views = {"stages": "stage", "processes": "process", "gases": "gas", "origins": "origin"}
    findings = [finding_json(f, lang) for one in footprint.findings for f in (one, *one.like)]
    return {
        "lines": result["lines"],
        **{
            view: [{key: name, "value": kg} for name, kg in result[view].items()]
            for view, key in views.items()
        },
        "tiers": [{"tier": tier, "share": share} for tier, share in result["tiers"].items()],
        "findings": [{k: v for k, v in finding.items() if k != "like"} for finding in findings],
        "checklist": result["checklist"],
    }


def _products(every: AllFootprints, lang: Language) -> dict[str, Rows]:
    rows = [
        {
            "product": one.output.product,
            "process": one.output.process,
            "declared_unit": one.declared_unit.spelled(),
            "total": one.total,
            **one.stages,
            "made": one.output.amount,
            "leaving": one.leaving,
            "unit": one.output.unit.text,
            "carried": one.carried,
            "errors": one.errors,
            "estimate": bool(one.output.estimate),
        }
        for one in assess_plant(prepare(every.study)).products
    ]
    return {"products": rows}


def _uncertainty(uncertainty: Uncertainty, lang: Language) -> dict[str, Rows]:
    found, edges = uncertainty_json(uncertainty, lang), uncertainty.edges
    bins = zip(edges, edges[1:], uncertainty.counts, strict=False)
    return {
        "drivers": found["drivers"],
        "summary": [{k: v for k, v in found.items() if isinstance(v, int | float)}],
        "histogram": [{"low": low, "high": high, "count": count} for low, high, count in bins],
    }


def _sensitivity(sensitivity: Sensitivity, lang: Language) -> dict[str, Rows]:
    found = sensitivity_json(sensitivity, lang)
    return {part: found[part] for part in ("swings", "alternatives")}


def _comparison(comparison: Comparison, lang: Language) -> dict[str, Rows]:
    found = comparison_json(comparison, lang)
    return {part: found[part] for part in ("lines", "stages", "conditions")}


_TABLES: dict[type, Callable[[Any, Language], dict[str, Rows]]] = {
    Study: _study,
    Footprint: _footprint,
    AllFootprints: _products,
    Uncertainty: _uncertainty,
    Sensitivity: _sensitivity,
    Comparison: _comparison,
}
