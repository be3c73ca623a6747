"""Tables as people keep them.

`reading` makes a `Table` from the file alone. Only then does `matching` find the states of a scene in it.
`batches` reads one μ a row.
"""
