"""The step that turns a study's rows into what was really consumed or released.

`settle.settle` runs it: parts are split from their wholes, what is passed on is deducted, and
measured stacks are divided among their fuels. Whatever counts, checks or compares flows reads the
result, and never `part_of` or `counting`. `years` and `factor_coverage` settle a factor of several
rows.
"""
