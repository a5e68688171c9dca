import { Span, zeros } from "../memory/span";
import { sortByKey } from "../sort/radix";

// The caller's matrix arrives as `columns`: one sample after another, each `rows` long.

/** The index of the first value that is not NaN and not a (whole) number from 0 to `most`, or −1. */
export function firstOutOfRange(values: Span<f64>, length: i32, most: f64, whole: bool): i32 {
  for (let i = 0; i < length; i++) {
    const value = values[i];
    if (value < 0.0 || value > most || (whole && floor(value) < value)) return i;
  }
  return -1;
}

/** Each row's total, NaN where a count or the dispersion is missing. Returns how many rows are not missing. */
export function totalRows(columns: Span<f64>, rows: i32, samples: i32, dispersions: Span<f64>, totals: Span<f64>): i32 {
  let present = 0;
  for (let row = 0; row < rows; row++) {
    let total = 0.0 * dispersions[row];
    for (let sample = 0; sample < samples; sample++) total += columns[sample * rows + row];
    totals[row] = total;
    present += i32(!isNaN(total));
  }
  return present;
}

/**
 * Copies the rows with a positive total to `counts`, their indices to `origins`, and returns their number. They are
 * ordered by a hash of their content. So no result depends on the order of genes or samples, and any leading part is
 * a fair sample of the genes.
 */
export function gatherGenes(
  columns: Span<f64>,
  rows: i32,
  samples: i32,
  totals: Span<f64>,
  counts: Span<f64>,
  origins: Span<u32>,
  librarySizes: Span<f64>,
): i32 {
  let genes = 0;
  for (let row = 0; row < rows; row++) if (totals[row] > 0.0) origins[genes++] = row;

  const hashes = zeros<u64>(genes);
  for (let sample = 0; sample < samples; sample++) {
    const column = columns.from(sample * rows);
    let size = 0.0;
    let fingerprint: u64 = 0;
    for (let gene = 0; gene < genes; gene++) {
      const count = column[origins[gene]];
      size += count;
      fingerprint += scramble(u64(count));
    }
    librarySizes[sample] = size;
    for (let gene = 0; gene < genes; gene++) hashes[gene] += scramble(fingerprint + u64(column[origins[gene]]));
  }
  sortByKey(hashes, origins, genes);

  for (let gene = 0; gene < genes; gene++) {
    for (let sample = 0; sample < samples; sample++) {
      counts[gene * samples + sample] = columns[sample * rows + origins[gene]];
    }
  }
  return genes;
}

function scramble(word: u64): u64 {
  let bits = word + 1;
  for (let round = 0; round < 3; round++) bits = (bits ^ (bits >> 29)) * 0x1f3d5b79a4c6e7;
  return bits;
}
