// The words in each box and on each branch.
import type { Item } from "../protocol";
import { brief, counted } from "../words";
import { shortNames } from "./names";

/** A longer name takes two lines if it can, which keeps the columns narrow. */
const LONGEST_LINE = 20;

export interface Label {
  /** The name, in one line or two. Together the lines are the whole name. */
  lines: string[];
  caption: string;
  /** The latency of the branch that leads to the box, and then the latency back if that differs. */
  latencies: string[];
}

/** A line may start after a space, or else at a dot, but never within brackets. */
const BREAKS = [/(?<= )(?=\S)(?![^(]*\))/g, /(?<=.)(?=\.)(?![^[]*\])/g];

/** The break is the one nearest the middle. */
function linesOf(name: string): string[] {
  const breaks = BREAKS.map((kind) => [...name.matchAll(kind)].map(({ index }) => index)).find(
    (found) => found.length > 0,
  );
  const offCentre = (at: number): number => Math.abs(at - name.length / 2);
  const [best] = breaks?.toSorted((first, second) => offCentre(first) - offCentre(second)) ?? [];
  return name.length > LONGEST_LINE && best ? [name.slice(0, best), name.slice(best)] : [name];
}

/** A standby in its relay's own domain goes by its short name. */
function standbyName(standby: string, relay: string): string {
  const domain = /\.[a-z].*/i.exec(relay)?.[0];
  return domain && standby.endsWith(domain) ? standby.slice(0, -domain.length) : standby;
}

export function labelsOf(items: Item[]): Label[] {
  const nodes = items.filter((item) => item.kind === "nodes");
  // A node set is never cut, as its middle has its numbers.
  const names = items.flatMap((item) =>
    item.kind === "unreached" || (item.kind === "nodes" && item.count === 1) ? [item.name] : [],
  );
  const short = shortNames([...names, ...nodes.flatMap((item) => item.standby ?? [])]);
  const hasLags = nodes.some((item) => item.lag !== "0");
  const hasLatencies = nodes.some((item) => item.latencies?.some((latency) => latency > 0));

  return items.map((item) => {
    if (item.kind === "fold")
      return { lines: [`+ ${item.count.toLocaleString("en")}`], caption: "folded", latencies: [] };
    const lines = linesOf(short.get(item.name) ?? item.name);
    if (item.kind === "unreached") return { lines, caption: "out of reach", latencies: [] };

    const facts = [
      item.parent === null && "head",
      item.count > 1 && counted(item.count, "host"),
      hasLags && `lag ${item.lag}`,
      item.standby !== null && `standby ${standbyName(short.get(item.standby) ?? item.standby, item.name)}`,
    ];
    const latencies = hasLatencies ? [...new Set(item.latencies?.map(brief))] : [];
    return { lines, caption: facts.filter(Boolean).join(" · "), latencies };
  });
}
