// The controls for the settings, which are built from the core's own list.
import { inPageWords, labelOf } from "../controls";
import { html } from "../dom";
import type { Options, Setting } from "../protocol";

/** What an empty box means. */
const DEFAULTS: Record<string, string> = { head: "first", fanout: "any", "send-time": "0", relays: "any host" };

type Control = HTMLInputElement | HTMLSelectElement;

function controlFor({ option, isFlag, words }: Setting): Control {
  const attributes = { id: `option-${option}`, "aria-describedby": `help-${option}` };
  if (isFlag) return html("input", { ...attributes, type: "checkbox" });
  if (words.length > 0) {
    return html(
      "select",
      attributes,
      html("option", { value: "" }, option === "for" ? "none" : "default"),
      ...words.map((word) => html("option", {}, word)),
    );
  }
  const placeholder = DEFAULTS[option] ?? "";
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
  /** The options that no place was given for. */
  readonly fold = html("details", { id: "more-options" });
  private readonly summary = html("span", { class: "hint" });
  private readonly controls = new Map<string, Control>();
  private readonly folded = new Set<string>();

  /** `places` has the element that each of the options in view goes into. */
  constructor(settings: Setting[], places: Map<string, HTMLElement>, onChange: () => void) {
    const groups = new Map<string, HTMLElement>();
    for (const setting of settings) {
      const { option, group, help, isFlag } = setting;
      const control = controlFor(setting);
      control.addEventListener("input", onChange);
      this.controls.set(option, control);

      const row = html(
        "div",
        { class: isFlag ? "option flag" : "option" },
        html("label", { for: control.id }, labelOf(option)),
        control,
        html("small", { id: `help-${option}` }, ...inPageWords(help)),
      );
      const place = places.get(option) ?? groups.get(group) ?? html("fieldset", {}, html("legend", {}, group));
      place.append(row);
      if (!places.has(option)) {
        groups.set(group, place);
        this.folded.add(option);
      }
    }
    this.fold.append(html("summary", {}, "More options ", this.summary), ...groups.values());
  }

  control(option: string): HTMLElement | undefined {
    return this.controls.get(option);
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
    const set = Object.entries(this.values).filter(([option]) => this.folded.has(option));
    const named = set.map(([option, value]) => (value === "true" ? labelOf(option) : `${labelOf(option)}: ${value}`));
    this.summary.textContent = named.join(", ");

    for (const [option, control] of this.controls)
      control.setAttribute("aria-invalid", String(culprit === `--${option}`));
  }
}
