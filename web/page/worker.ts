// Runs the core away from the page, so that a long search never freezes the page.
import { Call, decode, description, initSync, recognise } from "../generated/core.js";
import type { InputKind, Methods, Question, Reply } from "./protocol";

const PROGRESS_EVERY_MS = 50;

let call: Call | undefined;
let lastReport = 0;

const reply = (message: Reply): void => postMessage(message);

function solved(): Call {
  if (!call) throw new Error("there is no plan yet");
  return call;
}

const methods: Methods = {
  start(module) {
    initSync({ module });
    return JSON.parse(description());
  },
  decode,
  recognise: (bytes) => recognise(bytes) as InputKind | undefined,
  solve({ request: { networks, hosts, options }, topology }) {
    call?.free();
    call = new Call(JSON.stringify(options));
    for (const { name, bytes } of networks) call.addNetwork(name, bytes);
    if (hosts) call.setHosts(hosts.name, hosts.bytes);
    return JSON.parse(call.solve(topology));
  },
  draw: ({ tree, opened }) => JSON.parse(solved().draw(tree, JSON.stringify(opened))),
  offers: ({ tree, node, drawn }) => JSON.parse(solved().offers(tree, node, Uint32Array.from(drawn))),
  withParent: ({ tree, node, parent }) => solved().withParent(tree, node, parent),
  write: (format) => JSON.parse(solved().write(format)),
};

// The core calls this by its global name.
function reportProgress(stage: string, done: number): void {
  if (performance.now() < lastReport + PROGRESS_EVERY_MS) return;
  lastReport = performance.now();
  reply({ stage, done });
}
Object.assign(globalThis, { reportProgress });

addEventListener("message", ({ data: { id, method, argument } }: MessageEvent<Question>) => {
  try {
    reply({ id, result: methods[method](argument as never) });
  } catch (error) {
    reply({ id, crash: String(error) });
  }
});
