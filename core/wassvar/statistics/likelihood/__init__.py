"""The maximum likelihood estimate, to set beside the Wasserstein one."""

from wassvar.statistics.likelihood.estimate import Comparison, Estimate, compare_estimates

__all__ = ["Comparison", "Estimate", "compare_estimates"]
