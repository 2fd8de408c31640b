// @ts-nocheck
// The edges, which are drawn once per view, a batch at a time, so that the page never stalls.

const EDGES_PER_BATCH = 1500;
/** A prime beyond any edge count. Steps of this size make each batch an even sample. */
const EDGE_STRIDE = 1000003;

class EdgeLayer {
  #request = 0;

  /**
   * `ends` holds two nodes per edge. `weights`, if given, holds a strength from 0 to 1 for each.
   * Edges `inside` an almost-clique are fainter, or they would hide the few between them.
   * `holes` are discs that no edge is drawn in. `bold` edges can be seen from the back of a room.
   */
  constructor(canvas, picture, { ends, weights, inside, bold, holes = [] }, paint) {
    Object.assign(this, { canvas, picture, ends, weights, inside, bold, holes, paint });
    this.total = ends.length / 2;
  }

  draw(camera, spots) {
    cancelAnimationFrame(this.#request);
    this.camera = camera;
    const [wide, high] = camera.size.map((side) => side * camera.scale);
    const area = Math.min(wide * high, camera.width * camera.height);
    const [between, within] = this.#lengths(spots).map((length) => area / length);
    const grouped = within < area;
    this.alphas = [
      clamp((grouped ? 0.13 : 0.22) * between, 0.016, grouped ? 0.4 : 0.9),
      clamp(0.1 * within, 0.008, 0.4),
    ];
    const few = Math.min(between, within) > 8;
    this.width = few || this.bold ? clamp(rem() / 10, 1, 3) : 1 / devicePixelRatio;
    if (this.bold && this.total < 400) this.alphas = [1, 0.45];
    this.#batch(cleared(this.canvas, camera.width, camera.height), 0);
  }

  drawWhole(context) {
    this.#lines(context, 0, this.total);
  }

  /** The length in view of the other edges, and of those inside, estimated from a sample. */
  #lengths(spots) {
    const step = Math.ceil(this.total / 2000);
    const lengths = [1, 1];
    for (let edge = 0; edge < this.total; edge += step) {
      const [from, to] = [spots[this.ends[2 * edge]], spots[this.ends[2 * edge + 1]]];
      const curve = new Curve(from, to);
      const seen = [0.1, 0.3, 0.5, 0.7, 0.9].filter((share) =>
        this.camera.sees(curve.at(share), 0),
      );
      lengths[this.inside?.[edge] ?? 0] += (step * curve.length * seen.length) / 5;
    }
    return lengths;
  }

  #lines(context, start, stop) {
    const { picture, camera, ends } = this;
    const rim = picture.rim?.() ?? 0;
    Object.assign(context, { strokeStyle: this.paint(), lineWidth: this.width });
    for (let turn = start; turn < stop; turn++) {
      const edge = (turn * EDGE_STRIDE) % this.total;
      const curve = picture.curve(ends[2 * edge], ends[2 * edge + 1]);
      context.globalAlpha = this.alphas[this.inside?.[edge] ?? 0];
      if (this.weights) context.lineWidth = 0.6 + this.weights[edge] * (this.total < 200 ? 5 : 0.4);
      curve.stroke(context, curve.shareOf(rim), 1 - curve.shareOf(rim));
    }
    context.globalAlpha = 1;
    for (const disc of this.holes) {
      circle(context, ...camera.project(disc), disc[2] * camera.scale);
      paintShape(context, PAPER);
    }
  }

  #batch(context, start) {
    const stop = Math.min(this.total, start + EDGES_PER_BATCH);
    this.#lines(context, start, stop);
    this.canvas.ariaBusy = String(stop < this.total);
    if (stop < this.total) this.#request = requestAnimationFrame(() => this.#batch(context, stop));
  }
}
