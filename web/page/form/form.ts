// The three tabs, and how the address and the browser's storage follow them.
import { ControlWanted } from "../controls";
import type { Core } from "../core";
import { button, byId } from "../dom";
import type { Description } from "../protocol";
import { addressOf, type Linked, parseAddress } from "./address";
import { Panel } from "./panel";
import { type Contents, type Sheet, type Tab, typed } from "./sheet";
import { Storage } from "./storage";
import { EACH_TAB, TABS } from "./tabs";

interface Hooks {
  refuse(why: string): void;
  onChange(): void;
}

function forEachTab<Value>(make: (tab: Tab) => Value): Record<Tab, Value> {
  return { contest: make("contest"), latencies: make("latencies"), cluster: make("cluster") };
}

export class Form {
  private readonly storage = new Storage();
  private readonly panels: Record<Tab, Panel>;
  private readonly buttons: Record<Tab, HTMLButtonElement>;
  private tab: Tab = "contest";

  /** The `helper` decodes and recognises inputs, so that neither waits for a search. */
  constructor(
    private readonly description: Description,
    private readonly helper: Core,
    private readonly hooks: Hooks,
  ) {
    const decode = (bytes: Uint8Array) => helper.ask("decode", bytes);
    this.panels = forEachTab((tab) => new Panel(tab, description.settings, { ...hooks, decode }));
    this.buttons = forEachTab((tab) =>
      button(TABS[tab].title, () => this.show(tab), { id: `tab-${tab}`, role: "tab", "aria-controls": "input" }),
    );

    byId("tabs").append(...Object.values(this.buttons));
    byId("tabs").addEventListener("keydown", (event) => this.stepThroughTabs(event));
    addEventListener("hashchange", () => this.follow(location.hash.slice(1), (panel, sheet) => panel.load(sheet)));
    addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
    // The editor would take a dropped file for text to insert, so the drop is caught on its way down.
    addEventListener("drop", (event) => this.drop(event), { capture: true });
    addEventListener(ControlWanted.type, (event) => event instanceof ControlWanted && this.reveal(event.option));
  }

  get panel(): Panel {
    return this.panels[this.tab];
  }

  /** Brings back what the window held before a reload, and then follows the address if that is another. */
  async start(): Promise<void> {
    const query = location.hash.slice(1);
    const visit = await this.storage.recall(this.description.version);
    if (visit) for (const tab of EACH_TAB) this.panels[tab].restore(visit.panels[tab], visit.files[tab]);

    if (query === "" || query === visit?.query) this.show(visit?.tab ?? this.tab);
    else await this.follow(query, (panel, sheet) => (visit ? panel.load(sheet) : panel.start(sheet)));
  }

  /** Puts the tab in view into the address, and every tab into the browser's storage. */
  remember(): void {
    const { query, isWhole } = addressOf(this.panel.sheet);
    byId("too-long").hidden = isWhole || this.panel.missing.length > 0;
    try {
      history.replaceState(null, "", `#${query}`);
    } catch {
      // Safari refuses many changes in a short time. The next change will be kept.
    }

    const panels = forEachTab((tab) => this.panels[tab].record);
    const files = forEachTab((tab) => {
      const { network, hosts } = this.panels[tab].fields;
      return { network: network.files, hosts: hosts.files };
    });
    void this.storage.keep({ query: location.hash.slice(1), tab: this.tab, panels, files });
  }

  /** Opens the main input under another tab, with none of the options that either tab had. */
  moveTo(tab: Tab): void {
    const contents: Contents = this.panel.sheet[this.panel.mainRole];
    const target = this.panels[tab];
    target.load({ ...TABS[tab].opening, network: typed(""), hosts: typed(""), [target.mainRole]: contents });
    this.show(tab);
  }

  private show(tab: Tab): void {
    this.tab = tab;
    for (const other of EACH_TAB) {
      this.buttons[other].setAttribute("aria-selected", String(other === tab));
      this.buttons[other].tabIndex = other === tab ? 0 : -1;
    }
    byId("input").setAttribute("aria-labelledby", `tab-${tab}`);
    byId("panel").replaceChildren(this.panel.element);
    this.hooks.onChange();
  }

  private stepThroughTabs({ key }: KeyboardEvent): void {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
    const next = step && EACH_TAB.at((EACH_TAB.indexOf(this.tab) + step) % EACH_TAB.length);
    if (!next) return;
    this.show(next);
    this.buttons[next].focus();
  }

  private async follow(query: string, open: (panel: Panel, sheet: Sheet) => void): Promise<void> {
    if (query === "") return this.remember();
    const linked = parseAddress(query);
    const tab = await this.tabFor(linked);
    open(this.panels[tab], { ...linked, tab });
    this.show(tab);
  }

  /** The link's own tab, unless that could not hold all of the link. */
  private async tabFor({ tab, network, hosts, options }: Linked): Promise<Tab> {
    if (tab === "cluster" || hosts.text !== "" || hosts.files.length > 0) return "cluster";
    if (Object.keys(options).length > 0) return "latencies";
    if (tab) return tab;
    const kind = await this.helper.ask("recognise", new TextEncoder().encode(network.text));
    return kind === "contest" ? "contest" : "latencies";
  }

  /** Contest has no options, so a message there leads to the tab that has the one it names. */
  private reveal(option: string): void {
    if (option === "hosts" && this.tab !== "cluster") this.show("cluster");
    else if (this.tab === "contest") this.moveTo("latencies");
    this.panel.reveal(option);
  }

  private drop(event: DragEvent): void {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    event.stopPropagation();

    const entries = [...(event.dataTransfer?.items ?? [])].map((item) => item.webkitGetAsEntry());
    const folder = entries.find((entry) => entry?.isDirectory);
    if (folder) this.hooks.refuse(`expected files, found the folder “${folder.name}”. Drop the files that are in it.`);
    else void this.panel.fieldAt(event.target).open(files);
  }
}
