"""From a plant's ledgers, meter logs and production reports to a study.

For each table the `proposer` makes a recipe (see `recipes`), from a known layout or by guessing,
and the user's choices overrule it. The `interpreter` runs the recipe, which adds the table's lines
up into tallies, and `proof` holds those against the table's own arithmetic. `to_study` then joins
the tallies of all tables into the rows of one study.

`importing.py` runs these steps. The words that headers and cells are known by are data, in `terms`,
and so are the known exports, in `layouts`.
"""
