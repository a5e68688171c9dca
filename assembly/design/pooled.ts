// Tables of reads that are simply added up, within each group and stratum. All columns are a block's stride apart.
import { addInto, lanes, minus, over, plus, read, times, write } from "../math/lanes";
import { Span } from "../memory/span";
import { Block, Labels, successesOf, trialsOf } from "./block";

/** Fills the columns a, b, c and d of one stratum after another. */
export function pooledTables(tables: Span<f64>): void {
  const stride = Block.stride;
  const rows = Block.rows;
  tables.clear(4 * Labels.strataCount * stride);
  for (let sample = 0; sample < Block.samples; sample++) {
    if (Labels.groups[sample] < 0) continue;
    const own = tables.from((4 * Labels.strata[sample] + 2 * Labels.groups[sample]) * stride);
    addInto(own, successesOf(sample), rows);
    addInto(own.from(stride), trialsOf(sample), rows);
  }
  for (let pair = 0; pair < 2 * Labels.strataCount; pair++) {
    const own = tables.from(2 * pair * stride);
    for (let row = 0; row < rows; row++) own[stride + row] -= own[row];
  }
}

/** The levels a / (a + b) and c / (c + d), and the second less the first. */
export function pooledLevels(tables: Span<f64>, effects: Span<f64>): void {
  if (ASC_FEATURE_SIMD) pooledLevelsWith<v128>(tables, effects);
  else pooledLevelsWith<f64>(tables, effects);
}

function pooledLevelsWith<T>(tables: Span<f64>, effects: Span<f64>): void {
  const stride = Block.stride;
  for (let row = 0; row < Block.rows; row += lanes<T>()) {
    const a = read<T>(tables, row);
    const b = read<T>(tables, stride + row);
    const c = read<T>(tables, 2 * stride + row);
    const d = read<T>(tables, 3 * stride + row);
    write(effects, row, over(a, plus(a, b)));
    write(effects, stride + row, over(c, plus(c, d)));
    // One rounding, so that 3/10 less 1/10 is printed as 0.2.
    write(effects, 2 * stride + row, over(minus(times(c, b), times(a, d)), times(plus(a, b), plus(c, d))));
  }
}

/**
 * The groups' levels with the weights of Mantel and Haenszel, so that their difference has the sign of the test's
 * statistic. A row with too few strata that have reads in both groups gets NaN, in its first cell too.
 */
export function strataLevels(tables: Span<f64>, leastStrata: f64, effects: Span<f64>): void {
  const stride = Block.stride;
  for (let row = 0; row < Block.rows; row++) {
    let covered = 0.0;
    let weights = 0.0;
    let firstLevel = 0.0;
    let secondLevel = 0.0;
    for (let stratum = 0; stratum < Labels.strataCount; stratum++) {
      const table = tables.from(4 * stratum * stride + row);
      const first = table[0] + table[stride];
      const second = table[2 * stride] + table[3 * stride];
      if (!(first * second > 0.0)) continue;
      const scale = 1.0 / (first + second);
      covered += 1.0;
      weights += first * second * scale;
      firstLevel += table[0] * second * scale;
      secondLevel += table[2 * stride] * first * scale;
    }
    if (covered < leastStrata) {
      weights = NaN;
      tables[row] = NaN;
    }
    effects[row] = firstLevel / weights;
    effects[stride + row] = secondLevel / weights;
    effects[2 * stride + row] = (secondLevel - firstLevel) / weights;
  }
}
