// The controls for the settings, which are built from the core's own list.
import { byId, html } from "../dom";
import type { Options, Setting } from "../protocol";

/** These are always in view, each with a label and a hint of its default. */
const USUAL: Record<string, [label: string, hint: string]> = {
  head: ["Head", "first"],
  fanout: ["Fan-out", "any"],
  "send-time": ["Send time", "0"],
  "round-trips": ["Round trips", ""],
};
const LABELS: Record<string, string> = { "best-head": "Start from the best node", for: "Tool", from: "Input format" };

type Control = HTMLInputElement | HTMLSelectElement;

function controlFor({ option, isFlag, words }: Setting): Control {
  const attributes = { id: `option-${option}`, "aria-describedby": `help-${option}` };
  if (isFlag) return html("input", { ...attributes, type: "checkbox" });
  if (words.length > 0) {
    return html(
      "select",
      attributes,
      html("option", { value: "" }, "default"),
      ...words.map((word) => html("option", {}, word)),
    );
  }
  const placeholder = USUAL[option]?.[1] ?? "";
  return html("input", {
    ...attributes,
    type: "text",
    placeholder,
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
  });
}

const isBox = (control: Control): control is HTMLInputElement => control.type === "checkbox";

export class OptionsForm {
  private readonly controls = new Map<string, Control>();

  constructor(settings: Setting[], onChange: () => void) {
    const groups = new Map<string, HTMLElement>();
    for (const setting of settings) {
      const { option, group, help, isFlag } = setting;
      const control = controlFor(setting);
      control.addEventListener("input", onChange);
      this.controls.set(option, control);
      const label =
        USUAL[option]?.[0] ??
        LABELS[option] ??
        option.replaceAll("-", " ").replace(/^./, (first) => first.toUpperCase());
      const row = html(
        "div",
        { class: isFlag ? "option flag" : "option" },
        html("label", { for: control.id, title: `--${option}: ${help}` }, label),
        control,
        html("small", { id: `help-${option}` }, help.replaceAll("`", "")),
      );
      if (option in USUAL) {
        byId("usual-options").append(row);
        continue;
      }
      const fieldset = groups.get(group) ?? html("fieldset", {}, html("legend", {}, group));
      groups.set(group, fieldset);
      fieldset.append(row);
    }
    byId("more-options").append(...groups.values());
  }

  get values(): Options {
    const textOf = (control: Control): string =>
      isBox(control) ? (control.checked ? "true" : "") : control.value.trim();
    const values = [...this.controls].map(([option, control]) => [option, textOf(control)]);
    return Object.fromEntries(values.filter(([, text]) => text !== ""));
  }

  set values(options: Options) {
    for (const [option, control] of this.controls) {
      if (isBox(control)) control.checked = options[option] === "true";
      else control.value = options[option] ?? "";
    }
  }

  /** Says which of the folded options are set, and marks the option that an error is about. */
  mark(culprit: string | null | undefined): void {
    const folded = Object.keys(this.values).filter((option) => !(option in USUAL));
    byId("folded-count").textContent = folded.length > 0 ? ` (${folded.length} set)` : "";
    for (const [option, control] of this.controls)
      control.setAttribute("aria-invalid", String(culprit === `--${option}`));
  }
}
