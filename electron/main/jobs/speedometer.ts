const WINDOW_MS = 5000;
const SAMPLE_MS = 250;

/** The recent rate of a growing count. */
export class Speedometer {
  #samples: { time: number; done: number }[] = [];

  record(done: number, time: number): void {
    const last = this.#samples.at(-1);
    // A second pass over the same input starts from nothing.
    if (last && done < last.done) this.#samples = [];
    else if (last && time - last.time < SAMPLE_MS) return;
    this.#samples.push({ time, done });
    while (time - (this.#samples[1]?.time ?? time) > WINDOW_MS) this.#samples.shift();
  }

  get perSecond(): number | null {
    const [first, last] = [this.#samples[0], this.#samples.at(-1)];
    return first && last && last.done > first.done
      ? ((last.done - first.done) * 1000) / (last.time - first.time)
      : null;
  }

  secondsFor(remaining: number): number | null {
    const rate = this.perSecond;
    return rate && Math.max(0, remaining) / rate;
  }
}
