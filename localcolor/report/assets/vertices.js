// @ts-nocheck
// The picture of a whole graph: every vertex, with the almost-cliques as groups.

class VertexPicture {
  #radius = 0;
  /** The room that vertices and edges leave for texts, once it is needed in this view. */
  #space = null;

  constructor(run) {
    const { points, cliques, rest, edges, small, labels, common, threshold } = run.scene;
    Object.assign(this, { run, scene: run.scene, points, ends: edges, bold: small });
    /** Whether each vertex has its label inside. */
    this.named = small && labels.every((label) => label && label.length <= 3);
    // The texts beside the vertices need room.
    const margin = small ? 0.75 : 0.9;
    const discs = cliques.flatMap(({ disc }) => (disc ? [disc] : []));
    this.bounds = [...points.map((at) => [...at, margin]), ...discs];
    for (const [x, y] of small ? points : []) this.bounds.push([x - 1, y, 0], [x + 1, y, 0]);
    this.controls = new Map(run.scene.curves.map(([u, v, ...at]) => [u * points.length + v, at]));
    for (const [u, v, x, y] of run.scene.curves) {
      const middle = new Curve(points[u], points[v], [x, y]).at(0.5);
      this.bounds.push([...middle, 0.1]);
    }
    if (rest) this.bounds.push([rest[0], rest[1], 0], [rest[0] + rest[2], rest[1] + rest[3], 0]);
    this.neighbors = points.map(() => []);
    for (let end = 0; end < edges.length; end++) this.neighbors[edges[end]].push(edges[end ^ 1]);
    const { home } = run;
    this.inside = Uint8Array.from(
      { length: edges.length / 2 },
      (_, edge) =>
        home.has(edges[2 * edge]) && home.get(edges[2 * edge]) === home.get(edges[2 * edge + 1]),
    );
    this.friends = { ends: edges.filter((_, end) => common[end >> 1] >= threshold), bold: small };
  }

  place(camera) {
    this.camera = camera;
    this.spots = this.points.map((point) => camera.project(point));
    this.#radius = Math.min(
      camera.scale * this.scene.radius,
      (this.scene.small ? 1.6 : 1.35) * rem(),
    );
    this.#space = null;
    this.seen = [...this.spots.keys()].filter((at) =>
      camera.sees(this.spots[at], 3 * this.#radius),
    );
    this.outward = this.named ? this.spots.map((_, vertex) => this.#freeSide(vertex)) : [];
  }

  /** The direction for a vertex's color and value: clear of its edges, and out of its disc. */
  #freeSide(vertex) {
    const [x, y] = this.spots[vertex];
    const towards = (spot) => Math.atan2(spot[1] - y, spot[0] - x);
    const disc = this.scene.cliques[this.run.home.get(vertex)]?.disc;
    const edges = this.neighbors[vertex].map((other) => towards(this.spots[other]));
    const pull = [Math.sin, Math.cos].map((part) =>
      edges.reduce((sum, edge) => sum - part(edge), 0),
    );
    const away = Math.hypot(...pull) > 0.09 ? Math.atan2(...pull) : -TAU / 8;
    const wanted = disc ? towards(this.camera.project(disc)) + TAU / 2 : away;
    const turns = disc ? [0, -1, 1, -2, 2, -3, 3] : [0, 6, -6, 12, 3, -3, 9, -9];
    const angles = turns.map((turn) => wanted + (turn * TAU) / 24);
    const free = angles.filter((angle) => edges.every((edge) => Math.cos(edge - angle) < 0.82));
    return free[0] ?? wanted;
  }

  radius() {
    return this.#radius;
  }

  /**
   * How far from a vertex's center its edges stop, or 0 if they run on beneath it. Where they stop,
   * edges are drawn over the vertices, so that one which only passes a vertex is seen to.
   */
  rim() {
    return this.#radius >= 4 ? this.#radius : 0;
  }

  curve(from, to) {
    const control = this.controls.get(Math.min(from, to) * this.points.length + Math.max(from, to));
    return new Curve(this.spots[from], this.spots[to], control && this.camera.project(control));
  }

