// What a node and its messages do at one moment of the round.
import type { Nodes } from "../protocol";

export type Activity = "idle" | "reading" | "sending" | "waiting" | "done";

export interface Message {
  kind: "request" | "reply";
  /** How much of its way it has come. */
  share: number;
}

export function activityAt({ received, replied, work }: Nodes, time: number): Activity {
  if (time < received) return "idle";
  if (time >= replied) return "done";
  return work.find(({ from, to }) => from <= time && time < to)?.activity ?? "waiting";
}

/** The message that is between the node and its parent, if one is. */
export function messageAt({ asked, received, replied, arrived }: Nodes, time: number): Message | undefined {
  if (asked <= time && time < received) return { kind: "request", share: (time - asked) / (received - asked) };
  if (replied <= time && time < arrived) return { kind: "reply", share: (time - replied) / (arrived - replied) };
  return undefined;
}
