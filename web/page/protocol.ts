// What the page and the core say to each other. `src/` writes these as JSON.

export interface Setting {
  option: string;
  group: string;
  help: string;
  isFlag: boolean;
  words: string[];
}

export interface Description {
  version: string;
  settings: Setting[];
  formats: string[];
}

export interface Source {
  name: string;
  bytes: Uint8Array;
  /** Given if the user typed it, so that no file has it. */
  typed?: string;
}

/** What an input is when it is read with no options. */
export type InputKind = "contest" | "network" | "hosts";

/** Long options and their values. A flag has the value `true`. */
export type Options = Record<string, string>;

export interface Request {
  networks: Source[];
  hosts: Source | undefined;
  options: Options;
}

export interface Note {
  text: string;
  isWarning: boolean;
}

/** A span of time in which a node is busy. */
export interface Work {
  activity: "reading" | "sending";
  from: number;
  to: number;
}

/** How many children the user has asked to see under some nodes. */
export type Opened = [node: number, children: number][];

interface Box {
  /** The position of the item that it hangs from. */
  parent: number | null;
  isCritical: boolean;
  /** What a click on it opens. */
  opens: Opened;
}

/** One node, or else leaves of one relay that all keep the same times. */
export interface Nodes extends Box {
  kind: "nodes";
  /** The position of the node in the network, or that of the first leaf. */
  node: number;
  count: number;
  name: string;
  standby: string | null;
  isMoved: boolean;
  lag: string;
  latencies: [there: number, back: number] | null;
  /** When its parent's request leaves. */
  asked: number;
  received: number;
  replied: number;
  /** When its reply reaches its parent. */
  arrived: number;
  work: Work[];
}

/** Nodes that are not drawn. */
export interface Fold extends Box {
  kind: "fold";
  count: number;
}

export interface Unreached extends Box {
  kind: "unreached";
  name: string;
}

export type Item = Nodes | Fold | Unreached;

export interface RoundEvent {
  at: number;
  /** The same time exactly, which a number might not be. */
  time: string;
  /** The position of the item that acts. */
  item: number;
  /** It goes on from the time, as in "At 10, …". */
  sentence: string;
}

export interface Round {
  kind: "round";
  /** Exact, which a number might not be. */
  time: string;
  clushTime: number | null;
  /** Each comes after its parent, and a critical one before its siblings. */
  items: Item[];
  events: RoundEvent[];
  /** Why the round takes so long. */
  reasons: string;
  timeline: string;
}

export type Link = [node: number, other: number];

export interface Answer {
  kind: "answer";
  unit: string | null;
  isOptimal: boolean;
  isContest: boolean;
  lowerBound: string;
  remarks: string[];
  /** For hosts, the line that starts with `Run:`. */
  run: string | null;
  read: string;
  notes: Note[];
  /** Every link, or none if there are many. */
  links: Link[];
  round: Round;
}

/** A parent that a node could have, and the round that it would give. */
export interface Offer {
  node: number;
  name: string;
  time: string;
  clushTime: number | null;
  isCurrent: boolean;
}

export interface Offers {
  /** The quickest comes first. */
  offers: Offer[];
  /** How many more parents a large network has, which were not timed. */
  untried: number;
  /** The drawn nodes that have a link to the node. */
  linked: number[];
}

export interface Fault {
  line: number;
  column: number;
  excerpt: [before: string, marked: string, after: string];
}

export interface Refusal {
  kind: "refusal";
  message: string;
  help: string | null;
  file: string | null;
  place: Fault | null;
  notes: Note[];
}

export interface Saved {
  /** Null if the format cannot hold the plan. */
  text: string | null;
  remarks: string[];
}

/** The text of the user's own tree, as a link has it. It is empty for the best tree. */
export type Tree = string;

/** What the worker does. Those after `solve` are about the request that was solved last. */
export interface Methods {
  start(core: WebAssembly.Module): Description;
  decode(bytes: Uint8Array): string | undefined;
  recognise(bytes: Uint8Array): InputKind | undefined;
  solve(call: { request: Request; topology: string }): Answer | Refusal;
  draw(view: { tree: Tree; opened: Opened }): Round | Refusal;
  offers(choice: { tree: Tree; node: number; drawn: number[] }): Offers;
  withParent(move: { tree: Tree; node: number; parent: number }): Tree;
  write(format: string): Saved;
}

export interface Question {
  id: number;
  method: keyof Methods;
  argument: unknown;
}

export type Reply = { id: number; result: unknown } | { id: number; crash: string } | { stage: string; done: number };
