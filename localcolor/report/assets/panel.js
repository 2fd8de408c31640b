// @ts-nocheck
// The side panel: an overview of the run, or the picked vertex's story or edge, and the search.

const MOST_CHIPS = 60;
const MOST_LISTED = 12;
const KEYS = [
  ["Space", "play or pause"],
  ["← →", "one round"],
  ["Shift ← →", "one phase"],
  ["↓ ↑", "step through a draw"],
  ["C", "next almost-clique"],
  ["M, B", "hide messages, board"],
  ["Home, End", "first or last round"],
  ["/", "find a vertex"],
  ["[ ]", "previous or next vertex"],
  ["Esc", "close the story"],
  ["+ − 0", "zoom in, out, to fit"],
  ["F", "full screen"],
];

const section = (title, ...body) => [element("h3", {}, title), ...body];
const link = (text, onclick) => element("button", { className: "link", onclick }, text);

class Panel {
  #root = byId("details");
  #shown = null;
  #picked = null;

  constructor(run, player, stage) {
    Object.assign(this, { run, player, stage, labels: run.scene.labels });
    /** What the search looks through: in aggregate, only leaders are known by name. */
    this.findable = run.scene.leaders ?? this.labels;
    player.onChange(() => this.#follow());
    stage.onPick(() => this.#show());
    onThemeChange(() => {
      this.#picked = null;
      this.#show();
    });
    this.#show();
    const search = byId("search");
    search.oninput = () => this.#suggest(search.value);
    search.onkeydown = ({ key }) => {
      if (key === "Enter") byId("matches").querySelector("button")?.click();
    };
  }

  #show() {
    const { node, other, message } = this.stage.pick;
    const searched = byId("search").value;
    if (!searched && this.#picked?.every((part, at) => part === [node, other, message][at]))
      return this.#follow();
    this.#picked = [node, other, message];
    const hadFocus = byId("panel").contains(document.activeElement);
    byId("search").value = "";
    byId("matches").replaceChildren();
    const fresh = element("div", { id: "this-frame" });
    if (node === null) this.#root.replaceChildren(fresh, ...this.#overview());
    else if (other === null) this.#root.replaceChildren(...this.#story(node));
    else this.#root.replaceChildren(this.#heading(this.#edgeName(node, other)), fresh);
    this.#root.scrollTop = 0;
    this.#shown = null;
    this.#follow();
    if (hadFocus) this.#root.querySelector("h2")?.focus({ preventScroll: true });
  }

  #suggest(query) {
    const wanted = query.toLowerCase();
    const fit = (label) =>
      label === query
        ? 3
        : label.toLowerCase().startsWith(wanted) + label.toLowerCase().includes(wanted);
    const fits = this.findable.map(fit);
    const found = [...fits.keys()].filter((node) => fits[node]).sort((a, b) => fits[b] - fits[a]);
    const chips = this.#chips(found, 8, this.findable);
    if (this.run.scene.aggregate && !this.findable.includes(query))
      chips.push(...inspectHint(query));
    else if (!found.length) chips.push("No label matches.");
    byId("matches").replaceChildren(...(query ? chips : []));
  }

  #chips(nodes, most, labels, pick = (node) => this.stage.select(node)) {
    const chips = nodes
      .slice(0, most)
      .map((node) => element("button", { onclick: () => pick(node) }, labels[node]));
    return nodes.length > most ? [...chips, `and ${count(nodes.length - most)} more`] : chips;
  }

