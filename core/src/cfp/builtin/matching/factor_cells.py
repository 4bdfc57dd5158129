"""Writing a published factor as a row of a study's table of factors."""

import attrs

from cfp.base.figures import percent
from cfp.base.text import Language
from cfp.base.translations import words
from cfp.model.columns import columns_of
from cfp.model.factor import Factor
from cfp.model.form import Cells
from cfp.model.tables.factors import FactorRow


def at_concentration(factor: Factor, concentration: float) -> Factor:
    """The factor for the same substance at another strength. Its source says so."""
    assert factor.concentration
    ratio = concentration / factor.concentration
    source = words(
        "dilution.converted",
        source=factor.source,
        asked=percent(concentration, 6),
        given=percent(factor.concentration, 6),
    )
    return attrs.evolve(
        factor,
        quantity=attrs.evolve(factor.quantity, value=factor.quantity.value * ratio),
        source=source,
        concentration=concentration,
    )


def spell_factor_cells(lang: Language, **values: object) -> Cells:
    """The values as cells, by their columns' names. None, False and "" give no cell."""
    columns = columns_of(FactorRow)
    return {
        name: columns[name].cell.spell(value, lang)
        for name, value in values.items()
        if value is not None and value is not False and value != ""
    }
