"""Telling the standard's products and their main inputs: by a column, else by the name."""

from cfp.sector import Amount, Intake, Output, Study, Types, name_key
from cfp_aluminium.defaults import vocabulary
from cfp_aluminium.tables import PRODUCT_TYPE, SmelterFlow, SmelterOutput

_MATERIAL_TYPES = ("other", "alumina", "anode", "metal", "bauxite", "green_coke", "coke", "pitch")
MATERIALS = Types(
    "material_type", {kind: vocabulary.term(f"materials.{kind}") for kind in _MATERIAL_TYPES}
)
PASTE = vocabulary.term("smelting.paste")


def type_of(output: Output) -> str:
    """`metal`, `alumina`, `anode` or `other`: as the row states, or else as its name suggests."""
    return stated_type(output) or _type_of_name(output.product)


def stated_type(output: Output) -> str | None:
    """The type in the column `product_type`."""
    return output.product_type if isinstance(output, SmelterOutput) else None


def _type_of_name(product: str) -> str:
    material_type = MATERIALS.of_name(product)
    if material_type and material_type in PRODUCT_TYPE.names:
        return material_type
    return "other"


def materials_of(intake: Intake, material_type: str) -> list[Amount]:
    """What a process really took in of one type of material."""
    return [amount for amount in intake.of("material") if MATERIALS.of(amount.row) == material_type]


def material_rows(study: Study, process: str, material_type: str) -> list[SmelterFlow]:
    """A process's rows of one type of material, without parts and what is not counted."""
    rows = []
    for row in study.rows(SmelterFlow):
        if row.kind != "material" or row.sign <= 0 or name_key(row.process) != name_key(process):
            continue
        if (row.material_type or MATERIALS.of_name(row.name)) == material_type:
            rows.append(row)
    return rows
