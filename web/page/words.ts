// Figures and counts, as people read them.

/** A figure for a label, where every digit is not needed. */
export function brief(time: number): string {
  return String(time >= 1000 ? Math.round(time) : Number(time.toPrecision(4)));
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function withUnit(time: string, unit: string | null): string {
  return unit ? `${time} ${unit}` : time;
}

export function capitalised(text: string): string {
  return text.replace(/^./, (first) => first.toUpperCase());
}

const MOST_MEGABYTES = 32;
export const USE_THE_COMMAND = "The command `spamway plan FILE` takes far larger inputs.";

/** Why inputs of that size are refused, if they are. */
export function sizeRefusal(bytes: number): string | undefined {
  if (bytes <= MOST_MEGABYTES << 20) return undefined;
  return `this page takes at most ${MOST_MEGABYTES} MB, and that is ${Math.ceil(bytes / 2 ** 20)} MB. ${USE_THE_COMMAND}`;
}
