// The command line that writes the same file as the page.
import type { Request, Setting, Source } from "../protocol";

const EXTENSIONS: Record<string, string> = { tree: "txt", flux: "toml" };

export function fileName(format: string): string {
  return format === "clustershell" ? "topology.conf" : `plan.${EXTENSIONS[format] ?? format}`;
}

/** The text as one word of a POSIX shell. */
function quoted(text: string): string {
  return /^[\w./,:=+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** Typed text follows the command as a here-document, so the command needs no file. */
export function commandLine({ networks, hosts, options }: Request, settings: Setting[], format: string): string {
  const [redirections, documents]: [string[], string[]] = [[], []];
  const path = ({ name, typed }: Source): string => {
    if (typed === undefined) return quoted(name.startsWith("-") ? `./${name}` : name);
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
  return [[...words, "-o", fileName(format), ...redirections].join(" "), ...documents].join("\n");
}
