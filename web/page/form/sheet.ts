// All that one tab holds, as plain data.
import type { Options, Tree } from "../protocol";

export type Tab = "contest" | "latencies" | "cluster";

/** The two inputs that a tab may have. */
export const ROLES = ["network", "hosts"] as const;
export type Role = (typeof ROLES)[number];

export interface OpenedFile {
  name: string;
  /** A link has only the name of a file, so its bytes are missing until the file is opened again. */
  bytes?: Uint8Array;
}

/** If there are files, they are the input. The text then shows the one file, or is empty. */
export interface Contents {
  text: string;
  files: OpenedFile[];
}

export interface Sheet extends Record<Role, Contents> {
  tab: Tab;
  options: Options;
  tree: Tree;
}

export function typed(text: string): Contents {
  return { text, files: [] };
}
