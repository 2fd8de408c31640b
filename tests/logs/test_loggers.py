import logging

import networkx as nx
import pytest
import structlog
from structlog.testing import capture_logs

import localcolor
from tests.harness import cli, colored, events, lines_of
from tests.logs.runs import RUNS, SMALL

CLASHING = ["name", "msg", "args", "module", "message", "level", "self", "exc_info", "stack"]


@pytest.fixture(autouse=True)
def default_configuration():
    yield
    structlog.reset_defaults()


async def clashes(node):
    node.log("100% mine", **{key: f"my {key}" for key in CLASHING}, name_="other")
    node.commit(0)


@pytest.mark.parametrize("name", ["named", "contents", "clusters", "look-alikes", "vast"])
def test_a_logger_gets_the_lines_of_the_file(record, name):
    graph, algorithm, options = RUNS[name]
    with capture_logs() as got:
        colored(graph, algorithm, log=structlog.get_logger().bind(job=7), **options)
    assert got == [line | {"job": 7, "log_level": "info"} for line in record(name).lines]


def test_events_arrive_while_the_run_goes_on():
    async def counts(node):
        for _ in range(3):
            node.log("tick")
            await node.end_round()
        node.commit(len(events(got, "tick")))

    with capture_logs() as got:
        run = localcolor.simulate(SMALL, counts, log=structlog.get_logger())
    assert set(run.outputs.values()) == {30}


def test_a_filtering_logger_sees_only_the_failure():
    async def fails(node):
        raise ValueError("no")

    structlog.configure(wrapper_class=structlog.make_filtering_bound_logger(logging.WARNING))
    with capture_logs() as got:
        colored(SMALL, log=structlog.get_logger())
        with pytest.raises(localcolor.RunError):
            localcolor.simulate(SMALL, fails, log=structlog.get_logger())
    assert [(x["event"], x["status"], x["log_level"]) for x in got] == [("end", "failed", "error")]


@pytest.mark.parametrize("wrapped", [True, False])
def test_the_standard_library_gets_every_field(caplog, wrapped):
    structlog.configure(
        [structlog.stdlib.add_log_level, structlog.stdlib.render_to_log_kwargs],
        logger_factory=structlog.stdlib.LoggerFactory(),
        wrapper_class=structlog.stdlib.BoundLogger,
    )
    logger = (structlog.get_logger if wrapped else logging.getLogger)("lab")
    with caplog.at_level(logging.INFO):
        localcolor.simulate(nx.path_graph(["a"]), clashes, log=logger)
    [mine] = [record for record in caplog.records if record.getMessage() == "100% mine"]
    assert (mine.name, mine.vertex, mine.round, mine.phase) == ("lab", "a", 0, "main")
    assert (mine.name_, mine.name__) == ("other", "my name")
    assert all(getattr(mine, f"{key}_") == f"my {key}" for key in CLASHING[1:])


def test_adapters_add_their_fields_and_lose_none_of_ours(caplog):
    inner = logging.LoggerAdapter(logging.getLogger("lab"), {"job": 7})
    with caplog.at_level(logging.INFO):
        log = logging.LoggerAdapter(inner, {"student": "Ada"})
        localcolor.simulate(nx.path_graph(["a"]), clashes, log=log)
    [mine] = [record for record in caplog.records if record.getMessage() == "100% mine"]
    assert (mine.job, mine.student, mine.vertex, mine.msg_) == (7, "Ada", "a", "my msg")


def test_a_logger_wrapped_outside_the_configuration_gets_every_field(caplog):
    log = structlog.wrap_logger(logging.getLogger("lab"), [structlog.stdlib.render_to_log_kwargs])
    with caplog.at_level(logging.INFO):
        localcolor.simulate(nx.path_graph(["a"]), clashes, log=log)
    [mine] = [record for record in caplog.records if record.getMessage() == "100% mine"]
    assert (mine.module_, mine.level_) == ("my module", "my level")


def test_the_default_configuration_loses_no_field(capsys):
    localcolor.simulate(nx.path_graph(1), clashes, log=structlog.get_logger())
    printed = capsys.readouterr().out
    assert all(f"my {key}" in printed for key in CLASHING)


def test_what_is_neither_path_nor_logger_is_refused():
    with pytest.raises(
        localcolor.InputError, match=r"a path, a structlog logger or .*, not .* int"
    ):
        localcolor.color(SMALL, log=3)


def test_verbose_prints_the_chosen_lines(workspace):
    everything = cli("run", "graph.txt", "--verbose", "--log", "run.jsonl", "--log-messages")
    lines = lines_of("run.jsonl")
    assert [row.split()[0] for row in everything.stderr.splitlines()] == [x["event"] for x in lines]
    narrow = ["--verbose-vertex=3", "--verbose-event=commit,message", "--log-messages"]
    printed = cli("run", "graph.txt", *narrow).stderr.splitlines()
    own = [x for x in lines if "3" in (x.get("vertex"), x.get("src"), x.get("dst"))]
    assert [row.split() for row in printed] == [
        [line.pop("event"), *(f"{key}={value}" for key, value in line.items())]
        for line in own
        if line["event"] in ("commit", "message")
    ]


def test_verbose_spells_out_control_characters(workspace):
    (workspace / "odd.csv").write_text("a\u202eb,c\x1b[2Jd\n", encoding="utf-8")
    printed = cli("run", "odd.csv", "--verbose", "--verbose-event=commit").stderr
    assert r"vertex=a\u202eb" in printed and r"vertex=c\x1b[2Jd" in printed
