// Scrolling and zooming a picture.
import type { Graph } from "./graph";
import type { Frame } from "./layout";

/** Smaller names are hard to read, so a large picture scrolls unless the user asks to fit it. */
const LEAST_READABLE = 0.8;
/** The names may be a little smaller still, if the whole picture or its whole width then fits. */
const LEAST_TO_FIT = 0.68;
const MOST_BY_ITSELF = 1.3;
const MOST_ZOOM = 3;
const MARGIN = 24;
const TALL = 400;
const SCROLL_BAR = 16;

export class Viewport {
  /** The user's own zoom, which stays until another network is shown. */
  private zoom: number | undefined;
  private scale = 1;

  constructor(
    private readonly scroller: HTMLElement,
    private readonly graph: Graph,
  ) {
    new ResizeObserver(() => requestAnimationFrame(() => this.resize())).observe(scroller, { box: "border-box" });
  }

  reset(): void {
    this.zoom = undefined;
    this.resize();
    this.scroller.scrollTo(0, 0);
  }

  /** Gives the picture its size, after it or its window has changed. */
  resize(): void {
    const { width, height } = this.graph.layout;
    // Two pictures share their room by how tall they are.
    this.scroller.style.flexGrow = String(Math.max(1, Math.min(height, TALL)));

    const across = (this.scroller.offsetWidth - SCROLL_BAR) / width;
    const least = Math.min(LEAST_READABLE, ...[across, this.fitting].filter((scale) => scale >= LEAST_TO_FIT));
    this.scale = this.zoom ?? Math.min(MOST_BY_ITSELF, Math.max(least, this.fitting));
    this.graph.canvas.style.width = `${width * this.scale}px`;
    this.graph.canvas.style.height = `${height * this.scale}px`;
  }

  fit(): void {
    this.zoom = Math.min(MOST_ZOOM, this.fitting);
    this.resize();
  }

  /** What is in the middle stays there. */
  zoomBy(factor: number): void {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.scroller;
    const before = this.scale;
    this.zoom = Math.min(MOST_ZOOM, Math.max(Math.min(this.fitting, LEAST_READABLE) / 2, before * factor));
    this.resize();

    const moved = (start: number, size: number) =>
      start === 0 ? 0 : ((start + size / 2) * this.scale) / before - size / 2;
    this.scroller.scrollTo(moved(scrollLeft, clientWidth), moved(scrollTop, clientHeight));
  }

  /** Brings one of the `frames` into view, unless one is there already. The page itself does not scroll. */
  follow(frames: (Frame | undefined)[]): void {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.scroller;
    const spans = frames.flatMap((frame) => {
      if (!frame) return [];
      const [left, top] = [frame.x * this.scale, (frame.y - frame.height / 2) * this.scale];
      const [right, bottom] = [left + frame.width * this.scale, top + frame.height * this.scale];
      const isAcross = left >= scrollLeft && right <= scrollLeft + clientWidth;
      const isDown = top >= scrollTop && bottom <= scrollTop + clientHeight;
      return [{ left, top, right, isAcross, isDown }];
    });

    const [first] = spans;
    if (!first || spans.some(({ isAcross, isDown }) => isAcross && isDown)) return;
    const centred = (first.left + first.right - clientWidth) / 2;
    this.scroller.scrollTo(
      first.isAcross ? scrollLeft : Math.min(centred, first.left - MARGIN),
      first.isDown ? scrollTop : first.top - clientHeight / 2,
    );
  }

  private get fitting(): number {
    const { width, height } = this.graph.layout;
    const { offsetWidth, offsetHeight } = this.scroller;
    return Math.min((offsetWidth - 1) / Math.max(width, 1), (offsetHeight - 1) / Math.max(height, 1));
  }
}
