"""Tables as people keep them.

A `Table` is read from the file alone: bytes → `sheets` and `printouts` (rows of cells) → `grids` (headings
over columns) → `totals` (the counts alone) → `layouts` (variables, levels and counts). `reading` runs these.
Only then does `matching` find the states of a scene in it. `batches` reads one μ a row.
"""
