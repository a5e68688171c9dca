// What is timed. These cases run unchanged in Node and in a browser.
import { countMatrixTest, type FdrOptions, type FisherCounts, fdr, fisherTest, versusRest } from "discrete-fdr";

export type Columns = Record<string, Uint32Array | Float64Array>;

export interface Outcome {
  /** What a peer's answer is compared with. */
  answer?: Float64Array;
  /** Results that a caller would still hold. */
  kept?: unknown;
  /** The case's own measurements. The largest over all calls is reported. */
  figures?: Record<string, number>;
}

export type Call = () => Outcome | Promise<Outcome>;

/** Prepares, untimed, and gives the call to time. */
export type Case = (columns: Columns, options: FdrOptions, rows: number) => Call | Promise<Call>;

export const tablesOf = ({ a, b, c, d }: Columns): FisherCounts => ({ a, b, c, d });

export const LIBRARY_CASES = {
  fisherWithP: (columns, options) => () => {
    const tests = fisherTest(tablesOf(columns));
    return { answer: tests.p, kept: fdr(tests, options) };
  },
  fisher: (columns, options) => () => ({ kept: fdr(fisherTest(tablesOf(columns)), options) }),
  versusRest: (columns, options) => () => ({ kept: fdr(fisherTest(versusRest(columns.x, columns.y)), options) }),
  pValues: (columns, options) => () => ({ answer: fdr(columns.p, options).adjusted }),
  matrix: (columns, options) => () => {
    const group = (name: string): Columns[string][] => [1, 2, 3].map((sample) => columns[name + sample]);
    const tests = countMatrixTest({ first: group("first"), second: group("second") });
    return { answer: tests.p, kept: fdr(tests, options) };
  },
  rowByRow: (columns, _, rows) => () => {
    const { a, b, c, d } = columns;
    let sum = 0;
    for (let i = 0; i < rows; i++) sum += fisherTest({ a: [a[i]], b: [b[i]], c: [c[i]], d: [d[i]] }).p[0];
    return { kept: sum };
  },
} satisfies Record<string, Case>;

/** Work that no implementation can avoid. */
export const FLOOR_CASES = {
  copyInput: (columns) => {
    const pairs = Object.values(columns).map((column) => [column, column.slice()]);
    return () => {
      for (const [column, copy] of pairs) copy.set(column);
      return {};
    };
  },
  fillResults: (_, __, rows) => () => ({
    kept: [new Float64Array(rows).fill(0.5), new Float64Array(rows).fill(0.5), new Uint8Array(rows).fill(1)],
  }),
} satisfies Record<string, Case>;
