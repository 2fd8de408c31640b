// @ts-nocheck
// What is drawn around a `VertexPicture`'s vertices: the groups, and who won a conflict.

const MOST_CALLOUTS = 3;

/** Whether a box, given by its middle and half its sides, comes within `gap` of a vertex. */
function covers(picture, [x, y, wide, high], gap) {
  return picture.spots.some(
    (spot) => Math.abs(spot[0] - x) < wide + gap && Math.abs(spot[1] - y) < high + gap,
  );
}

/** Who won each conflict, and why, in the nearest free place to its edge. */
function drawCallouts(picture, context, radius) {
  const told = picture.conflicts.filter(([, , , cause]) => cause === "smaller_leader");
  const [size, taken] = [clamp(0.8 * radius, 9, rem()), []];
  for (const conflict of told.length > MOST_CALLOUTS ? [] : told) {
    const lines = conflictInBrief(picture.run, conflict);
    context.font = `600 ${size}px ${FONT}`;
    const wide = Math.max(...lines.map((text) => context.measureText(text).width)) / 2 + size / 2;
    const middle = picture.curve(conflict[0], conflict[1]).at(0.5);
    const box = freeBox(picture, middle, wide, 1.5 * size, radius, taken);
    if (!box) continue;
    taken.push(box);
    drawBand(context, middle, box.slice(0, 2), size / 10, LOSS);
    drawCallout(context, lines, box, size);
  }
}

function freeBox(picture, middle, wide, high, radius, taken) {
  const boxes = [];
  const lowest =
    Math.min(picture.camera.height, Math.max(...picture.spots.map(([, y]) => y))) - high;
  for (let top = high + 2; top < lowest; top += high / 3) {
    for (let left = wide + 2; left < picture.camera.width - wide; left += high) {
      boxes.push([left, top, wide, high]);
    }
  }
  const apart = (box) => (other) =>
    Math.abs(box[0] - other[0]) > wide + other[2] || Math.abs(box[1] - other[1]) > 2 * high;
  boxes.sort((one, other) => distance(one, middle) - distance(other, middle));
  const clear = (gap) => boxes.find((box) => !covers(picture, box, gap) && taken.every(apart(box)));
  return clear(1.9 * radius) ?? clear(1.1 * radius) ?? clear(0);
}

function restCorners(picture) {
  const [left, top, width, height] = picture.scene.rest;
  return [
    picture.camera.project([left, top]),
    picture.camera.project([left + width, top + height]),
  ];
}

function drawOutlines(picture, context) {
  const { camera, scene } = picture;
  scene.cliques.forEach(({ disc, members }, clique) => {
    const picked = clique === picture.pick.clique;
    // Where the graph has positions there are no discs, and each picked member has a halo.
    for (const member of picked && !disc ? members : []) {
      circle(context, ...picture.spots[member], 1.7 * picture.radius());
      paintShape(context, `${GOLD}50`);
    }
    if (!disc) return;
    circle(context, ...camera.project(disc), disc[2] * camera.scale);
    paintShape(context, ACCENT + (picked ? "12" : "06"), "#7f97d4", picked ? 2.6 : 1.2);
  });
  if (!scene.rest) return;
  const [from, to] = restCorners(picture);
  context.beginPath();
  context.roundRect(from[0], from[1], to[0] - from[0], to[1] - from[1], rem());
  context.setLineDash([5, 4]);
  paintShape(context, null, MUTED, 1.2);
  context.setLineDash([]);
}

function drawCaptions(picture, context, space) {
  const { camera, scene } = picture;
  const style = { size: clamp(camera.scale, 0.7 * rem(), rem()), halo: true, weight: 600 };
  const caption = (texts, x, y, width) => {
    context.font = `600 ${style.size}px ${FONT}`;
    const text = texts.find((each) => context.measureText(each).width <= width);
    const words = text ?? fitted(context, texts.at(-1), width);
    space.take([x, y + 0.85 * style.size, context.measureText(words).width / 2, style.size / 2]);
    write(context, words, x, y + 0.85 * style.size, style);
  };
  scene.cliques.forEach(({ members, disc }, clique) => {
    if (!disc) return;
    const [[x, y], radius] = [camera.project(disc), disc[2] * camera.scale];
    const [name, leader] = [
      letters(clique),
      scene.labels[members.find((member) => picture.looks[member].leader)],
    ];
    const facts = `leader ${leader} · ${many(members.length, "member")}`;
    const texts = [`${name}: ${facts}`, `${name} ★ ${leader}`, name];
    caption(texts, x, y + radius, 2 * radius);
  });
  if (!scene.rest) return;
  const [from, to] = restCorners(picture);
  const others = picture.points.length - picture.run.home.size;
  const sparse = Object.keys(scene.verdicts).length - scene.dense.length;
  const texts =
    others === sparse
      ? [many(sparse, "sparse vertex", "sparse vertices"), "sparse"]
      : [`${count(sparse)} sparse, ${many(others - sparse, "other")}`, "others"];
  caption(texts, (from[0] + to[0]) / 2, to[1], to[0] - from[0] + 2 * rem());
}
