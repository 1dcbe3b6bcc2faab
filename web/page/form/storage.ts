// Keeping every tab in the browser's own database, so that a reload brings back what no address can hold.
import { createStore, delMany, getMany, keys, setMany } from "idb-keyval";
import type { Options, Tree } from "../protocol";
import type { EditorRecord } from "./editor";
import type { OpenedFile, Role, Tab } from "./sheet";

/** Each load of the page is a visit, and the records of older visits are deleted. */
const VISITS_KEPT = 12;
const VISIT_KEY = "spamway-visit";

export interface PanelRecord {
  editors: Record<Role, EditorRecord>;
  options: Options;
  tree: Tree;
}

export interface Visit {
  /** The address that the page had, and the tab in view. */
  query: string;
  tab: Tab;
  panels: Record<Tab, PanelRecord>;
  files: Record<Tab, Record<Role, OpenedFile[]>>;
}

/** A browser may refuse to store anything. The address then says what a reload has lost. */
export class Storage {
  /** A window's twin starts with a copy of its storage, so each load writes under a new name. */
  private readonly visit = `${Date.now()}-${Math.random()}`;
  private store: ReturnType<typeof createStore> | undefined;
  private savedFiles: OpenedFile[] | undefined;

  /** What this window held before it was reloaded, if the same release wrote it. */
  async recall(release: string): Promise<Visit | undefined> {
    try {
      this.store = createStore(`spamway-${release}`, "visits");
      const last = sessionStorage.getItem(VISIT_KEY);
      const [rest, files] = await getMany([`${last} rest`, `${last} files`], this.store);
      this.forgetOldVisits(last).catch(() => {});
      return rest && files ? { ...rest, files } : undefined;
    } catch {
      return undefined;
    }
  }

  private async forgetOldVisits(last: string | null): Promise<void> {
    // Each visit has two records.
    const old = (await keys<string>(this.store)).toSorted().slice(0, -2 * VISITS_KEPT);
    await delMany(
      old.filter((key) => !key.startsWith(`${last} `)),
      this.store,
    );
  }

  async keep({ files, ...rest }: Visit): Promise<void> {
    // Files may be large, so they are written only when they change.
    const each = Object.values(files).flatMap(({ network, hosts }) => [...network, ...hosts]);
    const before = this.savedFiles;
    const areSaved = before?.length === each.length && each.every((file, index) => file === before[index]);
    const records: [string, unknown][] = [[`${this.visit} rest`, rest]];
    if (!areSaved) records.push([`${this.visit} files`, files]);

    try {
      this.savedFiles = each;
      await setMany(records, this.store);
      sessionStorage.setItem(VISIT_KEY, this.visit);
    } catch {
      this.savedFiles = undefined;
    }
  }
}
