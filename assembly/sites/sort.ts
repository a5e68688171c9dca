// Sorts the sites of a file that does not list them in order.
import { Span } from "../memory/span";
import { countUp } from "../procedures/vectors";
import { sortByKey } from "../sort/radix";
import { POSITION, SITE_WORDS } from "./site";

/**
 * Appends to the `count` collected sites those whose chromosome has a rank that is not negative, and gives each its key.
 * Returns the new count.
 */
export function collectSites(
  sites: Span<u32>,
  chromosomes: Span<u32>,
  rows: i32,
  ranks: Span<i32>,
  collected: Span<u32>,
  keys: Span<u64>,
  count: i32,
): i32 {
  for (let row = 0; row < rows; row++) {
    const rank = ranks[chromosomes[row]];
    if (rank < 0) continue;
    for (let word = 0; word < SITE_WORDS; word++) collected[SITE_WORDS * count + word] = sites[SITE_WORDS * row + word];
    keys[count++] = (u64(rank) << 32) | u64(sites[SITE_WORDS * row + POSITION]);
  }
  return count;
}

export function orderSites(keys: Span<u64>, count: i32, order: Span<u32>): void {
  countUp(count, order);
  sortByKey(keys, order, count);
}

export function gatherSites(sites: Span<u32>, order: Span<u32>, rows: i32, gathered: Span<u32>): void {
  for (let row = 0; row < rows; row++) {
    const site = sites.from(SITE_WORDS * order[row]);
    for (let word = 0; word < SITE_WORDS; word++) gathered[SITE_WORDS * row + word] = site[word];
  }
}
