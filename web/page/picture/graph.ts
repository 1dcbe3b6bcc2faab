// The picture of a tree, at one moment of its round.
import { svg } from "../dom";
import type { Item, Link } from "../protocol";
import { type Label, labelsOf } from "./labels";
import { FONTS, type Frame, type Layout, LINE_HEIGHT, layOut } from "./layout";
import { activityAt, messageAt } from "./moment";
import { along, branchPath, linkPath } from "./paths";

/** What the picture shows of the user's choice. Each number is a node's position in the network. */
export interface Choice {
  chosen?: number | undefined;
  offered: Set<number>;
  /** Those that the tree uses are drawn only as branches. */
  links: Link[];
}

function classes(flags: Record<string, boolean>): string {
  return Object.keys(flags)
    .filter((name) => flags[name])
    .join(" ");
}

export class Graph {
  layout: Layout = { width: 0, height: 0, frames: [], branches: [] };
  private readonly links = svg("g");
  private readonly messages = svg("g");
  private items: Item[] = [];
  private boxes: SVGElement[] = [];

  /** With no `onPick`, the picture is only to be looked at. */
  constructor(
    readonly canvas: SVGSVGElement,
    private readonly onPick?: (item: Item) => void,
  ) {
    canvas.style.setProperty("--name-font", FONTS.name);
    canvas.style.setProperty("--small-font", FONTS.small);
  }

  draw(items: Item[]): void {
    const labels = labelsOf(items);
    this.items = items;
    this.layout = layOut(items, labels);
    this.canvas.setAttribute("viewBox", `0 0 ${this.layout.width} ${this.layout.height}`);

    const [branches, critical, boxes] = [svg("g"), svg("g"), svg("g")];
    this.boxes = [];
    for (const [index, item] of items.entries()) {
      const [frame, label] = [this.layout.frames[index], labels[index]];
      if (!frame || !label) continue;
      this.boxes.push(boxes.appendChild(this.box(item, frame, label)));
      if (item.parent === null) continue;

      // A critical branch lies on top, where branches share a trunk.
      const layer = item.isCritical ? critical : branches;
      const d = branchPath(this.layout.branches[index] ?? []);
      layer.append(svg("path", { class: classes({ branch: true, critical: item.isCritical }), d }));
      for (const [place, latency] of label.latencies.entries()) {
        layer.append(svg("text", { class: "latency", x: frame.x - 6, y: frame.y + (place === 0 ? -10 : 10) }, latency));
      }
    }

    this.links.replaceChildren();
    this.messages.replaceChildren();
    this.canvas.replaceChildren(this.links, branches, critical, boxes, this.messages);
  }

  /** The frame of the box that has just that node. */
  frameOf(node: number): Frame | undefined {
    return this.layout.frames[this.indexOf(node)];
  }

  showChoice({ chosen, offered, links }: Choice): void {
    for (const [index, item] of this.items.entries()) {
      const node = item.kind === "nodes" && item.count === 1 ? item.node : -1;
      this.boxes[index]?.classList.toggle("chosen", node === chosen);
      this.boxes[index]?.classList.toggle("offered", offered.has(node));
    }

    const unused = links.flatMap((link) => {
      const [first, second] = [this.indexOf(link[0]), this.indexOf(link[1])];
      const [from, to] = [this.layout.frames[first], this.layout.frames[second]];
      const isBranch = this.items[first]?.parent === second || this.items[second]?.parent === first;
      return from && to && !isBranch ? [svg("path", { class: "link", d: linkPath(from, to) })] : [];
    });
    this.links.replaceChildren(...unused);
  }

  /** With no time, the picture is at rest. */
  showAt(time: number | undefined): void {
    this.messages.replaceChildren();
    for (const [index, item] of this.items.entries()) {
      const box = this.boxes[index];
      if (item.kind !== "nodes" || !box) continue;
      const activity = time === undefined ? "idle" : activityAt(item, time);
      if (box.dataset.activity !== activity) box.dataset.activity = activity;

      const message = time === undefined ? undefined : messageAt(item, time);
      if (!message) continue;
      const corners = this.layout.branches[index] ?? [];
      const { x, y, degrees } = along(message.kind === "request" ? corners : corners.toReversed(), message.share);
      const transform = `translate(${x} ${y}) rotate(${degrees})`;
      this.messages.append(svg("path", { class: message.kind, d: "M7 0L-7 -6V6z", transform }));
    }
  }

  private indexOf(node: number): number {
    return this.items.findIndex((item) => item.kind === "nodes" && item.count === 1 && item.node === node);
  }

  private box(item: Item, { x, y, width, height }: Frame, { lines, caption }: Label): SVGElement {
    const isHead = item.kind === "nodes" && item.parent === null;
    const kinds = classes({
      node: item.kind !== "fold",
      fold: item.kind === "fold",
      unreached: item.kind === "unreached",
      set: item.kind === "nodes" && item.count > 1,
      moved: item.kind === "nodes" && item.isMoved,
      critical: item.isCritical,
      head: isHead,
    });

    const line = (row: number) => ({ x: width / 2, y: (row - (lines.length - (caption ? 0 : 1)) / 2) * LINE_HEIGHT });
    const box = svg(
      "g",
      { class: kinds, transform: `translate(${x} ${y})` },
      svg("rect", { y: -height / 2, width, height, rx: isHead ? 2 : 10 }),
      svg("text", { class: "name" }, ...lines.map((text, row) => svg("tspan", line(row), text))),
      ...(caption ? [svg("text", { class: "caption", ...line(lines.length + 0.08) }, caption)] : []),
    );
    if (item.kind !== "fold" && item.name !== lines.join("")) box.append(svg("title", {}, item.name));

    const { onPick } = this;
    if (onPick) box.addEventListener("click", () => onPick(item));
    if (onPick && item.opens.length > 0) {
      box.setAttribute("role", "button");
      box.setAttribute("tabindex", "0");
      box.addEventListener("keydown", ({ key }) => key === "Enter" && onPick(item));
    }
    return box;
  }
}
