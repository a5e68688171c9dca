// The threads, the temporary file and the progress bar of one command.
import { fstatSync, readFileSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { setFlagsFromString } from "node:v8";
import { type Command, InvalidArgumentError, Option } from "commander";
import { createStore } from "../io/store.js";
import type { Run } from "../pipeline/index.js";
import { type FileOperations, fileOperations } from "../pipeline/operations.js";
import { roomForWorkers } from "../threads/node-address-space.js";
import { Thread } from "../threads/thread.js";
import { inlineWorker } from "../threads/worker.js";
import { bgzf } from "./files/bgzf.js";
import { packagePath } from "./files/built-page.js";
import { Spill } from "./files/spill.js";
import { isStandardInput } from "./files/stored-bytes.js";
import { addOptions } from "./options/help.js";
import { parseCount } from "./options/values.js";
import { type ProgressBar, withProgress } from "./terminal/progress.js";

/** A thread takes about as long to start as this much input takes to read. */
const BYTES_A_THREAD = 2 ** 22;
/** More wait for the one thread that reads and writes, and each adds to the merge. */
const MOST_BY_DEFAULT = 16;
const MOST_THREADS = 256;

function parseThreads(text: string): number {
  const threads = parseCount(text);
  if (threads < 1 || threads > MOST_THREADS) throw new InvalidArgumentError(`It must be from 1 to ${MOST_THREADS}.`);
  return threads;
}

export function addThreadOptions(command: Command): void {
  const help = "work on this many threads (default: the cores that are available, or 1 for a small file)";
  addOptions(command, "Threads:", [new Option("--threads <count>", help).argParser(parseThreads)]);
}

/** A container may have a quota of time on all cores, which Node 20 does not see. */
function availableCores(): number {
  try {
    const [quota, period] = readFileSync("/sys/fs/cgroup/cpu.max", "utf8").split(" ").map(Number);
    return Math.min(availableParallelism(), Math.ceil(quota / period) || Infinity);
  } catch {
    return availableParallelism();
  }
}

/** A pipe may be of any size. What is no file is reported later. */
function sizeOf(path: string): number {
  try {
    const stats = isStandardInput(path) ? fstatSync(0) : statSync(path);
    return stats.isFile() ? stats.size : Infinity;
  } catch {
    return path.includes(",") ? path.split(",").reduce((sum, item) => sum + sizeOf(item), 0) : 0;
  }
}

function threadsFor(command: Command): number {
  const bytes = command.args.reduce((sum, path) => sum + sizeOf(path), 0);
  const most = Math.min(availableCores(), MOST_BY_DEFAULT);
  return command.getOptionValue("threads") ?? Math.max(1, Math.min(most, Math.floor(bytes / BYTES_A_THREAD)));
}

async function startThreads(count: number): Promise<Thread<FileOperations>[]> {
  const { nodeThreads } = await import("../threads/node-thread.js");
  return Array.from({ length: count }, () => new Thread(nodeThreads(packagePath("dist/cli-worker.js"))));
}

/** By then the threads have loaded, which a changed flag would slow down. */
const STARTED_MS = 300;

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
  work: (run: Run, bar: ProgressBar) => Promise<Result>,
): Promise<Result> {
  const count = Math.min(threadsFor(command), roomForWorkers());
  const threads = count > 1 ? await startThreads(count) : [];
  const workers = count > 1 ? threads : [inlineWorker(fileOperations(bgzf))];
  const spill = new Spill();
  const timer = setTimeout(tuneForKernels, STARTED_MS).unref();
  try {
    return await withProgress((bar) =>
      work({ workers, keep: createStore(spill.keep), control: { onProgress: bar.update } }, bar),
    );
  } finally {
    clearTimeout(timer);
    spill.close();
    await Promise.all(threads.map((thread) => thread.terminate()));
  }
}
