import AnalysisWorker from "./main.js?worker&inline";
import type { Reply, Request, Tasks } from "./messages.js";

export class Cancelled extends Error {}

/** Runs one task at a time in the worker. */
export class Client {
  /** The task in progress. */
  task: keyof Tasks | undefined;
  private worker: Worker | undefined;
  private isAborted = false;
  private reject: (error: Error) => void = () => {};

  constructor(private readonly onProgress: (stage: string, fraction?: number) => void) {}

  run<Task extends keyof Tasks>(task: Task, ...args: Parameters<Tasks[Task]>): ReturnType<Tasks[Task]> {
    this.worker ??= new AnalysisWorker();
    const { worker } = this;
    this.task = task;
    this.isAborted = false;
    return new Promise<unknown>((resolve, reject) => {
      this.reject = reject;
      worker.onerror = ({ message }) => this.stop(new Error(message ?? "The browser could not run the analysis."));
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if (data.kind === "progress") return this.isAborted ? undefined : this.onProgress(data.stage, data.fraction);
        this.task = undefined;
        if (data.kind === "done" && !this.isAborted) resolve(data.value);
        else reject(data.kind === "failed" ? new Error(data.message) : new Cancelled());
      };
      worker.postMessage({ task, args } satisfies Request);
    }) as ReturnType<Tasks[Task]>;
  }

  /** Asks the task to stop at its next batch. The worker keeps what it knows. */
  abort(): void {
    this.isAborted = true;
    this.worker?.postMessage("abort" satisfies Request);
  }

  /** Ends the worker at once, even inside a kernel, and frees its memory. */
  stop(reason: Error = new Cancelled()): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = undefined;
    this.task = undefined;
    this.reject(reason);
  }
}
