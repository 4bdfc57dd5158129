"""Sparing Python's garbage collector needless work."""

import gc


def grow_old() -> None:
    """Make all that lives old at once, which would else take two searches of it all."""
    if not gc.get_freeze_count():  # What a program has frozen must stay frozen.
        gc.freeze()
        gc.unfreeze()
