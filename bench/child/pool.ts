import { type Case, tablesOf } from "./cases.js";
import { cpuSeconds } from "./cpu.js";

/** The first call includes starting the workers. */
export const twoThreads: Case = async (columns, options) => {
  const { createPool } = await import("discrete-fdr/pool");
  const pool = createPool({ threads: 2 });
  return async () => {
    let stall = 0;
    let last = performance.now();
    const tick = (): void => {
      const now = performance.now();
      stall = Math.max(stall, (now - last) / 1e3);
      last = now;
    };
    const timer = setInterval(tick, 2);
    const kept = await pool.analyze({ test: "fisher", counts: tablesOf(columns), ...options });
    tick();
    clearInterval(timer);
    return { kept, figures: { stall } };
  };
};

/** A warm call's seconds on the cores, and those of them that no further worker could share. */
export const serialShare: Case = async (columns, options) => {
  const { createPool } = await import("discrete-fdr/pool");
  const pool = createPool({ threads: 2 });
  const request = { test: "fisher", counts: tablesOf(columns), ...options } as const;
  await pool.analyze(request);
  return async () => {
    // What the caller's thread does while a worker decides must not count twice.
    const clock = (): number => performance.now() / 1e3 - cpuSeconds().own;
    const began: Record<string, number> = {};
    const before = cpuSeconds();
    await pool.analyze(request, {
      onProgress(_, stage) {
        began[stage] ??= clock();
      },
    });
    const { all, own } = cpuSeconds();
    const deciding = (began.writing ?? began.done) - began.deciding;
    return { figures: { all: all - before.all, serial: own - before.own + deciding } };
  };
};
