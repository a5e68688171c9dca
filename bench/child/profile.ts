// Where a call's time goes, seen from outside: by stage from a CPU profile, and by kernel from wrapped exports.
import type { Profiler } from "node:inspector";
import { Session } from "node:inspector/promises";
import type { Call } from "./cases.js";
import { collectGarbage } from "./timing.js";

/** A sample belongs to the innermost function on its stack that is named here. */
const STAGES: Record<string, string[]> = {
  tally: ["tallyRows", "PlainColumn"],
  listing: ["list"],
  "p-values": ["scoreListing"],
  π0: ["chenDoerge"],
  ranking: ["rank"],
  scan: ["decideRows"],
  spreading: ["spreadValues", "spreadLevels", "storeDecisions"],
  "garbage collection": ["(garbage collector)"],
};

export const STAGE_NAMES = [...Object.keys(STAGES), "other"];

/** Seconds a call. */
export interface Profile {
  total: number;
  stages: Record<string, number>;
  kernels: Record<string, number>;
}

const CALLS = 2;

function add(sums: Record<string, number>, name: string, seconds: number): void {
  sums[name] = (sums[name] ?? 0) + seconds / CALLS;
}

/** Every instance made from now on reports each call of a kernel. */
function watchKernels(report: (name: string, seconds: number) => void): void {
  const timed = (name: string, kernel: (...values: unknown[]) => unknown) => {
    return (...values: unknown[]): unknown => {
      const start = performance.now();
      const result = kernel(...values);
      report(name, (performance.now() - start) / 1e3);
      return result;
    };
  };
  WebAssembly.Instance = class extends WebAssembly.Instance {
    constructor(module: WebAssembly.Module, imports?: WebAssembly.Imports) {
      super(module, imports);
      const entries = Object.entries(this.exports).map(([name, value]) => [
        name,
        typeof value === "function" ? timed(name, value as () => unknown) : value,
      ]);
      Object.defineProperty(this, "exports", { value: Object.fromEntries(entries) });
    }
  };
}

function addStages(stages: Record<string, number>, { nodes, samples = [] }: Profiler.Profile, seconds: number): void {
  const stageOf = new Map<number, string | undefined>();
  // Parents come before their children.
  for (const { id, callFrame, children = [] } of nodes) {
    const own = Object.keys(STAGES).find((stage) => STAGES[stage].includes(callFrame.functionName));
    const stage = callFrame.functionName === profiledCall.name ? "other" : (own ?? stageOf.get(id));
    for (const node of [id, ...children]) stageOf.set(node, stage);
  }
  const inCall = samples.flatMap((id) => stageOf.get(id) ?? []);
  for (const stage of inCall) add(stages, stage, seconds / inCall.length);
}

/** Its frame tells the call's samples from the profiler's own. */
function profiledCall(call: Call): number {
  const start = performance.now();
  call();
  return (performance.now() - start) / 1e3;
}

/** Profiles a synchronous call, after one to warm up. */
export async function profile(call: Call): Promise<Profile> {
  const result: Profile = { total: 0, stages: {}, kernels: {} };
  watchKernels((name, seconds) => add(result.kernels, name, seconds));
  call();
  result.kernels = {};
  const session = new Session();
  session.connect();
  await session.post("Profiler.enable");
  for (let i = 0; i < CALLS; i++) {
    collectGarbage();
    await session.post("Profiler.start");
    const seconds = profiledCall(call);
    addStages(result.stages, (await session.post("Profiler.stop")).profile, seconds);
    result.total += seconds / CALLS;
  }
  return result;
}
