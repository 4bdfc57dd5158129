"""Documents in file formats."""
