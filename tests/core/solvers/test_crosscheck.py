from benchmarks.crosscheck import disagreements


def test_the_solvers_agree_with_each_other_and_with_disguised_copies(machine_code):
    assert list(disagreements(400, seed=1)) == []
