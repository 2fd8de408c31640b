// @ts-nocheck
// From the layout's units to pixels, with zoom and pan. A tall window gets the drawing turned.

class Camera {
  zoom = 1;
  #pan = [0, 0];

  /** `discs` are [x, y, radius] and must all be in view. A map must stay `upright`. */
  constructor(discs, upright) {
    this.upright = upright;
    const reach = (axis, side) =>
      discs.reduce((most, disc) => Math.max(most, side * disc[axis] + disc[2]), -Infinity);
    const spans = [0, 1].map((axis) =>
      discs.length ? [-reach(axis, -1), reach(axis, 1)] : [0, 1],
    );
    this.middle = spans.map(([low, high]) => (low + high) / 2);
    this.size = spans.map(([low, high]) => high - low);
  }

  resize(width, height) {
    const room = [width - 1.6 * rem(), height - 2.8 * rem()];
    const scaleFor = ([wide, high]) => Math.max(0.01, Math.min(room[0] / wide, room[1] / high));
    const [level, turned] = [scaleFor(this.size), scaleFor([...this.size].reverse())];
    this.turned = !this.upright && turned > 1.15 * level;
    this.fitScale = this.turned ? turned : level;
    this.center = [width / 2, height / 2 - 0.4 * rem()];
    Object.assign(this, { width, height });
  }

  get scale() {
    return this.fitScale * this.zoom;
  }

  project([x, y]) {
    const offset = [x - this.middle[0], y - this.middle[1]];
    if (this.turned) offset.reverse();
    return offset.map((length, axis) => this.center[axis] + this.#pan[axis] + length * this.scale);
  }

  sees([x, y], margin) {
    return x > -margin && y > -margin && x < this.width + margin && y < this.height + margin;
  }

  /** Zoom so that the pixel `anchor` stays where it is. */
  zoomBy(factor, anchor = this.center) {
    const zoom = clamp(this.zoom * factor, 1, Math.max(4, 400 / this.fitScale));
    this.#pan = this.#pan.map((pan, axis) => {
      const offset = anchor[axis] - this.center[axis];
      return zoom === 1 ? 0 : offset - ((offset - pan) * zoom) / this.zoom;
    });
    this.zoom = zoom;
  }

  panBy(dx, dy) {
    const limit = (Math.max(...this.size) * this.scale) / 2;
    this.#pan = [this.#pan[0] + dx, this.#pan[1] + dy].map((pan) => clamp(pan, -limit, limit));
  }
}
