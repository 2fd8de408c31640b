"""The commands whose effects `make_fixtures.py` stores, for each release."""

from typing import NamedTuple


class Cases(NamedTuple):
    runs: list
    logs: dict
    keys: list
    statuses: list


ALGORITHMS = [
    *("hss", "hss-fast", "locally-sparse", "trial", "multi-trial", "beps"),
    *("jones-plassmann", "linial-kw", "linial-beg"),
]
GRAPHS = {
    "cliques.col": "planted --count 3 --size 16 --missing 0 --background 12 --degree 3",
    "sparse.col": "gnp -n 40 --degree 4 --seed 1",
    "wide.col": "regular -n 800 --degree 3 --seed 1",  # n > 256·Δ
    "clique.col": "complete -n 64",  # Dense even with ε = 0.02.
    "tiny.col": "cycle -n 7",
}
VARIANTS = ["--compact", "--precolor given.csv", "--palettes deg+1", "--constants paper"]
RUNS = [
    *(f"{graph} --algorithm {name} --seed 1" for graph in list(GRAPHS)[:3] for name in ALGORITHMS),
    *(
        f"{graph} --algorithm {name} --seed 2 {variant}"
        for graph in ("cliques.col", "sparse.col")
        for name in ALGORITHMS
        for variant in VARIANTS
    ),
    "cliques.col",
    "clique.col --constants paper --epsilon 0.02",
    "sparse.col --algorithm programs.py:try_colors --seed 1",
]
LOGS = {
    "finish-hss": "sparse.col --trials 0",
    "finish-beps": "sparse.col --algorithm beps --trials 0",
    "finish-after-trials": "cliques.col --algorithm beps --trials 1",
    "paper-finish": "cliques.col --constants paper --trials 1",
    "paper-open": "clique.col --constants paper --epsilon 0.02",
    "paper-closed": "cliques.col --constants paper",
    "messages": "cliques.col --seed 2 --log-messages",
    "compact-precolor": "cliques.col --compact --precolor given.csv",
    "fast": "cliques.col --algorithm hss-fast --measure-bits",
    "program": "sparse.col --algorithm programs.py:try_colors",
}
KEYS = [
    "run cliques.col --json --measure-bits",
    "run cliques.col --json --constants paper",
    "run clique.col --json --constants paper --epsilon 0.02",
    "run sparse.col --json --algorithm locally-sparse",
    "audit cliques.col --json",
    "verify cliques.col result.csv --json",
    "inspect messages.jsonl.gz --json",
]
STATUSES = [
    "--version",
    "-h",
    "nonsense",
    "run sparse.col --nonsense",
    "run missing.col",
    "run sparse.col --algorithm nonsense",
    "run sparse.col --epsilon 0.5",
    "run sparse.col --max-rounds 1",
    "generate nonsense",
    "generate regular -n 3 --degree 5",
    "verify cliques.col given.csv",
    "verify sparse.col result.csv",
    "inspect sparse.col",
    "inspect fast.jsonl.gz --vertex nobody",
    "inspect fast.jsonl.gz --event join",
    "report sparse.col --out page.html",
    "replay sparse.col",
    "replay edited.jsonl.gz",
    "replay fast.jsonl.gz --graph sparse.col",
    "audit missing.col",
    "compare missing.col",
    "compare sparse.col --algorithms trial --seeds 1 --jobs 1 --max-rounds 1",
]
RESULTS = [f"result.{extension}" for extension in ("csv", "tsv", "json", "graphml", "gexf")]

CASES = {"0.1": Cases(RUNS, {name: f"run {line}" for name, line in LOGS.items()}, KEYS, STATUSES)}

ADDED = [
    *("hnt", "johansson", "luby", "barenboim", "bek", "linial", "gps-forests", "gps-bits"),
    *("goldberg-plotkin", "network-decomposition", "ghaffari-kuhn"),
]
FINISHES = ["ghaffari-kuhn", "rozhon-ghaffari", "network-decomposition"]
CONDITIONS = [
    "sparse.col --seed 3 --ids random:2^64",
    "sparse.col --seed 4 --loss 0.1 --delay 1 --crash 10%@2 --max-rounds 300",
    "tiny.col --seed 5 --synchronizer --loss 0.1 --delay 1 --max-rounds 300",
]
CASES["0.2"] = Cases(
    runs=[
        *(f"{graph} --algorithm {name} --seed 1" for graph in list(GRAPHS)[:2] for name in ADDED),
        *(f"sparse.col --algorithm {name} --palettes deg+1 --precolor given.csv" for name in ADDED),
        *(f"{line} --algorithm {name}" for line in CONDITIONS for name in ALGORITHMS + ADDED),
        *(f"sparse.col --trials 0 --gather {n} --finish {f}" for f in FINISHES for n in (0, 128)),
        "cliques.col --constants tuned",
        "cliques.col --constants tuned --palettes random:40 --ids reversed",
        "cliques.col --gamma 1 --alpha 0.2 --dense-steps 3 --ids random",
        "cliques.col --constants paper --trials 1",
        "cliques.col --algorithm beps --trials 1",
        "cliques.col --synchronizer --delay 2",
        "cliques.col --loss 0.02",
        "cliques.col --crash 1,17@3",
        "clique.col --constants tuned",
        "clique.col --algorithm hnt",
        "cliques.col --algorithm variants.py:least --gamma 1",
        "cliques.col --algorithm variants.py:own_step --param modulus=19",
    ],
    logs={
        **{name: f"run sparse.col --algorithm {name}" for name in ADDED[1:] + ALGORITHMS[2:]},
        **{f"finish-{f}": f"run sparse.col --trials 0 --gather 0 --finish {f}" for f in FINISHES},
        "gathered": "run sparse.col --trials 0",
        "finish-with-k": "run cliques.col --algorithm hss --trials 0 --k 0.1",
        "hnt": "run cliques.col --algorithm hnt",
        "fast": "run cliques.col --algorithm hss-fast --measure-bits",
        "tuned": "run cliques.col --constants tuned --ids random:2^64",
        "paper-closed": "run cliques.col --constants paper",
        "messages": "run cliques.col --seed 2 --log-contents",
        "compact-precolor": "run cliques.col --compact --precolor given.csv --palettes random:40",
        "faults": "run sparse.col --algorithm trial --loss 0.1 --delay 1 --crash 10%@2",
        "failures": "run sparse.col --algorithm luby --loss 0.1 --delay 1 --max-rounds 200",
        "synchronizer": "run tiny.col --synchronizer --loss 0.1 --delay 1 --log-messages",
        "variant": "run cliques.col --algorithm variants.py:least --gamma 1",
        "program": "run sparse.col --algorithm programs.py:try_colors --isolate --strict",
        "parameters": "simulate sparse.col variants.py:largest_id --param radius=2 --ids reversed",
    },
    keys=[
        *KEYS,
        "run sparse.col --json --algorithm trial --loss 0.1 --crash 10%@2",
        "run tiny.col --json --synchronizer --delay 1",
        "simulate sparse.col variants.py:largest_id --json",
        "schedule --max-degree 2^64 --json",
    ],
    statuses=[
        "run sparse.col --loss 2",
        "run sparse.col --algorithm trial --loss 1 --max-rounds 20",
        "run sparse.col --ids nonsense",
        "run sparse.col --congest 1",
        "simulate sparse.col variants.py:missing",
        "schedule",
        "replay edited.jsonl.gz",
        "replay fast.jsonl.gz --from-log",
    ],
)
