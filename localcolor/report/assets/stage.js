// @ts-nocheck
// The drawing, its layers, and what is picked in it. A layer is redrawn only when it has changed.

/** With more edges than this, every click would hit one. Then only a picked vertex's count. */
const MOST_PICKABLE_EDGES = 3000;
/** How far beside a vertex, in pixels, a click or a tap still picks it. */
const [MOUSE_REACH, FINGER_REACH] = [6, 22];

class Stage {
  /**
   * A `node`, or its edge to an `other`, or a `message` on that. And for the board, a `clique`, and
   * the `turn` in its draw.
   */
  pick = { node: null, other: null, message: null, clique: 0, turn: null };
  #listeners = [];
  #shown = {};
  #root = byId("stage");

  constructor(run, player) {
    Object.assign(this, { run, player });
    const picture = run.scene.aggregate ? new GroupPicture(run) : new VertexPicture(run);
    this.picture = picture;
    this.camera = new Camera(picture.bounds, run.scene.positioned);
    // Faint grays drift in hue, so the edges are black or white, and the style sheet fades their layer.
    this.edges = new EdgeLayer(byId("edge-layer"), picture, picture, () =>
      darkTheme.matches ? "#fff" : "#000",
    );
    this.friends = new EdgeLayer(
      byId("friend-layer"),
      picture,
      picture.friends ?? { ends: [] },
      () => FRIEND,
    );
    this.messages = new MessageLayer(run);
    this.#root.ariaLabel = `The graph, with ${run.facts.slice(0, 2).join(" and ")}`;
    this.#resize();
    new ResizeObserver(() => this.#resize()).observe(this.#root);
    player.onChange(() => {
      if (player.index !== this.#shown.index)
        Object.assign(this.pick, { message: null, turn: null });
      this.#draw();
    });
    onThemeChange(() => {
      this.explained = null;
      this.#moved();
    });
    this.#listen();
  }

  onPick(listener) {
    this.#listeners.push(listener);
  }

  change(news) {
    this.pick = { ...this.pick, ...news };
    document.body.classList.toggle("picked", this.pick.node !== null);
    this.#draw();
    for (const listener of this.#listeners) listener();
  }

  select(node, other = null, message = null) {
    const spot = this.picture.spots[node];
    if (spot && !this.camera.sees(spot, -rem())) {
      this.camera.panBy(this.camera.center[0] - spot[0], this.camera.center[1] - spot[1]);
      this.#moved();
    }
    const clique = this.run.home.get(node) ?? this.pick.clique;
    const turn = clique === this.pick.clique ? this.pick.turn : null;
    this.change({ node, other, message, clique, turn });
  }

  /** A factor of 0 shows the whole graph. Without an anchor, the picked node stays in place. */
  zoom(factor, anchor = this.picture.spots[this.pick.node]) {
    this.camera.zoomBy(factor, anchor);
    this.#moved();
  }

  toggleMessages() {
    this.messages.hidden = !this.messages.hidden;
    byId("toggle-messages").ariaPressed = String(!this.messages.hidden);
    this.change({});
  }

  /** Draw what a canvas of the stage shows into another context. */
  repaint(canvas, context) {
    const layers = {
      "edge-layer": () => this.edges.drawWhole(context),
      "friend-layer": () => this.friends.drawWhole(context),
      "trail-layer": () => {
        this.messages.drawTrails(context);
        this.picture.drawBelow?.(context);
      },
      "message-layer": () => this.messages.draw(context, this.player.progress),
      "node-layer": () => this.picture.draw(context),
      "label-layer": () => this.picture.drawAbove?.(context),
    };
    layers[canvas.id]();
  }

  #refresh(id) {
    this.repaint(byId(id), cleared(byId(id), this.camera.width, this.camera.height));
  }

  #resize() {
    const { clientWidth: width, clientHeight: height } = this.#root;
    if (width === this.camera.width && height === this.camera.height) return;
    this.camera.resize(width, height);
    this.#moved();
  }

  #moved() {
    this.picture.place(this.camera);
    byId(this.picture.rim?.() ? "label-layer" : "friend-layer").before(this.edges.canvas);
    this.edges.draw(this.camera, this.picture.spots);
    this.#shown = { index: this.#shown.index };
    this.#draw();
  }

