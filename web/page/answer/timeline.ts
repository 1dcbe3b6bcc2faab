// The core's own timeline picture, with a line at the current time.
import { byId } from "../dom";

export class Timeline {
  private readonly cursor = byId("cursor");
  /** Where the round starts and how long it is, as shares of the picture's width. */
  private plot = { left: 0, width: 0 };
  private end = 0;

  show(picture: string, end: number): void {
    // An image can run no script, whatever the names in it are.
    byId("timeline", HTMLImageElement).src = `data:image/svg+xml,${encodeURIComponent(picture)}`;

    const root = new DOMParser().parseFromString(picture, "image/svg+xml").documentElement;
    const share = (attribute: string, whole: string): number =>
      Number(root.querySelector("#plot")?.getAttribute(attribute)) / Number(root.getAttribute(whole));
    this.plot = { left: share("x", "width"), width: share("width", "width") };
    this.end = end;
    this.cursor.style.top = `${100 * share("y", "height")}%`;
    this.cursor.style.height = `${100 * share("height", "height")}%`;
  }

  showAt(time: number | undefined): void {
    this.cursor.hidden = time === undefined;
    this.cursor.style.left = `${100 * (this.plot.left + (this.plot.width * (time ?? 0)) / (this.end || 1))}%`;
  }
}
