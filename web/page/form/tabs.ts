// What each tab has in view, and its examples.
import hosts from "../../../examples/hosts.csv";
import offices from "../../../examples/offices.csv";
import pings from "../../../examples/pings.csv";
import racks from "../../../examples/racks.csv";
import regions from "../../../examples/regions.csv";
import sample1 from "../../../examples/sample1.in";
import sample2 from "../../../examples/sample2.in";
import type { InputKind, Options } from "../protocol";
import { type Sheet, type Tab, typed } from "./sheet";

export interface TabKind {
  title: string;
  /** What its main input is. */
  takes: InputKind;
  hint: string;
  /** The options in view. Contest has no others, and the other tabs fold the rest away. */
  options: string[];
  firstFormat: string;
  /** The tab opens on this example, which sets no option that would change the user's own input. */
  opening: Sheet;
  examples: Record<string, Sheet>;
}

function sheet(tab: Tab, network: string, options: Options = {}, hosts = ""): Sheet {
  return { tab, network: typed(network), hosts: typed(hosts), options, tree: "" };
}

const FOR_CLUSH = { for: "clush" };
const SAMPLE_2 = sheet("contest", sample2);
const OFFICES = sheet("latencies", offices);
const RACKS = sheet("cluster", "", FOR_CLUSH, racks);

/** Its own tree is the one of fewest hops, in which Z4 is under Z1. */
const TRAP = { ...sheet("contest", "4\n0 2 1 2\n60 2 0 4\n2 2 0 3\n3 2 2 4\n25 2 1 3\n"), tree: "0x3.2.1" };

export const TABS: Record<Tab, TabKind> = {
  contest: {
    title: "Contest",
    takes: "contest",
    hint: "First n. Then a line for each of Z0 to Zn: its lag, its count of contacts, and those contacts.",
    options: [],
    firstFormat: "svg",
    opening: SAMPLE_2,
    examples: { "Sample 1": sheet("contest", sample1), "Sample 2": SAMPLE_2, "Trap for BFS": TRAP },
  },
  latencies: {
    title: "Latencies",
    takes: "network",
    hint: "A list of links, a ping table, JSON, GML or fping’s output. Several files are several measurements.",
    options: ["round-trips", "head", "fanout", "send-time"],
    firstFormat: "json",
    opening: OFFICES,
    examples: { Offices: OFFICES, "Ping table": sheet("latencies", pings, { "round-trips": "true", fanout: "3" }) },
  },
  cluster: {
    title: "Cluster",
    takes: "hosts",
    hint: "Names or node sets, with the head first. A table with racks and Slurm’s topology.conf do too.",
    options: ["relays", "standby"],
    firstFormat: "clustershell",
    opening: RACKS,
    examples: {
      Racks: RACKS,
      Regions: sheet("cluster", regions, { ...FOR_CLUSH, "round-trips": "true" }, hosts),
    },
  },
};

export const EACH_TAB = Object.keys(TABS) as Tab[];

export function isTab(word: string | null): word is Tab {
  return EACH_TAB.some((tab) => tab === word);
}

/** Whether the inputs and the options are just those of an example. */
export function isExample({ tab, network, hosts, options }: Sheet): boolean {
  const spelled = (options: Options): string => String(Object.entries(options).toSorted());
  const isSame = (example: Sheet): boolean =>
    example.network.text === network.text &&
    example.hosts.text === hosts.text &&
    spelled(example.options) === spelled(options);
  return Object.values(TABS[tab].examples).some(isSame);
}

/** What the user's tree teaches, if it is that of an example. */
export function lessonOf({ tab, network, tree }: Sheet): string | undefined {
  if (tab !== TRAP.tab || network.text !== TRAP.network.text || tree !== TRAP.tree) return undefined;
  return "This is the tree of fewest hops, which a breadth-first search finds. It loses because Z4’s request and its reply both wait for Z1, which takes 60 to read each. The best tree takes one hop more, through quick readers.";
}
