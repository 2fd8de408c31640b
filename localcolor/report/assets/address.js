// The address names the round and what is picked, so that a view can be shared. A pick or a jump
// adds an entry to the browser's history. Stepping, playing and dragging rewrite the current one.

/** Browsers refuse to rewrite the address much more often. */
const ADDRESS_MS = 350;

/**
 * @param {Run} run
 * @param {Player} player
 * @param {PickingStage} stage
 */
function addressOf(run, player, stage) {
  const labels = run.scene.leaders ?? run.scene.labels;
  const { node, other, clique, turn } = stage.pick;
  const place = new URLSearchParams({ round: String(run.frames[player.index].round) });
  if (node !== null && node < labels.length) place.set("vertex", labels[node]);
  if (other !== null && other < labels.length) place.set("neighbor", labels[other]);
  if (clique !== (run.home.get(node ?? -1) ?? 0)) place.set("leader", run.leaders[clique]);
  if (turn !== null) place.set("turn", String(turn + 1));
  return `#${place}`;
}

/**
 * What an address does not name goes back to how the page opens.
 * @param {Run} run
 * @param {Player} player
 * @param {PickingStage} stage
 */
function goToAddress(run, player, stage) {
  const place = new URLSearchParams(location.hash.slice(1));
  /** @param {string} name @param {string[]} among */
  const find = (name, among) => {
    const at = among.findIndex((label) => label === place.get(name));
    return at < 0 ? null : at;
  };
  const labels = run.scene.leaders ?? run.scene.labels;
  const opensAtFailure = !location.hash && (run.ending.round ?? null) !== null;
  const round = opensAtFailure ? run.ending.round : (roundOf(place.get("round")) ?? 0);
  const node = opensAtFailure ? (run.culprits[0] ?? null) : find("vertex", labels);
  const other = find("neighbor", labels);
  player.seek(frameAt(run, round));
  stage.select(node, node !== null && other !== node ? other : null);
  const clique = find("leader", run.leaders) ?? run.home.get(node ?? -1) ?? 0;
  const turn = Number(place.get("turn")) - 1;
  stage.change({ clique, turn: turn in (drawAt(run, clique, round)?.members ?? []) ? turn : null });
}

/**
 * @param {Run} run
 * @param {Player} player
 * @param {PickingStage} stage
 */
function connectAddress(run, player, stage) {
  const view = () => ({
    ...stage.pick,
    index: player.index,
    address: addressOf(run, player, stage),
  });
  let [shown, hash, timer] = [view(), location.hash, 0];
  /** Whether a key is held down, or a pointer is dragging. */
  let continuing = false;

  const read = () => {
    clearTimeout(timer);
    goToAddress(run, player, stage);
    [shown, hash, timer] = [view(), location.hash, 0];
  };
  /** @param {"pushState" | "replaceState"} how */
  const store = (how) => {
    clearTimeout(timer);
    timer = 0;
    if (location.hash !== hash) return; // The reader has just gone elsewhere, and `read` follows.
    history[how](null, "", shown.address);
    hash = location.hash;
  };
  const follow = () => {
    const now = view();
    if (now.address === shown.address) return;
    const picked =
      now.node !== shown.node || now.other !== shown.other || now.clique !== shown.clique;
    const jumped = !player.playing && Math.abs(now.index - shown.index) > 1;
    const adds = (picked || jumped) && !continuing;
    if (adds && timer) store("replaceState");
    shown = now;
    if (adds) store("pushState");
    else timer ||= setTimeout(() => store("replaceState"), ADDRESS_MS);
  };

  read();
  if (!/^(file|https?):$/.test(location.protocol)) return; // A notebook's frame has no address.
  addEventListener("hashchange", read);
  addEventListener("keydown", ({ repeat }) => (continuing = repeat), true);
  addEventListener("pointermove", ({ buttons }) => (continuing = buttons > 0), true);
  for (const type of ["pointerdown", "pointerup", "keyup"]) {
    addEventListener(type, () => (continuing = false), true);
  }
  // One action may change the round and the pick. It should make one entry.
  player.onChange(() => queueMicrotask(follow));
  stage.onPick(() => queueMicrotask(follow));
}
