"""The command line. Each command is a module with a `command`, imported when it is run."""
