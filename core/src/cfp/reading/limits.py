"""How large an input may be. Each limit is far above what a plant's data need."""

MEGABYTE = 2**20

LARGEST_FILE = 100 * MEGABYTE
LARGEST_UNPACKED = 1000 * MEGABYTE
MOST_ROWS = 500_000
MOST_CELLS = 25_000_000
"""Of a sheet: the rectangle from A1 to its last row and column that hold anything."""
LONGEST_CELL = 32_767
"""The same as Excel's own."""
