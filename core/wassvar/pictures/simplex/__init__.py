"""The layers of the simplex's figure. Each is a function from a `FigureInput` to a list of parts."""
