import type { TestedClasses } from "../../classes/tested-classes.js";
import { isBound, withNulls } from "../../laws/nulls.js";
import { countAtMost, TIE } from "../../ties.js";
import { core } from "../../wasm/generated/core.js";
import { output, updated } from "../../wasm/workspace.js";

const TERMS = ["cdf", "odds", "hazard"] as const;

/** What a row adds to a sum: F(t), F(t) / (1 − F(t)) or −ln(1 − F(t)). */
export interface Term {
  kind: (typeof TERMS)[number];
  /** Divides the kind "cdf" by 1 − F(τ). */
  tau?: number;
}

/** A top sum keeps the values that its cut may meet, so a long grid is swept in stretches with a bounded number. */
const stretchValues = (lawCount: number): number => Math.max(2 ** 22, Math.min(2 ** 24, 48 * lawCount), 4 * lawCount);

const referencesOf = (tested: TestedClasses, { tau }: Term): Float64Array | null =>
  tau === undefined ? null : tested.cdfAt(tau);

/** The sums if F(t) = min(1, stretch·t): of all rows' terms or, with ranks, of the m − k + 1 largest. */
function uniformSums(
  rows: number,
  term: Term,
  grid: Float64Array,
  ranks: Float64Array | null,
  stretch = 1,
): Float64Array {
  const sums = new Float64Array(grid.length);
  core.run(({ call }) =>
    call.uniformSums(grid, ranks, grid.length, TERMS.indexOf(term.kind), stretch, term.tau ?? 0, rows, output(sums)),
  );
  return sums;
}

/** No law's F(t) is above t times this. A mid-p value is at least half the probability of its tail. */
export function largestCdfRatio({ nulls }: TestedClasses): number {
  return isBound(nulls) ? Number.POSITIVE_INFINITY : (nulls.midP ? 2 : 1) * (1 + 4 * TIE);
}

/** Upper bounds on `sumsOf`, which need no law. */
export function upperSums(
  tested: TestedClasses,
  term: Term,
  grid: Float64Array,
  ranks: Float64Array | null,
): Float64Array {
  const ratio = largestCdfRatio(tested);
  if (ratio * (term.tau ?? 0) < 1) return uniformSums(tested.size, term, grid, ranks, ratio);
  return new Float64Array(grid.length).fill(Number.POSITIVE_INFINITY);
}

/** The sum of all rows' terms at each point of an ascending grid. */
export function sumTerms(tested: TestedClasses, term: Term, grid: Float64Array): Float64Array {
  if (tested.isUniform || grid.length === 0) return uniformSums(tested.size, term, grid, null);
  const { laws, lawRows, lawCount } = tested;
  const references = referencesOf(tested, term);
  const sums = new Float64Array(grid.length);
  withNulls(tested.nulls, ({ call }) =>
    call.sumTerms(laws, lawRows, lawCount, TERMS.indexOf(term.kind), references, grid, grid.length, output(sums)),
  );
  return sums;
}

/** At each point t of an ascending grid, Σ F(t) over the rows whose p-value is at least t or tied with it. */
export function remainingSums(tested: TestedClasses, grid: Float64Array): Float64Array {
  if (tested.isUniform || grid.length === 0) {
    const { values, cumulative } = tested.ranking;
    return grid.map((t) => t * (tested.size - (t > 0 ? (cumulative[countAtMost(values, t * (1 - TIE)) - 1] ?? 0) : 0)));
  }
  const { laws, lawCount, p, counts } = tested;
  const sums = new Float64Array(grid.length);
  withNulls(tested.nulls, ({ call }) =>
    call.remainingSums(laws, tested.classes.lawStart, lawCount, p, counts, grid, grid.length, output(sums)),
  );
  return sums;
}

/** `sumTerms` or, given a rank k for each grid point, the sum of the m − k + 1 largest terms. Ranks must not fall. */
export function sumsOf(
  tested: TestedClasses,
  term: Term,
  grid: Float64Array,
  ranks: Float64Array | null,
): Float64Array {
  if (!ranks) return sumTerms(tested, term, grid);
  return tested.isUniform
    ? uniformSums(tested.size, term, grid, ranks)
    : sweepTop(tested, term, grid, ranks.slice(), 0);
}

/** At each grid point, the least k whose top sum is at most slope·k. It is above m if there is none. */
export function leastRanks(tested: TestedClasses, term: Term, grid: Float64Array, slope: number): Float64Array {
  return sweepTop(tested, term, grid, new Float64Array(grid.length).fill(1), slope);
}

function sweepTop(
  tested: TestedClasses,
  term: Term,
  grid: Float64Array,
  ranks: Float64Array,
  slope: number,
): Float64Array {
  const { lawRows, lawCount, size } = tested;
  const references = referencesOf(tested, term);
  const kind = TERMS.indexOf(term.kind);
  withNulls(tested.nulls, ({ call }) => {
    for (let from = 0, stretch = grid.length; from < grid.length; ) {
      if (slope > 0 && from > 0) ranks[from] = Math.min(size + 1, ranks[from - 1]);
      const points = grid.subarray(from, from + stretch);
      const { length } = points;
      const results = updated(ranks.subarray(from, from + length));
      const capacity = Math.min(lawCount * (length + 1), stretchValues(lawCount));
      const done = call.topTerms(
        tested.laws,
        lawRows,
        lawCount,
        kind,
        references,
        points,
        length,
        capacity,
        slope,
        size,
        results,
      );
      from += done;
      stretch = 8 * done;
    }
  });
  return ranks;
}
