// A tidy tree from left to right.
//
// Each leaf has a row of its own, and a relay shares the row of its first child, so the critical path is
// the top row. A column is as wide as its names, and branches run only in the gaps between columns.
import type { Item } from "../protocol";
import type { Label } from "./labels";

const FAMILY = 'system-ui, "Segoe UI", "Liberation Sans", sans-serif';
export const FONTS = { name: `600 14px ${FAMILY}`, small: `12px ${FAMILY}` };

const MARGIN = 14;
const PADDING = 10;
const LEAST_WIDTH = 44;
const ROW_GAP = 8;
/** From a column to the trunk that its branches share, and the least from there to the next column. */
const TRUNK = 16;
const TWIG = 22;
/** A small tree has room for longer branches, on which its messages are easier to follow. */
const SMALL_TREE = { items: 10, twig: 50 };
export const LINE_HEIGHT = 16;

export interface Point {
  x: number;
  y: number;
}

/** `x` is the left edge, and `y` the middle. */
export interface Frame extends Point {
  width: number;
  height: number;
}

export interface Layout {
  width: number;
  height: number;
  frames: Frame[];
  /** The corners of the branch from each item's parent. A root has none. */
  branches: Point[][];
}

const ruler = document.createElement("canvas").getContext("2d");

function widthOf(text: string, font: string): number {
  if (!ruler || text === "") return 0;
  ruler.font = font;
  return ruler.measureText(text).width;
}

/** Each item's row. Parents come before their children among the `items`, so nothing recurses. */
function rowsOf(items: Item[]): number[] {
  const leaves = items.map(() => 0);
  for (const [index, { parent }] of [...items.entries()].toReversed()) {
    leaves[index] ||= 1;
    if (parent !== null) leaves[parent] = (leaves[parent] ?? 0) + (leaves[index] ?? 0);
  }

  const nextFree = new Map<number | null, number>();
  return items.map(({ parent }, index) => {
    const row = nextFree.get(parent) ?? 0;
    nextFree.set(parent, row + (leaves[index] ?? 0)).set(index, row);
    return row;
  });
}

function depthsOf(items: Item[]): number[] {
  const depths: number[] = [];
  for (const { parent } of items) depths.push(parent === null ? 0 : (depths[parent] ?? 0) + 1);
  return depths;
}

/** The left edge and the width of each column. */
function columnsOf(labels: Label[], depths: number[]): { x: number; width: number }[] {
  const widest = (texts: string[], font: string) => Math.ceil(Math.max(0, ...texts.map((text) => widthOf(text, font))));
  const least = { box: LEAST_WIDTH, twig: labels.length <= SMALL_TREE.items ? SMALL_TREE.twig : TWIG };

  const needs: { box: number; twig: number }[] = [];
  for (const [index, { lines, caption, latencies }] of labels.entries()) {
    const depth = depths[index] ?? 0;
    const { box, twig } = needs[depth] ?? least;
    needs[depth] = {
      box: Math.max(box, Math.max(widest(lines, FONTS.name), widest([caption], FONTS.small)) + 2 * PADDING),
      twig: Math.max(twig, widest(latencies, FONTS.small) + 14),
    };
  }

  let right = MARGIN;
  return needs.map(({ box, twig }, depth) => {
    const x = depth === 0 ? right : right + TRUNK + twig;
    right = x + box;
    return { x, width: box };
  });
}

export function layOut(items: Item[], labels: Label[]): Layout {
  const depths = depthsOf(items);
  const columns = columnsOf(labels, depths);
  const heights = labels.map(({ lines, caption }) => (lines.length + (caption ? 1 : 0)) * LINE_HEIGHT + 10);
  // A tall head alone does not make every row tall, as nothing stands below the head.
  const tallest = heights
    .slice(items.some(({ kind }) => kind === "unreached") ? 0 : 1)
    .reduce((most, height) => Math.max(most, height), 32);
  const top = MARGIN + Math.max(tallest, heights[0] ?? 0) / 2;

  const frames = rowsOf(items).map((row, index) => ({
    ...(columns[depths[index] ?? 0] ?? { x: 0, width: 0 }),
    y: top + row * (tallest + ROW_GAP),
    height: heights[index] ?? 0,
  }));

  const branches = items.map(({ parent }, index) => {
    const [from, to] = [frames[parent ?? -1], frames[index]];
    if (!from || !to) return [];
    const start = { x: from.x + from.width, y: from.y };
    const trunk = start.x + TRUNK;
    return [start, { x: trunk, y: from.y }, { x: trunk, y: to.y }, { x: to.x, y: to.y }];
  });

  const furthest = (edge: (frame: Frame) => number) => frames.reduce((most, frame) => Math.max(most, edge(frame)), 0);
  return {
    // An unused link may bulge out past the last column.
    width: furthest(({ x, width }) => x + width) + 2 * MARGIN,
    height: furthest(({ y, height }) => y + height / 2) + MARGIN,
    frames,
    branches,
  };
}
