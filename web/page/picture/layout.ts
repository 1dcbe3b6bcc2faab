// Where the nodes go. d3 does the work, and gives the same result every time.
import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import { hierarchy, tree } from "d3-hierarchy";
import type { Answer, Link, Place } from "../protocol";

export interface Point {
  x: number;
  y: number;
}

export interface Layout {
  points: Point[];
  height: number;
}

const ROW_HEIGHT = 21;
/** Only each node's shortest links pull on it, as pulling on all would crush a full table into a ball. */
const LINKS_PULLING = 3;
const MOST_STARTS = 10;
/** The starts times the square of the nodes, which keeps a layout within some 20 ms. */
const START_WORK = 900;

export function layOut(answer: Answer, width: number): Layout {
  return answer.isWhole ? layOutLinks(answer, width) : layOutRelays(answer, width);
}

/** The tree from left to right, with a row for each relay at its ends. */
function layOutRelays({ nodes, round: { places } }: Answer, width: number): Layout {
  const childrenOf = (parent: number | null): number[] =>
    [...places.keys()].filter((node) => places[node]?.parent === parent);
  const root = hierarchy(childrenOf(null)[0] ?? 0, childrenOf);
  const placed = tree<number>()
    .nodeSize([ROW_HEIGHT, 1])
    .separation((one, other) => (one.parent === other.parent ? 1 : 1.5))(root);
  const rows = placed.descendants().map((node) => node.x);
  const [top, bottom] = [Math.min(...rows) - 40, Math.max(...rows) + 30];
  const points = nodes.map(() => ({ x: 0, y: 0 }));
  for (const { data, x, depth } of placed) {
    points[data] = { x: 36 + ((width - 176) * depth) / Math.max(root.height, 1), y: x - top };
  }
  return { points, height: bottom - top };
}

/** The forces settle in the nearest rest, so a small network is laid out from several starts, and the clearest result wins. */
function layOutLinks(answer: Answer, width: number): Layout {
  const [count, isNarrow] = [answer.nodes.length, width < 480];
  const height = Math.min(isNarrow ? 760 : 600, 300 + count * (isNarrow ? 16 : 10));
  const starts = Array.from(
    { length: Math.max(1, Math.min(MOST_STARTS, Math.floor(START_WORK / count ** 2))) },
    (_, start) => {
      const points = settle(answer, start, { x: width, y: height });
      return { points, clutter: clutter(answer, points) };
    },
  );
  return { points: starts.reduce((best, next) => (next.clutter < best.clutter ? next : best)).points, height };
}

export function isInTree(places: (Place | null)[], { from, to }: Link): boolean {
  return places[to]?.parent === from || places[from]?.parent === to;
}

/** Counts the links that cross, and those that pass close to a node. The tree's own links count for more. */
function clutter(answer: Answer, points: Point[]): number {
  const lines = answer.links.flatMap((link) => {
    const [start, end, isBranch] = [points[link.from], points[link.to], isInTree(answer.round.places, link)];
    return start && end && (isBranch || answer.links.length <= 30) ? [{ start, end, weight: isBranch ? 10 : 1 }] : [];
  });
  type Line = (typeof lines)[number];
  const side = ({ start, end }: Line, { x, y }: Point): number =>
    (end.x - start.x) * (y - start.y) - (end.y - start.y) * (x - start.x);
  const splits = (line: Line, other: Line): boolean => side(line, other.start) * side(line, other.end) < -1;
  let sum = 0;
  for (const line of lines) {
    const { start, end, weight } = line;
    const length = Math.hypot(end.x - start.x, end.y - start.y);
    for (const other of lines) if (splits(line, other) && splits(other, line)) sum += (weight * other.weight) / 2;
    for (const point of points) {
      const along = ((point.x - start.x) * (end.x - start.x) + (point.y - start.y) * (end.y - start.y)) / length;
      if (along > 1 && along < length - 1) sum += weight * Math.max(0, 6 - Math.abs(side(line, point)) / length / 10);
    }
  }
  return sum;
}

