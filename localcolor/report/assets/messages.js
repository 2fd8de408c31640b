// @ts-nocheck
// The messages of one round: the edges that they use, and a glyph that travels along each.

/** Below this size in pixels no shape can be made out, and a dot is drawn much faster. */
const SMALLEST_GLYPH = 2.4;
/** More trails than this would only darken the edges that are drawn already. */
const MOST_TRAILS = 1500;
/** More messages than this would hide a small graph, so they rest at their recipients' doors. */
const MOST_MIDWAY = 60;

/** A number from 0 to 1 that looks random, and is the same each time. */
const scatter = (seed) => (seed * 0.61803398875) % 1;

class MessageLayer {
  moving = [];
  hidden = false;

  constructor(run) {
    this.run = run;
  }

  /** With a picked node or edge, only its own messages are drawn in full strength. */
  prepare(frame, camera, picture, { node, other }) {
    const joins = (one, two) => one === node && (other === null || two === other);
    const isOwn = ({ src, dst }) => joins(src, dst) || joins(dst, src);
    const all = this.hidden ? [] : messagesIn(this.run, frame);
    const messages = all.filter((message) => !message.hidden || isOwn(message));
    const { small } = this.run.scene;
    this.crowded = small && all.filter(({ hidden }) => !hidden).length > MOST_MIDWAY;
    const door = this.crowded && 2.15 * picture.radius();
    const middle = picture.writesOnEdges ? 0.68 : 0.5;
    // Messages keep to the right, so that two can pass each other.
    this.lane = small && !door ? 0.45 * rem() : 0;
    this.moving = messages.map((message) => {
      const { src, dst, number, glyph, color, fault, hidden } = message;
      const [curve, paint] = [picture.curve(src, dst, number), this.run.paints[color]?.fill];
      const midway = small ? middle + 0.09 * (glyph % 3) : 0.45 + 0.25 * scatter(number + 1);
      const atDoor = door && Math.max(0.57, 1 - (door * (1 + 0.3 * glyph)) / curve.length);
      const arrives = !fault || fault.event === "arrival";
      const rest = hidden ? 0.3 : (arrives && atDoor) || midway;
      const [fill, own] = [paint ?? kindPaint(glyph), isOwn(message)];
      const faint = node !== null && !own;
      return { message, glyph, fault, arrives, curve, paint, fill, rest, own, faint };
    });
    this.moving.sort(
      (a, b) => b.faint - a.faint || !b.fault - !a.fault || (a.fill > b.fill) - (a.fill < b.fill),
    );
    const crowding = clamp((250 / (messages.length || 1)) ** 0.3, 0.5, 1.15);
    this.size = clamp(camera.scale * 0.27, 3.6, 0.55 * rem()) * (this.crowded ? 0.43 : crowding);
  }

  drawTrails(context) {
    if (this.crowded) return;
    const alpha = clamp(90 / this.moving.length, 0.06, 0.6);
    const width = rem() / (this.run.scene.small ? 6 : 10);
    context.lineWidth = this.moving.length < 300 ? width : 1 / devicePixelRatio;
    const trails =
      this.moving.length > MOST_TRAILS ? this.moving.filter(({ own }) => own) : this.moving;
    for (const { curve, fill, faint, arrives, rest } of trails) {
      context.globalAlpha = faint ? alpha / 5 : alpha;
      context.strokeStyle = fill;
      curve.stroke(context, 0, arrives ? 1 : rest);
    }
    context.globalAlpha = 1;
  }

  draw(context, progress) {
    const { size } = this;
    const outlined = this.moving.length < 600;
    const late = (progress - REST) / (1 - REST);
    let before = {};
    for (const each of this.moving) {
      const { glyph, curve, rest, fill, paint, faint, fault, arrives, message } = each;
      const share = late < 0 ? (rest * progress) / REST : rest + (arrives ? (1 - rest) * late : 0);
      const [at, [dx, dy]] = [curve.at(share), curve.direction(share)];
      const [x, y] = [at[0] - this.lane * dy, at[1] + this.lane * dx];
      if (faint !== before.faint) context.globalAlpha = faint ? 0.15 : 1;
      if (fill !== before.fill) context.fillStyle = fill;
      before = Object.assign(each, { x, y });
      if (fault) {
        const own = Math.max(0.8 * size, this.crowded ? 0.36 * rem() : 3);
        drawFault(context, fault.event, x, y, message.hidden ? 0.65 * own : own);
        before = {};
      } else if (size < SMALLEST_GLYPH) {
        context.fillRect(Math.round(x) - 1, Math.round(y) - 1, 3, 3);
      } else {
        traceGlyph(context, glyph, x, y, dx * size, dy * size);
        context.fill();
        if (paint && outlined) paintShape(context, null, INK, 0.7);
      }
    }
  }

  /** The message that was last drawn at a pixel. */
  at([x, y]) {
    const gap = (each) => Math.hypot(each.x - x, each.y - y);
    return nearest(this.moving, gap, this.size * 1.3 + 2)?.message;
  }
}
