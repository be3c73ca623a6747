"""Contingency tables, read from the files and data frames that people keep them in.

`reading` makes a `Table` from the file alone. `matching` then assigns its cells to the states of a scene, and
`importing` runs both steps to get one μ. `batches` reads a file with one μ in each row.
"""
