"""Tell a graph file's format: by content where that is unmistakable, and otherwise by name."""

import re
from itertools import islice

from localcolor.files.graphs import dimacs, graph6, metis
from localcolor.files.text import jsontext
from localcolor.files.text.source import Source, skip

XML = re.compile(rb"\s*<(\?xml|!--|!DOCTYPE|(\w+:)?(graphml|gexf|graph)[\s>])", re.IGNORECASE)

_SPACE = rb"\s+"
_COMMENT = rb"\s+|[#%][^\n]*"
_SIGNATURES = {
    "mtx": (_SPACE, rb"%*\s*MatrixMarket\s"),
    "pajek": (_COMMENT, rb"(?:[^*\s][^\n]*\n\s*){0,20}\*[ \t]*(?:vertices|network)\b"),
    "dimacs": (
        rb"\s+|[cC#%][^\n]*",
        rb"p[ \t]+(?:edges?|col|tw|sp|band|cnf)[ \t]+\d+[ \t]+\d"
        rb"|p[ \t]+\w+[ \t]+\d+[ \t]+\d+\s*(?:c[^\n]*\n\s*)*(?:[aenp][ \t]+)?\d",
    ),
    "gml": (_COMMENT, rb'(?:(?!graph\b)\w+[ \t]+(?:"[^"]*"|[\w.]+)\s+){0,9}graph\s*\['),
    "graph6": (_SPACE, rb">>(?:graph|sparse|digraph)6<<"),
    "edgelist": (_SPACE, rb"%\s*(?:sym|asym|bip)\b"),
    "dot": (
        rb"\s+|(?://|#)[^\n]*|/\*(?s:.*?)\*/",
        rb'(?s)(?:strict\s+)?(?:di)?graph\b\s*(?:(?:"[^"\\]*(?:\\.[^"\\]*)*"|[\w.\x80-\xff-]+)\s*)?'
        rb'\{(?!\}\n.|\'|"\w+":\s)',
    ),
}
"""For each format, what may come first any number of times, and what follows that."""
_OTHERS = {
    "UCINET DL": rb"dl[\s,]+(?:n[rcm]?[\s=]+\d+[\s,]+(?:\w+\s*[=:]|format|labels|data)|"
    rb"(?:n[rcm]?|format)\s*=)",
    "VNA": rb"\*(?:node|tie) +(?:data|properties)",
    "GDF": rb"nodedef>",
    "LEDA": rb"LEDA\.GRAPH",
    "TSPLIB": rb"NAME\s*:[^\n]*\n\s*(?:TYPE|COMMENT)\s*:",
    "Tulip TLP": rb'\(tlp\s+"',
    "SteinLib STP": rb"33D32945",
    "LEMON LGF": rb"@nodes\s*\n",
    "RDF": rb"@prefix\s",
    "what Python prints of a graph": rb"(?:\w+View\()?[\[{]\([^()\n]+\)[,\]}]"
    rb"|\([^(),\n]+,[^()\n]+\),?\n|\{(?:\d+|'[^'\n]*'): [\[{]",
    "Mermaid": rb"(?:graph|flowchart) +(?:TD|TB|BT|LR|RL);?\s*\n[^\n]*--",
}
_OTHER_EXTENSIONS = {".hgr": "a hypergraph", ".dl": "UCINET DL"} | {
    f".{name.lower()}": name for name in ("TGF", "LGL", "SIF", "VNA", "GDF", "GAL", "GWT", "KWT")
}
_EXTENSIONS = {
    extension: name
    for name, extensions in {
        "dimacs": ".col .clq .dimacs .gr .mis",
        "mtx": ".mtx .mm",
        "metis": ".graph .mgraph .metis .chaco",
        "gml": ".gml",
        "graphml": ".graphml .gexf .xml",
        "pajek": ".paj .pajek",
        "graph6": ".g6 .s6 .d6 .graph6 .sparse6",
        "json": ".json .cyjs",
        "dot": ".dot .gv",
        "adjlist": ".adjlist .adj",
        "edgelist": ".csv .tsv .edges .edgelist .el .ncol",
    }.items()
    for extension in extensions.split()
}


