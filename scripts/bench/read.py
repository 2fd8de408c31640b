"""Read a graph as `localcolor run` does, and do nothing else. Usage: python read.py GRAPH"""

import sys

from localcolor.files.graphs.loading import load_graph

if __name__ == "__main__":
    load_graph(sys.argv[1])
