"""Write a graph's square or line graph as DIMACS. Usage: python conflicts.py square|line IN OUT"""

import sys
from pathlib import Path

import networkx as nx

import localcolor


def main(kind: str, source: str, target: str) -> None:
    network = localcolor.read_graph(source)
    conflicts = nx.power(network, 2) if kind == "square" else nx.line_graph(network)
    numbered = nx.convert_node_labels_to_integers(conflicts, 1)
    edges = "".join(f"e {u} {v}\n" for u, v in numbered.edges())
    Path(target).write_text(f"p edge {len(numbered)} {numbered.number_of_edges()}\n{edges}")


if __name__ == "__main__":
    main(*sys.argv[1:])
