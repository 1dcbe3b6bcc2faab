// The round in the core's own words and in its own timeline picture.
import { byId, html } from "../dom";
import type { Round } from "../protocol";

export class Story {
  private readonly words = byId("explanation");
  private events: { time: number; line: HTMLElement }[] = [];

  /** `unit` has its space before it, or is empty. */
  show(round: Round, unit: string): void {
    const width = Math.max(...round.events.map(({ time }) => time.length));
    this.events = round.events.map(({ time, sentence }) => ({
      time: Number(time),
      line: html("li", {}, `At ${time.padStart(width)}${unit}, ${sentence}`),
    }));
    this.words.replaceChildren(...this.events.map((event) => event.line));
    byId("reasons").textContent = round.untold ? `${round.untold}\n\n${round.reasons}` : round.reasons;
    // An image can run no script, whatever the names in it are.
    byId("timeline", HTMLImageElement).src = `data:image/svg+xml,${encodeURIComponent(round.timeline)}`;
  }

  /** Marks what happened last, and keeps that in view. */
  showAt(time: number | undefined): void {
    const latest = time === undefined ? undefined : this.events.findLast((event) => event.time <= time);
    for (const event of this.events) event.line.classList.toggle("now", event.time === latest?.time);
    byId("now").textContent = latest?.line.textContent ?? "";
    const box = this.words;
    box.scrollTop = latest ? latest.line.offsetTop - box.clientHeight / 2 : 0;
  }
}
