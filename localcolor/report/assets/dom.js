// @ts-nocheck
// Elements and canvases. Text from the log only ever becomes text nodes.

const byId = (id) => document.getElementById(id);
const count = (number) =>
  number < 1e15
    ? number.toLocaleString("en-US")
    : String(BigInt(number)).replace(/(.)(..)(.*)/, (_, a, b, c) => `${a}.${b}e${c.length + 2}`);
const many = (number, one, several = `${one}s`) =>
  `${count(number)} ${Number(number) === 1 ? one : several}`;
const shortened = (text) => ([...text].length > 12 ? `${[...text].slice(0, 11).join("")}…` : text);
const ordinal = (number) =>
  number +
  ((number % 100 < 11 || number % 100 > 13 ? " st nd rd".split(" ")[number % 10] : "") || "th");
/** A, B, …, Z, AA, AB, …: names that cannot be taken for a label or a color. */
const letters = (number) =>
  (number < 26 ? "" : letters(Math.floor(number / 26) - 1)) +
  String.fromCharCode(65 + (number % 26));
const distance = (one, other) => Math.hypot(one[0] - other[0], one[1] - other[1]);
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
const rem = () => parseFloat(getComputedStyle(document.documentElement).fontSize);
const FONT = getComputedStyle(document.documentElement).fontFamily;

/** An element with the given properties. Strings among the children are text, never markup. */
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** A canvas's context: cleared, as sharp as the screen, and measured in CSS pixels. */
function cleared(canvas, width, height) {
  const [wide, high] = [width, height].map((side) => Math.round(side * devicePixelRatio));
  if (canvas.width !== wide || canvas.height !== high) {
    Object.assign(canvas, { width: wide, height: high });
  }
  const context = canvas.getContext("2d");
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.globalAlpha = 1;
  context.clearRect(0, 0, width + 1, height + 1);
  return context;
}

/** A small picture for a legend. `draw` gets a context with the origin in the middle of 24 × 24. */
function icon(draw) {
  const canvas = element("canvas", { className: "icon", width: 72, height: 72, draw });
  const context = canvas.getContext("2d");
  context.setTransform(3, 0, 0, 3, 36, 36);
  draw(context);
  return canvas;
}

/** `text`, cut to fit `width` in the context's font. */
function fitted(context, text, width) {
  if (context.measureText(text).width <= width) return text;
  const kept = [...text].slice(0, 80);
  while (kept.length && context.measureText(`${kept.join("")}…`).width > width) kept.pop();
  return kept.length > 1 ? `${kept.join("")}…` : "";
}

/** The item with the least `gap`, if that is below `most`, or else null. */
function nearest(items, gap, most) {
  let best = null;
  for (const item of items) {
    const own = gap(item);
    if (own < most) [best, most] = [item, own];
  }
  return best;
}

/** The distance of a point from the line between `from` and `to`. */
function gapTo(from, to, point) {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const along = ((point[0] - from[0]) * dx + (point[1] - from[1]) * dy) / (dx * dx + dy * dy);
  const share = clamp(along, 0, 1);
  return distance([from[0] + share * dx, from[1] + share * dy], point);
}

/** The last index of `items` whose key is at most `value`, or 0. Keys must ascend. */
function lastAtMost(items, value, key) {
  let [low, high] = [0, items.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (key(items[middle]) <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
