"""The Compare page: this study beside an earlier one, and the tracking report."""

import cfp
from cfp import Comparison, Problem, Study, StudyError
from cfp.sector import Phrase, Place, Section, Waterfall
from cfp_app.pages.data import misreading_warning
from cfp_app.pages.figures import typeset, typeset_co2e
from cfp_app.pages.hand_in import LONGEST_PRODUCT_IN_NAME
from cfp_app.pages.other_standard import blocks_json
from cfp_app.pages.periods import previous_of
from cfp_app.server.calls import Call, Json
from cfp_app.studies.file_kinds import is_study
from cfp_app.studies.folder import REPORTS, unused_path
from cfp_app.studies.open_study import OpenStudy
from cfp_app.texts import BadRequestError, words

_SECTIONS = ("conclusion", "causes", "conditions", "spread", "findings")
"""The sections of the tracking report, so that the page and the report have the same figures."""


def others(call: Call) -> Json:
    """The studies that this one can be compared with."""
    folder = call.app.folder
    paths = (path for path in folder.list_files() if path != call.study.path and is_study(path))
    return {"studies": sorted(map(folder.name_of, paths)), "previous": previous_of(call)}


def comparison(call: Call) -> Json:
    """How this study differs from the one that `with` names."""
    earlier = _other_study(call)
    document = _compare(
        _finished_study(earlier), _finished_study(call.study), call.study
    ).document()
    sections = {block.key: block for block in document.blocks if isinstance(block, Section)}
    blocks = (block for section in sections.values() for block in section.blocks)
    charts = (block for block in blocks if isinstance(block, Waterfall))
    return {
        "product": call.say(document.subtitle),
        "headline": typeset_co2e(call.say(document.headline)),
        "is_other_unsaved": earlier.unsaved,
        "notices": list(map(call.say, document.notices)),
        "waterfall": next((_waterfall_json(call, chart) for chart in charts), None),
        "sections": [
            {
                "title": call.say(sections[key].title),
                "blocks": blocks_json(call, sections[key].blocks),
            }
            for key in _SECTIONS
            if key in sections
        ],
    }


def write(call: Call) -> Json:
    """Write a document from the saved files, whose names and checksums it states."""
    folder = call.app.folder
    kind = call.json_field("kind", str)
    if kind not in ("tracking", "report"):
        raise BadRequestError
    earlier = _saved_study(call, _other_study(call))
    study = _saved_study(call, call.study)
    product = call.study.outcome().require_footprint().product
    lang = call.document_language
    stem = f"{product[:LONGEST_PRODUCT_IN_NAME]} {words(f'compare.{kind}_file').render(lang)}"
    target = unused_path(folder.make_subfolder(REPORTS), stem, ".docx")
    if kind == "tracking":
        cfp.write_comparison(_compare(earlier, study, call.study), target, lang=lang)
    else:
        # Refuses a product that the earlier study lacks.
        _earlier_product(earlier, product)
        cfp.write_report(study, target, lang=lang, previous=earlier)
    return {"document": call.app.offer_for_download(target)}


def _waterfall_json(call: Call, chart: Waterfall) -> Json:
    """Its figures are rounded already, so that they add up."""

    def bar(label: Phrase, text: str, sort: str) -> Json:
        return {"label": call.say(label), "figure": text, "sort": sort}

    start_label, start = chart.start
    values = [start, *(size for _, size in chart.changes)]
    decimals = max(map(_count_decimals, values))
    bars = [bar(start_label, f"{start:,.{decimals}f}", "level")]
    for label, size in chart.changes:
        if size > 0:
            bars.append(bar(label, f"{size:+,.{decimals}f}", "rise"))
        elif size < 0:
            bars.append(bar(label, f"{size:+,.{decimals}f}", "fall"))
        else:
            bars.append(bar(label, "0", sort=""))
    bars.append(bar(chart.end_label, f"{chart.end:,.{decimals}f}", "level"))
    return {"unit": typeset(call.say(chart.unit)), "bars": bars}


def _count_decimals(value: float) -> int:
    _, _, decimals = f"{value:.8f}".rstrip("0").partition(".")
    return len(decimals)


def _other_study(call: Call) -> OpenStudy:
    other = call.app.open_study(call.query.get("with", ""))
    other.follow_file()
    return other


def _finished_study(study: OpenStudy) -> Study:
    outcome = study.outcome()
    is_only_product = all(problem.at.column == "product" for problem in outcome.problems)
    if outcome.footprint is None or (outcome.is_draft and not is_only_product):
        raise words.refusal("compare.unfinished", Place(study.name))
    # With no product named, the outcome is a draft, though each product has its result.
    return cfp.build(outcome.form.to_dict(), folder=study.files_folder)


def _saved_study(call: Call, study: OpenStudy) -> Study:
    _finished_study(study)
    if study.unsaved:
        raise words.refusal("compare.unsaved", Place(study.name))
    warning = misreading_warning(study)
    if warning:
        raise StudyError([Problem(warning)])
    return cfp.load(study.path)


def _compare(earlier: Study, study: Study, open_study: OpenStudy) -> Comparison:
    product = open_study.outcome().require_footprint().product
    return cfp.compare(earlier, study, products=(_earlier_product(earlier, product), product))


def _earlier_product(earlier: Study, product: str) -> str | None:
    """The same product. Only a study of one output may have it under another name."""
    if earlier.output(product):
        return product
    if len(earlier.tables["outputs"]) > 1:
        raise words.refusal("compare.no_product", product=product)
    return None
