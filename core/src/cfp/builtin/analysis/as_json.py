"""Uncertainty, sensitivity and comparison as JSON: kgCO2e per declared unit, unrounded."""

from typing import Any

import attrs

from cfp.api.result_json import finding_json, result_json
from cfp.base.text import Language, render
from cfp.builtin.analysis.comparison_result import Change, Comparison, Split
from cfp.builtin.iso14067.measures.result import Measures
from cfp.model.analysis import Sensitivity, Uncertainty
from cfp.model.formats import RESULT_FORMAT


def analysis_json(
    uncertainty: Uncertainty, sensitivity: Sensitivity, lang: Language
) -> dict[str, Any]:
    """The keys that `cfp uncertainty --json` adds to the result."""
    return {
        "uncertainty": uncertainty_json(uncertainty, lang),
        "sensitivity": sensitivity_json(sensitivity, lang),
    }


def uncertainty_json(uncertainty: Uncertainty, lang: Language) -> dict[str, Any]:
    figures = ("draws", "seed", "mean", "sd", "p2_5", "p50", "p97_5", "default_share", "unsolved")
    return {
        **{key: getattr(uncertainty, key) for key in figures},
        "drivers": [_fields_json(driver, lang) for driver in uncertainty.drivers],
        "histogram": {"edges": list(uncertainty.edges), "counts": list(uncertainty.counts)},
    }


def sensitivity_json(sensitivity: Sensitivity, lang: Language) -> dict[str, Any]:
    return {
        "swings": [_fields_json(swing, lang) for swing in sensitivity.swings],
        "unsolved": [render(name, lang) for name in sensitivity.unsolved],
        "alternatives": [_fields_json(other, lang) for other in sensitivity.alternatives],
    }


def comparison_json(comparison: Comparison, lang: Language) -> dict[str, Any]:
    return {
        "format": RESULT_FORMAT,
        "declared_unit": comparison.before.declared_unit.spelled(),
        "unit": "kgCO2e",
        "comparable": comparison.comparable,
        "conditions": [_fields_json(condition, lang) for condition in comparison.conditions],
        "difference": comparison.difference,
        "stages": [_change_json(change, lang) for change in comparison.stages],
        "lines": [_change_json(change, lang) for change in comparison.lines],
        "split": _split_json(comparison.split, lang),
        "uncertainty": _fields_json(comparison.uncertainty, lang),
        "findings": [finding_json(finding, lang) for finding in comparison.findings],
        "before": result_json(comparison.before, lang),
        "after": result_json(comparison.after, lang),
    }


def _change_json(change: Change, lang: Language) -> dict[str, Any]:
    return _fields_json(change, lang) | {"difference": change.difference}


def _split_change_json(change: Change, lang: Language) -> dict[str, Any]:
    return _fields_json(change, lang) | {
        "by_method": change.by_method,
        "difference": change.difference,
    }


def _split_json(split: Split, lang: Language) -> dict[str, Any]:
    return {
        "activity": split.activity,
        "factors": split.factors,
        "method": split.method,
        "unsplit": split.unsplit,
        "method_parts": {
            "gwp": split.gwp,
            "allocation": split.allocation,
            "boundary": split.boundary,
        },
        "caveat": render(split.caveat, lang),
        "stages": [_split_change_json(change, lang) for change in split.stages],
        "lines": [_split_change_json(change, lang) for change in split.lines],
    }


def measures_json(measures: Measures, lang: Language) -> dict[str, Any]:
    return {
        "format": RESULT_FORMAT,
        "product": measures.footprint.product,
        "declared_unit": measures.footprint.declared_unit.spelled(),
        "unit": "kgCO2e",
        "before": measures.footprint.total,
        "after": measures.total,
        "saving": measures.saving,
        "measures": [
            _fields_json(measure, lang)
            | {"cautions": [render(text, lang) for text in measure.cautions]}
            for measure in measures.ranked
        ],
    }


def _fields_json(instance: attrs.AttrsInstance, lang: Language) -> dict[str, Any]:
    """An object's fields: numbers as they are, and the rest as text."""
    fields = attrs.asdict(instance, recurse=False)
    for name, value in fields.items():
        if not isinstance(value, int | float):
            fields[name] = render(value, lang)
    return fields
