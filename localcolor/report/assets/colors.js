// @ts-nocheck
// The paints for a run's colors and phases.

const GOLD = "#f5b301";
const FRIEND = "#0a9484";
const MARK_PAINTS = ["#8b55e0", "#e8710a", "#17994f", "#d83a95", "#9a7262", "#0097c4", "#a39a00"];
/** For the outputs that are drawn without a tag. The keys are those of `SpecialOutput` in colors.py. */
const STATE_PAINTS = {
  in_set: "#2f6fde",
  not_in_set: "#b4bcc8",
  matched: "#2f6fde",
  unmatched: "#b4bcc8",
  edges_colored: "#b4bcc8",
};

const FIRST_PAINTS = [
  "#2f6fde",
  "#f28e2b",
  "#2ca25f",
  "#d93a49",
  "#8e5bd0",
  "#f2cf3a",
  "#3cc3d5",
  "#f08fc0",
  "#8c5a3c",
  "#a6d154",
  "#17407a",
  "#9aa3ad",
];
const PHASE_HUES = new Map(
  Object.entries({
    decomposition: 262,
    initial: 42,
    dense: 214,
    sparse: 145,
    residual: 16,
    deterministic: 322,
    trials: 172,
    precolor: 80,
    compact: 100,
  }),
);

const scratch = document.createElement("canvas").getContext("2d");

/** `css` as #rrggbb, or null if it is no opaque color. */
function hexOf(css) {
  const readings = ["#000", "#fff"].map((fallback) => {
    scratch.fillStyle = fallback;
    scratch.fillStyle = css;
    return scratch.fillStyle;
  });
  return readings[0] === readings[1] && readings[0].startsWith("#") ? readings[0] : null;
}

/** A color that is named "red" or "#c00000" is drawn so. Others get well-spread hues, by rank. */
function paintOf({ name, tag, rank = -1, state }) {
  const named = /^([a-z]+|#[0-9a-f]{3,6})$/i.test(name) && !/^currentcolor$/i.test(name);
  const spread = `hsl(${(rank * 137.508) % 360} ${[72, 62, 80][rank % 3]}% ${[62, 40, 76][rank % 3]}%)`;
  const fill = STATE_PAINTS[state] || (named && hexOf(name)) || FIRST_PAINTS[rank] || hexOf(spread);
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(fill.slice(at, at + 2), 16) / 255);
  const light = 0.2126 * red ** 2.2 + 0.7152 * green ** 2.2 + 0.0722 * blue ** 2.2 > 0.2;
  return { name, tag, rank, state, fill, ink: light ? DARK_INK : "#fff" };
}

/** A pale paint for the `number`th distinct value that vertices show. */
const tintOf = (number) =>
  `hsl(${(205 + number * 137.508) % 360} 85% ${[84, 76, 89][number % 3]}%)`;

function phasePaint(name, light) {
  const lightness = themedLightness(light);
  if (!name) return `hsl(215 12% ${lightness}%)`;
  if (!PHASE_HUES.has(name)) PHASE_HUES.set(name, (PHASE_HUES.size * 137.508 + 50) % 360);
  return `hsl(${PHASE_HUES.get(name)} ${darkTheme.matches ? 48 : 68}% ${lightness}%)`;
}
