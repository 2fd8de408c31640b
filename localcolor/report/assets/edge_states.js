// What edges carry: colors, marks, directions, attributes and port numbers.

/** In a graph with more edges, or over three per vertex, only those at the picked vertex get texts. */
const MOST_WRITTEN_EDGES = 160;

/**
 * Each end paints its own half of an edge, so that ends which disagree are seen to. A color that is
 * only tried is dashed, over the whole edge.
 * @param {Picture} picture
 * @param {Context} context
 */
function drawEdgeColors(picture, context) {
  const { looks, pick } = picture;
  const width = clamp(picture.radius() / 2.6, 1.5, 0.55 * rem());
  looks.forEach(({ edges }, vertex) => {
    for (const [other, { paint, provisional, tried }] of edges ?? []) {
      const color = paint ?? tried;
      if (!color) continue;
      const whole = !paint || (provisional && !looks[other].edges?.get(vertex)?.paint);
      const share = !paint ? 0.55 : paint.state ? 1.5 : provisional ? 0.75 : 1;
      context.globalAlpha = [null, vertex, other].includes(pick.node) ? 1 : 0.3;
      Object.assign(context, { strokeStyle: color.fill, lineWidth: share * width });
      context.setLineDash(paint ? [] : [1.2 * width, 0.8 * width]);
      picture.curve(vertex, other).stroke(context, 0, whole ? 1 : 0.505);
    }
  });
  context.setLineDash([]);
  context.globalAlpha = 1;
}

/**
 * A mark is an arrow, from the vertex that made it to its neighbor.
 * @param {Picture} picture
 * @param {Context} context
 */
function drawMarks(picture, context) {
  const radius = picture.radius();
  const width = radius < 5 ? 1 / devicePixelRatio : Math.max(2, radius / 4); // Hairlines are faster.
  picture.looks.forEach(({ marks }, vertex) => {
    for (const [other, label] of marks ?? []) {
      const [curve, paint] = [
        picture.curve(vertex, other),
        picture.run.markPaints.get(label) ?? INK,
      ];
      const head = radius < 5 ? 0 : 3 * width;
      Object.assign(context, { strokeStyle: paint, lineWidth: width });
      curve.stroke(context, 0, 1 - curve.shareOf(radius + 0.9 * head));
      if (head) curve.drawArrowhead(context, 1 - curve.shareOf(radius), head, paint);
    }
  });
}

/**
 * @param {Picture} picture
 * @param {Context} context
 * @param {Space} space
 * @param {number[]} vertices those in view
 */
function drawDirections(picture, context, space, vertices) {
  const radius = picture.radius();
  const size = clamp(0.6 * radius, 5, rem());
  for (const vertex of radius < 4 ? [] : vertices) {
    for (const other of picture.scene.successors[vertex] ?? []) {
      const curve = picture.curve(vertex, other);
      curve.drawArrowhead(context, 1 - curve.shareOf(radius), size, SOFT);
      space.takeDisc(curve.at(1 - curve.shareOf(radius + size / 2)), size / 2);
    }
  }
}

/**
 * The attribute to write on an edge: its weight, or else its only one.
 * @param {Record<string, string>} attributes
 */
function mainAttribute(attributes) {
  const names = Object.keys(attributes);
  return names.includes("weight") ? "weight" : names.length === 1 ? names[0] : null;
}

/**
 * Port numbers at the ends of the edges. Colors, shown values and weights near their middles.
 * Returns the names of the attributes that it wrote.
 * @param {Picture} picture
 * @param {Context} context
 * @param {Space} space
 */
