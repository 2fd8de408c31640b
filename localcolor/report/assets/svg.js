// @ts-nocheck
// As much of a canvas's context as the page uses, writing SVG elements in place of pixels.

const SVG = "http://www.w3.org/2000/svg";
/** The characters that XML cannot hold. */
const NOT_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
const ANCHORS = { left: "start", center: "middle", right: "end" };

const rounded = (value) => (typeof value === "number" ? Math.round(value * 1000) / 1000 : value);

/** Appends an element to `parent`. Text only ever becomes a text node. */
function shape(parent, tag, attributes = {}, text = "") {
  const made = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) made.setAttribute(name, rounded(value));
  }
  if (text) made.textContent = text.replace(NOT_XML, "\ufffd");
  parent?.append(made);
  return made;
}

/** The attributes for a paint. Not every program reads an opacity inside a color. */
function inked(role, css, alpha = 1) {
  scratch.fillStyle = css;
  const parts = scratch.fillStyle.match(/^rgba\((.*), (.*)\)$/);
  const opacity = alpha * (parts ? Number(parts[2]) : 1);
  const paint = parts ? `rgb(${parts[1]})` : scratch.fillStyle;
  return { [role]: paint, [`${role}-opacity`]: opacity < 1 ? opacity : undefined };
}

class SvgContext {
  globalAlpha = 1;
  lineWidth = 1;
  #path = "";
  #dash = [];

  constructor(group) {
    this.group = group;
  }

  #add(command, ...numbers) {
    this.#path += command + numbers.map((number) => Math.round(number * 10) / 10).join(" ");
  }

  beginPath() {
    this.#path = "";
  }

  closePath() {
    this.#add("Z");
  }

  moveTo(x, y) {
    this.#add("M", x, y);
  }

  lineTo(x, y) {
    this.#add(this.#path ? "L" : "M", x, y);
  }

  quadraticCurveTo(...numbers) {
    this.#add("Q", ...numbers);
  }

  /** In four parts, as one arc of SVG cannot be a whole circle. */
  arc(x, y, radius, from, to) {
    const at = (angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
    this.lineTo(...at(from));
    for (const part of [1, 2, 3, 4]) {
      this.#add("A", radius, radius, 0, 0, 1, ...at(from + ((to - from) * part) / 4));
    }
  }

  roundRect(x, y, width, height, corner) {
    const radius = Math.min(corner, width / 2, height / 2);
    const [left, right, top, bottom] = [
      x + radius,
      x + width - radius,
      y + radius,
      y + height - radius,
    ];
    const corners = [
      [right, bottom],
      [left, bottom],
      [left, top],
      [right, top],
    ];
    corners.forEach((at, turn) =>
      this.arc(...at, radius, (turn * TAU) / 4, ((turn + 1) * TAU) / 4),
    );
    this.closePath();
  }

  setLineDash(dash) {
    this.#dash = dash;
  }

  get #fill() {
    return inked("fill", this.fillStyle, this.globalAlpha);
  }

  get #stroke() {
    const dash = this.#dash.map(rounded).join(" ") || undefined;
    const line = { fill: "none", "stroke-width": this.lineWidth, "stroke-dasharray": dash };
    return { ...line, ...inked("stroke", this.strokeStyle, this.globalAlpha) };
  }

  fill() {
    shape(this.group, "path", { d: this.#path, ...this.#fill });
  }

  stroke() {
    shape(this.group, "path", { d: this.#path, ...this.#stroke });
  }

  fillRect(x, y, width, height) {
    shape(this.group, "rect", { x, y, width, height, ...this.#fill });
  }

  measureText(text) {
    scratch.font = this.font;
    return scratch.measureText(text);
  }

  #text(text, x, y, paint) {
    const [, weight, size] = this.font.match(/^(\d+) ([\d.]+)px/);
    const font = { "font-size": Number(size), "font-weight": weight };
    const place = { x, y: y + 0.28 * size, "text-anchor": ANCHORS[this.textAlign] };
    shape(this.group, "text", { ...place, ...font, ...paint }, text);
  }

  fillText(text, x, y) {
    this.#text(text, x, y, this.#fill);
  }

  strokeText(text, x, y) {
    this.#text(text, x, y, { ...this.#stroke, "stroke-linejoin": "round" });
  }
}
