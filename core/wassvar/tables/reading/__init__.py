"""Reading a file into a `Table`, with no knowledge of any scene.

`sources` runs the steps. `sheets`, `printouts` and `workbooks` cut the file into rows of cells. `grids` finds
the headings and the columns. `totals` removes totals and percentages. `layouts` decides which columns hold
labels and which hold counts, and `records` builds the table. `frames` enters with a data frame's columns.
"""
