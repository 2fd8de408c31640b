// @ts-nocheck
// The two charts, which are also the slider. A silent stretch takes one slot, however long it is.

function slotsOf(frames) {
  return frames.flatMap((frame, index) => [
    ...frame.silences.map(([first, , phase]) => ({
      index: index - 1,
      round: first,
      phase,
      silent: true,
      messages: 0,
    })),
    { index, round: frame.round, phase: frame.phase, messages: frame.messages },
  ]);
}

/** The runs of slots in one phase. */
function bandsOf(slots) {
  const bands = [];
  slots.forEach(({ phase }, place) => {
    if (bands.at(-1)?.phase !== phase) bands.push({ phase, start: place });
    bands.at(-1).stop = place + 1;
  });
  return bands;
}

/** Where the slots begin and end, from 0 to 1. In a long run, short phases are widened to be seen. */
function bordersOf(slots, bands) {
  const least = slots.length > 80 && bands.length <= 10 ? slots.length / 7 : 0;
  const borders = [0];
  for (const { start, stop } of bands) {
    const width = start ? Math.max(1, least / (stop - start)) : Math.max(1, least / 8);
    for (let place = start; place < stop; place++) borders.push(borders.at(-1) + width);
  }
  return borders.map((border) => border / borders.at(-1));
}

class Charts {
  #root = byId("charts");

  constructor(run, player) {
    Object.assign(this, { run, player, slots: slotsOf(run.frames), slotOf: [] });
    this.slots.forEach((slot, place) => (this.slotOf[slot.index] ??= place));
    this.bands = bandsOf(this.slots);
    this.borders = bordersOf(this.slots, this.bands);
    this.#root.ariaValueMax = run.frames.at(-1).round;
    this.#draw();
    new ResizeObserver(() => this.#draw()).observe(this.#root);
    player.onChange(() => this.#follow());
    onThemeChange(() => this.#draw());
    this.#root.onpointerdown = (event) => {
      this.#root.setPointerCapture(event.pointerId);
      this.#scrub(event);
    };
    this.#root.onpointermove = (event) => {
      if (this.#root.hasPointerCapture(event.pointerId)) this.#scrub(event);
    };
  }

  /** A whole `place` is a slot's left border, and a half is its middle. */
  #x(place) {
    const [before, after] = [this.borders[Math.floor(place)], this.borders[Math.ceil(place)]];
    return this.left + ((before + after) / 2) * (this.width - this.left);
  }

  #scrub({ clientX }) {
    const x = clientX - this.#root.getBoundingClientRect().left;
    const place = lastAtMost(this.borders, (x - this.left) / (this.width - this.left), Number);
    const { index } = this.slots[clamp(place, 0, this.slots.length - 1)];
    if (index !== this.player.index || this.player.playing) this.player.seek(index);
  }

