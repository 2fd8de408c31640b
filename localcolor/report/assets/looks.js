// @ts-nocheck
// How a vertex looks. Each state has a shape of its own, so that none rests on color.

/** Below this radius in pixels no outline can be made out, and a dot is drawn much faster. */
const SMALLEST_DISC = 2;

/**
 * `look` has `paint` once colored, `tried` while trying, and the flags that are named here.
 * With a `name`, that is written inside, and `drawColorTag` puts its color beside it.
 */
function drawVertex(context, x, y, radius, look) {
  const { paint, tried, provisional, fresh, dense, leader, culprit, stop, faint } = look;
  const thin = clamp(radius / 10, 0.5, 2.4);
  if (radius < SMALLEST_DISC && !(leader || culprit || stop))
    return drawDot(context, x, y, radius, look);
  if (faint) {
    circle(context, x, y, radius);
    paintShape(context, PAPER);
    context.globalAlpha = 0.35;
  }
  if (culprit) {
    circle(context, x, y, Math.max(radius * 1.6, 9));
    paintShape(context, `${LOSS}40`, LOSS, thin);
  }
  if (leader) {
    star(context, x, y, Math.max(radius * (look.name ? 1.75 : 2.1), 7));
    paintShape(context, GOLD, "#7a5800", thin);
  }
  circle(context, x, y, radius);
  const settled = radius > 4 && `${INK}66`;
  const outline = fresh || (dense && !paint) ? INK : paint ? settled : MUTED;
  if (provisional) context.setLineDash([radius / 2.2, radius / 3]);
  const width = thin * (fresh || provisional ? 2.2 : dense && !paint ? 1.8 : 1);
  const blank = stop ? TRACK : (lightFill(look) ?? PAPER);
  paintShape(context, paint?.fill ?? blank, provisional ? INK : outline, width);
  if (provisional) context.setLineDash([]);
  (look.name ? drawNamed : drawUnnamed)(context, x, y, radius, look, thin);
  if (stop) drawStop(context, x, y, radius, stop, thin);
  if (faint) context.globalAlpha = 1;
}

/** A vertex without a label inside takes on the paint of the value that it shows. */
const lightFill = ({ name, shown }) => (name ? undefined : shown?.gold ? GOLD : shown?.tint);

function drawDot(context, x, y, radius, look) {
  const half = Math.max(radius, 1) * (look.paint ? 1 : 0.7);
  context.globalAlpha = look.faint ? 0.35 : 1;
  context.fillStyle = (look.paint ?? look.tried)?.fill ?? lightFill(look) ?? SOFT;
  context.fillRect(x - half, y - half, 2 * half, 2 * half);
  context.globalAlpha = 1;
}

const fitIn = (radius, text) => radius * Math.min(1.25, 2.9 / (text.length + 0.5));

function writeIn(context, text, x, y, radius, fill) {
  const size = fitIn(radius, text);
  if (text && size >= 6) write(context, text, x, y + size / 14, { size, fill, weight: 600 });
}

function drawUnnamed(context, x, y, radius, { paint, tried, lost, shown }, thin) {
  if (paint) writeIn(context, paint.tag, x, y, radius, paint.ink);
  else if (tried) {
    circle(context, x, y, radius * 0.55);
    paintShape(context, tried.fill);
  }
  if (lost && !paint) drawCross(context, x, y, radius * 0.85, thin * 2);
  if (shown?.inside)
    writeIn(context, shown.text, x, y, radius, lightFill({ shown }) ? DARK_INK : INK);
}

function drawNamed(context, x, y, radius, { name, paint, tried }) {
  if (tried && !paint) {
    circle(context, x, y, radius * 0.84);
    paintShape(context, null, tried.fill, radius * 0.2);
  }
  writeIn(context, name, x, y, radius * 0.88, paint?.ink ?? INK);
}

/** The square at the rim of a vertex that has its label inside. A wide one must look for room. */
function drawColorTag(context, x, y, radius, { paint, tried, lost }, outward, space) {
  const color = (paint ?? tried)?.tag ? (paint ?? tried) : null;
  const [wide, half] = tagHalves(color ?? { tag: "" }, Math.max(radius * 0.52, 6.5));
  const [across, down] = [Math.cos(outward), Math.sin(outward)];
  const reach = 0.86 * radius + half * (Math.abs(across) + Math.abs(down));
  const shift = (wide - half) * clamp(2 * across, -1, 1);
  const found = wide > half && space.takeBeside([x, y], radius + 1, outward, [wide, half]);
  const [left, top] = found || (color ? [x + reach * across + shift, y + reach * down] : [x, y]);
  if (lost && !paint) drawCross(context, left, top, half * 1.6, clamp(radius / 4, 1.2, 5.8));
  if (!color) return;
  drawSquare(context, left, top, half, color);
  space.take([left, top, wide, half]);
}

/**
 * Half the width and height of a square, which grows wider for a long tag.
 * @returns {Point}
 */
const tagHalves = ({ tag }, half) => [half * Math.max(1, 0.42 * tag.length + 0.1), half];

/** A color is a square wherever it is not on a vertex's disc. */
function drawSquare(context, x, y, half, paint) {
  const [wide] = tagHalves(paint, half);
  context.beginPath();
  context.roundRect(x - wide, y - half, 2 * wide, 2 * half, half / 4);
  paintShape(context, paint.fill, PAPER, half / 8);
  const size = half * (paint.tag.length > 1 ? 1.25 : 1.4);
  write(context, paint.tag, x, y + size / 14, { size, fill: paint.ink, weight: 600 });
}

/** A bar through a vertex that has crashed, or a warning sign on one that has failed. */
function drawStop(context, x, y, radius, stop, thin) {
  const reach = Math.max(radius, 4);
  Object.assign(context, { strokeStyle: INK, lineWidth: 1 + thin });
  if (stop === "crash") return line(context, x - reach, y + reach, x + reach, y - reach);
  const [left, top, size] = [x - 0.6 * reach, y - 0.5 * reach, Math.max(0.62 * reach, 6)];
  context.beginPath();
  for (const side of [0, -1, 1])
    context.lineTo(left + side * size, top + (side ? 0.7 : -1.1) * size);
  context.closePath();
  paintShape(context, LOSS, PAPER, thin / 2);
  write(context, "!", left, top + 0.1 * size, { size: 1.3 * size, fill: PAPER, weight: 700 });
}
