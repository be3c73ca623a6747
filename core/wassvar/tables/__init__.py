"""Tables as people keep them.

bytes → `sheets` (rows of cells) → `tables` (a header over columns) → `totals` and `measures`
(the counts alone) → `layouts` (counts with labels) → `matching` (labels to states).
`importing` runs these steps for one μ, and `batches` reads one μ a row.
"""
