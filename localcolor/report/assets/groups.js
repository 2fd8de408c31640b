// @ts-nocheck
// The picture of a large graph: a disc per almost-clique, whose ring fills as it is colored.

class GroupPicture {
  constructor(run) {
    const { discs, links } = run.scene;
    const heaviest = links.reduce((most, link) => Math.max(most, link[2]), 1);
    Object.assign(this, { run, scene: run.scene, bounds: discs, holes: discs });
    this.ends = links.flatMap(([from, to]) => [from, to]);
    this.weights = links.map((link) => link[2] / heaviest);
    this.neighbors = discs.map(() => []);
    this.ends.forEach((end, at) => this.neighbors[end].push(this.ends[at ^ 1]));
  }

  place(camera) {
    this.camera = camera;
    this.spots = this.bounds.map((disc) => camera.project(disc));
  }

  radius(group) {
    return this.bounds[group][2] * this.camera.scale;
  }

  /** The `number`th message has no edge of its own here, so it crosses the discs somewhere. */
  curve(src, dst, number) {
    if (number === undefined) return new Curve(this.spots[src], this.spots[dst]);
    const onRim = (group, turn) => {
      const [[x, y], reach] = [this.spots[group], 0.72 * this.radius(group)];
      return [x + reach * Math.cos(turn * TAU), y + reach * Math.sin(turn * TAU)];
    };
    return new Curve(onRim(src, scatter(number)), onRim(dst, scatter(number * number * 0.37 + 5)));
  }

  update(index, ended) {
    this.gains = gainsAt(this.run, index - !ended);
  }

  draw(context) {
    this.spots.forEach(([x, y], group) => {
      this.#drawRing(context, x, y, group);
      this.#drawText(context, x, y, group);
    });
  }

  #drawRing(context, x, y, group) {
    const radius = this.radius(group);
    circle(context, x, y, radius * 0.87);
    paintShape(context, null, TRACK, radius * 0.26);
    let angle = -TAU / 4;
    for (const [phase, colored] of this.gains[group]) {
      context.beginPath();
      context.arc(x, y, radius * 0.87, angle, (angle += (TAU * colored) / this.scene.sizes[group]));
      paintShape(context, null, paintOfPhase(this.run, phase), radius * 0.26);
    }
    circle(context, x, y, radius);
    paintShape(context, null, SOFT, 1);
  }

  #drawText(context, x, y, group) {
    const { labels, leaders, sizes } = this.scene;
    const radius = this.radius(group);
    const share = `${Math.floor((100 * this.#colored(group)) / sizes[group])}%`;
    const size = Math.min(radius * 0.46, 3 * rem());
    write(context, share, x, y, { size, weight: 600, halo: true });
    const style = { size: Math.min(radius * 0.32, rem()), halo: true, weight: 600 };
    if (style.size < 7) return;
    context.font = `600 ${style.size}px ${FONT}`;
    const name = group < leaders.length ? `${letters(group)} ★ ${leaders[group]}` : labels[group];
    const text = fitted(context, `${name} (${count(sizes[group])})`, 2.4 * radius);
    write(context, text, x, y + radius + 0.7 * style.size, style);
  }

  #colored(group) {
    return [...this.gains[group].values()].reduce((sum, more) => sum + more, 0);
  }

  describe(group) {
    const phases = [...this.gains[group]].map(([phase, colored]) => `${phase} ${count(colored)}`);
    const { sizes, inner_edges: edges } = this.scene;
    const share = `${count(this.#colored(group))} of ${count(sizes[group])} ${this.run.words.done}`;
    const detail = phases.length ? ` (${phases.join(", ")})` : "";
    return `${share}${detail} · ${many(edges[group], "edge")} inside`;
  }

  name(group) {
    return this.scene.labels[group];
  }

  legend() {
    const ring = (context) => {
      circle(context, 0, 0, 7);
      paintShape(context, null, TRACK, 4);
      context.beginPath();
      context.arc(0, 0, 7, -TAU / 4, TAU / 3);
      paintShape(context, null, phasePaint("dense", 56), 4);
    };
    const entries = [{ draw: ring, text: `share ${this.run.words.done}, by phase` }];
    const draw = (context) => write(context, "★", 0, 1, { size: 18 });
    return this.scene.leaders.length ? [...entries, { draw, text: "leader (members)" }] : entries;
  }
}
