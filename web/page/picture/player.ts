// The clock of the round: a button that plays it, and a slider to drag through it.
import { brief, byId } from "../dom";

const PLAYING_MS = 9000;

export class Player {
  private readonly button = byId("play", HTMLButtonElement);
  private readonly slider = byId("time", HTMLInputElement);
  private end = 0;
  private frame: number | undefined;

  constructor(private readonly onTime: (time: number | undefined) => void) {
    this.button.addEventListener("click", () => (this.frame === undefined ? this.play() : this.pause()));
    this.slider.addEventListener("input", () => {
      this.pause();
      this.show(this.slider.valueAsNumber);
    });
  }

  /** Goes to rest before a round that ends at `end`. With no end, there is no round to play. */
  reset(end: number | undefined): void {
    this.pause();
    this.end = end ?? 0;
    this.button.disabled = this.slider.disabled = !end;
    this.slider.max = String(this.end);
    // The arrow keys step through a contest's round by whole numbers.
    this.slider.step = Number.isInteger(this.end) && this.end >= 20 && this.end <= 1000 ? "1" : "any";
    this.show(undefined);
  }

  private play(): void {
    const from = this.slider.valueAsNumber < this.end * 0.999 ? this.slider.valueAsNumber : 0;
    const started = performance.now();
    const advance = (): void => {
      const time = Math.min(this.end, from + ((performance.now() - started) / PLAYING_MS) * this.end);
      this.show(time);
      if (time < this.end) this.frame = requestAnimationFrame(advance);
      else this.pause();
    };
    this.button.textContent = "Pause";
    advance();
  }

  private pause(): void {
    if (this.frame !== undefined) cancelAnimationFrame(this.frame);
    this.frame = undefined;
    this.button.textContent = "Play";
  }

  private show(time: number | undefined): void {
    this.slider.value = String(time ?? 0);
    byId("clock").textContent = `${brief(this.slider.valueAsNumber)} of ${brief(this.end)}`;
    this.onTime(time);
  }
}
