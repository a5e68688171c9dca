type Sample = { x: Uint32Array; n: Uint32Array };

/** For each test, the columns that its function takes. */
export interface ColumnsOf {
  fisher: { a: Uint32Array; b: Uint32Array; c: Uint32Array; d: Uint32Array };
  binomial: Sample;
  proportion: { first: Sample[]; second: Sample[] };
  "negative-binomial": { x1: Uint32Array; x2: Uint32Array; size1: Float64Array; size2: Float64Array };
  "count-matrix": { first: Uint32Array[]; second: Uint32Array[] };
  "p-values": { p: Float64Array };
}

export type SimulatedTest = keyof ColumnsOf;

/** How many columns of counts and of real numbers a kernel fills, and what they are called. */
interface ColumnLayout<Columns> {
  counts: number | ((replicates: number) => number);
  reals: number;
  name(counts: Uint32Array[], reals: Float64Array[]): Columns;
}

function nameSamples(counts: Uint32Array[]): ColumnsOf["proportion"] {
  const samples = Array.from({ length: counts.length / 2 }, (_, i) => ({ x: counts[2 * i], n: counts[2 * i + 1] }));
  return { first: samples.slice(0, samples.length / 2), second: samples.slice(samples.length / 2) };
}

export const LAYOUTS: { [Test in SimulatedTest]: ColumnLayout<ColumnsOf[Test]> } = {
  fisher: { counts: 4, reals: 0, name: ([a, b, c, d]) => ({ a, b, c, d }) },
  binomial: { counts: 2, reals: 0, name: ([x, n]) => ({ x, n }) },
  proportion: { counts: (replicates) => 4 * replicates, reals: 0, name: nameSamples },
  "negative-binomial": { counts: 2, reals: 2, name: ([x1, x2], [size1, size2]) => ({ x1, x2, size1, size2 }) },
  "count-matrix": { counts: 6, reals: 0, name: (counts) => ({ first: counts.slice(0, 3), second: counts.slice(3) }) },
  "p-values": { counts: 0, reals: 1, name: (_, [p]) => ({ p }) },
};
