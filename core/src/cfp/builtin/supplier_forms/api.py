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
from cfp.builtin.supplier_forms.factors import factor_rows, without_blank_copies
from cfp.builtin.supplier_forms.form_header import answer_to
from cfp.builtin.supplier_forms.form_labels import FormField, in_both, label
from cfp.builtin.supplier_forms.material_factors import (
    MaterialChoice,
    choice_for,
    chosen_name,
    library,
)
from cfp.builtin.supplier_forms.purchases import Purchase, named_purchases, purchases_to_ask_about
from cfp.builtin.supplier_forms.returned_form import FormAnswers, read_answers
from cfp.builtin.supplier_forms.supplier_inputs import lists_inputs, read_inputs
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

    A form is a one-page workbook in both languages. It holds the purchase's name and a unit, and
    nothing else of the study. When it is back, put its path into the row's `factor`.

        for file, purchase in cfp.ask(study, "forms").items():
            print(f"Send {file} to the supplier of {purchase}.")

    Args:
        study: It may still lack factors.
        path: A folder, or a .zip file. Nothing is overwritten.
        names: The purchases to ask about. Without any, those that leave the result most in doubt.
        product: The output whose footprint ranks the purchases, as for `cfp.calculate`.
        most: The most forms to write, where `names` is not given.

    Returns:
        The name of what each file asks about, by the file's name.
    """
    if most < 1:
        raise ValueError(f"most must be at least 1, not {most}")
    wanted = [names] if isinstance(names, str) else list(names)
    forms = write_forms(study, Path(path), wanted, product=product, most=most)
    return {file: purchase.name for file, purchase in forms.items()}


def write_forms(
    study: Study, target: Path, wanted: Sequence[str], *, product: str | None, most: int
) -> dict[str, Purchase]:
    """The work of `cfp.ask`. It gives each purchase by the name of its file."""
    if wanted:
        purchases = named_purchases(study, wanted)
    else:
        purchases = purchases_to_ask_about(study, product=product, most=most)
    if not purchases:
        raise words.refusal("asking.nothing_to_ask")
    files = FileNames()
    title = in_both(label("sheet"))
    forms = {files.new(f"{purchase.name} {title}", ".xlsx"): purchase for purchase in purchases}
    # Late, since listing the commands imports this module, and the xlsx writer is slow to load.
    from cfp.builtin.supplier_forms.blank_form import blank_form

    write_files(
        target,
        ((name, blank_form(purchase.name, purchase.unit)) for name, purchase in forms.items()),
    )
    return forms


@attrs.frozen(kw_only=True)
class SupplierAnswer:
    """What one sheet of a supplier's returned form comes to, as `cfp.read_supplier_form` gives it.

    Attributes:
        product: What the supplier answers for.
        factors: The rows of its factor, which add up. There are none where it has problems.
        problems: Why no factor can be made of it, each with its cell and a remedy.
        remarks: What the buyer should know before using the factor.
        choices: The supplier's materials whose factors are for the buyer to confirm or choose.
            Each has the `material`'s name, its `amount`, its `options`, and `is_matched`, which
            says that the first option counts until the buyer decides. An option has a `label`,
            `is_likely`, and `cells`: `dict(option.cells)` is the row of factors that chooses it.
    """

    product: str
    factors: tuple[FactorRow, ...] = ()
    problems: tuple[Problem, ...] = ()
    remarks: tuple[Finding, ...] = ()
    choices: tuple[MaterialChoice, ...] = ()


def read_supplier_form(
    path: PathLike, own_factors: Iterable[FactorRow] = ()
) -> tuple[SupplierAnswer, ...]:
    """Read a form that a supplier has sent back, to look at it before a study uses it.

    A fault in an answer is listed among its `problems`, and is not raised.

        for answer in cfp.read_supplier_form("back/resin.xlsx"):
            print(answer.product, sum(row.value for row in answer.factors), answer.problems)

    Args:
        path: The form that `cfp.ask` wrote, filled in.
        own_factors: The buyer's own factors, such as `study.tables.get("factors", ())`. They
            come before published ones for the supplier's materials.

    Returns:
        An answer for each product, since a supplier may copy the sheet.

    Raises:
        StudyError: The file cannot be opened, or is no such form.
    """
    buyers_factors = tuple(own_factors)
    reading = Reading(own_factors=lambda: buyers_factors)
    forms = without_blank_copies(read_answers(Path(path), reading))
    return tuple(_answer(form, reading) for form in forms)


def _answer(form: FormAnswers, reading: Reading) -> SupplierAnswer:
    product = answer_to(form, FormField.PRODUCT)
    try:
        rows = factor_rows(form, reading)
    except StudyError as error:
        choices = _choices(form, product, reading)
        return SupplierAnswer(product=product, problems=error.problems, choices=choices)
    facts = rows[0].supplied
    assert facts is not None
    # Only a factor that was worked out from the supplier's inputs has components.
    choices = _choices(form, product, reading) if facts.component else ()
    return SupplierAnswer(
        product=product, factors=tuple(rows), remarks=facts.remarks, choices=choices
    )


def _choices(form: FormAnswers, product: str, reading: Reading) -> tuple[MaterialChoice, ...]:
    if not lists_inputs(form):
        return ()
    try:
        inputs = read_inputs(form, library()).inputs
    except StudyError:
        return ()
    buyers_names = {name_key(row.name) for row in reading.own_factors()}
    materials = {name_key(used.name): used for used in inputs if used.kind == "material"}
    return tuple(
        choice_for(product, material)
        for material in materials.values()
        if not chosen_name(product, material, buyers_names)
    )
