// The inputs, the options and the examples of one tab.
import { button, html } from "../dom";
import type { Refusal, Request, Setting, Tree } from "../protocol";
import type { SideEffect } from "./editor";
import { Field, type FieldHooks } from "./field";
import { OptionsForm } from "./options";
import { type OpenedFile, ROLES, type Role, type Sheet, type Tab } from "./sheet";
import type { PanelRecord } from "./storage";
import { isExample, TABS } from "./tabs";

const SITES_HINT =
  "A table of pings between the hosts’ sites, if they are far apart. Several files are several measurements.";

export class Panel {
  readonly element: HTMLElement;
  readonly fields: Record<Role, Field>;
  /** The user's own tree, which any change of the input takes away. */
  tree: Tree = "";
  private readonly options: OptionsForm;
  private readonly sitesFold = html("details", { id: "sites" }, html("summary", {}, "The sites’ pings"));

  constructor(
    readonly tab: Tab,
    settings: Setting[],
    hooks: FieldHooks,
  ) {
    const { hint, options, examples, opening } = TABS[tab];

    const network = {
      contest: { label: "Network", hint, example: "3\n0 2 1 3\n…", single: "contest file" },
      latencies: { label: "Network", hint, example: "from,to,latency" },
      cluster: { label: "Pings", hint: SITES_HINT, example: "from,to,ping" },
    }[tab];
    const hosts = { label: "Hosts", hint, example: "admin,n[1-300]", single: "list of hosts" };
    const hooksOf = (role: Role) => ({
      ...hooks,
      outdated: (isWhole: boolean) => this.outdated(isWhole && role === this.mainRole),
    });
    this.fields = {
      network: new Field({ role: "network", ...network }, hooksOf("network")),
      hosts: new Field({ role: "hosts", ...hosts }, hooksOf("hosts")),
    };

    const inView = html("div", { class: "options" });
    const places = new Map<string, HTMLElement>(options.map((option) => [option, inView]));
    if (tab === "cluster") {
      this.sitesFold.append(this.fields.network.element);
      places.set("round-trips", this.sitesFold);
    }
    this.options = new OptionsForm(tab === "contest" ? [] : settings, places, hooks.onChange);

    const buttons = Object.entries(examples).map(([name, sheet]) => button(name, () => this.load(sheet)));
    this.element = html(
      "div",
      {},
      html("div", { id: "examples", role: "group", "aria-label": "Examples" }, ...buttons),
      this.fields[this.mainRole].element,
      ...(tab === "contest" ? [] : [inView]),
      ...(tab === "cluster" ? [this.sitesFold] : []),
      ...(tab === "contest" ? [] : [this.options.fold]),
    );
    this.start(opening);
  }

  /** The input without which the tab has no answer. */
  get mainRole(): Role {
    return this.tab === "cluster" ? "hosts" : "network";
  }

  get sheet(): Sheet {
    const { network, hosts } = this.fields;
    return {
      tab: this.tab,
      network: network.contents,
      hosts: hosts.contents,
      options: this.options.values,
      tree: this.tree,
    };
  }

  get request(): Request {
    return { networks: this.fields.network.sources, hosts: this.fields.hosts.sources[0], options: this.options.values };
  }

  get record(): PanelRecord {
    const { network, hosts } = this.fields;
    return { editors: { network: network.record, hosts: hosts.record }, options: this.options.values, tree: this.tree };
  }

  /** The names of the inputs that a link or a reload did not bring. */
  get missing(): string[] {
    return ROLES.flatMap((role) => this.fields[role].files.filter((file) => !file.bytes).map((file) => file.name));
  }

  /** Starts afresh, with nothing to undo. */
  start(sheet: Sheet): void {
    for (const role of ROLES) this.fields[role].start(sheet[role].text, sheet[role].files);
    this.settle(sheet);
  }

  restore({ editors, ...rest }: PanelRecord, files: Record<Role, OpenedFile[]>): void {
    for (const role of ROLES) this.fields[role].start(editors[role], files[role]);
    this.settle(rest);
  }

  /** One undo in the main text box brings back all that this replaces. */
  load(sheet: Sheet): void {
    this.fields[this.mainRole].replace(sheet[this.mainRole], this.changingRestTo(sheet));
  }

  /** The field that files are meant for, if they are dropped on the `target`. */
  fieldAt(target: EventTarget | null): Field {
    const isOnSites = target instanceof Node && this.sitesFold.contains(target);
    if (isOnSites) this.sitesFold.open = true;
    return this.fields[isOnSites ? "network" : this.mainRole];
  }

  /** Brings the control of an option into view. */
  reveal(option: string): void {
    if (option === "hosts") this.fields.hosts.focus();
    const control = this.options.control(option);
    control?.closest("details")?.setAttribute("open", "");
    control?.scrollIntoView({ block: "center" });
    control?.focus();
  }

  /** Marks what a refusal is about, and says how to go to its place if that is in a text box. */
  mark(refusal: Refusal | undefined): (() => void) | undefined {
    this.options.mark(refusal?.file);
    const [inNetwork, inHosts] = ROLES.map((role) => this.fields[role].mark(refusal));
    if (inNetwork) this.sitesFold.open = true;
    return inNetwork ?? inHosts;
  }

  /** Changes all but the main input. */
  private changingRestTo(sheet: Sheet): SideEffect {
    const setRest = (to: Sheet) => (): void => {
      if (this.tab === "cluster") this.fields.network.replace(to.network);
      this.settle(to);
    };
    return { apply: setRest(sheet), revert: setRest(this.sheet) };
  }

  /** A new input ends the user's tree, unless a link lacked that input. In an example's place it also ends the example's options. */
  private outdated(replacesMainInput: boolean): SideEffect {
    if (replacesMainInput && isExample(this.sheet)) return this.changingRestTo(TABS[this.tab].opening);

    const setTree = (tree: Tree) => (): void => {
      this.tree = tree;
    };
    return { apply: setTree(this.missing.length > 0 ? this.tree : ""), revert: setTree(this.tree) };
  }

  private settle({ options, tree }: Pick<Sheet, "options" | "tree">): void {
    const { text, files } = this.fields.network.contents;
    this.options.values = options;
    this.tree = tree;
    this.sitesFold.open = text !== "" || files.length > 0 || "round-trips" in options;
  }
}
