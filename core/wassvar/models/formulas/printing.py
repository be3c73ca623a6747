from wassvar.models.formulas.syntax import pretty_formula

__all__ = ["pretty_formula"]
