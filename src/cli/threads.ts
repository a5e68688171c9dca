// How many threads a command gets, and their start. It imports little, so that they can load while the program does.
import { fstatSync, readFileSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import type { FileOperations } from "../pipeline/worker/messages.js";
import { roomForWorkers } from "../threads/node-address-space.js";
import { nodeThreads } from "../threads/node-thread.js";
import { Thread } from "../threads/thread.js";
import { isStandardInput, packagePath } from "./files/paths.js";

/** A thread takes about as long to start as this much input takes to read. */
const BYTES_A_THREAD = 2 ** 22;
/** More wait for the one thread that reads and writes, and each adds to the merge. */
const MOST_BY_DEFAULT = 16;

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
    // Any word of a command may happen to name a folder.
    if (stats.isDirectory()) return 0;
    return stats.isFile() ? stats.size : Infinity;
  } catch {
    return path.includes(",") ? path.split(",").reduce((sum, item) => sum + sizeOf(item), 0) : 0;
  }
}

export function defaultThreads(paths: string[]): number {
  const bytes = paths.reduce((sum, path) => sum + sizeOf(path), 0);
  return Math.min(Math.floor(bytes / BYTES_A_THREAD), availableCores(), MOST_BY_DEFAULT);
}

/** Until it gets work, a thread does not keep the process alive. */
const started: Thread<FileOperations>[] = [];

/** Gives how many threads the job has. For a count of 1 that is none. */
function startThreads(count: number): number {
  const threads = Math.min(count, roomForWorkers());
  if (threads <= 1) return 0;
  while (started.length < threads) started.push(new Thread(nodeThreads(packagePath("dist/cli-worker.js"))));
  return threads;
}

/** Starts those threads that the words of a command suggest. A word after a flag may be its value. */
export function startThreadsEarly(words: string[]): void {
  const paths = words.filter((_, i) => i > 0 && !words[i - 1].startsWith("-"));
  const stated = / --threads[= ](\d+)/.exec(words.join(" "))?.[1] ?? Infinity;
  startThreads(Math.min(defaultThreads(paths), Number(stated)));
}

/** They are the caller's to terminate. */
export const takeThreads = (count: number): Thread<FileOperations>[] => started.splice(0, startThreads(count));
