"""Polynomials: rings, the Bernstein form, expression trees and elimination."""
