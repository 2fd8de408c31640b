// @ts-nocheck
// The current frame as a file. The SVG copies the page as it is laid out, less its controls, and
// the PNG is that SVG, so the two cannot differ.

const PNG_SCALE = 2;

class Snapshot {
  #clips = 0;

  constructor(stage) {
    this.stage = stage;
    const parts = [...document.querySelectorAll("header, #notes, #picture, #side")].flatMap(
      (part) => (getComputedStyle(part).display === "contents" ? [...part.children] : [part]),
    );
    const [width, height] = ["right", "bottom"].map((side) =>
      Math.ceil(Math.max(...parts.map((part) => part.getBoundingClientRect()[side]))),
    );
    Object.assign(this, { width: width + scrollX, height: height + scrollY });
    const size = { width: this.width, height: this.height };
    const viewBox = `${-scrollX} ${-scrollY} ${size.width} ${size.height}`;
    this.root = shape(null, "svg", { ...size, viewBox, "font-family": FONT });
    shape(this.root, "title", {}, `${stage.run.title}: ${byId("caption-title").textContent}`);
    shape(this.root, "rect", { x: -scrollX, y: -scrollY, ...size, fill: PAPER });
    for (const part of parts) this.#copy(part, this.root, null);
  }

  get text() {
    return new XMLSerializer().serializeToString(this.root);
  }

  /** `view` is the box of the nearest element that scrolls. */
  #copy(node, parent, view) {
    if (node.nodeType === Node.TEXT_NODE) return this.#words(node, parent, view);
    const [box, style] = [node.getBoundingClientRect(), getComputedStyle(node)];
    if (!box.width || !box.height || node.matches(".control, #tip") || !overlaps(box, view)) return;
    if (node.matches("button, canvas.icon, .swatch, .square") && isCut(box, view)) return;
    if (node.matches("details:not([open]) > p")) return;
    const opacity = style.opacity === "1" ? undefined : style.opacity;
    let group = opacity ? shape(parent, "g", { opacity }) : parent;
    this.#box(box, style, group);
    if (node.matches("canvas")) return this.#canvas(node, box, group);
    if (style.overflow !== "visible") [group, view] = [this.#clipped(box, group), box];
    const raised = (child) => child.matches?.(".heading") ?? false;
    const children = [...node.childNodes].sort((one, other) => raised(one) - raised(other));
    const below = children.find(raised)?.getBoundingClientRect().bottom;
    for (const child of children) {
      const covered = below && !raised(child);
      this.#copy(
        child,
        group,
        covered ? new DOMRect(box.x, below, box.width, box.bottom - below) : view,
      );
    }
  }

  #clipped({ x, y, width, height }, parent) {
    const id = `clip${this.#clips++}`;
    shape(shape(parent, "clipPath", { id }), "rect", { x, y, width, height });
    return shape(parent, "g", { "clip-path": `url(#${id})` });
  }

  #box({ x, y, width, height, right, bottom }, style, parent) {
    const corner = style.borderTopLeftRadius;
    const rx = Math.min(corner.endsWith("%") ? width : parseFloat(corner), width / 2, height / 2);
    const fill = inked("fill", style.backgroundColor);
    if (fill["fill-opacity"] !== 0) shape(parent, "rect", { x, y, width, height, rx, ...fill });
    const sides = { Top: `M${x} ${y}H${right}`, Left: `M${x} ${y}V${bottom}` };
    const widthOf = (side) => parseFloat(style[`border${side}Width`]);
    const stroke = (side) => ({
      fill: "none",
      "stroke-width": widthOf(side),
      "stroke-dasharray": style[`border${side}Style`] === "solid" ? undefined : "4 3",
      ...inked("stroke", style[`border${side}Color`]),
    });
    if (widthOf("Right"))
      return shape(parent, "rect", { x, y, width, height, rx, ...stroke("Right") });
    for (const [side, d] of Object.entries(sides)) {
      if (widthOf(side)) shape(parent, "path", { d, ...stroke(side) });
    }
  }

  #canvas(canvas, { x, y, width, height }, parent) {
    const transform = canvas.draw
      ? `translate(${x + width / 2} ${y + height / 2}) scale(${width / 24})`
      : `translate(${x} ${y})`;
    const context = new SvgContext(shape(parent, "g", { transform }));
    if (canvas.draw) canvas.draw(context);
    else this.stage.repaint(canvas, context);
  }

  /** One element for each line into which the browser has broken the text, if it is seen whole. */
  #words(node, parent, view) {
    const [style, range, lines] = [getComputedStyle(node.parentElement), new Range(), []];
    let at = 0;
    for (const letter of node.data) {
      range.setStart(node, at);
      range.setEnd(node, (at += letter.length));
      const box = [...range.getClientRects()].at(-1);
      const line = lines.at(-1);
      if (line && (!box || box.top < line.box.top + line.box.height / 2)) line.text += letter;
      else if (box?.width && letter.trim()) lines.push({ box, text: letter });
      if (box && letter.trim() && lines.length)
        lines.at(-1).left = Math.min(box.left, lines.at(-1).left ?? box.left);
    }
    const font = {
      "font-size": parseFloat(style.fontSize),
      "font-weight": style.fontWeight,
      "font-style": style.fontStyle === "normal" ? undefined : style.fontStyle,
      "text-decoration": style.textDecorationLine === "none" ? undefined : style.textDecorationLine,
      ...inked("fill", style.color),
    };
    for (const { box, left, text } of lines) {
      if (isCut(box, view)) continue;
      shape(parent, "text", { x: left, y: box.top + 0.8 * box.height, ...font }, text.trimEnd());
    }
  }
}

/** Whether a line is cut by the top or the bottom of what scrolls. */
const isCut = (box, view) => view && (box.top < view.top - 2 || box.bottom > view.bottom + 2);

const overlaps = (box, view) =>
  !view ||
  (box.right > view.left &&
    box.left < view.right &&
    box.bottom > view.top &&
    box.top < view.bottom);

async function pngOf({ text, width, height }) {
  const image = element("img", { src: `data:image/svg+xml,${encodeURIComponent(text)}` });
  await image.decode();
  const canvas = new OffscreenCanvas(PNG_SCALE * width, PNG_SCALE * height);
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

async function exportFrame(stage, format) {
  const { run, player } = stage;
  if (player.playing || !player.ended) player.seek(player.index);
  stage.change({}); // Brings a board that is waiting up to date.
  const snapshot = new Snapshot(stage);
  const file =
    format === "png" ? await pngOf(snapshot) : new Blob([snapshot.text], { type: "image/svg+xml" });
  const [href, download] = [
    URL.createObjectURL(file),
    `round-${run.frames[player.index].round}.${format}`,
  ];
  element("a", { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
