"""What describes one product, and so must not be printed for another of the same study."""

import attrs

from cfp.model.columns import columns_of
from cfp.model.tables.outputs import Output
from cfp.model.tables.settings import Settings
from cfp.model.taken_names import taken_names


def _particulars_of(settings: type[Settings], output: type[Output]) -> tuple[str, ...]:
    """The study's keys that each row of outputs may state for itself."""
    keys = columns_of(settings)
    # An older plugin's column of such a name means whatever that plugin says.
    taken = {*taken_names(settings), *taken_names(output)}
    return tuple(name for name in output.particulars if name in keys and name not in taken)


def settings_for(settings: Settings, output: Output, *, is_main: bool) -> Settings:
    """The study's keys with this product's particulars. Its own serve only its main product."""
    changes = {}
    for name in _particulars_of(type(settings), type(output)):
        products_value = getattr(output, name)
        describes_another = not is_main and getattr(settings, name) is not None
        if products_value is not None or describes_another:
            changes[name] = products_value
    if not changes:
        return settings
    return attrs.evolve(settings, **changes)
