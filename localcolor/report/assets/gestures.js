// Turns a mouse or fingers on an element into taps, pans and zooms.

/**
 * @typedef {object} GestureHandlers
 * @property {(at: Point | null) => void} hover
 * @property {(at: Point, finger: boolean) => void} tap
 * @property {(shift: Point, factor: number, anchor: Point) => void} move pans, and then zooms
 */

/**
 * @param {HTMLElement} root
 * @param {GestureHandlers} handlers
 */
function listenForGestures(root, { hover, tap, move }) {
  /** @type {Map<number, Point>} */
  const pressed = new Map();
  let moved = false;
  /** @param {MouseEvent} event @returns {Point} */
  const at = ({ clientX, clientY }) => {
    const { left, top } = root.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  /** Between the first two pointers. One alone has no spread. */
  const grip = () => {
    const [one, other = one] = pressed.values();
    /** @type {Point} */
    const middle = [(one[0] + other[0]) / 2, (one[1] + other[1]) / 2];
    return { middle, spread: distance(one, other) };
  };

  root.onpointerdown = (event) => {
    if (event.button !== 0) return;
    moved = pressed.size > 0;
    pressed.set(event.pointerId, at(event));
    root.setPointerCapture(event.pointerId);
  };
  root.onpointermove = (event) => {
    const from = pressed.get(event.pointerId);
    if (!from) return hover(at(event));
    if (!moved && distance(from, at(event)) < (event.pointerType === "touch" ? 10 : 5)) return;
    moved = true;
    const before = grip();
    pressed.set(event.pointerId, at(event));
    const { middle, spread } = grip();
    const factor = spread && before.spread ? spread / before.spread : 1;
    hover(null);
    move([middle[0] - before.middle[0], middle[1] - before.middle[1]], factor, middle);
  };
  root.onpointerup = (event) => {
    if (pressed.delete(event.pointerId) && !moved) tap(at(event), event.pointerType === "touch");
  };
  root.onpointercancel = (event) => pressed.delete(event.pointerId);
  root.onpointerleave = () => hover(null);
  root.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      hover(null);
      move([0, 0], Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), at(event));
    },
    { passive: false },
  );
}