function drawEdgeTexts(picture, context, space) {
  const { scene, pick, looks } = picture;
  const radius = picture.radius();
  const size = clamp(0.6 * radius, 9.5, 0.9 * rem());
  const all = scene.edges.length / 2 <= Math.min(MOST_WRITTEN_EDGES, 3 * looks.length);
  /** @param {number} one @param {number} other */
  const wanted = (one, other) => all || one === pick.node || other === pick.node;
  /**
   * A box on the edge from `one`, at one of some distances in pixels, or else near its middle.
   * @param {number} one @param {number} other @param {Point} halves @param {number[]} [distances]
   */
  const boxOn = (one, other, halves, distances) => {
    const curve = picture.curve(one, other);
    const shares = distances?.map((pixels) => curve.shareOf(pixels)) ?? [0.5, 0.4, 0.6, 0.3, 0.7];
    /** @type {Box[]} */
    const boxes = shares.map((share) => [...curve.at(share), ...halves]);
    const free = boxes.find((box) => space.cost(box) < Infinity);
    if (free) space.take(free);
    return free;
  };
  /** @param {string} text @returns {Point} */
  const halvesOf = (text) => [pillFor(context, text, size).halves[0] - 0.2 * size, 0.45 * size];

  scene.ports.forEach((neighbors, vertex) =>
    neighbors.forEach((other, at) => {
      if (!wanted(vertex, other)) return;
      const distances = [0.75, 1.3, 1.9, 2.6, 3.3].map((steps) => radius + steps * size);
      const box = boxOn(vertex, other, halvesOf(String(at + 1)), distances);
      const style = { size, fill: ACCENT, weight: 600, halo: true };
      if (box) write(context, String(at + 1), box[0], box[1], style);
    }),
  );
  looks.forEach(({ edges }, vertex) => {
    for (const [other, { paint, tried, lost, shown }] of edges ?? []) {
      if (!wanted(vertex, other)) continue;
      const [color, theirs] = [paint ?? tried, looks[other].edges?.get(vertex)];
      const repeated = other < vertex && color === (theirs?.paint ?? theirs?.tried);
      const half = 0.68 * size;
      const square = color?.tag && !repeated && boxOn(vertex, other, tagHalves(color, half));
      if (square && lost && !paint) drawCross(context, square[0], square[1], 1.5 * half, size / 4);
      if (square) drawSquare(context, square[0], square[1], half, color);
      if (!shown || (other < vertex && theirs?.shown?.text === shown.text)) continue;
      const pill = pillFor(context, shown.text, size);
      const box = boxOn(vertex, other, pill.halves);
      if (box) drawPill(context, box, pill, shown);
    }
  });
  const written = new Set();
  for (const [one, other, attributes] of scene.edge_data) {
    const name = wanted(one, other) ? mainAttribute(attributes) : null;
    if (name === null) continue;
    const text = shortened(attributes[name]);
    const box = boxOn(one, other, halvesOf(text));
    if (!box) continue;
    write(context, text, box[0], box[1], { size, fill: INK, halo: true });
    written.add(name);
  }
  return [...written];
}

/**
 * The same in sentences, for a picked edge.
 * @param {Picture} picture
 * @param {number} one
 * @param {number} other
 */
function edgeStateTexts({ scene, looks }, one, other) {
  const texts = [];
  for (const [from, to] of [
    [one, other],
    [other, one],
  ]) {
    const [name, theirs] = [scene.labels[from], scene.labels[to]];
    const { paint, provisional, tried, lost, shown } = looks[from].edges?.get(to) ?? {};
    const port = (scene.ports[from]?.indexOf(to) ?? -1) + 1;
    const mark = looks[from].marks?.get(to);
    if (paint?.state) texts.push(`${name} is ${paint.name} with ${theirs}.`);
    else if (paint) texts.push(`${name} gives it ${paint.name}${provisional ? " for now" : ""}.`);
    else if (tried) texts.push(`It ${lost ? "loses" : "tries"} color ${tried.name}.`);
    if (shown) texts.push(`It shows ${`${shown.meaning} ${shown.text}`.trim()}.`);
    if (mark !== undefined) texts.push(`${name} marks it “${mark}”.`);
    if (scene.successors[from]?.includes(to)) texts.push(`It leads from ${name} to ${theirs}.`);
    if (port) texts.push(`At ${name}, it is port ${port}.`);
    const attributes = scene.edge_data.find(([u, v]) => u === from && v === to)?.[2] ?? {};
    for (const [key, value] of Object.entries(attributes)) texts.push(`Its ${key} is ${value}.`);
  }
  return [...new Set(texts)];
}
