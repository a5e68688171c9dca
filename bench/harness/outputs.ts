// A command's result goes to a file or nowhere. Storing as many bytes, with no other work, bounds what it can reach.
import { rmSync, statSync } from "node:fs";
import { devNull } from "node:os";
import { timeCommand } from "./ours.js";
import { size } from "./report.js";
import { execute, remember, temporary } from "./session.js";

export interface Written {
  seconds: number;
  peak?: number;
}

/** Times one way of dealing with the result of these arguments. */
export type Writing = (args: string[]) => Promise<Written>;

const WRITE_BYTES = 2 ** 22;

export async function toFile(args: string[]): Promise<Written & { bytes: number }> {
  const output = temporary("result.tsv");
  try {
    return { ...(await timeCommand(...args, "-o", output)), bytes: statSync(output).size };
  } finally {
    rmSync(output, { force: true });
  }
}

export const toNowhere: Writing = (args) => timeCommand(...args, "-o", devNull);

const sample = remember(toFile);

/** `dd` writes zeros, as many as the result has bytes. */
export const storingAlone: Writing = async (args) => {
  const [output, writes] = [temporary("zeros"), Math.round((await sample(args)).bytes / WRITE_BYTES)];
  const start = performance.now();
  await execute(["dd", "if=/dev/zero", `of=${output}`, `bs=${WRITE_BYTES}`, `count=${writes}`]);
  const seconds = (performance.now() - start) / 1e3;
  rmSync(output);
  return { seconds };
};

export function peakCell(runs: Written[]): string {
  const peaks = runs.flatMap(({ peak }) => peak ?? []);
  return peaks.length > 0 ? size(Math.max(...peaks)) : "";
}
