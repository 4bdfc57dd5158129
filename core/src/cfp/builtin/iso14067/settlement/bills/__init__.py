"""The last part of settling: bills of materials and drivers divide what was really used.

`real_use` finds the real use of each thing, `requirements` multiplies the bills out, and `dividing`
sets one against the other. It is the only place that turns a bill into a row, so the two are never
added.
"""
