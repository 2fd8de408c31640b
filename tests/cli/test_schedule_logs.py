import pytest

from tests.harness import cli

SCHEDULE = ["--range", "1.5", "--distance", "2", "--edges", "--recolor", "1"]
every_command = pytest.mark.parametrize("command", ["replay", "inspect"])


@pytest.fixture(autouse=True)
def logs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "row.csv").write_text("id,x,y\na,0,0\nb,1,0\nc,2,0\n")
    (tmp_path / "path.col").write_text("p edge 3 2\ne 1 2\ne 2 3\n")
    cli("run", "row.csv", *SCHEDULE, "--out", "old.csv")
    cli("run", "row.csv", *SCHEDULE, "--repair", "old.csv", "--log", "schedule.jsonl")
    cli("run", "path.col", "--log", "plain.jsonl")


@every_command
def test_the_options_of_the_run_change_nothing(command):
    repeated = cli(command, "schedule.jsonl", *SCHEDULE, "--repair", "./old.csv")
    assert repeated.exit_code == 0 and repeated.stdout == cli(command, "schedule.jsonl").stdout
    assert cli(command, "plain.jsonl", "--distance", "1", "--recolor", "0").exit_code == 0


@every_command
@pytest.mark.parametrize(
    ("arguments", "logged"),
    [
        ("schedule.jsonl --distance 3", "--distance 2"),
        ("schedule.jsonl --range 2", "--range 1.5"),
        ("schedule.jsonl --recolor 0", "--recolor 1"),
        ("schedule.jsonl --repair new.csv", "--repair old.csv"),
        ("plain.jsonl --edges", "no --edges"),
        ("plain.jsonl --range 2", "no --range"),
        ("plain.jsonl --repair old.csv", "no --repair"),
    ],
)
def test_other_options_are_refused(command, arguments, logged):
    outcome = cli(command, *arguments.split())
    assert outcome.exit_code == 2 and f"is of a run with {logged}." in outcome.output


def test_an_edge_coloring_does_not_count_vertices_as_colored():
    assert "Colored" in cli("inspect", "plain.jsonl").stdout
    overview = cli("inspect", "schedule.jsonl").stdout
    assert overview.count("Committed") == 2 and "Colored" not in overview
