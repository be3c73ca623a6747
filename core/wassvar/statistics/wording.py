"""A test and an interval in words, for the window and the command line."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from wassvar.statistics.fit_test import FitTest
    from wassvar.statistics.interval import Interval


def describe_test(test: "FitTest") -> list[str]:
    """The p-value with its error and its method, and then Pearson's test."""
    chi = test.chi_square
    lines = [
        f"Test of fit: p = {test.pvalue:.3g} ± {test.standard_error:.1g}",
        f"{test.resamples:,} resamples, {test.method}",
    ]
    if chi.pvalue is not None:
        doubt = "" if chi.reliable else " (some expected counts are below 5)"
        pvalue = f"p = {chi.pvalue:.3g}" if chi.pvalue > 1e-300 else "p < 1e-300"
        lines.append(f"χ² = {chi.statistic:.4g} on {chi.degrees_of_freedom} df: {pvalue}{doubt}")
    return lines


def describe_interval(interval: "Interval") -> str:
    """Such as "95% interval for the true distance: 0.021 to 0.058"."""
    return f"{interval.level:.0%} interval for the true distance: {interval.low:.3g} to {interval.high:.3g}"
