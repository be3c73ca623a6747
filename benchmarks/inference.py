"""Seeded simulations of the test's level and power, and of the interval's coverage and width."""

from functools import partial
from statistics import mean

import numpy as np

from benchmarks.peer import faster_statement, seconds
from wassvar import Problem, binomial, confidence_interval, goodness_of_fit, independence, load_scene
from wassvar.base.arrays import FloatArray

_BITS = Problem(independence(2, 2), "hamming")
_RESAMPLES = 199


def main() -> None:
    """Print the tables, in Markdown."""
    for part in (_level, _coverage, _power, _cost):
        part()
        print(flush=True)


def _rejections(problem: Problem, truth: FloatArray, size: int, trials: int) -> tuple[float, float]:
    """The share of samples that W rejects at the 5% level, and the share that χ² does."""
    samples = np.random.default_rng(size).multinomial(size, truth / truth.sum(), trials)
    tests = [goodness_of_fit(problem, counts, _RESAMPLES, seed) for seed, counts in enumerate(samples)]
    return mean(t.pvalue <= 0.05 for t in tests), mean((t.chi_square.pvalue or 1) <= 0.05 for t in tests)


def _level() -> None:
    linkage = load_scene("linkage").problem
    cases = (
        ("Two bits", _BITS, np.array([0.18, 0.12, 0.42, 0.28]), 2000),
        ("Hardy–Weinberg", Problem(binomial(2), "discrete"), np.array([0.09, 0.42, 0.49]), 2000),
        ("Linkage", linkage, linkage.model.evaluate(np.array([0.4])), 2000),  # type: ignore[union-attr]
        (
            "A line, resampled from the fit",
            Problem({"equations": ["x1 + 2 x2 = 1"]}, {"name": "line", "shape": [3]}),
            np.array([0.4, 0.3, 0.3]),
            1000,
        ),
        ("3×3, ordered", Problem(independence(3, 3), "grid"), np.outer([2.0, 5, 3], [3, 3, 4]).ravel(), 300),
    )
    print("| Rejections under the model | Trials | N = 30 | 200 | 2,000 |\n|---" + "|--:" * 4 + "|")
    for name, problem, truth, trials in cases:
        shares = (f"{_rejections(problem, truth, size, trials)[0]:.1%}" for size in (30, 200, 2000))
        print(f"| {name} | {trials:,} | {' | '.join(shares)} |", flush=True)


def _coverage() -> None:
    truths = {
        "On the model": (0.18, 0.12, 0.42, 0.28),
        "A tie": (0.1, 0.4, 0.4, 0.1),
        "A smooth point": (0.45, 0.1, 0.15, 0.3),
    }
    print(
        "| Two bits, 500 trials | N | Coverage | Percentile's | Width over the percentile's |\n|---"
        + "|--:" * 4
        + "|"
    )
    for name, truth in truths.items():
        distance = _BITS.solve(list(truth)).distance
        for size in (50, 200, 2000):
            random, ours, plain = np.random.default_rng(size), [], []
            for seed, counts in enumerate(random.multinomial(size, truth, 500)):
                interval = confidence_interval(_BITS, counts, seed=seed)
                resampled = _BITS.solve_many(random.multinomial(size, counts / size, 999)).distances
                ours.append((interval.low, interval.high))
                plain.append(np.quantile(resampled, [0.025, 0.975]))
            covered = (
                mean(bool(low - 1e-12 <= distance <= high) for low, high in each) for each in (ours, plain)
            )
            ratio = np.diff(ours).mean() / np.diff(plain).mean()
            print(
                f"| {name} | {size:,} | {' | '.join(f'{share:.1%}' for share in covered)} | {ratio:.2f} |",
                flush=True,
            )


def _power() -> None:
    steps = np.array([-1.0, 0.0, 1.0])
    alternatives = {
        "A trend": np.exp(0.4 * np.outer(steps, steps)),
        "A chequerboard": np.exp(0.22 * np.outer([1, -1, 1], [1, -1, 1])),
    }
    print("| Power on 3×3, N = 150, 200 trials | W, ordered | W, unordered | χ² |\n|---" + "|--:" * 3 + "|")
    for name, truth in alternatives.items():
        ordered, unordered = (
            _rejections(Problem(independence(3, 3), d), truth.ravel(), 150, 200) for d in ("grid", "hamming")
        )
        print(f"| {name} | {ordered[0]:.0%} | {unordered[0]:.0%} | {ordered[1]:.0%} |", flush=True)


def _cost() -> None:
    print("| 999 resamples | Seconds | p | In SCIP's solves |\n|---" + "|--:" * 3 + "|")
    for name in ("hair-and-eyes", "job-satisfaction", "vision"):
        scene = load_scene(name)
        pvalue = goodness_of_fit(scene.problem, scene.counts).pvalue
        ours = seconds(partial(goodness_of_fit, scene.problem, scene.counts))
        peer = faster_statement(scene.model, scene.metric, [scene.mu], 30.0)[0].seconds
        print(f"| {name} | {ours:.1f} | {pvalue} | {ours / peer:.1f} |", flush=True)


if __name__ == "__main__":
    main()
