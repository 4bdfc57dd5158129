"""The commands that show a result: `calc` and `check`."""
