import { type Case, tablesOf } from "./cases.js";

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
