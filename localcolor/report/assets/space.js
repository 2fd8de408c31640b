// Finds room for text in the picture, on a coarse grid that knows where vertices, edges and
// earlier texts lie. A text never covers a vertex or another text, and covers as few edges as it can.

/** In pixels. */
const SPACE_CELL = 3;
const [CROSSED, TAKEN] = [1, 2];
/** Sixteenths of a turn, from the wanted direction outwards. */
const SPACE_TURNS = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6, 7, -7, 8];

class Space {
  /**
   * @param {number} width
   * @param {number} height
   */
  constructor(width, height) {
    this.columns = Math.floor(width / SPACE_CELL);
    this.rows = Math.floor(height / SPACE_CELL);
    this.cells = new Uint8Array(this.columns * this.rows);
  }

  copy() {
    const copy = new Space(this.columns * SPACE_CELL, this.rows * SPACE_CELL);
    copy.cells.set(this.cells);
    return copy;
  }

  /**
   * The first and last column, and the first and last row, whose middles lie in a box.
   * @param {Box} box
   */
  #span([x, y, wide, high]) {
    const [left, right, top, bottom] = [x - wide, x + wide, y - high, y + high].map((side) =>
      Math.round(side / SPACE_CELL),
    );
    return [left, right - 1, top, bottom - 1];
  }

  /**
   * @param {Box} box
   * @param {(x: number, y: number) => boolean} [inside] narrows the box to a shape
   */
  take(box, inside) {
    const [left, right, top, bottom] = this.#span(box);
    for (let row = Math.max(0, top); row <= Math.min(bottom, this.rows - 1); row++) {
      for (let column = Math.max(0, left); column <= Math.min(right, this.columns - 1); column++) {
        if (inside?.((column + 0.5) * SPACE_CELL, (row + 0.5) * SPACE_CELL) === false) continue;
        this.cells[row * this.columns + column] = TAKEN;
      }
    }
  }

  /**
   * @param {Point} center
   * @param {number} radius
   */
  takeDisc([x, y], radius) {
    this.take([x, y, radius, radius], (across, down) => Math.hypot(across - x, down - y) < radius);
  }

  /** @param {Curve} edge */
  cross(edge) {
    const steps = Math.min(1000, Math.ceil(edge.length / SPACE_CELL));
    for (let step = 0; step < steps; step++) {
      const [column, row] = edge.at(step / steps).map((value) => Math.floor(value / SPACE_CELL));
      if (column < 0 || column >= this.columns || row < 0 || row >= this.rows) continue;
      this.cells[row * this.columns + column] ||= CROSSED;
    }
  }

  /**
   * How much of the edges a box would hide. It is infinite where the box cannot go.
   * @param {Box} box
   */
  cost(box) {
    const [left, right, top, bottom] = this.#span(box);
    if (left < 0 || top < 0 || right >= this.columns || bottom >= this.rows) return Infinity;
    let crossed = 0;
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const cell = this.cells[row * this.columns + column];
        if (cell === TAKEN) return Infinity;
        crossed += cell;
      }
    }
    return crossed;
  }

  /**
   * Takes the first of the boxes that hide the least, and returns it. Null if none has room.
   * @param {Box[]} boxes
   * @param {(box: Box) => boolean} [suits] a further test, which may be slow
   * @returns {Box | null}
   */
  takeBest(boxes, suits) {
    /** @type {Box | null} */
    let best = null;
    let least = Infinity;
    for (const box of boxes) {
      const cost = this.cost(box);
      if (cost < least && suits?.(box) !== false) [best, least] = [box, cost];
      if (!least) break;
    }
    if (best) this.take(best);
    return best;
  }

  /**
   * Takes a box that touches the disc around `center`, in the direction `angle` if it can.
   * @param {Point} center
   * @param {number} radius
   * @param {number} angle
   * @param {Point} halves half the box's width and height
   * @param {(box: Box) => boolean} [suits]
   */
  takeBeside([x, y], radius, angle, [wide, high], suits) {
    /** @type {Box[]} */
    const boxes = SPACE_TURNS.map((turn) => {
      const own = angle + (turn * TAU) / 16;
      const [across, down] = [Math.cos(own), Math.sin(own)];
      const left = x + radius * across + wide * clamp(3 * across, -1, 1);
      return [left, y + radius * down + high * clamp(3 * down, -1, 1), wide, high];
    });
    return this.takeBest(boxes, suits);
  }
}
