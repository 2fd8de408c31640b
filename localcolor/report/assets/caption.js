// @ts-nocheck
// The words and numbers that go with the run, and with the current round.

function showHeader({ title, facts, ending, notes }) {
  document.title = `${title} · localcolor`;
  byId("title").textContent = title;
  byId("facts").textContent = facts.join(" · ");
  byId("ending").textContent = `${ending.ok ? "✓" : "✕"} ${ending.text}`;
  byId("ending").classList.toggle("bad", !ending.ok);
  byId("notes").append(...notes.map((note) => element("li", {}, note)));
}

function showCaption(run, frame) {
  const failing = frame.first <= run.ending.round && run.ending.round <= frame.round;
  byId("caption").classList.toggle("failing", run.ending.round !== null && failing);
  byId("this-round").textContent = `Round ${count(frame.round)}`;
  byId("phase").textContent = phasePath(run, frame.phase).join(" › ");
  byId("phase").style.background = paintOfPhase(run, frame.phase, 84);
  byId("silence").textContent = silenceBefore(frame);
  byId("caption-title").textContent = frame.title;
  byId("caption-text").textContent = frame.text;
  byId("caption-text").classList.toggle("long", frame.text.length > 280);
  byId("kinds").replaceChildren(...frame.samples.map(kindEntry));
  if (run.stops.size && messagesIn(run, frame).some(({ fault }) => fault?.event === "unread")) {
    const sign = icon((context) => drawFault(context, "unread", 0, 0, 7));
    byId("kinds").append(element("li", {}, sign, FAULT_WORDS.unread));
  }
  if (run.synchronized && frame.samples.some(({ event }) => event !== "message")) {
    byId("kinds").append(
      element("li", { className: "control" }, "Pick a vertex to see the faults on its edges."),
    );
  }
  if (frame.messages && !run.has_messages) {
    byId("kinds").append(
      element(
        "li",
        { className: "control" },
        "Run with --log-contents to see the messages travel.",
      ),
    );
  }
  byId("round").value = count(frame.round);
  byId("uncolored").textContent = count(frame.uncolored);
  byId("messages").textContent = count(frame.messages);
}

function silenceBefore({ silences }) {
  if (!silences.length) return "";
  return `after ${many(BigInt(silences.at(-1)[1]) - BigInt(silences[0][0]) + 1n, "silent round")}`;
}

function kindEntry({ kind, event, total, drawn }, number) {
  const glyph = icon((context) => {
    if (event !== "message") return drawFault(context, event, 0, 0, 7);
    traceGlyph(context, number, 0, 0, 6, 0);
    paintShape(context, kindPaint(number));
  });
  const sampled = drawn.length < total ? ` (a sample of ${count(drawn.length)} is drawn)` : "";
  return element(
    "li",
    {},
    glyph,
    `${count(total)} × ${`${kind} ${FAULT_WORDS[event]}`.trim()}${sampled}`,
  );
}

function followWithCaption(run, player) {
  const last = count(run.frames.at(-1).round);
  byId("rounds").textContent = `of ${last}`;
  byId("round").style.width = `${last.length + 1.6}ch`;
  byId("uncolored-name").textContent = run.words.open.replace("u", "U");
  let shown = null;
  onThemeChange(() => showCaption(run, run.frames[player.index]));
  player.onChange(() => {
    byId("caption").ariaLive = player.playing ? "off" : "polite";
    if (shown !== player.index) showCaption(run, run.frames[player.index]);
    shown = player.index;
  });
}
