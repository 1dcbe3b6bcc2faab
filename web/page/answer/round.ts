// Showing a round, which is the best one or that of the user's own tree.
import { type Core, Stopped } from "../core";
import { brief, byId, html } from "../dom";
import { Graph } from "../picture/graph";
import { Player } from "../picture/player";
import type { Answer, Place, Refusal, Round, Trial } from "../protocol";
import { Story } from "./story";

const INVITATION = "Pick a node and another parent, here or in the picture.";

function compared(own: Round, best: Round, unit: string): string {
  if (own.clushTime !== null && best.clushTime !== null) {
    return `Under clush, your tree takes about ${brief(own.clushTime)}${unit}, and the best found ${brief(best.clushTime)}${unit}.`;
  }
  const more = Number(own.time) - Number(best.time);
  const verdict =
    own.time === best.time ? "A tie." : `Yours is ${brief(Math.abs(more))}${unit} ${more > 0 ? "slower" : "quicker"}.`;
  return `Your tree takes ${own.time}${unit}, and spamway's takes ${best.time}${unit}. ${verdict}`;
}

export class RoundView {
  private readonly graph = new Graph((node) => this.pick(node));
  private readonly story = new Story();
  private readonly player = new Player((time) => {
    this.graph.showAt(time);
    this.story.showAt(time);
  });
  private readonly nodeMenu = byId("own-node", HTMLSelectElement);
  private readonly parentMenu = byId("own-parent", HTMLSelectElement);
  private answer: Answer | undefined;
  private places: (Place | null)[] = [];
  /** The user's parent for each node that was moved. A new map replaces it at each change. */
  private changes = new Map<number, number>();
  private chosen: number | undefined;

  constructor(private readonly core: Core) {
    this.nodeMenu.addEventListener("change", () => this.choose(Number(this.nodeMenu.value)));
    this.parentMenu.addEventListener("change", () =>
      this.move(Number(this.nodeMenu.value), Number(this.parentMenu.value)),
    );
    byId("own-reset").addEventListener("click", () => {
      if (this.answer) this.show(this.answer);
      this.nodeMenu.focus();
    });
  }

  show(answer: Answer): void {
    this.answer = answer;
    this.changes = new Map();
    this.chosen = undefined;
    const items = (isListed: (place: Place) => boolean): HTMLElement[] =>
      answer.round.places.flatMap((place, node) =>
        place && isListed(place) ? [html("option", { value: node }, answer.nodes[node]?.shown ?? "")] : [],
      );
    this.nodeMenu.replaceChildren(...items((place) => place.parent !== null));
    this.parentMenu.replaceChildren(...items(() => true));
    const drawn = `${answer.nodeCount.toLocaleString("en")} nodes are too many to draw, so these are the highest relays and the critical path. “+19” stands for 19 more nodes below.`;
    byId("folded").textContent = answer.isWhole ? "" : drawn;
    this.present(answer.round, INVITATION);
  }

  /** The unit as it follows a figure. */
  private get unit(): string {
    return this.answer?.unit ? ` ${this.answer.unit}` : "";
  }

  /** The first click picks a node, and the second its parent. */
  private pick(node: number): void {
    if (this.chosen === undefined) this.choose(this.places[node]?.parent == null ? undefined : node);
    else if (this.chosen === node) this.choose(undefined);
    else void this.move(this.chosen, node);
  }

  private choose(node: number | undefined): void {
    this.chosen = node;
    if (node !== undefined) this.nodeMenu.value = String(node);
    this.draw();
  }

  private async move(node: number, parent: number): Promise<void> {
    const { answer } = this;
    if (!answer) return;
    const changes = new Map(this.changes).set(node, parent);
    if (answer.round.places[node]?.parent === parent) changes.delete(node);
    [this.changes, this.chosen] = [changes, undefined];
    if (changes.size === 0) return this.present(answer.round, INVITATION);
    const name = (index: number): string => answer.nodes[index]?.name ?? "";
    let result: Trial | Refusal;
    try {
      result = await this.core.ask(
        "tryTree",
        [...changes].map(([child, above]) => [name(child), name(above)]),
      );
    } catch (error) {
      if (!(error instanceof Stopped)) this.present(undefined, `The page could not time that tree: ${error}`);
      return;
    }
    if (changes !== this.changes) return;
    if (result.kind === "refusal") this.present(undefined, `That is no valid plan: ${result.message}.`);
    else this.present(result.round, compared(result.round, answer.round, this.unit));
  }

  /** With no round, the user's tree is drawn without times. */
  private present(round: Round | undefined, verdict: string): void {
    const changed = (place: Place | null, node: number): Place | null =>
      place && { ...place, isCritical: false, parent: this.changes.get(node) ?? place.parent };
    this.places = round?.places ?? this.answer?.round.places.map(changed) ?? [];
    const isOwn = this.changes.size > 0;
    byId("own-verdict").textContent = verdict;
    byId("own").dataset.state = !round ? "invalid" : isOwn ? "own" : "best";
    byId("own-reset").hidden = !isOwn;
    byId("told").hidden = !round;
    byId("reasons-title").textContent = isOwn ? "Why your tree takes so long" : "Why it takes so long";
    if (round) this.story.show(round, this.unit);
    this.draw();
    this.player.reset(round && Number(round.time));
  }

  private draw(): void {
    const { answer, places, chosen } = this;
    this.parentMenu.value = String(places[Number(this.nodeMenu.value)]?.parent);
    if (answer) this.graph.draw({ answer, places, chosen, moved: new Set(this.changes.keys()) });
  }
}
