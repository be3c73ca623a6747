"""The large reference problems against SCIP, stated as a flow on the metric's edges."""

import json
import resource
from functools import partial
from pathlib import Path
from statistics import geometric_mean, median

from benchmarks.peer import seconds, solve_with_scip
from wassvar import Problem
from wassvar.base.rationals import read_distribution

_REFERENCE = Path(__file__).parents[1] / "tests" / "reference" / "large.json"
_PEER_SECONDS = 30.0


def main() -> None:
    """Ours are all solved first, so that the peak of memory is not SCIP's."""
    rows = []
    for case in json.loads(_REFERENCE.read_text()):
        problem, mu = (
            Problem(case["scene"]["model"], case["scene"]["metric"]),
            read_distribution(case["scene"]["mu"]),
        )
        solution = problem.solve(mu)
        if not (solution.complete and case["lower"] - 1e-8 <= solution.distance <= case["upper"] + 1e-8):
            raise AssertionError(f"{case['name']}: {solution}")
        works = partial(problem.quick, mu), partial(problem.solve_many, [mu]), partial(problem.solve, mu)
        rows.append((case["name"], problem, mu, [median(seconds(work) for _ in range(3)) for work in works]))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(
        "| Case | First point | Distance proved | With its minimizers | SCIP | Ratio |\n|---"
        + "|--:" * 5
        + "|"
    )
    ratios = []
    for name, problem, mu, times in rows:
        peer = solve_with_scip(problem.model, problem.metric, mu, _PEER_SECONDS, "flow")
        ratios += [peer.seconds / times[-1]] * peer.closed
        theirs = f"{1e3 * peer.seconds:.0f} ms | {ratios[-1]:.1f}×" if peer.closed else "open | "
        print(f"| {name} | {' | '.join(f'{1e3 * each:.1f} ms' for each in times)} | {theirs} |", flush=True)
    print(
        f"\nWhere SCIP closes: {geometric_mean(ratios):.1f}× (geometric mean), at least {min(ratios):.1f}×."
    )
    print(f"The peak of memory is {peak:.0f} MB.")


if __name__ == "__main__":
    main()
