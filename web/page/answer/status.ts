// The answer in a line, or why there is none, and the notes below it.
import { byId, html } from "../dom";
import type { Answer, Note, Refusal } from "../protocol";

export type State = "answer" | "error" | "working" | "none";

function show(state: State, notes: Note[], ...content: HTMLElement[]): void {
  const item = ({ text, isWarning }: Note): HTMLElement =>
    isWarning
      ? html("li", { class: "warning" }, html("b", {}, "Warning: "), text)
      : html(
          "li",
          {},
          text.replace(/^./, (first) => first.toUpperCase()),
        );
  byId("status").replaceChildren(...content);
  byId("notes").replaceChildren(...notes.map(item));
  byId("output").dataset.state = state;
  // What is left of the last answer can be neither saved nor played.
  byId("results").inert = state !== "answer";
}

export function showAnswer({ round, unit, isOptimal, lowerBound, remarks, read, notes }: Answer): void {
  const inUnit = unit ? ` ${unit}` : "";
  const claim = isOptimal ? "✓ Proved the best" : `The best found; no round is under ${lowerBound}${inUnit}`;
  const plain = [...remarks, `Read ${read}.`].map((text) => ({ text, isWarning: false }));
  show(
    "answer",
    [...notes.filter((note) => note.isWarning), ...plain, ...notes.filter((note) => !note.isWarning)],
    html("p", { class: "figure" }, html("span", {}, "Round time "), html("strong", {}, round.time), `${inUnit} `),
    html("p", { class: isOptimal ? "claim proved" : "claim" }, claim),
  );
}

export function showRefusal({ text, help, place, notes }: Refusal): void {
  const [before, marked, after] = place?.excerpt ?? ["", "", ""];
  const excerpt = place
    ? [html("pre", { class: "excerpt" }, `${place.line} | ${before}`, html("mark", {}, marked || " "), after)]
    : [];
  show(
    "error",
    notes,
    html("p", { class: "error" }, html("b", {}, "Error: "), text),
    ...excerpt,
    ...(help ? [html("p", { class: "help" }, `Help: ${help}`)] : []),
  );
}

export function showMessage(state: State, text: string): void {
  show(state, [], html("p", { class: state === "error" ? "error" : "message" }, text));
}
