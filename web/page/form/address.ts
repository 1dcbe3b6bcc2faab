// One tab's sheet as a link. `web/README.md` has the format, and every link must go on opening.
import { counted } from "../words";
import { type Contents, ROLES, type Role, type Sheet, type Tab, typed } from "./sheet";
import { isTab } from "./tabs";

/** Mail and chat programs cut longer links. */
const LONGEST_ADDRESS = 8000;
/** This stands for a tree that did not fit. It is no tree, so whoever opens the link is told. */
const LOST_TREE = "lost";

export interface Address {
  /** What follows the `#`. */
  query: string;
  isWhole: boolean;
}

/** A link of version 1 has no tab. */
export type Linked = Omit<Sheet, "tab"> & { tab: Tab | undefined };

type Entry = [key: string, value: string];

function entriesOf(role: Role, { text, files }: Contents, hasRoom: boolean): Entry[] {
  if (text !== "" && hasRoom) return [[role, text]];
  const names = files.map((file) => file.name);
  if (names.length === 0 && text !== "") names.push(`a typed text of ${counted(text.length, "character")}`);
  return names.map((name) => [`lacks-${role}`, name]);
}

/** Whatever does not fit is named, and the longest text is the first to go. */
export function addressOf(sheet: Sheet): Address {
  const byLength = ROLES.toSorted((first, second) => sheet[first].text.length - sheet[second].text.length);
  const trees = sheet.tree === "" ? [""] : [sheet.tree, LOST_TREE];
  let address = { query: "", isWhole: false };

  for (const kept of [byLength, byLength.slice(0, 1), []]) {
    const hasRoom = (role: Role): boolean => kept.includes(role) && sheet[role].text.length < LONGEST_ADDRESS;
    const inputs = ROLES.flatMap((role) => entriesOf(role, sheet[role], hasRoom(role)));
    const hasInputs = !inputs.some(([key]) => key.startsWith("lacks-"));

    for (const tree of trees) {
      const own: Entry[] = tree === "" ? [] : [["tree", tree]];
      const query = String(
        new URLSearchParams([["tab", sheet.tab], ...Object.entries(sheet.options), ...own, ...inputs]),
      );
      address = { query, isWhole: hasInputs && tree !== LOST_TREE };
      if (query.length <= LONGEST_ADDRESS) return address;
    }
  }
  return address;
}

export function parseAddress(query: string): Linked {
  const entries = new URLSearchParams(query);
  const contents = (role: Role): Contents => ({
    ...typed(entries.get(role) ?? ""),
    files: entries.getAll(`lacks-${role}`).map((name) => ({ name })),
  });

  const tab = entries.get("tab");
  return {
    tab: isTab(tab) ? tab : undefined,
    network: contents("network"),
    hosts: contents("hosts"),
    tree: entries.get("tree") ?? "",
    options: Object.fromEntries([...entries].filter(([key]) => !/^(tab|tree|(lacks-)?(network|hosts))$/.test(key))),
  };
}
