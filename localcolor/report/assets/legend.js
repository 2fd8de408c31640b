// @ts-nocheck
// The key to what the picture of a whole graph shows in the current frame, and to nothing else.

const MOST_KEYS = 6;

function legendOf(picture) {
  const { run, looks, named, conflicts, clashes } = picture;
  const { words, paints } = run;
  const paint = paints.find(({ rank }) => rank === 0) ?? paints[0];
  const any = (test) => looks.some(test);
  const vertex = (look) => (context) => {
    const size = look.leader || look.culprit ? 5.6 : 8;
    drawVertex(context, 0, 0, size, named && !look.lost ? { ...look, name: " " } : look);
  };
  const band = (color, width) => (context) => drawBand(context, [-11, 0], [11, 0], width, color);
  const arrow = (color) => (context) => {
    drawBand(context, [-11, 0], [3, 0], 3.5, color);
    new Curve([-11, 0], [11, 0]).drawArrowhead(context, 1, 10, color);
  };
  const letter = (text, fill) => (context) =>
    write(context, text, 0, 1, { size: 15, fill, weight: 600 });
  const pill = (text, style) => (context) =>
    drawPill(context, [0, 0, 9, 7], { lines: [text], size: 10 }, style);
  const edges = looks.flatMap((look) => [...(look.edges?.values() ?? [])]);
  const values = [...looks, ...edges].flatMap(({ shown }) => shown ?? []);
  const states = new Set(looks.flatMap((look) => (look.paint?.state ? [look.paint] : [])));
  const distinct = (list) => [...new Set(list)].slice(0, MOST_KEYS);
  const meanings = distinct(values.map(({ meaning }) => meaning));
  const labels = distinct(looks.flatMap(({ marks }) => [...(marks?.values() ?? [])]));
  const friends = picture.electing && picture.friends.ends.length;
  const sorted = picture.electing && !run.scene.precolored;
  const entries = [
    [any((look) => !look.paint && !look.dense), vertex({}), sorted ? "sparse" : words.open],
    [any((look) => look.dense && !look.paint), vertex({ dense: true }), "dense"],
    [any((look) => look.leader), vertex({ dense: true, leader: true }), "leader"],
    [any((look) => look.tried && !look.paint), vertex({ tried: paint }), "trying"],
    [any((look) => look.lost && !look.paint), vertex({ lost: true }), "loses its try"],
    [
      any((look) => look.provisional && !look.returned),
      vertex({ paint, provisional: true }),
      "provisional",
    ],
    [any((look) => look.returned), vertex({ paint, provisional: true }), "returned by a call"],
    [
      any((look) => look.fresh && !look.returned),
      vertex({ paint: [...states][0] ?? paint, fresh: true }),
      "just committed",
    ],
    [any((look) => look.paint?.tag && !look.provisional), vertex({ paint }), words.done],
    ...[...states].map((state) => [true, vertex({ paint: state }), state.name]),
    [
      named && any((look) => (look.paint ?? look.tried)?.tag),
      (context) => drawSquare(context, 0, 0, 9, { ...paint, tag: "#" }),
      `its ${words.value}`,
    ],
    [any((look) => look.stop === "crash"), vertex({ stop: "crash" }), "crashed"],
    [any((look) => look.stop === "fail"), vertex({ stop: "fail" }), "failed"],
    [any((look) => look.culprit), vertex({ culprit: true }), "culprit"],
    ...meanings.map((meaning) => [
      true,
      meaning === LEAST_ID ? pill("★", { gold: true }) : pill("#", { tint: values[0].tint }),
      meaning || "shown value",
    ]),
    [picture.withheld, pill("…", {}), "no room: zoom in, or pick the vertex"],
    [edges.some((edge) => edge.paint?.state), band(STATE_PAINTS.matched, 7), "in the matching"],
    [edges.some((edge) => edge.paint?.tag), band(paint?.fill, 5), `an edge's ${words.value}`],
    [edges.some((edge) => edge.tried && !edge.paint), letter("╍", paint?.fill), "an edge's try"],
    [
      picture.rivals.length,
      (context) => drawHalo(context, 0, 0, 9),
      "must differ from the picked vertex",
    ],
    [run.scene.successors.length, arrow(SOFT), "direction"],
    [run.scene.ports.length, letter("1", ACCENT), "port"],
    ...distinct(picture.attributes).map((name) => [true, letter("#", INK), name]),
    [friends, band(FRIEND, 3), "friends"],
    [friends, band(MUTED, 2), "not friends"],
    ...labels.map((label) => [true, arrow(run.markPaints.get(label)), label]),
    [conflicts.length, band(LOSS, 3), "conflict"],
    [clashes.length, band(LOSS, 7), "both ends have one color"],
  ];
  return entries.filter(([shown]) => shown).map(([, draw, text]) => ({ draw, text }));
}
