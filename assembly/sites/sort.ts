// Sorts the sites of a file that does not list them in order.
import { Span, span } from "../memory/span";
import { countUp } from "../procedures/vectors";
import { sortByKey } from "../sort/radix";
import { CHROMOSOME_UNIT, chromosomeOf, positionOf, Sites } from "./site";

/**
 * Gives the loaded sites from `first` on the ranks of their chromosomes as codes, and drops those whose rank is
 * negative. Returns how many sites are left.
 */
export function keepRanked(first: i32, ranks: Span<i32>): i32 {
  const keys = Sites.keys;
  let count = first;
  for (let site = first; site < Sites.count; site++) {
    const rank = ranks[i32(chromosomeOf(keys[site]))];
    if (rank < 0) continue;
    keys[count] = CHROMOSOME_UNIT * f64(rank) + positionOf(keys[site]);
    for (let column = 1; column < 4; column++) keys[column * Sites.stride + count] = keys[column * Sites.stride + site];
    count++;
  }
  Sites.count = count;
  return count;
}

export function orderSites(order: Span<u32>): void {
  const keys = span<u64>(Sites.count);
  for (let site = 0; site < Sites.count; site++) keys[site] = u64(Sites.keys[site]);
  countUp(Sites.count, order);
  sortByKey(keys, order, Sites.count);
}

/** Fills four columns, with positions in place of keys. Returns the first row's code, from which `chromosomes` counts. */
export function gatherSites(order: Span<u32>, rows: i32, columns: Span<f64>, stride: i32, chromosomes: Span<u32>): f64 {
  const first = chromosomeOf(Sites.keys[order[0]]);
  for (let row = 0; row < rows; row++) {
    const site = Sites.keys.from(order[row]);
    chromosomes[row] = u32(chromosomeOf(site[0]) - first);
    columns[row] = positionOf(site[0]);
    for (let column = 1; column < 4; column++) columns[column * stride + row] = site[column * Sites.stride];
  }
  return first;
}
