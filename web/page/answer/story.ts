// The round in the core's own sentences.
import { button, byId, html } from "../dom";
import type { RoundEvent } from "../protocol";
import { withUnit } from "../words";

const INVITATION = "Play the round, or step through it. A click on a node shows its other parents.";

export class Story {
  private readonly list = byId("explanation");
  private lines: { event: RoundEvent; text: string; element: HTMLElement }[] = [];
  private current: typeof this.lines | undefined;

  constructor(private readonly onPick: (time: number) => void) {}

  show(events: RoundEvent[], unit: string | null): void {
    this.current = undefined;
    this.lines = events.map((event) => {
      const text = `At ${withUnit(event.time, unit)}, ${event.sentence}`;
      // The player's own buttons step through the events, so the Tab key passes over these.
      const element = html(
        "li",
        {},
        button(text, () => this.onPick(event.at), { tabindex: -1 }),
      );
      return { event, text, element };
    });

    this.list.replaceChildren();
    for (const { element } of this.lines) this.list.append(element);
  }

  /** Tells all that happened at the latest moment. The result is those events, if they are new. */
  showAt(time: number | undefined): RoundEvent[] {
    const latest = time === undefined ? undefined : this.lines.findLast(({ event }) => event.at <= time);
    if (this.current && this.current.at(-1) === latest) return [];

    for (const { element } of this.current ?? []) element.classList.remove("now");
    this.current = this.lines.filter(({ event }) => event.at === latest?.event.at);
    for (const { element } of this.current) element.classList.add("now");

    const told = this.current.map(({ text }) => html("li", {}, text));
    byId("now").replaceChildren(...(latest ? told : [html("li", { class: "hint" }, INVITATION)]));

    const top = this.current[0]?.element.offsetTop ?? 0;
    const { scrollTop, clientHeight } = this.list;
    if (top < scrollTop || top > scrollTop + clientHeight - 40) this.list.scrollTop = top - clientHeight / 3;
    return this.current.map(({ event }) => event);
  }
}
