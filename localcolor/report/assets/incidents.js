// @ts-nocheck
// What happens on an edge, in words: friendship, conflicts, marks and messages.

const MOST_MESSAGES = 20;

const paragraph = (...children) => element("p", {}, ...children);

function conflictInBrief(run, [loser, rival, color, , leader]) {
  const name = (vertex) => shortened(run.scene.labels[vertex] ?? "?");
  return [
    `${name(rival)} beats ${name(loser)} for color ${shortened(run.paints[color].name)}`,
    `leader ${name(leader)} has the smaller ID`,
  ];
}

function conflictText(run, frame, [loser, rival, color, cause, leader]) {
  const { labels } = run.scene;
  const [lost, won, name] = [labels[loser], labels[rival], run.paints[color].name];
  const both = `${won} and ${lost} both`;
  if (cause === "same_color") return `${both} tried color ${name}, so both lose it.`;
  const later = frame.conflicts.find((other) => other[0] === rival && other[2] === color);
  const sequel = later ? ` ${won} loses it in turn, to ${labels[later[1]]}.` : "";
  if (cause === "smaller_id") {
    return `${both} tried color ${name}. ${lost} gives way, as ${won} has the smaller ID.${sequel}`;
  }
  if (cause !== "smaller_leader") return `${lost} loses color ${name} to ${won}.${sequel}`;
  const own = run.leaders[run.home.get(loser)];
  const than = own === undefined ? `that of ${lost}` : `leader ${own}`;
  const why = `its leader ${labels[leader]} has a smaller ID than ${than}`;
  return `${both} got color ${name}. ${won} wins, as ${why}.${sequel}`;
}

const clashText = ({ scene: { labels }, distance: hops }, looks, [one, other]) =>
  `${labels[one]} and ${labels[other]} are ${hops > 1 ? `within ${hops} hops` : "neighbors"}, and both have color ${looks[one].paint.name}.`;

function friendshipText(picture, one, other) {
  const { labels, verdicts, threshold } = picture.scene;
  const common = picture.loggedCommon(one, other);
  if (common !== null) {
    const shared = `they have ${many(common, "common neighbor")}`;
    return common >= threshold
      ? `Friends: ${shared}, and ${count(threshold)} are needed.`
      : `Not friends: ${shared}, but ${count(threshold)} are needed.`;
  }
  const absent = [one, other].find((vertex) => !verdicts[vertex]);
  if (absent !== undefined) return `Not compared: ${labels[absent]} took no part.`;
  const low = [one, other].find((vertex) => verdicts[vertex][1] < threshold);
  if (low === undefined) {
    const bound = picture.run.detailed_degree;
    return `This log has no count for the edge. They are logged since release 0.2, up to Δ = ${bound}.`;
  }
  const few = many(verdicts[low][1], "neighbor");
  return `Not friends: ${labels[low]} has only ${few}, and ${count(threshold)} common ones are needed.`;
}

function messageEntry(run, message) {
  const { kind, src, dst, content, fault } = message;
  const { labels } = run.scene;
  const entry = element("li", {}, element("b", {}, kind), ` from ${labels[src]} to ${labels[dst]}`);
  if (fault) entry.append(element("p", { className: "bad" }, faultText(message)));
  if (content) entry.append(element("p", { className: "content" }, content));
  return entry;
}

/** The messages between two nodes in a frame, with the `picked` one first. */
function messageSection(run, frame, one, other, picked) {
  const between = ({ src, dst }) =>
    (src === one && dst === other) || (src === other && dst === one);
  const first = ({ glyph, number }) => glyph === picked?.glyph && number === picked.number;
  const messages = messagesIn(run, frame).filter(between);
  messages.sort((a, b) => first(b) - first(a) || !b.hidden - !a.hidden);
  const entries = messages.slice(0, MOST_MESSAGES).map((message) => messageEntry(run, message));
  const notes = [];
  if (messages.length > entries.length)
    notes.push(`And ${count(messages.length - entries.length)} more.`);
  if (frame.samples.some(({ drawn, total }) => drawn.length < total)) {
    notes.push("The page holds only a sample of this round's messages.");
  } else if (!messages.length && run.has_messages) notes.push("None.");
  if (!run.has_contents && (messages.length || !run.has_messages)) {
    notes.push("Run with --log-contents to see what each message says.");
  }
  for (const [kind, meaning] of new Map(messages.map((each) => [each.kind, each.meaning]))) {
    if (meaning) notes.push(`${kind}: ${meaning}`);
  }
  const { labels, ids = [] } = run.scene;
  if (run.contents_note && messages.some(({ content }) => content)) {
    const ends = ids.length
      ? ` Here ${labels[one]} has ID ${ids[one]}, and ${labels[other]} has ID ${ids[other]}.`
      : "";
    notes.push(run.contents_note + ends);
  }
  const list = element("ul", { id: "messages-here" }, ...entries);
  return section(
    "Messages in this round",
    list,
    ...notes.map((note) => element("p", { className: "remark" }, note)),
  );
}

/** All but the messages. `chips` makes buttons of vertices. */
function edgeFacts(picture, one, other, chips) {
  const { run, frame, looks, scene } = picture;
  const here = ([a, b]) => (a === one && b === other) || (a === other && b === one);
  const words = [
    ...picture.conflicts.filter(here).map((conflict) => conflictText(run, frame, conflict)),
    ...picture.clashes.filter(here).map((clash) => clashText(run, looks, clash)),
    ...edgeStateTexts(picture, one, other),
  ];
  const facts = words.map((text) => paragraph(text));
  if (!(frame.round >= scene.rounds.verdict && picture.neighbors[one].includes(other)))
    return facts;
  const friendship = element("p", { id: "friendship" }, friendshipText(picture, one, other));
  return [...facts, friendship, ...chips("Common neighbors", picture.commonNeighbors(one, other))];
}
