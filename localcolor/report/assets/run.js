// @ts-nocheck
// The run that the page holds, and the state of its vertices at any frame.

async function loadRun() {
  const bytes = Uint8Array.from(atob(byId("run").textContent), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const text = await new Response(stream).text();
  const unboxed = (_, value) => (value?.bigint ? BigInt(value.bigint) : value);
  const run = JSON.parse(text, text.startsWith('{"huge"') ? unboxed : undefined);
  run.paints = run.scene.colors.map(paintOf);
  run.words =
    run.colors_graph && !run.colors_edges
      ? { open: "uncolored", done: "colored" }
      : { open: "undecided", done: "decided" };
  run.words.value = run.colors_graph ? "color" : "output";
  return indexed(run);
}

/** Adds the tables that the parts of the page look things up in. */
function indexed(run) {
  const { aggregate, labels, cliques, leaders, draws } = run.scene;
  run.numbers = new Map(aggregate ? [] : labels.map((label, vertex) => [label, vertex]));
  run.leaders = leaders ?? cliques.map(({ members }) => labels[members[0]]);
  /** Each node's almost-clique. */
  run.home = new Map(
    aggregate
      ? leaders.map((_, group) => [group, group])
      : cliques.flatMap(({ members }, at) => members.map((member) => [member, at])),
  );
  run.drawsOf = run.leaders.map((leader) => draws.filter((draw) => draw.leader === leader));
  [run.markPaints, run.tints] = [new Map(), new Map()];
  for (const [event, , , text] of run.frames.flatMap(({ annotations }) => annotations)) {
    const paints = event === "mark" ? run.markPaints : run.tints;
    if (text === null || paints.has(text)) continue;
    paints.set(
      text,
      event === "mark" ? MARK_PAINTS[paints.size % MARK_PAINTS.length] : tintOf(paints.size),
    );
  }
  run.has_calls = run.calls.length > 0;
  run.stops = stopsIn(run.frames);
  run.culprits = (run.ending.culprits ?? []).flatMap((label) => run.numbers.get(label) ?? []);
  return run;
}

/** A round that was typed, or null. It may be too large for a number. */
function roundOf(text) {
  const digits = text?.replaceAll(",", "").match(/^\s*\d+/);
  return digits ? BigInt(digits[0]) : null;
}

const LEAST_ID = "least ID known";

const drawAt = (run, clique, round) =>
  run.drawsOf[clique]?.find(({ first, last }) => first <= round && round <= last);

/** Whether the friendships are known, and the leaders not yet at work. */
function electing({ frames, scene: { rounds } }, index, ended) {
  return frames[index - !ended]?.round >= rounds.verdict && frames[index].round <= rounds.election;
}

/** The edges whose ends have committed to one color by now. */
const clashesIn = (run, looks) =>
  run.scene.clashes.filter((ends) =>
    ends.every((end) => looks[end].paint && !looks[end].provisional),
  );

/** The look of a vertex, or with a `neighbor`, that of its edge to it. */
function lookOf(looks, vertex, neighbor) {
  if (neighbor === null) return looks[vertex];
  const edges = (looks[vertex].edges ??= new Map());
  return edges.get(neighbor) ?? edges.set(neighbor, {}).get(neighbor);
}

function annotate(looks, [event, vertex, neighbor, text, meaning]) {
  if (event === "show")
    lookOf(looks, vertex, neighbor).shown = text === null ? undefined : { text, meaning };
  else if (text === null) looks[vertex].marks?.delete(neighbor);
  else (looks[vertex].marks ??= new Map()).set(neighbor, text);
}

/** Where some vertices show the same value, such as a class, each value gets a tint. */
function tintEqualValues(run, looks) {
  const values = looks.flatMap(({ shown }) => (shown && shown.meaning !== LEAST_ID ? [shown] : []));
  if (new Set(values.map(({ text }) => text)).size === values.length) return;
  for (const shown of values) shown.tint = run.tints.get(shown.text);
}

/** The frame that shows the state at the end of `round`. */
const frameAt = (run, round) => lastAtMost(run.frames, round, (frame) => frame.first);

/** Each vertex's look in frame `index`: when its round has `ended`, or while messages travel. */
function looksAt(run, index, ended) {
  const { scene, frames, paints } = run;
  const looks = scene.labels.map(() => ({}));
  const reached = index - !ended;
  for (let at = 0; at <= reached; at++) {
    for (const [name, vertex, color, neighbor] of frames[at].commits) {
      const news = {
        provisional: name !== "commit",
        returned: name === "return",
        fresh: at === index,
      };
      if (name === "clear")
        Object.assign(news, { provisional: false, returned: false, fresh: false });
      Object.assign(lookOf(looks, vertex, neighbor), news, { paint: paints[color] });
    }
    for (const [vertex, stop] of frames[at].stops) looks[vertex].stop = stop;
    for (const annotation of frames[at].annotations) {
      if (frames[index].first <= (annotation.at(-1) ?? Infinity)) annotate(looks, annotation);
    }
  }
  tintEqualValues(run, looks);
  for (const [vertex, clique] of run.home) {
    const { shown } = looks[vertex];
    if (shown?.meaning === LEAST_ID) shown.gold = shown.text === run.leaders[clique];
  }
  for (const vertex of run.culprits) looks[vertex].culprit = true;
  for (const [name, vertex, color] of frames[reached]?.attempts ?? []) {
    if (name === "held") looks[vertex].tried = paints[color];
  }
  for (const [name, vertex, color, neighbor] of frames[index].attempts) {
    if (name === "try") lookOf(looks, vertex, neighbor).tried = paints[color];
    if (name === "loss") lookOf(looks, vertex, neighbor).lost = ended;
  }
  const round = frames[reached]?.round ?? -1;
  if (round >= scene.rounds.verdict) for (const vertex of scene.dense) looks[vertex].dense = true;
  if (round >= scene.rounds.election) {
    for (const { members } of scene.cliques) {
      // An algorithm may go on to give another member the role.
      const chosen = ({ shown }) => shown?.meaning === "role" && shown.text === "leader";
      (members.map((member) => looks[member]).find(chosen) ?? looks[members[0]]).leader = true;
    }
  }
  return looks;
}

/** For each group, how many of its vertices each phase has colored, up to frame `index`. */
function gainsAt(run, index) {
  const gains = run.scene.labels.map(() => new Map());
  for (const frame of run.frames.slice(0, index + 1)) {
    for (const [group, phase, more] of frame.gains) {
      gains[group].set(phase, (gains[group].get(phase) ?? 0) + more);
    }
  }
  return gains;
}
