import { readFileSync } from "node:fs";

export const THREAD_TIMES = "/proc/thread-self/schedstat";

/** Seconds on a core so far: of all threads, and of the one that asks. */
export function cpuSeconds(): { all: number; own: number } {
  const { user, system } = process.cpuUsage();
  return { all: (user + system) / 1e6, own: Number.parseInt(readFileSync(THREAD_TIMES, "utf8"), 10) / 1e9 };
}
