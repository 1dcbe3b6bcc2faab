// Why a round takes so long. The core lays its text out for a terminal, and this lets it flow.
import { inPageWords } from "../controls";
import { byId, html } from "../dom";

/** A row of the sum is indented, and has a figure, two spaces and its words. */
const ROW = /^ +(\S+) {2}(.*)$/;

function paragraph(text: string): HTMLElement {
  const lines = text.split("\n");
  if (!lines.some((line) => ROW.test(line))) return html("p", {}, ...inPageWords(lines.join(" ")));

  const row = (line: string): HTMLElement => {
    const [, figure = "", words = line] = ROW.exec(line) ?? [];
    return html("tr", {}, html("td", {}, `${figure} `), html("td", {}, words));
  };
  return html("table", {}, ...lines.map(row));
}

export function showReasons(title: string, reasons: string): void {
  byId("reasons-title").textContent = title;
  byId("reasons").replaceChildren(...reasons.split("\n\n").map(paragraph));
}
