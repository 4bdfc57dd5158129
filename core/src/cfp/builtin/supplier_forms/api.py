"""Writing suppliers' forms, and looking at one that has come back."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import attrs

from cfp.api.calculating import PathLike
from cfp.base.file_names import FileNames
from cfp.base.files import write_files
from cfp.base.names import name_key
from cfp.base.problems import Finding, Problem, StudyError
from cfp.base.translations import words
from cfp.builtin.supplier_forms.factors import answered, factor_rows
from cfp.builtin.supplier_forms.form_header import stated
from cfp.builtin.supplier_forms.form_labels import Field, in_both, label
from cfp.builtin.supplier_forms.material_factors import (
    MaterialChoice,
    choice_for,
    chosen_name,
    library,
)
from cfp.builtin.supplier_forms.purchases import Purchase, named_purchases, purchases_to_ask_about
from cfp.builtin.supplier_forms.returned_form import Answers, read_answers
from cfp.builtin.supplier_forms.supplier_inputs import has_recipe, read_recipe
from cfp.model.raw import Reading
from cfp.model.study import Study
from cfp.model.tables.factors import FactorRow

MOST_FORMS = 5


def ask(
    study: Study,
    path: PathLike,
    *,
    names: Iterable[str] = (),
    product: str | None = None,
    most: int = MOST_FORMS,
) -> dict[str, str]:
    """Write a supplier's form for each purchase that matters most, or for each of `names`.

    `path` is a folder, or a .zip file. Nothing is overwritten. The study may still lack factors.
    Returns the name of what each file asks about, by the file's name.
    """
    wanted = [names] if isinstance(names, str) else list(names)
    forms = write_forms(study, Path(path), wanted, product=product, most=most)
    return {file: purchase.name for file, purchase in forms.items()}


def write_forms(
    study: Study, target: Path, wanted: Sequence[str], *, product: str | None, most: int
) -> dict[str, Purchase]:
    if wanted:
        purchases = named_purchases(study, wanted)
    else:
        purchases = purchases_to_ask_about(study, product=product, most=most)
    if not purchases:
        raise words.refusal("asking.nothing_to_ask")
    files = FileNames()
    title = in_both(label("sheet"))
    forms = {files.new(f"{one.name} {title}", ".xlsx"): one for one in purchases}
    # Late, since listing the commands imports this module, and the xlsx writer is slow to load.
    from cfp.builtin.supplier_forms.blank_form import blank_form

    write_files(target, ((name, blank_form(one.name, one.unit)) for name, one in forms.items()))
    return forms


@attrs.frozen(kw_only=True)
class SupplierAnswer:
    """What one sheet of a returned form comes to."""

    product: str
    factors: tuple[FactorRow, ...] = ()
    """They add up. There are none where it has problems."""
    problems: tuple[Problem, ...] = ()
    remarks: tuple[Finding, ...] = ()
    choices: tuple[MaterialChoice, ...] = ()
    """The supplier's materials whose factors are for the buyer to confirm or choose."""


def read_supplier_form(
    path: PathLike, own_factors: Iterable[FactorRow] = ()
) -> tuple[SupplierAnswer, ...]:
    """An answer for each product on the form. `own_factors` are those of the buyer's study."""
    own = tuple(own_factors)
    reading = Reading(own_factors=lambda: own)
    return tuple(_answer(form, reading) for form in answered(read_answers(Path(path), reading)))


def _answer(form: Answers, reading: Reading) -> SupplierAnswer:
    product = stated(form, Field.PRODUCT)
    try:
        rows = factor_rows(form, reading)
    except StudyError as error:
        choices = _choices(form, product, reading)
        return SupplierAnswer(product=product, problems=error.problems, choices=choices)
    facts = rows[0].supplied
    assert facts is not None
    choices = _choices(form, product, reading) if facts.component else ()
    return SupplierAnswer(
        product=product, factors=tuple(rows), remarks=facts.remarks, choices=choices
    )


def _choices(form: Answers, product: str, reading: Reading) -> tuple[MaterialChoice, ...]:
    try:
        inputs = read_recipe(form, library()).inputs if has_recipe(form) else ()
    except StudyError:
        return ()
    own = {name_key(row.name): row for row in reading.own_factors()}
    materials = {name_key(one.name): one for one in inputs if one.kind == "material"}
    unsettled = (one for one in materials.values() if not chosen_name(product, one, own))
    return tuple(choice_for(product, one) for one in unsettled)