  #chipSection(title, nodes, labels = this.labels, pick = undefined) {
    const buttons = this.#chips(nodes, MOST_CHIPS, labels, pick);
    const chips = element("div", { className: "chips" }, ...buttons);
    return nodes.length ? section(`${title} (${count(nodes.length)})`, chips) : [];
  }

  #overview() {
    const { scene, remarks } = this.run;
    const leaders = scene.cliques?.map(({ members }) => members[0]) ?? [...scene.leaders.keys()];
    const keys = KEYS.flatMap(([key, use]) => [element("dt", {}, key), element("dd", {}, use)]);
    const edge = scene.edges?.length > 2 * MOST_PICKABLE_EDGES ? "then its edges," : "an edge";
    const clickable = scene.aggregate ? "a ring" : `a vertex, ${edge}`;
    const controls = (...parts) => element("div", { className: "control" }, ...parts);
    return [
      controls(paragraph(`Click ${clickable} or a message.`)),
      ...phaseTable(this.run, this.player),
      ...this.#colorKey(),
      element("div", { id: "explained", className: "control" }),
      ...(this.run.goal ? section("The goal", paragraph(`To ${this.run.goal}.`)) : []),
      ...remarks.map((remark) => element("p", {}, `Note: ${remark}`)),
      controls(
        ...this.#chipSection("Leaders of almost-cliques", leaders, this.findable),
        ...section("Keys", element("dl", { className: "keys" }, ...keys)),
      ),
    ];
  }

  /** The frame's conflicts, with those of the picked almost-clique first. Each leads to its edge. */
  #incidents() {
    const { run, stage } = this;
    const { conflicts = [], clashes = [], frame, looks } = stage.picture;
    const near = (pair) => pair.slice(0, 2).some((end) => run.home.get(end) === stage.pick.clique);
    const listed = (title, pairs, text) => {
      const shown = [...pairs].sort((one, other) => near(other) - near(one)).slice(0, MOST_LISTED);
      const items = shown.map((pair) =>
        element(
          "li",
          {},
          link(text(pair), () => stage.select(pair[0], pair[1])),
        ),
      );
      if (pairs.length > shown.length)
        items.push(element("li", {}, "Click a red edge for the others."));
      const list = element("ul", { className: "incidents" }, ...items);
      return pairs.length ? section(`${title} (${count(pairs.length)})`, list) : [];
    };
    return [
      ...listed("Edges with one color", clashes, (pair) => clashText(run, looks, pair)),
      ...listed("Conflicts in this round", conflicts, (pair) => conflictText(run, frame, pair)),
    ];
  }

  #edgeName(one, other) {
    const kind =
      !this.run.scene.aggregate && this.stage.picture.neighbors[one].includes(other) ? "Edge " : "";
    return `${kind}${this.labels[one]} – ${this.labels[other]}`;
  }

  #edge({ node, other, message }) {
    const { run, stage, player } = this;
    const messages = messageSection(run, run.frames[player.index], node, other, message);
    if (run.scene.aggregate) return messages;
    const facts = edgeFacts(stage.picture, node, other, (...given) => this.#chipSection(...given));
    return message ? [...messages, ...section("The edge"), ...facts] : [...facts, ...messages];
  }

  #heading(title) {
    const onclick = () => this.stage.select(null);
    const close = element(
      "button",
      { className: "control", title: "Close (Esc)", onclick },
      "Close",
    );
    return element("div", { className: "heading" }, element("h2", { tabIndex: -1 }, title), close);
  }

  /** Needed only when the vertices cannot show the colors' own names. */
  #colorKey() {
    const paints = this.run.paints.filter(({ name, tag }) => tag && tag !== name);
    if (!paints.length) return [];
    paints.sort((a, b) => a.rank - b.rank);
    const entries = paints
      .slice(0, MOST_CHIPS)
      .map((paint) => element("span", {}, square(paint), ` ${paint.name}`));
    if (paints.length > MOST_CHIPS) entries.push("Point at a vertex for the others.");
    const key = element("div", { className: "chips", id: "color-key" }, ...entries);
    return section(`Key to the ${this.run.words.value}s`, key);
  }

  #story(node) {
    const { scene } = this.run;
    const { picture } = this.stage;
    const pickEdge = (other) => this.stage.select(node, other);
    const sentences = (scene.stories[node] ?? []).map(([round, phase, text, details = []]) => {
      const jump = link(count(round), () => this.player.seek(frameAt(this.run, round)));
      jump.title = `Go to round ${count(round)}${phase ? ` (${phase})` : ""}`;
      const folded = [element("summary", {}, text), ...details.map((detail) => paragraph(detail))];
      const told = details.length ? element("details", {}, ...folded) : element("span", {}, text);
      return element("li", { round }, jump, told);
    });
    return [
      this.#heading(picture.name(node)),
      element("p", { id: "state" }),
      ...(scene.aggregate && sentences.length ? section("Its leader's story") : []),
      element("ol", { id: "story" }, ...sentences),
      ...this.#chipSection("Must differ from", picture.rivals ?? []),
      ...this.#chipSection("Neighbors", picture.neighbors[node]),
      ...this.#chipSection("Its edge to", picture.neighbors[node], this.labels, pickEdge),
      ...glossaryFor(this.run, sentences.map((item) => item.textContent).join(" ")),
    ];
  }

  #follow() {
    const { index, ended } = this.player;
    const { node, other, clique } = this.stage.pick;
    const key = `${index} ${ended} ${node === null && clique}`;
    if (this.#shown === key) return;
    this.#shown = key;
    if (node === null) this.#followOverview(this.run.frames[index]);
    else if (other !== null) byId("this-frame").replaceChildren(...this.#edge(this.stage.pick));
    else this.#followStory(node, index);
  }

  #followOverview(frame) {
    const symbols = drawAt(this.run, this.stage.pick.clique, frame.round)?.figures.map(
      ([name]) => name,
    );
    const text = [frame.title, frame.text, ...this.run.facts, this.stage.explained, symbols].join(
      " ",
    );
    byId("this-frame").replaceChildren(...this.#incidents());
    byId("explained").replaceChildren(...kindsExplained(frame), ...glossaryFor(this.run, text));
  }

  /** Set apart the sentences of this round and those yet to come, and scroll to where they meet. */
  #followStory(node, index) {
    byId("state").textContent = this.stage.picture.describe(node);
    const { first, round } = this.run.frames[index];
    for (const item of byId("story").children) {
      item.className = item.round > round ? "later" : item.round >= first ? "now" : "";
    }
    const told = [...byId("story").children].findLast((item) => item.round <= round);
    const now = this.#root.querySelector(".now") ?? told;
    if (now)
      this.#root.scrollTop = now.offsetTop - Math.max(3 * rem(), this.#root.clientHeight / 3);
  }
}
