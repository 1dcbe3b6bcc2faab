// What the page calls each option, and the core's messages in those words.
import { button, html } from "./dom";
import { capitalised } from "./words";

const LABELS: Record<string, string> = {
  "best-head": "Start from the best node",
  fanout: "Fan-out",
  for: "Tool",
  from: "Input format",
  standby: "Standbys",
};
/** The page has no control for these. */
const OF_THE_COMMAND = new Set(["format", "ignore-settings", "json", "keep", "nodes", "optimal", "verbose", "within"]);
/** The core puts options, and the user's own words, in backticks. */
const QUOTED = /`([^`]*)`/;

export function labelOf(option: string): string {
  return LABELS[option] ?? capitalised(option.replaceAll("-", " "));
}

/** Asks the form to show the control of an option. The event bubbles up from a message. */
export class ControlWanted extends Event {
  static readonly type = "control-wanted";

  constructor(readonly option: string) {
    super(ControlWanted.type, { bubbles: true });
  }
}

function mention(spelled: string): Node | string {
  const [option = "", ...words] = spelled.slice(2).split(" ");
  if (OF_THE_COMMAND.has(option)) return `the command’s ${spelled}`;

  // A value in capitals, such as NAME, only stands for one.
  const value = words.join(" ").replace(/^[A-Z]+$/, "");
  const label = value ? `“${labelOf(option)}: ${value}”` : `“${labelOf(option)}”`;
  const link = button(label, () => link.dispatchEvent(new ControlWanted(option)), { class: "mention" });
  return link;
}

/** The message, with each option as the name of its control. A click on the name leads to the control. */
export function inPageWords(message: string): (Node | string)[] {
  return message.split(QUOTED).flatMap((part, index) => {
    if (index % 2 === 0) return [part];
    if (!/^--[a-z]/.test(part)) return [html("code", {}, part)];
    return part.split(/ (?=--[a-z])/).flatMap((spelled, place) => [place > 0 ? ", " : "", mention(spelled)]);
  });
}
