"""The frozen values that pass from step to step, and the declarations of the tables."""
