import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { WORKER_SOURCE } from "./generated/worker-source.js";
import { Pool, type PoolOptions } from "./pool.js";
import type { StartWorker } from "./thread.js";

export type * from "./types.js";

const startThread: StartWorker = (onReply, onDeath) => {
  const source = `${WORKER_SOURCE}poolWorker.serve(require("node:worker_threads").parentPort);`;
  // The parent's flags could load hooks, or make this source a module.
  const worker = new Worker(source, { eval: true, execArgv: [] });
  worker.on("message", onReply);
  worker.on("messageerror", () => onDeath("its answer could not be read"));
  worker.on("error", (error) => onDeath(error.message));
  worker.on("exit", (code) => onDeath(`it exited with code ${code}`));
  return {
    post: (call, transfer) => worker.postMessage(call, transfer),
    setBusy: (isBusy) => (isBusy ? worker.ref() : worker.unref()),
    terminate: () => worker.terminate(),
  };
};

/** `createPool` of ./index.ts, on worker threads. */
export function createPool(options: PoolOptions = {}): Pool {
  return new Pool(startThread, availableParallelism(), options);
}
