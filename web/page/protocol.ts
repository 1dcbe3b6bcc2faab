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

/** `from` and `to` are positions among an answer's nodes. */
export interface Link {
  from: number;
  to: number;
  there: number;
  back: number;
  isOneWay: boolean;
}

/** A span of time in which a node is busy. */
export interface Work {
  activity: "reading" | "sending";
  from: number;
  to: number;
}

/** A node's place in the tree, and the times of what it does. */
export interface Place {
  parent: number | null;
  isCritical: boolean;
  /** How many nodes below it are not drawn. */
  hidden: number;
  lag: number;
  received: number;
  sent: number;
  replied: number;
  arrived: number;
  work: Work[];
}

export interface RoundEvent {
  /** Exact, which a number might not be. */
  time: string;
  /** It goes on from the time, as in "At 10, …". */
  sentence: string;
}

export interface Round {
  /** Exact, which a number might not be. */
  time: string;
  clushTime: number | null;
  /** One for each of the answer's nodes, or null for a node that is out of reach. */
  places: (Place | null)[];
  events: RoundEvent[];
  /** What the events leave out, if the round is large. */
  untold: string | null;
  /** Why the round takes so long. */
  reasons: string;
  timeline: string;
}

export interface Answer {
  kind: "answer";
  unit: string | null;
  isOptimal: boolean;
  lowerBound: string;
  remarks: string[];
  read: string;
  notes: Note[];
  nodeCount: number;
  /** False if the nodes are only the relays and the critical path. */
  isWhole: boolean;
  nodes: { name: string; shown: string }[];
  links: Link[];
  round: Round;
}

export interface Trial {
  kind: "trial";
  round: Round;
}

export interface Fault {
  line: number;
  column: number;
  excerpt: [before: string, marked: string, after: string];
}

export interface Refusal {
  kind: "refusal";
  /** The message with its file and place. */
  text: string;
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

/** What the worker does. The last two are about the request that was solved last. */
export interface Methods {
  start(core: WebAssembly.Module): Description;
  decode(bytes: Uint8Array): string | undefined;
  solve(request: Request): Answer | Refusal;
  tryTree(changes: [node: string, parent: string][]): Trial | Refusal;
  write(format: string): Saved;
}

export interface Question {
  id: number;
  method: keyof Methods;
  argument: unknown;
}

export type Reply = { id: number; result: unknown } | { id: number; crash: string } | { stage: string; done: number };
