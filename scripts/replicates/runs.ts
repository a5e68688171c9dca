import { execFileSync } from "node:child_process";
import { join } from "node:path";
import type { Score } from "../../src/simulate/index.js";
import { withError } from "../reproduce/markdown.js";
import { summarize } from "../reproduce/monte-carlo.js";

export interface Plan {
  /** That of the first run. */
  seed: number;
  /** The peers are slow, and get only the first few runs. */
  peerRuns: number;
}

export type Outcome = Pick<Score, "falseDiscoveryProportion" | "power">;

/** The FDR with its standard error, and the power if anything changes. */
export function cell(outcomes: (Outcome | undefined)[]): string {
  const done = outcomes.filter((outcome) => outcome !== undefined);
  if (done.length < 2) return "";
  const power = summarize(done.map((outcome) => outcome.power)).mean;
  const rate = withError(summarize(done.map((outcome) => outcome.falseDiscoveryProportion)));
  return Number.isNaN(power) ? rate : `${rate} / ${power.toFixed(2)}`;
}

/** A cell for each method, from each run's outcomes. */
export const cells = (runs: (Outcome | undefined)[][]): string[] =>
  runs[0].map((_, method) => cell(runs.map((run) => run[method])));

/** Gives a table to a function of peers.R, and returns the cells of its result, and its time. */
export function askPeer(
  name: string,
  columns: Record<string, ArrayLike<number | string>>,
  ...args: string[]
): { rows: string[][]; seconds: number } {
  const values = Object.values(columns);
  const rows = Array.from(values[0], (_, row) => values.map((column) => column[row]).join("\t"));
  const input = `${[Object.keys(columns).join("\t"), ...rows].join("\n")}\n`;
  const printed = execFileSync("Rscript", [join(import.meta.dirname, "peers.R"), name, ...args], {
    input,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  const lines = printed.split("\n").filter(Boolean);
  return { seconds: Number(lines.pop()), rows: lines.map((line) => line.split("\t")) };
}
