// The page's handle on the worker.
import type { Methods, Question, Reply } from "./protocol";

/** Rejects the calls that were under way when the worker was stopped. */
export class Stopped extends Error {}

interface Waiting {
  resolve(result: unknown): void;
  reject(error: Error): void;
}

export async function compileCore(): Promise<WebAssembly.Module> {
  const text = atob(PACKED_CORE);
  const packed = new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(stream).arrayBuffer());
}

export class Core {
  private readonly script = URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }));
  private readonly waiting = new Map<number, Waiting>();
  private worker: Worker | undefined;
  private lastId = 0;

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly onProgress: (stage: string, done: number) => void = () => {},
  ) {
    // The worker starts while the page builds its form.
    this.worker = this.spawn();
  }

  ask<Name extends keyof Methods>(
    method: Name,
    argument: Parameters<Methods[Name]>[0],
  ): Promise<ReturnType<Methods[Name]>> {
    const id = ++this.lastId;
    this.worker ??= this.spawn();
    this.worker.postMessage({ id, method, argument } satisfies Question);
    return new Promise((resolve, reject) => this.waiting.set(id, { resolve, reject }));
  }

  get isBusy(): boolean {
    return this.waiting.size > 0;
  }

  /** A page that is opened from disk can share no memory with its worker, so the only way to stop a search is to end the worker. */
  stop(): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const { reject } of this.waiting.values()) reject(new Stopped());
    this.waiting.clear();
  }

  private spawn(): Worker {
    const worker = new Worker(this.script);
    worker.postMessage({ id: 0, method: "start", argument: this.module } satisfies Question);
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ("stage" in data) return this.onProgress(data.stage, data.done);
      const waiting = this.waiting.get(data.id);
      this.waiting.delete(data.id);
      if ("result" in data) return waiting?.resolve(data.result);
      // After a trap, the core's memory cannot be trusted.
      waiting?.reject(new Error(data.crash));
      this.stop();
    };
    return worker;
  }
}
