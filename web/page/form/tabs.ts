import pings from "../../../examples/pings.csv";
import racks from "../../../examples/racks.csv";
import sample1 from "../../../examples/sample1.in";
import sample2 from "../../../examples/sample2.in";
import type { Form } from "./address";

/** The route to Z4 with the fewest links goes through Z1, which is slow to read. */
const TRAP = "4\n0 2 1 2\n60 2 0 4\n2 2 0 3\n3 2 2 4\n25 2 1 3\n";

export const OPENING: Form = { network: sample2, hosts: "", options: {} };

export const EXAMPLES: Record<string, Form> = {
  "Sample 1": { network: sample1, hosts: "", options: {} },
  "Sample 2": OPENING,
  "Trap for BFS": { network: TRAP, hosts: "", options: {} },
  "Ping table": { network: pings, hosts: "", options: { "round-trips": "true", fanout: "3" } },
  Racks: { network: "", hosts: racks, options: { for: "clush" } },
};
