// What faults do to a round's messages, their signs, and the banner of a run that went wrong.

/** What follows a kind's name in the list of a round's messages. */
const FAULT_WORDS = {
  message: "",
  drop: "dropped",
  delay: "delayed",
  arrival: "arriving late",
  unread: "not read, as the recipient has stopped",
};
const MOST_BANNER_LINKS = 4;

/**
 * A vertex that crashes reads nothing in that round. One that fails has read that round's mail.
 * @param {Frame[]} frames
 * @returns {Run["stops"]}
 */
function stopsIn(frames) {
  /** @type {Run["stops"]} */
  const found = new Map();
  for (const { stops, round } of frames) {
    for (const [vertex, how] of stops) {
      if (!found.has(vertex))
        found.set(vertex, { how, from: BigInt(round) + BigInt(how === "fail") });
    }
  }
  return found;
}

/**
 * A frame's messages. One that is dropped or delayed is listed once, with its `fault`. Under the
 * synchronizer all of them arrive, and the faults are listed beside them as `hidden`.
 * @param {Run} run
 * @param {Frame} frame
 */
function messagesIn(run, frame) {
  /** @type {Message[]} */
  const all = frame.samples.flatMap(({ kind, meaning, event, drawn, texts }, glyph) =>
    drawn.map(([src, dst, color, text], number) => {
      const message = { kind, meaning, glyph, number, src, dst, color, content: "" };
      if (event === "message") return { ...message, content: texts[text] };
      return { ...message, fault: { event, text: texts[text] }, hidden: run.synchronized };
    }),
  );
  /** @param {Message} message */
  const key = ({ src, dst, kind }) => `${src} ${dst} ${kind}`;
  /** @type {Map<string, Message[]>} */
  const held = new Map();
  for (const each of all) {
    if (!each.fault || each.hidden || each.fault.event === "arrival") continue;
    held.set(key(each), [...(held.get(key(each)) ?? []), each]);
  }
  const messages = all.filter((message) => {
    const twin = held.size && !message.fault ? held.get(key(message))?.pop() : undefined;
    if (twin) twin.content = message.content;
    return !twin;
  });
  for (const message of messages) {
    const stop = run.stops.get(message.dst);
    const arrives = !message.fault || message.fault.event === "arrival";
    if (!stop || !arrives || frame.round < stop.from) continue;
    message.fault = { event: "unread", text: `${run.scene.labels[message.dst]} has ${stop.how}ed` };
  }
  return messages;
}

/** @param {Message} message */
function faultText({ fault, hidden }) {
  if (!fault) return "";
  const { event, text } = fault;
  const words = {
    message: "",
    drop: "Dropped",
    delay: "Delayed",
    arrival: "Late",
    unread: "Not read",
  };
  const sentence = `${[words[event], text].filter(Boolean).join(": ")}.`;
  return hidden ? `${sentence} The synchronizer makes up for it.` : sentence;
}

/**
 * A dropped message is a no-entry sign, and a delayed one a clock, which is filled when it arrives.
 * One that is not read is barred, like the crashed vertex that it goes to.
 * @param {Context} context
 * @param {keyof typeof FAULT_WORDS} event
 * @param {number} x
 * @param {number} y
 * @param {number} size
 */
function drawFault(context, event, x, y, size) {
  const paint = event === "drop" ? LOSS : event === "unread" ? SOFT : LATE;
  const filled = event === "drop" || event === "arrival";
  circle(context, x, y, size * 1.15);
  paintShape(context, filled ? paint : PAPER, paint, size / 4);
  context.strokeStyle = filled ? PAPER : paint;
  const reach = 0.8 * size;
  if (event === "drop") {
    context.lineWidth = size / 2.2;
    line(context, x - reach, y, x + reach, y);
  } else if (event === "unread") line(context, x - reach, y + reach, x + reach, y - reach);
  else {
    line(context, x, y, x, y - reach);
    line(context, x, y, x + 0.8 * reach, y);
  }
}

/**
 * The error of a failed or damaged run, with links to the vertices and edges that it is about.
 * @param {Run} run
 * @param {(round: Round, vertex: number | null, other?: number) => void} goTo
 */
function showFailure(run, goTo) {
  const { error, round, affected = {} } = run.ending;
  if (!error) return;
  const { labels, clashes = [] } = run.scene;
  const when = round ?? Infinity;
  const links = [
    ...run.culprits
      .slice(0, MOST_BANNER_LINKS)
      .map((vertex) => link(`Show vertex ${labels[vertex]}`, () => goTo(when, vertex))),
    ...clashes
      .slice(0, MOST_BANNER_LINKS)
      .map(([u, v]) => link(`Show ${labels[u]} – ${labels[v]}`, () => goTo(when, u, v))),
  ];
  for (const [state, named] of Object.entries(affected)) {
    for (const vertex of named.flatMap((label) => run.numbers.get(label) ?? [])) {
      const stop = run.stops.get(vertex);
      const stopped = stop ? stop.from - BigInt(stop.how === "fail") : when;
      links.push(link(`Show ${state} ${labels[vertex]}`, () => goTo(stopped, vertex)));
    }
  }
  if (!links.length) {
    links.push(link(round ? `Show round ${count(round)}` : "Show the end", () => goTo(when, null)));
  }
  byId("notes")?.prepend(element("li", { className: "bad" }, error, span("control", ...links)));
}
