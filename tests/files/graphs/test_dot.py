import pytest

from tests.files.support import load, reading, refusal, sketch

DRAWING = r"""// A comment { with a brace
strict digraph "a {title}" {
  rankdir=LR; node [label="\N!"]
  subgraph cluster_0 { a:out:e -> {b "c" + "d"} -> "e \"f\"" }
  g [label=<<b>"}</b>>]; /* x -> y */
}
"""


def test_subgraphs_ports_strings_and_comments(tmp_path):
    found, _ = load(tmp_path, "a.txt", DRAWING)
    assert found == sketch('a-b a-cd b-e_"f" cd-e_"f" g')
    assert reading(tmp_path, "a.txt", DRAWING).startswith("DOT, directed; first edge 'a' → 'b'")


def test_labels_and_the_second_graph(tmp_path):
    text = DRAWING + r'graph { 1 [label=Zoë]; 2 [label="\N!"]; 1 -- 2 -- 3 }'
    assert "line 7: the file holds 2 graphs" in refusal(tmp_path, "a.gv", text)
    assert load(tmp_path, "a.gv", text, pick=2, label_by="label")[0] == sketch("Zoë-2! 2!-3")


@pytest.mark.parametrize("charset", ["latin1", "big-5", "unknown"])
def test_a_declared_charset_does_not_decode_the_text_twice(tmp_path, charset):
    text = f'graph {{ charset="{charset}"; 1 [label=Zoë]; 2 [label=Ann]; 1 -- 2 }}'
    assert load(tmp_path, "a.gv", text, label_by="label")[0] == sketch("Zoë-Ann")


def test_a_name_in_angle_brackets_is_the_same_vertex(tmp_path):
    assert load(tmp_path, "a.gv", 'graph { <a> -- b; "a" -- c }')[0] == sketch("a-b a-c")


SIDES = (" ".join(f"{side}{at}" for at in range(3000)) for side in "ab")


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("graph {\na -- b\n", {}, "cut off"),
        ("graph { a -- b }\nc -- d", {}, "from line 2"),
        ("graph {\n1a -- b }", {}, "line 2: not valid DOT"),
        ('graph { "%a" }', {}, "starts with %"),
        ("graph { a -- b -- c }", {"max_edges": 1}, "--max-edges"),
        ("graph " + "{" * 5000, {}, "nested over the limit"),
        ("graph {{ {{{}}} -- {{{}}} }}".format(*SIDES), {"max_bytes": 2**20}, "over the limit"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refuses(tmp_path, text, options, message):
    assert message in refusal(tmp_path, "a.dot", text, **options)
