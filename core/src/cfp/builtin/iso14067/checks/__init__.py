"""The checks of ISO 14067's rules. `iso14067/rules.py` says which function checks which rule."""
