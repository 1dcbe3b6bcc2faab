// The controls for the user's own tree: a node, and the parents that it could have.
import { button, byId, html } from "../dom";
import type { Nodes, Offer, Offers, Round } from "../protocol";
import { brief, counted, withUnit } from "../words";

interface Hooks {
  onChoose(node: number | undefined): void;
  onMove(parent: number): void;
}

/** How the user's tree compares with the best. */
export function verdict(own: Round, best: Round, unit: string | null): string {
  if (own.clushTime !== null && best.clushTime !== null) {
    const [yours, theirs] = [own.clushTime, best.clushTime].map((time) => withUnit(brief(time), unit));
    return `Under clush, your tree takes about ${yours}, and the best found ${theirs}.`;
  }

  const more = Number(own.time) - Number(best.time);
  const difference = withUnit(String(Number(Math.abs(more).toFixed(9))), unit);
  const result = own.time === best.time ? "A tie." : `Yours is ${difference} ${more > 0 ? "slower" : "quicker"}.`;
  return `Your tree takes ${withUnit(own.time, unit)}, and spamway’s takes ${withUnit(best.time, unit)}. ${result}`;
}

export class Chooser {
  private readonly menu = byId("own-node", HTMLSelectElement);
  private readonly list = byId("parents");
  private readonly remark = byId("parents-remark");

  constructor(private readonly hooks: Hooks) {
    this.menu.addEventListener("change", () => hooks.onChoose(this.menu.value ? Number(this.menu.value) : undefined));
  }

  showNodes(nodes: Nodes[]): void {
    const movable = nodes.filter((item) => item.parent !== null).toSorted((first, second) => first.node - second.node);
    const choices = movable.map(({ node, name }) => html("option", { value: node }, name));
    this.menu.replaceChildren(html("option", { value: "" }, "choose a node"), ...choices);
  }

  /** Shows which node is chosen, while its parents are still being timed. */
  showChosen(node: number | undefined): void {
    this.menu.value = String(node ?? "");
    this.list.replaceChildren();
    this.remark.textContent = node === undefined ? "" : "Timing its parents…";
  }

  showOffers({ offers, untried }: Offers, unit: string | null): void {
    const row = ({ node, name, time, clushTime, isCurrent }: Offer): HTMLElement => {
      const underClush = clushTime === null ? [] : [html("small", {}, ` clush ${brief(clushTime)}`)];
      const choice = button(html("span", {}, name), () => this.hooks.onMove(node), {
        "aria-pressed": String(isCurrent),
      });
      choice.append(" ", html("b", {}, withUnit(time, unit)), ...underClush);
      return html("li", {}, choice);
    };

    this.list.replaceChildren(...offers.map(row));
    const found =
      offers.length > 1 ? "Its parents, with the round time that each gives:" : "It can have no other parent.";
    const timed = `The network is large, so there was no time to try ${counted(untried, "more node")}. Some of its parents:`;
    this.remark.textContent = untried > 0 ? timed : found;
  }
}
