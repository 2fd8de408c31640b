// The paints that follow the system's light or dark theme. The style sheet defines them.

const darkTheme = matchMedia("(prefers-color-scheme: dark)");
let [INK, SOFT, MUTED, TRACK, PAPER, ACCENT, LOSS, LATE] = themePaints();
darkTheme.addEventListener("change", () => {
  [INK, SOFT, MUTED, TRACK, PAPER, ACCENT, LOSS, LATE] = themePaints();
});

/** For text on gold or on a tint, which are light in both themes. */
const DARK_INK = "#10151d";

/** Each as #rrggbb, so that an opacity can be appended. */
function themePaints() {
  const style = getComputedStyle(document.documentElement);
  const names = ["ink", "soft", "muted", "track", "paper", "accent", "loss", "late"];
  return names.map((name) => style.getPropertyValue(`--${name}`).trim());
}

/** @param {() => void} redraw */
function onThemeChange(redraw) {
  darkTheme.addEventListener("change", redraw);
}

/**
 * The lightness that stands out from the paper as much as `light` does in the light theme.
 * @param {number} light in percent
 */
function themedLightness(light) {
  return darkTheme.matches ? 108 - light : light;
}
