// @ts-nocheck
// Buttons and keys.

/** The first frame of the next phase, or going back, of this phase or else the one before. */
function phaseStart(frames, index, direction) {
  let at = clamp(index + direction, 0, frames.length - 1);
  while (at > 0 && at < frames.length - 1 && frames[at].phase === frames[at - 1].phase)
    at += direction;
  return at;
}

function connectButtons(run, player, stage, board) {
  const actions = {
    first: () => player.seek(0),
    back: () => player.seek(player.index - 1),
    play: () => player.toggle(),
    next: () => player.step(),
    last: () => player.seek(player.last),
    "zoom-in": () => stage.zoom(1.5),
    "zoom-out": () => stage.zoom(1 / 1.5),
    "zoom-fit": () => stage.zoom(0),
    "toggle-messages": () => stage.toggleMessages(),
    "toggle-board": () => board.toggle(),
    "next-clique": () => board.next(),
    "earlier-turn": () => board.step(-1),
    "later-turn": () => board.step(1),
    "export-svg": () => exportFrame(stage, "svg"),
    "export-png": () => exportFrame(stage, "png"),
  };
  for (const [id, action] of Object.entries(actions)) byId(id).onclick = action;
  byId("speed").onchange = ({ target }) => (player.speed = Number(target.value));
  byId("round").onfocus = ({ target }) => target.select();
  byId("round").onchange = ({ target }) => {
    const round = roundOf(target.value);
    if (round !== null) player.seek(frameAt(run, round));
    target.value = count(run.frames[player.index].round);
    target.blur();
  };
  player.onChange(() => {
    const text = player.playing ? "Pause" : "Play";
    if (byId("play").textContent !== text) byId("play").textContent = text;
  });
  return actions;
}

function connectKeys(run, player, stage, actions) {
  const nodes = run.scene.labels.length;
  const byPhase = (direction) => player.seek(phaseStart(run.frames, player.index, direction));
  const byNode = (step) =>
    nodes && stage.select(((stage.pick.node ?? Math.min(0, -step)) + step + nodes) % nodes);
  const keys = {
    " ": actions.play,
    ArrowRight: ({ shiftKey }) => (shiftKey ? byPhase(1) : actions.next()),
    ArrowLeft: ({ shiftKey }) => (shiftKey ? byPhase(-1) : actions.back()),
    PageDown: actions.next, // What presentation remotes send.
    PageUp: actions.back,
    ArrowDown: actions["later-turn"],
    ArrowUp: actions["earlier-turn"],
    c: actions["next-clique"],
    m: actions["toggle-messages"],
    b: actions["toggle-board"],
    Home: actions.first,
    End: actions.last,
    "+": actions["zoom-in"],
    "=": actions["zoom-in"],
    "-": actions["zoom-out"],
    0: actions["zoom-fit"],
    "]": () => byNode(1),
    "[": () => byNode(-1),
    "/": () => byId("search").focus(),
    Escape: () => stage.select(null),
    f: toggleFullScreen,
  };
  addEventListener("keydown", (event) => {
    const { target } = event;
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    if (target.matches("input")) return void (key === "Escape" && target.blur());
    if (target.matches("select") && /^Arrow(Up|Down)/.test(key)) return;
    const shortcut = event.metaKey || event.ctrlKey !== event.altKey; // Both together are AltGr.
    if (/Up|Down/.test(key) && key.startsWith("Arrow") && !run.leaders.length) return;
    if (
      shortcut ||
      !Object.hasOwn(keys, key) ||
      (key === " " && target.matches("button:not(.link), summary"))
    )
      return;
    event.preventDefault();
    keys[key](event);
  });
  // Space presses a button as the key comes up. A link, as elsewhere, is followed by Enter alone.
  addEventListener("keyup", (event) => {
    if (event.key === " " && event.target.matches(".link")) event.preventDefault();
  });
  // A button that was clicked must not keep the space bar for itself.
  addEventListener("click", ({ detail, target }) => {
    if (detail) target.closest("button, summary")?.blur();
  });
}

function toggleFullScreen() {
  if (document.fullscreenElement) document.exitFullscreen();
  else if (document.fullscreenEnabled) document.documentElement.requestFullscreen();
}
