// @ts-nocheck
// Time: which frame is shown, and how far its messages have come.

/** At this progress a round has ended. A paused replay rests here, its messages still in view. */
const REST = 0.7;
const ROUND_MS = 1700;
const STEP_MS = 900;
/** At 240 words a minute. */
const WORD_MS = 250;

/** How long Play rests on each frame. A caption that is new but for its numbers must be read. */
function readingTimes(frames) {
  const read = new Set();
  return frames.map(({ title, text }) => {
    const sentences = [title, ...text.split(/(?<=[.;]) /)];
    const fresh = sentences.filter(
      (each) => read.size < read.add(each.replace(/[\d,]+|s\b/g, "")).size,
    );
    return WORD_MS * (fresh.join(" ").match(/\S+/g)?.length ?? 0);
  });
}

class Player {
  index = 0;
  progress = REST;
  playing = false;
  speed = 1;
  #request = 0;
  #listeners = [];
  #calm = matchMedia("(prefers-reduced-motion: reduce)");

  constructor(run) {
    this.last = run.frames.length - 1;
    this.readingTimes = readingTimes(run.frames);
  }

  get ended() {
    return this.progress >= REST;
  }

  onChange(listener) {
    this.#listeners.push(listener);
  }

  seek(index) {
    this.#set(clamp(index, 0, this.last), REST, false);
  }

  /** One frame forward, with its messages flying. */
  step() {
    if (this.index === this.last || this.#calm.matches) return this.seek(this.index + 1);
    this.#set(this.index + 1, 0, false);
    this.#animate((ms) => {
      this.progress = Math.min(REST, this.progress + (ms * Math.max(1, this.speed)) / STEP_MS);
      return !this.ended;
    });
  }

  toggle() {
    if (this.playing || !this.last) return this.seek(this.index);
    const over = this.index === this.last;
    this.#set(over ? 0 : this.index, REST, true);
    let rest = over ? ROUND_MS : 0; // The frame that Play starts from has been seen.
    this.#animate((ms) => {
      for (let left = ms * this.speed; left > 0 && this.playing;) {
        const resting = Math.min(rest, left);
        const goal = this.ended ? 1 : REST;
        const needed = (goal - this.progress) * ROUND_MS;
        [rest, left] = [rest - resting, left - resting];
        this.progress = left < needed ? this.progress + left / ROUND_MS : goal;
        if (left >= needed && goal === 1) [this.index, this.progress] = [this.index + 1, 0];
        else if (left >= needed) rest = Math.max(0, this.readingTimes[this.index] - ROUND_MS);
        left -= needed;
        this.playing = this.index < this.last || !this.ended;
      }
      return this.playing;
    });
  }

  #set(index, progress, playing) {
    cancelAnimationFrame(this.#request);
    Object.assign(this, { index, progress, playing });
    this.#tell();
  }

  /** Call `advance` with the time since its last call, for as long as it returns true. */
  #animate(advance, before = performance.now()) {
    this.#request = requestAnimationFrame((now) => {
      if (advance(clamp(now - before, 0, 200))) this.#animate(advance, now);
      this.#tell();
    });
  }

  #tell() {
    for (const listener of this.#listeners) listener();
  }
}
