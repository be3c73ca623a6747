"""The layers of the simplex's figure. Each is a function from a `Subject` to a list of parts."""
