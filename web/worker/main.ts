import type { Control } from "../../src/pipeline/index.js";
import { partsOf } from "./inspect.js";
import type { Reply, Request } from "./messages.js";
import { createTasks } from "./tasks.js";

const PROGRESS_INTERVAL = 100;

const reply = (message: Reply): void => postMessage(message);

let aborter = new AbortController();
let reported = { stage: "", time: 0 };

const control: Control = {
  get signal() {
    return aborter.signal;
  },
  onProgress(stage, fraction) {
    const time = performance.now();
    if (stage === reported.stage && time < reported.time + PROGRESS_INTERVAL) return;
    reported = { stage, time };
    reply({ kind: "progress", stage, fraction });
  },
};

const tasks = createTasks(control);

addEventListener("message", async ({ data }: MessageEvent<Request>) => {
  if (data === "abort") return aborter.abort();
  const { id, args } = data;
  // The table may be used during a download, which must stay open to being cancelled.
  if (!["find", "rowOf", "locusOf"].includes(data.task)) aborter = new AbortController();
  try {
    const task = tasks[data.task] as (...args: unknown[]) => Promise<unknown>;
    reply({ kind: "done", id, value: await task(...args) });
  } catch (error) {
    reply(
      error === aborter.signal.reason
        ? { kind: "aborted", id }
        : { kind: "failed", id, parts: partsOf(error as Error) },
    );
  }
});
