// The picture of the links and the tree, at one moment of the round.
import { brief, byId, svg } from "../dom";
import { isInTree, type Layout, layOut, type Point } from "./layout";
import type { Answer, Link, Place } from "../protocol";

/** With more nodes or links than these, the picture has no room for their figures. */
const MOST_CAPTIONED_NODES = 16;
const MOST_CAPTIONED_LINKS = 16;
const LONGEST_NAME = 14;
const ORIGIN: Point = { x: 0, y: 0 };

export interface Scene {
  answer: Answer;
  places: (Place | null)[];
  /** The node whose parent the user is choosing. */
  chosen: number | undefined;
  /** The nodes that the user gave another parent. */
  moved: Set<number>;
}

type Activity = "idle" | "reading" | "sending" | "waiting" | "done";

function activity(place: Place, time: number): Activity {
  if (time < place.received) return "idle";
  if (time >= place.replied) return "done";
  return place.work.find(({ from, to }) => from <= time && time < to)?.activity ?? "waiting";
}

function between(from: Point, to: Point, share: number): Point {
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

function shortened(name: string): string {
  const characters = [...name];
  return characters.length <= LONGEST_NAME
    ? name
    : `${characters.slice(0, 6).join("")}…${characters.slice(-7).join("")}`;
}

/** An arrowhead part of the way along a line. */
function arrow(from: Point, to: Point, share: number, kind: string, size: number): SVGElement {
  const { x, y } = between(from, to, share);
  const degrees = (Math.atan2(to.y - from.y, to.x - from.x) * 180) / Math.PI;
  return svg("path", {
    class: kind,
    d: `M${size} 0L${-size} ${-size * 0.8}V${size * 0.8}z`,
    transform: `translate(${x} ${y}) rotate(${degrees})`,
  });
}

export class Graph {
  private readonly canvas = byId("graph", SVGSVGElement);
  private readonly messages = svg("g");
  private laidOut: { answer: Answer; width: number; layout: Layout } | undefined;
  private scene: Scene | undefined;
  private nodes: { group: SVGElement; caption: SVGElement; atRest: string }[] = [];
  private time: number | undefined;

  constructor(private readonly onPick: (node: number) => void) {
    new ResizeObserver(() => {
      if (this.scene && this.canvas.clientWidth !== this.laidOut?.width)
        requestAnimationFrame(() => this.scene && this.draw(this.scene));
    }).observe(this.canvas);
  }

  draw(scene: Scene): void {
    const { answer, places } = scene;
    const width = this.canvas.clientWidth;
    this.scene = scene;
    if (width === 0) return;
    if (this.laidOut?.answer !== answer || this.laidOut.width !== width)
      this.laidOut = { answer, width, layout: layOut(answer, width) };
    this.canvas.setAttribute("height", String(this.laidOut.layout.height));
    this.canvas.classList.toggle("crowded", !answer.isWhole || answer.links.length > 60);

    const captioned = answer.links.filter(
      (link) =>
        answer.links.length <= MOST_CAPTIONED_LINKS ||
        (isInTree(places, link) && answer.nodes.length <= MOST_CAPTIONED_NODES),
    );
    this.nodes = answer.nodes.map((_, node) => this.node(scene, node));
    this.canvas.replaceChildren(
      ...answer.links.filter((link) => !isInTree(places, link)).flatMap((link) => this.link(link)),
      ...places.flatMap((place, node) => (place ? this.branch(scene, node, place) : [])),
      ...captioned.map((link) => this.latency(link)),
      ...this.nodes.map((node) => node.group),
      this.messages,
    );
    this.showAt(this.time);
  }

  /** With no time, the picture is at rest. */
  showAt(time: number | undefined): void {
    this.time = time;
    this.messages.replaceChildren();
    for (const [node, { group, caption, atRest }] of this.nodes.entries()) {
      const place = this.scene?.places[node];
      const state = place && time !== undefined ? activity(place, time) : "idle";
      group.setAttribute("data-activity", state);
      caption.textContent = state === "idle" || atRest === "" ? atRest : state;
      const parent = this.scene?.places[place?.parent ?? -1];
      if (!place || !parent || time === undefined) continue;
      const [above, below, size] = [this.at(place.parent), this.at(node), this.scene?.answer.isWhole ? 10 : 6];
      if (parent.sent <= time && time < place.received) {
        this.messages.append(
          arrow(above, below, (time - parent.sent) / (place.received - parent.sent), "request", size),
        );
      } else if (place.replied <= time && time < place.arrived) {
        this.messages.append(
          arrow(below, above, (time - place.replied) / (place.arrived - place.replied), "reply", size),
        );
      }
    }
  }

  private at(node: number | null): Point {
    return this.laidOut?.layout.points[node ?? -1] ?? ORIGIN;
  }

  private line(from: number, to: number, kind: string): SVGElement {
    const [start, end] = [this.at(from), this.at(to)];
    return svg("line", { class: kind, x1: start.x, y1: start.y, x2: end.x, y2: end.y });
  }

  private link({ from, to, isOneWay }: Link): SVGElement[] {
    return [this.line(from, to, "link"), ...(isOneWay ? [arrow(this.at(from), this.at(to), 0.7, "one-way", 5)] : [])];
  }

  private branch({ moved }: Scene, node: number, { parent, isCritical }: Place): SVGElement[] {
    if (parent === null) return [];
    const halo = moved.has(node) ? [this.line(parent, node, "moved")] : [];
    return [...halo, this.line(parent, node, isCritical ? "branch critical" : "branch")];
  }

  private latency({ from, to, there, back }: Link): SVGElement {
    const text = there === back ? brief(there) : `≈${Number(((there + back) / 2).toPrecision(3))}`;
    return svg("text", { class: "latency", ...between(this.at(from), this.at(to), 0.5) }, text);
  }

  private node({ answer, places, chosen }: Scene, node: number): (typeof this.nodes)[number] {
    const [place, { x, y }, shown] = [places[node], this.at(node), answer.nodes[node]?.shown ?? ""];
    const kinds = {
      node: true,
      critical: place?.isCritical,
      head: place?.parent === null,
      chosen: node === chosen,
      unreached: !place,
    };
    const classes = Object.entries(kinds).flatMap(([kind, applies]) => (applies ? [kind] : []));
    const group = svg("g", { class: classes.join(" "), transform: `translate(${x} ${y})` }, svg("title", {}, shown));
    group.addEventListener("click", () => this.onPick(node));
    const name = shortened(shown);
    if (!answer.isWhole) {
      const isLast = !places.some((other) => other?.parent === node);
      const label = `${name}${place?.hidden ? ` +${place.hidden}` : ""}`;
      group.append(
        svg("rect", { x: -6, y: -6, width: 12, height: 12, rx: 6 }),
        svg("text", isLast ? { class: "label beside", x: 12 } : { class: "label", y: -15 }, label),
      );
      return { group, caption: svg("text"), atRest: "" };
    }
    const isRoomy = answer.nodes.length <= MOST_CAPTIONED_NODES;
    const [width, height] = isRoomy
      ? [Math.max(46, 22 + 9 * [...name].length), 34]
      : [Math.max(26, 12 + 7.2 * [...name].length), 22];
    const lag = answer.round.places.some((other) => other?.lag) ? `lag ${brief(place?.lag ?? 0)}` : " ";
    const atRest = !isRoomy ? "" : !place ? "out of reach" : place.parent === null ? "head" : lag;
    const caption = svg("text", { class: "caption", y: height / 2 + 13 });
    const shape = svg("rect", { x: -width / 2, y: -height / 2, width, height, rx: kinds.head ? 5 : height / 2 });
    group.append(shape, svg("text", { class: isRoomy ? "name" : "name small" }, name), caption);
    return { group, caption, atRest };
  }
}
