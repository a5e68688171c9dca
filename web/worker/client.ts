import { DiscreteFdrError } from "../../src/core/errors.js";
import AnalysisWorker from "./main.js?worker&inline";
import type { Reply, Request, Tasks } from "./messages.js";

export class Cancelled extends Error {}

/** Runs tasks in the worker. */
export class Client {
  private worker: Worker | undefined;
  private readonly waiting = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();
  private requests = 0;

  constructor(private readonly onProgress: (stage: string, fraction?: number) => void) {}

  run<Task extends keyof Tasks>(task: Task, ...args: Parameters<Tasks[Task]>): ReturnType<Tasks[Task]> {
    this.worker ??= Object.assign(new AnalysisWorker(), {
      onerror: ({ message }: ErrorEvent) => this.stop(new Error(message ?? "The browser could not run the analysis.")),
      onmessage: ({ data }: MessageEvent<Reply>) =>
        data.kind === "progress" ? this.onProgress(data.stage, data.fraction) : this.settle(data),
    });
    const id = ++this.requests;
    this.worker.postMessage({ id, task, args } satisfies Request);
    return new Promise((resolve, reject) => this.waiting.set(id, { resolve, reject })) as ReturnType<Tasks[Task]>;
  }

  /** Asks a download to stop at its next batch. The worker keeps what it knows. */
  abort(): void {
    this.worker?.postMessage("abort" satisfies Request);
  }

  /** Ends the worker at once, even inside a kernel, and frees its memory. */
  stop(reason: Error = new Cancelled()): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = undefined;
    for (const { reject } of this.waiting.values()) reject(reason);
    this.waiting.clear();
  }

  private settle(reply: Exclude<Reply, { kind: "progress" }>): void {
    const task = this.waiting.get(reply.id);
    this.waiting.delete(reply.id);
    if (reply.kind === "done") task?.resolve(reply.value);
    else task?.reject(reply.kind === "failed" ? new DiscreteFdrError("failed", reply.parts) : new Cancelled());
  }
}
