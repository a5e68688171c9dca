// A workload is a folder of raw binary columns, written on first use. We and every peer read the same files.
import { appendFileSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type DesignName, simulateBatches } from "discrete-fdr/simulate";
import { Unavailable } from "./report.js";
import { SCAN_WORKLOADS } from "./scan-workloads.js";
import { execute, remember, temporary } from "./session.js";
import { scaled } from "./settings.js";

export interface Workload {
  name: DesignName | keyof typeof OTHERS;
  rows: number;
}

type Batch = Record<string, Uint32Array | Float64Array | Uint32Array[]>;

export const simulated = (name: DesignName, rows: number): Workload => ({ name, rows: scaled(rows) });

export const SHALLOW = simulated("shallow", 1e7);
export const DEEP = simulated("deep", 1e6);
export const FEW_DEEP = simulated("deep", 5e4);
export const CONTINUOUS = simulated("continuous", 1e7);
export const EXPRESSION = simulated("expression", 26_222);

function airway(rows: number): Batch {
  const shared = process.env.DISCRETE_FDR_SHARED;
  if (!shared) throw new Unavailable("skipped: DISCRETE_FDR_SHARED is not set");
  const lines = readFileSync(join(shared, "data/airway.tsv"), "utf8")
    .split("\n")
    .slice(1, rows + 1);
  const column = (j: number): Uint32Array => Uint32Array.from(lines, (line) => Number(line.split("\t")[j]));
  return { x: column(1), y: column(2) };
}

/** Margins with first ≤ second ≤ total / 2, so that no two are mirror images. */
function* distinctMargins(): Generator<[number, number, number], never> {
  for (let total = 2; ; total++) {
    for (let second = 1; second <= total / 2; second++) {
      for (let first = 1; first <= second; first++) yield [first, second, total];
    }
  }
}

/** One table for each law. A tenth are as extreme as they can be, and the others are at their mean. */
function laws(rows: number): Batch {
  const [a, b, c, d] = Array.from({ length: 4 }, () => new Uint32Array(rows));
  const margins = distinctMargins();
  for (let i = 0; i < rows; i++) {
    const [first, second, total] = margins.next().value;
    a[i] = i % 10 === 0 ? first : Math.round((first * second) / total);
    b[i] = second - a[i];
    c[i] = first - a[i];
    d[i] = total - second - c[i];
  }
  return { a, b, c, d };
}

const OTHERS = { airway, laws, ...SCAN_WORKLOADS };

function append(folder: string, batch: Batch): void {
  mkdirSync(folder, { recursive: true });
  for (const [name, column] of Object.entries(batch)) {
    if (Array.isArray(column)) {
      append(folder, Object.fromEntries(column.map((sample, j) => [`${name}${j + 1}`, sample])));
    } else {
      const file = join(folder, `${name}.${column instanceof Float64Array ? "f64" : "u32"}`);
      appendFileSync(file, new Uint8Array(column.buffer, column.byteOffset, column.byteLength));
    }
  }
}

export function folderOf({ name, rows }: Workload): string {
  const folder = temporary(`${name}-${rows}`);
  if (existsSync(folder)) return folder;
  if (name in OTHERS) append(folder, OTHERS[name as keyof typeof OTHERS](rows));
  else for (const { columns } of simulateBatches(name as DesignName, { rows })) append(folder, columns as Batch);
  return folder;
}

/** The same rows as a tab-separated file, from the `simulate` command. */
export const textFileOf = remember(async ({ name, rows }: Workload): Promise<string> => {
  const file = temporary(`${name}-${rows}.tsv`);
  await execute([process.execPath, "dist/cli.js", "simulate", name, "--rows", String(rows), "-o", file]);
  return file;
});
