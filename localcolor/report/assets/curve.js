// The way from one vertex to another on the screen: a straight line, or a quadratic Bézier curve
// around the vertices in between. A `share` of the way runs from 0 to 1.

class Curve {
  /**
   * @param {Point} from
   * @param {Point} to
   * @param {Point} [control]
   */
  constructor(from, to, control) {
    this.from = from;
    this.to = to;
    this.straight = !control;
    /** @type {Point} */
    this.control = control ?? [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
    this.length = Math.hypot(to[0] - from[0], to[1] - from[1]) || 1;
  }

  /**
   * De Casteljau's construction, with a share for each of its two steps. Equal shares give a point
   * of the curve, and unequal ones the control point of the piece between them.
   * @param {number} first
   * @param {number} second
   * @returns {Point}
   */
  #blend(first, second) {
    const [a, c] = [(1 - first) * (1 - second), first * second];
    const { from, control, to } = this;
    const b = 1 - a - c;
    return [a * from[0] + b * control[0] + c * to[0], a * from[1] + b * control[1] + c * to[1]];
  }

  /** @param {number} share */
  at(share) {
    return this.#blend(share, share);
  }

  /**
   * A vector of length 1.
   * @param {number} share
   * @returns {Point}
   */
  direction(share) {
    const [back, ahead] = [this.#blend(share, 0), this.#blend(share, 1)];
    const length = distance(back, ahead) || 1;
    return [(ahead[0] - back[0]) / length, (ahead[1] - back[1]) / length];
  }

  /**
   * The share that covers so many pixels from either end, but at most half the way.
   * @param {number} pixels
   */
  shareOf(pixels) {
    return Math.min(0.5, pixels / (2 * distance(this.from, this.control) || 1));
  }

  /** @param {Context} context */
  stroke(context, start = 0, stop = 1) {
    context.beginPath();
    context.moveTo(...this.at(start));
    if (this.straight) context.lineTo(...this.at(stop));
    else context.quadraticCurveTo(...this.#blend(start, stop), ...this.at(stop));
    context.stroke();
  }

  /**
   * @param {Context} context
   * @param {number} share where the tip is
   * @param {number} size
   * @param {string} paint
   */
  drawArrowhead(context, share, size, paint) {
    const [[x, y], [dx, dy]] = [this.at(share), this.direction(share)];
    context.beginPath();
    context.moveTo(x, y);
    for (const side of [-0.5, 0.5]) {
      context.lineTo(x - size * (dx + side * dy), y - size * (dy - side * dx));
    }
    context.closePath();
    paintShape(context, paint);
  }

  /** @param {Point} point */
  distanceFrom(point) {
    const pieces = this.straight ? 1 : 8;
    const gaps = Array.from({ length: pieces }, (_, piece) =>
      gapTo(this.at(piece / pieces), this.at((piece + 1) / pieces), point),
    );
    return Math.min(...gaps);
  }
}
