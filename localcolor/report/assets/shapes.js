// @ts-nocheck
// The shapes that the pictures are made of, and how a message looks.

const TAU = 2 * Math.PI;

function circle(context, x, y, radius) {
  context.beginPath();
  context.arc(x, y, radius, 0, TAU);
}

function paintShape(context, fill, stroke, width) {
  if (fill) {
    context.fillStyle = fill;
    context.fill();
  }
  if (stroke) {
    context.strokeStyle = stroke;
    context.lineWidth = width;
    context.stroke();
  }
}

function star(context, x, y, radius) {
  context.beginPath();
  for (let corner = 0; corner < 10; corner++) {
    const [reach, angle] = [radius * (corner % 2 ? 0.56 : 1), (corner * TAU) / 10];
    context.lineTo(x + reach * Math.sin(angle), y - reach * Math.cos(angle));
  }
  context.closePath();
}

function line(context, x1, y1, x2, y2) {
  context.beginPath();
  context.moveTo(x1, y1);
  context.lineTo(x2, y2);
  context.stroke();
}

function write(
  context,
  text,
  x,
  y,
  { size, fill = INK, align = "center", weight = 400, halo = false },
) {
  context.font = `${weight} ${size}px ${FONT}`;
  context.textAlign = align;
  context.textBaseline = "middle";
  if (halo) {
    Object.assign(context, { strokeStyle: PAPER, lineWidth: size / 3, lineJoin: "round" });
    context.strokeText(text, x, y);
  }
  context.fillStyle = fill;
  context.fillText(text, x, y);
}

function drawHalo(context, x, y, radius) {
  circle(context, x, y, radius);
  paintShape(context, `${ACCENT}38`, ACCENT, 1);
}

function drawBand(context, from, to, width, paint) {
  Object.assign(context, { strokeStyle: paint, lineWidth: width });
  line(context, ...from, ...to);
}

/** Lines of text in a box. */
function drawCallout(context, lines, [x, y, wide, high], size) {
  context.beginPath();
  context.roundRect(x - wide, y - high, 2 * wide, 2 * high, size / 3);
  paintShape(context, PAPER, LOSS, size / 10);
  lines.forEach((text, at) => {
    const top = y + 1.25 * size * (at - (lines.length - 1) / 2);
    write(context, text, x, top, { size, weight: at ? 400 : 600 });
  });
}

function drawCross(context, x, y, reach, width) {
  Object.assign(context, { strokeStyle: LOSS, lineWidth: width });
  line(context, x - reach, y - reach, x + reach, y + reach);
  line(context, x - reach, y + reach, x + reach, y - reach);
}

/** Outlines that point along the x axis. The kinds of message in one round take them in turn. */
const GLYPHS = [
  [
    [1.3, 0],
    [-1, 0.9],
    [-0.45, 0],
    [-1, -0.9],
  ],
  [
    [0.75, 0.75],
    [-0.75, 0.75],
    [-0.75, -0.75],
    [0.75, -0.75],
  ],
  [
    [1.4, 0],
    [0, 0.7],
    [-1.4, 0],
    [0, -0.7],
  ],
  [
    [0.35, 1.2],
    [-0.35, 1.2],
    [-0.35, -1.2],
    [0.35, -1.2],
  ],
  [
    [1.1, 0],
    [0.4, 0.8],
    [-1, 0.8],
    [-1, -0.8],
    [0.4, -0.8],
  ],
];
const kindPaint = (kind) => [INK, "#c9611f", "#14917f", "#9258cc", "#9c7c00"][kind % 5];

/** (`dx`, `dy`) is the direction of travel, and its length is the glyph's size. */
function traceGlyph(context, kind, x, y, dx, dy) {
  context.beginPath();
  for (const [along, across] of GLYPHS[kind % GLYPHS.length]) {
    context.lineTo(x + along * dx - across * dy, y + along * dy + across * dx);
  }
  context.closePath();
}