  /** The other vertices within so many hops. */
  within(vertex, hops) {
    const found = new Map([[vertex, 0]]);
    for (const [each, far] of found) {
      if (far === hops) break;
      for (const other of this.neighbors[each]) if (!found.has(other)) found.set(other, far + 1);
    }
    return [...found.keys()].slice(1);
  }

  /** Settle what the next calls draw. */
  update(index, ended, pick) {
    const looks = looksAt(this.run, index, ended);
    Object.assign(this, { looks, pick, frame: this.run.frames[index], ended });
    this.electing = electing(this.run, index, ended);
    this.conflicts = ended ? this.frame.conflicts : [];
    this.writesOnEdges = this.scene.edge_data.length > 0 || looks.some((look) => look.edges);
    this.clashes = clashesIn(this.run, looks);
    const { node, other } = pick;
    this.common = other !== null && this.electing ? this.commonNeighbors(node, other) : [];
    /** Those that the picked vertex must differ from, if they are more than its neighbors. */
    const { distance: hops, colors_edges: colorsEdges } = this.run;
    this.rivals =
      node !== null && other === null && hops > 1 && !colorsEdges ? this.within(node, hops) : [];
    const near = other === null ? this.neighbors[node] : [other, ...this.common];
    const strong = near && new Set([node, ...near, ...this.rivals]);
    looks.forEach((look, vertex) => {
      look.faint = strong && !strong.has(vertex) && !look.culprit;
      if (this.named) look.name = this.scene.labels[vertex];
    });
    if (ended) this.#showRanks();
  }

