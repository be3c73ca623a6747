import csv
import json

import pytest

from wassvar import load_scene
from wassvar_gui.cli import main


def test_each_row_of_a_sweep_is_what_solve_gives_at_that_value(tmp_path, capsys):
    assert main(["sweep", "inbreeding", "F", "--steps", "5", "-o", str(tmp_path / "out.csv")]) == 0
    assert "At F ≈ 17/24 W has a kink." in capsys.readouterr().out
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert list(rows[0]) == ["F", "distance", "nu_AA", "nu_Aa", "nu_aa"]
    assert [float(row["F"]) for row in rows] == [0, 0.25, 0.5, 0.75, 1]
    main(["solve", "inbreeding", "--set", "F=3/4", "--json"])
    scene = load_scene("inbreeding").with_constants(F=0.75)
    distance = scene.problem.solve(scene.mu).distance
    assert json.loads(capsys.readouterr().out)["distance"] == float(rows[3]["distance"]) == distance


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("solve inbreeding --set F", "expected NAME=VALUE"),
        ("solve inbreeding --set G=1", "no constant 'G'"),
        ("solve weighted-bits --set w=-1", "is negative"),
        ("sweep independence F -o out.csv", "this scene has none"),
        ("sweep inbreeding F --steps 1 -o out.csv", "--steps"),
        ("sweep inbreeding F --mu 1,2 -o out.csv", "--mu: expected 3 numbers"),
    ],
)
def test_a_bad_setting_is_refused(words, cause, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(words.split()) == 2
    assert cause in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
