// @ts-nocheck
// The board under the picture: the picked almost-clique's election, its draw, or how it stands.

/** With more members than this, the strip is set smaller. */
const MOST_ROOMY = 16;
const SETTLE_MS = 120;

const span = (className, ...children) => element("span", { className }, ...children);

function painted(chip, paint) {
  if (paint) Object.assign(chip.style, { background: paint.fill, color: paint.ink });
  return chip;
}

const square = (paint) =>
  painted(Object.assign(span("square", paint.tag), { title: paint.name }), paint);

class Board {
  #root = byId("board");
  #shown = {};

  constructor(run, player, stage) {
    Object.assign(this, { run, player, stage });
    byId("next-clique").hidden = run.leaders.length < 2;
    // A long strip is slow to lay out, so it waits until the round stands still.
    let [timer, seen] = [0, null];
    player.onChange(() => {
      if (run.scene.small) return this.#follow();
      const moment = `${player.index} ${player.ended}`;
      if (moment === seen) return;
      seen = moment;
      clearTimeout(timer);
      timer = setTimeout(() => this.#follow(), SETTLE_MS);
    });
    stage.onPick(() => this.#follow());
  }

  next() {
    const clique = (this.stage.pick.clique + 1) % (this.run.leaders.length || 1);
    this.stage.change({ clique, turn: null });
  }

  toggle() {
    this.#root.hidden = !this.#root.hidden || !this.run.leaders.length;
    byId("toggle-board").ariaPressed = String(!this.#root.hidden);
    this.#shown = {};
    this.#follow();
  }

  get #round() {
    return this.run.frames[this.player.index].round;
  }

  /** One member on or back in the draw. Outside a draw, this goes to the next one. */
  step(direction) {
    const { clique, turn } = this.stage.pick;
    const draws = this.run.drawsOf[clique] ?? [];
    const draw = draws.find(({ last }) => last >= this.#round) ?? draws.at(-1);
    if (!draw) return;
    const within = drawAt(this.run, clique, this.#round);
    if (!within || this.player.playing) this.player.seek(frameAt(this.run, draw.first));
    const next = !within || turn === null ? 0 : turn + direction;
    this.stage.change({ turn: clamp(next, 0, draw.members.length - 1) });
  }

  #follow() {
    const [{ index, ended }, { clique, turn, node }] = [this.player, this.stage.pick];
    const key = `${index} ${clique} ${turn} ${node}`;
    if (this.#root.hidden || !ended || key === this.#shown.key) return;
    this.#shown = { key };
    const { scene } = this.run;
    const draw = drawAt(this.run, clique, this.#round);
    const view =
      this.#round <= scene.rounds?.election
        ? this.#election(scene.cliques[clique].members)
        : draw
          ? this.#draw(draw, turn)
          : this.#standing(scene.cliques?.[clique].members);
    byId("board-title").textContent = `Almost-clique ${letters(clique)}: ${view.title}`;
    byId("turns").hidden = !this.run.drawsOf[clique].length;
    byId("figures").replaceChildren(
      ...view.figures.flatMap(([figure, meaning]) => [
        element("dt", {}, figure),
        element("dd", {}, meaning),
      ]),
    );
    const strip = byId("strip");
    strip.className = view.cells.length > MOST_ROOMY ? "tight" : "";
    strip.replaceChildren(...view.cells);
    byId("turn").replaceChildren(...(view.words ?? []));
    const now = strip.querySelector(".now");
    if (now && strip.className) strip.scrollLeft = now.offsetLeft - strip.clientWidth / 2;
  }

  #cell(label, onclick, above, paint, ...below) {
    const name = painted(
      element("button", { className: "name", title: label, onclick }, label),
      paint,
    );
    return element("li", {}, ...above, name, ...below);
  }

  #member(vertex, paint, ...below) {
    const select = () => this.stage.select(vertex);
    return this.#cell(this.run.scene.labels[vertex], select, [], paint, ...below);
  }

  /** A column per member, and a row for each round so far with the least ID that it knows. */
  #election(members) {
    const { scene } = this.run;
    const { threshold, rounds, verdicts, labels } = scene;
    const history = [];
    for (let round = rounds.verdict; round <= this.#round; round++) {
      history.push([round, looksAt(this.run, frameAt(this.run, round), true)]);
    }
    const known = history.filter(([, looks]) => members.some((member) => looks[member].shown));
    const cells = members.map((member) => {
      const friends = history.length ? [span("friends", count(verdicts[member]?.[0] ?? 0))] : [];
      const pills = known.map(([, looks]) => {
        const { text = "?", gold } = looks[member].shown ?? {};
        return span(gold ? "pill gold" : "pill", text);
      });
      return this.#member(member, null, ...friends, ...pills);
    });
    const rows = history.length ? ["friends", ...known.map(([round]) => `round ${round}`)] : [];
    const heads = element(
      "li",
      { className: "heads" },
      span("name", "vertex"),
      ...rows.map((row) => span("", row)),
    );
    const figures = [
      [count(threshold), "common neighbors make friends, and as many friends make a vertex dense"],
    ];
    if (known.length) {
      const agreed = members.filter((member) => known.at(-1)[1][member].shown?.gold).length;
      const text = `members know that they are in one almost-clique with ${labels[members[0]]}. A round's row has the least ID that each has heard of`;
      figures.push([`${count(agreed)} of ${count(members.length)}`, text]);
    } else if (history.length)
      figures.push(["", "This log does not hold the IDs known in each round"]);
    if (history.length && !scene.common.length) {
      figures[0][1] += ". This log does not say which edges are friendships";
    }
    const title = history.length ? "the election" : "its members do not know of it yet";
    return { title, figures, cells: [heads, ...cells] };
  }

  #standing(members) {
    const { looks } = this.stage.picture;
    const starred = members?.find((member) => looks[member].leader);
    const leader = this.run.scene.labels[starred] ?? this.run.leaders[this.stage.pick.clique];
    const figures = [[`★ ${leader}`, "its leader"]];
    if (!members) return { title: "no draw in this round", figures, cells: [] };
    const done = members.filter((member) => looks[member].paint).length;
    figures.push([`${count(done)} of ${count(members.length)}`, "members are colored"]);
    const cells = members.map((member) => {
      const { paint } = looks[member];
      return this.#member(member, paint, ...(paint ? [square(paint)] : []));
    });
    return { title: "its members", figures, cells };
  }

  /** The permutation as a strip. While stepping, the colors after the `turn` are not yet drawn. */
  #draw(draw, turn) {
    const { members, colors, figures, step } = draw;
    const { paints } = this.run;
    const outcomes = draw.outcomes.map((outcome) => (outcome?.[0] <= this.#round ? outcome : null));
    const loser = outcomes.findIndex((outcome) => outcome && outcome[1] !== null);
    const { labels } = this.run.scene;
    const { conflicts } = this.run.frames[this.player.index];
    const beaten = members.map((label) => conflicts.find(([, rival]) => labels[rival] === label));
    const picked = members.indexOf(labels[this.stage.pick.node]);
    const now =
      turn ??
      [picked, loser, beaten.findIndex(Boolean), colors.length - 1, 0].find((rank) => rank >= 0);
    const cells = members.map((label, rank) => {
      const drawn = rank < colors.length && rank <= (turn ?? rank);
      const [paint, outcome] = [paints[colors[rank]], drawn && outcomes[rank]];
      const lost = outcome && outcome[1] !== null;
      const chip =
        drawn && paint
          ? square(paint)
          : span("square blank", drawn || rank >= colors.length ? "–" : "?");
      const pick = () => this.stage.change({ turn: rank });
      const place = span("rank", lost ? "lost" : ordinal(rank + 1));
      const cell = this.#cell(label, pick, [place], step && outcome && !lost && paint, chip);
      if (draw.anti_degrees?.length) {
        const [inside, outside] = [draw.anti_degrees[rank], draw.external_degrees[rank]];
        cell.querySelector("button").title +=
          `: non-neighbors inside ${inside}, dense neighbors outside ${outside}`;
      }
      cell.classList.toggle("now", rank === now);
      cell.classList.toggle("lost", Boolean(lost));
      cell.classList.toggle("skipped", rank >= colors.length);
      return cell;
    });
    const cut = ["cut at γ", `${count(colors.length)} of ${count(members.length)}`];
    if (step)
      cells.splice(
        colors.length,
        0,
        element("li", { className: "cut" }, ...cut.map((text) => span("", text))),
      );
    return {
      title: `${step ? `the permutation of dense step ${step}` : "the shared permutation"}, by leader ${draw.leader}`,
      figures: figures.map(([name, value, meaning]) => [`${name} = ${value}`, meaning]),
      cells,
      words: this.#turn(draw, now, outcomes[now], labels[beaten[now]?.[0]]),
    };
  }

  /** One member's palette, less what those before it took, and its color. */
  #turn({ members, colors, palettes, palette_sizes: sizes }, rank, outcome, beaten) {
    const { paints, detailed_degree: bound } = this.run;
    const [palette, drawn, who] = [palettes[rank], paints[colors[rank]], `Vertex ${members[rank]}`];
    const selected = rank < colors.length;
    const earlier = new Set(selected ? colors.slice(0, rank) : []);
    const gone = palette?.filter((color) => earlier.has(color)).length;
    const whole = palette && palette.length === sizes[rank];
    const less = gone ? `, less ${count(gone)} taken before it` : "";
    const from = whole
      ? `${who} has ${many(sizes[rank], "free color")}${less}`
      : `${who} is ${ordinal(rank + 1)}`;
    let text = `${from}, and ${drawn ? `gets color ${drawn.name} at random` : "none is left"}.`;
    if (!selected) text = `${who} comes after the cut, so it gets no color in this step.`;
    if (beaten !== undefined)
      text = `${who} got color ${drawn?.name}, and beats its neighbor ${beaten}.`;
    if (outcome && outcome[1] !== null)
      text = `${who} got color ${drawn?.name}, and loses to its neighbor ${outcome[1]}.`;
    const chips = (palette ?? []).map((color) => {
      const chip = earlier.has(color)
        ? span("square gone", paints[color].tag)
        : square(paints[color]);
      chip.classList.toggle("drawn", color === colors[rank]);
      return chip;
    });
    if (palette && !whole) chips.push(`and ${count(sizes[rank] - palette.length)} more`);
    const lacking = `This log has no palettes. They are logged since release 0.2, up to Δ = ${bound}.`;
    const className = chips.length > 2 * MOST_ROOMY ? "palette tight" : "palette";
    return [
      element("p", {}, text),
      element("div", { className }, ...(palette ? chips : [lacking])),
    ];
  }
}