  #draw() {
    const { camera, picture, pick } = this;
    const { index, ended } = this.player;
    const changed = index !== this.#shown.index || pick !== this.#shown.pick;
    let { friends } = this.#shown;
    if (changed) this.messages.prepare(this.run.frames[index], camera, picture, pick);
    if (changed || ended !== this.#shown.ended) {
      picture.update(index, ended, pick);
      byId("friend-layer").hidden = !picture.electing;
      if (picture.electing && !friends) this.friends.draw(camera, picture.spots);
      friends ||= picture.electing;
      const crowded = pick.node !== null && picture.ends.length > 2 * MOST_PICKABLE_EDGES;
      this.#root.classList.toggle("edges-recede", pick.other !== null || crowded);
      this.#refresh("trail-layer");
      this.#refresh("node-layer");
      this.#refresh("label-layer");
      this.#mark(byId("marker"), pick.node);
      this.#mark(byId("turn-marker"), this.#member());
      if (ended) this.#explain();
    }
    this.#refresh("message-layer");
    this.#shown = { index, ended, pick, friends };
  }

  /** The vertex whose turn it is in the draw. */
  #member() {
    const draw = drawAt(this.run, this.pick.clique, this.run.frames[this.player.index].round);
    return this.run.numbers.get(draw?.members[this.pick.turn]) ?? null;
  }

  #explain() {
    const entries = this.picture.legend();
    const words = JSON.stringify(entries.map(({ text }) => text));
    if (words === this.explained) return;
    this.explained = words;
    const items = entries.map(({ draw, text }) => element("li", {}, icon(draw), text));
    byId("legend").replaceChildren(...items);
  }

  #mark(marker, node) {
    marker.hidden = node === null;
    if (marker.hidden) return;
    const [left, top] = this.picture.spots[node].map((value) => `${value}px`);
    const width = `${2 * this.picture.radius(node) + 10}px`;
    Object.assign(marker.style, { left, top, width, height: width });
  }

  /** What is drawn at a pixel, as the arguments of `select`. */
  #at(pixel, reach = MOUSE_REACH) {
    const { picture, run } = this;
    const radius = run.scene.aggregate ? null : picture.radius();
    const gap = (node) => distance(picture.spots[node], pixel) - (radius ?? picture.radius(node));
    const node = nearest(picture.spots.keys(), gap, reach);
    const message = this.messages.at(pixel);
    const overlaid = run.scene.aggregate
      ? message?.content
      : node === null || gap(node) > (reach - MOUSE_REACH) / 2;
    if (message && overlaid) return [message.src, message.dst, message];
    return node !== null || run.scene.aggregate ? [node] : (this.#edgeAt(pixel, reach) ?? [null]);
  }

  #edgeAt(pixel, reach) {
    const { ends, neighbors, conflicts, clashes } = this.picture;
    const { node } = this.pick;
    const pairs = [...conflicts, ...clashes].map((pair) => pair.slice(0, 2));
    pairs.push(...(neighbors[node] ?? []).map((other) => [node, other]));
    if (ends.length <= 2 * MOST_PICKABLE_EDGES) {
      for (let end = 0; end < ends.length; end += 2) pairs.push(ends.slice(end, end + 2));
    }
    return nearest(
      pairs,
      ([one, other]) => this.picture.curve(one, other).distanceFrom(pixel),
      0.6 * reach,
    );
  }

  #click(pixel, reach) {
    const found = this.#at(pixel, reach);
    this.select(...found);
    if (found[0] !== null) return;
    const within = ({ disc }) =>
      disc && distance(this.camera.project(disc), pixel) < disc[2] * this.camera.scale;
    const clique = this.run.scene.cliques?.findIndex(within);
    if (clique >= 0 && clique !== this.pick.clique) this.change({ clique, turn: null });
  }

  #hover(at) {
    const [tip, [node, other, message]] = [byId("tip"), at ? this.#at(at) : [null]];
    tip.hidden = node === null;
    this.#root.classList.toggle("over", !tip.hidden);
    if (tip.hidden) return;
    const { labels } = this.run.scene;
    if (message) tip.textContent = `${message.kind}: ${labels[node]} → ${labels[other]}`;
    else if (other !== undefined) tip.textContent = `Edge ${labels[node]} – ${labels[other]}`;
    else tip.textContent = `${this.picture.name(node)}: ${this.picture.describe(node)}`;
    const shift = (far) => (far ? "calc(-100% - 12px)" : "14px");
    const translate = [at[0] > this.camera.width / 2, at[1] > this.camera.height / 2].map(shift);
    Object.assign(tip.style, {
      left: `${at[0]}px`,
      top: `${at[1]}px`,
      translate: translate.join(" "),
    });
  }

  #listen() {
    listenForGestures(this.#root, {
      hover: (at) => this.#hover(at),
      tap: (at, finger) => this.#click(at, finger ? FINGER_REACH : MOUSE_REACH),
      move: (shift, factor, anchor) => {
        this.camera.panBy(...shift);
        if (factor !== 1) this.camera.zoomBy(factor, anchor);
        this.#moved();
      },
    });
  }
}
