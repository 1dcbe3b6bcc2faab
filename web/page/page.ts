// Joins the form to the core: each change is solved, and only the latest answer is shown.
import { fileName } from "./answer/command";
import { RoundView } from "./answer/round";
import { Saving } from "./answer/saving";
import { markOutdated, showAnswer, showMessage, showOffer, showRefusal } from "./answer/status";
import { Core, Stopped } from "./core";
import { byId } from "./dom";
import { Form } from "./form/form";
import { EACH_TAB, lessonOf, TABS } from "./form/tabs";
import type { Answer, Description, InputKind, Refusal, Request, Tree } from "./protocol";
import { sizeRefusal, USE_THE_COMMAND } from "./words";

/** A quicker answer replaces the last with no word between them, so that typing does not flicker. */
const PATIENCE_MS = 120;
const STOPPED = "Stopped. Change anything to start again. `--time-limit` gives the best plan found in that time.";
const KINDS: Record<InputKind, string> = {
  contest: "a contest file",
  network: "a network of latencies",
  hosts: "a list of hosts",
};

export class Page {
  readonly form: Form;
  private readonly core: Core;
  private readonly round: RoundView;
  private readonly saving: Saving;
  private readonly progress = byId("progress", HTMLProgressElement);
  /** The request whose answer is awaited or shown. */
  private current: Request | undefined;
  private scheduled: number | undefined;
  private patience: number | undefined;

  constructor(
    module: WebAssembly.Module,
    private readonly helper: Core,
    description: Description,
  ) {
    this.core = new Core(module, (stage, done) => {
      byId("stage").textContent = stage;
      this.progress.value = done;
    });
    this.form = new Form(description, helper, {
      refuse: (why) => this.giveUp("error", why),
      onChange: () => this.solveSoon(),
    });
    this.round = new RoundView(this.core, {
      onTree: (tree) => this.keepTree(tree),
      onCrash: (error) => this.crash(error),
    });
    this.saving = new Saving(this.core, description);

    byId("version").textContent = description.version;
    byId("stop").addEventListener("click", () => this.giveUp("none", STOPPED));
  }

  private keepTree(tree: Tree): string | undefined {
    this.form.panel.tree = tree;
    this.form.remember();
    return lessonOf(this.form.panel.sheet);
  }

  /** Drops whatever is under way, as it is out of date. */
  private abandon(): void {
    if (this.core.isBusy) this.core.stop();
    this.current = undefined;
    this.round.suspend();
  }

  private endWait(): void {
    clearTimeout(this.patience);
    this.patience = undefined;
  }

  private giveUp(state: "error" | "none", why: string): void {
    this.abandon();
    this.endWait();
    this.form.panel.mark(undefined);
    showMessage(state, why);
  }

  private crash(error: unknown): void {
    this.giveUp("error", `the page could not finish, most likely for lack of memory (${error}). ${USE_THE_COMMAND}`);
  }

  /** One paste can raise an event for each of its lines, and those share one search. */
  private solveSoon(): void {
    this.abandon();
    markOutdated(true);
    this.scheduled ??= setTimeout(() => this.solve());
  }

  private async solve(): Promise<void> {
    this.scheduled = undefined;
    this.form.remember();
    const { request, missing, tab } = this.form.panel;
    const { networks, hosts } = request;

    if (missing.length > 0) {
      const names = new Intl.ListFormat("en").format(missing);
      return this.giveUp(
        "error",
        `this link lacks its input, as an address holds only short texts. Open or paste ${names} again.`,
      );
    }
    const main = tab === "cluster" ? hosts : networks[0];
    if (!main) return this.giveUp("none", `Type, paste or drop ${KINDS[TABS[tab].takes]}, or pick an example.`);
    const tooLarge = sizeRefusal([...networks, hosts].reduce((sum, source) => sum + (source?.bytes.length ?? 0), 0));
    if (tooLarge) return this.giveUp("error", tooLarge);

    this.current = request;
    this.progress.removeAttribute("value");
    this.patience ??= setTimeout(() => showMessage("working", "Working…"), PATIENCE_MS);
    try {
      const result = await this.core.ask("solve", { request, topology: fileName("clustershell", request) });
      const kind = await this.kindOf(main.bytes, result);
      if (this.current === request) this.show(request, result, kind);
    } catch (error) {
      if (!(error instanceof Stopped)) this.crash(error);
    }
  }

  /** What the main input is, whatever tab it is under. */
  private async kindOf(bytes: Uint8Array, result: Answer | Refusal): Promise<InputKind | undefined> {
    const { tab } = this.form.panel;
    if (result.kind === "answer" && tab !== "cluster") return result.isContest ? "contest" : "network";

    // A table of hosts with a column of figures also reads as links, so hosts that were read stay hosts.
    const kind = await this.helper.ask("recognise", bytes);
    return result.kind === "answer" && kind !== "contest" ? "hosts" : kind;
  }

  private show(request: Request, result: Answer | Refusal, kind: InputKind | undefined): void {
    const { panel } = this.form;
    const goToFault = panel.mark(result.kind === "refusal" ? result : undefined);
    this.endWait();

    if (result.kind === "refusal") {
      showRefusal(result, goToFault);
    } else if (panel.tab === "cluster" && kind === "contest") {
      // Its numbers would pass for the names of hosts.
      showMessage("error", "expected a list of hosts, found a contest file.");
    } else {
      showAnswer(result);
      this.round.show(result, panel.tree);
      this.saving.show(request, TABS[panel.tab].firstFormat);
    }

    const suited = EACH_TAB.find((tab) => TABS[tab].takes === kind);
    if (kind && suited && suited !== panel.tab)
      showOffer(KINDS[kind], TABS[suited].title, () => this.form.moveTo(suited));
  }
}
