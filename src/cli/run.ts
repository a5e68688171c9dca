// The threads, the temporary file and the progress bar of one command.
import { setFlagsFromString } from "node:v8";
import { type Command, Option } from "commander";
import { createStore, type Store } from "../io/store.js";
import type { Run } from "../pipeline/index.js";
import { fileOperations } from "../pipeline/worker/operations.js";
import { inlineWorker } from "../threads/worker.js";
import { Spill } from "./files/spill.js";
import { addOptions } from "./options/help.js";
import { countUpTo } from "./options/values.js";
import { type ProgressBar, withProgress } from "./terminal/progress.js";
import { defaultThreads, takeThreads } from "./threads.js";
import { HELPERS } from "./worker-helpers.js";

const MOST_THREADS = 256;

export interface CommandRun extends Run {
  command: Command;
  bar: ProgressBar;
}

export function addThreadOptions(command: Command): void {
  const help = "work on this many threads (default: the cores that are available, or 1 for a small file)";
  addOptions(command, "Threads:", [new Option("--threads <count>", help).argParser(countUpTo(MOST_THREADS))]);
}

/** By then the threads have loaded, which a changed flag would slow down. */
const STARTED_MS = 100;

/**
 * V8 11 would spend a tenth of a long job on compiling the code around the kernels, and never earn that back. It would
 * also collect its small heap whenever a few blocks have arrived.
 */
function tuneForKernels(): void {
  if (!process.versions.v8.startsWith("11.")) return;
  setFlagsFromString("--interrupt-budget=4000000");
  setFlagsFromString("--heap-growing-percent=400");
}

export async function withRun<Result>(
  command: Command,
  work: (run: CommandRun) => Promise<Result>,
  paths: string[] = command.args,
): Promise<Result> {
  const threads = takeThreads(command.getOptionValue("threads") ?? defaultThreads(paths));
  const workers = threads.length > 0 ? threads : [inlineWorker(fileOperations(HELPERS))];
  const stores: Store[] = [];
  const openStore = (): Store => stores[stores.push(createStore(new Spill())) - 1];
  const timer = setTimeout(tuneForKernels, STARTED_MS).unref();
  try {
    return await withProgress((bar) =>
      work({ workers, keep: openStore().keep, openStore, control: { onProgress: bar.update }, command, bar }),
    );
  } finally {
    clearTimeout(timer);
    const ended = Promise.all(threads.map((thread) => thread.terminate()));
    for (const store of stores) store.close();
    await ended;
  }
}
