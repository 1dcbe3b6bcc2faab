// Keeping the form in the address, so that a reload or a link brings it back.
import type { Options } from "../protocol";

/** Mail and chat programs cut longer links. */
const LONGEST_ADDRESS = 8000;

export interface Form {
  network: string;
  hosts: string;
  options: Options;
}

/** A form that is too long for the address goes in the history's state, which at least outlasts a reload. */
export function remember(form: Form): boolean {
  const texts = Object.entries({ network: form.network, hosts: form.hosts }).filter(([, text]) => text !== "");
  const query = String(new URLSearchParams([...Object.entries(form.options), ...texts]));
  const fits = query.length <= LONGEST_ADDRESS;
  try {
    history.replaceState(form, "", fits ? `#${query}` : "#");
  } catch {
    // Safari refuses many changes in a short time. The next change will be kept.
  }
  return fits;
}

export function recall(): Form | undefined {
  if (location.hash.length <= 1) return (history.state as Form | null) ?? undefined;
  const { network = "", hosts = "", ...options } = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  return { network, hosts, options };
}
