// The answer in a line, or why there is none, and the notes beside it.
import { inPageWords } from "../controls";
import { button, byId, html } from "../dom";
import type { Answer, Note, Refusal } from "../protocol";
import { capitalised, withUnit } from "../words";

export type State = "answer" | "error" | "working" | "none";

function listed({ text, isWarning }: Note): HTMLElement {
  if (isWarning) return html("li", { class: "warning" }, html("b", {}, "Warning: "), ...inPageWords(text));
  return html("li", {}, ...inPageWords(text.replace(/^(took|assumed|left|added)\b/, capitalised)));
}

function show(state: State, notes: Note[], ...content: HTMLElement[]): void {
  byId("status").replaceChildren(...content);
  byId("warnings").replaceChildren(...notes.filter((note) => note.isWarning).map(listed));
  byId("notes").replaceChildren(...notes.filter((note) => !note.isWarning).map(listed));
  byId("offer").replaceChildren();
  byId("output").dataset.state = state;
  markOutdated(state !== "answer");
}

/** What is left of an outdated answer can be neither saved nor played. */
export function markOutdated(isOutdated: boolean): void {
  for (const id of ["results", "saving"]) byId(id).inert = isOutdated;
}

export function showAnswer({ round, unit, isOptimal, lowerBound, remarks, run, read, notes }: Answer): void {
  const claim = isOptimal ? "✓ Proved the best" : `The best found; no round is under ${withUnit(lowerBound, unit)}`;
  show(
    "answer",
    [{ text: `Read ${read}.`, isWarning: false }, ...notes],
    html(
      "p",
      { class: "figure" },
      html("span", {}, "Round time "),
      html("strong", {}, round.time),
      unit ? ` ${unit} ` : " ",
      round.clushTime === null ? "" : "in the model ",
    ),
    html("p", { class: isOptimal ? "claim proved" : "claim" }, claim),
  );

  byId("remarks").replaceChildren(...inPageWords(remarks.join(" ")));
  byId("run").textContent = run;
}

/** `goThere` leads to the fault in its text box, if it is in one. */
export function showRefusal({ message, file, help, place, notes }: Refusal, goThere: (() => void) | undefined): void {
  // An option that is at fault stands in the place of a file.
  const culprit = file?.startsWith("--") ? `\`${file}\`` : file;
  const where = [culprit, place && `line ${place.line}, column ${place.column}`].filter(Boolean);
  const content = [
    html("p", { class: "error" }, html("b", {}, "Error: "), ...inPageWords([...where, message].join(": "))),
  ];

  if (place) {
    const [before, marked, after] = place.excerpt;
    const excerpt = html("code", {}, before, html("mark", {}, marked || " "), after);
    const link = goThere ? [" ", button(`Go to line ${place.line}`, goThere, { class: "quiet" })] : [];
    content.push(html("p", { class: "excerpt" }, excerpt, ...link));
  }
  if (help) content.push(html("p", { class: "help" }, "Help: ", ...inPageWords(help)));
  show("error", notes, ...content);
}

export function showMessage(state: State, text: string): void {
  const isError = state === "error";
  const start = isError ? [html("b", {}, "Error: ")] : [];
  show(state, [], html("p", { class: isError ? "error" : "message" }, ...start, ...inPageWords(text)));
}

/** Offers to take the input to the tab that it suits. */
export function showOffer(what: string, tab: string, accept: () => void): void {
  byId("offer").replaceChildren(`This reads as ${what}. `, button(`Open it under ${tab}`, accept));
}
