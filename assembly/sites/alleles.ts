import { Span } from "../memory/span";

const BASES: i32 = 4;
const sums = changetype<Span<f64>>(memory.data(8 * BASES, 8));

/** The first of the commonest bases, or `BASES` if none has a read. */
function commonest(): i32 {
  let best = 0;
  for (let base = 1; base < BASES; base++) if (sums[base] > sums[best]) best = base;
  const hasReads = sums[best] > 0.0;
  sums[best] = 0.0;
  return hasReads ? best : BASES;
}

/**
 * `counts` has a column for each sample and base. Each sample's first two become the reads of the two bases that are
 * commonest over all samples. `codes` gets 5 times the first base plus the second, where 4 stands for none.
 */
export function keepCommonest(counts: Span<f64>, samples: i32, rows: i32, codes: Span<u32>): void {
  for (let row = 0; row < rows; row++) {
    sums.clear(BASES);
    for (let column = 0; column < BASES * samples; column++) {
      const count = counts[column * rows + row];
      if (count > 0.0) sums[column % BASES] += count;
    }
    const major = commonest();
    const minor = commonest();
    codes[row] = (BASES + 1) * major + minor;
    for (let sample = 0; sample < samples; sample++) {
      const own = counts.from(BASES * sample * rows + row);
      const second = minor < BASES ? own[minor * rows] : 0.0;
      own[0] = major < BASES ? own[major * rows] : 0.0;
      own[rows] = second;
    }
  }
}
