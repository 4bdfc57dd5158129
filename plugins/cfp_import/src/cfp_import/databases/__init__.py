"""`cfp import-factors`: life-cycle databases and tables of results, as a file of factors.

An archive is read into datasets (`jsonld`, `ilcd`), which are divided among their `products`,
joined by `linking` and worked out by `solving`. A table is read by `tables`. Either gives results,
which `factor_rows` turns into the file.
"""
