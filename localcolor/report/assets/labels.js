// The texts beside the vertices: their labels, and the values that they show.

/** With more vertices in view, hardly any text would have room. */
const MOST_LABELED = 1200;
/** Texts keep off the edges only in a graph with at most this many. */
const MOST_AVOIDED_EDGES = 1500;
const PILL_LINE = /\S.{0,15}(?=\s|$)|\S{16}/gu;

/**
 * The room that the vertices and edges leave.
 * @param {Picture} picture
 * @param {number[]} vertices those in view
 */
function spaceIn(picture, vertices) {
  const space = new Space(picture.camera.width, picture.camera.height);
  const { edges } = picture.scene;
  for (let end = 0; end < edges.length && edges.length <= 2 * MOST_AVOIDED_EDGES; end += 2) {
    space.cross(picture.curve(edges[end], edges[end + 1]));
  }
  for (const vertex of vertices) space.takeDisc(picture.spots[vertex], picture.radius());
  return space;
}

/**
 * A text's lines, and half the width and height of a pill around them.
 * @param {Context} context
 * @param {string} text
 * @param {number} size
 */
function pillFor(context, text, size) {
  context.font = `600 ${size}px ${FONT}`;
  const lines = text.match(PILL_LINE) ?? [text];
  const widest = Math.max(...lines.map((each) => context.measureText(each).width));
  /** @type {Point} */
  const halves = [
    Math.max(widest / 2 + 0.3 * size, 0.6 * size),
    (0.6 * lines.length + 0.03) * size,
  ];
  return { lines, halves, size };
}

/**
 * @param {Context} context
 * @param {Box} box
 * @param {{lines: string[], size: number}} pill
 * @param {Omit<Shown, "text">} style
 */
function drawPill(context, [x, y, wide, high], { lines, size }, { gold, pale, tint }) {
  const light = gold ? GOLD : tint;
  context.beginPath();
  context.roundRect(x - wide, y - high, 2 * wide, 2 * high, 0.63 * size);
  paintShape(context, light ?? (pale ? PAPER : TRACK), pale ? TRACK : SOFT, size / 14);
  const fill = light ? DARK_INK : pale ? MUTED : INK;
  lines.forEach((text, at) => {
    const middle = y + 1.2 * size * (at - (lines.length - 1) / 2) + size / 14;
    write(context, text, x, middle, { size, fill, weight: 600 });
  });
}

/**
 * Ties a pill to its vertex, as it may lie just as close to another.
 * @param {Context} context
 * @param {Point} center
 * @param {number} radius
 * @param {Box} box
 */
function drawStem(context, center, radius, [x, y, wide, high]) {
  const inner = Math.max(0, wide - high);
  const stem = new Curve(center, [clamp(center[0], x - inner, x + inner), y]);
  Object.assign(context, { strokeStyle: SOFT, lineWidth: clamp(radius / 5, 1.5, 4) });
  stem.stroke(context, radius / stem.length);
}

/**
 * A value is drawn whole, in smaller type if need be, or else as "…". Returns how many are so.
 * @param {Picture} picture
 * @param {Context} context
 * @param {Space} space
 * @param {number[]} vertices
 * @param {(vertex: number) => number} angleOf where a vertex's value should lie
 */
function drawValues(picture, context, space, vertices, angleOf) {
  const radius = picture.radius();
  const largest = clamp(0.7 * radius, 9.5, 1.05 * rem());
  let withheld = 0;
  for (const vertex of vertices) {
    const { shown, faint, leader } = picture.looks[vertex];
    if (!shown || shown.inside) continue;
    const text = shown.meaning === LEAST_ID ? `★${shown.text}` : shown.text;
    /** @param {string} words @param {number} size */
    const drawn = (words, size) => {
      const pill = pillFor(context, words, size);
      const reach = radius * (leader ? 1.25 : 1) + 3;
      const box = space.takeBeside(picture.spots[vertex], reach, angleOf(vertex), pill.halves);
      if (!box) return false;
      drawStem(context, picture.spots[vertex], radius, box);
      drawPill(context, box, pill, shown);
      return true;
    };
    context.globalAlpha = faint ? 0.35 : 1;
    if (
      (text.length <= 6 && drawn(text, largest)) ||
      drawn(text, Math.max(9, 0.78 * largest)) ||
      drawn(text, 8)
    )
      continue;
    drawn("…", 8);
    withheld++;
  }
  context.globalAlpha = 1;
  return withheld;
}

/**
 * A label that has no room is left out, and a long one may be shortened.
 * @param {Picture} picture
 * @param {Context} context
 * @param {Space} space
 * @param {number[]} vertices the first have the best chance
 */
function drawNames(picture, context, space, vertices) {
  const { small, labels } = picture.scene;
  const size = (small ? 0.95 : 0.75) * rem();
  const { spots } = picture;
  for (const vertex of vertices) {
    /** Whether a box would be read as this vertex's label, and no other's. @param {Box} box */
    const isOwn = (box) => {
      const own = distance(box, spots[vertex]);
      return (
        small || vertices.every((other) => other === vertex || distance(box, spots[other]) > own)
      );
    };
    context.font = `400 ${size}px ${FONT}`;
    context.globalAlpha = picture.looks[vertex].faint ? 0.35 : 1;
    for (const text of new Set([
      fitted(context, labels[vertex], 18 * size),
      shortened(labels[vertex]),
    ])) {
      /** @type {Point} */
      const halves = [context.measureText(text).width / 2 + 2, 0.55 * size];
      const box = space.takeBeside(spots[vertex], picture.radius() + 2, TAU / 4, halves, isOwn);
      if (!box) continue;
      write(context, text, box[0], box[1], { size, fill: small ? INK : SOFT, halo: true });
      break;
    }
  }
  context.globalAlpha = 1;
}
