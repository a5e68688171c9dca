// Every sample beside every other, on a bounded number of rows.

import type { Core } from "../../core/laws/nulls.js";
import { core } from "../../core/wasm/generated/core.js";
import { output, type Region } from "../../core/wasm/workspace.js";
import type { SiteTable } from "../../io/index.js";
import { PLACE_COLUMNS } from "../../io/sites/join-range.js";
import { rowsOfBlock } from "../../io/table/column-table.js";
import { loadBlocks } from "../../io/table/kept-table.js";
import { withBlocks } from "../../io/table/make-table.js";
import { rowSums } from "../filled.js";

export interface SamplePair {
  /** The rows where both have a value. */
  shared: number;
  /** On those: the first one's mean value, and the mean of the squared differences. */
  mean: number;
  squaredDistance: number;
  /** The rows where either has reads, and those of them where their counts are the same. */
  read: number;
  equal: number;
}

export interface SamplePairs {
  rows: number;
  pairs: SamplePair[][];
}

/** The work grows with the square of the samples, so more of them get fewer rows. */
const mostRows = (samples: number): number => Math.max(2 ** 12, Math.min(2 ** 16, Math.floor(2 ** 23 / samples ** 2)));
/** Sites are taken in so many runs, evenly spaced along the genome. */
const RUNS = 16;

/** `columns` has x and n for each sample, and `findValues` fills the third of its columns. */
function comparePairs(
  columns: Float64Array[][],
  findValues: (workspace: Core, own: Region<Float64Array>, sample: number) => void,
): SamplePairs {
  const rows = columns[0][0].length;
  return core.run((workspace) => {
    const held = columns.map(([x, n], sample) => {
      const own = workspace.reserve(Float64Array, 3 * rows);
      own.view().set(x);
      own.view().set(n, rows);
      findValues(workspace, own, sample);
      return own;
    });
    const sums = new Float64Array(6);
    const pairs = held.map((): SamplePair[] => []);
    for (const [i, first] of held.entries()) {
      for (let j = 0; j <= i; j++) {
        workspace.call.compareSamples(first, held[j], rows, output(sums));
        const [shared, own, others, squares, read, equal] = sums;
        pairs[i][j] = { shared, mean: own / shared, squaredDistance: squares / shared, read, equal };
        pairs[j][i] = { ...pairs[i][j], mean: others / shared };
      }
    }
    return { rows, pairs };
  });
}

/** The first row of each run, and their length. They depend on the number of rows alone, and not on the blocks. */
function runsOf(rows: number, samples: number): { starts: number[]; length: number } {
  if (rows <= mostRows(samples)) return { starts: [0], length: rows };
  const starts = Array.from({ length: RUNS }, (_, run) => Math.floor((run * rows) / RUNS));
  return { starts, length: Math.floor(mostRows(samples) / RUNS) };
}

/** By their levels. */
export async function pairsOfSites(sites: SiteTable): Promise<SamplePairs> {
  const samples = sites.sampleSums.length;
  const { starts, length } = runsOf(sites.account().joined, samples);
  const rows = starts.length * length;
  const columns = Array.from({ length: samples }, () => [new Float64Array(rows), new Float64Array(rows)]);
  const needed = sites.kept.filter((block) => {
    const first = (block.firstLine ?? 1) - 1;
    return starts.some((start) => start < first + rowsOfBlock(block) && first < start + length);
  });
  for (const block of needed) {
    let first = (block.firstLine ?? 1) - 1;
    for await (const batch of withBlocks(sites, () => loadBlocks([block])).batches()) {
      for (const [run, start] of starts.entries()) {
        const [from, to] = [Math.max(start, first), Math.min(start + length, first + batch.length)];
        if (from >= to) continue;
        for (const [j, column] of columns.flat().entries())
          column.set(
            batch.numbers(PLACE_COLUMNS.length + j).subarray(from - first, to - first),
            run * length + from - start,
          );
      }
      first += batch.length;
    }
  }
  return comparePairs(columns, ({ call }, own) => call.sampleLevels(own, own.from(rows), rows, own.from(2 * rows)));
}

/** On the genes with reads, by the logarithms of their counts at a common library size. */
export function pairsOfGenes(counts: Float64Array[], librarySizes: number[]): SamplePairs {
  const totals = rowSums(counts);
  const read = [...totals.keys()].filter((row) => totals[row] > 0);
  const step = Math.ceil(read.length / mostRows(counts.length));
  const chosen = read.filter((_, i) => i % step === 0);
  const rows = chosen.length;
  const columns = counts.map((whole) => {
    const column = Float64Array.from(chosen, (row) => whole[row]);
    return [column, column];
  });
  const common = librarySizes.reduce((sum, size) => sum + size) / librarySizes.length;
  return comparePairs(columns, ({ call }, own, sample) =>
    call.sampleLogCounts(own, common / librarySizes[sample], rows, own.from(2 * rows)),
  );
}
