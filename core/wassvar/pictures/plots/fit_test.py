"""The null distribution of W, and the p-values of many samples against those that chance gives."""

from dataclasses import replace

import numpy as np

from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.parameters.axes import round_top
from wassvar.pictures.plots.axes import Plot, notice
from wassvar.pictures.primitives.figure import Figure, Label, LegendEntry, Lines, Markers, Run
from wassvar.pictures.primitives.parts import Part, boxes
from wassvar.pictures.primitives.space import as_point
from wassvar.pictures.primitives.text import W, number, plain, symbol
from wassvar.pictures.primitives.theme import mixed

_BINS = 32
_MOST_POINTS = 1500


def null_figure(inputs: FigureInput) -> Figure:
    """A histogram of the resamples' W, with the data's own marked."""
    theme, chance, across = inputs.theme, inputs.chance, (*W, Run(" of resamples under the model"))
    if chance is None or chance.null is None:
        return Plot(0, 1, 1).figure(inputs, across, plain("count"), [notice(theme, "Resampling…")])
    observed = chance.test.statistic
    right = 1.08 * max(float(chance.null.max()), observed) or inputs.scene.metric.scale
    step = max(float(chance.null.max()), right / 3) / _BINS
    edges = observed * (1 - 1e-5) + step * np.arange(-np.ceil(observed / step), (right - observed) / step + 1)
    counts, _ = np.histogram(chance.null, edges)
    plot = Plot(0.0, right, round_top(1.15 * float(counts.max())))
    corners = [
        plot.at(ends.clip(0, right), heights)[:, :2]
        for ends, heights in ((edges[:-1], 0), (edges[1:], counts))
    ]
    extents, beyond = np.hstack(corners), edges[:-1] > observed - step / 2
    pale, extreme = mixed(theme.background, theme.model, 0.45), mixed(theme.background, theme.mu, 0.55)
    line = plot.at(observed, [0.0, plot.top])
    side = 1.0 if line[0, 0] > 0.5 else 0.0
    words = (*W, Run(f" = {number(observed)}, "), *symbol("p"), Run(f" = {number(chance.test.pvalue)}"))
    label = Label("observed", words, as_point(line[1]), theme.mu, 12.0, (side, 0.0), (5 - 10 * side, 1.0))
    parts: list[Part] = [
        boxes("resamples", extents[~beyond & (counts > 0)], pale),
        boxes("extreme resamples", extents[beyond & (counts > 0)], extreme),
        Lines("observed", line[None], theme.mu, 2.0),
        replace(label, halo=theme.background),
    ]
    if inputs.standalone:
        parts += [
            LegendEntry(plain("nearer to the model than μ"), pale),
            LegendEntry(plain("at least as far"), extreme),
        ]
    return plot.figure(inputs, across, plain("count"), parts)


def quantile_figure(inputs: FigureInput) -> Figure:
    """The Q–Q plot of −log₁₀ p."""
    from wassvar.statistics.samples import FALSE_DISCOVERY_RATE

    theme, answers = inputs.theme, inputs.sample_answers
    logarithm = (Run("−log"), Run("10", -1), Run(" p", italic=True))
    titles = (Run("expected "), *logarithm), (Run("observed "), *logarithm)
    pvalues = np.empty(0) if answers is None else answers.pvalues
    order = np.argsort(pvalues)[: np.isfinite(pvalues).sum()]
    if answers is None or not len(order):
        words = "A test needs whole counts" if answers and answers.finished else "Testing the samples…"
        return Plot(0, 1, 1).figure(inputs, *titles, [notice(theme, words)])
    ranks = np.unique(np.geomspace(1, len(order), _MOST_POINTS).astype(np.int64)) - 1
    ranks = ranks if len(order) > _MOST_POINTS else np.arange(len(order))
    expected, observed = -np.log10((ranks + 1) / (len(order) + 1)), -np.log10(pvalues[order[ranks]])
    right = 1.05 * float(expected.max())
    plot = Plot(0.0, right, round_top(1.05 * max(float(observed.max()), right)))
    found, points = answers.qvalues[order[ranks]] <= FALSE_DISCOVERY_RATE, plot.at(expected, observed)
    parts: list[Part] = [
        Lines("diagonal", plot.at([0, right], np.array([0, right]))[None], theme.muted, dashed=True),
        Markers("sample", points[~found], theme.model, 5.0),
        Markers("discovery", points[found], theme.mu, 6.5, "diamond"),
        LegendEntry(plain("sample"), theme.model, "disc"),
        LegendEntry(plain(f"rejected at FDR {FALSE_DISCOVERY_RATE:.0%}"), theme.mu, "diamond"),
        LegendEntry(plain("chance"), theme.muted, "dashes"),
    ]
    return plot.figure(inputs, *titles, parts)
