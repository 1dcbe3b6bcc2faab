// Taking the best plan away: as a file, or as the command that writes the file.
import { inPageWords } from "../controls";
import { type Core, Stopped } from "../core";
import { button, byId, html } from "../dom";
import { download } from "../download";
import type { Description, Request } from "../protocol";
import { type Command, commandFor, fileName } from "./command";

const FORMAT_NAMES: Record<string, string> = { clustershell: "topology.conf", tree: "Text", flux: "Flux" };

/** What the user must know or do before the command gives the page's file. */
function cautions({ toSave, caveat }: Command): HTMLElement[] {
  const saveFirst = ({ name, text }: Command["toSave"][number]): HTMLElement =>
    html(
      "p",
      {},
      "This input cannot be pasted into a terminal, so the command reads it from a file. ",
      button(`Save ${name}`, () => download(name, text), { class: "quiet" }),
    );
  return [...toSave.map(saveFirst), ...(caveat ? [html("p", {}, caveat)] : [])];
}

export class Saving {
  private readonly menu = byId("format", HTMLSelectElement);
  /** The format that the user chose in place of each first one. */
  private readonly formats = new Map<string, string>();
  private shown: { request: Request; firstFormat: string; command: Command } | undefined;

  constructor(
    private readonly core: Core,
    private readonly description: Description,
  ) {
    const choice = (format: string) => html("option", { value: format }, FORMAT_NAMES[format] ?? format.toUpperCase());
    this.menu.append(...description.formats.map(choice));
    this.menu.addEventListener("change", () => {
      if (!this.shown) return;
      this.formats.set(this.shown.firstFormat, this.menu.value);
      this.show(this.shown.request, this.shown.firstFormat);
    });
    byId("save").addEventListener("click", () => this.save());
    byId("copy").addEventListener("click", () => this.copy());
  }

  show(request: Request, firstFormat: string): void {
    this.menu.value = this.formats.get(firstFormat) ?? firstFormat;
    const command = commandFor(request, this.description.settings, this.menu.value);
    this.shown = { request, firstFormat, command };

    byId("command").textContent = command.line ?? "";
    byId("command").hidden = command.line === undefined;
    byId("command-cautions").replaceChildren(...cautions(command));
    this.say([]);
  }

  private async save(): Promise<void> {
    if (!this.shown) return;
    const name = fileName(this.menu.value, this.shown.request);
    try {
      const { text, remarks } = await this.core.ask("write", this.menu.value);
      this.say([text === null ? "Not saved:" : `Saved ${name}.`, ...remarks]);
      if (text !== null) download(name, text);
    } catch (error) {
      if (!(error instanceof Stopped)) this.say([`Not saved: ${error}. The command writes the same file.`]);
    }
  }

  private async copy(): Promise<void> {
    if (!this.shown) return;
    const { command } = this.shown;
    if (command.line === undefined) return this.say([], cautions(command));
    try {
      await navigator.clipboard.writeText(`${command.line}\n`);
      this.say(["Copied."], cautions(command));
    } catch {
      getSelection()?.selectAllChildren(byId("command"));
      this.say(
        ["The browser would not copy the command. It is selected below, so copy it by hand."],
        cautions(command),
      );
    }
  }

  private say(lines: string[], more: HTMLElement[] = []): void {
    byId("saved").replaceChildren(...lines.map((line) => html("p", {}, ...inPageWords(line))), ...more);
  }
}
