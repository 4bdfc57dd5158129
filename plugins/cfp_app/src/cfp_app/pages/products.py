"""The Products page: every product's result, and the documents of any selection."""

from collections.abc import Callable
from pathlib import Path

import cfp
from cfp import ProductSummary, Study
from cfp.sector import amount_in_unit, figure
from cfp_app.pages.data import save_for_document
from cfp_app.pages.figures import result_figure, result_unit, with_word_for_pieces
from cfp_app.pages.verdict import verdict_json
from cfp_app.server.calls import Call, Json
from cfp_app.studies.folder import REPORTS, unused_path
from cfp_app.texts import BadRequestError, words

_SUFFIXES = {
    "word": ".zip",
    "bilingual": ".zip",
    "pact": ".zip",
    "family": ".docx",
    "table": ".xlsx",
}
_LONGEST_STUDY_IN_NAME = 30


def listing(call: Call) -> Json:
    """Every product's result and verdict."""
    study = _study_as_edited(call)
    summaries = cfp.list_products(study, progress=_progress_reporter(call))
    return {"products": [_product_json(call, study, product) for product in summaries]}


def _study_as_edited(call: Call) -> Study:
    """Not the outcome's study: that is a draft until one product is chosen, and none need be."""
    opened = call.study
    study = cfp.build(opened.outcome().form.to_dict(), folder=opened.files_folder)
    if opened.under:
        return cfp.under_standard(study, opened.under)
    return study


def _progress_reporter(call: Call) -> Callable[[int, int], None]:
    return lambda done, count: call.report_progress(done / count)


def _product_json(call: Call, study: Study, product: ProductSummary) -> Json:
    points = product.readiness.obstacles or product.readiness.limits
    per_piece = _per_piece(product)
    return {
        "product": product.product,
        "model": product.model,
        "process": product.output.process,
        "number": product.number,
        "search": product.search_text,
        "amount": product.output.amount,
        "made": f"{product.output.amount:,.10g} {product.output.unit}",
        "kg": product.total,
        "figure": result_figure(study.standard, product.total),
        "unit": with_word_for_pieces(call, result_unit(study.standard, product.declared_unit)),
        "per_kg": product.per_kg,
        "per_kg_figure": _figure_or_dash(product.per_kg),
        "per_piece": per_piece,
        "per_piece_figure": _figure_or_dash(per_piece),
        "is_sold": product.is_sold,
        "level": verdict_json(call, product.readiness)["level"],
        "verdict": call.say(product.verdict),
        "points": [call.say(point.label) for point in points],
        "outlier": call.say(product.outlier),
    }


def _figure_or_dash(value: float | None) -> str:
    if value is None:
        return "—"
    return figure(value, padded=True)


def _per_piece(product: ProductSummary) -> float | None:
    """In kgCO2e. None for a product that is not counted in pieces."""
    pieces = amount_in_unit(product.declared_unit, "pcs", product.output.bridges())
    return product.total / pieces if pieces else None


def hand_out(call: Call) -> Json:
    """Write the documents of some products, from the saved file."""
    kind = call.json_field("kind", str)
    products = call.json_field("products", list)
    if kind not in _SUFFIXES or not products or not all(isinstance(name, str) for name in products):
        raise BadRequestError
    call.study.follow_file()
    save_for_document(call)
    folder = call.app.folder
    study_name = Path(call.study.name).stem[:_LONGEST_STUDY_IN_NAME]
    stem = call.say(words(f"products.{kind}_file", study=study_name))
    target = unused_path(folder.make_subfolder(REPORTS), stem, _SUFFIXES[kind])
    with_blanks = _write_documents(call, kind, products, target)
    return {"document": call.app.offer_for_download(target), "with_blanks": with_blanks}


def _write_documents(call: Call, kind: str, products: list[str], target: Path) -> int:
    """Return the number of declarations that mark something as still to be completed."""
    study = call.study.load_saved()
    progress = _progress_reporter(call)
    if kind == "table":
        summaries = cfp.list_products(study, products=products, progress=progress)
        cfp.write_products(study, target, summaries, lang=call.lang)
        return 0
    lang = call.document_language
    if kind == "family":
        name = call.json_field("name", str)
        cfp.write_family_report(
            study, target, products=products, name=name, lang=lang, progress=progress
        )
        return 0
    written = cfp.write_declarations(
        study, target, products=products, kind=kind, lang=lang, progress=progress
    )
    return sum(declaration.has_blanks for declaration in written)
