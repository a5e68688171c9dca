// Takes an order as its argument, and prints the result as JSON.
import type { FdrOptions } from "discrete-fdr";
import { type Call, type Case, LIBRARY_CASES } from "./cases.js";
import { readColumn, readColumns } from "./columns.js";
import { type Difference, largestDifference } from "./compare.js";
import { serialShare, twoThreads } from "./pool.js";
import { SCAN_CASES } from "./scan-cases.js";
import { stream } from "./stream.js";
import { type Timing, time } from "./timing.js";

const CASES = { ...LIBRARY_CASES, ...SCAN_CASES, twoThreads, serialShare, stream };

export type CaseName = keyof typeof CASES;

export interface Results {
  time: Timing;
  /** Null if the case gives no answer. */
  compare: Difference | null;
}

export interface Order {
  task: keyof Results;
  name: CaseName;
  folder?: string;
  rows: number;
  options: FdrOptions;
  samples?: number;
  answerFile?: string;
}

const { task, name, folder, rows, options, samples, answerFile }: Order = JSON.parse(process.argv[2]);

const TASKS: { [Task in keyof Results]: (call: Call) => Promise<Results[Task]> } = {
  time: (call) => time(call, samples),
  async compare(call) {
    const { answer } = await call();
    return answer && answerFile ? largestDifference(answer, readColumn(answerFile, rows)) : null;
  },
};

const prepare: Case = CASES[name];
console.log(JSON.stringify(await TASKS[task](await prepare(folder ? readColumns(folder, rows) : {}, options, rows))));
