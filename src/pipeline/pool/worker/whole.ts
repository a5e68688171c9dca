import { control, type FdrResult } from "../../../api/fdr.js";
import type { RowInput } from "../../../api/input.js";
import { testByName } from "../../../api/tests/by-name.js";
import { checkInput } from "../../../api/tests/run-test.js";
import { asDoubles, type Column } from "../../../core/check/columns.js";
import { lawOf } from "../../../core/laws/table.js";
import type { PoolJob, PoolResult } from "../request.js";
import type { InStage } from "./notices.js";

/** Part of the long column at `path` in a job. */
export interface ColumnPart {
  path: string[];
  start: number;
  /** Of the whole column. */
  length: number;
  values: unknown[];
}

type Node = Record<string, unknown>;

export function addPiece(job: PoolJob, { path, start, length, values }: ColumnPart): void {
  const parent = path.slice(0, -1).reduce((node, key) => node[key] as Node, job as unknown as Node);
  const key = path[path.length - 1];
  if (ArrayBuffer.isView(values)) {
    if (start === 0) parent[key] = new (values.constructor as Float64ArrayConstructor)(length);
    (parent[key] as Float64Array).set(values as unknown as Float64Array, start);
  } else {
    for (let i = 0; i < values.length; i++) (parent[key] as unknown[]).push(values[i]);
  }
}

export function analyzeWhole({ test, counts, testOptions, fdrOptions }: PoolJob, inStage: InStage): PoolResult {
  const { law, run } = testByName(test);
  const decide = (input: RowInput): FdrResult => inStage("deciding", () => control(undefined, input, fdrOptions));
  if (law && lawOf(law).isUniform) {
    const [[name, p]] = checkInput(law, counts, testOptions).rows.columns as [string, Column][];
    return { ...decide(p), p: asDoubles(name, p) };
  }
  const tests = inStage("testing", () => run(counts as never, testOptions as never));
  const { length: _, ...fields } = tests;
  return { ...fields, ...decide(tests) };
}