  #follow() {
    const { index } = this.player;
    const { round, title } = this.run.frames[index];
    byId("cursor").style.left = `${this.#x(this.slotOf[index] + 0.5)}px`;
    this.#root.ariaValueNow = round;
    this.#root.ariaValueText = `Round ${count(round)}: ${title}`;
  }

  #draw() {
    const [unit, height] = [rem(), this.#root.clientHeight];
    const charted = height > 4.5 * unit; // On a small screen only the phases and rounds have room.
    Object.assign(this, { width: this.#root.clientWidth, left: charted ? 5.2 * unit : 0 });
    const context = cleared(byId("chart-layer"), this.width, height);
    this.text = { size: 0.8 * unit, fill: SOFT };
    const [top, bottom] = [
      (this.run.has_calls && charted ? 2.1 : 1.3) * unit,
      height - 1.15 * unit,
    ];
    const middle = (top + bottom) / 2;
    this.#drawBands(context, top, bottom);
    if (charted) {
      this.#drawUncolored(context, top + 0.4 * unit, middle - 0.1 * unit);
      this.#drawMessages(context, middle + 0.45 * unit, bottom);
    }
    this.#drawRounds(context, bottom + 0.65 * unit);
    this.#follow();
  }

  #drawBands(context, top, bottom) {
    const style = { ...this.text, fill: INK, weight: 600 };
    const strip = (name, paint, { start, stop }, from, to) => {
      const [x, width] = [this.#x(start), this.#x(stop) - this.#x(start)];
      context.fillStyle = paint;
      context.fillRect(x, from, width > 4 ? width - 1 : width, to - from);
      context.font = `600 ${style.size}px ${FONT}`;
      if (name && width > 12)
        write(context, fitted(context, name, width - 3), x + width / 2, (from + to) / 2, style);
    };
    const split = top > 2 * rem() ? top / 2 : 0;
    for (const band of this.bands) {
      const path = phasePath(this.run, band.phase);
      strip("", paintOfPhase(this.run, band.phase, 95), band, top, bottom);
      strip(path.at(-1), paintOfPhase(this.run, band.phase, 84), band, path[1] ? split : 0, top);
    }
    // Above the phases of a call stands its name.
    const callOf = ({ phase }) => ({ phase: phasePath(this.run, phase).slice(0, -1).join(" › ") });
    for (const call of bandsOf(this.slots.map(callOf))) {
      if (call.phase && split) strip(call.phase, TRACK, call, 0, split - 1);
    }
  }

  #drawAxis(context, name, most, top, bottom) {
    const [x, style] = [this.left - 6, { ...this.text, align: "right" }];
    write(context, count(most), x, top + 0.1 * style.size, style);
    write(context, name, x, top + 1.25 * style.size, { ...style, fill: INK, weight: 600 });
    Object.assign(context, { strokeStyle: `${INK}30`, lineWidth: 1 });
    line(context, this.left, bottom, this.width, bottom);
    line(context, this.left - 4, top, this.left + 4, top);
  }

  #drawUncolored(context, top, bottom) {
    const { frames, vertices, words } = this.run;
    this.#drawAxis(context, words.open, vertices, top, bottom);
    const y = (index) => bottom - ((bottom - top) * frames[index].uncolored) / (vertices || 1);
    context.beginPath();
    this.slots.forEach(({ index }, place) => {
      context.lineTo(this.#x(place), y(index));
      context.lineTo(this.#x(place + 1), y(index));
    });
    paintShape(context, null, INK, rem() / 9);
    context.lineTo(this.width, bottom);
    context.lineTo(this.left, bottom);
    paintShape(context, `${INK}1c`);
  }

  #drawMessages(context, top, bottom) {
    const most = this.slots.reduce((largest, { messages }) => Math.max(largest, messages), 0);
    this.#drawAxis(context, "messages", most, top, bottom);
    const note = { size: 0.62 * rem(), fill: SOFT, align: "right" };
    if (bottom - top > 1.9 * rem())
      write(context, "log scale", this.left - 6, bottom - 0.25 * rem(), note);
    const widest = 3 * rem();
    this.slots.forEach(({ messages, phase, silent }, place) => {
      const slot = this.#x(place + 1) - this.#x(place);
      const width = clamp(slot * 0.72, 1, widest);
      const height = ((bottom - top) * Math.log1p(messages)) / Math.log1p(most || 1);
      context.fillStyle = paintOfPhase(this.run, phase, 42);
      context.fillRect(this.#x(place + 0.5) - width / 2, bottom - height, width, height);
      if (silent && slot > 9) write(context, "⋯", this.#x(place + 0.5), bottom - 7, this.text);
    });
  }

  #drawRounds(context, y) {
    write(context, "round", this.left - 6, y, { ...this.text, align: "right" });
    const gap = (this.slots.length > 80 ? 2 : 0.6) * rem();
    let free = this.left;
    this.slots.forEach(({ round, silent }, place) => {
      const x = this.#x(place + 0.5);
      if (silent || x < free) return;
      const half = context.measureText(count(round)).width / 2;
      if ((place && x - half < free) || x + half > this.width) return;
      write(context, count(round), x, y, this.text);
      free = x + half + gap;
    });
  }
}