  /** In the round of a draw, each member shows its place in the permutation. */
  #showRanks() {
    for (const { first, members, colors, step } of this.scene.draws) {
      if (first !== this.frame.round || !step) continue;
      members.forEach((label, rank) => {
        const text = this.scene.small ? ordinal(rank + 1) : String(rank + 1);
        const meaning = "place in the permutation";
        this.looks[this.run.numbers.get(label)].shown = {
          text,
          meaning,
          pale: rank >= colors.length,
        };
      });
    }
  }

  /** The count that the ends of an edge logged, if they compared their neighbors. */
  loggedCommon(one, other) {
    const [low, high] = [Math.min(one, other), Math.max(one, other)];
    const at = this.ends.findIndex((end, at) => end === low && this.ends[at ^ 1] === high);
    return this.scene.common[at >> 1] >= 0 ? this.scene.common[at >> 1] : null;
  }

  /** Which they are, by the log's copy of the graph. Precolored vertices take no part. */
  commonNeighbors(one, other) {
    if (this.loggedCommon(one, other) === null) return [];
    const theirs = new Set(this.neighbors[other]);
    return this.neighbors[one].filter((each) => theirs.has(each) && each in this.scene.verdicts);
  }

  /** What lies under the messages: discs, and the edges that stand out. */
  drawBelow(context) {
    const { spots, pick } = this;
    const width = Math.max(2, this.radius() / 3);
    const band = (from, to, strokeStyle, share = 1) => {
      Object.assign(context, { strokeStyle, lineWidth: width * share });
      context.setLineDash(this.neighbors[from].includes(to) ? [] : [2 * width, width]);
      this.curve(from, to).stroke(context);
      context.setLineDash([]);
    };
    if (this.#grouped) drawOutlines(this, context);
    for (const rival of this.rivals) drawHalo(context, ...spots[rival], 1.3 * this.radius() + 3);
    drawEdgeColors(this, context);
    drawMarks(this, context);
    context.globalAlpha = clamp(12 / this.common.length, 0.2, 0.75);
    for (const shared of this.common) {
      for (const end of [pick.node, pick.other]) band(end, shared, ACCENT, 0.3);
    }
    context.globalAlpha = 1;
    if (pick.other !== null && pick.other !== pick.node) band(pick.node, pick.other, ACCENT, 1.3);
    for (const [loser, rival] of this.conflicts) band(loser, rival, LOSS, 0.6);
    for (const [one, other] of this.clashes) band(one, other, LOSS, 1.2);
  }

  get #grouped() {
    return this.looks.some(({ leader }) => leader);
  }

  draw(context) {
    const radius = this.radius();
    for (const vertex of this.seen) {
      const look = this.looks[vertex];
      const empty = !(this.scene.small || look.paint || look.tried);
      if (look.shown) look.shown.inside = empty && fitIn(radius, look.shown.text) >= 8;
      drawVertex(context, ...this.spots[vertex], radius, look);
    }
  }

  /** What lies over the vertices and edges. Texts that matter more are placed first. */
  drawAbove(context) {
    const { looks, pick, spots, seen } = this;
    const radius = this.radius();
    // In a larger graph, a pick takes the texts away from the vertices that it makes faint.
    const all = seen.length <= MOST_LABELED && (this.scene.small || pick.node === null);
    const strong = pick.node === null ? [] : seen.filter((vertex) => !looks[vertex].faint);
    const first = pick.node === null ? [] : [pick.node, ...strong.slice(0, MOST_LABELED)];
    const labeled = [...new Set([...first, ...(all && radius >= 4 ? seen : [])])];
    const space = all ? (this.#space ??= spaceIn(this, seen)).copy() : spaceIn(this, labeled);
    if (pick.other === null && pick.node !== null) this.#drawEdgesOf(context, pick.node);
    drawDirections(this, context, space, seen);
    if (this.#grouped) drawCaptions(this, context, space);
    for (const vertex of this.named ? seen : []) {
      context.globalAlpha = looks[vertex].faint ? 0.35 : 1;
      drawColorTag(context, ...spots[vertex], radius, looks[vertex], this.outward[vertex], space);
    }
    context.globalAlpha = 1;
    this.attributes = drawEdgeTexts(this, context, space);
    const angleOf = (vertex) => this.outward[vertex] ?? -TAU / 8;
    this.withheld = drawValues(this, context, space, labeled, angleOf);
    if (!this.named) drawNames(this, context, space, labeled);
    if (this.scene.small) drawCallouts(this, context, radius);
  }

  #drawEdgesOf(context, vertex) {
    const neighbors = this.neighbors[vertex];
    context.globalAlpha = clamp(25 / neighbors.length, 0.15, 0.8);
    const lineWidth = this.scene.small ? rem() / 8 : neighbors.length > 200 ? 1 : 1.4;
    Object.assign(context, { strokeStyle: ACCENT, lineWidth });
    for (const other of neighbors) {
      // An edge that has a color or a mark stands out already.
      if (this.looks[vertex].edges?.has(other) || this.looks[vertex].marks?.has(other)) continue;
      const curve = this.curve(vertex, other);
      curve.stroke(context, curve.shareOf(this.#radius), 1 - curve.shareOf(this.#radius));
    }
    context.globalAlpha = 1;
  }

  /** The state of a vertex in the frame that was last drawn, in words. */
  describe(vertex) {
    const { paint, provisional, returned, tried, lost, dense, leader, shown, stop } =
      this.looks[vertex];
    const { open, value } = this.run.words;
    const parts = [
      paint?.state
        ? paint.name
        : paint
          ? `${provisional ? "provisional " : ""}${value} ${paint.name}`
          : open,
    ];
    if (returned) parts[0] = `a call returned ${paint.state ? `“${paint.name}”` : paint.name}`;
    if (tried && !paint) parts.push(`${lost ? "loses" : "tries"} ${tried.name}`);
    if (leader || dense) parts.push(leader ? "leader" : "dense");
    if (shown) parts.push(`${shown.meaning || "shows"}: ${shown.text}`);
    if (stop) parts.push(`${stop}ed`);
    parts.push(`degree ${count(this.neighbors[vertex].length)}`);
    if (this.scene.ids.length) parts.push(`ID ${this.scene.ids[vertex]}`);
    return parts.join(" · ");
  }

  name(vertex) {
    return `Vertex ${this.scene.labels[vertex]}`;
  }

  legend() {
    return legendOf(this);
  }
}
