"""From a file to a `Table`, knowing nothing of any scene.

Bytes → `sheets` and `printouts` (rows of cells) → `grids` (headings over columns) → `totals` (the counts
alone) → `layouts` (variables, levels and counts). `sources` runs these.
"""
