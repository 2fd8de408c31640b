// Phases, which nest where a program calls another: "hss/dense" is the phase "dense" in a call.

const MOST_PHASE_ROWS = 60;

/**
 * The calls that a phase lies in, from the outermost, and then its own name. A called program
 * that names no phase is in "main", as any other.
 * @param {Run} run
 * @param {string} phase
 */
function phasePath(run, phase) {
  if (!run.has_calls) return [phase];
  return [...phase.split("/"), ...(run.calls.includes(phase) ? ["main"] : [])];
}

/**
 * @param {Run} run
 * @param {string} phase
 */
function paintOfPhase(run, phase, lightness = 56) {
  return phasePaint(phasePath(run, phase).at(-1), lightness);
}

/**
 * A row for each phase, and above the phases of a call, one that adds them up.
 * @param {Run} run
 */
function phaseRows(run) {
  /** @type {(PhaseCosts & {path: string[], call: boolean})[]} */
  const rows = [];
  /** @type {typeof rows} */
  const open = [];
  for (const phase of run.phases) {
    const path = phasePath(run, phase.name);
    const calls = path.slice(0, -1);
    const left = open.findIndex((row, depth) => row.path[depth] !== calls[depth]);
    if (left >= 0) open.length = left;
    while (open.length < calls.length) {
      const own = calls.slice(0, open.length + 1);
      const row = { name: phase.name, path: own, call: true, rounds: 0n, messages: 0, colored: 0 };
      open.push(row);
      rows.push(row);
    }
    for (const row of open) {
      row.rounds = BigInt(row.rounds) + BigInt(phase.rounds);
      row.messages += phase.messages;
      row.colored += phase.colored;
    }
    rows.push({ ...phase, path, call: false });
  }
  return rows.slice(0, MOST_PHASE_ROWS);
}

/**
 * @param {Run} run
 * @param {Player} player
 */
function phaseTable(run, player) {
  /** @param {string} tag @param {(string | Node)[]} cells */
  const tableRow = (tag, ...cells) =>
    element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
  const rows = phaseRows(run).map(({ name, path, call, rounds, messages, colored }) => {
    const inside = `${path.join("/")}/`;
    const first = run.frames.findIndex(({ phase }) =>
      call ? `${phase}/`.startsWith(inside) : phase === name,
    );
    const text = `${call && run.calls.includes(path.join("/")) ? "call of " : ""}${path.at(-1)}`;
    const title = element("div", {}, first < 0 ? text : link(text, () => player.seek(first)));
    title.style.paddingLeft = `${0.9 * (path.length - 1)}rem`;
    if (!call) {
      const swatch = span("swatch");
      swatch.style.background = paintOfPhase(run, name);
      title.prepend(swatch);
    }
    const row = tableRow("td", title, ...[rounds, messages, colored].map(count));
    row.classList.toggle("call", call);
    return row;
  });
  const head = tableRow("th", "phase", "rounds", "messages", run.words.done);
  return rows.length ? [element("table", { id: "phases" }, head, ...rows)] : [];
}