/** Quick links come out short, and the head comes first. */
function settle(answer: Answer, start: number, size: Point): Point[] {
  const { nodes, links, round } = answer;
  const points = nodes.map((_, node) => {
    const [radius, angle] = [30 * Math.sqrt(node + 1), node * (2.4 + 0.61 * start)];
    return { x: radius * Math.cos(angle), y: radius * Math.sin(angle) };
  });
  const trip = (link: Link): number => link.there + link.back;
  const byTrip = links.toSorted((one, other) => trip(one) - trip(other));
  const nearest = (node: number): Link[] =>
    byTrip.filter(({ from, to }) => from === node || to === node).slice(0, LINKS_PULLING);
  const pulling = [
    ...new Set([...[...nodes.keys()].flatMap(nearest), ...links.filter((link) => isInTree(answer.round.places, link))]),
  ];
  const longest = Math.max(...pulling.map(trip), Number.MIN_VALUE);
  const springs = pulling.map((link) => ({
    source: link.from,
    target: link.to,
    length: 50 + (90 * trip(link)) / longest,
    strength: isInTree(answer.round.places, link) ? 1 : 0.2,
  }));
  forceSimulation(points)
    .force(
      "links",
      forceLink(springs)
        .distance((spring) => spring.length)
        .strength((spring) => spring.strength),
    )
    .force("apart", forceManyBody().strength(-500))
    .force("x", forceX().strength(0.03))
    .force("y", forceY().strength(0.06))
    .alphaDecay(0.06)
    .stop()
    .tick(90);

  const head = points[round.places.findIndex((place) => place?.parent === null)] ?? { x: -1, y: 0 };
  const [margins, { x: width, y: height }] = [{ x: size.x < 480 ? 44 : 64, y: 44 }, size];
  turn(points, head, height > width);
  for (const axis of ["x", "y"] as const) stretch(points, axis, margins[axis], size[axis] - margins[axis]);
  const room = Math.min(44, Math.sqrt((width * height) / nodes.length) / 2.8);
  const spreading = forceSimulation(points).force("room", forceCollide(room)).stop();
  for (let step = 0; step < 15; step++) {
    spreading.tick();
    for (const point of points) {
      point.x = Math.min(Math.max(point.x, margins.x), width - margins.x);
      point.y = Math.min(Math.max(point.y, margins.y), height - margins.y);
    }
  }
  return points;
}

/** Turns the points so that their longest extent lies along the picture, with the head in the first half. */
function turn(points: Point[], head: Point, isUpright: boolean): void {
  const mean = (of: (point: Point) => number): number =>
    points.reduce((sum, point) => sum + of(point), 0) / points.length;
  const centre = { x: mean(({ x }) => x), y: mean(({ y }) => y) };
  const [dx, dy] = [(point: Point) => point.x - centre.x, (point: Point) => point.y - centre.y];
  const angle =
    Math.atan2(
      2 * mean((point) => dx(point) * dy(point)),
      mean((point) => dx(point) ** 2 - dy(point) ** 2),
    ) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const flip = dx(head) * cos + dy(head) * sin > 0 ? -1 : 1;
  for (const point of points) {
    const [along, across] = [flip * (dx(point) * cos + dy(point) * sin), dy(point) * cos - dx(point) * sin];
    [point.x, point.y] = isUpright ? [across, along] : [along, across];
  }
}

function stretch(points: Point[], axis: "x" | "y", from: number, to: number): void {
  const [least, most] = [
    Math.min(...points.map((point) => point[axis])),
    Math.max(...points.map((point) => point[axis])),
  ];
  // Points that are nearly in a line stay so.
  const span = Math.max(most - least, 120);
  for (const point of points) point[axis] = (from + to) / 2 + ((point[axis] - (least + most) / 2) / span) * (to - from);
}
