"""From a plant's ledgers, meter logs and production reports to a study.

`cutting` finds a sheet's tables, whose `columns` get their meanings. A table's `lines` are added up
into tallies. `movements`, `meters` and `overlaps` settle which tallies count, and `study` makes
rows of them. Each decision goes through `choices`, so that it is stated and can be overruled.
"""