def detect(source: Source) -> str:
    """The name of a format whose reader fits."""
    if source.delimiter:
        return "csv"
    if source.extension == ".b" or _is_binary_dimacs(source.raw):
        return "dimacs-bin"
    return _by_signature(source) or _by_name(source) or _by_trial(source)


def _is_binary_dimacs(raw: bytes) -> bool:
    opening = dimacs.BINARY.match(raw)
    preamble = raw[opening.end() :][: int(opening[1])] if opening else b""
    return bool(re.search(rb"(?m)^p\s+\w+\s+\d+\s+\d+", preamble))


def has_signature(source: Source, name: str) -> bool:
    preamble, signature = _SIGNATURES[name]
    start = skip(preamble, source.data)
    return bool(re.compile(signature, re.IGNORECASE).match(source.data, start))


def _by_signature(source: Source) -> str | None:
    if XML.match(source.data):
        return "graphml"
    if jsontext.OPENING.match(source.data):
        return "json"
    for name in _SIGNATURES:
        if has_signature(source, name):
            return name
    if _is_tgf(source):
        raise _unsupported(source, "TGF")
    if _is_gal(source):
        raise _unsupported(source, "GAL")
    start = skip(_COMMENT, source.data)
    for name, signature in _OTHERS.items():
        if re.match(signature, source.data[start : start + 4096], re.IGNORECASE):
            raise _unsupported(source, name)
    return None


def _is_tgf(source: Source) -> bool:
    """Vertices with their names, a line with only `#`, and edges between those vertices."""
    cut = source.data.find(b"\n#\n", 0, 2**22)
    if cut < 0 or b"#" in source.data[:cut]:
        return False
    nodes = [line.split() for line in source.data[:cut].splitlines() if line.strip()]
    ids = {words[0] for words in nodes}
    edges = source.data[cut + 3 : cut + 4096].splitlines()[:20]
    ends = {end for line in edges for end in line.split()[:2]}
    named = not any(words[0] != words[1] in ids for words in nodes[:100] if words[1:])
    return len(ids) == len(nodes) and bool(ends) and ends <= ids and named


def _is_gal(source: Source) -> bool:
    """A count, then for each region a line with its ID and degree, and one with its neighbors."""
    first, *lines = (line.split() for line in source.data[: 2**16].split(b"\n")[:201])
    count = first[len(first) > 1] if len(first) in (1, 2, 4) else b""
    if not count.isdigit() or len(count) > 18 or (first[1:] and first[0] != b"0"):
        return False
    pairs = list(zip(lines[0::2], lines[1::2], strict=False))[: int(count)]
    pairs = pairs[:-1] if len(source.data) > 2**16 else pairs
    fit = all(len(one) == 2 and one[1] == b"%d" % len(other) for one, other in pairs)
    whole_file = source.data.strip().count(b"\n") <= 2 * int(count)
    return fit and whole_file and len(pairs) >= min(int(count), 20) > 2


def _by_name(source: Source) -> str | None:
    if source.extension in _OTHER_EXTENSIONS:
        raise _unsupported(source, _OTHER_EXTENSIONS[source.extension])
    return _EXTENSIONS.get(source.extension)


def _by_trial(source: Source) -> str:
    lines = list(islice(source.lines(("#", "%")), 100))
    if lines and all(map(graph6.fits, lines)):
        return "graph6"
    records = [line.text for line in lines if not re.match(r"c(\s|$)", line.text)]
    if len(records) > 1 and all(re.fullmatch(r"e\s+\d+\s+\d+", text) for text in records):
        return "dimacs"  # Without its header, which the reader will ask for.
    table_options = (
        source.options.columns or source.options.range or source.options.header is not None
    )
    return "metis" if not table_options and metis.fits(source) else "edgelist"


def _unsupported(source: Source, name: str) -> Exception:
    reason = f"this looks like {name}, which cannot be read."
    return source.error(None, f"{reason} Export GraphML or an edge list, or choose a --format.")
