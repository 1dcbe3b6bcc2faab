// The clock of the round. The picture, the sentences and the timeline all show the one time that it holds.
import { byId } from "../dom";
import type { RoundEvent } from "../protocol";
import { withUnit } from "../words";

/** The way from one event to the next takes this long, so that even the briefest message can be seen. */
const STEP_MS = 800;

type Moment = Pick<RoundEvent, "at" | "time">;

/** The time with so few digits that the clock can show them all, and still pass through a `span` in 20 steps. */
function rounded(time: number, span: number): number {
  return Number(time.toFixed(Math.min(9, Math.max(0, Math.ceil(Math.log10(20 / span))))));
}

export class Player {
  /** With no time, the round is at rest. */
  time: number | undefined;
  private readonly button = byId("play", HTMLButtonElement);
  private readonly back = byId("previous", HTMLButtonElement);
  private readonly forward = byId("next", HTMLButtonElement);
  private readonly slider = byId("time", HTMLInputElement);
  private readonly speed = byId("speed", HTMLSelectElement);
  /** The distinct times of the events, in order. */
  private moments: Moment[] = [];
  private unit: string | null = null;
  private frame: number | undefined;

  constructor(private readonly onTime: (time: number | undefined) => void) {
    this.button.addEventListener("click", () => (this.frame === undefined ? this.play() : this.pause()));
    this.back.addEventListener("click", () => this.goTo(this.previous?.at));
    this.forward.addEventListener("click", () => this.goTo(this.next?.at ?? this.time));
    this.slider.addEventListener("input", () => {
      const { valueAsNumber: time } = this.slider;
      this.goTo(time >= this.end ? this.end : Math.min(this.end, rounded(time, this.end / 50)));
    });
  }

  /** Pauses at that `time` of a round with these `events`. */
  load(events: RoundEvent[], unit: string | null, time: number | undefined): void {
    this.moments = events.filter((event, index) => event.at !== events[index - 1]?.at);
    this.unit = unit;
    this.button.disabled = this.slider.disabled = this.end === 0;
    this.slider.max = String(this.end);
    // The arrow keys step through a contest's round by whole numbers.
    this.slider.step = this.end >= 20 && this.moments.every(({ at }) => Number.isInteger(at)) ? "1" : "any";
    this.goTo(time);
  }

  goTo(time: number | undefined): void {
    this.pause();
    this.show(time);
  }

  pause(): void {
    if (this.frame !== undefined) cancelAnimationFrame(this.frame);
    this.frame = undefined;
    this.button.textContent = "Play";
  }

  private get end(): number {
    return this.moments.at(-1)?.at ?? 0;
  }

  private get previous(): Moment | undefined {
    return this.moments.findLast(({ at }) => at < (this.time ?? 0));
  }

  private get next(): Moment | undefined {
    return this.moments.find(({ at }) => at > (this.time ?? -1));
  }

  /** The times of the moment at that position and of the one after it. */
  private spanFrom(position: number): [from: number, to: number] {
    return [this.moments[position]?.at ?? this.end, this.moments[position + 1]?.at ?? this.end];
  }

  private play(): void {
    const start = this.time !== undefined && this.time < this.end ? this.time : 0;
    const passed = this.moments.findLastIndex(({ at }) => at <= start);
    const [from, to] = this.spanFrom(passed);
    // This counts moments, and its fraction is the share of the way to the next one.
    let progress = passed + (start - from) / (to - from);
    let last = performance.now();

    const advance = (): void => {
      const now = performance.now();
      progress += ((now - last) / STEP_MS) * Number(this.speed.value);
      last = now;

      const [from, to] = this.spanFrom(Math.floor(progress));
      if (from === to) {
        this.goTo(this.end);
      } else {
        const time = rounded(from + (progress % 1) * (to - from), to - from);
        this.show(Math.min(to, Math.max(from, start, time)));
        this.frame = requestAnimationFrame(advance);
      }
    };
    this.button.textContent = "Pause";
    advance();
  }

  private show(time: number | undefined): void {
    const exactly = (time: number): string => this.moments.find(({ at }) => at === time)?.time ?? String(time);
    this.time = time;
    this.slider.value = String(time ?? 0);
    // A button that has the focus would lose it if it were disabled.
    this.back.setAttribute("aria-disabled", String(time === undefined));
    this.forward.setAttribute("aria-disabled", String(this.next === undefined));
    byId("clock").textContent = `${exactly(time ?? 0)} of ${withUnit(exactly(this.end), this.unit)}`;
    this.onTime(time);
  }
}
