"""The Compare page: this study beside an earlier one, and the tracking report."""

import cfp
from cfp import Comparison, Problem, Study, StudyError
from cfp.sector import Phrase, Place, Section, Waterfall
from cfp_app.pages import hand_in
from cfp_app.pages.data import misreading
from cfp_app.pages.figures import typeset, typeset_co2e
from cfp_app.pages.other_standard import blocks_json
from cfp_app.pages.periods import previous_of
from cfp_app.server.calls import Call, Json
from cfp_app.studies.file_kinds import is_study
from cfp_app.studies.folder import REPORTS, unused_path
from cfp_app.studies.open_study import OpenStudy
from cfp_app.texts import BadRequestError, words

_SHOWN = ("conclusion", "causes", "conditions", "spread", "findings")
"""The sections of the tracking report, so that the page and the report have the same figures."""


def others(call: Call) -> Json:
    folder = call.desk.folder
    paths = (path for path in folder.listed() if path != call.study.path and is_study(path))
    return {"studies": sorted(map(folder.name_of, paths)), "previous": previous_of(call)}


def comparison(call: Call) -> Json:
    earlier = _other(call)
    document = _compared(_finished(earlier), _finished(call.study), call.study).document()
    sections = {block.key: block for block in document.blocks if isinstance(block, Section)}
    charts = (b for one in sections.values() for b in one.blocks if isinstance(b, Waterfall))
    return {
        "product": call.say(document.subtitle),
        "headline": typeset_co2e(call.say(document.headline)),
        "is_other_unsaved": earlier.unsaved,
        "notices": list(map(call.say, document.notices)),
        "waterfall": next((_waterfall(call, chart) for chart in charts), None),
        "sections": [
            {
                "title": call.say(sections[key].title),
                "blocks": blocks_json(call, sections[key].blocks),
            }
            for key in _SHOWN
            if key in sections
        ],
    }


def write(call: Call) -> Json:
    """From the saved files, whose names and checksums the report states."""
    folder = call.desk.folder
    kind = call.sent("kind", str)
    if kind not in ("tracking", "report"):
        raise BadRequestError
    earlier = _saved(call, _other(call))
    study = _saved(call, call.study)
    product = call.study.outcome().calculated()[1].product
    lang = hand_in.language_of(call)
    stem = f"{product[:36]} {words(f'compare.{kind}_file').render(lang)}"
    target = unused_path(folder.made(REPORTS), stem, ".docx")
    if kind == "tracking":
        cfp.write_comparison(_compared(earlier, study, call.study), target, lang=lang)
    else:
        # Refuses a product that the earlier study lacks.
        _earlier_product(earlier, product)
        cfp.write_report(study, target, lang=lang, previous=earlier)
    call.desk.documents.add(folder.name_of(target))
    return {"document": folder.name_of(target)}


def _waterfall(call: Call, chart: Waterfall) -> Json:
    """Its figures are rounded already, so that they add up."""

    def bar(label: Phrase, text: str, sort: str) -> Json:
        return {"label": call.say(label), "figure": text, "sort": sort}

    values = (chart.start[1], *(size for _, size in chart.changes))
    decimals = max(len(f"{value:.8f}".rstrip("0").partition(".")[2]) for value in values)
    bars = [bar(chart.start[0], f"{chart.start[1]:,.{decimals}f}", "level")]
    for label, size in chart.changes:
        if size:
            bars.append(bar(label, f"{size:+,.{decimals}f}", "rise" if size > 0 else "fall"))
        else:
            bars.append(bar(label, "0", ""))
    bars.append(bar(chart.end_label, f"{chart.end:,.{decimals}f}", "level"))
    return {"unit": typeset(call.say(chart.unit)), "bars": bars}


def _other(call: Call) -> OpenStudy:
    other = call.desk.study(call.query.get("with", ""))
    other.follow_file()
    return other


def _finished(study: OpenStudy) -> Study:
    outcome = study.outcome()
    is_only_product = all(problem.at.column == "product" for problem in outcome.problems)
    if outcome.footprint is None or (outcome.is_draft and not is_only_product):
        raise words.refusal("compare.unfinished", Place(study.name))
    # With no product named, the outcome is a draft, though each product has its result.
    return cfp.build(outcome.form.to_dict(), folder=study.files_folder)


def _saved(call: Call, study: OpenStudy) -> Study:
    _finished(study)
    if study.unsaved:
        raise words.refusal("compare.unsaved", Place(study.name))
    if warning := misreading(study):
        raise StudyError([Problem(warning)])
    return cfp.load(study.path)


def _compared(earlier: Study, study: Study, shown: OpenStudy) -> Comparison:
    product = shown.outcome().calculated()[1].product
    return cfp.compare(earlier, study, products=(_earlier_product(earlier, product), product))


def _earlier_product(earlier: Study, product: str) -> str | None:
    """The same product. Only a study of one output may have it under another name."""
    if earlier.output(product):
        return product
    if len(earlier.tables["outputs"]) > 1:
        raise words.refusal("compare.no_product", product=product)
    return None
