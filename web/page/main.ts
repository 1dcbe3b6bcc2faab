// Joins the form to the core: each change is solved, and only the latest answer is shown.
import { type Form, recall, remember } from "./form/address";
import { Core, compileCore, Stopped } from "./core";
import { byId, html } from "./dom";
import { EXAMPLES, OPENING } from "./form/tabs";
import { Field } from "./form/field";
import { OptionsForm } from "./form/options";
import type { Description, Refusal, Request } from "./protocol";
import { RoundView } from "./answer/round";
import { Saving } from "./answer/saving";
import { showAnswer, showMessage, showRefusal } from "./answer/status";

const MOST_MEGABYTES = 32;
/** A quicker answer replaces the last with no word between them, so that typing does not flicker. */
const PATIENCE_MS = 120;
const USE_THE_COMMAND = "The command `spamway plan FILE` takes far larger inputs.";

class Page {
  private readonly core: Core;
  private readonly network: Field;
  private readonly hosts: Field;
  private readonly options: OptionsForm;
  private readonly round: RoundView;
  private readonly saving: Saving;
  private readonly progress = byId("progress", HTMLProgressElement);
  /** The request that the core is working on. */
  private solving: Request | undefined;
  private scheduled: number | undefined;
  private patience: number | undefined;

  /** The `helper` decodes files, so that opening one never waits for a search. */
  constructor(module: WebAssembly.Module, helper: Core, description: Description) {
    this.core = new Core(module, (stage, done) => {
      byId("stage").textContent = stage;
      this.progress.value = done;
    });
    const hooks = {
      decode: (bytes: Uint8Array) => helper.ask("decode", bytes),
      admits: (bytes: number) => this.admits(bytes),
      beforeReplacing: () => this.offerUndo(),
      onChange: () => this.solveSoon(),
    };
    this.network = new Field("network", hooks);
    this.hosts = new Field("hosts", hooks);
    this.options = new OptionsForm(description.settings, hooks.onChange);
    this.round = new RoundView(this.core);
    this.saving = new Saving(this.core, description);
    byId("version").textContent = description.version;
    for (const [name, form] of Object.entries(EXAMPLES)) {
      const button = byId("examples").appendChild(html("button", { type: "button" }, name));
      button.addEventListener("click", () => this.load(form));
    }
    byId("stop").addEventListener("click", () =>
      this.giveUp(
        "none",
        "Stopped. Change anything to start again. A time limit, under More options, gives the best plan found in that time.",
      ),
    );
    addEventListener("hashchange", () => this.load(recall() ?? OPENING));
    addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
    addEventListener("drop", (event) => this.drop(event));
  }

  load({ network, hosts, options }: Form): void {
    this.offerUndo();
    this.network.contents = { text: network, files: [] };
    this.hosts.contents = { text: hosts, files: [] };
    this.options.values = options;
    byId("hosts-fold", HTMLDetailsElement).open = hosts !== "";
    this.solveSoon();
  }

  private drop(event: DragEvent): void {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    const isOnHosts = event.target instanceof Node && byId("hosts-fold").contains(event.target);
    if (isOnHosts) byId("hosts-fold", HTMLDetailsElement).open = true;
    void (isOnHosts ? this.hosts.open(files.slice(0, 1)) : this.network.open(files));
  }

  /** Keeps what the user typed within reach, when an example or a file is about to replace it. */
  private offerUndo(): void {
    if (!this.network.isEdited && !this.hosts.isEdited) return;
    const [network, hosts, options, undo] = [
      this.network.contents,
      this.hosts.contents,
      this.options.values,
      byId("undo"),
    ];
    undo.hidden = false;
    undo.onclick = () => {
      undo.hidden = true;
      this.offerUndo();
      [this.network.contents, this.hosts.contents, this.options.values] = [network, hosts, options];
      this.network.isEdited = true;
      byId("hosts-fold", HTMLDetailsElement).open = this.hosts.sources.length > 0;
      byId("network").focus();
      this.solveSoon();
    };
  }

  private admits(bytes: number): boolean {
    const fits = bytes <= MOST_MEGABYTES << 20;
    if (!fits)
      this.giveUp(
        "error",
        `Error: this page takes at most ${MOST_MEGABYTES} MB, and that is ${Math.ceil(bytes / 2 ** 20)} MB. ${USE_THE_COMMAND}`,
      );
    return fits;
  }

  private giveUp(state: "error" | "none", why: string): void {
    if (this.solving) this.core.stop();
    this.finish(undefined);
    showMessage(state, why);
  }

  /** Ends the wait, and marks the place of any fault. */
  private finish(refusal: Refusal | undefined): void {
    clearTimeout(this.patience);
    this.solving = this.patience = undefined;
    for (const field of [this.network, this.hosts]) field.mark(refusal);
    this.options.mark(refusal?.file);
  }

  /** One paste can raise an event for each of its lines, and those share one search. */
  private solveSoon(): void {
    // A request that is under way is out of date now.
    if (this.solving) this.core.stop();
    this.solving = undefined;
    byId("results").inert = true;
    this.scheduled ??= setTimeout(() => this.solve());
  }

  private async solve(): Promise<void> {
    this.scheduled = undefined;
    const request: Request = {
      networks: this.network.sources,
      hosts: this.hosts.sources[0],
      options: this.options.values,
    };
    const sources = [...request.networks, ...this.hosts.sources];
    const isInAddress = remember({
      network: this.network.contents.text,
      hosts: this.hosts.contents.text,
      options: request.options,
    });
    byId("too-long").hidden = isInAddress;
    if (sources.length === 0) return this.giveUp("none", "Type, paste or drop a network, or pick an example.");
    if (!this.admits(sources.reduce((sum, source) => sum + source.bytes.length, 0))) return;

    this.solving = request;
    this.progress.removeAttribute("value");
    this.patience ??= setTimeout(() => showMessage("working", "Working…"), PATIENCE_MS);
    try {
      const result = await this.core.ask("solve", request);
      if (this.solving !== request) return;
      this.finish(result.kind === "refusal" ? result : undefined);
      if (result.kind === "refusal") return showRefusal(result);
      showAnswer(result);
      this.round.show(result);
      this.saving.show(request);
    } catch (error) {
      if (!(error instanceof Stopped))
        this.giveUp(
          "error",
          `Error: the page could not finish, most likely for lack of memory (${error}). ${USE_THE_COMMAND}`,
        );
    }
  }
}

async function start(): Promise<void> {
  const module = await compileCore();
  const helper = new Core(module);
  const page = new Page(module, helper, await helper.ask("start", module));
  page.load(recall() ?? OPENING);
  for (const box of document.querySelectorAll("textarea, input[type=file]")) box.removeAttribute("disabled");
}

start().catch((error) => showMessage("error", `Error: this browser could not start the page (${error}).`));
