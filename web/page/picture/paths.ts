// The lines of the picture, and places along them.
import type { Frame, Point } from "./layout";

const CORNER = 7;
const BULGE = 30;

/** A branch, with its last corner rounded. */
export function branchPath([start, top, bottom, end]: Point[]): string {
  if (!start || !top || !bottom || !end) return "";
  if (start.y === end.y) return `M${start.x} ${start.y}H${end.x}`;
  return `M${start.x} ${start.y}H${top.x}V${bottom.y - CORNER}q0 ${CORNER} ${CORNER} ${CORNER}H${end.x}`;
}

/** A curve between two boxes, which no branch looks like. */
export function linkPath(first: Frame, second: Frame): string {
  const [left, right] = first.x <= second.x ? [first, second] : [second, first];
  const down = Math.sign(right.y - left.y);
  const [startX, startY] = [left.x + left.width, left.y + 7 * down];
  const endY = right.y - 7 * down;

  if (left.x === right.x)
    return `M${startX} ${startY}C${startX + BULGE} ${startY} ${startX + BULGE} ${endY} ${startX} ${endY}`;
  if (down !== 0)
    return `M${startX} ${startY}C${startX + BULGE} ${startY} ${right.x - BULGE} ${endY} ${right.x} ${endY}`;

  // In one row, the curve dips below the boxes between its ends.
  const below = left.y + Math.max(left.height, right.height) / 2;
  const [fromX, toX] = [startX - 10, right.x + 10];
  return `M${fromX} ${left.y}V${below}C${fromX} ${below + 10} ${toX} ${below + 10} ${toX} ${below}V${right.y}`;
}

/** The place that is a `share` of the way along the `corners`, and the direction there in degrees. */
export function along(corners: Point[], share: number): Point & { degrees: number } {
  const legs = corners.slice(1).map((to, index) => {
    const from = corners[index] ?? to;
    return { from, x: to.x - from.x, y: to.y - from.y, length: Math.hypot(to.x - from.x, to.y - from.y) };
  });

  let left = share * legs.reduce((sum, leg) => sum + leg.length, 0);
  for (const { from, x, y, length } of legs) {
    if (left < length) {
      return {
        x: from.x + (x * left) / length,
        y: from.y + (y * left) / length,
        degrees: (Math.atan2(y, x) * 180) / Math.PI,
      };
    }
    left -= length;
  }
  return { x: 0, y: 0, ...corners.at(-1), degrees: 0 };
}
