// The command line that writes the same file as the page, or why none can.
import type { Request, Setting, Source } from "../protocol";

const EXTENSIONS: Record<string, string> = { tree: "txt", flux: "toml" };
/** A terminal is slow to take a longer paste, and may drop some of it. */
const LONGEST_PASTE = 16 << 10;

export interface Command {
  /** There is none if the inputs cannot be told apart by their names. */
  line: string | undefined;
  /** Typed texts that the line reads from files, which the user must save first. */
  toSave: { name: string; text: string }[];
  /** Why the command may not write the same bytes. */
  caveat: string | undefined;
}

function sourcesOf({ networks, hosts }: Request): Source[] {
  return hosts ? [...networks, hosts] : networks;
}

/** The usual name, unless an input has it: Slurm's hosts are in a `topology.conf` too. */
export function fileName(format: string, request: Request): string {
  let name = format === "clustershell" ? "topology.conf" : `plan.${EXTENSIONS[format] ?? format}`;
  const taken = new Set(sourcesOf(request).map((source) => source.name.toLowerCase()));
  while (taken.has(name)) name = `spamway-${name}`;
  return name;
}

/** The text as one word of a POSIX shell. */
function quoted(text: string): string {
  return /^[\w./,:=+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** A terminal would act on a control code, and not pass it on. */
function canBePasted(text: string): boolean {
  return text.length <= LONGEST_PASTE && !/[^\P{Cc}\n\t]/u.test(text);
}

/** Typed text follows the command as a here-document, so the command needs no file. */
export function commandFor(request: Request, settings: Setting[], format: string): Command {
  const { networks, hosts, options } = request;
  const redirections: string[] = [];
  const documents: string[] = [];
  const toSave: Command["toSave"] = [];

  const path = ({ name, typed }: Source): string => {
    if (typed === undefined) return quoted(name.startsWith("-") ? `./${name}` : name);
    if (!canBePasted(typed)) {
      toSave.push({ name: `spamway-${name}.txt`, text: typed });
      return `spamway-${name}.txt`;
    }

    let end = "END";
    while (typed.includes(end)) end += "_";
    const isFirst = documents.length === 0;
    redirections.push(`${isFirst ? "" : "3"}<<'${end}'`);
    documents.push(`${typed}${typed.endsWith("\n") ? "" : "\n"}${end}`);
    return isFirst ? "-" : "/dev/fd/3";
  };

  const words = ["spamway", "plan", ...networks.map(path), ...(hosts ? ["--hosts", path(hosts)] : [])];
  for (const { option, isFlag } of settings) {
    const value = options[option];
    if (value === undefined) continue;
    words.push(isFlag ? `--${option}` : `--${option}${value.startsWith("-") ? "=" : " "}${quoted(value)}`);
  }
  const line = [[...words, "-o", fileName(format, request), ...redirections].join(" "), ...documents].join("\n");

  const names = sourcesOf(request).flatMap(({ name, typed }) => (typed === undefined ? [name] : []));
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated !== undefined) {
    const caveat = `No command can write the same file: two inputs are called ${repeated}, and a page is not told their folders. Rename one, and open it again.`;
    return { line: undefined, toSave: [], caveat };
  }

  const timed =
    "Under a time limit the plan depends on how quick the machine is, so the command may write another plan.";
  return { line, toSave, caveat: "time-limit" in options ? timed : undefined };
}
