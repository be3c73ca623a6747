"""A metric with one distance changed."""

from fractions import Fraction

from wassvar.transport.metric import Metric


def with_distance(metric: Metric, pair: tuple[int, int], distance: Fraction, *, triangle: bool) -> Metric:
    """To keep the `triangle` inequality a distance stops at its shortest detour, and shortens others.

    >>> from wassvar.transport.metric import read_metric
    >>> with_distance(read_metric("line", 3), (0, 1), Fraction(1, 2), triangle=True).entries[0]
    (Fraction(0, 1), Fraction(1, 2), Fraction(3, 2))
    """
    (i, j), d = pair, [list(row) for row in metric.entries]
    d[i][j] = d[j][i] = distance
    if triangle:
        others = [(a, b) for a in range(metric.size) for b in range(metric.size) if a != b]
        for via in range(metric.size):
            for a, b in others:
                d[a][b] = min(d[a][b], d[a][via] + d[via][b])
    return Metric(tuple(map(tuple, d)))
