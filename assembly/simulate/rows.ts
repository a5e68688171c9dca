import { binomialDraw } from "../math/random/binomial";
import { negativeBinomialDraw } from "../math/random/poisson";
import { seedStream } from "../math/random/source";
import { Span } from "../memory/span";

/**
 * The batch that a design fills. Its columns of counts lie one after another in one span, and its columns of real
 * numbers in another.
 */
@unmanaged
export class Rows {
  length!: i32;
  isNull!: Span<u8>;
  counts!: Span<u32>;
  reals!: Span<f64>;

  @inline
  setCount(column: i32, row: i32, count: f64): void {
    this.counts[column * this.length + row] = u32(count);
  }

  @inline
  setReal(column: i32, row: i32, value: f64): void {
    this.reals[column * this.length + row] = value;
  }

  /** Sample 0 is a and b of a 2×2 table; sample 1 is c and d. */
  @inline
  setSample(sample: i32, row: i32, depth: f64, successes: f64): void {
    this.setCount(2 * sample, row, successes);
    this.setCount(2 * sample + 1, row, depth - successes);
  }

  @inline
  drawSample(sample: i32, row: i32, depth: f64, level: f64): void {
    this.setSample(sample, row, depth, binomialDraw(depth, level));
  }

  /** One side of a negative binomial test: its count and its size. */
  drawGroup(group: i32, row: i32, mean: f64, size: f64): void {
    this.setCount(group, row, negativeBinomialDraw(mean, size));
    this.setReal(group, row, size);
  }
}

export const rows = changetype<Rows>(memory.data(offsetof<Rows>()));

/** Points `rows` at a batch, and seeds it. Batches are told apart by their first row, so none depends on another. */
export function startBatch(
  seed: f64,
  start: f64,
  length: i32,
  isNull: Span<u8>,
  counts: Span<u32>,
  reals: Span<f64>,
): void {
  seedStream(seed, start);
  rows.length = length;
  rows.isNull = isNull;
  rows.counts = counts;
  rows.reals = reals;
}
