// Taking the plan away: as a file, or as the command that writes the file.
import { commandLine, fileName } from "./command";
import { type Core, Stopped } from "../core";
import { byId, html } from "../dom";
import type { Description, Request } from "../protocol";

export class Saving {
  private readonly menu = byId("format", HTMLSelectElement);
  private request: Request | undefined;

  constructor(
    private readonly core: Core,
    private readonly description: Description,
  ) {
    this.menu.append(...description.formats.map((format) => html("option", {}, format)));
    this.menu.value = "json";
    this.menu.addEventListener("change", () => this.request && this.show(this.request));
    byId("save").addEventListener("click", () => this.save());
    byId("copy").addEventListener("click", () => this.copy());
  }

  show(request: Request): void {
    this.request = request;
    byId("command").textContent = commandLine(request, this.description.settings, this.menu.value);
    this.say("");
  }

  private async save(): Promise<void> {
    const name = fileName(this.menu.value);
    try {
      const { text, remarks } = await this.core.ask("write", this.menu.value);
      this.say([text === null ? "Not saved:" : `Saved ${name}.`, ...remarks].join("\n"));
      if (text === null) return;
      const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
      html("a", { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    } catch (error) {
      if (!(error instanceof Stopped)) this.say(`Not saved: ${error}. The command below writes the same file.`);
    }
  }

  private async copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(`${byId("command").textContent}\n`);
      this.say("Copied.");
    } catch {
      getSelection()?.selectAllChildren(byId("command"));
      this.say("The browser would not copy the command. It is selected, so copy it by hand.");
    }
  }

  private say(text: string): void {
    byId("saved").textContent = text;
  }
}
